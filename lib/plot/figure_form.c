/* Form error: the measurement, and its deviation from the design. */
#include "plot/figures.h"

static const char names[] = "PV|RMS|r|k";

static bool draw_profiles(const asp_figure *figure, const asp_surface *measured,
                          const asp_surface *residual)
{
    enum { HEIGHT = 330 };
    if (!asp_begin_figure(figure, 2 * HEIGHT, "Form error", names))
        return false;
    const asp_panel upper =
        asp_profile_panel(figure->page, asp_cell(0, 1, 0, HEIGHT), measured, "z");
    asp_draw_curve(&upper, asp_curve_of(measured), ASP_FAINT_INK, 1.2);
    asp_draw_frame(&upper, "Measured");
    const asp_panel lower =
        asp_profile_panel(figure->page, asp_cell(0, 1, HEIGHT, HEIGHT), residual, "deviation");
    asp_draw_line(&lower, lower.x.low, 0, lower.x.high, 0, ASP_INK, 1);
    asp_draw_curve(&lower, asp_curve_of(residual), ASP_BLUE, 1);
    asp_draw_frame(&lower, "Deviation (positive: material left)");
    return true;
}

bool asp_draw_form(const asp_figure *figure)
{
    const asp_surface *measured = asp_result_surface(figure->result, "measured");
    const asp_surface *residual = asp_result_surface(figure->result, "residual");
    if (measured->kind == ASP_PROFILE)
        return draw_profiles(figure, measured, residual);
    const double aspect = asp_aspect_of(measured), width = aspect < 0.5 ? 1 : 0.5;
    const double height = asp_plan_height(asp_cell(0, width, 0, 800), aspect),
                 below = aspect < 0.5 ? height : 0;
    return asp_begin_figure(figure, height + below, "Form error", names) &&
           asp_draw_map(figure->page, asp_cell(0, width, 0, 800), measured,
                        (asp_map_style){"Measured", "z", .diverging = false}, NULL) &&
           asp_draw_map(figure->page, asp_cell(1 - width, width, below, 800), residual,
                        (asp_map_style){"Deviation (positive: material left)", "deviation",
                                        .diverging = true},
                        NULL);
}
