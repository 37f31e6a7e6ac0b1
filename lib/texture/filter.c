#include "texture/filter.h"

#include "core/parallel.h"
#include "texture/gaussian.h"
#include "texture/smoothing.h"

static bool gaussian_map(asp_context *ctx, const asp_surface *map, double cutoff, bool subtract,
                         double *out)
{
    const double sigma = ASP_SIGMA_PER_CUTOFF * cutoff;
    const asp_smoothing how = {ASP_TWISTED_PLANE, sigma / map->dx, sigma / map->dy, NULL, subtract};
    return asp_progress(ctx, "filtering", 0) && asp_smooth(ctx, map, &how, out);
}

static bool gaussian_profile(asp_context *ctx, const asp_surface *profile, double cutoff,
                             double *out)
{
    asp_kernel kernel;
    asp_line_filter filter;
    const bool ok = asp_kernel_open(ctx, profile->nx, cutoff / profile->dx, &kernel) &&
                    asp_line_filter_open(ctx, &kernel, &filter);
    if (ok)
        asp_gaussian_line(&filter, profile->z, profile->nx, out);
    asp_kernel_close(&kernel);
    return ok;
}

static bool apply(asp_context *ctx, const asp_surface *surface, asp_filter filter, double cutoff,
                  bool subtract, double *out)
{
    if (filter == ASP_SPLINE)
        return asp_spline_filter(ctx, surface, cutoff, subtract, out);
    if (filter == ASP_GAUSSIAN && surface->ny > 1)
        return gaussian_map(ctx, surface, cutoff, subtract, out);
    const size_t count = asp_point_count(surface);
    double *mean = out == surface->z ? asp_scratch(ctx, count, sizeof *mean) : out;
    if (!mean ||
        !(filter == ASP_ROBUST ? asp_robust_filter : gaussian_profile)(ctx, surface, cutoff, mean))
        return false;
#pragma omp parallel for simd num_threads(asp_threads(ctx, count))
    for (size_t i = 0; i < count; i++)
        out[i] = subtract ? surface->z[i] - mean[i] : mean[i];
    return true;
}

bool asp_low_pass(asp_context *ctx, const asp_surface *surface, asp_filter filter, double cutoff,
                  double *out)
{
    const asp_scratch_mark mark = asp_scratch_here(ctx);
    const bool ok = apply(ctx, surface, filter, cutoff, false, out);
    asp_scratch_rewind(ctx, mark);
    return ok;
}

bool asp_high_pass(asp_context *ctx, const asp_surface *surface, asp_filter filter, double cutoff,
                   double *out)
{
    const asp_scratch_mark mark = asp_scratch_here(ctx);
    const bool ok = apply(ctx, surface, filter, cutoff, true, out);
    asp_scratch_rewind(ctx, mark);
    return ok;
}
