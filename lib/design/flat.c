/* Planes and lines, and the kinds that only name a polynomial to subtract. */
#include "design/design.h"

static asp_symmetry planar(const asp_design *design)
{
    (void)design;
    return ASP_PLANAR;
}

static asp_height height(const asp_design *design, double x, double y)
{
    (void)design, (void)x, (void)y;
    return (asp_height){0, 0, 0};
}

static double distance(const asp_design *design, asp_vec p, asp_vec *normal)
{
    (void)design;
    *normal = (asp_vec){0, 0, 1};
    return p.z;
}

const asp_design_kind asp_design_plane = {"plane", "plane", .symmetry = planar, .height = height,
                                          .distance = distance};
const asp_design_kind asp_design_line = {"line", "line", .symmetry = planar, .height = height,
                                         .distance = distance};
const asp_design_kind asp_design_none = {"none", "none", .symmetry = planar};
int asp_design_degree(const asp_design *design)
{
    if (design->kind == &asp_design_poly)
        return (int)design->value[0];
    return design->kind == &asp_design_none ? -1 : design->kind->height == height ? 1 : -2;
}
