/* The Gaussian low-pass of ISO 16610-21 and -61.
 *
 * Beyond an edge and in a hole, the surface is taken to follow the straight line (for a map: the
 * plane, with a twist) that best fits the measured points under the weights. Far from both this is
 * the plain filter; near them a slope stays a slope. Holes stay holes. */
#ifndef ASP_TEXTURE_GAUSSIAN_H
#define ASP_TEXTURE_GAUSSIAN_H

#include "core/surface.h"
#include "texture/kernel.h"

/* Keeps a fitted slope finite where the measured points cannot give one. */
#define ASP_SLOPE_RIDGE 1e-10

/* Filters lines on one thread. It keeps what it learnt from a line without holes for the next. */
typedef struct {
    asp_convolver convolver;
    double *level_gain, *slope_gain; /* what the two sums of the heights add to each point */
    double *spare;                   /* three more lines */
    size_t prepared;                 /* the length of that line, or 0 */
} asp_line_filter;

bool asp_line_filter_open(asp_context *ctx, const asp_kernel *kernel, asp_line_filter *filter);

/* `out` may be `z`. */
void asp_gaussian_line(asp_line_filter *filter, const double *z, size_t n, double *out);

/* `cutoff` is in metres. `out` may be the map's own heights. */
bool asp_gaussian_map(asp_context *ctx, const asp_surface *map, double cutoff, double *out);

/* The general way, which asp_gaussian_map() takes if there are holes. */
bool asp_gaussian_with_holes(asp_context *ctx, const asp_surface *map, const asp_kernel *along_x,
                             const asp_kernel *along_y, double *out);

#endif
