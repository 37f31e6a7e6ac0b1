/* What a shape asks of the tools that cut it. */
#ifndef ASPERITY_TOOLING_H
#define ASPERITY_TOOLING_H

#include <asperity/options.h>
#include <asperity/result.h>

ASP_BEGIN_DECLS

ASP_API asp_options *asp_curvature_options_new(void);

/** The concave radii of a mesh, and where balls of given radii would interfere. */
ASP_API ASP_MUST_CHECK asp_status asp_curvature(asp_context *ctx, const asp_surface *mesh,
                                                const asp_options *options, asp_result **out);

ASP_END_DECLS
#endif
