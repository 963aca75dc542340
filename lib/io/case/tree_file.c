/* From a file as it was saved to text that libyaml takes. */
#include <stdio.h>
#include <stdlib.h>

#include "io/case/tree.h"
#include "io/text/encoding.h"

enum { LARGEST_CASE = 16 << 20, END_OF_FILE_MARK = 0x1A };

/* The code of an escape \uXXXX at `text`, or 0. */
static uint32_t escaped_unit(const char *text) {
  char digits[5] = "";
  if (strncmp(text, "\\u", 2) != 0 || strnlen(text, 6) < 6) return 0;
  memcpy(digits, text + 2, 4);
  return (uint32_t)strtoul(digits, NULL, 16);
}

/* JSON writes a character past U+FFFF as two escapes, and YAML as one. */
static void join_surrogates(ct_bytes *text) {
  int64_t size = 0;
  for (int64_t at = 0; at < text->size;) {
    const uint32_t high = escaped_unit(text->data + at);
    const uint32_t pair = high ? ct_surrogate_pair(high, escaped_unit(text->data + at + 6)) : 0;
    if (pair) {
      size += snprintf(text->data + size, 12, "\\U%08X", pair);
      at += 12;
      continue;
    }
    if (text->data[at] == '\\' && text->data[at + 1] == '\\') text->data[size++] = text->data[at++];
    text->data[size++] = text->data[at++];
  }
  text->size = size;
  text->data[size] = '\0';
}

/* Turns tabs into spaces where they cannot mean anything: on lines with no content, and in front of
 * the brace that opens JSON. A no-break space, as pasted from a document, is a space anywhere,
 * and one of zero width is dropped. */
static void plain_spaces(ct_bytes *text, bool json) {
  int64_t size = 0;
  int64_t blank_until = 0;
  for (int64_t at = 0; at < text->size; at++) {
    const char *here = text->data + at;
    if (size == 0 || text->data[size - 1] == '\n') {
      const size_t indent = strspn(here, " \t");
      if (json || strchr("#\r\n", here[indent])) blank_until = at + (int64_t)indent;
    }
    if (strncmp(here, "\xE2\x80\x8B", 3) == 0) {
      at += 2;
      continue;
    }
    const bool no_break = strncmp(here, "\xC2\xA0", 2) == 0;
    text->data[size++] = (char)(no_break || at < blank_until ? ' ' : *here);
    at += no_break;
  }
  text->size = size;
  text->data[size] = '\0';
}

contact_status ct_tree_read(ct_arena *arena, const char *path, ct_node *root) {
  const ct_place start = {arena->context, path, 1};
  ct_bytes text = {0};
  TRY(ct_load(arena, path, LARGEST_CASE, &text));
  TRY(ct_decode_wide(arena, &text));
  TRY(ct_decode_legacy(arena, start, &text));
  if (text.size > 0 && text.data[text.size - 1] == END_OF_FILE_MARK) text.data[--text.size] = '\0';
  const bool json = text.data[strspn(text.data, " \t\r\n")] == '{';
  if (json) join_surrogates(&text);
  plain_spaces(&text, json);
  return ct_tree_parse(arena, start, text, root);
}
