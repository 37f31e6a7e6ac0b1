#include "tooling/ball.h"

/* On an edge's own upright plane the ball is a circle. The edge's ends cover the corners. */
static double drop_on_edge(asp_vec a, asp_vec b, double radius)
{
    const asp_vec edge = asp_sub(b, a);
    const double length = sqrt(edge.x * edge.x + edge.y * edge.y),
                 beside = (a.x * edge.y - a.y * edge.x) / length,
                 square = radius * radius - beside * beside,
                 level = -(a.x * edge.x + a.y * edge.y) / length;
    if (!(square >= 0))
        return -INFINITY;
    const double ideal = level + sqrt(square / asp_dot(edge, edge)) * edge.z,
                 along = ideal < 0        ? 0
                         : ideal > length ? length
                                          : ideal,
                 rise = square - (along - level) * (along - level);
    return rise >= 0 ? a.z + edge.z * along / length + sqrt(rise) : -INFINITY;
}

static double drop_on_triangle(const asp_mesh *mesh, size_t triangle, double x, double y,
                               double radius)
{
    asp_vec v[3], normal = asp_unit_vector(asp_triangle_normal(mesh, triangle));
    const double winding = normal.z < 0 ? -1 : 1;
    normal = asp_scale(normal, winding);
    for (size_t k = 0; k < 3; k++)
        v[k] = asp_sub(mesh->vertices[mesh->corners[3 * triangle + k]], (asp_vec){x, y, 0});
    double highest = -INFINITY;
    bool inside = normal.z > 1e-9;
    for (size_t k = 0; k < 3; k++) {
        const asp_vec a = asp_step(v[k], radius, normal),
                      b = asp_step(v[(k + 1) % 3], radius, normal);
        inside &= winding * (a.x * b.y - a.y * b.x) >= 0;
    }
    if (inside)
        return (asp_dot(v[0], normal) + radius) / normal.z;
    for (size_t k = 0; k < 3; k++) {
        const double z = drop_on_edge(v[k], v[(k + 1) % 3], radius);
        highest = z > highest ? z : highest;
    }
    return highest;
}

static double drop_on_box(const asp_bounds *box, double x, double y, double radius)
{
    const double in_x = x < box->low.x    ? box->low.x - x
                        : x > box->high.x ? x - box->high.x
                                          : 0,
                 in_y = y < box->low.y    ? box->low.y - y
                        : y > box->high.y ? y - box->high.y
                                          : 0,
                 square = radius * radius - in_x * in_x - in_y * in_y;
    return square >= 0 ? box->high.z + sqrt(square) : -INFINITY;
}

static double lower(const asp_mesh_tree *tree, asp_vec centre, double radius, bool to_first_touch)
{
    struct {
        size_t node;
        double most;
    } stack[ASP_TREE_DEPTH] = {{1, INFINITY}};
    double z = centre.z;
    for (size_t depth = 1; depth > 0 && !(to_first_touch && z > centre.z);) {
        const size_t node = stack[--depth].node;
        if (stack[depth].most <= z)
            continue;
        if (node < tree->first_leaf) {
            const double most[] = {
                drop_on_box(&tree->boxes[2 * node], centre.x, centre.y, radius),
                drop_on_box(&tree->boxes[2 * node + 1], centre.x, centre.y, radius)};
            for (size_t k = 0; k < 2; k++) { /* the higher last, so that it is taken first */
                const size_t child = k ^ (most[0] > most[1]);
                stack[depth].node = 2 * node + child;
                stack[depth++].most = most[child];
            }
            continue;
        }
        const size_t first = (node - tree->first_leaf) * ASP_LEAF_SIZE;
        for (size_t k = first; k < first + ASP_LEAF_SIZE && k < tree->mesh.triangle_count; k++)
            z = fmax(z, drop_on_triangle(&tree->mesh, tree->order[k], centre.x, centre.y, radius));
    }
    return z;
}

double asp_drop_ball(const asp_mesh_tree *tree, double x, double y, double radius, double floor)
{
    return lower(tree, (asp_vec){x, y, floor}, radius, false);
}

bool asp_ball_reaches(const asp_mesh_tree *tree, asp_vec centre, double radius)
{
    return lower(tree, centre, radius, true) <= centre.z;
}
