/* *TEMPERATURE and *INITIAL CONDITIONS. */
#include <inttypes.h>

#include "io/deck/schedule.h"

/* A bend below this share of the largest change may come from the digits of a result file. */
static const double STRAIGHT = 1e-4;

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
  if (!deck->has_initial) NEW(deck->arena, deck->has_initial, contact_mesh_nodes(deck->mesh));
  for (const ct_line *line = card->line; line < card->line + card->lines; line++) {
    ct_selection nodes;
    double value = 0;
    TRY(read_temperature(&deck->geometry, scope, line, &nodes, &value));
    for (int32_t i = 0; i < nodes.count; i++) {
      const int32_t node = ct_selected(&deck->geometry, CT_NODE_SET, &nodes, i);
      deck->initial_temperature[node] = value;
      deck->has_initial[node] = true;
    }
  }
  return CONTACT_OK;
}

contact_status ct_deck_read_initial_temperatures(ct_deck *deck) {
  NEW(deck->arena, deck->initial_temperature, contact_mesh_nodes(deck->mesh));
  return ct_geometry_visit(&deck->geometry, "INITIAL CONDITIONS", read_initial, deck);
}

/* The schedule holds changes of temperature, but an amplitude scales the temperature itself. */
static contact_status post_temperature(ct_schedule *schedule, ct_prescription entry) {
  const ct_timing timing = schedule->timing;
  ct_deck *deck = schedule->deck;
  const double initial = deck->initial_temperature[entry.item];
  if (!deck->abaqus && deck->has_initial && !deck->has_initial[entry.item] &&
      deck->attached[entry.item]) {
    WARN_ONCE(deck, CT_SAID_NO_INITIAL, entry.place,
              "*TEMPERATURE acts on node %" PRId64
              ", which *INITIAL CONDITIONS leaves out; it starts from 0, but in CalculiX from an "
              "arbitrary value",
              deck->geometry.draft->node_labels[entry.item]);
  }
  if (timing.curve < 0) entry.value -= initial;
  TRY(ct_schedule_enter(schedule, entry, true));
  if (timing.curve < 0) return CONTACT_OK;
  entry.value = -initial;
  schedule->timing.curve = -1;
  TRY(ct_schedule_enter(schedule, entry, false));
  schedule->timing = timing;
  return CONTACT_OK;
}

static contact_status read_temperatures(void *reader, const ct_scope *scope, const ct_card *card) {
  ct_schedule *schedule = reader;
  ct_geometry *g = &schedule->deck->geometry;
  TRY(ct_card_allow(card, "OP|AMPLITUDE|TIME DELAY|INPUT"));
  TRY(ct_schedule_open(schedule, card));
  for (const ct_line *line = card->line; line < card->line + card->lines; line++) {
    ct_selection nodes;
    ct_prescription entry = {.place = &line->place};
    TRY(read_temperature(g, scope, line, &nodes, &entry.value));
    for (int32_t i = 0; i < nodes.count; i++) {
      entry.item = ct_selected(g, CT_NODE_SET, &nodes, i);
      TRY(post_temperature(schedule, entry));
    }
  }
  return CONTACT_OK;
}

static bool bends_along_an_edge(const ct_geometry *g, int32_t element, const double *change,
                                double tolerance) {
  const int32_t kind = g->draft->elements[element].kind;
  const bool plane = kind == CONTACT_QUA8 || kind == CONTACT_QUA9;
  if (!ct_is_solid(g, element) || !(plane || kind == CONTACT_HEX20 || kind == CONTACT_HEX27))
    return false;
  for (int32_t side = 1; side <= (plane ? 4 : 6); side++) {
    const ct_face f = ct_face_of(g, CT_SIDES * element + side);
    for (int32_t i = 0; i < (plane ? 1 : 4); i++) {
      const double mean = (change[f.node[i]] + change[f.node[(i + 1) % f.corners]]) / 2;
      if (fabs(change[f.node[f.corners + i]] - mean) > tolerance) return true;
    }
  }
  return false;
}

/* In quadratic quadrilaterals and bricks, both codes fit the temperature by a linear function
 * along each axis. This looks at the end of the step in which entry `last` was born. */
static contact_status warn_of_midsides(const ct_schedule *schedule, const ct_prescription *last) {
  ct_deck *deck = schedule->deck;
  SCOPE(scratch, deck->arena->context);
  const ct_geometry *g = &deck->geometry;
  const ct_moment end = {last->timing.born, deck->step[last->timing.born].period};
  double *change = NULL;
  double largest = 0;
  NEW(scratch, change, g->draft->node_count);
  for (int32_t node = 0; node < g->draft->node_count; node++) {
    for (int32_t i = ct_schedule_latest(schedule, node, 0); i >= 0;
         i = schedule->entry[i].previous) {
      const ct_prescription *entry = &schedule->entry[i];
      if (entry->timing.died <= end.step && entry->timing.born < end.step) break;
      if (entry->timing.died > end.step)
        change[node] += entry->value * ct_timing_at(deck, &entry->timing, end);
    }
    largest = fmax(largest, fabs(change[node]));
  }

  for (int32_t e = 0; e < g->draft->element_count; e++) {
    if (!bends_along_an_edge(g, e, change, STRAIGHT * largest)) continue;
    WARN_ONCE(deck, CT_SAID_MIDSIDE, last->place,
              "*TEMPERATURE varies quadratically in element %" PRId64
              "; %s would fit it by a linear function there",
              g->draft->elements[e].label, deck->abaqus ? "Abaqus" : "CalculiX");
    break;
  }
  return CONTACT_OK;
}

static contact_status read_card(void *reader, const ct_scope *scope, const ct_card *card) {
  ct_schedule *schedule = reader;
  if (ct_card_is(card, "TEMPERATURE")) return read_temperatures(schedule, scope, card);
  if (schedule->count == 0 || schedule->deck->said[CT_SAID_MIDSIDE]) return CONTACT_OK;
  const ct_prescription *last = &schedule->entry[schedule->count - 1];
  return last->timing.born == ct_step_of(schedule->deck, card) ? warn_of_midsides(schedule, last)
                                                               : CONTACT_OK;
}

/* CalculiX 2.20 keeps the amplitude of a temperature until that is given again: after its step,
 * and after OP=NEW. Its manual says otherwise, and is followed here. */
static void warn_of_stale_amplitudes(const ct_schedule *schedule, int32_t node) {
  ct_deck *deck = schedule->deck;
  int32_t next = deck->steps; /* The step in which the node is given a temperature again. */
  int32_t step = deck->steps;
  for (int32_t i = ct_schedule_latest(schedule, node, 0); i >= 0; i = schedule->entry[i].previous) {
    const ct_timing *t = &schedule->entry[i].timing;
    if (t->born < step) next = step;
    step = t->born;
    if (!t->sudden_birth || !ct_prescription_lived(&schedule->entry[i])) continue;
    const bool runs_out = t->curve >= 0 && !deck->curve[t->curve].total;
    if ((runs_out ? t->born + 1 : t->died) >= next) continue;
    WARN_ONCE(deck, CT_SAID_STALE_AMPLITUDE, schedule->entry[i].place,
              "the amplitude of this *TEMPERATURE ends as the manual says; CalculiX 2.20 goes on "
              "applying it until the temperature is given again");
  }
}

static contact_status add_temperature(const ct_deck *deck, const ct_prescription *entry,
                                      ct_nodal *nodal) {
  return ct_nodal_add(deck->arena, nodal, entry->item, entry->value);
}

contact_status ct_deck_read_temperatures(ct_deck *deck) {
  ct_schedule schedule = {.deck = deck};
  TRY(ct_geometry_visit(&deck->geometry, "TEMPERATURE|END STEP", read_card, &schedule));
  for (int32_t node = 0; !deck->abaqus && node < contact_mesh_nodes(deck->mesh); node++) {
    warn_of_stale_amplitudes(&schedule, node);
  }
  return ct_schedule_request_nodal(&schedule, CONTACT_TEMPERATURE, add_temperature);
}
