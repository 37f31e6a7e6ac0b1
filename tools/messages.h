/* What the program says on stderr. */
#ifndef ASPERITY_TOOLS_MESSAGES_H
#define ASPERITY_TOOLS_MESSAGES_H

#include "tools/command.h"

void complain(const char *format, ...) __attribute__((format(printf, 1, 2)));

#define wrong_usage(...) (complain(__VA_ARGS__), EXIT_USAGE)

/* The exit status that a library call leads to. Prints its error, if any. */
exit_status outcome(const asp_context *ctx, asp_status status);

/* Shows a bar for work that takes long, if stderr is a terminal. */
void show_progress(asp_context *ctx);
void clear_progress(void);

#endif
