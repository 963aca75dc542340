#include "io/report/html.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#include "io/text/encoding.h"
#include "io/text/number.h"

enum { LONGEST_NAME = 120, USUAL_DIGITS = 4, MOST_DIGITS = 15, FARTHEST = 100000 };

#define MINUS "\xE2\x88\x92"

static void put_text(ct_sink *sink, const char *text, int32_t longest) {
  for (const char *at = text ? text : "", *start = at; *at;) {
    const int32_t length = ct_utf8_length(at);
    if (at - start >= longest) {
      ct_put(sink, "&hellip;");
      return;
    }
    if (length == 0 || (length == 1 && *at < ' ')) {
      ct_put(sink, length && strchr("\t\r\n", *at) ? " " : "\xEF\xBF\xBD");
    } else if (strchr("<>&\"'", *at)) {
      ct_put_format(sink, "&#%d;", *at);
    } else {
      ct_put_bytes(sink, at, length);
    }
    at += MAX(length, 1);
  }
}

/* The significant digits, without zeros at the end. Returns the power of ten of the first. */
static int32_t round_digits(double value, int32_t precision, char digits[CT_NUMBER_SIZE]) {
  char text[2 * CT_NUMBER_SIZE];
  (void)snprintf(text, sizeof text, "%.*e", MIN(MAX(precision, 1), MOST_DIGITS) - 1, fabs(value));
  int32_t count = 0;
  const char *at = text;
  for (; *at != 'e'; at++) {
    if (ct_is_digit(*at)) digits[count++] = *at;
  }
  while (count > 1 && digits[count - 1] == '0') count--;
  digits[count] = '\0';
  return (int32_t)strtol(at + 1, NULL, 10);
}

static void put_number(ct_sink *sink, double value, int32_t precision) {
  if (!isfinite(value)) {
    ct_put(sink, "&ndash;");
    return;
  }
  char digits[CT_NUMBER_SIZE] = "";
  const int32_t power = round_digits(value, precision, digits);
  const int32_t count = (int32_t)strlen(digits);
  if (value < 0) ct_put(sink, MINUS);
  if (power < -3 || power > 5) {
    ct_put_format(sink, "%c%s%se%s%d", digits[0], count > 1 ? "." : "", digits + 1,
                  power < 0 ? MINUS : "", abs(power));
  } else if (power < 0) {
    ct_put_format(sink, "0.%.*s%s", -power - 1, "00", digits);
  } else if (count <= power + 1) {
    ct_put_format(sink, "%s%.*s", digits, power + 1 - count, "00000");
  } else {
    ct_put_format(sink, "%.*s.%s", power + 1, digits, digits + power + 1);
  }
}

static void put_coordinate(ct_sink *sink, double value) {
  const int tenths = (int)lround(10 * fmin(fmax(value, -FARTHEST), FARTHEST));
  ct_put_format(sink, "%s%d.%d", tenths < 0 ? "-" : "", abs(tenths) / 10, abs(tenths) % 10);
}

void ct_html(ct_sink *sink, const char *format, ...) {
  va_list values;
  va_start(values, format);
  for (const char *mark; (mark = strchr(format, '%')); format = mark + 1) {
    ct_put_bytes(sink, format, mark++ - format);
    const int precision = *mark == '.' ? va_arg(values, int) : 0;
    if (*mark == '.') mark += 2;
    switch (*mark) {
    case 's':
      put_text(sink, va_arg(values, const char *), precision ? precision : LONGEST_NAME);
      break;
    case 'd': ct_put_format(sink, "%d", va_arg(values, int)); break;
    case 'g': put_number(sink, va_arg(values, double), precision ? precision : USUAL_DIGITS); break;
    case 'f': put_coordinate(sink, va_arg(values, double)); break;
    default: ct_put(sink, "%");
    }
  }
  va_end(values);
  ct_put(sink, format);
}
