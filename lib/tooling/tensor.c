#include "tooling/tensor.h"

/* A symmetric tensor on the tangent plane. */
typedef struct {
    double xx, xy, yy;
} tensor;

/* Lengths are in radii of the ball. */
typedef struct {
    asp_frame tangent;
    tensor bending;
    /* A border edge has no second face to show its bend. That bend is linear in the tensor sought:
     * these are the parts that its xx, xy and yy add. */
    tensor border[3];
    double area;
} ball_sums;

bool asp_walker_open(asp_context *ctx, const asp_patches *patches, asp_walker *walker)
{
    const size_t count = patches->mesh->triangle_count;
    *walker = (asp_walker){patches, asp_scratch(ctx, count, sizeof *walker->queue),
                           asp_scratch(ctx, count, sizeof *walker->seen)};
    return walker->queue && walker->seen;
}

static void add_tensor(tensor *sum, double weight, tensor t)
{
    *sum = (tensor){sum->xx + weight * t.xx, sum->xy + weight * t.xy, sum->yy + weight * t.yy};
}

/* Along an edge the weight is (reach - t^2)^2, with t from the point nearest to the centre. */
static double weighted_length(double reach, double t)
{
    return t * (reach * reach - t * t * (2 * reach / 3 - t * t / 5));
}

/* In a facet's plane the weight is (disc - s^2)^2, with s from the point nearest to the centre.
 * This is its integral over the triangle from there to the edge, which passes at `offset`. */
static double weighted_fan(double disc, double offset, double t)
{
    const double o = offset * offset, tt = t * t;
    return offset * t *
           (disc * disc / 2 - disc * (o + tt / 3) / 2 + (o * o + tt * (2 * o / 3 + tt / 5)) / 6);
}

static double angle_between(double offset, double from, double to)
{
    return from < to ? atan2(offset * (to - from), offset * offset + from * to) : 0;
}

static double clamp(double value, double low, double high)
{
    return value < low ? low : value > high ? high : value;
}

/* The facet through an edge of length L and an apex at (a, h) leans against the surface at the
 * edge's middle by k_across h / 2 + k_along a (a - L) / (2 h) + twist (a - L / 2). The tensor holds
 * k_across along the edge. Slivers and wide flats are held to what a ball can know. */
static void add_border(ball_sums *sums, asp_vec along, asp_vec across, double length, asp_vec apex,
                       double weight)
{
    const double a = asp_dot(apex, along), h = asp_dot(apex, across);
    const double by_across = clamp(h / 2, 0, 0.3),
                 by_along = clamp(a * (a - length) / (2 * h), -0.15, 0.15);
    const double by_twist = length < 1 ? clamp(a - length / 2, -0.3, 0.3) : 0;
    const asp_vec e = asp_direction_into(&sums->tangent, along),
                  f = asp_direction_into(&sums->tangent, across);
    const tensor direction = {e.x * e.x, e.x * e.y, e.y * e.y};
    add_tensor(&sums->border[0],
               weight * (by_across * e.x * e.x + by_along * f.x * f.x - by_twist * e.x * f.x),
               direction);
    add_tensor(&sums->border[1],
               weight * (2 * by_across * e.x * e.y + 2 * by_along * f.x * f.y -
                         by_twist * (e.x * f.y + e.y * f.x)),
               direction);
    add_tensor(&sums->border[2],
               weight * (by_across * e.y * e.y + by_along * f.y * f.y - by_twist * e.y * f.y),
               direction);
}

/* Adds a triangle's area and its half of each edge. Returns a bit for each edge that the ball
 * meets. */
static unsigned add_triangle(const asp_patches *p, size_t triangle, double per_radius,
                             ball_sums *sums)
{
    asp_vec corners[3];
    for (size_t k = 0; k < 3; k++)
        corners[k] = asp_scale(
            asp_sub(p->mesh->vertices[p->mesh->corners[3 * triangle + k]], sums->tangent.origin),
            per_radius);
    const asp_vec normal = p->normals[triangle];
    const double above = asp_dot(corners[0], normal), disc = 1 - above * above;
    unsigned met = 0;
    for (size_t k = 0; disc > 0 && k < 3; k++) {
        const asp_vec edge = asp_sub(corners[(k + 1) % 3], corners[k]);
        const double length = asp_norm(edge);
        const asp_vec along = asp_scale(edge, 1 / length), across = asp_cross(normal, along);
        const double offset = -asp_dot(corners[k], across), start = asp_dot(corners[k], along);
        const double reach = disc - offset * offset, half_chord = reach > 0 ? sqrt(reach) : 0;
        const double in = clamp(-half_chord, start, start + length),
                     out = clamp(half_chord, start, start + length);
        sums->area +=
            weighted_fan(disc, offset, out) - weighted_fan(disc, offset, in) +
            disc * disc * disc / 6 *
                (angle_between(offset, start, in) + angle_between(offset, out, start + length));
        if (out <= in)
            continue;
        const double weight = weighted_length(reach, out) - weighted_length(reach, in);
        if (p->twins[3 * triangle + k] == ASP_NO_TWIN) {
            add_border(sums, along, across, length, asp_sub(corners[(k + 2) % 3], corners[k]),
                       weight);
            continue;
        }
        const asp_vec e = asp_unit_vector(
            (asp_vec){asp_dot(along, sums->tangent.x), asp_dot(along, sums->tangent.y), 0});
        add_tensor(&sums->bending, weight * p->bends[3 * triangle + k] / 2,
                   (tensor){e.x * e.x, e.x * e.y, e.y * e.y});
        met |= 1U << k;
    }
    return met;
}

/* Solves area * T = bending + border(T). A border that would more than double T is not trusted. */
static tensor solve(const ball_sums *s)
{
    asp_vec columns[3] = {{s->area, 0, 0}, {0, s->area, 0}, {0, 0, s->area}};
    double largest = 0;
    for (size_t k = 0; k < 3; k++)
        largest = fmax(largest, fabs(s->border[k].xx) + fabs(s->border[k].yy));
    const double trust = fmin(1, 0.7 * s->area / largest);
    for (size_t k = 0; k < 3; k++)
        columns[k] = asp_step(columns[k], -trust,
                              (asp_vec){s->border[k].xx, s->border[k].xy, s->border[k].yy});
    const asp_vec b = {s->bending.xx, s->bending.xy, s->bending.yy};
    const double determinant = asp_dot(columns[0], asp_cross(columns[1], columns[2]));
    if (!(determinant > 0.05 * s->area * s->area * s->area))
        return (tensor){b.x / s->area, b.y / s->area, b.z / s->area};
    return (tensor){asp_dot(b, asp_cross(columns[1], columns[2])) / determinant,
                    asp_dot(columns[0], asp_cross(b, columns[2])) / determinant,
                    asp_dot(columns[0], asp_cross(columns[1], b)) / determinant};
}

double asp_larger_curvature(const asp_walker *w, size_t triangle, asp_vec centre, double radius)
{
    const asp_patches *p = w->patches;
    ball_sums sums = {.tangent = asp_frame_about(p->normals[triangle], centre)};
    size_t count = 0;
    if (!(radius > 0))
        return 0;
    w->queue[count++] = (uint32_t)triangle;
    w->seen[triangle] = 1;
    for (size_t i = 0; i < count; i++) {
        const size_t t = w->queue[i];
        const unsigned met = add_triangle(p, t, 1 / radius, &sums);
        for (size_t k = 0; k < 3; k++) {
            const uint32_t next = p->twins[3 * t + k] / 3;
            if ((met >> k & 1) && !w->seen[next]) {
                w->seen[next] = 1;
                w->queue[count++] = next;
            }
        }
    }
    for (size_t i = 0; i < count; i++)
        w->seen[w->queue[i]] = 0;
    if (!(sums.area > 0))
        return 0;
    const tensor t = solve(&sums);
    return ((t.xx + t.yy) / 2 + sqrt((t.xx - t.yy) * (t.xx - t.yy) / 4 + t.xy * t.xy)) / radius;
}
