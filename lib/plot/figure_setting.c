/* Tool setting: the deviation as it is and as it would be, and the compensation. */
#include "plot/figures.h"

enum { CHART_HEIGHT = 330, MAP_ROOM = 480 };

bool asp_draw_setting(const asp_figure *figure)
{
    static const char *const titles[] = {"Deviation (positive: material left)",
                                         "With the tool reset"};
    const asp_surface *both[] = {asp_result_surface(figure->result, "residual"),
                                 asp_result_surface(figure->result, "corrected")},
                      *table = asp_result_surface(figure->result, "compensation");
    const bool profile = both[0]->kind == ASP_PROFILE;
    const double upper =
        profile ? CHART_HEIGHT
                : asp_plan_height(asp_cell(0, 0.5, 0, MAP_ROOM), asp_aspect_of(both[0]));
    if (!asp_begin_figure(figure, upper + CHART_HEIGHT, "Tool setting",
                          "x_error|z_error|y_error|PV|PV_corrected"))
        return false;
    for (size_t k = 0; k < 2 && !profile; k++)
        if (!asp_draw_map(figure->page, asp_cell(0.5 * (double)k, 0.5, 0, MAP_ROOM), both[k],
                          (asp_map_style){titles[k], "deviation", .diverging = true}, NULL))
            return false;
    if (profile) {
        const asp_panel panel =
            asp_profile_panel(figure->page, asp_cell(0, 1, 0, CHART_HEIGHT), both[0], "deviation");
        asp_draw_curve(&panel, asp_curve_of(both[1]), ASP_GREEN, 1);
        asp_draw_curve(&panel, asp_curve_of(both[0]), ASP_BLUE, 1);
        asp_draw_frame(&panel, titles[0]);
        asp_draw_keys(
            figure->page, panel.box.left + panel.box.width, panel.box.top - 16,
            (const asp_key[]){{"as cut", ASP_BLUE}, {"with the tool reset", ASP_GREEN}, {NULL, 0}});
    }
    asp_panel panel = asp_profile_panel(figure->page, asp_cell(0, 1, upper, CHART_HEIGHT), table,
                                        "material left");
    panel.x.name = "radius";
    asp_draw_curve(&panel, asp_curve_of(table), ASP_RED, 1.6);
    asp_draw_frame(&panel, "Compensation, along the axis");
    return true;
}
