/* The form command. */
#include "core/moments.h"
#include "form/fit.h"
#include <asperity/form.h>

enum { DESIGN, DEVIATION, FREE, OPTION_COUNT };

static const asp_option_spec specs[OPTION_COUNT] = {
    [DESIGN] = {{"design", "SPEC",
                 "plane, sphere[:r=], cylinder[:r=], asphere:r=,k=[,a4=...] or @FILE"},
                ASP_OPTION_TEXT,
                .check = asp_design_check},
    [DEVIATION] = {{"deviation", "normal|vertical",
                    "direction in which the deviation is taken (default: normal)"},
                   ASP_OPTION_WORD,
                   .words = "normal|vertical"},
    [FREE] = {{"free", "KEY,...", "keys of the design to fit as well, as in r,k"}, ASP_OPTION_TEXT},
};

asp_options *asp_form_options_new(void)
{
    return asp_options_from(specs, ASP_COUNT(specs));
}

static bool analyse(asp_context *ctx, const asp_surface *surface, const asp_options *options,
                    asp_result *result)
{
    asp_design design;
    asp_fit fit;
    if (!asp_option(options, DESIGN))
        return asp_bad_usage(ctx,
                             "form needs a design, as in --design plane or --design sphere:r=25mm");
    if (!asp_design_parse(ctx, asp_option_text(options, DESIGN), &design) ||
        !asp_design_free_keys(ctx, &design, asp_option_text(options, FREE)) ||
        !asp_need_heights(ctx, surface, "form"))
        return false;
    const asp_deviation deviation =
        (asp_deviation)asp_option_word(options, DEVIATION, ASP_ALONG_NORMAL);
    const asp_surface *residual =
        asp_result_attach(result, "residual",
                          asp_remove_form(ctx, surface, &design, deviation, !asp_has_pitch(surface),
                                          &fit, &result->notes));
    if (!residual)
        return false;
    const bool aligned = fit.design.kind != NULL;
    asp_result_attach(result, "measured", asp_surface_share(surface));
    asp_entries *settings = &result->notes.settings;
    asp_put_text(settings, "design", "%s", design.text);
    if (asp_option(options, FREE))
        asp_put_text(settings, "free", "%s", asp_option_text(options, FREE));
    asp_put_text(settings, "criterion", "least-squares");
    asp_put_text(settings, "deviation", "%s",
                 aligned && deviation == ASP_ALONG_NORMAL ? "normal" : "vertical");
    const asp_moments left = asp_moments_about(ctx, residual->z, asp_point_count(residual), 0);
    if (left.count == 0)
        return asp_cannot(ctx, "no point was measured");
    asp_put(&result->values, "PV", left.max - left.min, ASP_LENGTH);
    asp_put(&result->values, "RMS", left.rms, ASP_LENGTH);
    if (aligned)
        return asp_fit_report(ctx, surface, &fit, residual, result);
    for (size_t m = 0; m < ASP_MOTIONS; m++)
        asp_put(&result->values, asp_word_at(ASP_MOTION_NAMES, (int)m).text, NAN,
                asp_motion_dimension(m));
    asp_warn(&result->notes, "the pose is undetermined and the deviation is vertical, since %s",
             design.kind->distance ? "there is no pitch"
                                   : "a polynomial is subtracted, not aligned");
    return true;
}

asp_status asp_form(asp_context *ctx, const asp_surface *surface, const asp_options *options,
                    asp_result **out)
{
    asp_result *result = asp_result_start(ctx, "form", surface);
    const bool ok =
        result && asp_options_are(ctx, options, specs) && analyse(ctx, surface, options, result);
    return asp_result_finish(ctx, ok, result, out);
}
