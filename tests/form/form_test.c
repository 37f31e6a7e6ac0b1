#include "tests/support.h"

/* The surfaces here are computed apart from the library's designs and poses. */
static struct {
    double r, k, tx, ty, tz, rx, ry, rz;
    bool cylinder;
} truth;

static void turn(double *a, double *b, double angle)
{
    const double first = *a;
    *a = first * cos(angle) - *b * sin(angle);
    *b = first * sin(angle) + *b * cos(angle);
}

/* The conic's own equation, c (u^2 + (1 + k) z^2) = 2 z, is a quadratic along the line of sight. */
static double posed_conic(double x, double y)
{
    asp_vec both[2] = {{x - truth.tx, y - truth.ty, 0}, {0, 0, 1}};
    for (asp_vec *v = both; v < both + 2; v++) {
        turn(&v->y, &v->z, -truth.rx);
        turn(&v->z, &v->x, -truth.ry);
        turn(&v->x, &v->y, -truth.rz);
        v->y *= !truth.cylinder;
    }
    const asp_vec p = both[0], d = both[1];
    const double a = (asp_dot(d, d) + truth.k * d.z * d.z) / truth.r,
                 b = (asp_dot(p, d) + truth.k * p.z * d.z) / truth.r - d.z;
    const double c = (asp_dot(p, p) + truth.k * p.z * p.z) / truth.r - 2 * p.z;
    return truth.tz + c / (sqrt(b * b - a * c) - b);
}

static asp_surface *measured(size_t nx, size_t ny, double step, double noise, uint64_t seed)
{
    asp_surface *map = map_of(nx, ny, step, step, posed_conic);
    for (size_t i = 0; i < nx * ny; i++)
        map->z[i] += noise * asp_gaussian(seed, i);
    return map;
}

static void set_truth(double r, double k, double tx, double ty, double rx, double ry)
{
    memset(&truth, 0, sizeof truth);
    truth.r = r, truth.k = k, truth.tx = tx, truth.ty = ty, truth.rx = rx, truth.ry = ry;
}

TEST(a_tilted_decentred_asphere_leaves_its_noise)
{
    set_truth(12.5 * MM, -0.8, 5.5 * MM, 5 * MM, DEG, 0);
    const asp_result *result = RUN(form, measured(201, 201, 50 * UM, 5 * NM, 1),
                                   "design=asphere:r=12.5mm,k=-0.8 deviation=vertical");
    assert_close(value(result, "RMS"), 5 * NM, 0.03);
    assert_near(value(result, "tx"), 5.5 * MM, 20 * NM);
    assert_near(value(result, "rx"), DEG, 1e-4 * DEG);
    assert_true(isnan(value(result, "rz")) && warns(result, "rz undetermined"));
    const asp_surface *ours = synth(
        "design=asphere:r=12.5mm,k=-0.8 size=30mm step=0.15mm noise=5nm pose=tx=0.5mm,ry=1deg");
    assert_close(value(RUN(form, ours, "design=asphere:r=12.5mm,k=-0.8"), "RMS"), 5 * NM, 0.03);
}

TEST(aspheres_are_found_in_any_pose_and_zone)
{
    for (uint64_t seed = 0; seed < 24; seed++) {
        set_truth(seed % 2 ? 12.5 * MM : -12.5 * MM, seed % 3 ? -0.8 : -2.5,
                  (asp_uniform(seed, 0) * 24 - 9) * MM, (asp_uniform(seed, 1) * 24 - 9) * MM,
                  (asp_uniform(seed, 2) - 0.5) * 10 * DEG, (asp_uniform(seed, 3) - 0.5) * 10 * DEG);
        truth.tz = 0.1;
        asp_surface *map = measured(41, 41, 0.15 * MM, 0, 0);
        punch_holes(map, 0.2, seed);
        const asp_result *result =
            RUN(form, map, text("design=asphere:r=%gm,k=%g", truth.r, truth.k));
        check(value(result, "PV") < 1e-12, "seed %d leaves %g", (int)seed, value(result, "PV"));
        assert_near(value(result, "ty"), truth.ty, NM);
        assert_near(value(result, "tz"), truth.tz, NM);
        assert_near(value(result, "ry"), truth.ry, 1e-7);
    }
}

TEST(a_sphere_gives_its_radius_and_vertex_but_no_turn)
{
    for (int sign = -1; sign <= 1; sign += 2) {
        set_truth(sign * 4 * MM, 0, 1.2 * MM, 0.7 * MM, 0, 0);
        truth.tz = -3 * MM;
        const asp_result *result = RUN(form, measured(50, 40, 50 * UM, 0, 0), "design=sphere");
        assert_close(value(result, "r"), truth.r, 1e-10);
        assert_near(value(result, "tx"), truth.tx, 1e-12);
        assert_near(value(result, "tz"), truth.tz, 1e-12);
        assert_true(isnan(value(result, "rx")) && isnan(value(result, "ry")) &&
                    warns(result, "rx, ry, rz undetermined"));
    }
}

TEST(a_cylinder_is_found_at_any_turn)
{
    for (int degrees = -80; degrees < 90; degrees += 23) {
        const bool near_y = abs(degrees) < 45;
        set_truth(degrees % 2 ? 5 * MM : -5 * MM, 0, MM, MM, near_y ? 2 * DEG : 0,
                  near_y ? 0 : -3 * DEG);
        truth.cylinder = true;
        truth.rz = degrees * DEG;
        const asp_result *result = RUN(form, measured(60, 30, 50 * UM, 0, 0), "design=cylinder");
        assert_close(value(result, "r"), truth.r, 1e-9);
        assert_near(remainder(value(result, "rz") - truth.rz, M_PI), 0, 1e-9);
        assert_near(value(result, "rx"), near_y ? truth.rx : NAN, 1e-9);
        assert_near(value(result, "ry"), near_y ? NAN : truth.ry, 1e-9);
        assert_true(isnan(value(result, near_y ? "ty" : "tx")));
    }
}

TEST(profiles_are_aligned_in_their_own_plane)
{
    set_truth(12.5 * MM, -0.8, 9 * MM, 0, 0, -2 * DEG);
    const asp_result *lens =
        RUN(form, measured(2000, 1, 10 * UM, 0, 0), "design=asphere:r=12mm,k=-1 free=r,k");
    assert_close(value(lens, "r"), 12.5 * MM, 1e-8);
    assert_near(value(lens, "k"), -0.8, 1e-8);
    assert_near(value(lens, "ry"), -2 * DEG, 1e-9);
    assert_true(isnan(value(lens, "ty")) && isnan(value(lens, "rx")));
    set_truth(-3 * MM, 0, MM, 0, 0, 0);
    assert_close(value(RUN(form, measured(300, 1, 10 * UM, 0, 0), "design=circle"), "r"), -3 * MM,
                 1e-10);
}

static double rippled_ramp(double x, double y)
{
    return tan(30 * DEG) * x + 10 * NM * cos(2 * M_PI * (y / UM + 0.5) / 4);
}

TEST(normal_and_vertical_deviation_differ_by_the_cosine_of_the_slope)
{
    const asp_surface *map = map_of(40, 40, UM, UM, rippled_ramp);
    const asp_result *normal = RUN(form, map, "design=plane");
    assert_close(value(RUN(form, map, "design=plane deviation=vertical"), "RMS"), 10 * NM / sqrt(2),
                 1e-6);
    assert_close(value(normal, "RMS"), 10 * NM / sqrt(2) * cos(30 * DEG), 1e-6);
    assert_near(value(normal, "ry"), -30 * DEG, 1e-6);
    assert_true(asp_result_surface(normal, "residual")->z[0] > 0);
}

TEST(a_fit_does_not_depend_on_threads_or_on_a_far_origin)
{
    set_truth(12.5 * MM, -0.8, 4 * MM, 5 * MM, DEG, 0);
    asp_surface *map = measured(160, 160, 50 * UM, 5 * NM, 3);
    const char *settings = "design=asphere:r=12mm,k=-0.8 free=r";
    asp_context_set_threads(ctx, 1);
    const asp_result *one = RUN(form, map, settings);
    asp_context_set_threads(ctx, 3);
    const asp_result *three = RUN(form, map, settings);
    for (size_t i = 0; asp_result_name(one, i); i++)
        assert_near(value(three, asp_result_name(one, i)), value(one, asp_result_name(one, i)), 0);
    map->x0 = 2;
    assert_close(value(RUN(form, map, settings), "PV"), value(one, "PV"), 1e-5);
}

TEST(what_the_data_cannot_show_is_not_given_as_a_number)
{
    const asp_result *flat = RUN(form, noise_map(50, 50, UM, NM, 2), "design=sphere");
    assert_true(isnan(value(flat, "r")) && warns(flat, "flat within"));
    set_truth(12.5 * MM, -0.8, 20 * UM, 20 * UM, 0, 0);
    const asp_result *tiny =
        RUN(form, measured(40, 40, UM, 5 * NM, 1), "design=asphere:r=12.5mm,k=-0.8");
    assert_close(value(tiny, "RMS"), 5 * NM, 0.05);
    assert_true(isnan(value(tiny, "rx")) && isnan(value(tiny, "tx")) && warns(tiny, "too small"));
    set_truth(-5 * MM, 0, MM, MM, 0, 0);
    assert_true(
        warns(RUN(form, measured(40, 40, 50 * UM, 0, 0), "design=sphere:r=5mm"), "sign of r"));
    assert_error(TRY(form, noise_map(3, 1, UM, NM, 1), "design=asphere:r=1mm,k=-1 free=r,k"),
                 ASP_ERROR_ANALYSIS, "cannot fix");
    assert_error(TRY(form, noise_map(9, 9, NAN, NM, 1), "design=sphere"), ASP_ERROR_ANALYSIS,
                 "--step");
}

static double quintic(double x, double y)
{
    return 0.07 + 1e-3 * x - 2 * x * y + 1e6 * x * x * y * y * y;
}

TEST(a_polynomial_takes_off_all_terms_up_to_its_degree)
{
    asp_surface *map = map_of(30, 25, 0.1 * MM, 0.2 * MM, quintic);
    for (int holes = 0; holes < 2; holes++) {
        assert_near(value(RUN(form, map, "design=poly:degree=5"), "PV"), 0, 1e-15);
        assert_true(value(RUN(form, map, "design=poly:degree=4"), "PV") > NM);
        punch_holes(map, 0.3, 1);
    }
}

TEST(real_maps_give_the_form_error_that_scipy_finds)
{
    const tsv expected = read_tsv("instruments/form.tsv");
    for (size_t row = 0; row < expected.rows; row++) {
        const asp_surface *map =
            read_path(corpus(text("instruments/%s", cell(&expected, row, "file"))), "");
        const asp_result *result =
            RUN(form, map, text("design=%s", cell(&expected, row, "design")));
        assert_close(value(result, "PV"), cell_number(&expected, row, "PV_m"), 1e-3);
        assert_close(value(result, "RMS"), cell_number(&expected, row, "RMS_m"), 1e-3);
        assert_close(asp_result_value(result, "r"), cell_number(&expected, row, "r_m"), 1e-3);
    }
    const asp_result *flat =
        RUN(form, read_path(corpus("instruments/zygo_round_optic.dat"), ""), "design=sphere");
    assert_close(value(flat, "PV"), 3.307002e-07, 1e-3);
    assert_true(isnan(value(flat, "r")));
}
