/* Orthogonal cutting. With q = uncut / chip thickness and rake a, the shear angle f has
 * tan f = q cos a / (1 - q sin a), and the shear strain is cot f + tan(f - a). */
#include "core/number.h"
#include "core/result.h"
#include "io/decode.h"
#include "io/table.h"
#include <asperity/cutting.h>

enum { UNCUT, CHIP, RAKE, INPUTS, UNIT = INPUTS, DECIMAL, OPTION_COUNT };

static const asp_option_spec specs[OPTION_COUNT] = {
    [UNCUT] = {{"uncut", "L", "uncut chip thickness"},
               ASP_OPTION_QUANTITY,
               ASP_LENGTH,
               ASP_POSITIVE},
    [CHIP] = {{"chip", "L", "thickness of the chip"},
              ASP_OPTION_QUANTITY,
              ASP_LENGTH,
              ASP_POSITIVE},
    [RAKE] = {{"rake", "ANGLE", "rake angle; negative if the face leans over the chip"},
              ASP_OPTION_QUANTITY,
              ASP_ANGLE},
    [UNIT] = {{"unit", "UNIT", "unit of the thicknesses, for a table that names none"},
              ASP_OPTION_UNIT,
              ASP_LENGTH},
    [DECIMAL] = ASP_DECIMAL_OPTION,
};

static const char *const column_words[INPUTS] = {[UNCUT] = "uncut|undeformed|t0|切取り|切り取り",
                                                 [CHIP] = "chip|tc|切りくず|切屑",
                                                 [RAKE] = "rake|alpha|α|すくい"};
static const char *const examples[INPUTS] = {[UNCUT] = "1um", [CHIP] = "3.1um", [RAKE] = "0deg"};

asp_options *asp_shear_options_new(void)
{
    return asp_options_from(specs, ASP_COUNT(specs));
}

/* `where` starts the messages: "" or "line 3: ". */
static bool put_cut(asp_context *ctx, const double cut[INPUTS], const char *where, asp_entries *to,
                    asp_notes *notes)
{
    const double ratio = cut[UNCUT] / cut[CHIP], rake = cut[RAKE];
    if (!(cut[UNCUT] > 0 && cut[CHIP] > 0 && isnormal(ratio)))
        return asp_cannot(ctx, "%sthicknesses must be above zero; check them", where);
    if (fabs(rake) >= M_PI / 2)
        return asp_cannot(ctx, "%sa rake of %s is impossible; it lies between -90° and 90°", where,
                          asp_show(rake, ASP_ANGLE).text);
    if (ratio * sin(rake) >= 1)
        return asp_cannot(
            ctx,
            "%sa chip of %s from %s uncut is impossible at this rake: the shear angle "
            "would reach 90°; check whether the two are swapped",
            where, asp_show_length(cut[CHIP]).text, asp_show_length(cut[UNCUT]).text);
    if (ratio > 1)
        asp_warn(notes,
                 "%sthe chip is thinner than the uncut layer, which is rare; check whether the two "
                 "are swapped",
                 where);
    const double angle = atan2(ratio * cos(rake), 1 - ratio * sin(rake));
    asp_put(to, "shear_angle", angle, ASP_ANGLE);
    asp_put(to, "chip_ratio", ratio, ASP_NUMBER);
    asp_put(to, "shear_strain", 1 / tan(angle) + tan(angle - rake), ASP_NUMBER);
    return true;
}

typedef struct {
    size_t column; /* the table's width if an option gives the value */
    double unit;
} source;

static bool find_source(asp_context *ctx, const asp_table *table, const asp_options *options,
                        size_t input, source *found, asp_notes *notes)
{
    const char *name = specs[input].info.name;
    size_t matches = 0;
    *found = (source){table->columns, NAN};
    for (size_t c = 0; c < table->columns; c++) {
        /* "uncut chip thickness" is not the chip. */
        const asp_span heading = table->column[c].name;
        if (asp_name_has(heading, column_words[input]) &&
            !(input == CHIP &&
              (asp_name_has(heading, column_words[UNCUT]) || asp_name_has(heading, "ratio")))) {
            found->column = c;
            matches++;
        }
    }
    if (matches > 1)
        return asp_bad_input(ctx, "%zu columns are headed '%s'; keep one", matches, name);
    if (matches == 0)
        return asp_option(options, input) ||
               asp_bad_input(ctx,
                             "it has no column headed '%s'; add one, or give all rows the same "
                             "value, as in --%s %s",
                             name, name, examples[input]);
    if (asp_option(options, input))
        asp_warn(notes, "--%s was not used: the table has that column", name);
    const asp_span unit = table->column[found->column].unit;
    found->unit = asp_unit_size(unit, specs[input].dimension);
    if (unit.begin == unit.end && input == RAKE) {
        asp_warn(notes,
                 "the rake names no unit and is taken in degrees; head it rake_deg or rake_rad");
        found->unit = ASP_DEGREE;
    } else if (unit.begin == unit.end) {
        found->unit = asp_option_number(options, UNIT, NAN);
    }
    return !isnan(found->unit) ||
           asp_bad_input(ctx, "the column '%s' names no unit that suits it; head it %s_%s%s", name,
                         name, input == RAKE ? "deg" : "um",
                         input == RAKE ? "" : ", or give --unit um");
}

static bool put_posture(asp_context *ctx, const asp_table *table, size_t row, const source *sources,
                        const asp_options *options, asp_result *result)
{
    char where[32];
    double cut[INPUTS];
    size_t label = asp_table_find(table, "posture|name|label|姿勢");
    asp_format(where, sizeof where, "line %zu: ", table->source[row].line);
    if (label == table->columns && table->column[0].is_text)
        label = 0;
    asp_entries *to = asp_result_add_row(result, "postures");
    asp_put_text(to, "posture", "%zu", row + 1);
    if (label < table->columns)
        asp_put_span(to, "posture", asp_table_cell(table, row, label));
    for (size_t i = 0; i < INPUTS; i++) {
        const size_t c = sources[i].column;
        cut[i] = c < table->columns ? asp_table_at(table, row, c) * sources[i].unit
                                    : asp_option_number(options, i, NAN);
        if (isnan(cut[i]))
            return asp_bad_input(ctx, "%s%s is '%.*s', not a number; mend or remove that line",
                                 where, specs[i].info.name,
                                 ASP_SHOW(asp_table_cell(table, row, c)));
        asp_put(to, specs[i].info.name, cut[i], specs[i].dimension);
    }
    return put_cut(ctx, cut, where, to, &result->notes);
}

static bool shear_table(asp_context *ctx, asp_bytes bytes, const asp_options *options,
                        asp_result *result)
{
    asp_span text;
    asp_table table;
    source sources[INPUTS];
    if (!asp_looks_like_text(bytes))
        return asp_bad_input(ctx, "this is not a text table; save it as CSV, with the columns "
                                  "posture, uncut_um, chip_um and rake_deg");
    const asp_table_request request = {asp_decimal_mark(options, DECIMAL), .keep_source = true};
    if (!asp_decode(ctx, bytes, &text) ||
        !asp_table_read(ctx, text, request, &result->notes, &table))
        return false;
    for (size_t i = 0; i < INPUTS; i++) {
        if (!find_source(ctx, &table, options, i, &sources[i], &result->notes))
            return false;
        if (sources[i].column == table.columns)
            asp_put(&result->notes.settings, specs[i].info.name, asp_option_number(options, i, NAN),
                    specs[i].dimension);
    }
    double least = INFINITY, most = -INFINITY;
    for (size_t row = 0; row < table.rows; row++) {
        if (!put_posture(ctx, &table, row, sources, options, result))
            return false;
        least = fmin(least, asp_result_cell(result, "postures", row, "shear_angle"));
        most = fmax(most, asp_result_cell(result, "postures", row, "shear_angle"));
    }
    asp_put(&result->values, "shear_angle_min", least, ASP_ANGLE);
    asp_put(&result->values, "shear_angle_max", most, ASP_ANGLE);
    return true;
}

static bool analyse(asp_context *ctx, const char *path, const asp_options *options,
                    asp_result *result)
{
    if (path) {
        asp_file file;
        ctx->subject = path;
        asp_put_text(&result->notes.input, "file", "%s", path);
        const bool ok =
            asp_file_open(ctx, path, &file) && shear_table(ctx, file.bytes, options, result);
        asp_file_close(&file);
        return ok;
    }
    double cut[INPUTS];
    for (size_t i = 0; i < INPUTS; i++) {
        cut[i] = asp_option_number(options, i, NAN);
        if (isnan(cut[i]))
            return asp_bad_usage(ctx,
                                 "shear needs a table, or all of --uncut, --chip and --rake; add "
                                 "--%s %s or the like",
                                 specs[i].info.name, examples[i]);
        asp_put(&result->notes.settings, specs[i].info.name, cut[i], specs[i].dimension);
    }
    return put_cut(ctx, cut, "", &result->values, &result->notes);
}

asp_status asp_shear(asp_context *ctx, const char *table, const asp_options *options,
                     asp_result **out)
{
    asp_result *result = asp_result_start(ctx, "shear", NULL);
    const bool ok =
        result && asp_options_are(ctx, options, specs) && analyse(ctx, table, options, result);
    return asp_result_finish(ctx, ok, result, out);
}
