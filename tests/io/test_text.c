/* Numbers, encodings and expressions. The C library is the reference for numbers. */
#include <float.h>
#include <stdio.h>
#include <stdlib.h>

#include "io/text/encoding.h"
#include "io/text/expression.h"
#include "io/text/number.h"
#include "support/files.h"

static double any_number(uint64_t *seed, int32_t binades) {
  const double mantissa = 2 * uniform(seed) - 1;
  return ldexp(mantissa, (int)((2 * uniform(seed) - 1) * binades));
}

static void check_round_trip(double value) {
  char text[CT_NUMBER_SIZE];
  const int32_t length = ct_print_real(value, text);
  assert_int_equal(length, strlen(text));
  if (strtod(text, NULL) != value) fail_msg("%.17g is printed as %s", value, text);
}

TEST(printed_numbers_read_back_exactly) {
  uint64_t seed = 1;
  for (int32_t i = 0; i < 200000; i++) check_round_trip(any_number(&seed, i % 8 ? 110 : 1020));
  for (int32_t power = -40; power <= 25; power++) {
    check_round_trip(nextafter(pow(10, power), 0));
    check_round_trip(pow(10, power));
    check_round_trip(nextafter(pow(10, power), INFINITY));
  }
  for (int32_t power = -1074; power <= 1023; power++) check_round_trip(ldexp(1, power));
  check_round_trip(-DBL_MAX);
}

TEST(round_numbers_are_printed_short) {
  const char *const texts[] = {"0",      "1",      "-40",  "0.1",   "1.25",
                               "0.0003", "130000", "1e-7", "2.5e20"};
  for (int32_t i = 0; i < COUNT_OF(texts); i++) {
    char text[CT_NUMBER_SIZE];
    ct_print_real(strtod(texts[i], NULL), text);
    assert_string_equal(text, texts[i]);
  }
}

TEST(numbers_are_read_as_the_c_library_reads_them) {
  uint64_t seed = 2;
  for (int32_t i = 0; i < 50000; i++) {
    char text[64];
    double value = 0;
    (void)snprintf(text, sizeof text, "%.*g", 1 + i % 25, any_number(&seed, i % 4 ? 80 : 1020));
    assert_int_equal(*ct_parse_real(text, &value), '\0');
    if (value != strtod(text, NULL)) fail_msg("%s is read as %.17g", text, value);
  }
}

TEST(a_number_ends_where_its_form_does) {
  const struct {
    const char *text;
    double value;
    int32_t length;
  } samples[] = {{"1.3D+05", 130000, 7}, {"+.5", 0.5, 3}, {"5.e-1x", 0.5, 5}, {"2e", 2, 1},
                 {"1.2.3", 1.2, 3},      {"1,5", 1, 1},   {"-.", 0, 0},       {"0e999", 0, 5}};
  for (int32_t i = 0; i < COUNT_OF(samples); i++) {
    double value = 0;
    assert_int_equal(ct_parse_real(samples[i].text, &value) - samples[i].text, samples[i].length);
    NEAR(value, samples[i].value, 0);
  }
  double value = 0;
  ct_parse_real(text_of("0.%s1%se2001", repeated("0", 2000), repeated("0", 2000)), &value);
  NEAR(value, 1, 0);
}

static const char *decoded(const char *bytes, int64_t size) {
  ct_bytes text = {ARRAY(char, size + 1), size};
  COPY(text.data, bytes, size);
  OK(ct_decode_wide(arena, &text));
  OK(ct_decode_legacy(arena, (ct_place){context, "a", 1}, &text));
  return text.data;
}

#define DECODED(literal) decoded(literal, sizeof(literal) - 1)

TEST(every_encoding_becomes_utf8) {
  const char *expected = "x\xC3\xA9\xE2\x82\xAC";
  assert_string_equal(DECODED("x\xC3\xA9\xE2\x82\xAC"), expected);
  assert_string_equal(DECODED("\xEF\xBB\xBFx\xC3\xA9\xE2\x82\xAC"), expected);
  assert_string_equal(DECODED("x\xE9\x80"), expected);
  assert_string_equal(DECODED("\xFF\xFEx\0\xE9\0\xAC\x20"), expected);
  assert_string_equal(DECODED("\0x\0\xE9\x20\xAC"), expected);
  assert_string_equal(DECODED("\xFF\xFE\0\0x\0\0\0\xE9\0\0\0\xAC\x20\0\0"), expected);
  assert_string_equal(DECODED("\xFE\xFF\xD8\x3D\xDE\x00"), "\xF0\x9F\x98\x80");
}

TEST(a_guessed_code_page_gets_one_warning) {
  DECODED("\xC3\xA9");
  assert_string_equal(logged, "");
  DECODED("\xC3\xA9\n\xE9\n\xE8");
  CONTAINS(logged, "a:2: this is not UTF-8");
  assert_int_equal(occurrences(logged, "\n"), 1);
}

TEST(overlong_and_surrogate_forms_are_not_utf8) {
  assert_int_equal(ct_utf8_length("\xC0\xAF"), 0);
  assert_int_equal(ct_utf8_length("\xED\xA0\x80"), 0);
  assert_int_equal(ct_utf8_length("\xF4\x90\x80\x80"), 0);
  assert_int_equal(ct_utf8_length("\xE2\x82"), 0);
}

static double value_of(const char *text) {
  contact_field field = {0};
  OK(ct_expression_compile(arena, text, &field));
  return field.function ? field.function((const double[]){2, 3, 5}, field.data) : field.value;
}

TEST(expressions_follow_the_rules_of_algebra) {
  NEAR(value_of("1 + 2 * 3 - 8 / 4 / 2"), 6, 0);
  NEAR(value_of("-2^2"), -4, 0);
  NEAR(value_of("+3 * 2^+2"), 12, 0);
  NEAR(value_of("2^3^2"), 512, 0);
  NEAR(value_of("2**-1 * (1 - -1) "), 1, 0);
  NEAR(value_of("100 * X + 10 * y + z"), 235, 0);
  NEAR(value_of("max(x, min(y, z)) + sign(-z) + hypot(y, 4)"), 7, 0);
  NEAR(value_of("sin(PI / 6) + log(exp(x)) + atan2(1, 0) / pi + log10(1D3)"), 6, 1e-15);
  assert_true(isnan(value_of("max(sqrt(-x), 0)")));
}

TEST(a_constant_expression_is_a_plain_value) {
  contact_field field = {0};
  OK(ct_expression_compile(arena, "sqrt(16) / 8", &field));
  assert_true(!field.function && field.value == 0.5);
}

TEST(mistakes_in_expressions_have_a_column) {
  const char *const mistakes[][2] = {
      {"2 x", "'x' at column 3"},      {"1 + sine(x)", "column 5; did you mean 'sin'?"},
      {"(1 + x", "ends at column 7"},  {"0,5 * x", "a comma at column 2"},
      {"min(1)", "a second argument"}, {"sin x", "where '(' must come"},
      {"", "ends at column 1"}};
  contact_field field = {0};
  for (int32_t i = 0; i < COUNT_OF(mistakes); i++) {
    REFUSED(ct_expression_compile(arena, mistakes[i][0], &field), mistakes[i][1]);
  }
}

TEST(expressions_may_be_long_but_not_deep) {
  contact_field field = {0};
  NEAR(value_of(text_of("%sx", repeated("1+", 50000))), 50002, 0);
  NEAR(value_of(text_of("%sx%s", repeated("1+1*max(0,", 63), repeated(")", 63))), 65, 0);
  REFUSED(ct_expression_compile(arena, repeated("(", 100000), &field), "limit of 64");
  REFUSED(ct_expression_compile(arena, repeated("-", 100000), &field), "limit of 64");
  REFUSED(ct_expression_compile(arena, repeated("2^", 100000), &field), "limit of 64");
}

RUN_TESTS(CASE(printed_numbers_read_back_exactly), CASE(round_numbers_are_printed_short),
          CASE(numbers_are_read_as_the_c_library_reads_them),
          CASE(a_number_ends_where_its_form_does), CASE(every_encoding_becomes_utf8),
          CASE(a_guessed_code_page_gets_one_warning),
          CASE(overlong_and_surrogate_forms_are_not_utf8),
          CASE(expressions_follow_the_rules_of_algebra),
          CASE(a_constant_expression_is_a_plain_value), CASE(mistakes_in_expressions_have_a_column),
          CASE(expressions_may_be_long_but_not_deep))
