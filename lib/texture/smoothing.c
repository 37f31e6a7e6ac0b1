#include "texture/smoothing.h"

#include "texture/coarse.h"
#include "texture/gaussian.h"
#include <string.h>

static bool open_kernel(asp_context *ctx, asp_local_model model, size_t length, double sigma,
                        asp_kernel *kernel)
{
    return model == ASP_PARABOLOID
               ? asp_bell_open(ctx, length, sigma, kernel)
               : asp_kernel_open(ctx, length, sigma / ASP_SIGMA_PER_CUTOFF, kernel);
}

static void deliver(const asp_surface *map, const asp_smoothing *how, const double *fit,
                    size_t first, size_t count, double *out)
{
    for (size_t i = 0; i < count; i++)
        out[first + i] = how->subtract ? map->z[first + i] - fit[i] : fit[i];
}

static bool smooth_whole(asp_context *ctx, const asp_surface *map, const asp_smoothing *how,
                         const asp_kernel kernels[2], double *out)
{
    double *fit =
        how->subtract && out == map->z ? asp_scratch(ctx, asp_point_count(map), sizeof *fit) : out;
    if (!fit || !asp_gaussian_whole(ctx, map, &kernels[0], &kernels[1], fit))
        return false;
    if (how->subtract)
        deliver(map, how, fit, 0, asp_point_count(map), out);
    return true;
}

/* The sums of a fit take many times the map's memory, so it goes a band of rows at a time. A band
 * is delivered only when the next has been fitted, which reads its last rows. */
static bool smooth_in_bands(asp_context *ctx, const asp_surface *map, const asp_smoothing *how,
                            const asp_kernel kernels[2], size_t band, size_t reach, double *out)
{
    const size_t nx = map->nx, ny = map->ny, size = kernels[1].length * nx;
    double *fits = asp_scratch(ctx, (band < ny ? 2 : 1) * size, sizeof *fits);
    const double *waiting = NULL;
    size_t first = 0;
    for (; fits && first < ny; first += band) {
        const size_t low = first > reach ? first - reach : 0,
                     high = first + band + reach < ny ? first + band + reach : ny;
        double *fit = fits + first / band % 2 * size;
        asp_surface rows = asp_view_of(map, map->z + low * nx);
        rows.ny = high - low;
        const asp_fit_data data = {&rows, how->weights ? how->weights + low * nx : NULL, false};
        if ((how->model == ASP_TWISTED_PLANE &&
             !asp_progress(ctx, "filtering", (double)first / (double)ny)) ||
            !asp_local_fit(ctx, &data, how->model, &kernels[0], &kernels[1], fit))
            return false;
        if (waiting)
            deliver(map, how, waiting, (first - band) * nx, band * nx, out);
        waiting = fit + (first - low) * nx;
    }
    if (waiting)
        deliver(map, how, waiting, (first - band) * nx, (ny - (first - band)) * nx, out);
    return fits != NULL;
}

bool asp_smooth(asp_context *ctx, const asp_surface *map, const asp_smoothing *how, double *out)
{
    enum { BANDS = 24, LEAST_BAND = 128 };
    bool done = false;
    if (!ctx->plain_paths && !asp_smooth_coarsely(ctx, map, how, out, &done))
        return false;
    if (done)
        return true;
    const asp_scratch_mark mark = asp_scratch_here(ctx);
    const bool whole = how->model == ASP_TWISTED_PLANE && !how->weights && !asp_has_holes(map);
    const size_t reach = asp_kernel_reach(how->sigma_y, map->ny, how->model == ASP_TWISTED_PLANE),
                 wanted =
                     (size_t)fmax(fmax(2 * (double)reach, LEAST_BAND), (double)map->ny / BANDS);
    const size_t band =
        whole || ctx->plain_paths || 2 * (wanted + reach) > map->ny ? map->ny : wanted;
    asp_kernel kernels[2] = {0};
    const bool ok = open_kernel(ctx, how->model, map->nx, how->sigma_x, &kernels[0]) &&
                    open_kernel(ctx, how->model, band < map->ny ? band + 2 * reach : band,
                                how->sigma_y, &kernels[1]) &&
                    (whole ? smooth_whole(ctx, map, how, kernels, out)
                           : smooth_in_bands(ctx, map, how, kernels, band, reach, out));
    asp_kernel_close(&kernels[0]);
    asp_kernel_close(&kernels[1]);
    asp_scratch_rewind(ctx, mark);
    return ok;
}
