/* Cutting a grid of heights with a ball. */
#include "tooling/ball.h"

asp_cell_range asp_cells_within(double centre, double reach, double origin, double step,
                                asp_cell_range all)
{
    const double first = (double)all.first, end = (double)all.end;
    return (asp_cell_range){
        (size_t)fmin(fmax(ceil((centre - reach - origin) / step), first), end),
        (size_t)fmax(fmin(floor((centre + reach - origin) / step) + 1, end), first)};
}

void asp_stamp_ball(const asp_surface *g, asp_vec centre, double radius, asp_cell_range band,
                    double *cut)
{
    const asp_cell_range rows = asp_cells_within(centre.y, radius, g->y0, g->dy, band);
    for (size_t j = rows.first; j < rows.end; j++) {
        const double square = radius * radius - pow(g->y0 + (double)j * g->dy - centre.y, 2),
                     start = g->x0 - centre.x, dx = g->dx;
        const asp_cell_range columns = asp_cells_within(centre.x, sqrt(fmax(square, 0)), g->x0, dx,
                                                        (asp_cell_range){0, g->nx});
        double *row = cut + j * g->nx;
#pragma omp simd
        for (int i = (int)columns.first; i < (int)columns.end; i++) {
            const double z = centre.z - sqrt(fabs(square - (start + i * dx) * (start + i * dx)));
            row[i] = z < row[i] ? z : row[i];
        }
    }
}

double asp_without_sliver(const asp_surface *g, const double *left, size_t cell, double radius)
{
    double lowest = INFINITY;
    for (size_t k = 0; k < 9 && left[cell] - g->z[cell] > radius; k++) {
        const size_t i = cell % g->nx + k % 3 - 1, j = cell / g->nx + k / 3 - 1;
        lowest = i < g->nx && j < g->ny ? fmin(lowest, left[j * g->nx + i]) : lowest;
    }
    return left[cell] - lowest > radius ? fmax(lowest + sqrt(2 * radius * g->dx), g->z[cell])
                                        : left[cell];
}
