#include "io/text/encoding.h"

#include <inttypes.h>

enum { BYTE_ORDER_MARK = 0xFEFF, REPLACEMENT = 0xFFFD, LAST_CHARACTER = 0x10FFFF };

static bool is_character(uint32_t code) {
  return code <= LAST_CHARACTER && (code < 0xD800 || code > 0xDFFF);
}

static int32_t length_of(uint32_t code) {
  return 1 + (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
}

int32_t ct_utf8_length(const char *text) {
  const uint8_t *byte = (const uint8_t *)text;
  if (byte[0] < 0x80) return 1;
  if (byte[0] < 0xC0 || byte[0] >= 0xF8) return 0;
  const int32_t length = 2 + (byte[0] >= 0xE0) + (byte[0] >= 0xF0);
  uint32_t code = byte[0] & (0x7FU >> length);
  for (int32_t i = 1; i < length; i++) {
    if ((byte[i] & 0xC0U) != 0x80) return 0;
    code = code << 6U | (byte[i] & 0x3FU);
  }
  return is_character(code) && length_of(code) == length ? length : 0;
}

static void append(ct_bytes *text, uint32_t code) {
  static const uint8_t lead[] = {0, 0, 0xC0, 0xE0, 0xF0};
  if (!is_character(code)) code = REPLACEMENT;
  const int32_t length = length_of(code);
  for (int32_t i = length - 1; i > 0; i--, code >>= 6U) {
    text->data[text->size + i] = (char)(0x80U | (code & 0x3FU));
  }
  text->data[text->size] = (char)(lead[length] | code);
  text->size += length;
}

uint32_t ct_surrogate_pair(uint32_t high, uint32_t low) {
  if (high >> 10U != 0x36 || low >> 10U != 0x37) return 0;
  return 0x10000 + ((high & 0x3FFU) << 10U | (low & 0x3FFU));
}

static uint32_t unit_at(const ct_bytes *text, int64_t at, int32_t width, bool big_endian) {
  uint32_t unit = 0;
  for (int32_t i = 0; i < width && at + width <= text->size; i++) {
    unit = unit << 8U | (uint8_t)text->data[at + (big_endian ? i : width - 1 - i)];
  }
  return unit;
}

static contact_status narrow(ct_arena *arena, ct_bytes *text, int32_t width, bool big_endian) {
  ct_bytes narrowed = {0};
  NEW(arena, narrowed.data, 2 * text->size + 4);
  for (int64_t at = 0; at < text->size; at += width) {
    const uint32_t unit = unit_at(text, at, width, big_endian);
    const uint32_t pair = ct_surrogate_pair(unit, unit_at(text, at + width, width, big_endian));
    append(&narrowed, pair ? pair : unit);
    if (pair) at += width;
  }
  *text = narrowed;
  return CONTACT_OK;
}

contact_status ct_decode_wide(ct_arena *arena, ct_bytes *text) {
  /* Without a mark, a first character in ASCII shows the width and the byte order. */
  for (int32_t form = 0; form < 4; form++) {
    const int32_t width = form < 2 ? 4 : 2;
    const uint32_t first = unit_at(text, 0, width, form % 2);
    if (first != BYTE_ORDER_MARK && (first == 0 || first >= 0x80)) continue;
    TRY(narrow(arena, text, width, form % 2));
    break;
  }
  while (strncmp(text->data, "\xEF\xBB\xBF", 3) == 0) {
    *text = (ct_bytes){text->data + 3, text->size - 3};
  }
  return CONTACT_OK;
}

static uint32_t from_windows_1252(uint8_t byte) {
  static const uint16_t from_0x80[] = {
      0x20AC, 0xFFFD, 0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021, 0x02C6, 0x2030, 0x0160,
      0x2039, 0x0152, 0xFFFD, 0x017D, 0xFFFD, 0xFFFD, 0x2018, 0x2019, 0x201C, 0x201D, 0x2022,
      0x2013, 0x2014, 0x02DC, 0x2122, 0x0161, 0x203A, 0x0153, 0xFFFD, 0x017E, 0x0178};
  return byte >= 0x80 && byte < 0xA0 ? from_0x80[byte - 0x80] : byte;
}

static void warn_of_legacy(ct_place place, const char *text, int64_t at) {
  for (int64_t i = 0; place.line > 0 && i < at; i++) place.line += text[i] == '\n';
  contact_context_log(place.context, CONTACT_LOG_WARNING,
                      "%s%s%.0" PRId64
                      ": this is not UTF-8, so it is read as Windows-1252; if names "
                      "look wrong, save it as UTF-8",
                      place.path, place.line > 0 ? ":" : "", place.line);
}

contact_status ct_decode_legacy(ct_arena *arena, ct_place start, ct_bytes *text) {
  ct_bytes decoded = {0};
  NEW(arena, decoded.data, 3 * text->size + 1);
  for (int64_t at = 0; at < text->size;) {
    int32_t length = ct_utf8_length(text->data + at);
    if (length == 0 && decoded.size == at) warn_of_legacy(start, text->data, at);
    if (length == 0) append(&decoded, from_windows_1252((uint8_t)text->data[at++]));
    while (length-- > 0) decoded.data[decoded.size++] = text->data[at++];
  }
  *text = decoded;
  return CONTACT_OK;
}
