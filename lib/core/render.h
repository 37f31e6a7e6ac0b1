/* The three renderings of a result. */
#ifndef ASP_CORE_RENDER_H
#define ASP_CORE_RENDER_H

#include "core/result.h"
#include <stdio.h>

void asp_render_text(FILE *out, const asp_result *result);
void asp_render_csv(FILE *out, const asp_result *result);

/* False if memory ran out. */
bool asp_render_json(FILE *out, const asp_result *result);

#endif
