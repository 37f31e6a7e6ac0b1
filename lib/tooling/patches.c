#include "tooling/patches.h"

static asp_vec edge_of(const asp_mesh *mesh, size_t corner)
{
    return asp_sub(mesh->vertices[mesh->corners[asp_next_corner(corner)]],
                   mesh->vertices[mesh->corners[corner]]);
}

static void measure_bends(asp_patches *p, asp_creases *creases)
{
    const asp_mesh *mesh = p->mesh;
    creases->sharp_length = 0;
    for (size_t c = 0; c < 3 * mesh->triangle_count; c++) {
        const uint32_t twin = p->twins[c];
        if (twin == ASP_NO_TWIN || twin < c)
            continue;
        const asp_vec here = p->normals[c / 3], there = p->normals[twin / 3],
                      edge = edge_of(mesh, c);
        const double bend =
            -atan2(asp_dot(asp_cross(here, there), asp_unit_vector(edge)), asp_dot(here, there));
        const bool miswound = mesh->corners[twin] == mesh->corners[c];
        if (fabs(bend) <= creases->crease && !miswound) {
            p->bends[c] = p->bends[twin] = bend;
            continue;
        }
        p->twins[c] = p->twins[twin] = ASP_NO_TWIN;
        if (bend > 0 && !miswound && asp_faces(here, creases->up) && asp_faces(there, creases->up))
            creases->sharp_length += asp_norm(edge);
    }
}

/* Walks round a vertex both ways from a corner, as far as the patch goes. */
static void mark_node(asp_patches *p, size_t first, uint32_t node)
{
    for (size_t c = first; p->node_of[c] == ASP_NO_TWIN;) {
        p->node_of[c] = node;
        if (p->twins[c] != ASP_NO_TWIN)
            c = asp_next_corner(p->twins[c]);
    }
    for (size_t c = first;;) {
        c = p->twins[asp_previous_corner(c)];
        if (c == ASP_NO_TWIN || p->node_of[c] != ASP_NO_TWIN)
            return;
        p->node_of[c] = node;
    }
}

/* An edge's spacing is the width of its two facets, but a wide flat does not count beside a narrow
 * strip. A node takes a mean over its facets' edges, weighted by how much they bend and leaning to
 * the wider ones, since a ball must span several facets in every direction. */
static bool measure_spacing(asp_context *ctx, asp_patches *p)
{
    const asp_mesh *mesh = p->mesh;
    double *weights = asp_scratch(ctx, p->node_count, sizeof *weights);
    p->spacing = asp_scratch(ctx, p->node_count, sizeof *p->spacing);
    if (!weights || !p->spacing)
        return false;
    for (size_t c = 0; c < 3 * mesh->triangle_count; c++) {
        const uint32_t twin = p->twins[c];
        if (twin == ASP_NO_TWIN || twin < c)
            continue;
        const double length = asp_norm(edge_of(mesh, c)), weight = fabs(p->bends[c]) * length;
        const double here = asp_norm(asp_triangle_normal(mesh, c / 3)) / length;
        const double there = asp_norm(asp_triangle_normal(mesh, twin / 3)) / length;
        const double width = fmin((here + there) / 2, 1.5 * fmin(here, there));
        const uint32_t nodes[] = {p->node_of[c], p->node_of[twin],
                                  p->node_of[asp_previous_corner(c)],
                                  p->node_of[asp_previous_corner(twin)]};
        for (size_t k = 0; k < ASP_COUNT(nodes); k++) {
            p->spacing[nodes[k]] += weight * width * width * width;
            weights[nodes[k]] += weight * width * width;
        }
    }
    for (size_t n = 0; n < p->node_count; n++)
        p->spacing[n] = weights[n] > 0 ? p->spacing[n] / weights[n] : 0;
    asp_scratch_release(ctx, weights);
    return true;
}

bool asp_find_patches(asp_context *ctx, const asp_mesh *mesh, asp_creases *creases, asp_patches *p)
{
    const size_t corners = 3 * mesh->triangle_count;
    size_t open, crowded;
    *p = (asp_patches){mesh, .twins = asp_mesh_twins(ctx, mesh, &open, &crowded)};
    p->normals = asp_scratch(ctx, mesh->triangle_count, sizeof *p->normals);
    p->bends = asp_scratch(ctx, corners, sizeof *p->bends);
    p->node_of = asp_scratch(ctx, corners, sizeof *p->node_of);
    p->corner_of = asp_scratch(ctx, corners, sizeof *p->corner_of);
    if (!p->twins || !p->normals || !p->bends || !p->node_of || !p->corner_of)
        return false;
    for (size_t t = 0; t < mesh->triangle_count; t++)
        p->normals[t] = asp_unit_vector(asp_triangle_normal(mesh, t));
    measure_bends(p, creases);
    for (size_t c = 0; c < corners; c++)
        p->node_of[c] = ASP_NO_TWIN;
    for (size_t c = 0; c < corners; c++) {
        if (p->node_of[c] == ASP_NO_TWIN) {
            p->corner_of[p->node_count] = (uint32_t)c;
            mark_node(p, c, (uint32_t)p->node_count++);
        }
    }
    return measure_spacing(ctx, p);
}
