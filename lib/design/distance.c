/* Distances that any kind of design can use. */
#include "design/design.h"

enum { MOST_STEPS = 40 };

static const double negligible = 1e-13; /* metres: a thousandth of an atom */

double asp_field_distance(const asp_design *design, asp_vec p, asp_vec *normal)
{
    return asp_curved_distance(design, p, INFINITY, normal);
}

double asp_curved_distance(const asp_design *design, asp_vec p, double curvature, asp_vec *normal)
{
    asp_vec foot = p;
    double distance = NAN, nearest = INFINITY, share = 1;
    asp_vec best = p, move = {0, 0, 0};
    /* Drop p on to the tangent plane and go there; halve the move if that led further away. */
    for (int step = 0; step < MOST_STEPS; step++) {
        const asp_height h = design->kind->height(design, foot.x, foot.y);
        const asp_vec gap = {p.x - foot.x, p.y - foot.y, p.z - h.z};
        const double square = asp_dot(gap, gap);
        if (square <= nearest) {
            *normal = asp_unit_vector((asp_vec){-h.slope_x, -h.slope_y, 1});
            distance = asp_dot(gap, *normal);
            nearest = square;
            best = foot;
            move = asp_step(gap, -distance, *normal);
        } else if (step == 0) {
            break;
        } else {
            share /= 2;
        }
        /* Over the move, the surface leaves its tangent plane by at most curvature * move^2 / 2. */
        if (share * share * asp_dot(move, move) <= 1e-8 * nearest ||
            curvature * asp_dot(move, move) <= 2 * negligible)
            break;
        foot = asp_step(best, share, move);
    }
    return distance;
}

double asp_distance_along(const asp_design *design, asp_vec p, asp_vec up, asp_vec *normal)
{
    const double close_enough = 1e-13 * asp_norm(p) + 1e-18, grazing = 1e-3;
    double along = 0;
    for (int step = 0; step < MOST_STEPS; step++) {
        const double distance = design->kind->distance(design, asp_step(p, -along, up), normal);
        if (isnan(distance) || asp_dot(*normal, up) < grazing)
            break;
        along += distance / asp_dot(*normal, up);
        if (fabs(distance) <= close_enough + 1e-9 * fabs(along))
            return along;
    }
    return NAN;
}

asp_vec asp_unrolled(double c, asp_vec p)
{
    const double across = c * p.x, up = 1 - c * p.z;
    return (asp_vec){c != 0 ? atan2(across, up) / c : p.x, p.y,
                     (2 * p.z - c * (p.x * p.x + p.z * p.z)) /
                         (1 + sqrt(across * across + up * up))};
}

asp_vec asp_rolled(double c, asp_vec p)
{
    const double angle = c * p.x, half_sine = sin(angle / 2);
    return c == 0 ? p
                  : (asp_vec){(1 / c - p.z) * sin(angle), p.y,
                              2 * half_sine * half_sine / c + p.z * cos(angle)};
}
