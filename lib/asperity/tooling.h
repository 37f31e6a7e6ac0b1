/* What a shape asks of the tools that cut it. */
#ifndef ASPERITY_TOOLING_H
#define ASPERITY_TOOLING_H

#include <asperity/options.h>
#include <asperity/result.h>

ASP_BEGIN_DECLS

ASP_API asp_options *asp_curvature_options_new(void);

/** The concave radii of a part, and where balls of given radii would interfere. `part` is a mesh, a
 * map, or NULL with the option "design". Derived surface: "curvature", a mesh. */
ASP_API ASP_MUST_CHECK asp_status asp_curvature(asp_context *ctx, const asp_surface *part,
                                                const asp_options *options, asp_result **out);

ASP_API asp_options *asp_cutter_options_new(void);

/** What each ball leaves of such a part, and the quickest sequence of them.
 *  Derived maps: "top", "rest", and "tool", which holds the radius of the last tool at each place.
 */
ASP_API ASP_MUST_CHECK asp_status asp_cutter(asp_context *ctx, const asp_surface *part,
                                             const asp_options *options, asp_result **out);

ASP_END_DECLS
#endif
