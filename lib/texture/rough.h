/* What the parts of the rough command share. */
#ifndef ASP_TEXTURE_ROUGH_H
#define ASP_TEXTURE_ROUGH_H

#include "core/result.h"
#include "texture/profile_heights.h"

typedef struct {
    double ls, lc; /* metres; 0 for no filter, NaN if left to us */
    asp_standard standard;
    bool trim;       /* half of lc goes at each end */
    size_t sections; /* 0 for as many as fit */
    double along;    /* the direction of a map's lines; NaN for none */
    bool form_removed;
    double noise_floor;
} asp_rough_plan;

/* Each takes the surface less its form, attached to the result as "primary", and filters it there.
 */
bool asp_rough_profile(asp_context *ctx, asp_surface *primary, asp_rough_plan plan,
                       asp_result *result);
bool asp_rough_map(asp_context *ctx, asp_surface *primary, asp_rough_plan plan, asp_result *result);

/* Profile parameters of a map's lines. It must come before the map is filtered. */
bool asp_rough_along(asp_context *ctx, const asp_surface *map, const asp_rough_plan *plan,
                     asp_result *result);

/* Refuses cut-offs that data of this spacing and length cannot carry, and warns of doubtful ones.
 */
bool asp_check_cutoffs(asp_context *ctx, const asp_rough_plan *plan, double step, double length,
                       asp_notes *notes);
void asp_put_cutoffs(const asp_rough_plan *plan, asp_entries *settings);

/* The part of n filtered points that is evaluated. It has no sections if it is too short. */
asp_trace asp_trace_of(const asp_rough_plan *plan, const double *z, size_t n, double dx);

#endif
