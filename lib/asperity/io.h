/* Reading, describing and writing files. */
#ifndef ASPERITY_IO_H
#define ASPERITY_IO_H

#include <asperity/options.h>
#include <asperity/result.h>

ASP_BEGIN_DECLS

ASP_API asp_options *asp_read_options_new(void);

/** Reads a map, profile, cloud or mesh. The format is known by content. What the reader assumed
 *  or mended appears among the warnings of every result made from the surface. */
ASP_API ASP_MUST_CHECK asp_status asp_read(asp_context *ctx, const char *path,
                                           const asp_options *options, asp_surface **out);

/** Writes the format that the suffix names, whole or not at all. */
ASP_API ASP_MUST_CHECK asp_status asp_write(asp_context *ctx, const asp_surface *surface,
                                            const char *path);

/** Size, pitch and height statistics. Derived surface: "measured". */
ASP_API ASP_MUST_CHECK asp_status asp_info(asp_context *ctx, const asp_surface *surface,
                                           asp_result **out);

ASP_API asp_options *asp_section_options_new(void);

/** The profile along a line through a map. Derived surface: "measured". */
ASP_API ASP_MUST_CHECK asp_status asp_section(asp_context *ctx, const asp_surface *map,
                                              const asp_options *options, asp_result **out);

ASP_END_DECLS
#endif
