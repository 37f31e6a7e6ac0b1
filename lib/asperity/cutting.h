/* The mechanics of the cut. */
#ifndef ASPERITY_CUTTING_H
#define ASPERITY_CUTTING_H

#include <asperity/options.h>
#include <asperity/result.h>

ASP_BEGIN_DECLS

ASP_API asp_options *asp_shear_options_new(void);

/** Shear angle, chip ratio and shear strain in orthogonal cutting. `table_path` names a text
 *  table with a row for each posture, or NULL for the one cut that the options describe. */
ASP_API ASP_MUST_CHECK asp_status asp_shear(asp_context *ctx, const char *table_path,
                                            const asp_options *options, asp_result **out);

ASP_API asp_options *asp_wavy_options_new(void);

/** Whether a wavy groove can be cut. */
ASP_API ASP_MUST_CHECK asp_status asp_wavy(asp_context *ctx, const asp_options *options,
                                           asp_result **out);

ASP_API asp_options *asp_servo_options_new(void);

/** Following errors, from the text table at `log_path`. */
ASP_API ASP_MUST_CHECK asp_status asp_servo(asp_context *ctx, const char *log_path,
                                            const asp_options *options, asp_result **out);

ASP_API asp_options *asp_dimple_options_new(void);

/** The dimples of a tilted ball end mill. Derived surface: "measured". */
ASP_API ASP_MUST_CHECK asp_status asp_dimple(asp_context *ctx, const asp_options *options,
                                             asp_result **out);

ASP_END_DECLS
#endif
