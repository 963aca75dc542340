/* From the cards to a mesh: the order of reading, and the groups that the sets become. */
#include "io/deck/geometry.h"

#include "core/text.h"

bool ct_inp_recognise(const char *start) { return *start == '*'; }

static contact_status read_scope(ct_geometry *g, ct_scope *scope) {
  ct_draft *draft = g->draft;
  draft->label_space = ct_label_space(scope);
  scope->nodes.first = draft->node_count;
  TRY(ct_read_nodes(g, scope));
  scope->nodes.count = draft->node_count - scope->nodes.first;
  scope->elements.first = draft->element_count;
  TRY(ct_scope_visit(g, scope, "ELEMENT", ct_read_elements, g));
  scope->elements.count = draft->element_count - scope->elements.first;
  return CONTACT_OK;
}

static contact_status name_group(ct_draft *draft, const char *name, int32_t *group) {
  TRY(ct_draft_add_group(draft, group));
  draft->groups[*group].name = name;
  return CONTACT_OK;
}

static contact_status draft_element_groups(ct_geometry *g) {
  const ct_names *names = &g->names[CT_ELEMENT_SET];
  int32_t group = 0;
  for (int32_t i = 0; i < g->instances.count; i++) {
    if (ct_names_find(names, g->instances.name[i]) >= 0) continue;
    TRY(name_group(g->draft, g->instances.name[i], &group));
    TRY(ct_draft_join(g->draft, group, g->scope[i + 1].elements));
  }
  for (int32_t s = 0; s < names->count; s++) {
    ct_set *set = &g->set[CT_ELEMENT_SET][s];
    set->group = names->name[s];
    TRY(name_group(g->draft, set->group, &group));
    for (int32_t i = 0; i < set->members.count; i++) {
      TRY(ct_draft_join(g->draft, group, (ct_draft_run){set->members.item[i], 1}));
    }
  }
  return CONTACT_OK;
}

bool ct_names_facets(const ct_geometry *g, const char *name) {
  const int32_t s = ct_names_find(&g->names[CT_ELEMENT_SET], name);
  for (int32_t i = 0; s >= 0 && i < g->set[CT_ELEMENT_SET][s].members.count; i++) {
    if (!ct_is_solid(g, g->set[CT_ELEMENT_SET][s].members.item[i])) return true;
  }
  return false;
}

/* A node set and an element set of one name are one group, as their writers mean them to be. A
 * surface stays apart from whatever would add to its faces or nodes. */
static contact_status add_group(ct_geometry *g, ct_set_kind kind, int32_t s, contact_mesh *mesh) {
  ct_set *set = &g->set[kind][s];
  const char *name = g->names[kind].name[s];
  set->group = name;
  if (kind == CT_SURFACE &&
      (ct_names_find(&g->names[CT_NODE_SET], name) >= 0 || ct_names_facets(g, name))) {
    TRY(ct_format(g->arena, &set->group, "surface %s", name));
  }
  if (set->members.count == 0) return CONTACT_OK;
  if (kind == CT_SURFACE && !set->of_nodes) {
    return ct_add_faces_to_mesh(g, &set->members, set->group, mesh);
  }
  return contact_mesh_add_node_set(mesh, set->group, set->members.count, set->members.item);
}

contact_status ct_geometry_read(ct_geometry *g, contact_mesh **mesh) {
  const ct_place file = {g->arena->context, g->draft->place.path, 0};
  TRY(ct_find_scopes(g));
  for (int32_t s = 1; s <= g->instances.count; s++) TRY(read_scope(g, &g->scope[s]));
  TRY(read_scope(g, &g->scope[0]));
  TRY(ct_geometry_visit(g, "NSET|ELSET", ct_read_set, g));
  TRY(ct_geometry_visit(g, "SURFACE", ct_read_surface, g));
  TRY(ct_sets_tidy(g));
  g->draft->place = file;
  TRY(draft_element_groups(g));
  TRY(ct_draft_finish(g->draft, mesh));
  for (int32_t s = 0; s < g->names[CT_NODE_SET].count; s++) {
    TRY_AT(&file, add_group(g, CT_NODE_SET, s, *mesh));
  }
  for (int32_t s = 0; s < g->names[CT_SURFACE].count; s++) {
    TRY_AT(&file, add_group(g, CT_SURFACE, s, *mesh));
  }
  return CONTACT_OK;
}

/* Meshers write shells for plane meshes and for boundaries, so they are taken, but they may have
 * been meant as shells. */
static void warn_of_structures(const ct_geometry *g) {
  for (const ct_element_block *block = g->block; block < g->block + g->blocks; block++) {
    const int32_t dimension = contact_cell_dimension((contact_cell)block->type.kind);
    if (!block->type.structural || dimension < g->draft->dimension) continue;
    ct_log_at(&block->card->place, CONTACT_LOG_WARNING,
              "the shells or membranes of *ELEMENT, TYPE=%s are read as a plane solid, which does "
              "not bend out of its plane",
              ct_card_value(block->card, "TYPE"));
    return;
  }
  for (const ct_card *card = g->cards.card; card < g->cards.card + g->cards.count; card++) {
    if (!ct_card_is(card, "SHELL SECTION|SHELL GENERAL SECTION|MEMBRANE SECTION|BEAM SECTION|BEAM "
                          "GENERAL SECTION"))
      continue;
    ct_log_at(&card->place, CONTACT_LOG_WARNING,
              "the elements of *%s only mark boundaries, and carry no load", card->keyword);
    return;
  }
}

contact_status ct_inp_read_mesh(ct_draft *draft, ct_bytes file, contact_mesh **mesh) {
  ct_geometry g = {.arena = draft->arena, .draft = draft};
  TRY(ct_cards_read(g.arena, draft->place.path, file, &g.cards));
  TRY(ct_geometry_read(&g, mesh));
  warn_of_structures(&g);
  return CONTACT_OK;
}
