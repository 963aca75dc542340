#include "core/text.h"

#include <stdarg.h>
#include <stdio.h>

enum { LONGEST_COMPARED = 64 };

static int lower(char c) { return c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c; }

static int keyword_letter(char c) { return c == ' ' || c == '-' ? '_' : lower(c); }

static bool same(const char *a, const char *b, int (*fold)(char)) {
  for (; *a && fold(*a) == fold(*b); a++) b++;
  return *a == *b;
}

bool ct_same_name(const char *a, const char *b) { return same(a, b, lower); }

bool ct_same_keyword(const char *a, const char *b) { return same(a, b, keyword_letter); }

contact_status ct_format(ct_arena *arena, const char **out, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  const int length = vsnprintf(NULL, 0, format, arguments);
  va_end(arguments);
  REQUIRE(arena->context, length >= 0, "a text is too long");
  char *text = NULL;
  NEW(arena, text, (int64_t)length + 1);
  va_start(arguments, format);
  (void)vsnprintf(text, (size_t)length + 1, format, arguments);
  va_end(arguments);
  *out = text;
  return CONTACT_OK;
}

/* The number of letters to insert, drop, change or swap to turn one word into the other. */
static int32_t edit_distance(const char *a, const char *b) {
  const int32_t rows = (int32_t)strnlen(a, LONGEST_COMPARED);
  const int32_t columns = (int32_t)strnlen(b, LONGEST_COMPARED);
  int32_t cost[LONGEST_COMPARED + 1][LONGEST_COMPARED + 1] = {{0}};
  for (int32_t i = 0; i <= rows; i++) cost[i][0] = i;
  for (int32_t j = 0; j <= columns; j++) cost[0][j] = j;
  for (int32_t i = 1; i <= rows; i++) {
    for (int32_t j = 1; j <= columns; j++) {
      const bool changed = keyword_letter(a[i - 1]) != keyword_letter(b[j - 1]);
      const bool swapped = i > 1 && j > 1 && lower(a[i - 1]) == lower(b[j - 2]) &&
                           lower(a[i - 2]) == lower(b[j - 1]);
      cost[i][j] = MIN(cost[i - 1][j - 1] + changed, MIN(cost[i - 1][j], cost[i][j - 1]) + 1);
      if (swapped) cost[i][j] = MIN(cost[i][j], cost[i - 2][j - 2] + 1);
    }
  }
  return cost[rows][columns];
}

void ct_hint_offer(ct_hint *hint, const char *name) {
  const int32_t distance = edit_distance(hint->wrong, name);
  if (!hint->closest || distance < hint->distance) {
    hint->closest = name;
    hint->distance = distance;
  }
  const size_t used = strlen(hint->list);
  if (hint->listed == hint->offered++ && used + strlen(name) + 3 <= sizeof hint->list) {
    (void)snprintf(hint->list + used, sizeof hint->list - used, "%s%s", used ? ", " : "", name);
    hint->listed++;
  }
}

const char *ct_hint_text(ct_hint *hint) {
  if (!hint->closest) return "there are none";
  const int32_t length = (int32_t)strnlen(hint->wrong, LONGEST_COMPARED);
  if (hint->distance <= (length + 1) / 3 || hint->listed == 0) {
    (void)snprintf(hint->text, sizeof hint->text, "did you mean '%.300s'?", hint->closest);
  } else {
    (void)snprintf(hint->text, sizeof hint->text, "use one of %s%s", hint->list,
                   hint->listed < hint->offered ? ", ..." : "");
  }
  return hint->text;
}
