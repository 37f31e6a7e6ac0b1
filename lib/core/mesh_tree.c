#include "core/mesh_tree.h"

#include "core/moments.h"

static asp_bounds joined(asp_bounds a, asp_bounds b)
{
    return (asp_bounds){
        {fmin(a.low.x, b.low.x), fmin(a.low.y, b.low.y), fmin(a.low.z, b.low.z)},
        {fmax(a.high.x, b.high.x), fmax(a.high.y, b.high.y), fmax(a.high.z, b.high.z)}};
}

static const asp_bounds nothing = {{INFINITY, INFINITY, INFINITY},
                                   {-INFINITY, -INFINITY, -INFINITY}};

static asp_bounds box_of(const asp_mesh *mesh, size_t triangle)
{
    asp_bounds box = nothing;
    for (size_t c = 3 * triangle; c < 3 * triangle + 3; c++)
        box = joined(
            box, (asp_bounds){mesh->vertices[mesh->corners[c]], mesh->vertices[mesh->corners[c]]});
    return box;
}

/* The place along Morton's curve, for coordinates from 0 to 1. */
static double morton(asp_vec p)
{
    const uint64_t x = (uint64_t)(p.x * 65535), y = (uint64_t)(p.y * 65535),
                   z = (uint64_t)(p.z * 65535);
    uint64_t code = 0;
    for (unsigned bit = 0; bit < 16; bit++)
        code |= ((x >> bit & 1) | (y >> bit & 1) << 1 | (z >> bit & 1) << 2) << 3 * bit;
    return (double)code;
}

bool asp_mesh_tree_open(asp_context *ctx, const asp_mesh *mesh, asp_mesh_tree *tree)
{
    const size_t count = mesh->triangle_count;
    *tree = (asp_mesh_tree){*mesh, asp_scratch(ctx, count, sizeof(uint32_t)), NULL, 1};
    while (tree->first_leaf * ASP_LEAF_SIZE < count)
        tree->first_leaf *= 2;
    tree->boxes = asp_scratch(ctx, 2 * tree->first_leaf, sizeof *tree->boxes);
    double *places = asp_scratch(ctx, count, sizeof *places);
    if (!tree->order || !tree->boxes || !places)
        return false;
    asp_bounds all = nothing;
    for (size_t v = 0; v < mesh->vertex_count; v++)
        all = joined(all, (asp_bounds){mesh->vertices[v], mesh->vertices[v]});
    const double size = asp_norm(asp_sub(all.high, all.low));
    for (size_t t = 0; t < count; t++) {
        const asp_bounds box = box_of(mesh, t);
        places[t] = morton(
            asp_scale(asp_add(asp_sub(box.low, all.low), asp_sub(box.high, all.low)), 0.5 / size));
        tree->order[t] = (uint32_t)t;
    }
    if (!asp_sort_with(ctx, places, tree->order, count))
        return false;
    asp_scratch_release(ctx, places);
    for (size_t leaf = 0; leaf < tree->first_leaf; leaf++) {
        asp_bounds box = nothing;
        for (size_t k = leaf * ASP_LEAF_SIZE; k < (leaf + 1) * ASP_LEAF_SIZE && k < count; k++)
            box = joined(box, box_of(mesh, tree->order[k]));
        tree->boxes[tree->first_leaf + leaf] = box;
    }
    for (size_t node = tree->first_leaf - 1; node > 0; node--)
        tree->boxes[node] = joined(tree->boxes[2 * node], tree->boxes[2 * node + 1]);
    return true;
}

static double outside(double value, double low, double high)
{
    return value < low ? low - value : value > high ? value - high : 0;
}

static double square_to(const asp_bounds *box, asp_vec p)
{
    const asp_vec gap = {outside(p.x, box->low.x, box->high.x),
                         outside(p.y, box->low.y, box->high.y),
                         outside(p.z, box->low.z, box->high.z)};
    return asp_dot(gap, gap);
}

static asp_nearest nearest_on(const asp_mesh *mesh, size_t triangle, asp_vec normal, asp_vec p)
{
    const uint32_t *c = &mesh->corners[3 * triangle];
    asp_nearest best = {asp_step(p, -asp_dot(asp_sub(p, mesh->vertices[c[0]]), normal), normal),
                        triangle, 0};
    double least = INFINITY;
    for (unsigned k = 0; k < 3; k++) {
        const asp_vec start = mesh->vertices[c[k]], to_p = asp_sub(p, start),
                      edge = asp_sub(mesh->vertices[c[(k + 1) % 3]], start);
        if (asp_dot(asp_cross(edge, to_p), normal) > 0)
            continue;
        const double share = asp_dot(to_p, edge) / asp_dot(edge, edge);
        const asp_vec foot = asp_step(start,
                                      share < 0   ? 0
                                      : share > 1 ? 1
                                                  : share,
                                      edge),
                      gap = asp_sub(p, foot);
        if (asp_dot(gap, gap) >= least)
            continue;
        least = asp_dot(gap, gap);
        best.foot = foot;
        best.edges = 1U << k | (share <= 0   ? 1U << (k + 2) % 3
                                : share >= 1 ? 1U << (k + 1) % 3
                                             : 0);
    }
    return best;
}

asp_nearest asp_mesh_nearest(const asp_mesh_tree *tree, asp_vec p)
{
    const double tie = 1 + 1e-9;
    size_t stack[ASP_TREE_DEPTH] = {1};
    asp_nearest best = {p, 0, 0};
    double least = INFINITY, squarest = 0;
    for (size_t depth = 1; depth > 0;) {
        const size_t node = stack[--depth];
        if (!(square_to(&tree->boxes[node], p) < least * tie))
            continue;
        if (node < tree->first_leaf) {
            const size_t nearer =
                square_to(&tree->boxes[2 * node + 1], p) < square_to(&tree->boxes[2 * node], p);
            stack[depth++] = 2 * node + 1 - nearer;
            stack[depth++] = 2 * node + nearer;
            continue;
        }
        const size_t first = (node - tree->first_leaf) * ASP_LEAF_SIZE;
        for (size_t k = first; k < first + ASP_LEAF_SIZE && k < tree->mesh.triangle_count; k++) {
            const asp_vec normal =
                asp_unit_vector(asp_triangle_normal(&tree->mesh, tree->order[k]));
            const asp_nearest found = nearest_on(&tree->mesh, tree->order[k], normal, p);
            const asp_vec gap = asp_sub(p, found.foot);
            const double square = asp_dot(gap, gap), facing = fabs(asp_dot(gap, normal));
            if (square * tie < least || (square < least * tie && facing > squarest)) {
                best = found;
                least = square;
                squarest = facing;
            }
        }
    }
    return best;
}

static double height_on(const asp_mesh *mesh, size_t triangle, double x, double y)
{
    const uint32_t *c = &mesh->corners[3 * triangle];
    double shares[3], whole = 0, z = 0;
    for (size_t k = 0; k < 3; k++) {
        const asp_vec a = mesh->vertices[c[(k + 1) % 3]], b = mesh->vertices[c[(k + 2) % 3]];
        shares[k] = (a.x - x) * (b.y - y) - (a.y - y) * (b.x - x);
        whole += shares[k];
        z += shares[k] * mesh->vertices[c[k]].z;
    }
    for (size_t k = 0; k < 3; k++)
        if (!(shares[k] / whole >= -1e-9))
            return NAN;
    return z / whole;
}

double asp_mesh_top(const asp_mesh_tree *tree, double x, double y, size_t *triangle)
{
    size_t stack[ASP_TREE_DEPTH] = {1};
    double top = NAN;
    for (size_t depth = 1; depth > 0;) {
        const size_t node = stack[--depth];
        const asp_bounds *box = &tree->boxes[node];
        if (x < box->low.x || x > box->high.x || y < box->low.y || y > box->high.y ||
            box->high.z <= top)
            continue;
        if (node < tree->first_leaf) {
            stack[depth++] = 2 * node;
            stack[depth++] = 2 * node + 1;
            continue;
        }
        const size_t first = (node - tree->first_leaf) * ASP_LEAF_SIZE;
        for (size_t k = first; k < first + ASP_LEAF_SIZE && k < tree->mesh.triangle_count; k++) {
            const double z = height_on(&tree->mesh, tree->order[k], x, y);
            if (isfinite(z) && !(z <= top)) {
                top = z;
                *triangle = tree->order[k];
            }
        }
    }
    return top;
}
