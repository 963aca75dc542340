#include "io/case/tree.h"

#include <yaml.h>

#include "core/text.h"
#include "io/text/lookup.h"
#include "io/text/number.h"

/* A long text weighs as several values, so that aliases cannot multiply it without bound. */
enum { DEEPEST = 32, MOST_VALUES = 1000000, BYTES_PER_VALUE = 16 };

typedef struct anchor {
  const char *name;
  ct_node node;
  int64_t weight;
} anchor;

typedef struct builder {
  ct_arena *arena;
  ct_place source;
  ct_bytes text;
  yaml_parser_t parser;
  yaml_event_t event;
  int64_t weight; /* The values so far, with aliases expanded. */
  anchor *anchors;
  int32_t anchor_count;
  ct_lookup anchor_of_name;
} builder;

static ct_place place_of(const builder *b, size_t line_from_0) {
  ct_place place = b->source;
  if (place.line > 0) place.line += (int64_t)line_from_0;
  return place;
}

static const char *start_of_line(const char *text, size_t line_from_0) {
  for (; line_from_0 > 0 && strchr(text, '\n'); line_from_0--) text = strchr(text, '\n') + 1;
  return text;
}

/* Finds a line that starts as a comment or a code fence would in another language. */
static contact_status refuse_foreign_line(const builder *b, size_t last_line) {
  const char *at = b->text.data;
  for (size_t line = 0; line <= last_line; line++, at = start_of_line(at, 1)) {
    const ct_place place = place_of(b, line);
    at += strspn(at, " \t");
    REQUIRE_AT(&place, strncmp(at, "//", 2) != 0 && strncmp(at, "/*", 2) != 0,
               "'%.2s' starts no comment in a case; use '#'", at);
    REQUIRE_AT(&place, strncmp(at, "```", 3) != 0, "this is a Markdown fence; remove the line");
    if (!strchr(at, '\n')) break;
  }
  return CONTACT_OK;
}

/* Finds "key:1" and "key: ,5" on the line where the faulty part starts. */
static contact_status refuse_tight_value(const builder *b, size_t line) {
  const ct_place place = place_of(b, line);
  const char *key = start_of_line(b->text.data, line);
  key += strspn(key, " -");
  const char *colon = key + strcspn(key, ":{[\"'# \r\n");
  if (*colon != ':') return CONTACT_OK;
  REQUIRE_AT(&place, strchr(" \t\r\n", colon[1]), "there is no space after '%.*s:'; add one",
             (int)MIN(colon - key, 80), key);
  const char *value = colon + 1 + strspn(colon + 1, " ");
  REQUIRE_AT(&place, *value != ',', "a value starts with a comma; write decimals as in 0.5");
  return CONTACT_OK;
}

static contact_status syntax_error(const builder *b) {
  const yaml_parser_t *parser = &b->parser;
  if (parser->error == YAML_MEMORY_ERROR || !parser->problem) {
    return FAIL(b->source.context, CONTACT_ERROR_MEMORY, "out of memory");
  }
  size_t line = parser->problem_mark.line;
  if (parser->error == YAML_READER_ERROR) {
    line = 0;
    for (size_t i = 0; i < parser->problem_offset; i++) line += b->text.data[i] == '\n';
  }
  const ct_place place = place_of(b, line);
  REQUIRE_AT(&place, parser->error != YAML_READER_ERROR, "%s; save the case as plain text",
             parser->problem);
  TRY(refuse_foreign_line(b, line));
  const char *start = start_of_line(b->text.data, line);
  REQUIRE_AT(&place, start[strspn(start, " -")] != '\t', "a tab indents this line; use spaces");
  if (parser->context) TRY(refuse_tight_value(b, parser->context_mark.line));
  REQUIRE_AT(&place, parser->context && place.line > 0,
             "%s; check the indentation, and quote any text that holds ': '", parser->problem);
  return FAIL_AT(&place, CONTACT_ERROR_INPUT,
                 "%s %s that starts on line %zu; check the indentation, brackets and quotes",
                 parser->problem, parser->context, parser->context_mark.line + 1);
}

static contact_status next_event(builder *b) {
  yaml_event_delete(&b->event);
  return yaml_parser_parse(&b->parser, &b->event) ? CONTACT_OK : syntax_error(b);
}

static contact_status weigh(builder *b, const ct_node *node, int64_t weight) {
  b->weight += weight;
  REQUIRE_AT(&node->place, b->weight <= MOST_VALUES,
             "with its aliases expanded, the case has more than the limit of %d values",
             MOST_VALUES);
  return CONTACT_OK;
}

static contact_status build_scalar(builder *b, ct_node *node) {
  const char *text = (const char *)b->event.data.scalar.value;
  const size_t length = b->event.data.scalar.length;
  REQUIRE_AT(&node->place, strlen(text) == length, "a text holds the character zero; remove it");
  TRY(weigh(b, node, (int64_t)length / BYTES_PER_VALUE));
  const bool empty = b->event.data.scalar.style == YAML_PLAIN_SCALAR_STYLE &&
                     (length == 0 || strcmp(text, "~") == 0 || ct_same_name(text, "null"));
  node->kind = empty ? CT_EMPTY : CT_TEXT;
  CLONE(b->arena, node->text, text, (int64_t)length + 1);
  return CONTACT_OK;
}

static contact_status build_alias(builder *b, ct_node *node) {
  const char *name = (const char *)b->event.data.alias.anchor;
  const int32_t found = ct_lookup_get(&b->anchor_of_name, ct_text_key(name));
  REQUIRE_AT(&node->place, found >= 0 && strcmp(b->anchors[found].name, name) == 0,
             "the alias *%s has no anchor &%s that ends before it", name, name);
  ct_node copy = b->anchors[found].node;
  copy.key = node->key;
  copy.place = node->place;
  *node = copy;
  return weigh(b, node, b->anchors[found].weight);
}

static contact_status append(ct_arena *arena, ct_node *parent, ct_node item) {
  RESERVE(arena, parent->items, parent->count + 1);
  parent->items[parent->count++] = item;
  return CONTACT_OK;
}

static contact_status build(builder *b, const char *key, int32_t depth, ct_node *node);

static contact_status build_list(builder *b, int32_t depth, ct_node *list) {
  list->kind = CT_LIST;
  bool tight = false;
  bool spaced = false;
  for (;;) {
    const size_t after_comma = b->event.end_mark.index + 1;
    TRY(next_event(b));
    if (b->event.type == YAML_SEQUENCE_END_EVENT) break;
    const bool close = b->event.start_mark.index == after_comma;
    ct_node item = {0};
    TRY(build(b, list->key, depth + 1, &item));
    if (list->count > 0) {
      spaced |= !close;
      tight |= close && ct_is_digit(*item.text) && !strchr(item.text, '.') &&
               !strchr(list->items[list->count - 1].text, '.');
    }
    TRY(append(b->arena, list, item));
  }
  list->split = tight && spaced;
  return CONTACT_OK;
}

/* Appends the entries of a map, or of each map in a list. */
static contact_status merge(builder *b, ct_node *map, const ct_node *from, bool nested) {
  REQUIRE_AT(&from->place, from->kind == CT_MAP || (from->kind == CT_LIST && !nested),
             "'<<' takes the alias of a map, or a list of them");
  for (int32_t i = 0; i < from->count; i++) {
    ct_node item = from->items[i];
    item.merged = true;
    TRY(from->kind == CT_LIST ? merge(b, map, &item, true) : append(b->arena, map, item));
  }
  return CONTACT_OK;
}

static contact_status build_map(builder *b, int32_t depth, ct_node *map) {
  map->kind = CT_MAP;
  ct_node merged = {.kind = CT_MAP};
  for (;;) {
    const size_t after_comma = b->event.end_mark.index + 1;
    TRY(next_event(b));
    if (b->event.type == YAML_MAPPING_END_EVENT) return merge(b, map, &merged, false);
    const bool close = b->event.start_mark.index == after_comma;
    ct_node key = {0};
    ct_node value = {0};
    TRY(build(b, map->key, depth + 1, &key));
    REQUIRE_AT(&key.place, key.kind == CT_TEXT || key.kind == CT_EMPTY,
               "a list or a map stands where a key must; check the brackets");
    TRY(next_event(b));
    TRY(build(b, key.text, depth + 1, &value));
    value.place = key.place;
    REQUIRE_AT(&key.place, !close || !ct_is_digit(*key.text) || value.kind != CT_EMPTY,
               "a comma inside braces ends the value before ',%.20s'; write decimals with a point",
               key.text);
    TRY(strcmp(key.text, "<<") == 0 ? merge(b, &merged, &value, false)
                                    : append(b->arena, map, value));
  }
}

static const char *anchor_name(const yaml_event_t *event) {
  switch (event->type) {
  case YAML_SCALAR_EVENT: return (const char *)event->data.scalar.anchor;
  case YAML_SEQUENCE_START_EVENT: return (const char *)event->data.sequence_start.anchor;
  case YAML_MAPPING_START_EVENT: return (const char *)event->data.mapping_start.anchor;
  default: return NULL;
  }
}

/* Builds the node that starts with the current event, and stops at its last event. */
static contact_status build(builder *b, const char *key, int32_t depth, ct_node *node) {
  *node = (ct_node){.place = place_of(b, b->event.start_mark.line), .key = key, .text = ""};
  REQUIRE_AT(&node->place, depth <= DEEPEST, "lists and maps are nested past the limit of %d",
             DEEPEST);
  const int64_t before = b->weight;
  const char *name = anchor_name(&b->event);
  if (name) TRY(ct_format(b->arena, &name, "%s", name));
  TRY(weigh(b, node, 1));
  switch (b->event.type) {
  case YAML_SCALAR_EVENT: TRY(build_scalar(b, node)); break;
  case YAML_ALIAS_EVENT: TRY(build_alias(b, node)); break;
  case YAML_SEQUENCE_START_EVENT: TRY(build_list(b, depth, node)); break;
  default: TRY(build_map(b, depth, node));
  }
  if (!name) return CONTACT_OK;
  RESERVE(b->arena, b->anchors, b->anchor_count + 1);
  b->anchors[b->anchor_count] = (anchor){name, *node, b->weight - before};
  return ct_lookup_set(b->arena, &b->anchor_of_name, ct_text_key(name), b->anchor_count++);
}

/* Empty documents, as after a closing "---", do not count. */
static contact_status build_documents(builder *b, ct_node *root) {
  *root = (ct_node){.place = b->source, .key = "case", .text = ""};
  do {
    TRY(next_event(b));
    if (b->event.type != YAML_DOCUMENT_START_EVENT) continue;
    ct_node document = {0};
    TRY(next_event(b));
    TRY(build(b, root->key, 1, &document));
    if (document.kind == CT_EMPTY) continue;
    REQUIRE_AT(&document.place, root->kind == CT_EMPTY,
               "a second document starts here; keep one case in each file");
    *root = document;
  } while (b->event.type != YAML_STREAM_END_EVENT);
  return CONTACT_OK;
}

contact_status ct_tree_parse(ct_arena *arena, ct_place source, ct_bytes text, ct_node *root) {
  builder b = {.arena = arena, .source = source, .text = text};
  if (!yaml_parser_initialize(&b.parser)) return syntax_error(&b);
  yaml_parser_set_input_string(&b.parser, (const unsigned char *)text.data, (size_t)text.size);
  yaml_parser_set_encoding(&b.parser, YAML_UTF8_ENCODING);
  const contact_status status = build_documents(&b, root);
  yaml_event_delete(&b.event);
  yaml_parser_delete(&b.parser);
  return status;
}

const ct_node *ct_child(const ct_node *map, const char *key) {
  for (int32_t i = 0; map && map->kind == CT_MAP && i < map->count; i++) {
    if (ct_same_keyword(map->items[i].key, key)) return &map->items[i];
  }
  return NULL;
}
