/* Parameters of cards, and fields of data lines. */
#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>

#include "io/deck/cards.h"
#include "io/text/number.h"

enum { MOST_DIGITS = 12, LONGEST_LOG = 1024 };

/* Whether `word` is the start of `list`, up to `stop` or the end. */
static bool starts_list(const char *list, const char *word, char stop) {
  for (;; list++, word++) {
    while (ct_is_blank(*list)) list++;
    while (ct_is_blank(*word)) word++;
    if (!*list || *list == stop) return !*word;
    if (ct_capital(*list) != ct_capital(*word)) return false;
  }
}

bool ct_same_word(const char *a, const char *b) { return starts_list(a, b, '\0'); }

int32_t ct_word_index(const char *list, const char *word) {
  for (int32_t index = 0;; index++, list++) {
    if (starts_list(list, word, '|')) return index;
    list = strchr(list, '|');
    if (!list) return -1;
  }
}

void ct_log_at(const ct_place *place, contact_level level, const char *format, ...) {
  char text[LONGEST_LOG];
  va_list arguments;
  va_start(arguments, format);
  (void)vsnprintf(text, sizeof text, format, arguments);
  va_end(arguments);
  contact_context_log(place->context, level, "%s:%" PRId64 ": %s", place->path, place->line, text);
}

contact_status ct_card_allow(const ct_card *card, const char *list) {
  for (int32_t i = 0; i < card->parameters; i++) {
    const char *name = card->parameter[i].name;
    if (ct_word_index(list, name) >= 0) continue;
    return UNSUPPORTED(&card->place, "the parameter %s of *%s is not supported; it takes %s", name,
                       card->keyword, *list ? list : "none");
  }
  return CONTACT_OK;
}

const char *ct_card_value(const ct_card *card, const char *names) {
  for (int32_t i = 0; i < card->parameters; i++) {
    if (ct_word_index(names, card->parameter[i].name) >= 0) return card->parameter[i].value;
  }
  return NULL;
}

contact_status ct_card_require(const ct_card *card, const char *names, const char **value) {
  *value = ct_card_value(card, names);
  REQUIRE_AT(&card->place, *value && **value, "*%s needs a value for the parameter %s",
             card->keyword, names);
  return CONTACT_OK;
}

contact_status ct_card_real(const ct_card *card, const char *name, double *value) {
  const char *text = ct_card_value(card, name);
  REQUIRE_AT(&card->place, !text || ct_text_real(text, value),
             "%s of *%s is '%s', which is not a finite number", name, card->keyword, text);
  return CONTACT_OK;
}

contact_status ct_card_choice(const ct_card *card, const char *name, const char *list,
                              int32_t *choice) {
  const char *text = ct_card_value(card, name);
  if (!text) return CONTACT_OK;
  *choice = ct_word_index(list, text);
  if (*choice >= 0) return CONTACT_OK;
  return UNSUPPORTED(&card->place, "*%s, %s=%s is not supported; it takes %s", card->keyword, name,
                     text, list);
}

bool ct_text_real(const char *text, double *value) {
  const char *end = ct_parse_real(text, value);
  if (end > text && (*end == '+' || *end == '-')) { /* Fortran may leave out the E. */
    char spelt[CT_FIELD_SIZE + 1];
    (void)snprintf(spelt, sizeof spelt, "%.*se%s", (int)(end - text), text, end);
    return !*ct_parse_real(spelt, value) && isfinite(*value);
  }
  return end > text && !*end && isfinite(*value);
}

int64_t ct_text_label(const char *text) {
  int64_t label = 0;
  int32_t digits = 0;
  for (; ct_is_digit(text[digits]) && digits < MOST_DIGITS; digits++) {
    label = 10 * label + (text[digits] - '0');
  }
  return digits > 0 && !text[digits] ? label : -1;
}

void ct_row_start(ct_row *row, const ct_line *line) {
  row->place = &line->place;
  row->rest = line->text;
  row->field[0] = '\0';
}

bool ct_row_done(const ct_row *row) { return !row->rest[strspn(row->rest, " \t,")]; }

contact_status ct_row_next(ct_row *row) {
  const char *at = row->rest;
  int32_t length = 0;
  for (bool quoted = false; *at && (quoted || *at != ','); at++) {
    quoted = quoted != (*at == '"');
    if (*at == '"' || (length == 0 && ct_is_blank(*at))) continue;
    if (length == CT_FIELD_SIZE - 1 && ct_is_blank(*at)) continue;
    REQUIRE_AT(row->place, length < CT_FIELD_SIZE - 1,
               "a field is longer than the limit of %d characters", CT_FIELD_SIZE - 1);
    row->field[length++] = *at;
  }
  while (length > 0 && ct_is_blank(row->field[length - 1])) length--;
  row->field[length] = '\0';
  row->rest = at + (*at == ',');
  return CONTACT_OK;
}

contact_status ct_row_reals(ct_row *row, int32_t count, double *values) {
  for (int32_t i = 0; i < count; i++) {
    TRY(ct_row_next(row));
    REQUIRE_AT(row->place, !*row->field || ct_text_real(row->field, &values[i]),
               "'%s' is not a finite number", row->field);
  }
  return CONTACT_OK;
}

contact_status ct_row_label(ct_row *row, const char *what, int64_t *label) {
  TRY(ct_row_next(row));
  *label = ct_text_label(row->field);
  REQUIRE_AT(row->place, *label >= 0, "expected %s, but found '%s'", what, row->field);
  return CONTACT_OK;
}

contact_status ct_row_end(const ct_row *row) {
  REQUIRE_AT(row->place, ct_row_done(row), "the line has too many fields, from '%.40s' on",
             row->rest + strspn(row->rest, " \t,"));
  return CONTACT_OK;
}

contact_status ct_line_reals(const ct_line *line, int32_t count, double *values) {
  ct_row row;
  ct_row_start(&row, line);
  TRY(ct_row_reals(&row, count, values));
  return ct_row_end(&row);
}
