/* Files for tests, in a folder that is removed when the test ends. Paths and texts live until then.
 */
#ifndef TEST_FILES_H
#define TEST_FILES_H

#include "support/check.h"

/* Formats as printf would. */
const char *text_of(const char *format, ...) CONTACT_PRINTF(1);

/* `text` with the first `old`, which must be there, replaced. */
const char *replaced(const char *text, const char *old, const char *fresh);

/* `count` times `piece`. */
const char *repeated(const char *piece, int32_t count);

int32_t occurrences(const char *text, const char *piece);

/* The path of `name` in the test's folder. */
const char *test_path(const char *name);

/* These return the file's path. */
const char *write_bytes(const char *name, const void *bytes, size_t size);
const char *write_text(const char *name, const char *text);

/* The file's bytes and a zero. `size` may be NULL. */
const char *read_bytes(const char *name, size_t *size);

/* The names in a folder, sorted and with a space between them, or "(none)" if it is not there. */
const char *listing(const char *name);

/* The number after `words` in `text`, and after `skip` more numbers. */
double number_after(const char *text, const char *words, int32_t skip);

#endif
