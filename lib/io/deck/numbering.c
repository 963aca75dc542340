#include "io/deck/numbering.h"

#include "core/text.h"
#include "io/deck/cards.h"

contact_status ct_indices_add(ct_arena *arena, ct_indices *list, int32_t item) {
  REQUIRE(arena->context, list->count < INT32_MAX, "a set has too many members");
  RESERVE(arena, list->item, list->count + 1);
  list->item[list->count++] = item;
  return CONTACT_OK;
}

/* The key under which `name` is, or would be, stored. */
static uint64_t key_of(const ct_names *names, const char *name) {
  uint64_t key = 0;
  for (const char *c = name; *c; c++) {
    if (!ct_is_blank(*c)) key = ct_scatter(key ^ (uint8_t)ct_capital(*c));
  }
  for (;; key++) {
    const int32_t index = ct_lookup_get(&names->lookup, key);
    if (index < 0 || ct_same_word(names->name[index], name)) return key;
  }
}

int32_t ct_names_find(const ct_names *names, const char *name) {
  return ct_lookup_get(&names->lookup, key_of(names, name));
}

contact_status ct_names_require(const ct_names *names, const ct_place *place, const char *what,
                                const char *name, int32_t *index) {
  *index = ct_names_find(names, name);
  if (*index >= 0) return CONTACT_OK;
  ct_hint hint = {.wrong = name};
  for (int32_t i = 0; i < names->count; i++) ct_hint_offer(&hint, names->name[i]);
  return FAIL_AT(place, CONTACT_ERROR_INPUT, "there is no %s '%s'; %s", what, name,
                 names->count ? ct_hint_text(&hint) : "define it");
}

contact_status ct_names_add(ct_arena *arena, ct_names *names, const char *name, int32_t *index) {
  const uint64_t key = key_of(names, name);
  *index = ct_lookup_get(&names->lookup, key);
  if (*index >= 0) return CONTACT_OK;
  RESERVE(arena, names->name, names->count + 1);
  TRY(ct_format(arena, &names->name[names->count], "%s", name));
  *index = names->count++;
  return ct_lookup_set(arena, &names->lookup, key, *index);
}

contact_status ct_names_define(ct_arena *arena, ct_names *names, const ct_place *place,
                               const char *what, const char *name, int32_t *index) {
  REQUIRE_AT(place, ct_names_find(names, name) < 0, "%s '%s' is defined twice", what, name);
  return ct_names_add(arena, names, name, index);
}

uint64_t ct_mix_real(uint64_t key, double value) {
  uint64_t bits = 0;
  if (value != 0) memcpy(&bits, &value, sizeof bits); /* -0 is 0 too. */
  return ct_scatter(key ^ bits);
}

static bool same_tuple(const ct_tuple *a, const ct_tuple *b) {
  for (int32_t i = 0; i < COUNT_OF(a->at); i++) {
    if (a->at[i] != b->at[i]) return false;
  }
  return true;
}

contact_status ct_tuples_add(ct_arena *arena, ct_tuples *tuples, ct_tuple tuple, int32_t *index) {
  uint64_t key = 0;
  for (int32_t i = 0; i < COUNT_OF(tuple.at); i++) key = ct_mix_real(key, tuple.at[i]);
  for (;; key++) {
    *index = ct_lookup_get(&tuples->lookup, key);
    if (*index < 0) break;
    if (same_tuple(&tuples->tuple[*index], &tuple)) return CONTACT_OK;
  }
  RESERVE(arena, tuples->tuple, tuples->count + 1);
  *index = tuples->count++;
  tuples->tuple[*index] = tuple;
  return ct_lookup_set(arena, &tuples->lookup, key, *index);
}
