/* From the requests of the topics to the model. */
#include <inttypes.h>

#include "core/text.h"
#include "io/deck/deck.h"

/* A support or a nodal load costs a quick pass over the nodes, and a look at the names before. */
enum { NODES_PER_WORK = 16, MOST_NAMES = 20000 };

bool ct_deck_first(ct_deck *deck, ct_remark remark) {
  const bool first = !deck->said[remark];
  deck->said[remark] = true;
  return first;
}

contact_status ct_deck_keep_repeats(ct_deck *deck, const ct_card *card, const ct_place *place,
                                    ct_set_kind kind, ct_selection *selection) {
  ct_geometry *g = &deck->geometry;
  if (selection->set < 0) return CONTACT_OK;
  const ct_set *set = &g->set[kind][selection->set];
  if (set->listed.count == set->members.count || (deck->abaqus && !set->unsorted))
    return CONTACT_OK;
  selection->listed = true;
  selection->count = set->listed.count;
  WARN_ONCE(deck, CT_SAID_REPEAT, place,
            "'%s' lists some members twice, so *%s acts on them twice, as in %s",
            g->names[kind].name[selection->set], card->keyword,
            deck->abaqus ? "Abaqus" : "CalculiX");
  return ct_geometry_spend(g, place, selection->count);
}

static bool is_taken(const ct_deck *deck, const char *name) {
  const ct_geometry *g = &deck->geometry;
  for (int32_t kind = 0; kind < CT_SET_KINDS; kind++) {
    if (ct_names_find(&g->names[kind], name) >= 0) return true;
  }
  return ct_names_find(&g->instances, name) >= 0 || ct_names_find(&deck->group_names, name) >= 0;
}

contact_status ct_deck_new_group(ct_deck *deck, const char *base, const ct_place *place,
                                 const char **name) {
  int32_t index = 0;
  if (!base) TRY(ct_format(deck->arena, &base, "line %" PRId64, place->line));
  *name = base;
  for (int32_t n = 2; is_taken(deck, *name); n++) {
    TRY(ct_geometry_spend(&deck->geometry, place, NODES_PER_WORK));
    /* Past a few tries, jump to a number that no group can have had. */
    if (n == 10) n += deck->group_names.count;
    TRY(ct_format(deck->arena, name, "%s (%d)", base, n));
  }
  return ct_names_add(deck->arena, &deck->group_names, *name, &index);
}

contact_status ct_nodal_add(ct_arena *arena, ct_nodal *nodal, int32_t position, double value) {
  RESERVE(arena, nodal->values, nodal->positions.count + 1);
  nodal->values[nodal->positions.count] = value;
  return ct_indices_add(arena, &nodal->positions, position);
}

contact_status ct_deck_request(ct_deck *deck, const ct_request *request) {
  const bool named = request->kind == CT_ADD_SUPPORT || request->kind == CT_ADD_INTERFACE;
  if (named || request->nodal.values) {
    TRY(ct_geometry_spend(&deck->geometry, request->place,
                          contact_mesh_nodes(deck->mesh) / NODES_PER_WORK));
  }
  deck->named_requests += named;
  REQUIRE_AT(request->place, deck->named_requests <= MOST_NAMES,
             "there are more different supports and contacts than the limit of %d", MOST_NAMES);
  RESERVE(deck->arena, deck->request, deck->requests + 1);
  deck->request[deck->requests++] = *request;
  return CONTACT_OK;
}

/* `nodal` is all zeros, and has room for a vector at each node. */
static contact_status grant(contact_model *model, ct_request r, double *nodal) {
  for (int32_t i = 0; i < r.nodal.positions.count; i++) {
    nodal[r.nodal.positions.item[i]] += r.nodal.values[i];
  }
  switch (r.kind) {
  case CT_ADD_MATERIAL: return contact_model_add_material(model, &r.material);
  case CT_ADD_INTERFACE: return contact_model_add_interface(model, &r.interface);
  case CT_ADD_EQUATION: return contact_model_add_equation(model, &r.equation);
  case CT_ADD_SUPPORT:
    if (r.nodal.values) r.support.nodal = nodal;
    return contact_model_add_support(model, &r.support);
  default:
    if (r.nodal.values) r.load.nodal = nodal;
    return contact_model_add_load(model, &r.load);
  }
}

/* The model's refusals speak of groups, so this adds the keyword that asked. */
static contact_status grant_or_blame(const ct_deck *deck, contact_model *model, const ct_request *r,
                                     double *nodal) {
  const contact_status status = grant(model, *r, nodal);
  const ct_card *card = status == CONTACT_OK ? NULL : ct_card_at(&deck->geometry.cards, r->place);
  if (!card) return status;
  contact_context *context = deck->arena->context;
  return FAIL(context, status, "*%s: %s", card->keyword, contact_context_message(context));
}

/* The increments differ in length, so each is a step of the model. */
static contact_status set_steps(const ct_deck *deck, contact_model *model) {
  double *ends = NULL;
  int32_t *ones = NULL;
  NEW(deck->arena, ends, deck->moments);
  NEW(deck->arena, ones, deck->moments);
  for (int32_t i = 0; i < deck->moments; i++) {
    ends[i] = deck->step[deck->moment[i].step].begin + deck->moment[i].time;
    ones[i] = 1;
  }
  return contact_model_set_steps(model, deck->moments, ends, ones);
}

static void destroy_model(void *model) { contact_model_destroy(model); }

contact_status ct_deck_make_model(ct_deck *deck, contact_model **model) {
  const ct_place *file = &deck->geometry.draft->place;
  double *nodal = NULL;
  NEW(deck->arena, nodal, 3 * contact_mesh_nodes(deck->mesh));
  TRY_AT(file, contact_model_create(deck->mesh, deck->hypothesis, model));
  TRY(ct_defer(deck->kept, destroy_model, *model));
  if (deck->hypothesis <= CONTACT_PLANE_STRESS) {
    TRY_AT(file, contact_model_set_thickness(*model, deck->thickness));
  }
  TRY_AT(file, set_steps(deck, *model));
  for (const ct_request *r = deck->request; r < deck->request + deck->requests; r++) {
    TRY_AT(r->place, grant_or_blame(deck, *model, r, nodal));
    for (int32_t i = 0; i < r->nodal.positions.count; i++) nodal[r->nodal.positions.item[i]] = 0;
  }
  return CONTACT_OK;
}
