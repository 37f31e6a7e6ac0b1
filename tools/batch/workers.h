/* Processes that take one file at a time, so that a crash costs only that file. */
#ifndef ASPERITY_TOOLS_BATCH_WORKERS_H
#define ASPERITY_TOOLS_BATCH_WORKERS_H

#include "tools/batch/part.h"

/* On success every part has a record. */
bool run_workers(asp_context *ctx, const batch *work, size_t jobs, size_t *reused);

#endif
