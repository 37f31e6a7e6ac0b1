/* Synthetic measurements of design surfaces. */
#ifndef ASPERITY_DESIGN_H
#define ASPERITY_DESIGN_H

#include <asperity/options.h>
#include <asperity/result.h>

ASP_BEGIN_DECLS

ASP_API asp_options *asp_synth_options_new(void);

/** Samples a design, posed and with seeded noise. Derived surface: "measured". */
ASP_API ASP_MUST_CHECK asp_status asp_synth(asp_context *ctx, const asp_options *options,
                                            asp_result **out);

ASP_END_DECLS
#endif
