/* The rough command: its options, and the steps that profiles and maps share. */
#include "texture/rough.h"

#include "core/moments.h"
#include "form/fit.h"
#include <asperity/texture.h>

enum { FORM, LS, LC, FILTER, STANDARD, ENDS, SECTIONS, ALONG, PARAMETERS, OPTION_COUNT };

static const asp_option_spec specs[OPTION_COUNT] = {
    [FORM] = {{"form", "SPEC",
               "none, poly:degree=N or a design to remove (default: line or plane)"},
              ASP_OPTION_TEXT,
              .check = asp_design_check},
    [LS] = {{"ls", "L|none", "S filter: removes wavelengths shorter than this"},
            ASP_OPTION_QUANTITY,
            ASP_LENGTH,
            ASP_POSITIVE,
            "none"},
    [LC] =
        {{"lc", "L|none",
          "L filter: removes longer ones (default: a profile's from the standard, a map's none)"},
         ASP_OPTION_QUANTITY,
         ASP_LENGTH,
         ASP_POSITIVE,
         "none"},
    [FILTER] = {{"filter", "gaussian", "kind of L filter"}, ASP_OPTION_WORD, .words = "gaussian"},
    [STANDARD] = {{"standard", ASP_STANDARD_WORDS,
                   "how profile parameters are averaged (default: iso21920)"},
                  ASP_OPTION_WORD,
                  .words = ASP_STANDARD_WORDS},
    [ENDS] = {{"ends", "trim|keep",
               "drop half of lc at each end (default: profiles do, maps do not)"},
              ASP_OPTION_WORD,
              .words = "trim|keep"},
    [SECTIONS] = {{"sections", "N",
                   "sampling lengths to evaluate (default: all that fit; 5 without lc)"},
                  ASP_OPTION_QUANTITY,
                  ASP_WHOLE,
                  ASP_POSITIVE},
    [ALONG] = {{"along", "x|y|ANGLE",
                "also give Ra and its kin over a map's lines in this direction"},
               ASP_OPTION_QUANTITY,
               ASP_ANGLE,
               .words = "x|y"},
    [PARAMETERS] = {{"parameters", "height|all", "families of parameters to give"},
                    ASP_OPTION_WORD,
                    .words = "height|all"},
};

asp_options *asp_rough_options_new(void)
{
    return asp_options_from(specs, ASP_COUNT(specs));
}

bool asp_check_cutoffs(asp_context *ctx, const asp_rough_plan *plan, double step, double length,
                       asp_notes *notes)
{
    const asp_label spacing = asp_show_length(step), size = asp_show_length(length);
    const double longest = fmax(plan->ls, plan->lc);
    if (plan->lc > 0 && plan->ls >= plan->lc)
        return asp_bad_usage(ctx, "--ls must be shorter than lc (%s), or nothing is left",
                             asp_show_length(plan->lc).text);
    if (longest > length * (1 + 1e-9))
        return asp_cannot(
            ctx, "a cut-off of %s is too long for %s of data; give a shorter --%s, or none",
            asp_show_length(longest).text, size.text, plan->lc > 0 ? "lc" : "ls");
    if (plan->lc > 0 && plan->lc < 2 * step)
        return asp_cannot(
            ctx, "a cut-off of %s is too short for a spacing of %s; give --lc %s or more",
            asp_show_length(plan->lc).text, spacing.text, asp_show_length(5 * step).text);
    if (plan->lc > 0 && plan->lc < 5 * step * (1 - 1e-9))
        asp_warn(notes,
                 "lc spans under 5 points at a spacing of %s, so little texture is resolved; "
                 "lengthen --lc or measure more finely",
                 spacing.text);
    if (plan->ls > 0 && plan->ls < 2 * step)
        asp_warn(notes,
                 "ls is under twice the spacing of %s, so the spacing limits the band more than "
                 "the filter; lengthen --ls or measure more finely",
                 spacing.text);
    return true;
}

void asp_put_cutoffs(const asp_rough_plan *plan, asp_entries *settings)
{
    const char *const names[] = {"ls", "lc"};
    const double cutoffs[] = {plan->ls, plan->lc};
    for (size_t i = 0; i < 2; i++) {
        if (cutoffs[i] > 0)
            asp_put(settings, names[i], cutoffs[i], ASP_LENGTH);
        else
            asp_put_text(settings, names[i], "none");
    }
    if (plan->ls > 0 || plan->lc > 0)
        asp_put_text(settings, "filter", "gaussian");
    if (plan->lc > 0)
        asp_put_text(settings, "ends", plan->trim ? "trim" : "keep");
}

asp_trace asp_trace_of(const asp_rough_plan *plan, const double *z, size_t n, double dx)
{
    asp_trace trace = {z, n, .dx = dx, .noise_floor = plan->noise_floor,
                       .standard = plan->standard};
    if (!(plan->lc > 0)) {
        const size_t wanted = plan->sections ? plan->sections : 5;
        trace.sections = n >= 2 * wanted ? wanted : plan->sections ? 0 : 1;
        trace.section_points = trace.sections ? (double)n / (double)trace.sections : 0;
        return trace;
    }
    trace.section_points = plan->lc / dx;
    const size_t margin = plan->trim ? (size_t)round(trace.section_points / 2) : 0;
    if (2 * margin >= n)
        return trace;
    trace.z += margin;
    trace.count -= 2 * margin;
    /* Instruments stop a few points short of a whole number of sampling lengths. */
    trace.sections = (size_t)((double)trace.count / trace.section_points + 0.01);
    if (plan->sections) {
        trace.sections = plan->sections <= trace.sections ? plan->sections : 0;
        trace.count = asp_section_start(&trace, trace.sections);
    }
    return trace;
}

static double cutoff_of(const asp_options *options, size_t index)
{
    return asp_option(options, index) ? asp_option_number(options, index, 0) : NAN;
}

static asp_rough_plan plan_of(const asp_options *options, bool profile)
{
    const int axis = asp_option_word(options, ALONG, -1);
    return (asp_rough_plan){
        .ls = cutoff_of(options, LS),
        .lc = cutoff_of(options, LC),
        .standard = (asp_standard)asp_option_word(options, STANDARD, ASP_ISO_21920),
        .trim = asp_option_word(options, ENDS, !profile) == 0,
        .sections = (size_t)fmin(asp_option_number(options, SECTIONS, 0), ASP_MOST_POINTS),
        .along = axis >= 0 ? axis * M_PI / 2 : asp_option_number(options, ALONG, NAN)};
}

static bool analyse(asp_context *ctx, const asp_surface *surface, const asp_options *options,
                    asp_result *result)
{
    const bool profile = surface->kind == ASP_PROFILE;
    const char *form = asp_option_text(options, FORM);
    asp_rough_plan plan = plan_of(options, profile);
    asp_design design;
    asp_fit fit;
    if (!asp_design_parse(ctx,
                          form      ? form
                          : profile ? "line"
                                    : "plane",
                          &design) ||
        !asp_need_heights(ctx, surface, "rough") ||
        ((plan.ls > 0 || plan.lc > 0) && !asp_need_pitch(ctx, surface, "a filter")))
        return false;
    const size_t count = asp_point_count(surface);
    const asp_moments raw = asp_moments_about(ctx, surface->z, count, 0);
    if (raw.count < 3)
        return asp_cannot(ctx, "only %zu of its points are measured; measure again", raw.count);
    if (2 * raw.count < count)
        asp_warn(&result->notes,
                 "%.0f %% of the points are not measured, and the rest may not be "
                 "typical; use --crop on a well-measured part, or measure again",
                 100 * (1 - (double)raw.count / (double)count));
    plan.noise_floor = 1e-12 * fmax(fabs(raw.min), fabs(raw.max));
    plan.form_removed = design.kind != &asp_design_none;
    asp_put_text(&result->notes.settings, "form", "%s", design.text);
    asp_surface *primary = asp_result_attach(
        result, "primary",
        asp_remove_form(ctx, surface, &design, ASP_ALONG_NORMAL, true, &fit, &result->notes));
    if (!primary || !(profile ? asp_rough_profile : asp_rough_map)(ctx, primary, plan, result))
        return false;
    if (isnan(asp_result_value(result, profile ? "Rsk" : "Ssk")))
        asp_warn(
            &result->notes,
            "the surface is flat to rounding error, so what describes its shape is undetermined");
    return true;
}

asp_status asp_rough(asp_context *ctx, const asp_surface *surface, const asp_options *options,
                     asp_result **out)
{
    asp_result *result = asp_result_start(ctx, "rough", surface);
    const bool ok =
        result && asp_options_are(ctx, options, specs) && analyse(ctx, surface, options, result);
    return asp_result_finish(ctx, ok, result, out);
}
