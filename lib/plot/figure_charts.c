/* The figures that are only charts of a result's tables, two in a row. */
#include "plot/figures.h"
#include <string.h>

enum { CHART_HEIGHT = 320, MOST_CHARTS = 4, MOST_CURVES = 3 };

typedef struct {
    const char *title, *table, *x, *y;
    const char *second; /* another column to draw beside `y`, or NULL */
    const char *group;  /* a column of text that parts the rows into curves, or NULL */
} chart;

static const struct {
    const char *command, *subject, *names;
    chart charts[MOST_CHARTS];
} figures[] = {
    {"wavy",
     "Wavy groove",
     "meander_angle|rake_swing|max_hz|rubs",
     {{"Under 0 the flank rubs", "wave", "angle", "margin", .second = "margin_conical"},
      {"Angles of the tool", "wave", "angle", "rake", .second = "clearance"},
      {"The groove", "wave", "angle", "width", .second = "depth"},
      {"Cut in each turn", "turns", "turn", .y = "area"}}},
    {"servo",
     "Servo",
     "frequency|max_error|phase_slip|form_error",
     {{"Actual less commanded", "errors", "time", "error", .group = "axis"}}},
    {"locate",
     "Location",
     "x|y|z|RMS",
     {{"Scans", "scans", "position", "z", .group = "scan"},
      {"The points used", "scans", "position", "deviation", .group = "scan"}}},
    {"path groove",
     "Groove path",
     "length|time|chord_error",
     {{"After each turn", "turns", "c", .y = "x"},
      {"After each turn", "turns", "c", .y = "z"},
      {"Two waves at full depth", "wave", "c", .y = "x"},
      {"Two waves at full depth", "wave", "c", .y = "z"}}},
    {"path xzb",
     "Turning path",
     "length|time|h|b|cusp",
     {{"The tip", "course", "x", .y = "z"}, {"The edge", "course", "x", .y = "b"}}},
    {"shift",
     "Shifted program",
     "lines|changed",
     {{"Ends of the moves, from above", "moves", "x", .y = "y"},
      {"From the front", "moves", "x", .y = "z"}}},
};

static bool has_rows(const asp_result *result, const chart *c)
{
    const asp_result_table *table = c->table ? asp_result_find_table(result, c->table) : NULL;
    return table && table->count && asp_find(table->rows, c->y);
}

static bool draw_chart(const asp_figure *figure, const chart *c, asp_box cell)
{
    static const asp_colour colours[MOST_CURVES] = {ASP_BLUE, ASP_RED, ASP_GREEN};
    const asp_result_table *t = asp_result_find_table(figure->result, c->table);
    const size_t n = t->count, all = c->second ? 2 * n : n;
    double *x = asp_scratch(figure->page->ctx, 2 * all, sizeof *x);
    asp_key keys[MOST_CURVES + 1] = {{NULL, 0}};
    if (!x || n == 0)
        return x != NULL;
    double *y = x + all;
    for (size_t k = 0; k < all; k++) {
        x[k] = asp_value_of(&t->rows[k % n], c->x);
        y[k] = asp_value_of(&t->rows[k % n], k < n ? c->y : c->second);
    }
    const asp_dimension dimension = asp_find(t->rows, c->y)->dimension;
    const asp_panel panel =
        asp_panel_at(figure->page, asp_chart_box(cell),
                     asp_axis_round(c->x, asp_find(t->rows, c->x)->dimension, x, n),
                     asp_axis_round(!c->second               ? c->y
                                    : dimension == ASP_ANGLE ? "angle"
                                                             : "size",
                                    dimension, y, all));
    asp_draw_grid(&panel);
    for (size_t first = 0, end = 0, curve = 0; first < all && curve < MOST_CURVES;
         first = end, curve++) {
        const char *name = c->group    ? asp_text_of(&t->rows[first % n], c->group)
                           : first < n ? c->y
                                       : c->second;
        for (end = first + 1;
             end % n && (!c->group || strcmp(asp_text_of(&t->rows[end % n], c->group), name) == 0);)
            end++;
        asp_draw_curve(&panel, (asp_curve){x + first, y + first, .count = end - first},
                       colours[curve], 1.2);
        keys[curve] = (asp_key){name, colours[curve]};
    }
    asp_draw_frame(&panel, c->title);
    if (c->second || c->group)
        asp_draw_keys(figure->page, panel.box.left + panel.box.width, panel.box.top - 16, keys);
    return true;
}

bool asp_draw_charts(const asp_figure *figure)
{
    size_t f = 0, count = 0;
    while (f + 1 < ASP_COUNT(figures) && strcmp(figures[f].command, figure->result->command) != 0)
        f++;
    for (const chart *c = figures[f].charts; c < figures[f].charts + MOST_CHARTS; c++)
        count += has_rows(figure->result, c);
    const size_t across = count > 2 ? 2 : 1, rows = (count + across - 1) / across;
    if (!asp_begin_figure(figure, (double)rows * CHART_HEIGHT, figures[f].subject,
                          figures[f].names))
        return false;
    for (size_t k = 0, drawn = 0; k < MOST_CHARTS; k++) {
        const size_t row = drawn / across;
        const asp_box cell = asp_cell((double)(drawn % across) / 2, 1 / (double)across,
                                      (double)row * CHART_HEIGHT, CHART_HEIGHT);
        if (has_rows(figure->result, &figures[f].charts[k]) &&
            (drawn++, !draw_chart(figure, &figures[f].charts[k], cell)))
            return false;
    }
    return true;
}

bool asp_draw_dimple(const asp_figure *figure)
{
    const asp_surface *map = asp_result_surface(figure->result, "measured");
    const asp_box cell = asp_cell(0, 1, 0, 700);
    return asp_begin_figure(figure, asp_plan_height(cell, asp_aspect_of(map)), "Dimples",
                            "extent_x|extent_y|depth|pitch|separate") &&
           asp_draw_map(figure->page, cell, map,
                        (asp_map_style){"One row", "z", .diverging = false}, NULL);
}
