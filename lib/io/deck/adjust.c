/* The initial gaps of a pair. For ADJUST both codes move nodes onto the other surface; here the
 * gaps change, and the mesh stays. */
#include "io/deck/sides.h"

/* Offsets are found to this fraction of the largest, in at most so many sweeps. */
static const double OFFSET_TOLERANCE = 1e-12;
enum { MOST_SWEEPS = 500, WORK_PER_FACE = 20 };

/* As shares of a face: an overlap that rounded coordinates explain, and a move of nodes that would
 * change the stiffness of their elements noticeably. */
static const double ROUNDING = 1e-4, FAR_MOVE = 0.05;

static void destroy_context(void *context) { contact_context_destroy(context); }
static void destroy_surface(void *surface) { contact_surface_destroy(surface); }
static void destroy_pairing(void *pairing) { contact_pairing_destroy(pairing); }

/* Also flags its nodes. */
static contact_status make_surface(ct_arena *arena, contact_context *context, const ct_deck *deck,
                                   const ct_side *side, bool *flag, contact_surface **surface) {
  const ct_draft *draft = deck->geometry.draft;
  TRY(contact_surface_create(context, deck->hypothesis, draft->node_count,
                             contact_mesh_coordinates(deck->mesh), surface));
  TRY(ct_defer(arena, destroy_surface, *surface));
  for (int32_t i = 0; i < side->faces.count; i++) {
    const ct_face f = ct_face_of(&deck->geometry, side->faces.item[i]);
    const ct_draft_element *element = &draft->elements[side->faces.item[i] / CT_SIDES];
    const int32_t count = ct_draft_nodes_of(element->kind);
    double centre[3] = {0};
    if (element->cell < 0) {
      return FAIL(
          context, CONTACT_ERROR_UNSUPPORTED,
          "ADJUST and a TIED law are supported only on surfaces that name the faces of solids");
    }
    for (int32_t n = 0; n < count; n++) {
      const double *x = ct_deck_position(deck, draft->connectivity[element->first_node + n]);
      for (int32_t k = 0; k < deck->dimension; k++) centre[k] += x[k] / count;
    }
    TRY(contact_surface_add_facets(*surface, f.kind, 1, f.node, 0, centre));
    for (int32_t n = 0; n < f.nodes; n++) flag[f.node[n]] = true;
  }
  return CONTACT_OK;
}

/* A field that has values at some nodes, found by their coordinates. */
typedef struct nodal_field {
  int32_t dimension;
  ct_lookup index;
  double *value;
} nodal_field;

static uint64_t key_of(int32_t dimension, const double *x) {
  uint64_t key = 0;
  for (int32_t k = 0; k < dimension; k++) key = ct_mix_real(key, x[k]);
  return key;
}

static double field_at(const double x[3], void *data) {
  const nodal_field *field = data;
  const int32_t index = ct_lookup_get(&field->index, key_of(field->dimension, x));
  return index < 0 ? 0 : field->value[index];
}

static contact_status make_field(ct_deck *deck, const double *values, contact_field *out) {
  nodal_field *field = NULL;
  int32_t count = 0;
  NEW(deck->kept, field, 1);
  field->dimension = deck->dimension;
  for (int32_t node = 0; node < contact_mesh_nodes(deck->mesh); node++) {
    if (values[node] == 0) continue;
    RESERVE(deck->kept, field->value, count + 1);
    field->value[count] = values[node];
    TRY(ct_lookup_set(deck->kept, &field->index,
                      key_of(deck->dimension, ct_deck_position(deck, node)), count++));
  }
  *out = (contact_field){.function = field_at, .data = field};
  return CONTACT_OK;
}

typedef struct adjustment {
  ct_deck *deck;
  bool tied;
  double reach;
  contact_pairing *pairing;
  contact_matrix constraints;
  bool *on_side[2]; /* For each node. */
  bool swapped;     /* Whether most points are on the second side. */
  double *change;   /* Of the gap at each point. */
} adjustment;

static double gap_at(const adjustment *a, int32_t p) {
  return contact_pairing_gaps(a->pairing)[a->deck->dimension * (int64_t)p];
}

/* The nodes of the side that a point is on. */
static const bool *side_of(const adjustment *a, int32_t p) {
  return a->on_side[!a->on_side[0][contact_pairing_point_nodes(a->pairing)[p]]];
}

/* The model takes a weighted mean of nodal offsets at each point. This moves them by the least that
 * gives point `p` its change (Kaczmarz's method), and returns what it lacked. */
static double correct_point(const adjustment *a, int32_t p, double *offset) {
  const int32_t d = a->deck->dimension;
  const contact_matrix *h = &a->constraints;
  const double *normal = contact_pairing_frames(a->pairing) + (int64_t)d * d * p;
  const int64_t *start = h->start + (int64_t)d * p;
  const bool *own = side_of(a, p);
  double total = 0;
  double sum = 0;
  double squares = 0;
  for (int64_t k = start[0]; k < start[1]; k++) {
    const int32_t node = h->row_index[k] / d;
    if (!own[node]) continue;
    const double weight = h->values[k] * normal[h->row_index[k] % d];
    total += weight;
    sum += weight * offset[node];
    squares += h->values[k] * h->values[k];
  }
  if (total == 0) return 0;
  const double missing = a->change[p] * total - sum;
  for (int64_t k = start[0]; k < start[1]; k++) {
    const int32_t node = h->row_index[k] / d;
    if (own[node]) offset[node] += missing * h->values[k] * normal[h->row_index[k] % d] / squares;
  }
  return fabs(missing / total);
}

static contact_status set_offsets(ct_arena *arena, const adjustment *a, double largest,
                                  contact_interface *interface) {
  double *offset = NULL;
  double missing = largest;
  NEW(arena, offset, contact_mesh_nodes(a->deck->mesh));
  for (int32_t sweep = 0; sweep < MOST_SWEEPS && missing > OFFSET_TOLERANCE * largest; sweep++) {
    missing = 0;
    for (int32_t p = 0; p < contact_pairing_points(a->pairing); p++) {
      missing = fmax(missing, correct_point(a, p, offset));
    }
  }
  return make_field(a->deck, offset, &interface->offset);
}

static contact_status make_pairing(ct_arena *arena, contact_context *context, const ct_side side[2],
                                   adjustment *a) {
  contact_surface *surface[2] = {NULL};
  for (int32_t s = 0; s < 2; s++)
    TRY(make_surface(arena, context, a->deck, &side[s], a->on_side[s], &surface[s]));
  const contact_pairing_request request = CONTACT_STRUCT(
      contact_pairing_request, .against = surface[1], .reach = a->reach, .tied = a->tied);
  TRY(contact_pairing_create_with(surface[0], &request, &a->pairing));
  return ct_defer(arena, destroy_pairing, a->pairing);
}

/* The analysis pairs the sides again and logs what it finds, so this has a silent context. */
static contact_status pair_sides(ct_arena *arena, const ct_place *place, const ct_side side[2],
                                 adjustment *a) {
  for (int32_t s = 0; s < 2; s++) {
    TRY(ct_geometry_spend(&a->deck->geometry, place, (int64_t)WORK_PER_FACE * side[s].faces.count));
    TRY(ct_mark_nodes(arena, a->deck, place, &(ct_indices){0}, &a->on_side[s]));
  }
  contact_context *silent = NULL;
  if (contact_context_create(&silent) != CONTACT_OK)
    return FAIL_AT(place, CONTACT_ERROR_MEMORY, "out of memory");
  TRY(ct_defer(arena, destroy_context, silent));
  TRY(contact_context_set_threads(silent, contact_context_threads(arena->context)));
  const contact_status status = make_pairing(arena, silent, side, a);
  if (status != CONTACT_OK) return FAIL_AT(place, status, "%s", contact_context_message(silent));

  a->constraints.size = sizeof a->constraints;
  TRY(contact_pairing_get_constraints(a->pairing, &a->constraints));
  int32_t second = 0;
  for (int32_t p = 0; p < contact_pairing_points(a->pairing); p++)
    second += side_of(a, p) == a->on_side[1];
  a->swapped = 2 * second > contact_pairing_points(a->pairing);
  return CONTACT_OK;
}

/* Flags the nodes of a set, or if it holds the whole first side, makes every gap a small one. */
static contact_status choose_nodes(ct_arena *arena, const adjustment *a, const ct_card *card,
                                   bool **chosen, double *limit) {
  ct_geometry *g = &a->deck->geometry;
  ct_selection set;
  bool whole = true;
  TRY(ct_select(g, g->scope, &card->place, CT_NODE_SET, ct_card_value(card, "ADJUST"), &set));
  const ct_indices single = {1, &set.first};
  TRY(ct_mark_nodes(arena, a->deck, &card->place,
                    set.set < 0 ? &single : &g->set[CT_NODE_SET][set.set].members, chosen));
  for (int32_t node = 0; node < g->draft->node_count; node++) {
    whole = whole && (!a->on_side[0][node] || (*chosen)[node]);
  }
  *limit = whole ? INFINITY : -INFINITY;
  return CONTACT_OK;
}

/* Whether a point of the second side bears mostly on chosen nodes of the first. */
static bool faces_chosen(const adjustment *a, int32_t p, const bool *chosen) {
  const int32_t d = a->deck->dimension;
  const contact_matrix *h = &a->constraints;
  double vote = 0;
  for (int64_t k = h->start[(int64_t)d * p]; k < h->start[(int64_t)d * p + 1]; k++) {
    const int32_t node = h->row_index[k] / d;
    if (a->on_side[0][node]) vote += chosen[node] ? fabs(h->values[k]) : -fabs(h->values[k]);
  }
  return vote > 0;
}

/* Flags the nodes that are to be adjusted, and counts the points at them. */
static contact_status choose(ct_arena *arena, const adjustment *a, const ct_card *card,
                             bool **chosen, int32_t *count) {
  double limit = 0;
  if (ct_text_real(ct_card_value(card, "ADJUST"), &limit)) {
    REQUIRE_AT(&card->place, limit >= 0, "ADJUST must not be negative");
    TRY(ct_mark_nodes(arena, a->deck, &card->place, &(ct_indices){0}, chosen));
  } else {
    TRY(choose_nodes(arena, a, card, chosen, &limit));
  }
  *count = 0;
  for (int32_t p = 0; p < contact_pairing_points(a->pairing); p++) {
    bool *flag = &(*chosen)[contact_pairing_point_nodes(a->pairing)[p]];
    *flag = *flag || gap_at(a, p) <= limit ||
            (isinf(limit) && side_of(a, p) == a->on_side[1] && faces_chosen(a, p, *chosen));
    *count += *flag;
  }
  return CONTACT_OK;
}

/* Sorts faces into those with only chosen nodes, and the rest. */
static contact_status sort_faces(ct_deck *deck, const ct_side *side, const bool *chosen,
                                 ct_indices *closed, ct_indices *rest) {
  for (int32_t i = 0; i < side->faces.count; i++) {
    const ct_face f = ct_face_of(&deck->geometry, side->faces.item[i]);
    int32_t held = 0;
    while (held < f.nodes && chosen[f.node[held]]) held++;
    TRY(ct_indices_add(deck->arena, held == f.nodes ? closed : rest, side->faces.item[i]));
  }
  return CONTACT_OK;
}

/* A point carries pressure on its share of every face round it. On the rim of the closed faces that
 * would stiffen a compliant law by the area of the open ones, so the closed faces are taken out of
 * `side`, and `a` is paired anew for the rest. There the rim keeps any clearance that it had. */
static contact_status part_closed(ct_arena *arena, const ct_place *place, ct_side side[2],
                                  bool *chosen, adjustment *a, ct_indices *closed) {
  ct_indices rest = {0};
  bool *in_closed = NULL;
  TRY(sort_faces(a->deck, &side[0], chosen, closed, &rest));
  if (rest.count == 0) closed->count = 0;
  if (closed->count == 0) return CONTACT_OK;
  TRY(ct_mark_nodes(arena, a->deck, place, &(ct_indices){0}, &in_closed));
  for (int32_t i = 0; i < closed->count; i++) {
    const ct_face f = ct_face_of(&a->deck->geometry, closed->item[i]);
    for (int32_t n = 0; n < f.nodes; n++) in_closed[f.node[n]] = true;
  }
  side[0].faces = rest;
  TRY(pair_sides(arena, place, side, a));
  for (int32_t p = 0; p < contact_pairing_points(a->pairing); p++) {
    const int32_t node = contact_pairing_point_nodes(a->pairing)[p];
    if (in_closed[node] || side_of(a, p) == a->on_side[1]) chosen[node] = gap_at(a, p) < 0;
  }
  return CONTACT_OK;
}

/* Sets the change at each point, and gives the largest. */
static contact_status find_changes(ct_arena *arena, adjustment *a, const bool *chosen,
                                   double *largest) {
  *largest = 0;
  NEW(arena, a->change, contact_pairing_points(a->pairing));
  for (int32_t p = 0; p < contact_pairing_points(a->pairing); p++) {
    if (chosen[contact_pairing_point_nodes(a->pairing)[p]]) a->change[p] = -gap_at(a, p);
    *largest = fmax(*largest, fabs(a->change[p]));
  }
  return CONTACT_OK;
}

void ct_close_gap(contact_interface *interface) {
  static const contact_field closed = {0};
  interface->gap = &closed;
  interface->offset = closed;
  interface->reach = INFINITY;
}

contact_status ct_sides_adjust(ct_deck *deck, const ct_card *card, ct_side side[2],
                               contact_interface *interface, ct_indices *closed) {
  SCOPE(scratch, deck->arena->context);
  adjustment a = {.deck = deck};
  bool *chosen = NULL;
  int32_t count = 0;
  double largest = 0;
  TRY(pair_sides(scratch, &card->place, side, &a));
  TRY(choose(scratch, &a, card, &chosen, &count));
  TRY(find_changes(scratch, &a, chosen, &largest));
  const double size = ct_side_face_size(deck, &side[0]);
  if (largest <= OFFSET_TOLERANCE * size) return CONTACT_OK;
  if (largest > FAR_MOVE * size) {
    WARN_ONCE(deck, CT_SAID_FAR_ADJUST, &card->place,
              "ADJUST closes gaps of up to %g without moving nodes, so the bodies keep their shape "
              "and their stiffness",
              largest);
  }
  if (count == contact_pairing_points(a.pairing)) {
    ct_close_gap(interface);
    return CONTACT_OK;
  }
  if (interface->law->stiffness > 0 && !a.swapped) {
    TRY(part_closed(scratch, &card->place, side, chosen, &a, closed));
    TRY(find_changes(scratch, &a, chosen, &largest));
  }
  return set_offsets(scratch, &a, largest, interface);
}

contact_status ct_sides_keep_gaps(ct_deck *deck, const ct_card *card, const ct_side side[2],
                                  contact_interface *interface) {
  SCOPE(scratch, deck->arena->context);
  adjustment a = {.deck = deck, .tied = true};
  bool *chosen = NULL;
  int32_t count = 0;
  double largest = 0;
  TRY(pair_sides(scratch, &card->place, side, &a));
  if (ct_card_value(card, "ADJUST")) TRY(choose(scratch, &a, card, &chosen, &count));
  NEW(scratch, a.change, contact_pairing_points(a.pairing));
  for (int32_t p = 0; p < contact_pairing_points(a.pairing); p++) {
    if (!chosen || !chosen[contact_pairing_point_nodes(a.pairing)[p]]) a.change[p] = gap_at(&a, p);
    largest = fmax(largest, fabs(a.change[p]));
  }
  if (largest <= OFFSET_TOLERANCE * ct_side_face_size(deck, &side[0])) return CONTACT_OK;
  return set_offsets(scratch, &a, largest, interface);
}

contact_status ct_sides_overlap(ct_deck *deck, const ct_place *place, const ct_side side[2],
                                bool *overlap) {
  SCOPE(scratch, deck->arena->context);
  const double size = ct_side_face_size(deck, &side[0]);
  adjustment a = {.deck = deck, .reach = size};
  *overlap = false;
  for (int32_t s = 0; s < 2; s++) { /* Facet elements have no inside, and CalculiX refuses them. */
    for (int32_t i = 0; i < side[s].faces.count; i++) {
      if (side[s].faces.item[i] % CT_SIDES == 0) return CONTACT_OK;
    }
  }
  TRY(pair_sides(scratch, place, side, &a));
  for (int32_t p = 0; p < contact_pairing_points(a.pairing); p++) {
    *overlap = *overlap || gap_at(&a, p) < -ROUNDING * size;
  }
  return CONTACT_OK;
}
