/* Limits such as PV<1.5um. */
#ifndef ASP_CORE_LIMIT_H
#define ASP_CORE_LIMIT_H

#include "core/context.h"
#include "core/span.h"

typedef struct {
    char name[64];
    bool upper, inclusive;
    asp_span bound; /* lies in the limit's text; its unit depends on the result */
} asp_limit;

bool asp_limit_parse(asp_context *ctx, const char *text, asp_limit *limit);

#endif
