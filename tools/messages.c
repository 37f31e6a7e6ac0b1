#include "tools/messages.h"

#include <stdarg.h>
#include <stdio.h>
#include <time.h>
#include <unistd.h>

static bool bar_shown;
static double started;

static double seconds(void)
{
    struct timespec now = {0};
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

static int draw_bar(const char *task, double done, void *user)
{
    static const char full[] = "##############################";
    (void)user;
    if (seconds() - started > 0.5) {
        (void)fprintf(stderr, "\r\033[K[%-30.*s] %3.0f %% %s", (int)(done * 30), full, 100 * done,
                      task);
        bar_shown = true;
    }
    return 0;
}

void show_progress(asp_context *ctx)
{
    started = seconds();
    if (isatty(STDERR_FILENO))
        asp_context_set_progress(ctx, draw_bar, NULL);
}

void clear_progress(void)
{
    if (bar_shown)
        (void)fputs("\r\033[K", stderr);
    bar_shown = false;
}

void complain(const char *format, ...)
{
    va_list arguments;
    clear_progress();
    (void)fputs("asperity: ", stderr);
    va_start(arguments, format);
    (void)vfprintf(stderr, format, arguments);
    va_end(arguments);
    (void)fputc('\n', stderr);
}

exit_status outcome(const asp_context *ctx, asp_status status)
{
    if (status == ASP_OK)
        return EXIT_DONE;
    complain("%s", asp_context_error(ctx));
    return status == ASP_ERROR_USAGE ? EXIT_USAGE : EXIT_FAILED;
}
