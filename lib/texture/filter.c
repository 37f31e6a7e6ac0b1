#include "texture/filter.h"

#include "texture/gaussian.h"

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

bool asp_low_pass(asp_context *ctx, const asp_surface *surface, asp_filter filter, double cutoff,
                  double *out)
{
    const asp_scratch_mark mark = asp_scratch_here(ctx);
    const bool ok = (filter == ASP_ROBUST   ? asp_robust_filter
                     : filter == ASP_SPLINE ? asp_spline_filter
                     : surface->ny > 1      ? asp_gaussian_map
                                            : gaussian_profile)(ctx, surface, cutoff, out);
    asp_scratch_rewind(ctx, mark);
    return ok;
}
