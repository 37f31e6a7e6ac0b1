/* The run command. */
#ifndef ASPERITY_TOOLS_BATCH_RUN_H
#define ASPERITY_TOOLS_BATCH_RUN_H

#include "tools/command.h"
#include <stdint.h>

asp_options *run_options_new(void);
asp_status run_batch(const invocation *call, asp_result **out);

#endif
