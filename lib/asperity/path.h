/* Tool paths. */
#ifndef ASPERITY_PATH_H
#define ASPERITY_PATH_H

#include <asperity/options.h>
#include <asperity/result.h>

ASP_BEGIN_DECLS

ASP_API asp_options *asp_path_spiral_options_new(void);

/** A spiral on each hill, for each tool of the plan. `part` is as for asp_cutter().
 *  Derived surfaces: "path", the places of the tip; "rest", what a simulated cut leaves. */
ASP_API ASP_MUST_CHECK asp_status asp_path_spiral(asp_context *ctx, const asp_surface *part,
                                                  const asp_options *options, asp_result **out);

/** Writes that function's result as G-code (.nc, .ngc) or cutter locations (.csv), whole or not at
 * all. */
ASP_API ASP_MUST_CHECK asp_status asp_path_write(asp_context *ctx, const asp_result *result,
                                                 const char *output);

ASP_API asp_options *asp_path_groove_options_new(void);

/** Wavy grooves. The path is written to `output` as it is made; NULL writes none. */
ASP_API ASP_MUST_CHECK asp_status asp_path_groove(asp_context *ctx, const asp_options *options,
                                                  const char *output, asp_result **out);

ASP_API asp_options *asp_path_xzb_options_new(void);

/** A turned asphere, likewise. Derived surface: "cut", a simulated profile. */
ASP_API ASP_MUST_CHECK asp_status asp_path_xzb(asp_context *ctx, const asp_options *options,
                                               const char *output, asp_result **out);

ASP_API asp_options *asp_shift_options_new(void);

/** Writes the NC program at `program_path`, moved, to `output`; NULL only checks it. */
ASP_API ASP_MUST_CHECK asp_status asp_shift(asp_context *ctx, const char *program_path,
                                            const asp_options *options, const char *output,
                                            asp_result **out);

ASP_END_DECLS
#endif
