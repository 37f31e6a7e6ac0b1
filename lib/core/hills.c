/* The water sinks from the top. A point joins the hill of its highest neighbour. Where two islands
 * meet is the highest saddle of the lower one, which decides whether that stays a hill. */
#include "core/hills.h"

#include "core/moments.h"

typedef struct {
    const asp_surface *surface;
    double sign, least_height;
    uint32_t *hill; /* towards the peak of a point's hill */
    uint32_t
        *island; /* for a peak: towards the highest peak that it is joined to above the water */
} flood;

static uint32_t root_of(uint32_t *towards, uint32_t point)
{
    while (towards[point] != point)
        point = towards[point] = towards[towards[point]];
    return point;
}

static bool is_higher(const flood *f, uint32_t a, uint32_t b)
{
    const double first = f->sign * f->surface->z[a], second = f->sign * f->surface->z[b];
    return first > second || (first == second && a < b);
}

/* The neighbours that are above the water. A profile looks across its holes. */
static size_t dry_neighbours(const flood *f, uint32_t point, uint32_t found[8])
{
    const long nx = (long)f->surface->nx, ny = (long)f->surface->ny, i = (long)point % nx,
               j = (long)point / nx;
    size_t count = 0;
    for (long v = j > 0 ? j - 1 : 0; v <= j + 1 && v < ny; v++) {
        for (long side = -1; side <= 1; side++) {
            long u = i + side;
            while (ny == 1 && u >= 0 && u < nx && isnan(f->surface->z[u]))
                u += side;
            if (u >= 0 && u < nx && f->hill[v * nx + u] != ASP_NO_HILL)
                found[count++] = (uint32_t)(v * nx + u);
        }
    }
    return count;
}

static void emerge(const flood *f, uint32_t point)
{
    uint32_t around[8], highest = point;
    const size_t count = dry_neighbours(f, point, around);
    for (size_t k = 0; k < count; k++)
        highest = k == 0 || is_higher(f, around[k], highest) ? around[k] : highest;
    f->hill[point] = count ? root_of(f->hill, highest) : point;
    f->island[point] = point;
    for (size_t k = 0; k < count; k++) {
        const uint32_t here = root_of(f->hill, point), there = root_of(f->hill, around[k]);
        const uint32_t a = root_of(f->island, here), b = root_of(f->island, there);
        if (a == b)
            continue;
        const bool a_lower = is_higher(f, b, a);
        const uint32_t lower = a_lower ? a : b;
        f->island[lower] = a_lower ? b : a;
        if (f->sign * (f->surface->z[lower] - f->surface->z[point]) < f->least_height)
            f->hill[lower] = a_lower ? there : here;
    }
}

uint32_t *asp_find_hills(asp_context *ctx, const asp_surface *surface, double sign,
                         double least_height)
{
    const size_t count = asp_point_count(surface);
    uint32_t *hill = asp_scratch(ctx, count, sizeof *hill);
    const asp_scratch_mark mark = asp_scratch_here(ctx);
    const flood f = {surface, sign, least_height, hill, asp_scratch(ctx, count, sizeof *f.island)};
    uint32_t *order = asp_scratch(ctx, count, sizeof *order);
    double *depths = asp_scratch(ctx, count, sizeof *depths);
    if (!hill || !f.island || !order || !depths)
        return NULL;
    size_t measured = 0;
    for (size_t p = 0; p < count; p++) {
        hill[p] = ASP_NO_HILL;
        order[measured] = (uint32_t)p;
        depths[measured] = 0 - sign * surface->z[p];
        measured += asp_is_known(surface->z[p]);
    }
    if (!asp_sort_with(ctx, depths, order, measured))
        return NULL;
    for (size_t k = 0; k < measured; k++)
        emerge(&f, order[k]);
    for (size_t k = 0; k < measured; k++)
        hill[order[k]] = root_of(hill, order[k]);
    asp_scratch_rewind(ctx, mark);
    return hill;
}
