#include "form/sample.h"

#include "core/linear.h"
#include "core/random.h"
#include "form/polynomial.h"

bool asp_sample_open(asp_context *ctx, asp_kind kind, size_t room, asp_surface *sample)
{
    double *xyz = asp_scratch(ctx, 3 * room + 1, sizeof *xyz);
    if (xyz)
        *sample =
            (asp_surface){.kind = kind, .ny = 1, .x = xyz, .y = xyz + room, .z = xyz + 2 * room};
    return xyz != NULL;
}

static bool is_within(asp_vec p, asp_vec centre, double radius)
{
    return !isnan(p.z) &&
           (p.x - centre.x) * (p.x - centre.x) + (p.y - centre.y) * (p.y - centre.y) <=
               radius * radius;
}

/* One point from each of equal shares, at a random place so that no pattern beats. */
static size_t place_in_share(size_t share, size_t shares, size_t count)
{
    const size_t first = share * count / shares, size = (share + 1) * count / shares - first;
    return first + (size_t)(asp_uniform(0, share) * (double)size);
}

bool asp_sample_near(asp_context *ctx, const asp_surface *surface, asp_vec centre, double radius,
                     size_t most, asp_surface *sample)
{
    size_t within = 0;
    for (size_t j = 0; j < surface->ny; j++)
        for (size_t i = 0; i < surface->nx; i++)
            within += is_within(asp_point_at(surface, i, j), centre, radius);
    const size_t count = within < most ? within : most;
    if (!asp_sample_open(ctx, surface->kind, count, sample))
        return false;
    size_t passed = 0, wanted = count ? place_in_share(0, count, within) : 0;
    for (size_t j = 0; j < surface->ny; j++) {
        for (size_t i = 0; i < surface->nx && sample->nx < count; i++) {
            const asp_vec p = asp_point_at(surface, i, j);
            if (!is_within(p, centre, radius) || passed++ < wanted)
                continue;
            asp_sample_add(sample, p);
            wanted = place_in_share(sample->nx, count, within);
        }
    }
    return true;
}

asp_vec asp_sample_mean(const asp_surface *sample)
{
    asp_vec sum = {0, 0, 0};
    for (size_t i = 0; i < sample->nx; i++)
        sum = asp_add(sum, asp_point_at(sample, i, 0));
    return asp_scale(sum, 1 / (double)sample->nx);
}

asp_frame asp_sample_axes(const asp_surface *sample)
{
    const asp_vec mean = asp_sample_mean(sample);
    double scatter[9] = {0}, unused[3] = {0}, axes[9];
    for (size_t i = 0; i < sample->nx; i++) {
        const asp_vec d = asp_sub(asp_point_at(sample, i, 0), mean);
        asp_accumulate(scatter, unused, (const double[]){d.x, d.y, d.z}, 3, 0, 1);
    }
    asp_principal_axes(scatter, axes);
    const asp_vec x = {axes[0], axes[3], axes[6]},
                  z = asp_scale((asp_vec){axes[2], axes[5], axes[8]}, copysign(1, axes[8]));
    return (asp_frame){x, asp_cross(z, x), z, mean};
}

double *asp_sample_relief(asp_context *ctx, const asp_surface *sample, int degree)
{
    double *relief = asp_scratch(ctx, sample->nx, sizeof *relief);
    const asp_surface points = {.kind = sample->kind == ASP_PROFILE ? ASP_PROFILE : ASP_CLOUD,
                                .nx = sample->nx,
                                .ny = 1,
                                .x = sample->x,
                                .y = sample->y,
                                .z = sample->z};
    return relief && asp_subtract_polynomial(ctx, &points, degree, relief) ? relief : NULL;
}
