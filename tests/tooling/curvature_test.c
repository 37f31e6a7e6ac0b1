#include "tests/tooling/shapes.h"

TEST(the_papers_sine_has_its_least_radius_and_interference)
{
    const asp_result *result =
        RUN(curvature, mesh_of(200, 20, papers_sine, 0), "cutoff=2mm,0.4mm,0.3mm");
    const double shares[] = {29.99, 7.30, 0};
    assert_close(value(result, "min_radius"), 0.3166 * MM, 0.02);
    for (size_t row = 0; row < 3; row++)
        assert_near(asp_result_cell(result, "cutoffs", row, "interference"), shares[row], 0.3);
    double tighter = 0;
    for (size_t row = 0; asp_result_cell(result, "histogram", row, "to") < 2.05 * MM; row++)
        tighter += asp_result_cell(result, "histogram", row, "share");
    assert_near(tighter, 29.99, 0.7);
}

static asp_vec bowl(double u, double v)
{
    const double x = (u - 0.5) * 4 * MM, y = (v - 0.5) * 4 * MM;
    return (asp_vec){x, y, -sqrt(25 * MM * MM - x * x - y * y)};
}

static asp_vec dome(double u, double v)
{
    const asp_vec p = bowl(u, v);
    return (asp_vec){p.x, p.y, -p.z};
}

TEST(concave_is_positive)
{
    const asp_result *hollow = RUN(curvature, mesh_of(30, 30, bowl, 0), "cutoff=4.8mm,5.2mm");
    assert_close(value(hollow, "min_radius"), 5 * MM, 0.02);
    assert_near(asp_result_cell(hollow, "cutoffs", 0, "interference"), 0, 0);
    assert_near(asp_result_cell(hollow, "cutoffs", 1, "interference"), 100, 1e-9);
    const asp_result *bump = RUN(curvature, mesh_of(30, 30, dome, 0), "");
    assert_true(isnan(value(bump, "min_radius")) && warns(bump, "no face is concave"));
}

static asp_vec vee(double u, double v)
{
    return (asp_vec){(u - 0.5) * MM, 3 * MM * v, fabs(u - 0.5) * MM};
}

TEST(a_sharp_edge_is_a_length_and_not_a_radius)
{
    const asp_result *result = RUN(curvature, mesh_of(10, 4, vee, 0), "");
    assert_close(value(result, "sharp_length"), 3 * MM, 1e-12);
    assert_true(isnan(value(result, "min_radius")));
}

TEST(curvature_does_not_depend_on_the_thread_count)
{
    const asp_surface *mesh = mesh_of(100, 3, papers_sine, 0.2);
    asp_context_set_threads(ctx, 1);
    const asp_result *one = RUN(curvature, mesh, "cutoff=1mm");
    asp_context_set_threads(ctx, 3);
    assert_near(asp_result_cell(RUN(curvature, mesh, "cutoff=1mm"), "cutoffs", 0, "interference"),
                asp_result_cell(one, "cutoffs", 0, "interference"), 0);
}

/* Its axis runs at 30 degrees to the grid. */
static asp_vec slanting_trough(double u, double v)
{
    const double x = (u - 0.5) * 4 * MM, y = (v - 0.5) * 4 * MM,
                 across = x * cos(30 * DEG) + y * sin(30 * DEG);
    return (asp_vec){x, y, -sqrt(25 * MM * MM - across * across)};
}

/* A ring-shaped groove: its tube is the tighter curve everywhere. */
static asp_vec torus(double u, double v)
{
    const double ring = 15 * MM + 5 * MM * sin(2 * (u - 0.5));
    return (asp_vec){ring * cos(v), ring * sin(v), -5 * MM * cos(2 * (u - 0.5))};
}

TEST(spheres_cylinders_and_tori_are_within_2_per_cent_up_to_the_border)
{
    asp_vec (*const shapes[])(double, double) = {bowl, slanting_trough, torus};
    const struct {
        size_t nu, nv;
        double jitter;
    } grids[] = {{40, 40, 0}, {40, 40, 0.2}, {120, 24, 0}, {30, 150, 0.15}};
    for (size_t s = 0; s < ASP_COUNT(shapes); s++) {
        for (size_t g = 0; g < ASP_COUNT(grids); g++) {
            const asp_result *result =
                RUN(curvature, mesh_of(grids[g].nu, grids[g].nv, shapes[s], grids[g].jitter), "");
            const asp_mesh *field = &asp_result_surface(result, "curvature")->mesh;
            for (size_t v = 0; v < field->vertex_count; v++)
                near_at(__FILE__, __LINE__, text("shape %zu on grid %zu", s, g),
                        field->values[v] * 5 * MM, 1, 0.02);
        }
    }
}
