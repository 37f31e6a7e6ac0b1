/* The texture of a map, under ISO 25178-2. */
#include "core/moments.h"
#include "texture/gaussian.h"
#include "texture/rough.h"

static bool filter_map(asp_context *ctx, asp_surface *primary, const asp_rough_plan *plan,
                       asp_result *result)
{
    if (plan->ls > 0 && !asp_gaussian_map(ctx, primary, plan->ls, primary->z))
        return false;
    if (plan->lc == 0)
        return asp_result_attach(result, "roughness", asp_surface_share(primary)) != NULL;
    asp_surface *waviness = asp_result_attach(result, "waviness", asp_surface_like(ctx, primary));
    if (!waviness || !asp_gaussian_map(ctx, primary, plan->lc, waviness->z))
        return false;
    const size_t left = plan->trim ? (size_t)round(plan->lc / 2 / primary->dx) : 0;
    const size_t low = plan->trim ? (size_t)round(plan->lc / 2 / primary->dy) : 0;
    if (2 * left + 1 >= primary->nx || 2 * low + 1 >= primary->ny)
        return asp_cannot(ctx, "nothing is left when half of lc is trimmed from each edge; give a "
                               "shorter --lc, or --ends keep");
    asp_surface *roughness = asp_result_attach(result, "roughness", asp_surface_blank(ctx));
    if (!roughness ||
        !asp_surface_resize(ctx, roughness, primary->nx - 2 * left, primary->ny - 2 * low))
        return false;
    const asp_vec corner = asp_point_at(primary, left, low);
    roughness->x0 = corner.x;
    roughness->y0 = corner.y;
    roughness->dx = primary->dx;
    roughness->dy = primary->dy;
    for (size_t j = 0; j < roughness->ny; j++) {
        const size_t start = (j + low) * primary->nx + left;
        for (size_t i = 0; i < roughness->nx; i++)
            roughness->z[j * roughness->nx + i] = primary->z[start + i] - waviness->z[start + i];
    }
    return true;
}

static bool put_heights(asp_context *ctx, const asp_surface *roughness, double noise_floor,
                        asp_entries *to)
{
    const asp_moments m = asp_central_moments(ctx, roughness->z, asp_point_count(roughness));
    if (m.count == 0)
        return asp_cannot(ctx,
                          "no measured point is left inside the trimmed edges; use --ends keep");
    asp_put(to, "Sa", m.mean_abs, ASP_LENGTH);
    asp_put(to, "Sq", m.rms, ASP_LENGTH);
    asp_put(to, "Sp", m.max - m.mean, ASP_LENGTH);
    asp_put(to, "Sv", m.mean - m.min, ASP_LENGTH);
    asp_put(to, "Sz", m.max - m.min, ASP_LENGTH);
    asp_put(to, "Ssk", m.rms > noise_floor ? m.skewness : NAN, ASP_NUMBER);
    asp_put(to, "Sku", m.rms > noise_floor ? m.kurtosis : NAN, ASP_NUMBER);
    return true;
}

bool asp_rough_map(asp_context *ctx, asp_surface *primary, asp_rough_plan plan, asp_result *result)
{
    plan.ls = isnan(plan.ls) ? 0 : plan.ls;
    plan.lc = isnan(plan.lc) ? 0 : plan.lc;
    if (primary->kind == ASP_CLOUD && (plan.ls > 0 || plan.lc > 0 || !isnan(plan.along)))
        return asp_cannot(ctx, "its points are scattered, and filters and lines need a grid; give "
                               "--step to put them on one");
    const double length =
        fmax((double)primary->nx * primary->dx, (double)primary->ny * primary->dy);
    if (!asp_check_cutoffs(ctx, &plan, fmin(primary->dx, primary->dy), length, &result->notes))
        return false;
    if (plan.lc > length / 2)
        asp_warn(&result->notes,
                 "lc is over half of the map's size, so the edges govern the mean surface; "
                 "give a shorter --lc or measure a larger area");
    asp_put_cutoffs(&plan, &result->notes.settings);
    return (isnan(plan.along) || asp_rough_along(ctx, primary, &plan, result)) &&
           filter_map(ctx, primary, &plan, result) &&
           put_heights(ctx, asp_result_surface(result, "roughness"), plan.noise_floor,
                       &result->values);
}
