/* Real profiles and maps, against the values of other programs. */
#include "tests/support.h"

TEST(a_real_profile_agrees_with_talyprofile_in_all_three_of_its_files)
{
    const char *const files[][2] = {{"pro", ""}, {"x3p", ""}, {"txt", "unit=mm z-unit=um"}};
    for (size_t f = 0; f < ASP_COUNT(files); f++) {
        const asp_surface *profile = read_path(
            corpus(text("reference/profiles/talyprofile_ws8-4.%s", files[f][0])), files[f][1]);
        for (int old = 0; old < 2; old++) {
            const asp_result *result =
                RUN(rough, profile, old ? "ls=none standard=iso4287" : "ls=none");
            assert_close(value(result, "Ra"), 0.260 * UM, 0.01);
            assert_close(value(result, "Rq"), 0.341 * UM, 0.01);
            assert_close(value(result, "Rz"), 2.19 * UM, 0.01);
        }
    }
}

TEST(a_real_map_agrees_with_mountainsmap)
{
    const tsv expected = read_tsv("reference/expected.tsv");
    const asp_surface *map =
        read_path(corpus("reference/areal/mountains_a48.txt"), "step=1.8514625um,1.8514633um");
    size_t checked = 0;
    for (size_t row = 0; row < expected.rows; row++) {
        const char *how = cell(&expected, row, "settings");
        if (!strstr(cell(&expected, row, "computed_by"), "MountainsMap"))
            continue;
        const asp_result *result = RUN(rough, map,
                                       text("parameters=height form=%s ls=%s",
                                            strstr(how, "plane") ? "plane" : "poly:degree=2",
                                            strstr(how, "0.8 um")   ? "0.8um"
                                            : strstr(how, "2.5 um") ? "2.5um"
                                                                    : "none"));
        assert_close(value(result, cell(&expected, row, "parameter")),
                     cell_number(&expected, row, "value") *
                         (strcmp(cell(&expected, row, "unit"), "um") == 0 ? UM : 1),
                     1e-3);
        checked++;
    }
    assert_int_equal(checked, 24);
}
