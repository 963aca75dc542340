#include "core/context.h"

#include <contact/team.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#ifdef _OPENMP
#include <omp.h>
#endif

enum { MOST_THREADS = 1024 };

const char *contact_version(void) { return CONTACT_VERSION_TEXT; }

const char *contact_status_text(contact_status status) {
  static const char *const texts[] = {
      [CONTACT_OK] = "success",
      [CONTACT_ERROR_INPUT] = "bad input",
      [CONTACT_ERROR_UNSUPPORTED] = "not supported",
      [CONTACT_ERROR_STATE] = "called at the wrong time",
      [CONTACT_ERROR_MEMORY] = "out of memory",
      [CONTACT_ERROR_OUTPUT] = "cannot write",
      [CONTACT_ERROR_BACKEND] = "a library or a plug-in failed",
      [CONTACT_CANCELLED] = "cancelled",
  };
  return (uint32_t)status < COUNT_OF(texts) ? texts[status] : "unknown status";
}

contact_status contact_context_create(contact_context **out) {
  REQUIRE_HANDLE(out);
  *out = calloc(1, sizeof **out);
  if (!*out) return CONTACT_ERROR_MEMORY;
  (*out)->arena.context = *out;
  return CONTACT_OK;
}

void contact_context_destroy(contact_context *context) {
  if (context) ct_arena_close(&context->arena);
  free(context);
}

const char *contact_context_message(const contact_context *context) {
  return context ? context->message : "there is no context";
}

void contact_context_set_log(contact_context *context, contact_log_callback log, void *data) {
  if (!context) return;
  context->log = log;
  context->log_data = data;
}

void contact_context_set_progress(contact_context *context, contact_progress_callback progress,
                                  void *data) {
  if (!context) return;
  context->progress = progress;
  context->progress_data = data;
}

contact_status contact_context_set_threads(contact_context *context, int32_t threads) {
  REQUIRE_HANDLE(context);
  REQUIRE(context, threads >= 0 && threads <= MOST_THREADS,
          "%d threads are asked for; use 1 to %d, or 0 for the default", threads, MOST_THREADS);
  context->threads = threads;
  return CONTACT_OK;
}

int32_t contact_context_threads(const contact_context *context) {
#ifdef _OPENMP
  return context && context->threads > 0 ? context->threads : omp_get_max_threads();
#else
  (void)context;
  return 1;
#endif
}

const char *contact_context_backend_used(const contact_context *context) {
  return context ? context->largest.backend : NULL;
}

void contact_context_set_message(contact_context *context, const char *format, ...) {
  if (!context) return;
  char text[CT_MESSAGE_SIZE] = "";
  va_list arguments;
  va_start(arguments, format);
  (void)vsnprintf(text, sizeof text, format, arguments);
  va_end(arguments);
  memcpy(context->message, text, sizeof text);
  context->messages++;
}

void contact_context_log(contact_context *context, contact_level level, const char *format, ...) {
  if (!context || !context->log) return;
  char text[CT_MESSAGE_SIZE];
  va_list arguments;
  va_start(arguments, format);
  (void)vsnprintf(text, sizeof text, format, arguments);
  va_end(arguments);
  context->log(level, text, context->log_data);
}

contact_status contact_context_progress(contact_context *context, const char *stage,
                                        double fraction) {
  REQUIRE_HANDLE(context);
  if (context->progress && context->progress(stage, fraction, context->progress_data)) {
    return FAIL(context, CONTACT_CANCELLED, "cancelled at the stage '%s'", stage);
  }
  return CONTACT_OK;
}

static void mix(uint64_t *digest, uint64_t word) {
  *digest = (*digest ^ word) * 0x9E3779B97F4A7C15U;
  *digest ^= *digest >> 32U;
}

uint64_t contact_context_digest(contact_context *context, const void *bytes, size_t size) {
  if (!context) return 0;
  if (!bytes || size == 0) return context->digest;
  mix(&context->digest, size);
  for (size_t done = 0; done < size; done += sizeof(uint64_t)) {
    uint64_t word = 0;
    memcpy(&word, (const char *)bytes + done, MIN(size - done, sizeof word));
    mix(&context->digest, word);
  }
  return context->digest;
}
