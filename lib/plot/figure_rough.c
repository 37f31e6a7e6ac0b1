/* Texture: the primary, waviness and roughness of a profile, or the roughness of a map. */
#include "plot/figures.h"

enum { PROFILE_HEIGHT = 320 };

/* Shades what was trimmed, and parts the sections. */
static void mark_sections(const asp_panel *panel, const asp_entries *settings)
{
    const double start = asp_value_of(settings, "evaluation_start"),
                 length = asp_value_of(settings, "evaluation_length");
    const double sections = asp_value_of(settings, "sections"), lc = asp_value_of(settings, "lc");
    if (isnan(start))
        return;
    asp_draw_band(panel, panel->x.low, start, panel->y.low, panel->y.high, ASP_PALE);
    asp_draw_band(panel, start + (isnan(lc) ? length : sections * lc), panel->x.high, panel->y.low,
                  panel->y.high, ASP_PALE);
    for (int s = 0; s <= sections && sections <= 40; s++) {
        const double x = start + s * (isnan(lc) ? length / sections : lc);
        asp_draw_line(panel, x, panel->y.low, x, panel->y.high, ASP_GREY, 1);
    }
    asp_draw_keys(panel->page, panel->box.left + panel->box.width, panel->box.top - 16,
                  (const asp_key[]){{"section borders", ASP_GREY},
                                    {"outside the sections", ASP_PALE},
                                    {NULL, 0}});
}

static bool draw_profiles(const asp_figure *figure)
{
    const asp_surface *primary = asp_result_surface(figure->result, "primary");
    const asp_surface *waviness = asp_result_surface(figure->result, "waviness");
    const asp_surface *roughness = asp_result_surface(figure->result, "roughness");
    const double top = waviness ? PROFILE_HEIGHT : 0;
    if (!asp_begin_figure(figure, top + PROFILE_HEIGHT, "Roughness", "Ra|Rq|Rz|Rt|Ry|Wt"))
        return false;
    if (waviness) {
        const asp_panel upper =
            asp_profile_panel(figure->page, asp_cell(0, 1, 0, PROFILE_HEIGHT), primary, "z");
        asp_draw_curve(&upper, asp_curve_of(primary), ASP_FAINT_INK, 1);
        asp_draw_curve(&upper, asp_curve_of(waviness), ASP_RED, 2.2);
        asp_draw_frame(&upper, "Primary profile");
        asp_draw_keys(
            figure->page, upper.box.left + upper.box.width, upper.box.top - 16,
            (const asp_key[]){{"primary", ASP_FAINT_INK}, {"waviness", ASP_RED}, {NULL, 0}});
    }
    const asp_panel lower =
        asp_profile_panel(figure->page, asp_cell(0, 1, top, PROFILE_HEIGHT), roughness, "z");
    mark_sections(&lower, &figure->result->notes.settings);
    asp_draw_curve(&lower, asp_curve_of(roughness), ASP_BLUE, 1);
    asp_draw_frame(&lower, waviness ? "Roughness profile" : "Profile, without an L filter");
    return true;
}

bool asp_draw_rough(const asp_figure *figure)
{
    const asp_surface *roughness = asp_result_surface(figure->result, "roughness");
    if (roughness->kind == ASP_PROFILE)
        return draw_profiles(figure);
    const asp_box cell = asp_cell(0, 1, -20, 830);
    return asp_begin_figure(figure, asp_plan_height(cell, asp_aspect_of(roughness)) - 20,
                            "Roughness", "Ra|Ra_std|Rz|Sa|Sq|Sz") &&
           asp_draw_map(figure->page, cell, roughness, (asp_map_style){NULL, "height", true}, NULL);
}
