/* Any text as an expression. Brackets round one must not change its value, and that value must
 * read back exactly once it is printed. */
#include "io/text/expression.h"
#include "core/text.h"
#include "fuzz.h"
#include "io/text/number.h"

static double value_of(const contact_field *field) {
  return field->function ? field->function((const double[]){0.5, -2, 3}, field->data)
                         : field->value;
}

static contact_status check(contact_context *context, const uint8_t *data, size_t size) {
  SCOPE(arena, context);
  ct_bytes text = {0};
  contact_field field = {0};
  TRY(as_file(arena, data, size, &text));
  TRY(ct_expression_compile(arena, text.data, &field));
  const double value = value_of(&field);
  if (!isfinite(value)) return CONTACT_OK;

  char printed[CT_NUMBER_SIZE];
  double read = NAN;
  const int32_t length = ct_print_real(value, printed);
  EXPECT(ct_parse_real(printed, &read) == printed + length && read == value);

  const char *bracketed = NULL;
  TRY(ct_format(arena, &bracketed, "(%s)", text.data));
  TRY(ct_expression_compile(arena, bracketed, &field)); /* It may now be nested too deeply. */
  EXPECT(value_of(&field) == value);
  return CONTACT_OK;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  contact_context *context = fresh_context();
  expect_verdict(context, check(context, data, size));
  contact_context_destroy(context);
  return 0;
}
