/* *DLOAD and *DSLOAD. The pattern of an entry is a tuple: its kind, a direction and a point. */
#include <inttypes.h>

#include "io/deck/schedule.h"

/* In the order of LABELS. */
typedef enum load_kind {
  PRESSURE,
  TRACTION,
  GRAVITY,
  SPIN,
  SPIN_BY_VOLUME,
  BX,
  BY,
  BZ,
  BR
} load_kind;
static const char LABELS[] = "P|TRVEC|GRAV|CENTRIF|CENT|BX|BY|BZ|BR";

/* CalculiX takes two directions for one if their cosine is this close to 1. */
static const double SAME_DIRECTION = 1e-10;

typedef struct load_reader {
  ct_deck *deck;
  ct_schedule schedule[2]; /* Abaqus keeps *DSLOAD apart from *DLOAD; CalculiX does not. */
  ct_tuples patterns, slots;
} load_reader;

/* One line of data. */
typedef struct load_line {
  ct_set_kind on;
  ct_selection items;
  load_kind kind;
  int64_t side; /* As in P3; -1 if the label has none. */
  double value, direction[3], point[3];
} load_line;

static contact_status read_label(ct_row *row, const ct_card *card, load_line *l) {
  TRY(ct_row_next(row));
  char *digits = row->field + strcspn(row->field, "0123456789");
  const char first = *digits;
  l->side = ct_text_label(digits);
  *digits = '\0';
  const int32_t kind = ct_word_index(LABELS, row->field);
  *digits = first;
  const bool fits = kind <= TRACTION ? !first || l->side > 0 : !first && l->on == CT_ELEMENT_SET;
  if (kind < 0 || !fits) {
    return UNSUPPORTED(row->place, "the load '%s' of *%s is not supported; it takes %s", row->field,
                       card->keyword, l->on == CT_SURFACE ? "P|TRVEC" : LABELS);
  }
  l->kind = (load_kind)kind;
  return CONTACT_OK;
}

/* A rigid spin has its load in the model only about these axes. */
static bool spin_fits(const ct_deck *deck, const load_line *l) {
  const double *d = l->direction;
  if (deck->dimension == 3) return true;
  if (deck->hypothesis != CONTACT_AXISYMMETRIC) {
    return hypot(d[0], d[1]) < 1e-9 || (fabs(d[2]) < 1e-9 && l->point[2] == 0);
  }
  return hypot(d[0], d[2]) < 1e-9 && l->point[0] == 0 && l->point[2] == 0;
}

static contact_status read_direction(const ct_deck *deck, ct_row *row, load_line *l) {
  const bool spins = l->kind == SPIN || l->kind == SPIN_BY_VOLUME;
  const bool round = deck->hypothesis == CONTACT_AXISYMMETRIC;
  if (l->kind == PRESSURE) return CONTACT_OK;
  if (l->kind >= BX) { /* In axisymmetry, Z names the axis. */
    l->direction[l->kind == BR ? 0 : MIN((int32_t)l->kind - BX, round ? 1 : 2)] = 1;
  } else {
    if (spins) TRY(ct_row_reals(row, 3, l->point));
    TRY(ct_row_reals(row, 3, l->direction));
    if (spins && round && l->direction[0] == 0 && l->direction[2] == 0) l->direction[1] = 1;
  }
  if (!ct_normalise(l->direction)) {
    REQUIRE_AT(row->place, l->value == 0, "the load needs a direction");
    return CONTACT_OK;
  }
  REQUIRE_AT(row->place, !spins || spin_fits(deck, l),
             "a spin about this axis does not fit a model in two dimensions");
  REQUIRE_AT(row->place, spins || deck->dimension == 3 || fabs(l->direction[2]) < 1e-9,
             "the load points out of the plane of the model");
  return CONTACT_OK;
}

static bool same_direction(const double a[3], const double b[3]) {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2] >= 1 - SAME_DIRECTION;
}

/* What a later step must repeat to replace the load. In Abaqus that is the label, and the set or
 * the surface. In CalculiX it is the face, or for a body load the set, and for gravity also the
 * direction. The name of an entry holds what may differ between loads that meet in one slot. */
static contact_status identify(load_reader *r, const ct_schedule *schedule, const load_line *l,
                               ct_prescription *entry) {
  ct_deck *deck = r->deck;
  const bool of_elements = l->on == CT_ELEMENT_SET;
  const bool by_name = deck->abaqus ? l->kind <= TRACTION && of_elements : l->kind == SPIN;
  const bool by_slot = !by_name && (deck->abaqus || l->kind > TRACTION);
  TRY(ct_tuples_add(deck->arena, &r->slots, (ct_tuple){{l->kind, by_slot ? l->items.set : -1}},
                    &entry->slot));
  entry->name = by_name ? l->items.set : -1;
  if (deck->abaqus || l->kind != GRAVITY || l->items.count == 0) return CONTACT_OK;

  entry->name = entry->pattern;
  const int32_t element = ct_selected(&deck->geometry, l->on, &l->items, 0);
  for (int32_t i = ct_schedule_latest(schedule, element, entry->slot); i >= 0;
       i = schedule->entry[i].previous) {
    TRY(ct_geometry_spend(&deck->geometry, entry->place, 1));
    if (!same_direction(r->patterns.tuple[schedule->entry[i].name].at + 1, l->direction)) continue;
    entry->name = schedule->entry[i].name;
    break;
  }
  return CONTACT_OK;
}

/* Body loads that CalculiX takes without a word, but does not add up. */
static void warn_of_calculix(load_reader *r, const ct_schedule *schedule, load_kind kind,
                             const ct_prescription *entry) {
  const int32_t latest = ct_schedule_latest(schedule, entry->item, entry->slot);
  if (latest < 0) return;
  const ct_prescription *old = &schedule->entry[latest];
  const double *a = r->patterns.tuple[old->pattern].at;
  const double *b = r->patterns.tuple[entry->pattern].at;
  const bool same_axis =
      same_direction(a + 1, b + 1) && a[4] == b[4] && a[5] == b[5] && a[6] == b[6];
  if (kind == SPIN && (old->name != entry->name || !same_axis)) {
    WARN_ONCE(
        r->deck, CT_SAID_SPINS, entry->place,
        "this CENTRIF has another axis or set than an earlier one; it replaces one of an earlier "
        "step on the same set, and adds to any other, but CalculiX 2.20 heeds only the first");
  }
  if (old->name == entry->name && old->timing.born == schedule->timing.born &&
      (old->timing.curve != schedule->timing.curve ||
       old->timing.delay != schedule->timing.delay)) {
    WARN_ONCE(r->deck, CT_SAID_TWO_AMPLITUDES, entry->place,
              "this *DLOAD adds to one with another AMPLITUDE; each keeps its own, but CalculiX "
              "would give both the last");
  }
}

/* Turns a member of the line's set into the item of an entry, and sets its value. */
static contact_status aim(const ct_deck *deck, const load_line *l, int32_t member,
                          ct_prescription *entry) {
  const ct_geometry *g = &deck->geometry;
  entry->item = member;
  entry->value = l->value;
  if (l->on == CT_SURFACE) return CONTACT_OK;
  if (l->kind <= TRACTION) return ct_face_require(g, entry->place, member, l->side, &entry->item);
  if (!ct_is_solid(g, member)) {
    entry->value = 0;
  } else if (l->value != 0 && (l->kind == GRAVITY || l->kind == SPIN)) {
    REQUIRE_AT(entry->place, !isnan(deck->density[member]),
               "the load needs a *DENSITY in the material of element %" PRId64,
               g->draft->elements[member].label);
    entry->value *= deck->density[member];
    REQUIRE_AT(entry->place, isfinite(entry->value), "the load is out of range");
  }
  return CONTACT_OK;
}

/* An empty field is the whole model. CalculiX takes surfaces and elements under either keyword. */
static contact_status read_target(ct_deck *deck, const ct_scope *scope, const ct_card *card,
                                  ct_row *row, load_line *l) {
  ct_geometry *g = &deck->geometry;
  TRY(ct_row_next(row));
  const bool surface = ct_names_find(&g->names[CT_SURFACE], row->field) >= 0;
  const bool set = ct_names_find(&g->names[CT_ELEMENT_SET], row->field) >= 0;
  const bool elements = set || ct_text_label(row->field) >= 0;
  l->on = surface && !set ? CT_SURFACE : CT_ELEMENT_SET;
  if (ct_card_is(card, "DSLOAD") && (deck->abaqus || surface || !elements)) l->on = CT_SURFACE;
  if (l->on == CT_SURFACE && set && !deck->abaqus) {
    WARN_ONCE(deck, CT_SAID_SHARED_NAME, row->place,
              "*DSLOAD acts on surface '%s'; CalculiX 2.20 would take the element set of that name",
              row->field);
  }
  if (!*row->field && l->on == CT_ELEMENT_SET) {
    l->items = (ct_selection){.set = -1, .count = g->draft->element_count};
    return CONTACT_OK;
  }
  TRY(ct_select(g, scope, row->place, l->on, row->field, &l->items));
  REQUIRE_AT(row->place, l->on != CT_SURFACE || !g->set[CT_SURFACE][l->items.set].of_nodes,
             "a distributed load needs a surface of faces, but '%s' has nodes", row->field);
  return CONTACT_OK;
}

static contact_status read_line(load_reader *r, ct_schedule *schedule, const ct_scope *scope,
                                const ct_card *card, const ct_line *line) {
  ct_deck *deck = r->deck;
  ct_prescription entry = {.place = &line->place};
  load_line l = {0};
  ct_row row;
  ct_row_start(&row, line);
  TRY(read_target(deck, scope, card, &row, &l));
  TRY(read_label(&row, card, &l));
  TRY(ct_row_reals(&row, 1, &l.value));
  TRY(read_direction(deck, &row, &l));
  TRY(ct_row_end(&row));
  ct_tuple pattern = {{l.kind}};
  COPY(pattern.at + 1, l.direction, 3);
  COPY(pattern.at + 4, l.point, 3);
  TRY(ct_tuples_add(deck->arena, &r->patterns, pattern, &entry.pattern));
  TRY(identify(r, schedule, &l, &entry));
  if (l.kind <= TRACTION) TRY(ct_deck_keep_repeats(deck, card, row.place, l.on, &l.items));
  for (int32_t i = 0; i < l.items.count; i++) {
    TRY(aim(deck, &l, ct_selected(&deck->geometry, l.on, &l.items, i), &entry));
    if (l.kind > TRACTION && !deck->abaqus) warn_of_calculix(r, schedule, l.kind, &entry);
    TRY(ct_schedule_enter(schedule, entry, false));
  }
  return CONTACT_OK;
}

static contact_status read_card(void *reader, const ct_scope *scope, const ct_card *card) {
  load_reader *r = reader;
  ct_schedule *schedule = &r->schedule[r->deck->abaqus && ct_card_is(card, "DSLOAD")];
  TRY(ct_card_allow(card, "OP|AMPLITUDE|TIME DELAY|FOLLOWER|CONSTANT RESULTANT"));
  TRY(ct_schedule_open(schedule, card));
  for (int32_t i = 0; i < card->lines; i++)
    TRY(read_line(r, schedule, scope, card, &card->line[i]));
  return CONTACT_OK;
}

/* A linear function: a gradient, then the value at the origin. */
static double linear_field(const double x[3], void *data) {
  const double *c = data;
  return c[0] * x[0] + c[1] * x[1] + c[2] * x[2] + c[3];
}

/* Component k of `value` times the vector from an axis to x. */
static contact_status spin_field(ct_arena *arena, const ct_tuple *pattern, double value, int32_t k,
                                 contact_field *field) {
  const double *axis = pattern->at + 1;
  const double *point = pattern->at + 4;
  double *c = NULL;
  NEW(arena, c, 4);
  for (int32_t i = 0; i < 3; i++) {
    c[i] = value * ((i == k) - axis[i] * axis[k]);
    c[3] -= c[i] * point[i];
  }
  *field = (contact_field){.function = linear_field, .data = c};
  return CONTACT_OK;
}

static contact_status add_group(ct_deck *deck, const ct_schedule *schedule,
                                const ct_indices *entries, ct_request *request) {
  SCOPE(scratch, deck->arena->context);
  const bool on_cells = request->load.kind == CONTACT_BODY_FORCE;
  ct_indices items = {0};
  for (int32_t i = 0; i < entries->count; i++) {
    const int32_t item = schedule->entry[entries->item[i]].item;
    TRY(ct_indices_add(scratch, &items,
                       on_cells ? deck->geometry.draft->elements[item].cell : item));
  }
  if (on_cells && items.count == contact_mesh_cells(deck->mesh)) return CONTACT_OK;
  const char **names = NULL;
  NEW(deck->arena, names, 2);
  TRY(ct_deck_new_group(deck, NULL, request->place, &names[0]));
  request->load.groups = names;
  return on_cells ? contact_mesh_add_region(deck->mesh, names[0], items.count, items.item)
                  : ct_add_faces_to_mesh(&deck->geometry, &items, names[0], deck->mesh);
}

static contact_status request_class(load_reader *r, const ct_schedule *schedule,
                                    const ct_indices *entries) {
  static const contact_load_kind on_faces[] = {CONTACT_PRESSURE, CONTACT_TRACTION};
  const ct_prescription *entry = &schedule->entry[entries->item[0]];
  const ct_tuple *pattern = &r->patterns.tuple[entry->pattern];
  const load_kind kind = (load_kind)pattern->at[0];
  ct_request request;
  TRY(ct_prescription_request(r->deck, entry,
                              kind <= TRACTION ? on_faces[kind] : CONTACT_BODY_FORCE, &request));
  for (int32_t k = 0; k < 3; k++) {
    contact_field *field = &request.load.value[k];
    field->value = entry->value * (kind == PRESSURE ? k == 0 : pattern->at[1 + k]);
    if (kind != SPIN && kind != SPIN_BY_VOLUME) continue;
    TRY(spin_field(r->deck->kept, pattern, entry->value, k, field));
  }
  TRY(add_group(r->deck, schedule, entries, &request));
  return ct_deck_request(r->deck, &request);
}

/* A group holds an item once, so a load that is given twice needs two. */
static void traits(const ct_prescription *entry, ct_tuple *tuple) {
  tuple->at[3] = entry->pattern;
  tuple->at[4] = entry->value;
  tuple->at[5] = entry->slot;
  tuple->at[6] = entry->repeat;
}

contact_status ct_deck_read_distributed_loads(ct_deck *deck) {
  load_reader r = {.deck = deck, .schedule = {{.deck = deck}, {.deck = deck}}};
  TRY(ct_geometry_visit(&deck->geometry, "DLOAD|DSLOAD", read_card, &r));
  for (const ct_schedule *schedule = r.schedule; schedule < r.schedule + COUNT_OF(r.schedule);
       schedule++) {
    ct_indices *classes = NULL;
    int32_t count = 0;
    TRY(ct_schedule_classify(schedule, traits, &count, &classes));
    for (int32_t c = 0; c < count; c++) TRY(request_class(&r, schedule, &classes[c]));
  }
  return CONTACT_OK;
}
