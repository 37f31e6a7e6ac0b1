#include "tooling/field.h"

#include "core/parallel.h"
#include "tooling/tensor.h"
#include <stdlib.h>
#include <string.h>

enum { MOST_DIVISIONS = 12, PROGRESS_STEPS = 8 };

static const double radius_in_facets = 2;

typedef struct {
    asp_vec at;
    double radius, curvature;
} sample;

/* The divided triangles of one block, three samples each. */
typedef struct {
    sample *corners;
    size_t count, capacity;
    bool failed;
} cell_list;

typedef struct {
    const asp_patches *patches;
    asp_field_settings settings;
    asp_walker *walkers;
    double *at_nodes;
    uint8_t *divided; /* for each triangle */
    cell_list cells[ASP_BLOCKS];
} job;

/* On a surface that curves both ways the ball must span the facets' length as well as their width,
 * though not so far that it blurs the curve. */
static double spanning_radius(const asp_mesh *mesh, size_t triangle, asp_curvatures k)
{
    const double strong = fmax(fabs(k.larger), fabs(k.smaller)),
                 weak = fmin(fabs(k.larger), fabs(k.smaller));
    double longest = 0;
    for (size_t c = 3 * triangle; weak > 0.1 * strong && c < 3 * triangle + 3; c++)
        longest =
            fmax(longest, asp_norm(asp_sub(mesh->vertices[mesh->corners[c]],
                                           mesh->vertices[mesh->corners[asp_next_corner(c)]])));
    return fmin((k.cut_off ? 2.2 : 1.3) * longest, 0.3 / strong);
}

static sample measure(const job *j, size_t triangle, asp_vec at, double radius)
{
    const asp_walker *walker = &j->walkers[asp_thread_index()];
    asp_curvatures k = asp_curvatures_at(walker, triangle, at, radius);
    const double spanning =
        isnan(j->settings.neighbourhood) ? spanning_radius(j->patches->mesh, triangle, k) : 0;
    if (spanning > 1.1 * radius)
        k = asp_curvatures_at(walker, triangle, at, spanning);
    const double curvature = k.larger;
    /* Rounded coordinates bend even a flat. Radii of a thousand parts are flat for any tool. */
    const double flat =
        fmax(1e-3 / j->settings.size, 16 * j->settings.rounding / pow(fmax(radius, spanning), 2));
    return (sample){at, radius, fabs(curvature) > flat ? curvature : 0};
}

static sample node_sample(const job *j, size_t corner)
{
    const asp_patches *p = j->patches;
    const uint32_t node = p->node_of[corner];
    const double given = j->settings.neighbourhood;
    return (sample){p->mesh->vertices[p->mesh->corners[corner]],
                    isnan(given) ? radius_in_facets * p->spacing[node] : given, j->at_nodes[node]};
}

static void keep_cell(cell_list *list, const sample corners[3])
{
    if (list->count + 3 > list->capacity) {
        sample *grown = realloc(list->corners, (2 * list->capacity + 96) * sizeof *grown);
        list->failed |= !grown;
        if (!grown)
            return;
        list->corners = grown;
        list->capacity = 2 * list->capacity + 96;
    }
    memcpy(list->corners + list->count, corners, 3 * sizeof *corners);
    list->count += 3;
}

/* Turns the corners so that the longest side comes first. If the values are not linear over the
 * cell, gives the sample at that side's middle. */
static bool needs_dividing(const job *j, size_t triangle, sample s[3], sample *middle)
{
    double longest = 0;
    size_t first = 0;
    for (size_t k = 0; k < 3; k++) {
        const double length = asp_norm(asp_sub(s[(k + 1) % 3].at, s[k].at));
        first = length > longest ? k : first;
        longest = fmax(longest, length);
    }
    const sample turned[3] = {s[first], s[(first + 1) % 3], s[(first + 2) % 3]};
    memcpy(s, turned, sizeof turned);
    const double radius = (s[0].radius + s[1].radius + s[2].radius) / 3;
    if (longest <= radius || radius == 0)
        return false;
    const sample centre = measure(
        j, triangle, asp_scale(asp_add(asp_add(s[0].at, s[1].at), s[2].at), 1.0 / 3), radius);
    *middle = measure(j, triangle, asp_scale(asp_add(s[0].at, s[1].at), 0.5),
                      (s[0].radius + s[1].radius) / 2);
    const double allowed =
        0.02 * fmax(fmax(fabs(s[0].curvature), fabs(s[1].curvature)), fabs(s[2].curvature));
    return fabs(centre.curvature - (s[0].curvature + s[1].curvature + s[2].curvature) / 3) >
               allowed ||
           fabs(middle->curvature - (s[0].curvature + s[1].curvature) / 2) > allowed;
}

static void divide(const job *j, size_t triangle, cell_list *list)
{
    struct {
        sample s[3];
        int depth;
    } stack[MOST_DIVISIONS + 2] = {{{node_sample(j, 3 * triangle), node_sample(j, 3 * triangle + 1),
                                     node_sample(j, 3 * triangle + 2)},
                                    0}};
    for (size_t top = 1; top > 0;) {
        sample middle, *s = stack[top - 1].s;
        if (stack[top - 1].depth < MOST_DIVISIONS && needs_dividing(j, triangle, s, &middle)) {
            j->divided[triangle] = 1;
            stack[top - 1].depth++;
            stack[top] = stack[top - 1];
            s[0] = stack[top++].s[1] = middle;
            continue;
        }
        if (j->divided[triangle])
            keep_cell(list, s);
        top--;
    }
}

static void run_block(job *j, size_t block, bool nodes)
{
    const asp_patches *p = j->patches;
    const size_t count = nodes ? p->node_count : p->mesh->triangle_count;
    for (size_t i = asp_block_start(count, block); i < asp_block_start(count, block + 1); i++) {
        if (nodes) {
            const sample s = node_sample(j, p->corner_of[i]);
            j->at_nodes[i] = measure(j, p->corner_of[i] / 3, s.at, s.radius).curvature;
        } else {
            divide(j, i, &j->cells[block]);
        }
    }
}

static bool run_blocks(asp_context *ctx, job *j, int threads, bool nodes)
{
    const size_t share = ASP_BLOCKS / PROGRESS_STEPS;
    for (size_t first = 0; first < ASP_BLOCKS; first += share) {
        if (!asp_progress(ctx, nodes ? "curvature" : "large facets", (double)first / ASP_BLOCKS))
            return false;
#pragma omp parallel for schedule(dynamic) num_threads(threads)
        for (size_t block = first; block < first + share; block++)
            run_block(j, block, nodes);
    }
    return true;
}

static bool assemble(asp_context *ctx, const job *j, asp_surface *field)
{
    const asp_patches *p = j->patches;
    size_t added = 0, whole = 0;
    for (size_t b = 0; b < ASP_BLOCKS; b++) {
        if (j->cells[b].failed)
            return asp_no_memory(ctx);
        added += j->cells[b].count;
    }
    for (size_t t = 0; t < p->mesh->triangle_count; t++)
        whole += !j->divided[t];
    if (!asp_mesh_resize(ctx, field, p->node_count + added, whole + added / 3))
        return false;
    asp_mesh *out = &field->mesh;
    out->values = malloc(out->vertex_count * sizeof *out->values);
    if (!out->values)
        return asp_no_memory(ctx);
    size_t vertex = 0, corner = 0;
    for (; vertex < p->node_count; vertex++) {
        out->vertices[vertex] = p->mesh->vertices[p->mesh->corners[p->corner_of[vertex]]];
        out->values[vertex] = j->at_nodes[vertex];
    }
    for (size_t c = 0; c < 3 * p->mesh->triangle_count; c++)
        if (!j->divided[c / 3])
            out->corners[corner++] = p->node_of[c];
    for (size_t b = 0; b < ASP_BLOCKS; b++) {
        for (size_t i = 0; i < j->cells[b].count; i++) {
            out->vertices[vertex] = j->cells[b].corners[i].at;
            out->values[vertex] = j->cells[b].corners[i].curvature;
            out->corners[corner++] = (uint32_t)vertex++;
        }
    }
    return true;
}

bool asp_curvature_field(asp_context *ctx, const asp_patches *patches, asp_field_settings settings,
                         asp_surface *field)
{
    const int threads = asp_threads(ctx, 100 * patches->mesh->triangle_count);
    job j = {patches, settings, asp_scratch(ctx, (size_t)threads, sizeof *j.walkers),
             asp_scratch(ctx, patches->node_count, sizeof *j.at_nodes),
             .divided = asp_scratch(ctx, patches->mesh->triangle_count, sizeof *j.divided)};
    bool ok = j.walkers && j.at_nodes && j.divided;
    for (int t = 0; ok && t < threads; t++)
        ok = asp_walker_open(ctx, patches, &j.walkers[t]);
    ok = ok && run_blocks(ctx, &j, threads, true) && run_blocks(ctx, &j, threads, false) &&
         assemble(ctx, &j, field);
    for (size_t b = 0; b < ASP_BLOCKS; b++)
        free(j.cells[b].corners);
    return ok;
}
