#include "tooling/patches.h"

static asp_vec edge_of(const asp_mesh *mesh, size_t corner)
{
    return asp_sub(mesh->vertices[mesh->corners[asp_next_corner(corner)]],
                   mesh->vertices[mesh->corners[corner]]);
}

static void measure_bends(const asp_patches *p)
{
    for (size_t c = 0; c < 3 * p->mesh->triangle_count; c++) {
        const uint32_t twin = p->twins[c];
        if (twin == ASP_NO_TWIN || twin < c)
            continue;
        const asp_vec here = p->normals[c / 3], there = p->normals[twin / 3];
        p->bends[c] = p->bends[twin] =
            -atan2(asp_dot(asp_cross(here, there), asp_unit_vector(edge_of(p->mesh, c))),
                   asp_dot(here, there));
    }
}

/* Whether edge `other` leads on from an end of edge `corner`, as the next piece of one crease
 * would. */
static bool continues(const asp_mesh *mesh, size_t corner, size_t other)
{
    const uint32_t from = mesh->corners[corner], to = mesh->corners[asp_next_corner(corner)];
    const uint32_t a = mesh->corners[other], b = mesh->corners[asp_next_corner(other)];
    const double turn =
        asp_dot(asp_unit_vector(edge_of(mesh, corner)), asp_unit_vector(edge_of(mesh, other)));
    return ((a == to || b == from) && turn > 0.5) || ((b == to || a == from) && turn < -0.5);
}

/* The largest smooth bend of the same sign among the edges up to three facets to one side. */
static double bend_beside(const asp_patches *p, size_t corner, double crease)
{
    enum { REACHED = 15 };
    uint32_t entered[REACHED] = {(uint32_t)corner};
    double largest = 0;
    for (size_t i = 1; i < REACHED; i++) {
        const uint32_t parent = entered[(i - 1) / 2];
        entered[i] = ASP_NO_TWIN;
        if (parent == ASP_NO_TWIN)
            continue;
        const size_t edge = i % 2 ? asp_next_corner(parent) : asp_previous_corner(parent);
        if (fabs(p->bends[edge]) > crease || edge == p->twins[corner] ||
            continues(p->mesh, corner, edge))
            continue;
        largest = fmax(largest, p->bends[edge] * copysign(1, p->bends[corner]));
        entered[i] = p->twins[edge];
    }
    return largest;
}

/* A curve bends at edge after edge. One that bends alone is a crease, however shallow. */
static bool is_crease(const asp_patches *p, size_t corner, double crease)
{
    const double bend = fabs(p->bends[corner]), least = crease / 10;
    return bend > crease || (bend > least && bend > least + 2.5 * bend_beside(p, corner, crease) &&
                             bend > least + 2.5 * bend_beside(p, p->twins[corner], crease));
}

static void cut_creases(const asp_patches *p, asp_creases *creases)
{
    const asp_mesh *mesh = p->mesh;
    const size_t corners = 3 * mesh->triangle_count;
    creases->sharp_length = 0;
    /* The nodes are not yet in use: they mark the creases, so that no cut affects the next test. */
    for (size_t c = 0; c < corners; c++) {
        const uint32_t twin = p->twins[c];
        const bool miswound = twin != ASP_NO_TWIN && mesh->corners[twin] == mesh->corners[c];
        if (twin == ASP_NO_TWIN || twin < c || !(miswound || is_crease(p, c, creases->crease)))
            continue;
        p->node_of[c] = p->node_of[twin] = 1;
        if (p->bends[c] > 0 && !miswound && asp_faces(p->normals[c / 3], creases->up) &&
            asp_faces(p->normals[twin / 3], creases->up))
            creases->sharp_length += asp_norm(edge_of(mesh, c));
    }
    for (size_t c = 0; c < corners; c++) {
        p->twins[c] = p->node_of[c] ? ASP_NO_TWIN : p->twins[c];
        p->node_of[c] = ASP_NO_TWIN;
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

/* A node on a border has half a ring of facets, which may lack a whole direction. It borrows. */
static bool widen_borders(asp_context *ctx, const asp_patches *p, double *weights)
{
    double *lent = asp_scratch(ctx, 2 * p->node_count, sizeof *lent);
    bool *on_border = asp_scratch(ctx, p->node_count, sizeof *on_border);
    const size_t corners = 3 * p->mesh->triangle_count;
    if (!lent || !on_border)
        return false;
    for (size_t c = 0; c < corners; c++)
        on_border[p->node_of[c]] |= p->twins[c] == ASP_NO_TWIN;
    for (size_t c = 0; c < corners; c++) {
        const size_t node = p->node_of[c], next = p->node_of[asp_next_corner(c)],
                     previous = p->node_of[asp_previous_corner(c)];
        if (on_border[node]) {
            lent[2 * node] += p->spacing[next] + p->spacing[previous];
            lent[2 * node + 1] += weights[next] + weights[previous];
        }
    }
    for (size_t n = 0; n < p->node_count; n++) {
        p->spacing[n] += on_border[n] ? lent[2 * n] / 4 : 0;
        weights[n] += on_border[n] ? lent[2 * n + 1] / 4 : 0;
    }
    asp_scratch_release(ctx, on_border);
    asp_scratch_release(ctx, lent);
    return true;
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
    if (!widen_borders(ctx, p, weights))
        return false;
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
    measure_bends(p);
    cut_creases(p, creases);
    for (size_t c = 0; c < corners; c++) {
        if (p->node_of[c] == ASP_NO_TWIN) {
            p->corner_of[p->node_count] = (uint32_t)c;
            mark_node(p, c, (uint32_t)p->node_count++);
        }
    }
    return measure_spacing(ctx, p);
}
