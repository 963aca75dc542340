#include "io/text/source.h"

#include <contact/team.h>
#include <errno.h>
#include <inttypes.h>
#include <stdio.h>
#include <sys/stat.h>

/* A pipe or a device tells no size, and may never end. */
enum { LONGEST_STREAM = 256 << 20, CHUNK = 1 << 16 };

void ct_cite_place(const ct_place *place) {
  const char *message = contact_context_message(place->context);
  if (place->line > 0) {
    contact_context_set_message(place->context, "%s:%" PRId64 ": %s", place->path, place->line,
                                message);
  } else {
    contact_context_set_message(place->context, "%s: %s", place->path, message);
  }
}

ct_reason ct_reason_for(int error) {
  ct_reason reason = {"unknown error"};
  (void)strerror_r(error, reason.text, sizeof reason.text);
  return reason;
}

static void close_file(void *file) { (void)fclose(file); }

contact_status ct_load(ct_arena *arena, const char *path, int64_t limit, ct_bytes *bytes) {
  SCOPE(scratch, arena->context);
  const ct_place place = {arena->context, path, 0};
  FILE *file = fopen(path, "rb");
  REQUIRE_AT(&place, file, "cannot open the file: %s", ct_reason_for(errno).text);
  TRY(ct_defer(scratch, close_file, file));
  struct stat facts = {0};
  (void)fstat(fileno(file), &facts);
  REQUIRE_AT(&place, !S_ISDIR(facts.st_mode), "this is a folder; name a file");
  if (!S_ISREG(facts.st_mode)) limit = MIN(limit, LONGEST_STREAM);
  *bytes = (ct_bytes){0};
  for (int64_t wanted = facts.st_size + 1;; wanted = CHUNK) {
    REQUIRE_AT(&place, MAX(facts.st_size, bytes->size) <= limit,
               "the file is larger than the limit of %" PRId64 " MB", limit >> 20);
    if (feof(file)) break;
    RESERVE(arena, bytes->data, bytes->size + wanted + 1);
    bytes->size += (int64_t)fread(bytes->data + bytes->size, 1, (size_t)wanted, file);
    bytes->data[bytes->size] = '\0';
    REQUIRE_AT(&place, !ferror(file), "cannot read the file: %s", ct_reason_for(errno).text);
  }
  (void)contact_context_digest(arena->context, bytes->data, (size_t)bytes->size);
  return CONTACT_OK;
}
