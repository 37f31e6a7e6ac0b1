/* Form error: a measurement against its design. */
#ifndef ASPERITY_FORM_H
#define ASPERITY_FORM_H

#include <asperity/options.h>
#include <asperity/result.h>

ASP_BEGIN_DECLS

ASP_API asp_options *asp_form_options_new(void);

/** Aligns a design to the surface: PV, RMS, the pose and the fitted sizes.
 *  Derived surfaces: "measured" and "residual". */
ASP_API ASP_MUST_CHECK asp_status asp_form(asp_context *ctx, const asp_surface *surface,
                                           const asp_options *options, asp_result **out);

ASP_END_DECLS
#endif
