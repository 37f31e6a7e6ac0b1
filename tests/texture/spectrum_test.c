#include "tests/support.h"
#include "texture/fourier.h"

TEST(the_density_integrates_to_the_mean_square)
{
    const char *const views[] = {"along=x", "along=x", "along=y", "along=radial"};
    for (size_t v = 0; v < ASP_COUNT(views); v++) {
        asp_surface *surface = noise_map(210, v ? 97 : 1, UM, UM, v);
        punch_holes(surface, 0.1, v);
        const asp_result *r = RUN(spectrum, surface, views[v]);
        const asp_result *rough = RUN(rough, surface, "parameters=height lc=none ls=none");
        double sum = 0;
        for (size_t row = 0; row < asp_result_rows(r, "psd"); row++)
            sum += asp_result_cell(r, "psd", row, "density");
        assert_close(sum * asp_result_cell(r, "psd", 1, "frequency"),
                     pow(value(rough, v ? "Sq" : "Pq"), 2), 1e-9);
    }
}

TEST(white_noise_has_a_level_density)
{
    const asp_result *r = RUN(spectrum, noise_map(64, 2000, UM, UM, 1), "along=x");
    for (size_t row = 2; row < 31; row++)
        assert_close(asp_result_cell(r, "psd", row, "density"), 2 * UM * UM * UM, 0.12);
}

TEST(the_autocorrelation_equals_the_direct_sum)
{
    asp_surface *map = noise_map(23, 17, UM, 1, 7);
    punch_holes(map, 0.2, 7);
    const double mean = value(info(map), "mean"), variance = pow(value(info(map), "rms"), 2);
    const asp_surface *acf = kept(asp_autocorrelation(ctx, map));
    for (size_t at = 0; at < asp_point_count(acf); at++) {
        double sum = 0, pairs = 0;
        for (size_t p = 0; p < asp_point_count(map); p++) {
            const size_t i = p % 23 + at % acf->nx - acf->nx / 2,
                         j = p / 23 + at / acf->nx - acf->ny / 2;
            const double product =
                i < 23 && j < 17 ? (map->z[p] - mean) * (map->z[j * 23 + i] - mean) : NAN;
            sum += isnan(product) ? 0 : product;
            pairs += asp_is_known(product);
        }
        assert_near(acf->z[at], sum / pairs / variance, 1e-10);
    }
}

TEST(wavelengths_and_directions_are_found_to_half_a_per_cent)
{
    for (uint64_t seed = 0; seed < 12; seed++) {

        const bool map = seed % 2;
        const double wavelength = (5 + 30 * asp_uniform(seed + 99, 0)) * UM,
                     angle = map ? (170 * asp_uniform(seed + 99, 1) - 85) * DEG : 0;
        asp_surface *s = noise_map(map ? 200 : 600, map ? 170 : 1, UM, 0.2 * UM, seed);
        for (size_t i = 0; i < asp_point_count(s); i++) {
            const asp_vec p = asp_point(s, i);
            s->z[i] += UM * sin(2 * M_PI * (p.x * cos(angle) + p.y * sin(angle)) / wavelength + 1);
        }
        punch_holes(s, seed % 3 ? 0 : 0.1, seed);
        const asp_result *r = RUN(spectrum, s, "");
        assert_close(value(r, "wavelength"), wavelength, 0.005);
        assert_near(remainder(value(r, "direction") - angle, M_PI), 0, 0.005);
        assert_close(value(r, "amplitude"), UM, 0.05);
        assert_int_equal(asp_result_rows(r, "peaks"), 1);
    }
    assert_true(warns(RUN(spectrum, noise_map(2000, 1, UM, UM, 1), ""), "stands clear"));
}

/* 5 um a turn at 1200 rpm is 100 um/s, so a wave of 37 um was drawn at 2.703 Hz. */
static double chattering(double x, double y)
{
    (void)y;
    return 10 * NM * cos(2 * M_PI * x / (5 * UM)) + 25 * NM * cos(2 * M_PI * x / (37 * UM));
}

TEST(the_feed_mark_is_told_from_vibration)
{
    const asp_surface *profile = map_of(4000, 1, 0.25 * UM, NAN, chattering);
    const asp_result *r = RUN(spectrum, profile, "feed=6mm/min rpm=1200");
    assert_close(value(r, "feed_mark"), 5 * UM, 1e-3);
    assert_close(asp_result_cell(r, "peaks", 0, "frequency"), 100 / 37.0, 1e-3);
    assert_close(asp_result_cell(r, "peaks", 1, "frequency"), 20, 1e-3);
    assert_true(warns(RUN(spectrum, profile, "feed=8um rpm=1200"), "no peak is within"));
}

/* Against the mean distance between the crests, counted as crossings of the mean line. */
TEST(the_turning_marks_of_a_real_profile_are_found)
{
    const asp_surface *slice =
        read_path(corpus("instruments/profile_wli_slice_machined.csv"), "unit=um");
    assert_close(value(RUN(spectrum, slice, ""), "wavelength"),
                 value(RUN(rough, slice, "lc=none"), "PSm"), 0.04);
}
