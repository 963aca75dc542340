/* Names as people type them. Nothing here depends on the locale. */
#ifndef CT_TEXT_H
#define CT_TEXT_H

#include "core/base.h"

/* Equal but for the case of ASCII letters. */
bool ct_same_name(const char *a, const char *b);

/* The same, and a space or a hyphen equals an underscore. */
bool ct_same_keyword(const char *a, const char *b);

/* Formats, as printf would, into a string of the arena. */
contact_status ct_format(ct_arena *arena, const char **out, const char *format, ...)
    CONTACT_PRINTF(3);

/* Builds the remedy for a name that was not found. Start with {.wrong = name}, offer each name that
 * exists, then read the text. Offered names must live until then. */
typedef struct ct_hint {
  const char *wrong, *closest;
  int32_t distance, offered, listed;
  char list[320], text[400];
} ct_hint;

void ct_hint_offer(ct_hint *hint, const char *name);

/* "did you mean 'x'?" if one is close, or else "use one of a, b, c". */
const char *ct_hint_text(ct_hint *hint);

#endif
