/* The tensors of up to 16 neighbouring nodes at once, one in each lane of a vector. They share one
 * list of edges and one tangent plane, and take the ball's area as that of a flat. So this serves
 * only where the mesh is fine and gently curved, and leaves the rest to tensor.h. */
#ifndef ASP_TOOLING_CLUSTER_H
#define ASP_TOOLING_CLUSTER_H

#include "core/simd.h"
#include "tooling/tensor.h"

enum { ASP_CLUSTER = 16, ASP_CLUSTER_BOXES = 2 };

/* Cluster k has the nodes from starts[k] up to starts[k + 1]. In scratch memory. */
typedef struct {
    uint32_t *nodes, *starts;
    size_t count;
    /* Each vertex in whole steps from `origin`, 20 bits for each axis, for quick tests with a box.
     * Then the same along diagonals, for a second box that cuts off the first one's corners. */
    uint64_t (*places)[ASP_CLUSTER_BOXES];
    asp_vec origin;
    double per_step;
} asp_clusters;

/* The mesh lies within `size` of `origin`, on the high side of each axis. */
bool asp_find_clusters(asp_context *ctx, const asp_patches *patches, asp_vec origin, double size,
                       asp_clusters *clusters);

/* One thread's room for the edges round a cluster. */
typedef struct asp_surroundings asp_surroundings;

asp_surroundings *asp_surroundings_new(asp_context *ctx, const asp_clusters *clusters);

/* Collects the edges within `reach` of each node. False if the place does not suit. */
bool asp_surround(asp_surroundings *s, const asp_walker *walker, const uint32_t *nodes,
                  const double *reach, size_t count);

/* For radii up to those reaches. `cut_off` marks a ball that meets a border, and has no values. */
void asp_cluster_curvatures(const asp_surroundings *s, const double *radii, asp_curvatures *found);

#endif
