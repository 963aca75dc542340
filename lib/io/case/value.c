#include "io/case/value.h"

#include <stdio.h>

#include "core/text.h"
#include "io/text/expression.h"
#include "io/text/number.h"

enum { LONGEST_LISTING = 200 };

#define NOT_FINITE "'%s' is %.60s, which is not a finite number"

static int32_t position(const char *const *words, const char *word) {
  for (int32_t i = 0; words && words[i]; i++) {
    if (ct_same_keyword(words[i], word)) return i;
  }
  return -1;
}

/* What other programs call a key. */
static const char *meant_by(const char *key, const char *const *known) {
  static const char *const synonyms[][2] = {{"e", "young"},
                                            {"youngs_modulus", "young"},
                                            {"young_modulus", "young"},
                                            {"elastic_modulus", "young"},
                                            {"nu", "poisson"},
                                            {"poissons_ratio", "poisson"},
                                            {"poisson_ratio", "poisson"},
                                            {"mu", "friction"},
                                            {"friction_coefficient", "friction"},
                                            {"boundary_conditions", "supports"},
                                            {"constraints", "supports"},
                                            {"steps", "time"},
                                            {"self", "itself"},
                                            {"self_contact", "itself"},
                                            {"general", "itself"},
                                            {"master", "against"},
                                            {"slave", "boundary"}};
  for (int32_t i = 0; i < COUNT_OF(synonyms); i++) {
    if (ct_same_keyword(synonyms[i][0], key) && position(known, synonyms[i][1]) >= 0)
      return synonyms[i][1];
  }
  return key;
}

static contact_status unknown_key(const ct_node *map, const ct_node *entry,
                                  const char *const *known) {
  REQUIRE_AT(&entry->place, entry->kind != CT_EMPTY || !strchr(entry->key, ':'),
             "'%.80s' is read as one key; put a space after the colon", entry->key);
  REQUIRE_AT(&entry->place, entry->kind != CT_EMPTY || !strchr(entry->key, '='),
             "'%.80s' is read as one key; write ': ' in place of '='", entry->key);
  REQUIRE_AT(&entry->place, entry->kind != CT_EMPTY || !strchr(entry->key, ')'),
             "a comma inside braces ends the value before '%.80s'; quote an expression, and put a "
             "list in square brackets",
             entry->key);
  ct_hint hint = {.wrong = meant_by(entry->key, known)};
  for (; *known; known++) ct_hint_offer(&hint, *known);
  return FAIL_AT(&entry->place, CONTACT_ERROR_INPUT, "unknown key '%.80s' in '%s'; %s", entry->key,
                 *map->key ? map->key : "the settings", ct_hint_text(&hint));
}

contact_status ct_check_keys(const ct_node *map, const char *const *known) {
  REQUIRE_AT(
      &map->place, map->kind == CT_MAP,
      "'%s' takes keys with values; write them as in '%s: ...', with a space after the colon",
      map->key, known[0]);
  for (int32_t i = 0; i < map->count; i++) {
    const ct_node *entry = &map->items[i];
    if (position(known, entry->key) < 0) return unknown_key(map, entry, known);
    const ct_node *first = ct_child(map, entry->key);
    REQUIRE_AT(&entry->place, first == entry || entry->merged,
               "the key '%s' is repeated in '%s'; keep one", entry->key, map->key);
  }
  return CONTACT_OK;
}

contact_status ct_require_keys(const ct_node *map, const char *const *keys) {
  for (; *keys; keys++) {
    REQUIRE_AT(&map->place, ct_child(map, *keys), "'%s' lacks the key '%s'; add it", map->key,
               *keys);
  }
  return CONTACT_OK;
}

contact_status ct_one_of(const ct_node *map, const char *const *keys, int32_t *which,
                         const ct_node **value) {
  char listing[LONGEST_LISTING] = "";
  *value = NULL;
  for (int32_t i = 0; keys[i]; i++) {
    const size_t used = strlen(listing);
    (void)snprintf(listing + used, sizeof listing - used, "%s%s", i ? ", " : "", keys[i]);
    const ct_node *found = ct_child(map, keys[i]);
    if (!found) continue;
    REQUIRE_AT(&found->place, !*value, "'%s' and '%s' exclude each other; keep one", (*value)->key,
               found->key);
    *value = found;
    *which = i;
  }
  REQUIRE_AT(&map->place, *value, "'%s' lacks a key; add one of %s", map->key, listing);
  return CONTACT_OK;
}

int32_t ct_entry_count(const ct_node *node) {
  if (!node || node->kind == CT_EMPTY) return 0;
  return node->kind == CT_LIST ? node->count : 1;
}

const ct_node *ct_entry(const ct_node *node, int32_t index) {
  return node->kind == CT_LIST ? &node->items[index] : node;
}

contact_status ct_read_text(const ct_node *node, const char **text) {
  if (!node) return CONTACT_OK;
  REQUIRE_AT(&node->place, node->kind != CT_LIST && node->kind != CT_MAP,
             "'%s' takes one value here, not a %s", node->key,
             node->kind == CT_LIST ? "list" : "map");
  REQUIRE_AT(&node->place, node->kind == CT_TEXT && *node->text,
             "'%s' has no value; give one, or remove the key", node->key);
  *text = node->text;
  return CONTACT_OK;
}

contact_status ct_read_keyword(const ct_node *node, const char *const *words, int32_t *which) {
  if (!node) return CONTACT_OK;
  ct_hint hint = {.wrong = ""};
  TRY(ct_read_text(node, &hint.wrong));
  *which = position(words, hint.wrong);
  if (*which >= 0) return CONTACT_OK;
  const char *given = hint.wrong;
  if (strlen(given) <= 2) hint.wrong = ""; /* Too short to be misspelt: "2d" does not mean "3d". */
  for (; *words; words++) ct_hint_offer(&hint, *words);
  return FAIL_AT(&node->place, CONTACT_ERROR_INPUT, "'%s' cannot be '%.80s'; %s", node->key, given,
                 ct_hint_text(&hint));
}

contact_status ct_read_flag(const ct_node *node, bool *flag) {
  int32_t which = *flag;
  TRY(ct_read_keyword(node, WORDS("false", "true", "no", "yes", "off", "on", "0", "1"), &which));
  *flag = which % 2;
  return CONTACT_OK;
}

/* Replaces the minus signs and dashes of typeset text. */
static void plain_minus(char *text) {
  char *to = text;
  while (*text) {
    const bool minus = !strncmp(text, "\xE2\x88\x92", 3) || !strncmp(text, "\xE2\x80\x93", 3);
    *to++ = (char)(minus ? '-' : *text);
    text += minus ? 3 : 1;
  }
  *to = '\0';
}

/* If the text is one number with a decimal comma, makes that a point. */
static contact_status plain_point(const ct_node *node, char *text) {
  char *digits = text + strspn(text, " +-");
  const size_t before = strspn(digits, "0123456789");
  char *comma = digits + before;
  if (before == 0 || *comma != ',' || !ct_is_digit(comma[1])) return CONTACT_OK;
  double value = 0;
  *comma = '.';
  const char *end = ct_parse_real(digits, &value);
  if (end[strspn(end, " ")]) *comma = ',';
  const bool thousands = before <= 3 && *digits != '0' && end == comma + 4 && ct_is_digit(comma[2]);
  REQUIRE_AT(
      &node->place, *comma == ',' || !thousands,
      "'%s' is %s, where the comma may mark decimals or thousands; write a point, or nothing",
      node->key, node->text);
  return CONTACT_OK;
}

/* Fortran and Nastran read 2.1+5 as 2.1e5. */
static void warn_of_bare_exponent(const ct_node *node, const char *text) {
  const char *digits = text + strspn(text, "+-");
  const char *sign = digits + strspn(digits, "0123456789.");
  if (!memchr(digits, '.', (size_t)(sign - digits)) || (*sign != '+' && *sign != '-')) return;
  if (!sign[1] || sign[1 + strspn(sign + 1, "0123456789")]) return;
  contact_context_log(node->place.context, CONTACT_LOG_WARNING,
                      "%s: '%s: %.60s' is read as a sum; for a power of ten, write %.*se%.9s",
                      node->place.path, node->key, text, (int)MIN(sign - text, 60), text, sign);
}

contact_status ct_read_field(ct_arena *arena, const ct_node *node, contact_field *field) {
  if (!node) return CONTACT_OK;
  SCOPE(scratch, arena->context);
  const char *given = "";
  char *text = NULL;
  TRY(ct_read_text(node, &given));
  CLONE(scratch, text, given, (int64_t)strlen(given) + 1);
  plain_minus(text);
  const char *bare = text + strspn(text, "+-.");
  REQUIRE_AT(&node->place, position(WORDS("nan", "inf", "infinity"), bare) < 0, NOT_FINITE,
             node->key, given);
  TRY(plain_point(node, text));
  warn_of_bare_exponent(node, text);
  const contact_status status = ct_expression_compile(arena, text, field);
  if (status != CONTACT_OK) {
    return FAIL_AT(&node->place, status, "cannot read '%s: %.60s%s': %s", node->key, given,
                   strlen(given) > 60 ? "..." : "", contact_context_message(arena->context));
  }
  REQUIRE_AT(&node->place, isfinite(field->value), NOT_FINITE, node->key, given);
  return CONTACT_OK;
}

contact_status ct_read_number(const ct_node *node, double *number) {
  if (!node) return CONTACT_OK;
  SCOPE(scratch, node->place.context);
  contact_field field = {0};
  TRY(ct_read_field(scratch, node, &field));
  REQUIRE_AT(&node->place, !field.function, "'%s' cannot vary with x, y or z; give a number",
             node->key);
  *number = field.value;
  return CONTACT_OK;
}

contact_status ct_read_count(const ct_node *node, int32_t *count) {
  if (!node) return CONTACT_OK;
  double number = 0;
  TRY(ct_read_number(node, &number));
  REQUIRE_AT(&node->place, number >= 1 && number <= INT32_MAX && number == floor(number),
             "'%s' is %.60s; it must be a whole number from 1 to %d", node->key, node->text,
             INT32_MAX);
  *count = (int32_t)number;
  return CONTACT_OK;
}

contact_status ct_require_length(const ct_node *node, int32_t count) {
  REQUIRE_AT(&node->place, node->kind == CT_LIST, "'%s' takes a list of %d values, in brackets",
             node->key, count);
  REQUIRE_AT(&node->place, node->count != 1 || count == 1 || !strpbrk(node->items[0].text, " ;"),
             "'%s' takes %d values here, but has 1; separate them with commas", node->key, count);
  REQUIRE_AT(&node->place, node->count == count, "'%s' takes %d values here, but has %d%s",
             node->key, count, node->count,
             node->count > count ? "; a comma separates values, so write decimals with a point"
                                 : "");
  return CONTACT_OK;
}

static contact_status require_components(const ct_node *node, int32_t dimension) {
  if (dimension == 2 && node->kind == CT_LIST && node->count == 3 && !node->split) {
    double third = 1;
    if (*ct_parse_real(node->items[2].text, &third) == '\0' && third == 0) return CONTACT_OK;
  }
  return ct_require_length(node, dimension);
}

contact_status ct_read_fields(ct_arena *arena, const ct_node *node, int32_t dimension,
                              contact_field fields[3]) {
  if (!node) return CONTACT_OK;
  TRY(require_components(node, dimension));
  for (int32_t k = 0; k < dimension; k++) TRY(ct_read_field(arena, &node->items[k], &fields[k]));
  return CONTACT_OK;
}

contact_status ct_read_vector(const ct_node *node, int32_t dimension, double vector[3]) {
  if (!node) return CONTACT_OK;
  TRY(require_components(node, dimension));
  for (int32_t k = 0; k < dimension; k++) TRY(ct_read_number(&node->items[k], &vector[k]));
  return CONTACT_OK;
}
