/* A file that is written under a hidden name, and gets its own when it is whole.
 *
 * Writing cannot fail: the first error is kept for ct_sink_check. No descriptor stays open, so any
 * number of sinks can be in use. */
#ifndef CT_IO_SINK_H
#define CT_IO_SINK_H

#include "io/results/folder.h"

enum { CT_SINK_BUFFER = 1 << 15 };

typedef struct ct_sink {
  const ct_folder *folder;
  char name[CT_FILE_NAME_SIZE], partial[CT_FILE_NAME_SIZE + sizeof CT_PARTIAL_FORMAT];
  int error;
  int64_t size, flushed;
  char buffer[CT_SINK_BUFFER];
} ct_sink;

contact_status ct_sink_open(ct_arena *arena, const ct_folder *folder, const char *name,
                            ct_sink **out);
contact_status ct_sink_check(const ct_sink *sink);
contact_status ct_sink_flush(ct_sink *sink);
contact_status ct_sink_commit(ct_sink *sink);

/* Gives up a file that is not committed, and frees its space. */
void ct_sink_discard(const ct_sink *sink);

void ct_put_bytes(ct_sink *sink, const void *bytes, int64_t count);
void ct_put(ct_sink *sink, const char *text);

/* For texts of at most 255 bytes, with no floating-point numbers. */
void ct_put_format(ct_sink *sink, const char *format, ...) CONTACT_PRINTF(2);

/* Numbers that read back exactly, with `separator` between them. One that is not finite is written
 * as `missing`. */
void ct_put_reals(ct_sink *sink, int32_t count, const double *values, const char *separator,
                  const char *missing);

/* Leaves room for `count` bytes, and returns their offset. */
int64_t ct_sink_reserve(ct_sink *sink, int64_t count);
void ct_sink_fill(ct_sink *sink, int64_t offset, const void *bytes, int64_t count);

#endif
