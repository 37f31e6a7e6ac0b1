#include "tests/support.h"

static double grooves(double x, double y)
{
    (void)y;
    return UM * cos(2 * M_PI * (x + 0.25 * UM) / (40 * UM));
}

TEST(a_cosine_has_the_closed_form_parameters)
{
    const char *const standards[] = {"iso21920", "iso4287", "jis1994"};
    for (size_t s = 0; s < ASP_COUNT(standards); s++) {
        const asp_result *r = RUN(rough, map_of(9600, 1, 0.5 * UM, NAN, grooves),
                                  text("ls=none lc=0.8mm standard=%s", standards[s]));
        assert_close(value(r, "Ra"), 2 / M_PI * UM, 1e-3);
        assert_close(value(r, "Rq"), UM / sqrt(2), 1e-4);
        assert_close(value(r, "Rz"), 2 * UM, 1e-3);
        assert_near(value(r, "Rsk"), 0, 1e-3);
        assert_close(value(r, "Rku"), 1.5, 1e-3);
    }
    const asp_result *areal = RUN(rough, map_of(400, 20, 0.5 * UM, UM, grooves), "");
    assert_close(value(areal, "Sa"), 2 / M_PI * UM, 1e-3);
    assert_close(value(areal, "Sz"), 2 * UM, 1e-3);
    assert_close(value(areal, "Sku"), 1.5, 1e-6);
}

TEST(the_standards_average_sections_each_in_its_own_way)
{
    /* Two sections. The first ends on the flank of the second's hill. */
    const double z[] = {1, -1, 1, -1, 2, 4, -3, 3, -3, -3};
    asp_surface *profile = map_of(10, 1, UM, NAN, NULL);
    memcpy(profile->z, z, sizeof z);
    const asp_result *old = RUN(rough, profile, "form=none lc=none sections=2 standard=iso4287");
    const asp_result *now = RUN(rough, profile, "form=none lc=none sections=2 standard=iso21920");
    assert_close(value(old, "Rq"), (sqrt(8.0 / 5) + sqrt(52.0 / 5)) / 2, 1e-12);
    assert_close(value(now, "Rq"), sqrt(6), 1e-12);
    assert_close(value(old, "Rp"), (2 + 4) / 2.0, 1e-12);
    assert_close(value(now, "Rp"), (1 + 4) / 2.0, 1e-12);
    assert_close(value(now, "Rt"), 7, 1e-12);
}

static double slanting_grooves(double x, double y)
{
    return grooves(x * cos(25 * DEG) + y * sin(25 * DEG), 0) + 0.01 * y;
}

TEST(ra_along_a_map_depends_on_the_direction)
{
    const asp_surface *upright = map_of(800, 60, UM, 2 * UM, grooves),
                      *slanting = map_of(500, 400, UM, 1.5 * UM, slanting_grooves);
    const asp_result *across = RUN(rough, upright, "along=x");
    assert_close(value(across, "Ra"), 2 / M_PI * UM, 2e-3);
    assert_near(value(across, "Ra_std"), 0, 1e-18);
    assert_near(value(across, "lines"), 60, 0);
    assert_near(value(RUN(rough, upright, "along=y"), "Ra"), 0, 1e-18);
    assert_close(value(RUN(rough, slanting, "along=25deg"), "Ra"), 2 / M_PI * UM, 0.01);
    assert_near(value(RUN(rough, slanting, "along=115deg"), "Ra"), 0, 0.2 * NM);
}

TEST(ra_along_is_the_mean_and_spread_of_the_rows_as_profiles)
{
    asp_surface *map = noise_map(600, 3, UM, UM, 5), *row = map_of(600, 1, UM, NAN, NULL);
    double ra[3];
    map->z[700] = NAN;
    for (size_t j = 0; j < 3; j++) {
        for (size_t i = 0; i < 600; i++)
            row->z[i] = map->z[j * 600 + i] *= (double)j + 1;
        ra[j] = value(RUN(rough, row, "ls=3um lc=50um ends=keep"), "Ra");
    }
    const asp_result *result = RUN(rough, map, "ls=3um lc=50um along=x");
    const double mean = (ra[0] + ra[1] + ra[2]) / 3;
    assert_close(value(result, "Ra"), mean, 1e-8);
    assert_close(value(result, "Ra_std"),
                 sqrt((pow(ra[0] - mean, 2) + pow(ra[1] - mean, 2) + pow(ra[2] - mean, 2)) / 2),
                 1e-7);
}

TEST(a_profile_gets_the_cutoff_of_the_standards_table)
{
    const double cases[][2] = {{0.02, 0.08 * MM}, {0.1, 0.25 * MM}, {1, 0.8 * MM}, {6, 2.5 * MM}};
    for (size_t c = 0; c < ASP_COUNT(cases); c++) {
        asp_surface *profile = map_of(16000, 1, UM, NAN, NULL);
        for (size_t i = 0; i < profile->nx; i++)
            profile->z[i] = cases[c][0] * UM *
                            (sin((double)i / 3.1) + sin((double)i / 4.3) + sin((double)i / 6.7)) /
                            1.5;
        assert_close(asp_value_of(&RUN(rough, profile, "")->notes.settings, "lc"), cases[c][1],
                     1e-12);
    }
    assert_true(warns(RUN(rough, noise_map(100, 1, UM, UM, 1), ""), "not filtered"));
}

TEST(cutoffs_that_the_data_cannot_carry_are_refused)
{
    const asp_surface *profile = noise_map(1000, 1, UM, UM, 1),
                      *unscaled = noise_map(30, 30, NAN, UM, 1);
    assert_error(TRY(rough, profile, "lc=2.5mm"), ASP_ERROR_ANALYSIS, "too long");
    assert_error(TRY(rough, profile, "lc=0.8mm"), ASP_ERROR_ANALYSIS, "--ends keep");
    assert_error(TRY(rough, profile, "lc=1um"), ASP_ERROR_ANALYSIS, "too short for a spacing");
    assert_error(TRY(rough, profile, "lc=25um ls=80um"), ASP_ERROR_USAGE, "shorter than lc");
    assert_true(warns(RUN(rough, profile, "lc=0.25mm"), "only 3 sampling"));
    assert_error(TRY(rough, unscaled, "lc=8um"), ASP_ERROR_ANALYSIS, "--step");
    assert_close(value(RUN(rough, unscaled, ""), "Sq"), UM, 0.1);
}

static double ramp(double x, double y)
{
    return 0.1 * x + 0.2 * y;
}

TEST(a_flat_has_no_skewness)
{
    const asp_result *result = RUN(rough, map_of(40, 40, UM, UM, ramp), "");
    assert_near(value(result, "Sz"), 0, 1e-18);
    assert_true(isnan(value(result, "Ssk")) && warns(result, "flat"));
}

static asp_surface *transposed(const asp_surface *map)
{
    asp_surface *out = map_of(map->ny, map->nx, map->dy, map->dx, NULL);
    for (size_t j = 0; j < map->ny; j++)
        for (size_t i = 0; i < map->nx; i++)
            out->z[i * map->ny + j] = map->z[j * map->nx + i];
    return out;
}

TEST(texture_obeys_scaling_offset_transposition_and_thread_count)
{
    for (uint64_t seed = 0; seed < 6; seed++) {
        const char *settings = text("ls=4um lc=40um parameters=all filter=%s",
                                    asp_word_at("gaussian|robust|spline", (int)seed / 2).text);
        asp_surface *map = noise_map(190, 131, UM, UM, seed);
        punch_holes(map, seed % 2 ? 0.1 : 0, seed);
        asp_surface *changed = copy_of(map);
        for (size_t i = 0; i < asp_point_count(map); i++)
            changed->z[i] = 3 * map->z[i] + 0.05;
        asp_context_set_threads(ctx, 1);
        const asp_result *base = RUN(rough, map, settings);
        asp_context_set_threads(ctx, 3);
        const asp_result *threaded = RUN(rough, map, settings),
                         *scaled = RUN(rough, changed, settings);
        const asp_result *turned = RUN(rough, transposed(map), settings);
        const char *name;
        for (size_t i = 0; (name = asp_result_name(base, i)); i++) {
            const asp_span word = asp_span_of(name);
            const double was = value(base, name);
            const bool with_height =
                asp_span_in(word, "Sdq|Spc") ||
                (strcmp(asp_result_unit(base, name), "m") == 0 && strcmp(name, "Sal") != 0);
            assert_near(value(threaded, name), was, 0);
            if (strcmp(name, "Sdr") != 0)
                near_at(__FILE__, __LINE__, name, value(scaled, name), (with_height ? 3 : 1) * was,
                        1e-6 * fabs(was));
            if (strcmp(name, "Std") == 0)
                assert_near(cos(value(turned, name) + was), 0, 0.01);
            else /* Sal and Str are read along a finite number of rays. */
                near_at(__FILE__, __LINE__, text("%s, seed %d", name, (int)seed),
                        value(turned, name), was,
                        (asp_span_in(word, "Sal|Str") ? 1e-4 : 1e-7) * fabs(was));
        }
    }
}
