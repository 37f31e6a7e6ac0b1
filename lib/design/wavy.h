/* Wavy grooves on a roll, after Terabayashi and Yan (Trans. JSME, 2019). */
#ifndef ASP_DESIGN_WAVY_H
#define ASP_DESIGN_WAVY_H

#include "design/design.h"

/* Its keys. `hx` and `hz` are from peak to peak. */
enum {
    ASP_WAVY_ROLL,
    ASP_WAVY_NOSE,
    ASP_WAVY_DEPTH,
    ASP_WAVY_HX,
    ASP_WAVY_HZ,
    ASP_WAVY_WAVES,
    ASP_WAVY_PITCH,
    ASP_WAVY_PHASE,
    ASP_WAVY_STAGGER,
    ASP_WAVY_GROOVES
};

/* Where the tool's tip is, and how that changes with the roll's angle. */
typedef struct {
    double depth, centre, depth_rate, centre_rate;
} asp_wavy_tip;

asp_wavy_tip asp_wavy_tip_at(const asp_design *design, double groove, double angle);

#endif
