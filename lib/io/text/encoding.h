/* From the encodings that editors save to UTF-8. */
#ifndef CT_IO_ENCODING_H
#define CT_IO_ENCODING_H

#include "io/text/source.h"

/* The length of the valid UTF-8 character at `text`, or 0. It reads no further than a zero. */
int32_t ct_utf8_length(const char *text);

/* The character that two units of UTF-16 stand for, or 0 if they are no such pair. */
uint32_t ct_surrogate_pair(uint32_t high, uint32_t low);

/* Turns UTF-16 and UTF-32 into UTF-8, and drops a byte-order mark. Other bytes stay as they are. */
contact_status ct_decode_wide(ct_arena *arena, ct_bytes *text);

/* Reads every byte that is no part of a valid UTF-8 character as Windows-1252. That is a guess, so
 * it warns of the first such byte. `start` is where the text starts. */
contact_status ct_decode_legacy(ct_arena *arena, ct_place start, ct_bytes *text);

#endif
