/* A path as cutter locations or as G-code. Both give the tool's tip, in mm. */
#include "core/number.h"
#include "core/output.h"
#include "core/result.h"
#include <asperity/path.h>

static const double per_metre = 1e3;

typedef struct {
    FILE *stream;
    bool is_nc;
    int decimals;
    const asp_entries *pass;
} writer;

static void move(const writer *w, bool rapid, asp_vec to)
{
    const int d = w->decimals;
    to = asp_scale(to, per_metre);
    if (w->is_nc)
        asp_print(w->stream, "G%d X%.*f Y%.*f Z%.*f\n", !rapid, d, to.x, d, to.y, d, to.z);
    else
        asp_print(w->stream, "%.0f,%.6g,%.*f,%.*f,%.*f,%d\n", asp_value_of(w->pass, "tool"),
                  asp_value_of(w->pass, "radius") * per_metre, d, to.x, d, to.y, d, to.z, rapid);
}

/* Z is set first and alone, since nothing is known of where a change of tool leaves the machine. */
static void change_tool(const writer *w, const asp_entries *settings)
{
    const double tool = asp_value_of(w->pass, "tool");
    asp_print(w->stream,
              "(BALL RADIUS %.6g MM)\nM5\nT%.0f M6\nS%.0f M3\nG43 H%.0f\nG0 Z%.*f\nF%.3f\n",
              asp_value_of(w->pass, "radius") * per_metre, tool, asp_value_of(settings, "rpm"),
              tool, w->decimals, asp_value_of(settings, "safe_z") * per_metre,
              asp_value_of(w->pass, "feed") * per_metre * 60);
}

static void write_passes(writer w, const asp_result *result)
{
    const asp_surface *path = asp_result_surface(result, "path");
    const asp_result_table *passes = asp_result_find_table(result, "passes");
    const double safe_z = asp_value_of(&result->notes.settings, "safe_z");
    asp_print(w.stream, "%s",
              w.is_nc ? "%\n(ASPERITY. COORDINATES ARE OF THE TOOL TIP)\nG21 G17 G90 G94 G40 G80\n"
                      : "tool,radius_mm,x_mm,y_mm,z_mm,rapid\n");
    for (size_t p = 0; p < passes->count; p++) {
        w.pass = &passes->rows[p];
        const size_t first = (size_t)asp_value_of(w.pass, "first"),
                     end = p + 1 < passes->count ? (size_t)asp_value_of(w.pass + 1, "first")
                                                 : path->nx;
        if (w.is_nc &&
            (p == 0 || asp_value_of(w.pass, "radius") != asp_value_of(w.pass - 1, "radius")))
            change_tool(&w, &result->notes.settings);
        move(&w, true, (asp_vec){path->x[first], path->y[first], safe_z});
        for (size_t k = first; k < end; k++)
            move(&w, false, asp_point_at(path, k, 0));
        move(&w, true, (asp_vec){path->x[end - 1], path->y[end - 1], safe_z});
    }
    asp_print(w.stream, "%s", w.is_nc ? "M5\nM30\n%\n" : "");
}

static bool write_file(asp_context *ctx, const asp_result *result, const char *name)
{
    const asp_span path = asp_span_of(name);
    const bool is_nc = asp_ends_with(path, ".nc") || asp_ends_with(path, ".ngc");
    asp_output output;
    if (!asp_result_surface(result, "path"))
        return asp_bad_usage(ctx, "a result of %s holds no tool path to write", result->command);
    if (!is_nc && !asp_ends_with(path, ".csv"))
        return asp_bad_usage(ctx, "its suffix names no format for a path; use .nc, .ngc or .csv");
    if (!asp_output_open(ctx, name, &output))
        return false;
    /* The last digit is a tenth of the tolerance or less. */
    const double decimals =
        ceil(1 - log10(asp_value_of(&result->notes.settings, "tolerance") * per_metre) - 1e-9);
    write_passes((writer){output.stream, is_nc, (int)fmin(fmax(decimals, 4), 9), NULL}, result);
    return asp_output_close(ctx, &output, true);
}

asp_status asp_path_write(asp_context *ctx, const asp_result *result, const char *path)
{
    asp_enter(ctx, path);
    return asp_leave(ctx, write_file(ctx, result, path));
}
