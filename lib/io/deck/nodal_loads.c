/* *CLOAD. The slot of an entry is its degree of freedom. */
#include <inttypes.h>

#include "io/deck/schedule.h"

static contact_status read_force(ct_schedule *schedule, const ct_scope *scope, const ct_card *card,
                                 const ct_line *line) {
  ct_deck *deck = schedule->deck;
  ct_prescription entry = {.place = &line->place};
  ct_selection nodes;
  int64_t freedom = 0;
  ct_row row;
  TRY(ct_row_select(&deck->geometry, scope, line, CT_NODE_SET, &row, &nodes));
  TRY(ct_row_label(&row, "a degree of freedom", &freedom));
  TRY(ct_row_reals(&row, 1, &entry.value));
  TRY(ct_row_end(&row));
  if (freedom < 1 || freedom > deck->dimension) {
    if (entry.value == 0) return CONTACT_OK;
    return UNSUPPORTED(
        row.place, "*CLOAD acts on degree of freedom %" PRId64 ", which the solids lack", freedom);
  }
  entry.slot = (int32_t)freedom - 1;
  entry.name = deck->abaqus ? nodes.set : -1;
  TRY(ct_deck_keep_repeats(deck, card, row.place, CT_NODE_SET, &nodes));
  for (int32_t i = 0; i < nodes.count; i++) {
    entry.item = ct_selected(&deck->geometry, CT_NODE_SET, &nodes, i);
    REQUIRE_AT(row.place, deck->attached[entry.item] || entry.value == 0,
               "*CLOAD acts on node %" PRId64 ", which is in no solid",
               contact_mesh_node_labels(deck->mesh)[entry.item]);
    TRY(ct_schedule_enter(schedule, entry, false));
  }
  return CONTACT_OK;
}

static contact_status read_forces(void *schedule, const ct_scope *scope, const ct_card *card) {
  TRY(ct_card_allow(card, "OP|AMPLITUDE|TIME DELAY|FOLLOWER"));
  TRY(ct_schedule_open(schedule, card));
  for (int32_t i = 0; i < card->lines; i++) TRY(read_force(schedule, scope, card, &card->line[i]));
  return CONTACT_OK;
}

static contact_status add_force(const ct_deck *deck, const ct_prescription *entry,
                                ct_nodal *nodal) {
  double direction[3];
  TRY(ct_deck_direction(deck, entry->item, entry->slot, direction));
  for (int32_t k = 0; k < deck->dimension; k++) {
    if (direction[k] == 0) continue;
    TRY(ct_nodal_add(deck->arena, nodal, deck->dimension * entry->item + k,
                     entry->value * direction[k]));
  }
  return CONTACT_OK;
}

contact_status ct_deck_read_nodal_loads(ct_deck *deck) {
  ct_schedule forces = {.deck = deck};
  TRY(ct_geometry_visit(&deck->geometry, "CLOAD", read_forces, &forces));
  return ct_schedule_request_nodal(&forces, CONTACT_POINT_FORCE, add_force);
}
