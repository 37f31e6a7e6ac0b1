#include "tooling/top_view.h"

asp_bounds asp_mesh_box(const asp_mesh *mesh)
{
    asp_bounds box;
    asp_surface_bounds(&(asp_surface){.kind = ASP_MESH, .mesh = *mesh}, &box.low, &box.high);
    return box;
}

/* `lowest` keeps the lowest face that looks up. */
static void paint(asp_top_view *view, size_t triangle, double *lowest)
{
    const asp_surface *g = &view->grid;
    const asp_vec normal = asp_triangle_normal(&view->mesh, triangle);
    const double slack = 1e-7; /* of a cell, so that none is lost between two triangles */
    asp_vec v[3];
    if (normal.z * normal.z <= 1e-12 * asp_dot(normal, normal))
        return;
    for (size_t k = 0; k < 3; k++) {
        const asp_vec p = view->mesh.vertices[view->mesh.corners[3 * triangle + k]];
        v[k] = (asp_vec){(p.x - g->x0) / g->dx, (p.y - g->y0) / g->dy, p.z};
    }
    const double first = ceil(fmin(fmin(v[0].y, v[1].y), v[2].y) - slack),
                 last = floor(fmax(fmax(v[0].y, v[1].y), v[2].y) + slack),
                 top = fmax(fmax(v[0].z, v[1].z), v[2].z);
    for (long j = (long)fmax(first, 0); j <= (long)fmin(last, (double)g->ny - 1); j++) {
        double left = INFINITY, right = -INFINITY;
        for (size_t k = 0; k < 3; k++) {
            const asp_vec a = v[k], b = v[(k + 1) % 3];
            if (a.y == b.y || (double)j < fmin(a.y, b.y) - slack ||
                (double)j > fmax(a.y, b.y) + slack)
                continue;
            const double x = a.x + (b.x - a.x) * fmin(fmax(((double)j - a.y) / (b.y - a.y), 0), 1);
            left = fmin(left, x);
            right = fmax(right, x);
        }
        for (long i = (long)fmin(fmax(ceil(left - slack), 0), (double)g->nx);
             (double)i <= fmin(right + slack, (double)g->nx - 1); i++) {
            const size_t cell = (size_t)j * g->nx + (size_t)i;
            const double z = fmin(top, v[0].z - (((double)i - v[0].x) * g->dx * normal.x +
                                                 ((double)j - v[0].y) * g->dy * normal.y) /
                                                    normal.z);
            if (normal.z > 0 && z < lowest[cell])
                lowest[cell] = z;
            if (z <= g->z[cell])
                continue;
            g->z[cell] = z;
            view->triangles[cell] = (uint32_t)triangle;
        }
    }
}

bool asp_top_view_open(asp_context *ctx, const asp_mesh *mesh, double step, double tolerance,
                       asp_top_view *view)
{
    const asp_bounds box = asp_mesh_box(mesh);
    const asp_vec size = asp_sub(box.high, box.low);
    const double nx = fmax(ceil(size.x / step - 1e-6), 2), ny = fmax(ceil(size.y / step - 1e-6), 2);
    *view = (asp_top_view){*mesh, box,
                           .grid = {.kind = ASP_MAP,
                                    .nx = (size_t)nx,
                                    .ny = (size_t)ny,
                                    .dx = size.x / nx,
                                    .dy = size.y / ny,
                                    .x0 = box.low.x + size.x / nx / 2,
                                    .y0 = box.low.y + size.y / ny / 2}};
    asp_surface *g = &view->grid;
    const size_t count = asp_point_count(g);
    size_t seen = 0;
    g->z = asp_scratch(ctx, count, sizeof *g->z);
    view->triangles = asp_scratch(ctx, count, sizeof *view->triangles);
    double *lowest = asp_scratch(ctx, count, sizeof *lowest);
    if (!g->z || !view->triangles || !lowest)
        return false;
    for (size_t i = 0; i < count; i++)
        g->z[i] = NAN, lowest[i] = INFINITY;
    for (size_t t = 0; size.x > 0 && size.y > 0 && t < mesh->triangle_count; t++) {
        if (t % 500000 == 0 &&
            !asp_progress(ctx, "view from the tool", (double)t / (double)mesh->triangle_count))
            return false;
        paint(view, t, lowest);
    }
    for (size_t i = 0; i < count; i++) {
        view->hidden_area += g->z[i] - lowest[i] > tolerance ? g->dx * g->dy : 0;
        seen += asp_is_known(g->z[i]);
    }
    asp_scratch_release(ctx, lowest);
    return seen > 0 || asp_cannot(ctx, "the tool sees it edge on; give another --up");
}

bool asp_ends_level(const asp_top_view *view, asp_side side)
{
    const asp_surface *g = &view->grid;
    const bool in_x = side <= ASP_HIGH_X;
    const size_t first = side == ASP_HIGH_X   ? g->nx - 1
                         : side == ASP_HIGH_Y ? (g->ny - 1) * g->nx
                                              : 0;
    for (size_t k = 0; k < (in_x ? g->ny : g->nx); k++) {
        const size_t cell = first + k * (in_x ? g->nx : 1);
        const asp_vec normal = asp_normal_at(view, cell);
        if (isnan(g->z[cell]) || fabs(in_x ? normal.x : normal.y) > sin(10 * ASP_DEGREE))
            return false;
    }
    return true;
}
