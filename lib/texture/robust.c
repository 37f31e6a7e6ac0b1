/* A parabola is fitted about each point, again and again, with Tukey's weights on what the last
 * round left, until the scale of those weights settles. */
#include "core/moments.h"
#include "texture/filter.h"
#include "texture/regression.h"

enum { MOST_ROUNDS = 30 };

/* The weights are exp(-pi (x / (gamma lc))^2), where (1 + pi gamma^2) exp(-pi gamma^2) = 1/2. */
static const double sigma_per_cutoff = 0.7309134 / 2.5066282746310002;

/* Three standard deviations of normal noise, in medians of its size. */
static const double scale_per_median = 4.4478;

/* Keeps the fit defined in a groove wider than the weights. */
static const double least_weight = 1e-7;

static bool iterate(asp_context *ctx, const asp_surface *s, const asp_kernel kernels[2],
                    double *out)
{
    const size_t count = asp_point_count(s);
    const asp_moments range = asp_moments_about(ctx, s->z, count, 0);
    double *weights = asp_scratch(ctx, count, sizeof *weights), previous = 0;
    for (int round = 0; weights && round < MOST_ROUNDS; round++) {
        double scale;
        if (!asp_progress(ctx, "robust filter", 1 - 3.0 / (round + 3)) ||
            !asp_local_fit(ctx, s, round ? weights : NULL, ASP_PARABOLOID, &kernels[0], &kernels[1],
                           out))
            return false;
        for (size_t i = 0; i < count; i++)
            weights[i] = fabs(s->z[i] - out[i]);
        if (!asp_median(ctx, weights, count, &scale))
            return false;
        scale *= scale_per_median;
        if (!(scale > 1e-9 * (range.max - range.min)) || fabs(scale - previous) < 1e-3 * scale)
            break;
        previous = scale;
        for (size_t i = 0; i < count; i++) {
            const double inside = 1 - weights[i] * weights[i] / (scale * scale);
            weights[i] = least_weight + (inside > 0 ? inside * inside : 0);
        }
    }
    return weights != NULL;
}

bool asp_robust_filter(asp_context *ctx, const asp_surface *s, double cutoff, double *out)
{
    asp_kernel kernels[2] = {0};
    const double sigma = sigma_per_cutoff * cutoff;
    const bool ok = asp_bell_open(ctx, s->nx, sigma / s->dx, &kernels[0]) &&
                    asp_bell_open(ctx, s->ny, s->ny > 1 ? sigma / s->dy : 1, &kernels[1]) &&
                    iterate(ctx, s, kernels, out);
    asp_kernel_close(&kernels[0]);
    asp_kernel_close(&kernels[1]);
    return ok;
}
