/* How a round-nosed tool meets a wavy groove. */
#ifndef ASP_CUTTING_FLANK_H
#define ASP_CUTTING_FLANK_H

#include "design/wavy.h"

#define ASP_WAVY_OPTION                                                                            \
    {                                                                                              \
        {"design", "SPEC", "wavy:roll=,nose=,depth=,waves=,pitch=[,hx=,hz=,...] or @FILE"},        \
            ASP_OPTION_TEXT, .check = asp_design_check                                             \
    }
#define ASP_CLEARANCE_OPTION                                                                       \
    {                                                                                              \
        {"clearance", "ANGLE", "of the tool's flank (default: 5.5deg)"}, ASP_OPTION_QUANTITY,      \
            ASP_ANGLE, .sign = ASP_POSITIVE                                                        \
    }

/* Fails unless the option names a wavy design. Notes it. */
bool asp_wavy_design_of(asp_context *ctx, const char *spec, asp_design *design, asp_notes *notes);

/* Notes it, and warns if it had to be assumed. */
bool asp_clearance_of(asp_context *ctx, const asp_options *options, size_t index, double *clearance,
                      asp_notes *notes);

typedef struct {
    double depth, half_angle; /* half of the nose's arc that cuts */
    double descent, meander;  /* angles of the way: downwards, and to the left */
    double needed;         /* clearance, by the paper's rule: the sides have as much as the front */
    double needed_conical; /* and for a conical flank */
} asp_posture;

/* `wave` is the angle within one wave; 0 is its deepest place. */
asp_posture asp_posture_at(const asp_design *design, double wave);

/* The greatest of each, over a wave. */
asp_posture asp_worst_posture(const asp_design *design);

#endif
