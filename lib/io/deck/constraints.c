/* *TRANSFORM and *EQUATION. */
#include <inttypes.h>
#include <stdlib.h>

#include "io/deck/deck.h"

static contact_status read_transform(void *reader, const ct_scope *scope, const ct_card *card) {
  ct_deck *deck = reader;
  ct_geometry *g = &deck->geometry;
  const char *name = NULL;
  ct_transform *transform = NULL;
  ct_selection nodes;
  NEW(deck->arena, transform, 1);
  transform->place = &card->place;
  TRY(ct_card_allow(card, "NSET|TYPE"));
  TRY(ct_card_choice(card, "TYPE", "R|C", &transform->cylindrical));
  TRY(ct_card_require(card, "NSET", &name));
  TRY(ct_select(g, scope, &card->place, CT_NODE_SET, name, &nodes));
  if (scope->instance && scope->instance->lines > 0) {
    return UNSUPPORTED(&card->place, "*TRANSFORM is not supported in a part that is moved");
  }
  REQUIRE_AT(&card->place, card->lines == 1, "*TRANSFORM takes one line with two points");
  TRY(ct_line_reals(card->line, COUNT_OF(transform->points), transform->points));
  if (!deck->transform) NEW(deck->arena, deck->transform, g->draft->node_count);
  for (int32_t i = 0; i < nodes.count; i++) {
    deck->transform[ct_selected(g, CT_NODE_SET, &nodes, i)] = transform;
  }
  return CONTACT_OK;
}

contact_status ct_deck_read_transforms(ct_deck *deck) {
  return ct_geometry_visit(&deck->geometry, "TRANSFORM", read_transform, deck);
}

contact_status ct_deck_direction(const ct_deck *deck, int32_t node, int32_t freedom,
                                 double direction[3]) {
  const ct_transform *t = deck->transform ? deck->transform[node] : NULL;
  for (int32_t k = 0; k < 3; k++) direction[k] = k == freedom;
  if (!t) return CONTACT_OK;
  const double *x = ct_deck_position(deck, node);
  double axis[3][3] = {{0}}; /* In a cylinder: along the axis, radial, and round it. */
  for (int32_t k = 0; k < 3; k++) {
    const double a = t->points[k];
    axis[0][k] = t->cylindrical ? t->points[3 + k] - a : a;
    axis[1][k] = t->cylindrical ? (k < deck->dimension ? x[k] : 0) - a : t->points[3 + k];
  }
  bool found = ct_make_axes(axis);
  for (int32_t k = 0; t->cylindrical && !found && k < 2; k++) { /* On the axis, any radius does. */
    for (int32_t i = 0; i < 3; i++) axis[1][i] = i == k;
    found = ct_make_axes(axis);
  }
  REQUIRE_AT(t->place, found, "the two points of *TRANSFORM give no axes");
  COPY(direction, axis[(freedom + t->cylindrical) % 3], 3);
  REQUIRE_AT(t->place, deck->dimension == 3 || fabs(direction[2]) < 1e-9,
             "in two dimensions, *TRANSFORM must keep the z axis");
  return CONTACT_OK;
}

typedef struct term {
  ct_selection nodes;
  int32_t freedom;
  double coefficient;
  const int32_t *order; /* Of its nodes. */
} term;

/* The equation between member `i` of each term. */
static contact_status request_equation(ct_deck *deck, const ct_place *place, int32_t count,
                                       const term *terms, int32_t i) {
  ct_nodal nodes = {0};
  ct_indices directions = {0};
  TRY(ct_geometry_spend(&deck->geometry, place, 32 + 8 * (int64_t)count));
  for (const term *t = terms; t < terms + count; t++) {
    const int32_t node = t->order ? t->order[t->nodes.count > 1 ? i : 0] : t->nodes.first;
    double direction[3] = {0};
    if (t->freedom >= deck->dimension || t->coefficient == 0) continue;
    if (!deck->attached[node]) {
      return UNSUPPORTED(place,
                         "*EQUATION is not supported at node %" PRId64 ", which is in no solid",
                         contact_mesh_node_labels(deck->mesh)[node]);
    }
    TRY(ct_deck_direction(deck, node, t->freedom, direction));
    for (int32_t k = 0; k < deck->dimension; k++) {
      if (fabs(direction[k]) < 1e-15) continue;
      TRY(ct_nodal_add(deck->arena, &nodes, node, t->coefficient * direction[k]));
      TRY(ct_indices_add(deck->arena, &directions, k));
    }
  }
  if (directions.count == 0) return CONTACT_OK;
  ct_request request = {.kind = CT_ADD_EQUATION, .place = place};
  request.equation =
      CONTACT_STRUCT(contact_equation, .terms = directions.count, .nodes = nodes.positions.item,
                     .directions = directions.item, .coefficients = nodes.values);
  return ct_deck_request(deck, &request);
}

contact_status ct_deck_hold(ct_deck *deck, const ct_place *place, int32_t node, int32_t freedom) {
  const term only = {{.set = -1, .count = 1, .first = node}, freedom, 1, NULL};
  return request_equation(deck, place, 1, &only, 0);
}

typedef struct labelled {
  int64_t label;
  int32_t node;
} labelled;

static int compare_labels(const void *first, const void *second) {
  const labelled *a = first;
  const labelled *b = second;
  return a->label != b->label ? (a->label > b->label) - (a->label < b->label) : a->node - b->node;
}

/* The members of sets are matched in the order of their labels, unless a set is UNSORTED: that
 * keeps its order, and its repeats. */
static contact_status put_in_order(ct_arena *arena, const ct_geometry *g, term *t) {
  const ct_set *set = &g->set[CT_NODE_SET][t->nodes.set];
  labelled *list = NULL;
  int32_t *order = NULL;
  if (set->unsorted) {
    t->nodes.count = set->listed.count;
    t->order = set->listed.item;
    return CONTACT_OK;
  }
  NEW(arena, list, t->nodes.count);
  NEW(arena, order, t->nodes.count);
  for (int32_t i = 0; i < t->nodes.count; i++) {
    const int32_t node = set->members.item[i];
    list[i] = (labelled){g->draft->node_labels[node], node};
  }
  qsort(list, (size_t)t->nodes.count, sizeof *list, compare_labels);
  for (int32_t i = 0; i < t->nodes.count; i++) order[i] = list[i].node;
  t->order = order;
  return CONTACT_OK;
}

static contact_status read_term(ct_arena *arena, ct_geometry *g, const ct_scope *scope, ct_row *row,
                                term *t) {
  int64_t freedom = 0;
  *t = (term){0};
  TRY(ct_row_next(row));
  TRY(ct_select(g, scope, row->place, CT_NODE_SET, row->field, &t->nodes));
  TRY(ct_row_label(row, "a degree of freedom", &freedom));
  if (freedom < 1 || freedom > 3) {
    return UNSUPPORTED(row->place, "*EQUATION supports only the degrees of freedom 1 to 3");
  }
  t->freedom = (int32_t)freedom - 1;
  TRY(ct_row_reals(row, 1, &t->coefficient));
  return t->nodes.set < 0 ? CONTACT_OK : put_in_order(arena, g, t);
}

/* Reads one equation, and moves `*next` past its lines. */
static contact_status read_equation(ct_deck *deck, const ct_scope *scope, const ct_card *card,
                                    int32_t *next) {
  SCOPE(scratch, deck->arena->context);
  const ct_place *place = &card->line[*next].place;
  term *terms = NULL;
  int64_t count = 0;
  ct_row row;
  ct_row_start(&row, &card->line[(*next)++]);
  TRY(ct_row_label(&row, "the number of terms of an equation", &count));
  TRY(ct_row_end(&row));
  REQUIRE_AT(place, count > 0 && count < INT32_MAX, "an equation cannot have %" PRId64 " terms",
             count);
  for (int32_t i = 0; i < count; i++) {
    if (ct_row_done(&row)) {
      REQUIRE_AT(place, *next < card->lines, "the equation has %d of its %" PRId64 " terms", i,
                 count);
      ct_row_start(&row, &card->line[(*next)++]);
    }
    RESERVE(scratch, terms, i + 1);
    TRY(read_term(scratch, &deck->geometry, scope, &row, &terms[i]));
    REQUIRE_AT(row.place, terms[i].nodes.count == 1 || terms[i].nodes.count == terms->nodes.count,
               "each set of an equation must have one node, or as many as the first");
  }
  TRY(ct_row_end(&row));
  for (int32_t i = 0; i < terms->nodes.count; i++) {
    TRY(request_equation(deck, place, (int32_t)count, terms, i));
  }
  return CONTACT_OK;
}

static contact_status read_equations(void *deck, const ct_scope *scope, const ct_card *card) {
  TRY(ct_card_allow(card, "INPUT"));
  for (int32_t next = 0; next < card->lines;) TRY(read_equation(deck, scope, card, &next));
  return CONTACT_OK;
}

contact_status ct_deck_read_equations(ct_deck *deck) {
  return ct_geometry_visit(&deck->geometry, "EQUATION", read_equations, deck);
}
