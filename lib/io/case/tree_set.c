/* Changes to a tree, given as "KEY.PATH=VALUE". */
#include <stdlib.h>

#include "core/text.h"
#include "io/case/tree.h"
#include "io/text/encoding.h"

/* Keys for which one word is short for a map with one entry. */
static const char *const shorthands[][2] = {{"solver", "name"}, {"mesh", "file"}};

static bool is_index(const char *word) { return word[strspn(word, "0123456789")] == '\0'; }

/* Replaces `node` by a list or a map that holds it under `key`. */
static contact_status wrap(ct_arena *arena, ct_node_kind kind, const char *key, ct_node *node) {
  ct_node entry = *node;
  entry.key = key;
  CLONE(arena, node->items, &entry, 1);
  node->kind = kind;
  node->count = 1;
  return CONTACT_OK;
}

/* Makes `node` a list or a map in which `word` can be looked up. */
static contact_status open_up(ct_arena *arena, const ct_place *place, const char *word,
                              ct_node *node) {
  /* One entry may stand for a list of one. Only probes have keys that may be numbers. */
  if (node->kind == CT_MAP && is_index(word) && !ct_same_keyword(node->key, "probes")) {
    return wrap(arena, CT_LIST, node->key, node);
  }
  for (int32_t i = 0; node->kind == CT_TEXT && i < COUNT_OF(shorthands); i++) {
    if (!ct_same_keyword(node->key, shorthands[i][0])) continue;
    return wrap(arena, CT_MAP, shorthands[i][1], node);
  }
  REQUIRE_AT(place, node->kind != CT_TEXT, "'%s' is one value, with no '%s' in it", node->key,
             word);
  if (node->kind == CT_EMPTY) node->kind = is_index(word) ? CT_LIST : CT_MAP;
  return CONTACT_OK;
}

/* The one entry of a list that has `word` as its `key`; -1 if there are none or several. */
static int32_t only_entry(const ct_node *list, const char *key, const char *word) {
  int32_t found = -1;
  for (int32_t i = 0; i < list->count; i++) {
    const ct_node *value = ct_child(&list->items[i], key);
    if (!value || value->kind != CT_TEXT || !ct_same_name(value->text, word)) continue;
    if (found >= 0) return -1;
    found = i;
  }
  return found;
}

/* The position of the entry called `word`; one past the last stands for a new entry. */
static contact_status find(const ct_place *place, const ct_node *node, const char *word,
                           int32_t *index) {
  *index = node->count;
  if (node->kind == CT_MAP) {
    const ct_node *child = ct_child(node, word);
    if (child) *index = (int32_t)(child - node->items);
    return CONTACT_OK;
  }
  long number = is_index(word) ? strtol(word, NULL, 10) : only_entry(node, "name", word);
  if (number < 0) number = only_entry(node, "boundary", word);
  REQUIRE_AT(place, number >= 0 && number <= node->count,
             "the list '%s' has no entry '%s'; give an entry's name, its index from 0, or %d to "
             "add one",
             node->key, word, node->count);
  *index = (int32_t)number;
  return CONTACT_OK;
}

static contact_status descend(ct_arena *arena, const ct_place *place, const char *word,
                              ct_node **cursor) {
  ct_node *node = *cursor;
  int32_t index = 0;
  TRY(open_up(arena, place, word, node));
  TRY(find(place, node, word, &index));
  ct_node *items = NULL;
  NEW(arena, items, node->count + 1);
  if (node->count > 0) COPY(items, node->items, node->count);
  if (index == node->count) {
    const char *key = node->kind == CT_MAP ? word : node->key;
    items[node->count++] = (ct_node){.place = *place, .key = key, .text = ""};
  }
  node->items = items;
  *cursor = &items[index];
  return CONTACT_OK;
}

contact_status ct_tree_set(ct_arena *arena, ct_node *root, const char *setting) {
  ct_place place = {.context = arena->context};
  TRY(ct_format(arena, &place.path, "setting '%.80s'", setting));
  ct_bytes text = {.size = (int64_t)strlen(setting)};
  CLONE(arena, text.data, setting, text.size + 1);
  TRY(ct_decode_legacy(arena, place, &text));
  char *equals = strchr(text.data, '=');
  REQUIRE_AT(&place, equals, "there is no '='; write KEY.PATH=VALUE, as in loads.0.pressure=50");
  *equals = '\0';
  ct_node *node = root;
  char *rest = NULL;
  for (char *word = strtok_r(text.data, ".[]", &rest); word; word = strtok_r(NULL, ".[]", &rest)) {
    TRY(descend(arena, &place, word, &node));
  }
  REQUIRE_AT(&place, node != root, "there is no key before '='");
  const char *key = node->key;
  TRY(ct_tree_parse(arena, place, (ct_bytes){equals + 1, (int64_t)strlen(equals + 1)}, node));
  node->key = key;
  for (int32_t i = 0; node->kind == CT_LIST && i < node->count; i++) node->items[i].key = key;
  return CONTACT_OK;
}
