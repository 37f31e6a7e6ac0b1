#include "tests/support.h"

static asp_status try_shift(const char *program)
{
    asp_result *result = NULL;
    const asp_status status = asp_shift(ctx, scratch_file("in.nc", program),
                                        with(asp_shift_options_new(), "by=0.254mm,-1mm,0mm"),
                                        scratch_path("out.nc"), &result);
    asp_result_free(result);
    return status;
}

TEST(shift_changes_absolute_coordinates_and_no_other_byte)
{
    const char *const cases[][2] = {
        {"g21 g90 (X1.)\r\nN1 g0x+1.y 2.50 Z3 ; Y7\r\nG2X0.Y1.I1.J0.",
         "g21 g90 (X1.)\r\nN1 g0x+1.254y 1.50 Z3 ; Y7\r\nG2X0.254Y0.I1.J0."},
        {"G20 G90\nG0 X0. Y0.\nG91 G1 X1.\nG4 X2.\nG90 G53 G0 X5.\n",
         "G20 G90\nG0 X0.01 Y-0.03937008\nG91 G1 X1.\nG4 X2.\nG90 G53 G0 X5.\n"},
        {"G21 G90 G90.1\nG0 X0 Y1.\nG3 X2. I1. J1.\n",
         "G21 G90 G90.1\nG0 X0.254 Y0.\nG3 X2.254 I1.254 J0.\n"}};
    for (size_t k = 0; k < ASP_COUNT(cases); k++) {
        assert_ok(try_shift(cases[k][0]));
        assert_string_equal(file_bytes(scratch_path("out.nc")).data, cases[k][1]);
    }
}

TEST(what_cannot_be_shifted_safely_is_refused_with_its_line)
{
    const char *const cases[][2] = {
        {"G1 X[1+2]", "an expression"},    {"G92 X0", "G92, a change of frame"},
        {"G55", "G55, a change of frame"}, {"G1 C90.", "a rotary move"},
        {"M98 P1", "a subroutine"},        {"WHILE[#1 LT 2] DO 1", "a loop"},
        {"G65 P9", "G65, whose"},          {"/G91", "a change of mode"},
        {"G91 G1 X1.", "a cut before X"}};
    for (size_t k = 0; k < ASP_COUNT(cases); k++)
        assert_error(try_shift(text("G21 G90 G54\nG0 Z1.\n%s\n", cases[k][0])), ASP_ERROR_ANALYSIS,
                     text("line 3 has %s", cases[k][1]));
    assert_error(try_shift("G90 G0 X1. Y1.\n"), ASP_ERROR_INPUT, "--unit");
}

TEST(a_damaged_program_is_refused_or_shifts_back_to_the_same_moves)
{
    const char marks[] = "XYZGIR#[]()<>=;/%-+. \n019";
    size_t shifted = 0;
    for (uint64_t seed = 0; seed < 300; seed++) {
        char *program = text("G21 G90\nG0 X1.5 Y2. Z3.\n#<a>=[1+2]\nG1 X-1. F#<a> (cut)\nG91 G2 "
                             "X1. Y1. R1.\nG90 G1 Y0.\n");
        for (uint64_t k = 0; k <= seed % 2; k++)
            program[(size_t)(asp_uniform(seed, k) * (double)strlen(program))] =
                marks[(size_t)(asp_uniform(seed, 2 + k) * (double)strlen(marks))];
        asp_result *before = NULL, *after = NULL;
        if (try_shift(program) != ASP_OK)
            continue;
        assert_ok(asp_shift(ctx, scratch_path("in.nc"),
                            with(asp_shift_options_new(), "by=0mm,0mm,0mm"), NULL, &before));
        assert_ok(asp_shift(ctx, scratch_path("out.nc"),
                            with(asp_shift_options_new(), "by=-0.254mm,1mm,0mm"), NULL, &after));
        for (size_t row = 0; row < asp_result_rows(before, "moves"); row++)
            assert_near(asp_result_cell(after, "moves", row, "x"),
                        asp_result_cell(before, "moves", row, "x"), 1e-12);
        asp_result_free(before);
        asp_result_free(after);
        shifted++;
    }
    assert_true(shifted > 30);
}
