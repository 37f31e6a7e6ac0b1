/* The curvature tensor of Cohen-Steiner and Morvan, as Tominaga, Kobayashi and Shirai use it:
 *
 *     T = sum over edges of bend * length * e e' / area,
 *
 * within a ball, on one patch. Length and area are clipped to the ball and weighted by
 * (1 - d^2 / R^2)^2: with a hard rim the result would jump as each edge entered.
 *
 * The area is right on average, but not at a border or among few and uneven facets. So where the
 * bends in the ball fit one quadric, the sum is divided by what it would be for unit curvatures
 * on the same facets. That is exact for a quadric. */
#ifndef ASP_TOOLING_TENSOR_H
#define ASP_TOOLING_TENSOR_H

#include "tooling/patches.h"

/* One thread's room for the walk over a ball's triangles. */
typedef struct {
    const asp_patches *patches;
    uint32_t *queue;
    uint8_t *seen;
} asp_walker;

bool asp_walker_open(asp_context *ctx, const asp_patches *patches, asp_walker *walker);

typedef struct {
    double larger, smaller; /* concave is positive */
    bool cut_off;           /* a border takes much of the ball */
} asp_curvatures;

/* The principal curvatures at `centre`, a point of `triangle`. */
asp_curvatures asp_curvatures_at(const asp_walker *walker, size_t triangle, asp_vec centre,
                                 double radius);

/* Lengths are in radii of the ball. A symmetric tensor on the tangent plane is (xx, sqrt(2) xy,
 * yy), so that dot products hold. An edge's response, dotted with a tensor, is its bend. */
typedef struct {
    double area;
    asp_vec bending;
    asp_vec bending_by[3]; /* what each part of a unit tensor would add to `bending` */
    double bend_squares;   /* these three give the misfit of the bends to a tensor */
    asp_vec bend_response, response_squares[3];
} asp_ball_sums;

asp_curvatures asp_curvatures_of(const asp_ball_sums *sums, double radius);

#endif
