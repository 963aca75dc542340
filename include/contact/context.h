/** @file
 * Status codes, and the context that every object belongs to.
 */
#ifndef CONTACT_CONTEXT_H
#define CONTACT_CONTEXT_H

#include <stddef.h>
#include <stdint.h>

/** The version of these headers; contact_version gives that of the library. */
#define CONTACT_VERSION_MAJOR 1
#define CONTACT_VERSION_MINOR 0
#define CONTACT_VERSION_PATCH 0

#if defined(__GNUC__)
#define CONTACT_VISIBLE __attribute__((visibility("default")))
#else
#define CONTACT_VISIBLE
#endif

#ifdef __cplusplus
#define CONTACT_API extern "C" CONTACT_VISIBLE
#else
#define CONTACT_API extern CONTACT_VISIBLE
#endif

/** In C, a struct of the API with its `size` set, the named members given and the rest zero:
 * `&CONTACT_STRUCT(contact_material, .young = 210000, .poisson = 0.3)`.
 *
 * Structs that may grow start with their own size, so that old programs work with new libraries.
 * Zero is the default of every other member. */
#define CONTACT_STRUCT(type, ...) ((type){.size = sizeof(type), __VA_ARGS__})

/** Whether a call did its work. A solver that does not converge is no failed call: see
 * contact_outcome. */
typedef enum contact_status {
  CONTACT_OK = 0,
  CONTACT_ERROR_INPUT = 1,       /**< An argument, a model or an input file is wrong. */
  CONTACT_ERROR_UNSUPPORTED = 2, /**< This solver or this build cannot do what is asked. */
  CONTACT_ERROR_STATE = 3,       /**< Called at the wrong time, such as for a missing solution. */
  CONTACT_ERROR_MEMORY = 4,
  CONTACT_ERROR_OUTPUT = 5,  /**< A file could not be written. */
  CONTACT_ERROR_BACKEND = 6, /**< A library or a plug-in failed. */
  CONTACT_CANCELLED = 7      /**< The progress callback asked to stop. */
} contact_status;

typedef enum contact_level {
  CONTACT_LOG_WARNING = 0, /**< The answer may not be the one that the user expects. */
  CONTACT_LOG_NOTE = 1,    /**< A choice made for the user. */
  CONTACT_LOG_DEBUG = 2
} contact_level;

/** Holds the last error message, the callbacks and the registered plug-ins. */
typedef struct contact_context contact_context;

/** Receives one line, without a line end. `text` is valid during the call. */
typedef void (*contact_log_callback)(contact_level level, const char *text, void *data);

/** Told of the stage of work and how much of it is done, from 0 to 1. Non-zero cancels.
 * Stages may repeat, the fraction may fall, and their names are for people: they may change. */
typedef int32_t (*contact_progress_callback)(const char *stage, double fraction, void *data);

/** The library's version, as "major.minor.patch". */
CONTACT_API const char *contact_version(void);

/** A fixed phrase for a status. Never NULL. */
CONTACT_API const char *contact_status_text(contact_status status);

/** A context with no callbacks, and with the built-in solvers and the back end "auto". */
CONTACT_API contact_status contact_context_create(contact_context **out);
CONTACT_API void contact_context_destroy(contact_context *context);

/** Why the last call failed, or the last solve did not converge. A success does not clear it. Never
 * NULL; valid until the next call on this context or its objects. */
CONTACT_API const char *contact_context_message(const contact_context *context);

/** The library prints nothing: without a callback, warnings are lost. NULL removes a callback. */
CONTACT_API void contact_context_set_log(contact_context *context, contact_log_callback log,
                                         void *data);
CONTACT_API void contact_context_set_progress(contact_context *context,
                                              contact_progress_callback progress, void *data);

/** The most OpenMP threads that the library starts, up to 1024; 0, the default, leaves that to
 * OpenMP. The threads of the BLAS are process-wide, and so are the host's to set. */
CONTACT_API contact_status contact_context_set_threads(contact_context *context, int32_t threads);

/** The number of threads in force: at least 1, and 1 in a build without OpenMP. */
CONTACT_API int32_t contact_context_threads(const contact_context *context);

/** Chooses the sparse Cholesky for later factorisations: "builtin", "cholmod", or "auto", which is
 * the default and which NULL also means. That gives CHOLMOD those with large dense blocks, if the
 * BLAS is fast. One that this build lacks is CONTACT_ERROR_UNSUPPORTED. For your own, see plugin.h.
 */
CONTACT_API contact_status contact_context_choose_backend(contact_context *context,
                                                          const char *name);

/** The name of the back end that has run this context's largest sparse Cholesky so far, on this
 * rank; never "auto". NULL if there has been none. */
CONTACT_API const char *contact_context_backend_used(const contact_context *context);

#endif
