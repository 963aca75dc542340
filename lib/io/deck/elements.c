/* *ELEMENT. */
#include <inttypes.h>

#include "io/deck/geometry.h"

/* Where node i of contact_cell stands in the file. */
static int32_t position_in_file(int32_t kind, int32_t i) {
  static const int32_t middles_of_hex27[] = {26, 24, 23, 25, 21, 22, 20};
  if (kind == CONTACT_LINE3) return (3 - i) % 3;
  return kind == CONTACT_HEX27 && i >= 20 ? middles_of_hex27[i - 20] : i;
}

/* Reads one element, and moves `*next` past its lines. */
static contact_status read_element(ct_geometry *g, const ct_card *card, int32_t kind,
                                   int32_t *next) {
  ct_draft *draft = g->draft;
  const int32_t count = ct_draft_nodes_of(kind);
  int64_t label = 0;
  int64_t given[CT_MOST_ELEMENT_NODES] = {0};
  int64_t nodes[CT_MOST_ELEMENT_NODES] = {0};
  ct_row row;
  draft->place = card->line[*next].place;
  ct_row_start(&row, &card->line[(*next)++]);
  TRY(ct_row_label(&row, "the number of an element", &label));
  for (int32_t i = 0; i < count; i++) {
    if (ct_row_done(&row)) {
      REQUIRE_AT(&draft->place, *next < card->lines, "element %" PRId64 " has %d of its %d nodes",
                 label, i, count);
      ct_row_start(&row, &card->line[(*next)++]);
    }
    TRY(ct_row_label(&row, "the number of a node", &given[i]));
  }
  REQUIRE_AT(&draft->place, ct_row_done(&row), "element %" PRId64 " does not have %d nodes", label,
             count);
  const uint64_t key = draft->label_space + (uint64_t)label;
  REQUIRE_AT(&draft->place, ct_lookup_get(&g->element_of_label, key) < 0,
             "element %" PRId64 " is defined twice", label);
  REQUIRE_AT(&draft->place, draft->element_count < INT32_MAX / CT_SIDES,
             "there are too many elements");
  TRY(ct_lookup_set(g->arena, &g->element_of_label, key, draft->element_count));
  for (int32_t i = 0; i < count; i++) nodes[i] = given[position_in_file(kind, i)];
  return ct_draft_add_element(draft, kind, label, nodes);
}

contact_status ct_read_elements(void *geometry, const ct_scope *scope, const ct_card *card) {
  ct_geometry *g = geometry;
  const char *name = NULL;
  ct_element_type type;
  int32_t set = -1;
  TRY(ct_card_allow(card, "TYPE|ELSET|INPUT"));
  TRY(ct_card_require(card, "TYPE", &name));
  if (ct_card_value(card, "ELSET")) TRY(ct_set_open(g, scope, card, CT_ELEMENT_SET, &set));
  if (!ct_parse_element_type(name, &type) && !g->whole) {
    ct_log_at(&card->place, CONTACT_LOG_WARNING, "the elements of type %s are left out", name);
    return CONTACT_OK;
  }
  if (type.kind == CT_NO_KIND) {
    return UNSUPPORTED(&card->place, "*ELEMENT, TYPE=%s is not supported", name);
  }
  if (card->lines == 0) return CONTACT_OK;
  RESERVE(g->arena, g->block, g->blocks + 1);
  g->block[g->blocks++] = (ct_element_block){card, type};
  for (int32_t next = 0; next < card->lines;) {
    TRY(read_element(g, card, type.kind, &next));
    if (set < 0) continue;
    TRY(ct_indices_add(g->arena, &g->set[CT_ELEMENT_SET][set].members,
                       g->draft->element_count - 1));
  }
  return CONTACT_OK;
}
