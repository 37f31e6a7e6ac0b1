/* Finding an alignment without a guess: starts from linear fits, tried on a sample of the points.
 */
#include "core/random.h"
#include "form/fit.h"

enum {
    SAMPLE_SIZE = 2000,
    STARTS_KEPT = 6,
    CYLINDER_DIRECTIONS = 36,
    SAMPLE_STEPS = 200,
    FINAL_STEPS = 100
};

typedef struct {
    asp_context *ctx;
    asp_surface sample;
    asp_fit fit; /* the design and settings that every start shares */
    asp_fit *kept;
    size_t kept_count;
} search;

/* One measured point from each of equal shares of them, at a random place so that no pattern beats.
 */
static bool take_sample(asp_context *ctx, const asp_surface *surface, size_t measured,
                        asp_surface *sample)
{
    const size_t count = measured < SAMPLE_SIZE ? measured : SAMPLE_SIZE;
    double *xyz = asp_scratch(ctx, 3 * count, sizeof *xyz);
    if (!xyz)
        return false;
    *sample = (asp_surface){.kind = surface->kind,
                            .nx = count,
                            .ny = 1,
                            .x = xyz,
                            .y = xyz + count,
                            .z = xyz + 2 * count};
    for (size_t k = 0, i = 0, passed = 0; k < count; k++) {
        const size_t first = k * measured / count, share = (k + 1) * measured / count - first;
        const size_t wanted = first + (size_t)(asp_uniform(0, k) * (double)share);
        for (; isnan(surface->z[i]) || passed < wanted; i++)
            passed += asp_is_known(surface->z[i]);
        const asp_vec p = asp_point(surface, i);
        sample->x[k] = p.x;
        sample->y[k] = p.y;
        sample->z[k] = p.z;
    }
    return true;
}

typedef enum { FLAT, BENT_IN_X, BENT_BOTH_WAYS } model;

/* Fits z = a + b x + c y + d (x^2 + y^2 + z^2) in `base`, which is linear in a to d, and gives the
 * frame that touches that sphere nearest to the origin. BENT_IN_X leaves y^2 out. */
static bool fit_linear(const search *s, const asp_frame *base, model shape, asp_frame *frame,
                       double *curvature)
{
    const double size = s->fit.size;
    double matrix[16] = {0}, right[4] = {0}, x[4];
    for (size_t i = 0; i < s->sample.nx; i++) {
        const asp_vec p = asp_scale(asp_point_into(base, asp_point(&s->sample, i)), 1 / size);
        const double square = p.x * p.x + p.z * p.z + (shape == BENT_BOTH_WAYS ? p.y * p.y : 0);
        asp_accumulate(matrix, right, (const double[]){1, p.x, p.y, shape == FLAT ? 0 : square}, 4,
                       p.z, 1);
    }
    if (!asp_solve_normal(s->ctx, matrix, right, 4, x, NULL))
        return false;
    const asp_vec outward = {-x[1], -x[2], 1}, normal = asp_unit_vector(outward);
    const double root = sqrt(fmax(asp_dot(outward, outward) - 4 * x[0] * x[3], 1e-12));
    const asp_frame local =
        asp_frame_about(normal, asp_scale(normal, size * 2 * x[0] / (asp_norm(outward) + root)));
    *frame = asp_frame_compose(base, &local);
    *curvature = 2 * x[3] / root / size;
    return true;
}

/* Keeps the starts of least cost. A `favoured` one is kept whatever its cost. */
static bool offer(search *s, asp_frame frame, double curvature, bool favoured)
{
    asp_fit start = s->fit;
    asp_fit_sums sums;
    start.frame = frame;
    const asp_symmetry symmetry = start.design.kind->symmetry(&start.design);
    if (start.design.fitted[0] && (symmetry == ASP_SPHERICAL || symmetry == ASP_CYLINDRICAL))
        start.design.value[0] = curvature;
    if (!asp_fit_sum(s->ctx, &s->sample, &start, false, &sums))
        return false;
    /* Ranked by scatter: an offset along the normal is mended in the first step. */
    start.cost = favoured ? -1 : sums.lost ? INFINITY : sums.cost;
    size_t place = s->kept_count < STARTS_KEPT ? s->kept_count++ : STARTS_KEPT;
    for (; place > 0 && start.cost < s->kept[place - 1].cost; place--)
        s->kept[place] = s->kept[place - 1];
    s->kept[place] = start;
    return true;
}

static bool offer_cylinders(search *s, const asp_frame *plane)
{
    for (int k = 0; k < (s->fit.in_plane ? 1 : CYLINDER_DIRECTIONS); k++) {
        const double twist[ASP_MOTIONS] = {[ASP_RZ] = M_PI * k / CYLINDER_DIRECTIONS};
        const asp_frame base = asp_frame_moved(plane, twist);
        asp_frame frame;
        double curvature;
        if (!fit_linear(s, &base, BENT_IN_X, &frame, &curvature) ||
            !offer(s, frame, curvature, false))
            return false;
    }
    return true;
}

/* The data may show any zone of a lens, so points of the design are laid on the data's middle. */
static bool offer_zones(search *s, const asp_frame *middle, double curvature)
{
    static const double offsets[] = {0.1, 0.2, 0.35, 0.5, 0.75, 1, 1.5, 2.5, 4};
    const asp_design *design = &s->fit.design;
    const int directions = s->fit.in_plane ? 2 : 12;
    if (fabs(curvature) * s->fit.size > 1e-6) {
        asp_frame upright = ASP_IDENTITY;
        upright.origin = asp_step(middle->origin, 1 / curvature, asp_sub(middle->z, upright.z));
        if (!offer(s, upright, 0, true))
            return false;
    }
    for (size_t o = 0; o < ASP_COUNT(offsets); o++) {
        for (int d = 0; d < directions; d++) {
            const double radius = offsets[o] * s->fit.size, angle = 2 * M_PI * d / directions;
            const double x = radius * cos(angle), y = s->fit.in_plane ? 0 : radius * sin(angle);
            const asp_height h = design->kind->height(design, x, y);
            const asp_frame there = asp_frame_about(
                asp_unit_vector((asp_vec){-h.slope_x, -h.slope_y, 1}), (asp_vec){x, y, h.z});
            const asp_frame back = asp_frame_inverse(&there);
            if (isfinite(h.z + h.slope_x) && !offer(s, asp_frame_compose(middle, &back), 0, false))
                return false;
        }
    }
    return true;
}

static bool offer_starts(search *s)
{
    asp_frame level = ASP_IDENTITY, plane, round;
    double curvature;
    for (size_t i = 0; i < s->sample.nx; i++)
        level.origin = asp_step(level.origin, 1 / (double)s->sample.nx, asp_point(&s->sample, i));
    if (!fit_linear(s, &level, FLAT, &plane, &curvature) ||
        !fit_linear(s, &plane, BENT_BOTH_WAYS, &round, &curvature))
        return false;
    switch (s->fit.design.kind->symmetry(&s->fit.design)) {
    case ASP_PLANAR:
        return offer(s, plane, 0, true);
    case ASP_SPHERICAL:
        return offer(s, round, curvature, true) && offer(s, plane, 0, true);
    case ASP_CYLINDRICAL:
        return offer_cylinders(s, &plane);
    case ASP_REVOLVED:
        return offer(s, round, 0, true) && offer_zones(s, &round, curvature);
    case ASP_EXTRUDED:
    case ASP_ASYMMETRIC:
        break;
    }
    return asp_bad_usage(s->ctx, "a %s cannot be aligned; use plane, sphere, cylinder or asphere",
                         s->fit.design.kind->name);
}

bool asp_fit_design(asp_context *ctx, const asp_surface *surface, const asp_design *design,
                    asp_deviation deviation, asp_fit *fit)
{
    asp_vec low, high;
    size_t measured = 0;
    asp_surface_bounds(surface, &low, &high);
    for (size_t i = 0; i < asp_point_count(surface); i++)
        measured += asp_is_known(surface->z[i]);
    search s = {ctx,
                .fit = {*design, ASP_IDENTITY, ASP_ALONG_NORMAL,
                        .in_plane = surface->kind == ASP_PROFILE,
                        .size = asp_norm(asp_sub(high, low))},
                .kept = asp_scratch(ctx, STARTS_KEPT + 1, sizeof *s.kept)};
    if (!s.kept || !take_sample(ctx, surface, measured, &s.sample))
        return false;
    asp_fit_choose_unknowns(&s.fit, &s.sample);
    if (measured < s.fit.unknowns || !(s.fit.size > 0))
        return asp_cannot(
            ctx, "%zu measured points cannot fix the %zu unknowns of this fit; measure more",
            measured, s.fit.unknowns);
    if (!offer_starts(&s))
        return false;
    *fit = (asp_fit){.cost = INFINITY};
    for (size_t k = 0; k < s.kept_count; k++) {
        if (!asp_fit_refine(ctx, &s.sample, &s.kept[k], SAMPLE_STEPS))
            return false;
        if (s.kept[k].cost < fit->cost * (1 - 1e-9))
            *fit = s.kept[k];
    }
    fit->deviation = deviation;
    if (isfinite(fit->cost) && !asp_fit_refine(ctx, surface, fit, FINAL_STEPS))
        return false;
    return isfinite(fit->cost) ||
           asp_cannot(ctx,
                      "%s cannot be laid on these data; check the units and the sign of r "
                      "(positive is concave)",
                      design->text);
}
