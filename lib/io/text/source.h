/* Input files, and errors that point into them. */
#ifndef CT_IO_SOURCE_H
#define CT_IO_SOURCE_H

#include "core/base.h"

typedef struct ct_place {
  contact_context *context;
  const char *path;
  int64_t line; /* From 1; 0 where lines mean nothing. */
} ct_place;

/* Puts "path:line: " in front of the context's message. */
void ct_cite_place(const ct_place *place);

/* FAIL, REQUIRE and TRY, with the place in front of the message. */
#define FAIL_AT(place, status, ...)                                                                \
  (contact_context_set_message((place)->context, __VA_ARGS__), ct_cite_place(place), (status))

#define REQUIRE_AT(place, condition, ...)                                                          \
  do {                                                                                             \
    if (!(condition)) return FAIL_AT(place, CONTACT_ERROR_INPUT, __VA_ARGS__);                     \
  } while (0)

#define TRY_AT(place, call)                                                                        \
  do {                                                                                             \
    const contact_status located_ = (call);                                                        \
    if (located_ != CONTACT_OK) return ct_cite_place(place), located_;                             \
  } while (0)

/* `size` bytes, and a zero after them. */
typedef struct ct_bytes {
  char *data;
  int64_t size;
} ct_bytes;

/* Reads a whole file of at most `limit` bytes. */
contact_status ct_load(ct_arena *arena, const char *path, int64_t limit, ct_bytes *bytes);

/* What the system says of an errno value. */
typedef struct ct_reason {
  char text[128];
} ct_reason;

ct_reason ct_reason_for(int error);

#endif
