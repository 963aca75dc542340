/* *BOUNDARY. The slot of an entry is its degree of freedom, and its pattern the set it came by. */
#include <inttypes.h>

#include "core/text.h"
#include "io/deck/schedule.h"

enum { FREEDOMS = 6, FREE = -1 };

/* The history of one degree of freedom is a scale times a shape. Many share a shape. */
typedef struct course {
  int32_t shape; /* FREE if it is not supported; 0 if it stays at zero. */
  bool covered;  /* By a request. */
  double scale;
} course;

typedef struct support_reader {
  ct_deck *deck;
  ct_schedule schedule;
  course *course; /* Three for each node. */
  ct_tuples shapes;
  const ct_place *card_place; /* Nodes that a card lists one by one are reported together. */
} support_reader;

/* Reads a range of degrees of freedom, or a name for some, as bits. */
static contact_status read_freedoms(ct_row *row, uint32_t *freedoms) {
  static const uint32_t named[] = {1, 2, 4, 6, 5, 3, 7, 7};
  TRY(ct_row_next(row));
  const int32_t name =
      ct_word_index("XSYMM|YSYMM|ZSYMM|XASYMM|YASYMM|ZASYMM|ENCASTRE|PINNED", row->field);
  *freedoms = name < 0 ? 0 : named[name];
  if (name >= 0) return ct_row_end(row);
  const int64_t first = ct_text_label(row->field);
  REQUIRE_AT(row->place, first >= 0, "expected a degree of freedom, but found '%s'", row->field);
  TRY(ct_row_next(row));
  const int64_t given = *row->field ? ct_text_label(row->field) : 0;
  const int64_t last = given == 0 ? first : given;
  REQUIRE_AT(row->place, last >= first, "'%s' is not the last of the degrees of freedom from %d",
             row->field, (int32_t)MIN(first, 99));
  if (first < 1 || last > FREEDOMS) {
    return UNSUPPORTED(row->place, "*BOUNDARY supports only the degrees of freedom 1 to 6");
  }
  for (int64_t k = first; k <= last; k++) *freedoms |= 1U << (uint32_t)(k - 1);
  return CONTACT_OK;
}

/* The prescribed value at the start of the card's step. */
static double value_so_far(const ct_schedule *schedule, int32_t node, int32_t freedom) {
  const int32_t step = schedule->timing.born;
  if (step <= 0) return 0;
  int32_t i = ct_schedule_latest(schedule, node, freedom);
  while (i >= 0 &&
         (schedule->entry[i].timing.born == step || !ct_prescription_lived(&schedule->entry[i]))) {
    i = schedule->entry[i].previous;
  }
  const ct_moment end = {step - 1, schedule->deck->step[step - 1].period};
  return i < 0 ? 0
               : schedule->entry[i].value *
                     ct_timing_at(schedule->deck, &schedule->entry[i].timing, end);
}

static contact_status read_line(support_reader *r, const ct_scope *scope, const ct_line *line,
                                bool fixed) {
  ct_geometry *g = &r->deck->geometry;
  ct_selection nodes;
  uint32_t freedoms = 0;
  double value = 0;
  ct_row row;
  TRY(ct_row_select(g, scope, line, CT_NODE_SET, &row, &nodes));
  TRY(read_freedoms(&row, &freedoms));
  TRY(ct_row_reals(&row, 1, &value));
  TRY(ct_row_end(&row));
  if (value != 0 && freedoms >> (uint32_t)r->deck->dimension) {
    return UNSUPPORTED(row.place, "*BOUNDARY moves a degree of freedom that the solids lack");
  }
  if (value != 0 && r->deck->abaqus && r->schedule.timing.born < 0) {
    WARN_ONCE(r->deck, CT_SAID_EARLY_VALUE, row.place,
              "before the first step, *BOUNDARY holds at zero whatever its value, as in Abaqus; "
              "give the value in a step");
    value = 0;
  }
  for (int32_t k = 0; k < r->deck->dimension; k++) {
    for (int32_t i = 0; (freedoms >> (uint32_t)k & 1U) && i < nodes.count; i++) {
      const int32_t node = ct_selected(g, CT_NODE_SET, &nodes, i);
      if (!r->deck->attached[node]) continue;
      const ct_prescription entry = {.item = node,
                                     .slot = k,
                                     .pattern = nodes.set,
                                     .value = fixed ? value_so_far(&r->schedule, node, k) : value,
                                     .place = nodes.set < 0 ? r->card_place : row.place};
      TRY(ct_schedule_enter(&r->schedule, entry, true));
    }
  }
  return CONTACT_OK;
}

static contact_status read_card(void *reader, const ct_scope *scope, const ct_card *card) {
  support_reader *r = reader;
  const bool fixed = ct_card_value(card, "FIXED");
  int32_t type = 0;
  TRY(ct_card_allow(card, fixed ? "OP|FIXED|TYPE" : "OP|AMPLITUDE|TIME DELAY|FIXED|TYPE"));
  TRY(ct_card_choice(card, "TYPE", "DISPLACEMENT", &type));
  TRY(ct_schedule_open(&r->schedule, card));
  r->card_place = &card->place;
  for (int32_t i = 0; i < card->lines; i++) TRY(read_line(r, scope, &card->line[i], fixed));
  return CONTACT_OK;
}

static contact_status refuse_change(const ct_deck *deck, const ct_prescription *entry,
                                    int32_t step) {
  return UNSUPPORTED(entry->place,
                     "*BOUNDARY holds node %" PRId64 " in direction %d, but not in step %d; "
                     "supports that come or go between steps are not supported",
                     deck->geometry.draft->node_labels[entry->item], entry->slot + 1, step + 1);
}

/* Follows the entries back in time. A shape is a chain of tuples: a timing, its weight, and the
 * shape of the later entries. */
static contact_status trace(support_reader *r, int32_t node, int32_t freedom) {
  const ct_schedule *schedule = &r->schedule;
  course *c = &r->course[3 * node + freedom];
  const ct_prescription *earliest = NULL;
  int32_t since = r->deck->steps;
  for (int32_t i = ct_schedule_latest(schedule, node, freedom); i >= 0;
       i = schedule->entry[i].previous) {
    const ct_prescription *entry = &schedule->entry[i];
    if (!ct_prescription_lived(entry)) continue;
    if (entry->timing.died < since) return refuse_change(r->deck, entry, entry->timing.died);
    since = MAX(entry->timing.born, 0);
    earliest = entry;
    if (entry->value == 0) continue;
    if (c->scale == 0) c->scale = entry->value;
    ct_tuple link = ct_timing_tuple(&entry->timing);
    link.at[3] = entry->value / c->scale;
    link.at[4] = c->shape;
    REQUIRE_AT(entry->place, isfinite(link.at[3]), "the values of *BOUNDARY are out of range");
    TRY(ct_tuples_add(r->deck->arena, &r->shapes, link, &c->shape));
    c->shape++;
  }
  if (earliest && since > 0) return refuse_change(r->deck, earliest, 0);
  if (!earliest) c->shape = FREE;
  return CONTACT_OK;
}

static contact_status make_amplitude(support_reader *r, int32_t node, int32_t freedom,
                                     ct_request *request) {
  SCOPE(scratch, r->deck->arena->context);
  const ct_schedule *schedule = &r->schedule;
  ct_timing *timings = NULL;
  double *weights = NULL;
  int32_t count = 0;
  for (int32_t i = ct_schedule_latest(schedule, node, freedom); i >= 0;
       i = schedule->entry[i].previous) {
    if (!ct_prescription_lived(&schedule->entry[i]) || schedule->entry[i].value == 0) continue;
    RESERVE(scratch, timings, count + 1);
    RESERVE(scratch, weights, count + 1);
    timings[count] = schedule->entry[i].timing;
    weights[count++] = schedule->entry[i].value / r->course[3 * node + freedom].scale;
  }
  return ct_timing_amplitude(r->deck, request->place, count, timings, weights,
                             &request->support.amplitude);
}

/* The global axis along a degree of freedom, and the sign; -1 if it is oblique. */
static contact_status find_axis(const ct_deck *deck, int32_t node, int32_t freedom, int32_t *axis,
                                double *sign) {
  double direction[3];
  TRY(ct_deck_direction(deck, node, freedom, direction));
  *axis = -1;
  for (int32_t k = 0; k < deck->dimension; k++) {
    if (hypot(direction[(k + 1) % 3], direction[(k + 2) % 3]) > 1e-12) continue;
    *axis = k;
    *sign = copysign(1, direction[k]);
  }
  return CONTACT_OK;
}

/* Nodes that are held along one axis, with one shape. */
typedef struct batch {
  const ct_prescription *entry; /* One of them. */
  const char *group;
  int32_t axis;
  ct_indices nodes;
} batch;

static contact_status request_batch(support_reader *r, const batch *b) {
  const int32_t freedom = b->entry->slot;
  ct_request request = {.kind = CT_ADD_SUPPORT, .place = b->entry->place};
  request.support = CONTACT_STRUCT(contact_support, .boundary = b->group,
                                   .direction = (contact_direction)b->axis);
  for (int32_t i = 0; i < b->nodes.count; i++) {
    const int32_t node = b->nodes.item[i];
    course *c = &r->course[3 * node + freedom];
    int32_t axis = 0;
    double sign = 1;
    c->covered = true;
    if (c->shape <= 0) continue;
    if (!request.nodal.values) TRY(make_amplitude(r, node, freedom, &request));
    TRY(find_axis(r->deck, node, freedom, &axis, &sign));
    TRY(ct_nodal_add(r->deck->arena, &request.nodal, node, sign * c->scale));
  }
  return ct_deck_request(r->deck, &request);
}

/* A set whose nodes all move alike is supported by its own name, which its reaction then has. */
static contact_status request_set(support_reader *r, const ct_prescription *entry) {
  const ct_deck *deck = r->deck;
  const ct_set *set = &deck->geometry.set[CT_NODE_SET][entry->pattern];
  int32_t shape = 0;
  if (ct_names_facets(&deck->geometry, set->group)) return CONTACT_OK;
  for (int32_t i = 0; i < set->members.count; i++) {
    const int32_t node = set->members.item[i];
    const int32_t own = r->course[3 * node + entry->slot].shape;
    if (!deck->attached[node]) continue;
    if (own == FREE || (own && shape && own != shape)) return CONTACT_OK;
    if (deck->transform && deck->transform[node]) return CONTACT_OK;
    shape = MAX(shape, own);
  }
  return request_batch(r, &(batch){entry, set->group, entry->slot, set->members});
}

static contact_status request_sets(support_reader *r) {
  ct_tuples seen = {0};
  for (int32_t i = 0; i < r->schedule.count; i++) {
    const ct_prescription *entry = &r->schedule.entry[i];
    const int32_t before = seen.count;
    int32_t index = 0;
    if (entry->pattern < 0 || !ct_prescription_lived(entry)) continue;
    TRY(ct_tuples_add(r->deck->arena, &seen, (ct_tuple){{entry->pattern, entry->slot}}, &index));
    if (index == before) TRY(request_set(r, entry));
  }
  return CONTACT_OK;
}

typedef struct batches {
  ct_tuples keys;
  batch *batch;
} batches;

static contact_status add_to_batch(support_reader *r, const ct_prescription *entry, batches *all) {
  ct_deck *deck = r->deck;
  const course *c = &r->course[3 * entry->item + entry->slot];
  const int32_t before = all->keys.count;
  int32_t axis = 0;
  int32_t index = 0;
  double sign = 1;
  TRY(find_axis(deck, entry->item, entry->slot, &axis, &sign));
  if (axis < 0 && c->shape == 0) return ct_deck_hold(deck, entry->place, entry->item, entry->slot);
  if (axis < 0) {
    return UNSUPPORTED(entry->place, "*BOUNDARY along an oblique axis of *TRANSFORM is supported "
                                     "only with the value 0");
  }
  const ct_tuple key = {{entry->pattern, entry->pattern < 0 ? (double)entry->place->line : 0,
                         entry->slot, axis, c->shape}};
  TRY(ct_tuples_add(deck->arena, &all->keys, key, &index));
  RESERVE(deck->arena, all->batch, all->keys.count);
  if (index == before) all->batch[index] = (batch){.entry = entry, .axis = axis};
  return ct_indices_add(deck->arena, &all->batch[index].nodes, entry->item);
}

/* After its set or its card, and its axis. */
static contact_status name_batch(ct_deck *deck, batch *b) {
  const int32_t set = b->entry->pattern;
  const char *base = set < 0 ? NULL : deck->geometry.set[CT_NODE_SET][set].group;
  if (!base) TRY(ct_format(deck->arena, &base, "line %" PRId64, b->entry->place->line));
  TRY(ct_format(deck->arena, &base, "%s %c", base, 'x' + b->axis));
  return ct_deck_new_group(deck, base, b->entry->place, &b->group);
}

static contact_status request_the_rest(support_reader *r) {
  ct_deck *deck = r->deck;
  batches all = {0};
  for (int32_t i = 0; i < r->schedule.count; i++) {
    const ct_prescription *entry = &r->schedule.entry[i];
    course *c = &r->course[3 * entry->item + entry->slot];
    if (c->covered || !ct_prescription_lived(entry)) continue;
    c->covered = true;
    TRY(add_to_batch(r, entry, &all));
  }
  for (int32_t i = 0; i < all.keys.count; i++) {
    batch *b = &all.batch[i];
    TRY(name_batch(deck, b));
    TRY(contact_mesh_add_node_set(deck->mesh, b->group, b->nodes.count, b->nodes.item));
    TRY(request_batch(r, b));
  }
  return CONTACT_OK;
}

contact_status ct_deck_read_supports(ct_deck *deck) {
  const int32_t nodes = contact_mesh_nodes(deck->mesh);
  support_reader r = {.deck = deck, .schedule = {.deck = deck}};
  NEW(deck->arena, r.course, 3 * nodes);
  TRY(ct_geometry_visit(&deck->geometry, "BOUNDARY", read_card, &r));
  for (int32_t node = 0; node < nodes; node++) {
    for (int32_t k = 0; k < deck->dimension; k++) TRY(trace(&r, node, k));
  }
  TRY(request_sets(&r));
  return request_the_rest(&r);
}
