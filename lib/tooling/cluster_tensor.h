/* The tensors of up to 16 neighbouring nodes at once, one in each lane of a vector. They share one
 * list of edges and one tangent plane, and take the ball's area as that of a flat. So this serves
 * only where the mesh is fine and gently curved, and leaves the rest to tensor.h. */
#ifndef ASP_TOOLING_CLUSTER_TENSOR_H
#define ASP_TOOLING_CLUSTER_TENSOR_H

#include "tooling/cluster.h"
#include "tooling/tensor.h"

/* One thread's room for the edges round a cluster. */
typedef struct asp_surroundings asp_surroundings;

asp_surroundings *asp_surroundings_new(asp_context *ctx, const asp_clusters *clusters);

/* Collects the edges within `reach` of each node. False if the place does not suit. */
bool asp_surround(asp_surroundings *s, const asp_walker *walker, const uint32_t *nodes,
                  const double *reach, size_t count);

/* For radii up to those reaches. `cut_off` marks a ball that meets a border, and has no values. */
void asp_cluster_curvatures(const asp_surroundings *s, const double *radii, asp_curvatures *found);

#endif
