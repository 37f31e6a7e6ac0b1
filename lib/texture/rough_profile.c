/* The texture of a profile: choosing its cut-offs, and parting it into waviness and roughness. */
#include "core/options.h"
#include "texture/gaussian.h"
#include "texture/rough.h"
#include <stdlib.h>
#include <string.h>

/* ISO 4288. A row serves an Ra up to its limit. */
static const struct {
    double lc, ls, most_ra;
} table[] = {{0.08e-3, 2.5e-6, 0.02e-6},
             {0.25e-3, 2.5e-6, 0.1e-6},
             {0.8e-3, 2.5e-6, 2e-6},
             {2.5e-3, 8e-6, 10e-6},
             {8e-3, 25e-6, INFINITY}};

enum { USUAL_ROW = 2, USUAL_SECTIONS = 5 };

typedef struct {
    const asp_surface *levelled;
    double *primary, *waviness, *roughness;
} profiles;

/* Linear interpolation at the mean spacing. A gap of over 4 steps becomes a hole. */
static bool resample(asp_context *ctx, asp_surface *profile, asp_notes *notes)
{
    const size_t n = profile->nx;
    const double *x = profile->x, step = (x[n - 1] - x[0]) / (double)(n - 1);
    for (size_t i = 1; i < n; i++)
        if (x[i] < x[i - 1] || !(step > 0))
            return asp_cannot(ctx,
                              "x turns back at point %zu, so this is a contour and not a height "
                              "profile; use form, or --crop a part that does not",
                              i + 1);
    double *z = malloc(n * sizeof *z);
    if (!z)
        return asp_no_memory(ctx);
    for (size_t i = 0, k = 0; i < n; i++) {
        const double at = x[0] + (double)i * step;
        while (k + 2 < n && x[k + 1] <= at)
            k++;
        const double gap = x[k + 1] - x[k], share = gap > 0 ? (at - x[k]) / gap : 0;
        z[i] = share < 1e-9       ? profile->z[k]
               : share > 1 - 1e-9 ? profile->z[k + 1]
               : gap > 4 * step   ? NAN
                                  : profile->z[k] + share * (profile->z[k + 1] - profile->z[k]);
    }
    asp_surface_regrid(profile, z, n, 1, (asp_vec){x[0], 0, 0}, step, NAN);
    asp_warn(notes, "the points are unevenly spaced, and were interpolated at every %s",
             asp_show_length(step).text);
    return true;
}

static bool low_pass(asp_context *ctx, const asp_surface *grid, const double *z, double cutoff,
                     double *out)
{
    asp_kernel kernel;
    asp_line_filter filter;
    const bool ok = asp_kernel_open(ctx, grid->nx, cutoff / grid->dx, &kernel) &&
                    asp_line_filter_open(ctx, &kernel, &filter);
    if (ok)
        asp_gaussian_line(&filter, z, grid->nx, out);
    asp_kernel_close(&kernel);
    return ok;
}

static bool separate(asp_context *ctx, const asp_rough_plan *plan, const profiles *p)
{
    const size_t n = p->levelled->nx;
    memcpy(p->primary, p->levelled->z, n * sizeof(double));
    memset(p->waviness, 0, n * sizeof(double));
    if ((plan->ls > 0 && !low_pass(ctx, p->levelled, p->primary, plan->ls, p->primary)) ||
        (plan->lc > 0 && !low_pass(ctx, p->levelled, p->primary, plan->lc, p->waviness)))
        return false;
    for (size_t i = 0; i < n; i++)
        p->roughness[i] = p->primary[i] - p->waviness[i];
    return true;
}

/* Sets lc and, unless it was given, the table's ls if the spacing can resolve that. */
static asp_rough_plan with_cutoff(asp_rough_plan plan, double lc, double dx)
{
    plan.lc = lc;
    if (isnan(plan.ls)) {
        plan.ls = 0;
        for (size_t row = 0; row < ASP_COUNT(table) && table[row].lc <= lc * (1 + 1e-9); row++)
            plan.ls = table[row].ls >= 2 * dx ? table[row].ls : 0;
    }
    return plan;
}

static bool row_fits(const asp_rough_plan *plan, size_t row, const asp_surface *profile)
{
    const asp_rough_plan trial = with_cutoff(*plan, table[row].lc, profile->dx);
    return trial.lc >= 5 * profile->dx && trial.lc > trial.ls &&
           asp_trace_of(&trial, profile->z, profile->nx, profile->dx).sections > 0;
}

/* The row that fits the profile and is nearest to `wanted`; ASP_COUNT(table) if none fits. */
static size_t nearest_fitting(const asp_rough_plan *plan, size_t wanted, const asp_surface *profile)
{
    for (size_t away = 0; away < ASP_COUNT(table); away++) {
        if (away <= wanted && row_fits(plan, wanted - away, profile))
            return wanted - away;
        if (wanted + away < ASP_COUNT(table) && row_fits(plan, wanted + away, profile))
            return wanted + away;
    }
    return ASP_COUNT(table);
}

/* ISO 4288: measure, and measure again with the row that the result falls in, until it stays. */
static bool choose_cutoff(asp_context *ctx, const profiles *p, asp_rough_plan *plan,
                          asp_notes *notes)
{
    const asp_surface *profile = p->levelled;
    size_t row =
        asp_has_pitch(profile) ? nearest_fitting(plan, USUAL_ROW, profile) : ASP_COUNT(table);
    if (row == ASP_COUNT(table)) {
        asp_warn(notes,
                 "no cut-off of the standard's table suits this profile's length and spacing, "
                 "so it is not filtered; give --lc, or --lc none");
        *plan = with_cutoff(*plan, 0, profile->dx);
        return true;
    }
    bool tried[ASP_COUNT(table)] = {false};
    size_t wanted = row;
    for (size_t next = row; !tried[next]; next = nearest_fitting(plan, wanted, profile)) {
        row = next;
        tried[row] = true;
        const asp_rough_plan trial = with_cutoff(*plan, table[row].lc, profile->dx);
        const asp_trace trace = asp_trace_of(&trial, p->roughness, profile->nx, profile->dx);
        double heights[ASP_HEIGHT_PARAMETERS];
        if (!separate(ctx, &trial, p))
            return false;
        asp_profile_heights(&trace, heights);
        for (wanted = 0; heights[ASP_A] > table[wanted].most_ra;)
            wanted++;
    }
    if (wanted != row)
        asp_warn(notes,
                 "the standard's table asks for lc = %s at this Ra, which this profile cannot "
                 "carry or confirm; %s is used, so state it or give --lc",
                 asp_show_length(table[wanted].lc).text, asp_show_length(table[row].lc).text);
    *plan = with_cutoff(*plan, table[row].lc, profile->dx);
    asp_put_text(&notes->settings, "lc_from", "the table of ISO 4288, by Ra");
    return true;
}

static bool check_sections(asp_context *ctx, const asp_rough_plan *plan, const asp_trace *trace,
                           const asp_surface *profile, asp_notes *notes)
{
    const asp_label length = asp_show_length((double)profile->nx * profile->dx);
    if (trace->sections == 0 && !(plan->lc > 0))
        return asp_cannot(ctx, "%zu points are too few for %zu sections; give fewer --sections",
                          profile->nx, plan->sections);
    if (trace->sections == 0)
        return asp_cannot(
            ctx,
            "%s of profile is too short for %zu sampling length(s) of %s; give a shorter --lc%s",
            length.text, plan->sections ? plan->sections : 1, asp_show_length(plan->lc).text,
            plan->trim ? ", or --ends keep" : "");
    if (trace->sections < USUAL_SECTIONS && !plan->sections)
        asp_warn(notes,
                 "only %zu sampling length(s) fit, where the standard asks for 5; measure a "
                 "longer profile or give a shorter --lc",
                 trace->sections);
    return true;
}

static void put_profile(asp_entries *to, char letter, const asp_trace *trace)
{
    double heights[ASP_HEIGHT_PARAMETERS];
    asp_profile_heights(trace, heights);
    asp_put_heights(to, letter, heights);
    if (letter == 'R' && trace->standard == ASP_JIS_1994)
        asp_put(to, "Ry", heights[ASP_Z], ASP_LENGTH);
}

bool asp_rough_profile(asp_context *ctx, asp_surface *primary, asp_rough_plan plan,
                       asp_result *result)
{
    asp_notes *notes = &result->notes;
    if (!isnan(plan.along) && plan.along != 0)
        return asp_cannot(ctx, "a profile runs along x only; leave --along out");
    if (primary->x && !resample(ctx, primary, notes))
        return false;
    const size_t n = primary->nx;
    const double dx = primary->dx;
    asp_surface *waviness = asp_result_attach(result, "waviness", asp_surface_like(ctx, primary));
    asp_surface *roughness = asp_result_attach(result, "roughness", asp_surface_like(ctx, primary));
    double *smoothed = asp_scratch(ctx, n, sizeof *smoothed);
    if (!waviness || !roughness || !smoothed)
        return false;
    const profiles p = {primary, smoothed, waviness->z, roughness->z};
    if (isnan(plan.lc) && !choose_cutoff(ctx, &p, &plan, notes))
        return false;
    plan = with_cutoff(plan, plan.lc, dx);
    asp_trace trace = asp_trace_of(&plan, roughness->z, n, dx);
    if (!asp_check_cutoffs(ctx, &plan, dx, (double)n * dx, notes) ||
        !check_sections(ctx, &plan, &trace, primary, notes) || !separate(ctx, &plan, &p))
        return false;
    memcpy(primary->z, smoothed, n * sizeof *smoothed);
    asp_put_cutoffs(&plan, &notes->settings);
    asp_put_text(&notes->settings, "standard", "%s",
                 asp_word_at(ASP_STANDARD_WORDS, (int)plan.standard).text);
    asp_put(&notes->settings, "sections", (double)trace.sections, ASP_WHOLE);
    const size_t first = (size_t)(trace.z - roughness->z);
    if (asp_has_pitch(primary)) {
        asp_put(&notes->settings, "evaluation_start", primary->x0 + (double)first * dx, ASP_LENGTH);
        asp_put(&notes->settings, "evaluation_length", (double)trace.count * dx, ASP_LENGTH);
    }
    put_profile(&result->values, 'R', &trace);
    trace.z = waviness->z + first;
    if (plan.lc > 0)
        put_profile(&result->values, 'W', &trace);
    else
        asp_result_attach(result, "waviness", NULL);
    put_profile(&result->values, 'P',
                &(asp_trace){primary->z, n, 1, (double)n, dx, plan.noise_floor, plan.standard});
    return true;
}
