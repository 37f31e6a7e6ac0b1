/* Least-squares refinement of a pose and of the design's fitted keys. */
#include "core/parallel.h"
#include "form/fit.h"
#include <string.h>

/* The deviation of p. `foot` and `normal` are in the design's frame, and `gain` turns a change of
 * distance into one of deviation. */
static double deviation_at(const asp_fit *fit, asp_vec p, asp_vec *foot, asp_vec *normal,
                           double *gain)
{
    *foot = asp_point_into(&fit->frame, p);
    *gain = 1;
    if (fit->deviation == ASP_ALONG_NORMAL)
        return fit->design.kind->distance(&fit->design, *foot, normal);
    const asp_vec up = {fit->frame.x.z, fit->frame.y.z, fit->frame.z.z};
    const double along = asp_distance_along(&fit->design, *foot, up, normal);
    if (!isnan(along)) {
        *foot = asp_step(*foot, -along, up);
        *gain = 1 / asp_dot(*normal, up);
    }
    return along;
}

static double distance_by_key(asp_design *design, size_t key, double nudge, asp_vec p)
{
    asp_vec normal;
    const double value = design->value[key];
    design->value[key] = value + nudge;
    const double above = design->kind->distance(design, p, &normal);
    design->value[key] = value - nudge;
    const double below = design->kind->distance(design, p, &normal);
    design->value[key] = value;
    return isfinite(above - below) ? (above - below) / (2 * nudge) : 0;
}

static void sum_block(const asp_surface *points, size_t begin, size_t end, const asp_fit *fit,
                      bool with_slopes, asp_fit_sums *sums)
{
    asp_design nudged = fit->design;
    const asp_vec up = {fit->frame.x.z, fit->frame.y.z, fit->frame.z.z};
    for (size_t i = begin; i < end; i++) {
        if (isnan(points->z[i]))
            continue;
        asp_vec foot, normal;
        double gain, row[ASP_MOST_UNKNOWNS];
        const double deviation = deviation_at(fit, asp_point(points, i), &foot, &normal, &gain);
        if (!isfinite(deviation)) {
            sums->lost++;
            continue;
        }
        sums->count++;
        sums->cost += deviation * deviation;
        sums->facing += asp_dot(normal, up);
        if (!with_slopes)
            continue;
        const asp_vec moment = asp_cross(foot, normal);
        const double by_motion[ASP_MOTIONS] = {normal.x, normal.y, normal.z,
                                               moment.x, moment.y, moment.z};
        for (size_t u = 0; u < fit->unknowns; u++)
            row[u] = gain * (u < fit->motions
                                 ? -by_motion[fit->unknown[u]]
                                 : distance_by_key(&nudged, fit->unknown[u], fit->nudge[u], foot));
        asp_accumulate(sums->matrix, sums->gradient, row, fit->unknowns, -deviation, 1);
    }
}

bool asp_fit_sum(asp_context *ctx, const asp_surface *points, const asp_fit *fit, bool with_slopes,
                 asp_fit_sums *sums)
{
    const size_t count = asp_point_count(points);
    memset(sums, 0, sizeof *sums);
    if (count < ASP_LEAST_PARALLEL_WORK) {
        sum_block(points, 0, count, fit, with_slopes, sums);
        return true;
    }
    asp_fit_sums *parts = asp_scratch(ctx, ASP_BLOCKS, sizeof *parts);
    if (!parts)
        return false;
#pragma omp parallel for schedule(dynamic) num_threads(asp_threads(ctx, count))
    for (size_t b = 0; b < ASP_BLOCKS; b++)
        sum_block(points, asp_block_start(count, b), asp_block_start(count, b + 1), fit,
                  with_slopes, &parts[b]);
    for (size_t b = 0; b < ASP_BLOCKS; b++) {
        for (size_t i = 0; i < fit->unknowns * fit->unknowns; i++)
            sums->matrix[i] += parts[b].matrix[i];
        for (size_t i = 0; i < fit->unknowns; i++)
            sums->gradient[i] += parts[b].gradient[i];
        sums->cost += parts[b].cost;
        sums->facing += parts[b].facing;
        sums->count += parts[b].count;
        sums->lost += parts[b].lost;
    }
    asp_scratch_release(ctx, parts);
    return true;
}

/* Keys differ in size by dozens of decades, so each one's nudge is found by trial. */
static double find_nudge(const asp_fit *fit, const asp_surface *points, size_t key)
{
    const size_t count = asp_point_count(points), stride = count / 500 + 1;
    const double wanted = 1e-6 * fit->size;
    asp_design design = fit->design;
    double nudge = design.value[key] != 0 ? 1e-6 * fabs(design.value[key]) : 1e-30;
    for (int trial = 0; trial < 12; trial++) {
        double most = 0;
        for (size_t i = 0; i < count; i += stride)
            if (!isnan(points->z[i]))
                most = fmax(most, nudge * fabs(distance_by_key(
                                              &design, key, nudge,
                                              asp_point_into(&fit->frame, asp_point(points, i)))));
        if (most > wanted / 10 && most < wanted * 10)
            break;
        nudge *= fmin(wanted / most, 1e6);
    }
    return nudge;
}

void asp_fit_choose_unknowns(asp_fit *fit, const asp_surface *points)
{
    enum {
        TX = 1 << ASP_TX,
        TY = 1 << ASP_TY,
        TZ = 1 << ASP_TZ,
        RX = 1 << ASP_RX,
        RY = 1 << ASP_RY,
        RZ = 1 << ASP_RZ
    };
    /* A sphere or cylinder is moved sideways by tilting it about its point among the data. That
     * works however flat it is. */
    static const int motions[] = {[ASP_PLANAR] = TZ | RX | RY,
                                  [ASP_SPHERICAL] = TZ | RX | RY,
                                  [ASP_CYLINDRICAL] = TZ | RX | RY | RZ,
                                  [ASP_REVOLVED] = TX | TY | TZ | RX | RY,
                                  [ASP_EXTRUDED] = TX | TZ | RX | RY | RZ,
                                  [ASP_ASYMMETRIC] = TX | TY | TZ | RX | RY | RZ};
    const int free =
        motions[fit->design.kind->symmetry(&fit->design)] & (fit->in_plane ? TX | TZ | RY : ~0);
    fit->unknowns = 0;
    for (size_t m = 0; m < ASP_MOTIONS; m++) {
        if (free >> m & 1) {
            fit->nudge[fit->unknowns] = m < ASP_RX ? 1e-6 * fit->size : 1e-6;
            fit->unknown[fit->unknowns++] = (uint8_t)m;
        }
    }
    fit->motions = fit->unknowns;
    for (size_t k = 0; k < fit->design.kind->key_count; k++) {
        if (fit->design.fitted[k]) {
            fit->nudge[fit->unknowns] = find_nudge(fit, points, k);
            fit->unknown[fit->unknowns++] = (uint8_t)k;
        }
    }
}

asp_fit asp_fit_stepped(const asp_fit *fit, const double *step)
{
    asp_fit moved = *fit;
    double twist[ASP_MOTIONS] = {0};
    for (size_t u = 0; u < fit->unknowns; u++) {
        if (u < fit->motions)
            twist[fit->unknown[u]] = step[u];
        else
            moved.design.value[fit->unknown[u]] += step[u];
    }
    moved.frame = asp_frame_moved(&fit->frame, twist);
    return moved;
}

/* A point that loses its deviation must not make the fit look better. */
static double cost_of(const asp_fit_sums *sums, const asp_fit *fit)
{
    return sums->cost + (double)sums->lost * fit->size * fit->size;
}

/* Takes one step that lowers the cost, or finds that none is worth taking. */
static bool improve(asp_context *ctx, const asp_surface *points, asp_fit *fit, asp_fit_sums *sums,
                    double *damping)
{
    asp_normal_solver solver;
    if (!asp_normal_solver_open(ctx, sums->matrix, fit->unknowns, &solver))
        return false;
    const double rounding = 1e-15 * (fit->size + asp_norm(fit->frame.origin));
    const double negligible = 1e-13 * sums->cost + (double)sums->count * rounding * rounding +
                              rounding * sqrt(sums->cost);
    bool ok = true;
    for (;;) {
        double step[ASP_MOST_UNKNOWNS], promised = 0;
        asp_normal_solve(&solver, sums->gradient, *damping, step);
        for (size_t u = 0; u < fit->unknowns; u++)
            promised += step[u] * sums->gradient[u];
        fit->converged = !(promised > negligible);
        if (fit->converged)
            break;
        const asp_fit trial = asp_fit_stepped(fit, step);
        asp_fit_sums there;
        ok = asp_fit_sum(ctx, points, &trial, true, &there);
        if (ok && cost_of(&there, fit) < cost_of(sums, fit)) {
            *fit = trial;
            *sums = there;
            *damping = *damping < 1e-14 ? 0 : *damping / 30;
            break;
        }
        if (!ok)
            break;
        *damping = *damping > 0 ? *damping * 10 : 1e-10;
    }
    asp_normal_solver_close(ctx, &solver);
    return ok;
}

bool asp_fit_refine(asp_context *ctx, const asp_surface *points, asp_fit *fit, int most_steps)
{
    asp_fit_sums sums;
    double damping = 0;
    asp_fit_choose_unknowns(fit, points);
    fit->converged = false;
    if (!asp_fit_sum(ctx, points, fit, true, &sums))
        return false;
    for (int step = 0; step < most_steps && !fit->converged; step++)
        if (!asp_progress(ctx, "aligning", 1 - 1.0 / (step + 1)) ||
            !improve(ctx, points, fit, &sums, &damping))
            return false;
    /* Seen from behind, a hollow fits a bump. An instrument sees only the outside. */
    const bool from_behind = points->kind != ASP_CLOUD && sums.facing <= 0;
    fit->cost = from_behind || !isfinite(sums.cost) ? INFINITY : cost_of(&sums, fit);
    return true;
}

void asp_fit_residual(const asp_context *ctx, const asp_surface *surface, const asp_fit *fit,
                      double *residual)
{
    const size_t count = asp_point_count(surface);
#pragma omp parallel for num_threads(asp_threads(ctx, count))
    for (size_t i = 0; i < count; i++) {
        asp_vec foot, normal;
        double gain;
        residual[i] = isnan(surface->z[i])
                          ? NAN
                          : deviation_at(fit, asp_point(surface, i), &foot, &normal, &gain);
    }
}
