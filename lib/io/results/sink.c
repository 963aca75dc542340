#include "io/results/sink.h"

#include <errno.h>
#include <fcntl.h>
#include <stdarg.h>
#include <stdio.h>
#include <unistd.h>

#include "io/text/number.h"

enum { LONGEST_FORMATTED = 255 };

contact_status ct_sink_open(ct_arena *arena, const ct_folder *folder, const char *name,
                            ct_sink **out) {
  ct_sink *sink = NULL;
  NEW(arena, sink, 1);
  sink->folder = folder;
  (void)snprintf(sink->name, sizeof sink->name, "%s", name);
  (void)snprintf(sink->partial, sizeof sink->partial, CT_PARTIAL_FORMAT, name);
  const int file =
      openat(folder->descriptor, sink->partial, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
  if (file < 0 || close(file) != 0) sink->error = errno;
  *out = sink;
  return ct_sink_check(sink);
}

contact_status ct_sink_check(const ct_sink *sink) {
  return sink->error ? ct_folder_fail(sink->folder, sink->name, sink->error) : CONTACT_OK;
}

void ct_sink_fill(ct_sink *sink, int64_t offset, const void *bytes, int64_t count) {
  if (sink->error || count == 0) return;
  const int file = openat(sink->folder->descriptor, sink->partial, O_WRONLY | O_CLOEXEC);
  if (file < 0) {
    sink->error = errno;
    return;
  }
  for (int64_t done = 0; done < count && !sink->error;) {
    const ssize_t written =
        pwrite(file, (const char *)bytes + done, (size_t)(count - done), (off_t)(offset + done));
    if (written > 0) done += written;
    if (written == 0) sink->error = ENOSPC;
    if (written < 0 && errno != EINTR) sink->error = errno;
  }
  if (close(file) != 0 && !sink->error) sink->error = errno;
}

int64_t ct_sink_reserve(ct_sink *sink, int64_t count) {
  ct_sink_fill(sink, sink->flushed, sink->buffer, sink->size - sink->flushed);
  sink->size += count;
  sink->flushed = sink->size;
  return sink->size - count;
}

contact_status ct_sink_flush(ct_sink *sink) {
  (void)ct_sink_reserve(sink, 0);
  return ct_sink_check(sink);
}

contact_status ct_sink_commit(ct_sink *sink) {
  TRY(ct_sink_flush(sink));
  const int folder = sink->folder->descriptor;
  if (renameat(folder, sink->partial, folder, sink->name) != 0) sink->error = errno;
  return ct_sink_check(sink);
}

void ct_sink_discard(const ct_sink *sink) {
  (void)unlinkat(sink->folder->descriptor, sink->partial, 0);
}

void ct_put_bytes(ct_sink *sink, const void *bytes, int64_t count) {
  if (count > CT_SINK_BUFFER - (sink->size - sink->flushed)) {
    ct_sink_fill(sink, ct_sink_reserve(sink, count), bytes, count);
    return;
  }
  memcpy(sink->buffer + (sink->size - sink->flushed), bytes, (size_t)count);
  sink->size += count;
}

void ct_put(ct_sink *sink, const char *text) { ct_put_bytes(sink, text, (int64_t)strlen(text)); }

void ct_put_format(ct_sink *sink, const char *format, ...) {
  char text[LONGEST_FORMATTED + 1];
  va_list arguments;
  va_start(arguments, format);
  (void)vsnprintf(text, sizeof text, format, arguments);
  va_end(arguments);
  ct_put(sink, text);
}

void ct_put_reals(ct_sink *sink, int32_t count, const double *values, const char *separator,
                  const char *missing) {
  for (int32_t i = 0; i < count; i++) {
    char text[CT_NUMBER_SIZE];
    if (i > 0) ct_put(sink, separator);
    if (isfinite(values[i])) {
      ct_put_bytes(sink, text, ct_print_real(values[i], text));
    } else {
      ct_put(sink, missing);
    }
  }
}
