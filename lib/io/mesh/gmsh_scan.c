#include "io/mesh/gmsh_scan.h"

#include <inttypes.h>

#include "io/text/number.h"

enum { LONGEST_SHOWN = 24, MOST_DIGITS = 18 };

static bool is_blank(char c) { return c == ' ' || c == '\t'; }

static bool is_space(char c) { return is_blank(c) || c == '\r' || c == '\n'; }

static void advance(ct_scan *scan) {
  const bool ends_line = *scan->at == '\n' || (*scan->at == '\r' && scan->at[1] != '\n');
  if (ends_line && scan->place->line > 0) scan->place->line++;
  scan->at++;
}

static void skip_spaces(ct_scan *scan) {
  while (is_space(*scan->at)) advance(scan);
}

static contact_status cut_short(const ct_scan *scan) {
  return FAIL_AT(scan->place, CONTACT_ERROR_INPUT,
                 "the file ends inside $%s; it was cut short, so save or copy it again",
                 scan->section);
}

static contact_status unexpected(const ct_scan *scan, const char *wanted) {
  if (scan->at == scan->end) return cut_short(scan);
  char found[LONGEST_SHOWN + 1] = "";
  for (int32_t i = 0; i < LONGEST_SHOWN && scan->at + i < scan->end; i++) {
    if (is_space(scan->at[i])) break;
    found[i] = (char)(scan->at[i] > ' ' && scan->at[i] <= '~' ? scan->at[i] : '?');
  }
  return FAIL_AT(scan->place, CONTACT_ERROR_INPUT, "found '%s'%s%s, where %s must come%s", found,
                 *scan->section ? " in $" : "", scan->section, wanted,
                 strchr(found, ',') ? "; write decimals with a point, not a comma" : "");
}

contact_status ct_scan_open(ct_scan *scan) {
  skip_spaces(scan);
  scan->binary = false;
  scan->section[0] = '\0';
  if (scan->at == scan->end) return CONTACT_OK;
  const size_t length = strcspn(scan->at, " \t\r\n");
  if (*scan->at != '$' || length < 2 || length > CT_SECTION_SIZE) {
    return unexpected(scan, "a section such as $Nodes");
  }
  memcpy(scan->section, scan->at + 1, length - 1);
  scan->section[length - 1] = '\0';
  scan->at += length;
  return CONTACT_OK;
}

static bool at_close(const ct_scan *scan) {
  return strncmp(scan->at, "$End", 4) == 0 &&
         strncmp(scan->at + 4, scan->section, strlen(scan->section)) == 0;
}

contact_status ct_scan_close(ct_scan *scan) {
  skip_spaces(scan);
  if (!at_close(scan)) return unexpected(scan, "the end of the section, by its counts,");
  scan->at += 4 + strlen(scan->section);
  return CONTACT_OK;
}

void ct_scan_skip_section(ct_scan *scan) {
  while (scan->at < scan->end && (*scan->at != '$' || !at_close(scan))) advance(scan);
}

contact_status ct_scan_end_line(ct_scan *scan) {
  if (scan->binary) return CONTACT_OK;
  while (is_blank(*scan->at)) scan->at++;
  if (!is_space(*scan->at)) return unexpected(scan, "the end of the line");
  if (scan->at[0] == '\r' && scan->at[1] == '\n') scan->at++;
  advance(scan);
  return CONTACT_OK;
}

ct_bytes ct_scan_name(ct_scan *scan, ct_arena *arena) {
  const char *first = scan->at + strspn(scan->at, " \t");
  const char *last = scan->at = first + strcspn(first, "\r\n");
  while (last > first && is_blank(last[-1])) last--;
  if (last - first >= 2 && *first == '"' && last[-1] == '"') first++, last--;
  const ct_bytes name = {ct_allocate(arena, last - first + 1, 1), last - first};
  if (name.data) COPY(name.data, first, name.size);
  return name;
}

static contact_status take_bytes(ct_scan *scan, int32_t count, void *value) {
  if (scan->end - scan->at < count) return cut_short(scan);
  for (int32_t i = 0; i < count; i++) {
    ((char *)value)[i] = scan->at[scan->swapped ? count - 1 - i : i];
  }
  scan->at += count;
  return CONTACT_OK;
}

static contact_status take_whole_text(ct_scan *scan, int64_t *value) {
  skip_spaces(scan);
  const char *digits = scan->at + (*scan->at == '-' || *scan->at == '+');
  const char *at = digits;
  int64_t whole = 0;
  for (; ct_is_digit(*at) && at - digits < MOST_DIGITS; at++) whole = 10 * whole + (*at - '0');
  if (at == scan->end) return cut_short(scan);
  if (at == digits || !is_space(*at)) return unexpected(scan, "a whole number");
  *value = *scan->at == '-' ? -whole : whole;
  scan->at = at;
  return CONTACT_OK;
}

contact_status ct_scan_int(ct_scan *scan, int64_t *value) {
  if (!scan->binary) return take_whole_text(scan, value);
  int32_t narrow = 0;
  TRY(take_bytes(scan, sizeof narrow, &narrow));
  *value = narrow;
  return CONTACT_OK;
}

contact_status ct_scan_size(ct_scan *scan, int64_t *value) {
  if (scan->binary && scan->size_bytes == 8) return take_bytes(scan, sizeof *value, value);
  TRY(ct_scan_int(scan, value));
  if (scan->binary) *value = (uint32_t)*value;
  return CONTACT_OK;
}

static contact_status take_real(ct_scan *scan, double *value) {
  if (scan->binary) return take_bytes(scan, sizeof *value, value);
  skip_spaces(scan);
  const char *end = ct_parse_real(scan->at, value);
  if (end == scan->end) return cut_short(scan);
  if (end == scan->at || !is_space(*end)) return unexpected(scan, "a number");
  scan->at = end;
  return CONTACT_OK;
}

contact_status ct_scan_reals(ct_scan *scan, int64_t count, double *values) {
  for (int64_t i = 0; i < count; i++) TRY(take_real(scan, &values[i]));
  return CONTACT_OK;
}

contact_status ct_scan_check_count(const ct_scan *scan, const char *what, int64_t count,
                                   int32_t numbers) {
  const int64_t most = (scan->end - scan->at) / (scan->binary ? 4 : 2) / numbers;
  REQUIRE_AT(scan->place, count >= 0 && count <= most,
             "$%s announces %" PRId64 " %s, which the file cannot hold; it is damaged or cut short",
             scan->section, count, what);
  return CONTACT_OK;
}

contact_status ct_scan_count(ct_scan *scan, const char *what, int32_t numbers, int64_t *count) {
  TRY(ct_scan_size(scan, count));
  return ct_scan_check_count(scan, what, *count, numbers);
}

contact_status ct_scan_skip_ints(ct_scan *scan, const char *what, int32_t each) {
  int64_t count = 0;
  int64_t dropped = 0;
  TRY(ct_scan_count(scan, what, each, &count));
  for (int64_t i = 0; i < count * each; i++) TRY(ct_scan_int(scan, &dropped));
  return CONTACT_OK;
}
