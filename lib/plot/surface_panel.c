#include "plot/surface_panel.h"

enum { LEAST_SIDE = 12, LEAST_BAR = 190 };

asp_box asp_plan_box(asp_box cell, double aspect)
{
    const double room = cell.width - ASP_LEFT_ROOM - ASP_BAR_ROOM;
    const double width =
        fmax(fmin(room, (cell.height - ASP_TITLE_ROOM - ASP_BOTTOM_ROOM) / aspect), LEAST_SIDE);
    const double height =
        fmin(fmax(width * aspect, LEAST_SIDE), cell.height - ASP_TITLE_ROOM - ASP_BOTTOM_ROOM);
    return (asp_box){round(cell.left + ASP_LEFT_ROOM + (room - width) / 2),
                     round(cell.top + ASP_TITLE_ROOM + fmax(LEAST_BAR - height, 0) / 2),
                     round(width), round(height)};
}

double asp_plan_height(asp_box cell, double aspect)
{
    return fmax(asp_plan_box(cell, aspect).height, LEAST_BAR) + ASP_TITLE_ROOM + ASP_BOTTOM_ROOM;
}

asp_box asp_chart_box(asp_box cell)
{
    return (asp_box){cell.left + ASP_LEFT_ROOM, cell.top + ASP_TITLE_ROOM,
                     cell.width - ASP_LEFT_ROOM - ASP_RIGHT_ROOM,
                     cell.height - ASP_TITLE_ROOM - ASP_BOTTOM_ROOM};
}

/* A map's axes run to the outer edges of its cells. */
static void plan_axes(const asp_surface *map, asp_axis *x, asp_axis *y)
{
    if (map->kind == ASP_CLOUD) {
        *x = asp_axis_round("x", ASP_LENGTH, map->x, map->nx);
        *y = asp_axis_round("y", ASP_LENGTH, map->y, map->nx);
        asp_open_range(&x->low, &x->high, ASP_LENGTH);
        asp_open_range(&y->low, &y->high, ASP_LENGTH);
    } else if (asp_has_pitch(map)) {
        *x = (asp_axis){"x", ASP_LENGTH, map->x0 - map->dx / 2,
                        map->x0 + ((double)map->nx - 0.5) * map->dx, false};
        *y = (asp_axis){"y", ASP_LENGTH, map->y0 - map->dy / 2,
                        map->y0 + ((double)map->ny - 0.5) * map->dy, false};
    } else {
        *x = (asp_axis){"x (pixels)", ASP_WHOLE, -0.5, (double)map->nx - 0.5, false};
        *y = (asp_axis){"y (pixels)", ASP_WHOLE, -0.5, (double)map->ny - 0.5, false};
    }
}

double asp_aspect_of(const asp_surface *map)
{
    asp_axis x, y;
    plan_axes(map, &x, &y);
    return (y.high - y.low) / (x.high - x.low);
}

/* The mean of a block of points; a hole if most of them are. */
static double block_mean(const asp_surface *map, size_t i0, size_t i1, size_t j0, size_t j1)
{
    double sum = 0;
    size_t measured = 0;
    for (size_t j = j0; j < j1; j++) {
        for (size_t i = i0; i < i1; i++) {
            const double z = map->z[j * map->nx + i];
            sum += isnan(z) ? 0 : z;
            measured += asp_is_known(z);
        }
    }
    return 2 * measured > (i1 - i0) * (j1 - j0) ? sum / (double)measured : NAN;
}

static bool paint_grid(const asp_panel *panel, const asp_surface *map, const asp_scale_bar *scale)
{
    const size_t width = (size_t)fmin((double)map->nx, panel->box.width),
                 height = (size_t)fmin((double)map->ny, panel->box.height);
    asp_colour *pixels = asp_scratch(panel->page->ctx, width * height, sizeof *pixels);
    if (!pixels)
        return false;
    for (size_t row = 0; row < height; row++)
        for (size_t column = 0; column < width; column++)
            pixels[(height - 1 - row) * width + column] = asp_colour_at(
                scale, block_mean(map, column * map->nx / width, (column + 1) * map->nx / width,
                                  row * map->ny / height, (row + 1) * map->ny / height));
    asp_image(panel->page, panel->box, pixels, width, height);
    return true;
}

static bool paint_points(const asp_panel *panel, const asp_surface *cloud,
                         const asp_scale_bar *scale)
{
    const long width = (long)panel->box.width, height = (long)panel->box.height;
    const long radius =
        lround(fmin(fmax(0.6 * sqrt((double)(width * height) / (double)cloud->nx), 1), 6));
    asp_colour *pixels = asp_scratch(panel->page->ctx, (size_t)(width * height), sizeof *pixels);
    if (!pixels)
        return false;
    for (long p = 0; p < width * height; p++)
        pixels[p] = ASP_PAPER;
    for (size_t p = 0; p < cloud->nx; p++) {
        const long x = lround(asp_pixel_x(panel, cloud->x[p]) - panel->box.left),
                   y = lround(asp_pixel_y(panel, cloud->y[p]) - panel->box.top);
        for (long j = y - radius; j <= y + radius && !isnan(cloud->z[p]); j++)
            for (long i = x - radius; i <= x + radius; i++)
                if (i >= 0 && i < width && j >= 0 && j < height &&
                    (i - x) * (i - x) + (j - y) * (j - y) <= radius * radius)
                    pixels[j * width + i] = asp_colour_at(scale, cloud->z[p]);
    }
    asp_image(panel->page, panel->box, pixels, (size_t)width, (size_t)height);
    return true;
}

bool asp_draw_map(const asp_page *page, asp_box cell, const asp_surface *map, asp_map_style style,
                  asp_panel *out)
{
    asp_axis x, y;
    plan_axes(map, &x, &y);
    if (style.frequencies) {
        x = (asp_axis){"frequency in x", ASP_PER_LENGTH, x.low, x.high, false};
        y = (asp_axis){"frequency in y", ASP_PER_LENGTH, y.low, y.high, false};
    }
    const asp_panel panel = asp_panel_at(page, asp_plan_box(cell, asp_aspect_of(map)), x, y);
    asp_scale_bar scale = {.name = style.value_name,
                           .dimension = map->not_heights ? ASP_NUMBER : ASP_LENGTH};
    if (!asp_fit_scale(page->ctx, &scale, map->z, asp_point_count(map), style.diverging) ||
        !(map->kind == ASP_CLOUD ? paint_points : paint_grid)(&panel, map, &scale))
        return false;
    asp_draw_frame(&panel, style.title);
    asp_draw_scale(page, panel.box, &scale);
    if (out)
        *out = panel;
    return true;
}

asp_curve asp_curve_of(const asp_surface *profile)
{
    const bool pitch = asp_has_pitch(profile);
    return (asp_curve){profile->x, profile->z, profile->nx, pitch ? profile->x0 : 0,
                       pitch ? profile->dx : 1};
}

asp_panel asp_profile_panel(const asp_page *page, asp_box cell, const asp_surface *profile,
                            const char *value_name)
{
    const asp_curve curve = asp_curve_of(profile);
    const bool pitch = asp_has_pitch(profile);
    const asp_axis x =
        profile->x ? asp_axis_round("x", ASP_LENGTH, profile->x, profile->nx)
                   : (asp_axis){pitch ? "x" : "x (pixels)", pitch ? ASP_LENGTH : ASP_WHOLE,
                                curve.x0, curve.x0 + (double)(curve.count - 1) * curve.dx, false};
    const asp_panel panel =
        asp_panel_at(page, asp_chart_box(cell), x,
                     asp_axis_round(value_name, profile->not_heights ? ASP_NUMBER : ASP_LENGTH,
                                    profile->z, profile->nx));
    asp_draw_grid(&panel);
    return panel;
}
