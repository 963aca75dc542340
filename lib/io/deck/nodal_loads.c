/* *CLOAD, *TEMPERATURE and *INITIAL CONDITIONS. */
#include <inttypes.h>

#include "io/deck/ledger.h"

/* Reads nodes and their temperature. The gradients that may follow are for shells and beams. */
static contact_status read_temperature(ct_geometry *g, const ct_scope *scope, const ct_line *line,
                                       ct_selection *nodes, double *temperature) {
  double given[3] = {0};
  ct_row row;
  TRY(ct_row_select(g, scope, line, CT_NODE_SET, &row, nodes));
  TRY(ct_row_reals(&row, COUNT_OF(given), given));
  *temperature = given[0];
  return ct_row_end(&row);
}

static contact_status read_initial(void *reader, const ct_scope *scope, const ct_card *card) {
  ct_deck *deck = reader;
  const char *type = NULL;
  int32_t choice = 0;
  TRY(ct_card_require(card, "TYPE", &type));
  TRY(ct_card_choice(card, "TYPE", "TEMPERATURE", &choice));
  TRY(ct_card_allow(card, "TYPE|INPUT"));
  for (const ct_line *line = card->line; line < card->line + card->lines; line++) {
    ct_selection nodes;
    double value = 0;
    TRY(read_temperature(&deck->geometry, scope, line, &nodes, &value));
    for (int32_t i = 0; i < nodes.count; i++) {
      deck->initial_temperature[ct_selected(&deck->geometry, CT_NODE_SET, &nodes, i)] = value;
    }
  }
  return CONTACT_OK;
}

contact_status ct_deck_read_initial_temperatures(ct_deck *deck) {
  NEW(deck->arena, deck->initial_temperature, contact_mesh_nodes(deck->mesh));
  return ct_geometry_visit(&deck->geometry, "INITIAL CONDITIONS", read_initial, deck);
}

/* The ledger holds changes of temperature, but an amplitude scales the temperature itself. */
static contact_status post_temperature(ct_ledger *ledger, ct_posting entry) {
  const ct_timing timing = ledger->timing;
  const double initial = ledger->deck->initial_temperature[entry.item];
  if (timing.curve < 0) entry.value -= initial;
  TRY(ct_ledger_post(ledger, entry, true));
  if (timing.curve < 0) return CONTACT_OK;
  entry.value = -initial;
  ledger->timing.curve = -1;
  TRY(ct_ledger_post(ledger, entry, false));
  ledger->timing = timing;
  return CONTACT_OK;
}

static contact_status read_temperatures(void *reader, const ct_scope *scope, const ct_card *card) {
  ct_ledger *ledger = reader;
  ct_geometry *g = &ledger->deck->geometry;
  TRY(ct_card_allow(card, "OP|AMPLITUDE|TIME DELAY|INPUT"));
  TRY(ct_ledger_open(ledger, card));
  for (const ct_line *line = card->line; line < card->line + card->lines; line++) {
    ct_selection nodes;
    ct_posting entry = {.place = &line->place};
    TRY(read_temperature(g, scope, line, &nodes, &entry.value));
    for (int32_t i = 0; i < nodes.count; i++) {
      entry.item = ct_selected(g, CT_NODE_SET, &nodes, i);
      TRY(post_temperature(ledger, entry));
    }
  }
  return CONTACT_OK;
}

static contact_status read_force(ct_ledger *ledger, const ct_scope *scope, const ct_line *line) {
  ct_deck *deck = ledger->deck;
  ct_posting entry = {.place = &line->place};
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
  for (int32_t i = 0; i < nodes.count; i++) {
    entry.item = ct_selected(&deck->geometry, CT_NODE_SET, &nodes, i);
    REQUIRE_AT(row.place, deck->attached[entry.item] || entry.value == 0,
               "*CLOAD acts on node %" PRId64 ", which is in no solid",
               contact_mesh_node_labels(deck->mesh)[entry.item]);
    TRY(ct_ledger_post(ledger, entry, false));
  }
  return CONTACT_OK;
}

static contact_status read_forces(void *ledger, const ct_scope *scope, const ct_card *card) {
  TRY(ct_card_allow(card, "OP|AMPLITUDE|TIME DELAY|FOLLOWER"));
  TRY(ct_ledger_open(ledger, card));
  for (int32_t i = 0; i < card->lines; i++) TRY(read_force(ledger, scope, &card->line[i]));
  return CONTACT_OK;
}

static contact_status add_force(const ct_deck *deck, const ct_posting *entry, ct_nodal *nodal) {
  double direction[3];
  TRY(ct_deck_direction(deck, entry->item, entry->slot, direction));
  for (int32_t k = 0; k < deck->dimension; k++) {
    if (direction[k] == 0) continue;
    TRY(ct_nodal_add(deck->arena, nodal, deck->dimension * entry->item + k,
                     entry->value * direction[k]));
  }
  return CONTACT_OK;
}

static contact_status request_loads(const ct_ledger *ledger, contact_load_kind kind) {
  ct_deck *deck = ledger->deck;
  ct_indices *classes = NULL;
  int32_t count = 0;
  TRY(ct_ledger_classify(ledger, NULL, &count, &classes));
  for (int32_t c = 0; c < count; c++) {
    ct_request request;
    TRY(ct_posting_request(deck, &ledger->entry[classes[c].item[0]], kind, &request));
    for (int32_t i = 0; i < classes[c].count; i++) {
      const ct_posting *entry = &ledger->entry[classes[c].item[i]];
      TRY(kind == CONTACT_TEMPERATURE
              ? ct_nodal_add(deck->arena, &request.nodal, entry->item, entry->value)
              : add_force(deck, entry, &request.nodal));
    }
    TRY(ct_deck_request(deck, &request));
  }
  return CONTACT_OK;
}

contact_status ct_deck_read_nodal_loads(ct_deck *deck) {
  ct_ledger forces = {.deck = deck};
  ct_ledger temperatures = {.deck = deck};
  TRY(ct_geometry_visit(&deck->geometry, "CLOAD", read_forces, &forces));
  TRY(ct_geometry_visit(&deck->geometry, "TEMPERATURE", read_temperatures, &temperatures));
  TRY(request_loads(&forces, CONTACT_POINT_FORCE));
  return request_loads(&temperatures, CONTACT_TEMPERATURE);
}
