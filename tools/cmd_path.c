#include "tools/command.h"

static asp_status run(const invocation *call, asp_result **result)
{
    return asp_path_spiral(call->ctx, call->surface, call->options, result);
}

const command path_spiral_command = {
    .name = "path spiral",
    .operands = "MESH|MAP|SPEC",
    .summary = "write the path of those balls: a spiral on each hill",
    .example = "asperity path spiral datasets/sine.stl --radii 2mm,0.3mm --use all -o sine.nc",
    .most_operands = 1,
    .reads_surface = true,
    .new_options = asp_path_spiral_options_new,
    .output_help = "write G-code (.nc, .ngc) or cutter locations (.csv)",
    .write = asp_path_write,
    .run = run,
};
