/* The curvature tensor of Cohen-Steiner and Morvan, as Tominaga, Kobayashi and Shirai use it:
 *
 *     T = sum over edges of bend * length * e e' / area,
 *
 * within a ball, on one patch. Length and area are clipped to the ball and weighted by
 * (1 - d^2 / R^2)^2: with a hard rim the result would jump as each edge entered. */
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

/* The larger principal curvature at `centre`, a point of `triangle`. Concave is positive. */
double asp_larger_curvature(const asp_walker *walker, size_t triangle, asp_vec centre,
                            double radius);

#endif
