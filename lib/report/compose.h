/* What a report says, and in which order. */
#ifndef ASP_REPORT_COMPOSE_H
#define ASP_REPORT_COMPOSE_H

#include "report/document.h"
#include "report/summary.h"

typedef struct {
    asp_context *ctx;
    const asp_summary *summary;
    asp_document *const *documents;
    size_t document_count;
} asp_composer;

bool asp_compose(asp_context *ctx, const asp_summary *summary, asp_document *const *documents,
                 size_t document_count);
bool asp_compose_part(const asp_composer *composer, size_t part);

void asp_add_block(const asp_composer *composer, asp_block block);
void asp_add_paragraph(const asp_composer *composer, asp_tone tone, const char *text);

/* "pass" is said only of a part that had limits to meet. */
asp_table_cell asp_verdict(const asp_summary *summary, size_t part);

#endif
