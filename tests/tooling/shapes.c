#include "tests/tooling/shapes.h"

asp_surface *mesh_of(size_t nu, size_t nv, asp_vec (*point)(double u, double v), double jitter)
{
    const size_t width = nu + 1, count = width * (nv + 1);
    double *xyz = temporary(3 * count, sizeof *xyz);
    uint32_t *corners = temporary(6 * nu * nv, sizeof *corners), *next = corners;
    for (size_t k = 0; k < count; k++) {
        const size_t i = k % width, j = k / width;
        const double du = i % nu ? jitter * (2 * asp_uniform(1, k) - 1) : 0,
                     dv = j % nv ? jitter * (2 * asp_uniform(2, k) - 1) : 0;
        const asp_vec p = point(((double)i + du) / (double)nu, ((double)j + dv) / (double)nv);
        memcpy(xyz + 3 * k, (double[]){p.x, p.y, p.z}, 3 * sizeof *xyz);
        if (i == nu || j == nv)
            continue;
        const size_t round[] = {k, k + 1, k + 1 + width, k + width}, order[] = {0, 1, 2, 0, 2, 3};
        for (size_t c = 0; c < 6; c++)
            *next++ = (uint32_t)round[(order[c] + (jitter > 0 && asp_uniform(3, k) < 0.5)) % 4];
    }
    asp_surface *mesh = NULL;
    assert_ok(asp_mesh_new(ctx, count, xyz, 2 * nu * nv, corners, &mesh));
    return kept(mesh);
}

asp_vec papers_sine(double u, double v)
{
    return (asp_vec){5 * MM * u, 0.5 * MM * v, -0.5 * MM * cos(4 * M_PI * u)};
}
