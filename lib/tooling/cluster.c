#include "tooling/cluster.h"

#include "core/parallel.h"

enum { WAVE = 64, CHUNK = 16, MOST_EDGES = 256 * CHUNK };

/* Radians, or their sines. At these the shared plane and the flat area err by about 0.1 %. */
static const float most_bend = 0.12F, most_edge_slope = 0.35F;
static const double most_node_tilt = 0.1;

/* What an edge adds for each unit of its weighted length: the members of asp_ball_sums. */
enum {
    BENDING,
    BENDING_BY = BENDING + 3,
    BEND_SQUARES = BENDING_BY + 9,
    BEND_RESPONSE,
    RESPONSE_SQUARES = BEND_RESPONSE + 3,
    ON_BORDER = RESPONSE_SQUARES + 6,
    TERMS = 24
};

/* Lengths are in `unit`, and in the tangent frame. */
typedef struct {
    float start[3][CHUNK], along[3][CHUNK], length[CHUNK], terms[TERMS][CHUNK];
} edge_chunk;

struct asp_surroundings {
    const asp_clusters *clusters;
    asp_frame tangent;
    double unit;
    float centres[3][ASP_CLUSTER];
    size_t node_count, edge_count;
    uint32_t edges[MOST_EDGES + 3 * WAVE];
    edge_chunk chunks[MOST_EDGES / CHUNK];
};

/* The two ends of each edge and the apexes of its two triangles, from the frame's origin. */
typedef struct {
    float points[4][3][CHUNK], bend[CHUNK], inner[CHUNK];
} raw_chunk;

typedef struct {
    uint64_t low[ASP_CLUSTER_BOXES], high[ASP_CLUSTER_BOXES];
} region;

typedef float lanes __attribute__((vector_size(ASP_CLUSTER * sizeof(float))));

/* Takes the free neighbours of the seed, then theirs, and so on, among the nodes before `end`. */
static size_t grow_cluster(const asp_patches *p, uint32_t seed, uint32_t end, bool *taken,
                           uint32_t *nodes)
{
    size_t count = 1;
    nodes[0] = seed;
    taken[seed] = true;
    for (size_t i = 0; i < count && count < ASP_CLUSTER; i++) {
        const uint32_t first = p->corner_of[nodes[i]];
        uint32_t corner = first;
        do {
            const uint32_t node = p->node_of[asp_next_corner(corner)];
            if (node > seed && node < end && !taken[node])
                taken[nodes[count++] = node] = true;
            corner = p->twins[asp_previous_corner(corner)];
        } while (corner != first && corner != ASP_NO_TWIN && count < ASP_CLUSTER);
    }
    return count;
}

enum { PLACE_BITS = 20, LAST_STEP = (1 << PLACE_BITS) - 1 };

/* Above each axis's bits is a spare one, from which a subtraction borrows. */
static const uint64_t spare_bits = UINT64_C(1) << 20 | UINT64_C(1) << 41 | UINT64_C(1) << 62;

/* Coordinates for a box, in steps. None changes faster than the distance does. */
static inline asp_vec steps_of(const asp_clusters *clusters, asp_vec p, size_t box)
{
    const asp_vec s = asp_scale(asp_sub(p, clusters->origin), clusters->per_step);
    return box ? asp_scale((asp_vec){s.x + s.y, s.x - s.y + LAST_STEP / 2.0, s.y + s.z}, M_SQRT1_2)
               : s;
}

static inline uint64_t packed(asp_vec any)
{
    const asp_vec steps =
        asp_least(asp_most(any, (asp_vec){0, 0, 0}), (asp_vec){LAST_STEP, LAST_STEP, LAST_STEP});
    return (uint64_t)(int)steps.x | (uint64_t)(int)steps.y << 21 | (uint64_t)(int)steps.z << 42;
}

/* Where neighbours have near numbers, as in most files, ranges of nodes can be clustered apart. */
static size_t ranges_of(const asp_patches *p)
{
    enum { RANGES = 8, TRIALS = 256 };
    size_t far = 0;
    for (size_t k = 0; k < TRIALS; k++) {
        const size_t node = p->node_count * k / TRIALS,
                     other = p->node_of[asp_previous_corner(p->corner_of[node])];
        far += (node > other ? node - other : other - node) > p->node_count / RANGES / 32;
    }
    return far < TRIALS / 8 && p->node_count > ASP_LEAST_PARALLEL_WORK ? RANGES : 1;
}

bool asp_find_clusters(asp_context *ctx, const asp_patches *p, asp_vec origin, double size,
                       asp_clusters *out)
{
    *out = (asp_clusters){asp_scratch(ctx, p->node_count, sizeof *out->nodes),
                          asp_scratch(ctx, p->node_count + 1, sizeof *out->starts),
                          .places = asp_scratch(ctx, p->mesh->vertex_count, sizeof *out->places)};
    bool *taken = asp_scratch(ctx, p->node_count, sizeof *taken);
    if (!out->nodes || !out->starts || !out->places || !taken)
        return false;
    out->origin = origin;
    out->per_step = LAST_STEP / size / 2;
#pragma omp parallel for num_threads(asp_threads(ctx, p->mesh->vertex_count))
    for (size_t v = 0; v < p->mesh->vertex_count; v++)
        for (size_t b = 0; b < ASP_CLUSTER_BOXES; b++)
            out->places[v][b] = packed(steps_of(out, p->mesh->vertices[v], b));
    const size_t ranges = ranges_of(p);
    /* At first each cluster's start holds the next one's. */
#pragma omp parallel for num_threads(asp_threads(ctx, p->node_count))
    for (size_t r = 0; r < ranges; r++) {
        const uint32_t first = (uint32_t)(p->node_count * r / ranges),
                       end = (uint32_t)(p->node_count * (r + 1) / ranges);
        for (uint32_t seed = first, placed = first; seed < end; seed++) {
            if (taken[seed])
                continue;
            out->starts[placed] =
                placed + (uint32_t)grow_cluster(p, seed, end, taken, out->nodes + placed);
            placed = out->starts[placed];
        }
    }
    for (uint32_t start = 0, next; start < p->node_count; start = next) {
        next = out->starts[start];
        out->starts[out->count++] = start;
    }
    out->starts[out->count] = (uint32_t)p->node_count;
    asp_scratch_release(ctx, taken);
    return true;
}

asp_surroundings *asp_surroundings_new(asp_context *ctx, const asp_clusters *clusters)
{
    asp_surroundings *s = asp_scratch(ctx, 1, sizeof *s);
    if (s)
        s->clusters = clusters;
    return s;
}

/* Four bits for each axis: whether the place is above each box's low side, and under its high one.
 */
ASP_INLINE uint64_t sides_within(const region *r, const uint64_t *place)
{
    uint64_t within = 0;
#pragma GCC unroll 2
    for (size_t b = 0; b < ASP_CLUSTER_BOXES; b++)
        within = within >> 2 | (((place[b] | spare_bits) - r->low[b]) & spare_bits) |
                 (((r->high[b] | spare_bits) - place[b]) & spare_bits) >> 1;
    return within;
}

/* A wave of triangles at a time, so that the tests of one do not wait for the queue. */
ASP_INLINE bool list_edges(asp_surroundings *s, const asp_walker *w, size_t first, region around)
{
    uint64_t(*const places)[ASP_CLUSTER_BOXES] = s->clusters->places;
    const uint64_t all_sides = 15 * (spare_bits >> 3);
    const uint32_t *corners = w->patches->mesh->corners, *twins = w->patches->twins;
    uint32_t *const queue = w->queue, *const edges = s->edges;
    uint8_t *const seen = w->seen;
    size_t queued = 1, count = 0;
    queue[0] = (uint32_t)first;
    seen[first] = 1;
    for (size_t done = 0, wave; done < queued && count < MOST_EDGES; done += wave) {
        uint32_t nexts[3 * WAVE], counted[3 * WAVE];
        wave = queued - done < WAVE ? queued - done : WAVE;
        for (size_t i = 0; i < wave; i++) {
            const size_t t = queue[done + i];
            uint64_t within[3];
#pragma GCC unroll 3
            for (size_t k = 0; k < 3; k++)
                within[k] = sides_within(&around, places[corners[3 * t + k]]);
#pragma GCC unroll 3
            for (size_t k = 0; k < 3; k++) {
                const uint32_t twin = twins[3 * t + k],
                               meets = (within[k] | within[(k + 1) % 3]) == all_sides;
                const uint32_t crosses = -(meets & (twin != ASP_NO_TWIN));
                nexts[3 * i + k] = (twin / 3 & crosses) | ((uint32_t)t & ~crosses);
                counted[3 * i + k] = meets & (3 * t + k < twin);
            }
        }
        for (size_t i = 0; i < wave; i++) {
#pragma GCC unroll 3
            for (uint32_t k = 0; k < 3; k++) {
                edges[count] = 3 * queue[done + i] + k;
                count += counted[3 * i + k];
            }
        }
        for (size_t i = 0; i < 3 * wave; i++) {
            queue[queued] = nexts[i];
            queued += 1U - seen[nexts[i]];
            seen[nexts[i]] = 1;
        }
    }
    for (size_t i = 0; i < queued; i++)
        seen[queue[i]] = 0;
    s->edge_count = count;
    return count > 0 && count < MOST_EDGES;
}

/* The last chunk is filled up with copies, which are never summed. */
ASP_INLINE void fetch(const asp_surroundings *s, const asp_patches *p, size_t first, raw_chunk *raw)
{
    const asp_vec origin = s->tangent.origin;
    for (size_t e = 0; e < CHUNK; e++) {
        const uint32_t corner = s->edges[first + e < s->edge_count ? first + e : first],
                       twin = p->twins[corner];
        const size_t corners[] = {corner, asp_next_corner(corner), asp_previous_corner(corner),
                                  asp_previous_corner(twin == ASP_NO_TWIN ? corner : twin)};
#pragma GCC unroll 4
        for (size_t k = 0; k < 4; k++) {
            const asp_vec v = asp_sub(p->mesh->vertices[p->mesh->corners[corners[k]]], origin);
            raw->points[k][0][e] = (float)v.x;
            raw->points[k][1][e] = (float)v.y;
            raw->points[k][2][e] = (float)v.z;
        }
        raw->bend[e] = (float)p->bends[corner];
        raw->inner[e] = (float)(twin != ASP_NO_TWIN);
    }
}

typedef struct {
    float x, y, z;
} point;

ASP_INLINE point minus(point a, point b)
{
    return (point){a.x - b.x, a.y - b.y, a.z - b.z};
}

ASP_INLINE point times(point a, float factor)
{
    return (point){a.x * factor, a.y * factor, a.z * factor};
}

ASP_INLINE float dot(point a, point b)
{
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

ASP_INLINE point point_of(asp_vec v)
{
    return (point){(float)v.x, (float)v.y, (float)v.z};
}

ASP_INLINE point in_frame(const raw_chunk *raw, size_t k, size_t e, point x, point y, point z)
{
    const point p = {raw->points[k][0][e], raw->points[k][1][e], raw->points[k][2][e]};
    return (point){dot(p, x), dot(p, y), dot(p, z)};
}

ASP_INLINE float distance_beside(point apex, point along)
{
    const point beside = minus(apex, times(along, dot(apex, along)));
    return sqrtf(dot(beside, beside));
}

ASP_INLINE void put_terms(edge_chunk *c, size_t first, size_t e, point terms)
{
    c->terms[first][e] = terms.x, c->terms[first + 1][e] = terms.y,
    c->terms[first + 2][e] = terms.z;
}

/* As add_edge() in tensor.c. Gives 1 if the edge is too sharp, steep or thin for this. */
ASP_INLINE int prepare_edge(const raw_chunk *raw, size_t e, point x, point y, point z,
                            edge_chunk *c)
{
    const point start = in_frame(raw, 0, e, x, y, z),
                edge = minus(in_frame(raw, 1, e, x, y, z), start);
    const point left = minus(in_frame(raw, 2, e, x, y, z), start),
                right = minus(in_frame(raw, 3, e, x, y, z), start);
    const float length = sqrtf(dot(edge, edge)), bend = raw->bend[e];
    const point along = times(edge, 1 / length);
    const float a = dot(left, along), b = dot(right, along);
    const float g = distance_beside(left, along), h = distance_beside(right, along);
    const float by_across = (g + h) / 2, by_twist = a - b,
                by_along = (a * (a - length) * h + b * (b - length) * g) / (2 * g * h);
    const float per_square = 1 / (along.x * along.x + along.y * along.y), root_two = (float)M_SQRT2;
    const float xx = along.x * along.x * per_square, xy = along.x * along.y * per_square,
                yy = along.y * along.y * per_square;
    const point direction = {xx, root_two * xy, yy};
    const point response = {by_across * xx + by_along * yy + by_twist * xy,
                            (by_across - by_along) * root_two * xy -
                                by_twist * (xx - yy) / root_two,
                            by_across * yy + by_along * xx - by_twist * xy};
    c->start[0][e] = start.x, c->start[1][e] = start.y, c->start[2][e] = start.z;
    c->along[0][e] = along.x, c->along[1][e] = along.y, c->along[2][e] = along.z;
    c->length[e] = length;
    put_terms(c, BENDING, e, times(direction, bend));
    put_terms(c, BENDING_BY, e, times(direction, response.x));
    put_terms(c, BENDING_BY + 3, e, times(direction, response.y));
    put_terms(c, BENDING_BY + 6, e, times(direction, response.z));
    c->terms[BEND_SQUARES][e] = bend * bend;
    put_terms(c, BEND_RESPONSE, e, times(response, bend));
    put_terms(c, RESPONSE_SQUARES, e, times(response, response.x));
    put_terms(c, RESPONSE_SQUARES + 3, e,
              (point){response.y * response.y, response.y * response.z, response.z * response.z});
    c->terms[ON_BORDER][e] = 1 - raw->inner[e];
    const float thinnest = 0.01F;
    return 1 - ((fabsf(bend * raw->inner[e]) <= most_bend) & (fabsf(along.z) <= most_edge_slope) &
                (g > thinnest) & (h > thinnest) & (length > thinnest));
}

ASP_VECTORISED static bool collect(asp_surroundings *s, const asp_walker *walker, size_t first,
                                   region around)
{
    const point x = point_of(asp_scale(s->tangent.x, 1 / s->unit)),
                y = point_of(asp_scale(s->tangent.y, 1 / s->unit)),
                z = point_of(asp_scale(s->tangent.z, 1 / s->unit));
    int unsuited = !list_edges(s, walker, first, around);
    for (size_t e = 0; !unsuited && e < s->edge_count; e += CHUNK) {
        raw_chunk raw;
        edge_chunk *chunk = &s->chunks[e / CHUNK];
        int flaws[CHUNK];
        fetch(s, walker->patches, e, &raw);
#pragma omp simd
        for (size_t k = 0; k < CHUNK; k++)
            flaws[k] = prepare_edge(&raw, k, x, y, z, chunk);
        for (size_t k = 0; k < CHUNK; k++)
            unsuited |= flaws[k];
    }
    return !unsuited;
}

static region region_round(const asp_clusters *clusters, const asp_vec *at, const double *reach,
                           size_t count)
{
    region around;
#pragma GCC unroll 2
    for (size_t b = 0; b < ASP_CLUSTER_BOXES; b++) {
        asp_vec low = {INFINITY, INFINITY, INFINITY}, high = asp_scale(low, -1);
        for (size_t n = 0; n < count; n++) {
            const asp_vec steps = steps_of(clusters, at[n], b),
                          span = asp_scale((asp_vec){1, 1, 1}, reach[n] * clusters->per_step);
            low = asp_least(asp_sub(steps, span), low);
            high = asp_most(asp_add(steps, span), high);
        }
        around.low[b] = packed(low), around.high[b] = packed(high);
    }
    return around;
}

bool asp_surround(asp_surroundings *s, const asp_walker *walker, const uint32_t *nodes,
                  const double *reach, size_t count)
{
    const asp_patches *p = walker->patches;
    asp_vec at[ASP_CLUSTER], normal = {0, 0, 0}, middle = normal;
    for (size_t n = 0; n < count; n++) {
        const uint32_t corner = p->corner_of[nodes[n]];
        at[n] = p->mesh->vertices[p->mesh->corners[corner]];
        normal = asp_add(normal, p->normals[corner / 3]);
        middle = asp_add(middle, at[n]);
    }
    s->tangent = asp_frame_about(asp_unit_vector(normal), asp_scale(middle, 1 / (double)count));
    s->unit = reach[0];
    s->node_count = count;
    for (size_t n = 0; n < count; n++) {
        if (!(asp_dot(p->normals[p->corner_of[nodes[n]] / 3], s->tangent.z) >
              1 - most_node_tilt * most_node_tilt / 2))
            return false;
        const point centre = point_of(asp_scale(asp_point_into(&s->tangent, at[n]), 1 / s->unit));
        s->centres[0][n] = centre.x, s->centres[1][n] = centre.y, s->centres[2][n] = centre.z;
    }
    return collect(s, walker, p->corner_of[nodes[0]] / 3,
                   region_round(s->clusters, at, reach, count));
}

ASP_INLINE float clamp(float value, float low, float high)
{
    const float raised = value > low ? value : low;
    return raised < high ? raised : high;
}

ASP_INLINE float weighted_length(float reach, float t)
{
    return t * (reach * reach - t * t * (reach * (2.0F / 3) - t * t * 0.2F));
}

ASP_INLINE float weight_of(const edge_chunk *c, size_t e, point centre, float radius_square)
{
    const point to_start = minus((point){c->start[0][e], c->start[1][e], c->start[2][e]}, centre);
    const float start = dot(to_start, (point){c->along[0][e], c->along[1][e], c->along[2][e]});
    const float reach = radius_square - dot(to_start, to_start) + start * start;
    const float half_chord = sqrtf((reach + fabsf(reach)) * 0.5F), end = start + c->length[e];
    return weighted_length(reach, clamp(half_chord, start, end)) -
           weighted_length(reach, clamp(-half_chord, start, end));
}

ASP_VECTORISED static void sum_terms(const asp_surroundings *s, const float *squares, lanes *sums)
{
    enum { AT_ONCE = 8 }; /* sums that stay in registers */
    for (size_t first = 0; first < s->edge_count; first += CHUNK) {
        const edge_chunk *c = &s->chunks[first / CHUNK];
        const size_t count = s->edge_count - first < CHUNK ? s->edge_count - first : CHUNK;
        _Alignas(lanes) float weights[CHUNK][ASP_CLUSTER];
        for (size_t e = 0; e < count; e++) {
#pragma omp simd
            for (size_t l = 0; l < ASP_CLUSTER; l++)
                weights[e][l] =
                    weight_of(c, e, (point){s->centres[0][l], s->centres[1][l], s->centres[2][l]},
                              squares[l]);
        }
        for (size_t term = 0; term < TERMS; term += AT_ONCE) {
            lanes own[AT_ONCE] = {{0}}, weight;
            for (size_t e = 0; e < count; e++) {
                memcpy(&weight, weights[e], sizeof weight);
#pragma GCC unroll 8
                for (size_t k = 0; k < AT_ONCE; k++)
                    own[k] += weight * c->terms[term + k][e];
            }
#pragma GCC unroll 8
            for (size_t k = 0; k < AT_ONCE; k++)
                sums[term + k] += own[k];
        }
    }
}

static asp_vec three_sums(const lanes *sums, size_t lane, double scale)
{
    return (asp_vec){sums[0][lane] * scale, sums[1][lane] * scale, sums[2][lane] * scale};
}

void asp_cluster_curvatures(const asp_surroundings *s, const double *radii, asp_curvatures *found)
{
    _Alignas(64) lanes sums[TERMS] = {{0}};
    float squares[ASP_CLUSTER] = {0};
    for (size_t n = 0; n < s->node_count; n++)
        squares[n] = (float)(radii[n] * radii[n] / (s->unit * s->unit));
    sum_terms(s, squares, sums);
    for (size_t n = 0; n < s->node_count; n++) {
        found[n] = (asp_curvatures){.cut_off = true};
        if (radii[n] == 0 || sums[ON_BORDER][n] != 0)
            continue;
        /* To radii of this ball: a weight has five powers of length, and a response one. */
        const double once = s->unit / radii[n], weight = once * once * once * once * once;
        const asp_vec first = three_sums(sums + RESPONSE_SQUARES, n, weight * once * once),
                      rest = three_sums(sums + RESPONSE_SQUARES + 3, n, weight * once * once);
        const asp_ball_sums ball = {
            .area = M_PI / 3,
            .bending = three_sums(sums + BENDING, n, weight),
            .bending_by = {three_sums(sums + BENDING_BY, n, weight * once),
                           three_sums(sums + BENDING_BY + 3, n, weight * once),
                           three_sums(sums + BENDING_BY + 6, n, weight * once)},
            .bend_squares = sums[BEND_SQUARES][n] * weight,
            .bend_response = three_sums(sums + BEND_RESPONSE, n, weight * once),
            .response_squares = {first, {first.y, rest.x, rest.y}, {first.z, rest.y, rest.z}}};
        found[n] = asp_curvatures_of(&ball, radii[n]);
    }
}
