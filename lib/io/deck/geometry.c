/* Parts and instances, the order of reading, and the groups of the mesh. */
#include "io/deck/geometry.h"

#include "core/text.h"

enum { FREE_WORK = 5000000, WORK_PER_LINE = 500, MOST_INSTANCES = 10000 };

bool ct_inp_recognise(const char *start) { return *start == '*'; }

contact_status ct_geometry_spend(ct_geometry *g, const ct_place *place, int64_t amount) {
  g->work -= amount;
  REQUIRE_AT(place, g->work >= 0,
             "instances, sets and steps repeat each line more often than the limit of %d times",
             WORK_PER_LINE);
  return CONTACT_OK;
}

static bool opens_scope(const ct_card *card) { return ct_card_is(card, "PART|INSTANCE"); }
static bool closes_scope(const ct_card *card) { return ct_card_is(card, "END PART|END INSTANCE"); }

static contact_status visit_inside(ct_geometry *g, const ct_scope *scope, const ct_card *opening,
                                   const char *keywords, ct_card_visitor *visit, void *reader) {
  for (const ct_card *card = opening + 1; !closes_scope(card); card++) {
    const bool wanted = ct_card_is(card, keywords);
    TRY(ct_geometry_spend(g, &card->place, wanted ? 1 + card->lines : 1));
    if (wanted) TRY(visit(reader, scope, card));
  }
  return CONTACT_OK;
}

contact_status ct_scope_visit(ct_geometry *g, const ct_scope *scope, const char *keywords,
                              ct_card_visitor *visit, void *reader) {
  if (scope->instance) {
    TRY(visit_inside(g, scope, scope->part, keywords, visit, reader));
    return visit_inside(g, scope, scope->instance, keywords, visit, reader);
  }
  bool inside = false;
  for (int32_t c = 0; c < g->cards.count; c++) {
    const ct_card *card = &g->cards.card[c];
    if (g->instances.count > 0) inside = inside ? !closes_scope(card) : opens_scope(card);
    if (!inside && ct_card_is(card, keywords)) TRY(visit(reader, scope, card));
  }
  return CONTACT_OK;
}

contact_status ct_geometry_visit(ct_geometry *g, const char *keywords, ct_card_visitor *visit,
                                 void *reader) {
  for (int32_t s = 1; s <= g->instances.count; s++) {
    TRY(ct_scope_visit(g, &g->scope[s], keywords, visit, reader));
  }
  return ct_scope_visit(g, &g->scope[0], keywords, visit, reader);
}

typedef struct part_list {
  ct_names names;
  ct_indices cards;
} part_list;

static contact_status open_scope(ct_geometry *g, part_list *parts, const ct_card *card) {
  const bool is_part = ct_card_is(card, "PART");
  const char *name = NULL;
  int32_t index = 0;
  int32_t part = 0;
  TRY(ct_card_allow(card, is_part ? "NAME" : "NAME|PART"));
  TRY(ct_card_require(card, "NAME", &name));
  if (is_part) {
    TRY(ct_names_define(g->arena, &parts->names, &card->place, "part", name, &index));
    return ct_indices_add(g->arena, &parts->cards, (int32_t)(card - g->cards.card));
  }
  REQUIRE_AT(&card->place, g->instances.count < MOST_INSTANCES,
             "there are more instances than the limit of %d", MOST_INSTANCES);
  TRY(ct_names_define(g->arena, &g->instances, &card->place, "instance", name, &index));
  TRY(ct_card_require(card, "PART", &name));
  TRY(ct_names_require(&parts->names, &card->place, "part", name, &part));
  RESERVE(g->arena, g->scope, index + 2);
  g->scope[index + 1] = (ct_scope){
      .number = index + 1, .part = &g->cards.card[parts->cards.item[part]], .instance = card};
  return CONTACT_OK;
}

static contact_status find_scopes(ct_geometry *g) {
  part_list parts = {0};
  const ct_card *open = NULL;
  RESERVE(g->arena, g->scope, 1);
  RESERVE(g->arena, parts.cards.item, 1);
  g->scope[0] = (ct_scope){0};
  for (int32_t c = 0; c < g->cards.count; c++) {
    const ct_card *card = &g->cards.card[c];
    if (ct_card_is(card, "NGEN|NFILL|NCOPY|NMAP|ELGEN|ELCOPY|IMPORT|IMPERFECTION|PARAMETER|"
                         "SYMMETRIC MODEL GENERATION")) {
      return UNSUPPORTED(&card->place, "*%s is not supported; write out the nodes and elements",
                         card->keyword);
    }
    if (ct_card_is(card, "ASSEMBLY")) g->assembly = ct_card_value(card, "NAME");
    if (open && (opens_scope(card) || ct_card_is(card, "STEP"))) break;
    if (opens_scope(card)) {
      TRY(open_scope(g, &parts, card));
      open = card;
    } else if (closes_scope(card)) {
      REQUIRE_AT(&card->place, open && ct_card_is(open, "PART") == ct_card_is(card, "END PART"),
                 "*%s has nothing to end", card->keyword);
      open = NULL;
    }
  }
  REQUIRE_AT(&open->place, !open, "*%s lacks its *END %s", open->keyword, open->keyword);
  if (parts.names.count <= 1 || g->instances.count > 0) return CONTACT_OK;
  return FAIL_AT(&g->cards.card[parts.cards.item[0]].place, CONTACT_ERROR_INPUT,
                 "no part is placed; add an *ASSEMBLY with an *INSTANCE of each");
}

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
  g->work = FREE_WORK + WORK_PER_LINE * ((int64_t)g->cards.count + g->cards.lines);
  TRY(find_scopes(g));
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
