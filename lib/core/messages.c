/* What a context tells its host: the last error, the log and the progress. Nothing here allocates,
 * so an arena can report through it. The contracts are in the public headers. */
#include <stdarg.h>
#include <stdio.h>

#include "core/context.h"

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
