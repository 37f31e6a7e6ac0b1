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

double distance_to_segment(asp_vec a, asp_vec b, asp_vec p)
{
    const asp_vec along = asp_sub(b, a);
    return asp_norm(asp_sub(
        asp_step(a, fmax(0, fmin(1, asp_dot(asp_sub(p, a), along) / asp_dot(along, along))), along),
        p));
}

double distance_to_mesh(const asp_mesh *mesh, asp_vec p)
{
    double least = INFINITY;
    for (const uint32_t *c = mesh->corners; c < mesh->corners + 3 * mesh->triangle_count; c += 3) {
        const asp_vec a = mesh->vertices[c[0]], u = asp_sub(mesh->vertices[c[1]], a),
                      v = asp_sub(mesh->vertices[c[2]], a), w = asp_sub(p, a), n = asp_cross(u, v);
        const double s = asp_dot(asp_cross(w, v), n) / asp_dot(n, n),
                     t = asp_dot(asp_cross(u, w), n) / asp_dot(n, n),
                     off_plane = fabs(asp_dot(w, n)) / asp_norm(n);
        if (s >= 0 && t >= 0 && s + t <= 1)
            least = fmin(least, off_plane);
        for (size_t k = 0; k < 3 && off_plane < least; k++)
            least = fmin(least, distance_to_segment(mesh->vertices[c[k]],
                                                    mesh->vertices[c[(k + 1) % 3]], p));
    }
    return least;
}
