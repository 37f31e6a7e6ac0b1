/* Cutting a grid of heights with a ball. */
#include "tooling/ball.h"

ASP_INLINE asp_cell_range cells_within(double centre, double reach, double origin, double step,
                                       asp_cell_range all)
{
    const double first = (double)all.first, end = (double)all.end;
    return (asp_cell_range){
        (size_t)asp_min(asp_max(ceil((centre - reach - origin) / step), first), end),
        (size_t)asp_max(asp_min(floor((centre + reach - origin) / step) + 1, end), first)};
}

asp_cell_range asp_cells_within(double centre, double reach, double origin, double step,
                                asp_cell_range all)
{
    return cells_within(centre, reach, origin, step, all);
}

ASP_VECTORISED static void stamp_rows(const asp_surface *g, asp_vec centre, double radius,
                                      asp_cell_range rows, double *cut)
{
    for (size_t j = rows.first; j < rows.end; j++) {
        const double y = g->y0 + (double)j * g->dy - centre.y, square = radius * radius - y * y,
                     start = g->x0 - centre.x, dx = g->dx;
        const asp_cell_range columns =
            cells_within(centre.x, sqrt(asp_max(square, 0)), g->x0, dx, (asp_cell_range){0, g->nx});
        double *row = cut + j * g->nx;
#pragma omp simd
        for (int i = (int)columns.first; i < (int)columns.end; i++) {
            const double z = centre.z - sqrt(fabs(square - (start + i * dx) * (start + i * dx)));
            row[i] = z < row[i] ? z : row[i];
        }
    }
}

void asp_stamp_ball(const asp_surface *g, asp_vec centre, double radius, asp_cell_range band,
                    double *cut)
{
    stamp_rows(g, centre, radius, cells_within(centre.y, radius, g->y0, g->dy, band), cut);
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
