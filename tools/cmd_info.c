#include "tools/command.h"

static asp_status run(const invocation *call, asp_result **result)
{
    return asp_info(call->ctx, call->surface, result);
}

const command info_command = {
    .name = "info",
    .operands = "FILE",
    .summary = "say what a file holds",
    .example = "asperity info datasets/lens.x3p",
    .least_operands = 1,
    .most_operands = 1,
    .reads_surface = true,
    .run = run,
};

const command plot_command = {
    .name = "plot",
    .operands = "FILE -o OUT",
    .summary = "draw a map, profile or mesh",
    .example = "asperity plot datasets/lens.x3p --view 3d -o lens.png",
    .least_operands = 1,
    .most_operands = 1,
    .reads_surface = true,
    .new_options = asp_plot_options_new,
    .output_help = "the plot: .png, .svg or .pdf",
    .needs_output = true,
    .run = run,
};
