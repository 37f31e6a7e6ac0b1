/* Status codes, and the context that carries a call's error, thread count and progress. */
#ifndef ASPERITY_CONTEXT_H
#define ASPERITY_CONTEXT_H

/* These four macros serve the headers, and are no part of the interface. */
#ifdef __GNUC__
#define ASP_API __attribute__((visibility("default")))
#define ASP_MUST_CHECK __attribute__((warn_unused_result))
#else
#define ASP_API
#define ASP_MUST_CHECK
#endif

#ifdef __cplusplus
#define ASP_BEGIN_DECLS extern "C" {
#define ASP_END_DECLS }
#else
#define ASP_BEGIN_DECLS
#define ASP_END_DECLS
#endif

ASP_BEGIN_DECLS

/** On anything but ASP_OK a call leaves its outputs untouched. Later releases may add codes. */
typedef enum asp_status {
    ASP_OK = 0,
    ASP_ERROR_USAGE = 1,    /* a wrong option or argument */
    ASP_ERROR_INPUT = 2,    /* a missing, damaged, foreign or ambiguous file */
    ASP_ERROR_ANALYSIS = 3, /* the data cannot give what was asked */
    ASP_ERROR_OUTPUT = 4,   /* a file could not be written */
    ASP_ERROR_MEMORY = 5,
    ASP_CANCELLED = 6
} asp_status;

/** Serves one call at a time: give each thread its own. Every ..._free() takes NULL. */
typedef struct asp_context asp_context;

/** Called on the caller's thread, with `done` from 0 to 1. Return nonzero to cancel. */
typedef int (*asp_progress_fn)(const char *task, double done, void *user);

/** Such as "0.1.0". */
ASP_API const char *asp_version(void);

/** NULL if memory ran out. */
ASP_API asp_context *asp_context_new(void);
ASP_API void asp_context_free(asp_context *ctx);

/** Why the last call failed: the file, the cause and the remedy. Valid until the next call. */
ASP_API const char *asp_context_error(const asp_context *ctx);

/** 0, the default, uses every core. The count changes no result. */
ASP_API void asp_context_set_threads(asp_context *ctx, int threads);
/** `user` is passed to `progress`, which may be NULL. */
ASP_API void asp_context_set_progress(asp_context *ctx, asp_progress_fn progress, void *user);

ASP_END_DECLS
#endif
