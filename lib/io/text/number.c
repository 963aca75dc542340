#include "io/text/number.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

/* No more than 767 digits can decide how a double is rounded. */
enum { EXACT_POWER = 22, DECIDING_DIGITS = 768, FULL_DIGITS = 17, HUGE_EXPONENT = 100000000 };

static const double power_of_ten[EXACT_POWER + 1] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                                     1e8,  1e9,  1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
                                                     1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};

static const char *add_exponent(const char *text, int64_t *exponent) {
  if (!*text || !strchr("eEdD", *text)) return text;
  const char *at = text + 1 + (text[1] == '+' || text[1] == '-');
  if (!ct_is_digit(*at)) return text;
  int64_t power = 0;
  for (; ct_is_digit(*at); at++) power = MIN(10 * power + (*at - '0'), HUGE_EXPONENT);
  *exponent += text[1] == '-' ? -power : power;
  return at;
}

/* The value of `count` digits times a power of ten. `digits` has room to append the power. */
static double scale(char *digits, int32_t count, int64_t exponent) {
  uint64_t whole = 0;
  for (int32_t i = 0; i < MIN(count, FULL_DIGITS); i++) whole = 10 * whole + (digits[i] - '0');
  if (whole <= (uint64_t)1 << 53U && llabs(exponent) <= EXACT_POWER) {
    const double power = power_of_ten[llabs(exponent)];
    return exponent < 0 ? (double)whole / power : (double)whole * power;
  }
  /* Without a decimal point, the locale has no say. */
  (void)snprintf(digits + count, CT_NUMBER_SIZE, "e%" PRId64, exponent);
  return count ? strtod(digits, NULL) : 0;
}

const char *ct_parse_real(const char *text, double *value) {
  const char *at = text + (*text == '+' || *text == '-');
  if (!ct_is_digit(at[*at == '.'])) return text;
  char digits[DECIDING_DIGITS + CT_NUMBER_SIZE];
  int32_t count = 0;
  int64_t exponent = 0;
  for (bool fraction = false; ct_is_digit(*at) || (*at == '.' && !fraction); at++) {
    if (*at == '.') {
      fraction = true;
      continue;
    }
    exponent += (count == DECIDING_DIGITS) - fraction;
    if (count < DECIDING_DIGITS && (count > 0 || *at != '0')) digits[count++] = *at;
  }
  at = add_exponent(at, &exponent);
  *value = (*text == '-' ? -1 : 1) * scale(digits, count, exponent);
  return at;
}

/* Writes a positive number as digits times a power of ten, through the C library. */
static int64_t digits_by_printf(double value, int32_t *exponent) {
  char text[2 * CT_NUMBER_SIZE];
  (void)snprintf(text, sizeof text, "%.16e", value);
  int64_t digits = 0;
  const char *at = text;
  for (; *at && *at != 'e'; at++) {
    if (ct_is_digit(*at)) digits = 10 * digits + (*at - '0');
  }
  *exponent = (int32_t)strtol(at + 1, NULL, 10) - 16;
  return digits;
}

/* The same, several times faster for ordinary magnitudes, and short where few digits are exact. */
static int64_t digits_of(double value, int32_t *exponent) {
  int32_t shift = FULL_DIGITS - 1 - (int32_t)floor(log10(value) - 1e-9);
  if (shift < 2 || shift > 2 * EXACT_POWER) return digits_by_printf(value, exponent);
  const int32_t short_shift = MIN(shift - 2, EXACT_POWER);
  const double few = rint(value * power_of_ten[short_shift]);
  *exponent = -short_shift;
  if (few / power_of_ten[short_shift] == value) return (int64_t)few;
  /* The product is carried as the sum of two doubles, which holds some 30 digits. */
  double high = value;
  double low = 0;
  for (*exponent = -shift; shift > 0; shift -= EXACT_POWER) {
    const double power = power_of_ten[MIN(shift, EXACT_POWER)];
    const double product = high * power;
    low = fma(high, power, -product) + low * power;
    high = product;
  }
  return (int64_t)high + llrint(low);
}

/* Writes at least `least` digits, the last `decimals` of them after a point. */
static char *put_digits(char *at, int64_t digits, int32_t least, int32_t decimals) {
  char reversed[CT_NUMBER_SIZE];
  int32_t count = 0;
  for (; digits > 0 || count < least; digits /= 10) reversed[count++] = (char)('0' + digits % 10);
  while (count > 0) {
    if (count == decimals) *at++ = '.';
    *at++ = reversed[--count];
  }
  return at;
}

int32_t ct_print_real(double value, char text[CT_NUMBER_SIZE]) {
  char *at = text;
  if (value < 0) *at++ = '-';
  int32_t exponent = 0;
  int64_t digits = value == 0 ? 0 : digits_of(fabs(value), &exponent);
  for (; digits > 0 && digits % 10 == 0; digits /= 10) exponent++;
  int32_t decimals = 0;
  for (int64_t rest = digits; rest >= 10; rest /= 10) decimals++;
  const int32_t magnitude = exponent + decimals;
  if (magnitude >= -4 && magnitude < FULL_DIGITS - 1) {
    for (; exponent > 0; exponent--) digits *= 10;
    at = put_digits(at, digits, 1 - exponent, -exponent);
  } else {
    at = put_digits(at, digits, 1, decimals);
    *at++ = 'e';
    if (magnitude < 0) *at++ = '-';
    at = put_digits(at, abs(magnitude), 1, 0);
  }
  *at = '\0';
  return (int32_t)(at - text);
}
