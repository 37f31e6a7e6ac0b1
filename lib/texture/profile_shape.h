/* Profile parameters that follow the trace point by point. NaN where there is too little to tell.
 */
#ifndef ASP_TEXTURE_PROFILE_SHAPE_H
#define ASP_TEXTURE_PROFILE_SHAPE_H

#include "texture/profile_heights.h"

/* The root mean square slope: Rdq. */
double asp_rms_slope(const asp_trace *trace);

/* An element is a peak and the valley after it. */
typedef struct {
    double width, height; /* their means: RSm and Rc */
    double irregularity;  /* the widths' standard deviation over their mean */
    size_t count;
} asp_elements;

asp_elements asp_profile_elements(const asp_trace *trace);

/* The ten-point height of JIS B 0601:1994, over points `begin` to `end`. */
double asp_ten_point_height(const asp_trace *trace, size_t begin, size_t end);

/* The largest range within a window one section long: Rzx. */
bool asp_sliding_range(asp_context *ctx, const asp_trace *trace, double *range);

#endif
