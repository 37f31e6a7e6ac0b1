/* Limits such as PV<1.5um. */
#include "core/number.h"
#include "core/result.h"
#include <string.h>

static bool no_such_value(asp_context *ctx, const asp_result *result, const char *limit,
                          const char *name)
{
    char names[ASP_MESSAGE_SIZE / 2] = "";
    for (size_t i = 0; i < result->values.count; i++)
        asp_append(names, sizeof names, " %s", result->values.items[i].name);
    return asp_bad_usage(ctx, "--limit '%s': %s gave no result called '%s'; it gave:%s", limit,
                         result->command, name, names[0] ? names : " only tables");
}

static bool check_limit(asp_context *ctx, asp_result *result, const char *limit, int *met)
{
    const char *sign = strpbrk(limit, "<>");
    if (!sign)
        return asp_bad_usage(
            ctx, "--limit '%s' has no < or >; write it in quotes, as in 'PV<1.5um'", limit);
    const bool inclusive = sign[1] == '=';
    const asp_span written = asp_trim((asp_span){limit, sign});
    char name[64];
    asp_format(name, sizeof name, "%.*s", ASP_SHOW(written));
    const asp_entry *entry = asp_find(&result->values, name);
    double bound;
    if (!entry)
        return no_such_value(ctx, result, limit, name);
    if (!asp_parse_quantity(ctx, "--limit", asp_span_of(sign + 1 + inclusive), entry->dimension,
                            &bound))
        return false;
    const bool within = (*sign == '<' ? entry->value < bound : entry->value > bound) ||
                        (inclusive && entry->value == bound);
    asp_entries *row = asp_result_add_row(result, "limits");
    asp_put_text(row, "limit", "%s", limit);
    asp_put_text(row, "verdict", "%s", within ? "met" : "not met");
    if (!asp_result_whole(result))
        return asp_no_memory(ctx);
    *met = within;
    return true;
}

asp_status asp_result_check_limit(asp_context *ctx, asp_result *result, const char *limit, int *met)
{
    asp_enter(ctx, NULL);
    return asp_leave(ctx, check_limit(ctx, result, limit, met));
}
