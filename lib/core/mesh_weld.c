/* Joining vertices that lie close together, through a hashed grid of cells. */
#include "core/mesh.h"
#include "core/random.h"
#include <stdlib.h>

/* Cells are much wider than the tolerance, so most points need to look in only one. */
enum { CELL_IN_TOLERANCES = 16 };

typedef struct {
    asp_vec *kept; /* the mesh's own array, compacted as we go */
    size_t count;
    asp_vec origin;
    double tolerance, per_cell;
    uint32_t *slots; /* open addressing: a kept vertex + 1, or 0 */
    size_t mask;
} welder;

typedef struct {
    int64_t x, y, z;
} cell;

static cell cell_of(const welder *w, asp_vec p, double shift)
{
    const asp_vec d = asp_sub(p, w->origin);
    /* The offset keeps round coordinates off the cell walls, and the value positive. */
    const double offset = 0x1p40 + 0.37;
    return (cell){(int64_t)((d.x + shift) * w->per_cell + offset),
                  (int64_t)((d.y + shift) * w->per_cell + offset),
                  (int64_t)((d.z + shift) * w->per_cell + offset)};
}

static size_t first_slot(const welder *w, cell c)
{
    return (size_t)asp_mix((uint64_t)c.x + ((uint64_t)c.y << 21) + ((uint64_t)c.z << 42)) & w->mask;
}

static void insert(welder *w, size_t vertex)
{
    size_t slot = first_slot(w, cell_of(w, w->kept[vertex], 0));
    while (w->slots[slot])
        slot = (slot + 1) & w->mask;
    w->slots[slot] = (uint32_t)vertex + 1;
}

static bool make_room(asp_context *ctx, welder *w)
{
    if (2 * w->count < w->mask)
        return true;
    asp_scratch_release(ctx, w->slots);
    w->mask = w->mask ? 4 * w->mask + 3 : 1023;
    w->slots = asp_scratch(ctx, w->mask + 1, sizeof *w->slots);
    for (size_t v = 0; w->slots && v < w->count; v++)
        insert(w, v);
    return w->slots != NULL;
}

/* The kept vertex within the tolerance of p, or `w->count` if there is none. */
static size_t find_near(const welder *w, asp_vec p)
{
    const cell low = cell_of(w, p, -w->tolerance), high = cell_of(w, p, w->tolerance);
    for (cell c = low; c.z <= high.z; c.z++)
        for (c.y = low.y; c.y <= high.y; c.y++)
            for (c.x = low.x; c.x <= high.x; c.x++)
                for (size_t s = first_slot(w, c); w->slots[s]; s = (s + 1) & w->mask) {
                    const asp_vec gap = asp_sub(p, w->kept[w->slots[s] - 1]);
                    if (asp_dot(gap, gap) <= w->tolerance * w->tolerance)
                        return w->slots[s] - 1;
                }
    return w->count;
}

bool asp_mesh_weld(asp_context *ctx, asp_mesh *mesh, double tolerance, size_t *moved)
{
    welder w = {.kept = mesh->vertices,
                .origin = mesh->vertices[0],
                .tolerance = tolerance,
                .per_cell = 1 / (CELL_IN_TOLERANCES * tolerance)};
    uint32_t *new_index = asp_scratch(ctx, mesh->vertex_count, sizeof *new_index);
    bool *cracked = asp_scratch(ctx, mesh->vertex_count, sizeof *cracked);
    if (!new_index || !cracked)
        return false;
    *moved = 0;
    for (size_t v = 0; v < mesh->vertex_count; v++) {
        if (!make_room(ctx, &w))
            return false;
        const asp_vec p = mesh->vertices[v];
        const size_t found = find_near(&w, p);
        new_index[v] = (uint32_t)found;
        if (found == w.count) {
            w.kept[w.count++] = p;
            insert(&w, found);
        } else if (!cracked[found] &&
                   (p.x != w.kept[found].x || p.y != w.kept[found].y || p.z != w.kept[found].z)) {
            cracked[found] = true;
            ++*moved;
        }
    }
    for (size_t c = 0; c < 3 * mesh->triangle_count; c++)
        mesh->corners[c] = new_index[mesh->corners[c]];
    asp_vec *smaller = w.count ? realloc(mesh->vertices, w.count * sizeof *smaller) : NULL;
    mesh->vertices = smaller ? smaller : mesh->vertices;
    mesh->vertex_count = w.count;
    asp_scratch_release(ctx, w.slots);
    asp_scratch_release(ctx, cracked);
    asp_scratch_release(ctx, new_index);
    return true;
}
