/* The tools that a plan may choose from. */
#include "io/nested.h"
#include "tooling/plan.h"

static bool add_tool(asp_context *ctx, asp_plan *plan, asp_tool tool)
{
    size_t place = 0;
    while (place < plan->tool_count && plan->tools[place].radius > tool.radius * (1 + 1e-9))
        place++;
    if (place < plan->tool_count && plan->tools[place].radius > tool.radius * (1 - 1e-9)) {
        if (tool.feed > plan->tools[place].feed)
            plan->tools[place] = tool;
        return true;
    }
    if (plan->tool_count == ASP_COUNT(plan->tools))
        return asp_bad_input(ctx, "it lists over %zu different radii; keep fewer",
                             ASP_COUNT(plan->tools));
    for (size_t k = plan->tool_count++; k > place; k--)
        plan->tools[k] = plan->tools[k - 1];
    plan->tools[place] = tool;
    return true;
}

static bool read_table(asp_context *ctx, const char *path, double feed, asp_plan *plan,
                       asp_notes *notes)
{
    asp_table t;
    if (!asp_table_of_file(ctx, path, (asp_table_request){.keep_source = true}, notes, &t))
        return false;
    const size_t radii = asp_table_find(&t, "radius|半径"),
                 sizes = radii < t.columns ? radii : asp_table_find(&t, "diameter|直径"),
                 feeds = asp_table_find(&t, "feed|送り"),
                 numbers = asp_table_find(&t, "tool|number|t");
    const double unit = sizes < t.columns ? asp_unit_size(t.column[sizes].unit, ASP_LENGTH) : NAN,
                 feed_unit = feeds < t.columns ? asp_unit_size(t.column[feeds].unit, ASP_SPEED) : 1;
    if (isnan(unit))
        return asp_bad_input(
            ctx, "it has no column of radii with a unit; head one radius_mm or diameter_mm");
    if (isnan(feed_unit))
        return asp_bad_input(ctx, "its feed names no unit of speed; head it 'feed (mm/min)'");
    for (size_t row = 0; row < t.rows; row++) {
        const bool has_feed =
            feeds < t.columns && asp_span_length(asp_table_cell(&t, row, feeds)) > 0;
        const double number = numbers < t.columns && numbers != sizes && numbers != feeds
                                  ? asp_table_at(&t, row, numbers)
                                  : NAN;
        const asp_tool tool = {
            asp_table_at(&t, row, sizes) * unit / (radii < t.columns ? 1 : 2),
            has_feed ? asp_table_at(&t, row, feeds) * feed_unit : feed,
            .number = number >= 1 && number < 1e6 && number == floor(number) ? number : NAN};
        if (!(tool.radius > 0 && tool.feed > 0 && isfinite(tool.radius + tool.feed)))
            return asp_bad_input(
                ctx, "line %zu: a tool's size and feed must be positive numbers; mend or remove it",
                t.source[row].line);
        if (!has_feed && feeds < t.columns)
            asp_warn(notes, "a tool whose feed is empty gets that of --feed");
        if (!add_tool(ctx, plan, tool))
            return false;
    }
    return true;
}

bool asp_list_tools(asp_context *ctx, const asp_options *options, double size, asp_plan *plan,
                    asp_notes *notes)
{
    static const double series[] = {0.1e-3, 0.25e-3, 0.5e-3, 1e-3, 1.5e-3,
                                    2e-3,   3e-3,    4e-3,   5e-3, 6e-3};
    const asp_option_value *radii = asp_option(options, ASP_PLAN_RADII);
    const char *path = asp_option_text(options, ASP_PLAN_TOOLS), *subject = ctx->subject;
    const double feed = asp_option_number(options, ASP_PLAN_FEED, 1.0 / 60);
    if (radii && path)
        return asp_bad_usage(ctx, "give --radii or --tools, not both");
    asp_put_text(&notes->settings, "tools", "%s",
                 path    ? path
                 : radii ? radii->text
                         : "the metric series");
    asp_put(&notes->settings, "feed", feed, ASP_SPEED);
    for (size_t k = 0; !path && k < (radii ? radii->count : ASP_COUNT(series)); k++)
        if ((radii || (k == 0 && size < 0.1) ||
             (series[k] <= size / 2 && series[k] >= fmin(size / 400, 3e-3))) &&
            !add_tool(ctx, plan,
                      (asp_tool){radii ? radii->numbers[k] : series[k], feed, .number = NAN}))
            return false;
    if (!path)
        return true;
    const bool ok = read_table(ctx, path, feed, plan, notes) &&
                    (plan->tool_count > 0 || asp_bad_input(ctx, "it lists no tool; add a row"));
    ctx->subject = subject;
    return ok;
}
