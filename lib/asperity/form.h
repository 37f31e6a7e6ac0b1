/* Form error: a measurement against its design. */
#ifndef ASPERITY_FORM_H
#define ASPERITY_FORM_H

#include <asperity/options.h>
#include <asperity/result.h>

ASP_BEGIN_DECLS

ASP_API asp_options *asp_form_options_new(void);

/** Aligns a design to the surface: PV, PVr, RMS, the pose and the fitted sizes.
 *  Derived surfaces: "measured", "residual" and, thinned out for drawing, "design". */
ASP_API ASP_MUST_CHECK asp_status asp_form(asp_context *ctx, const asp_surface *surface,
                                           const asp_options *options, asp_result **out);

ASP_API asp_options *asp_groove_options_new(void);

/** Finds grooves and pits, and sizes them. Derived surface: "levelled". */
ASP_API ASP_MUST_CHECK asp_status asp_groove(asp_context *ctx, const asp_surface *surface,
                                             const asp_options *options, asp_result **out);

ASP_API asp_options *asp_setting_options_new(void);

/** The setting errors of the tool that turned a sphere or an asphere.
 *  Derived surfaces: "residual", "corrected" and "compensation". */
ASP_API ASP_MUST_CHECK asp_status asp_setting(asp_context *ctx, const asp_surface *surface,
                                              const asp_options *options, asp_result **out);

ASP_API asp_options *asp_locate_options_new(void);

/** The vertex of a probed cone or sphere. `scan_y` is NULL if `scan_x` covers an area. */
ASP_API ASP_MUST_CHECK asp_status asp_locate(asp_context *ctx, const asp_surface *scan_x,
                                             const asp_surface *scan_y, const asp_options *options,
                                             asp_result **out);

ASP_END_DECLS
#endif
