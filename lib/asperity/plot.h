/* libasperity-plot: draws results. PLplot has global state, so calls take turns, and the
 * program must not use PLplot or change its locale on another thread meanwhile. */
#ifndef ASPERITY_PLOT_H
#define ASPERITY_PLOT_H

#include <asperity/options.h>
#include <asperity/result.h>

ASP_BEGIN_DECLS

ASP_API asp_options *asp_plot_options_new(void);

/** Draws a result as .png, .svg or .pdf, whole or not at all. */
ASP_API ASP_MUST_CHECK asp_status asp_plot(asp_context *ctx, const asp_result *result,
                                           const asp_options *options, const char *path);

ASP_END_DECLS
#endif
