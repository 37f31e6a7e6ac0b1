#include "tools/command.h"

static asp_status run(const invocation *call, asp_result **result)
{
    return asp_curvature(call->ctx, call->surface, call->options, result);
}

const command curvature_command = {
    .name = "curvature",
    .operands = "MESH",
    .summary = "give the concave radii of a mesh, and where a ball would interfere",
    .example = "asperity curvature datasets/sine.stl --cutoff 2mm,0.4mm --plot curvature.png",
    .least_operands = 1,
    .most_operands = 1,
    .reads_surface = true,
    .new_options = asp_curvature_options_new,
    .run = run,
};
