/* *NSET, *ELSET and *SURFACE, and the fields that name their members. */
#include <stdio.h>

#include "core/text.h"
#include "io/deck/geometry.h"

/* A name with that of its instance in front. */
typedef struct full_name {
  char text[2 * CT_FIELD_SIZE];
} full_name;

static const char *const MEMBER[] = {"node", "element"};
static const char *const SET[] = {"node set", "element set", "surface"};

static full_name name_in(const ct_geometry *g, const ct_scope *scope, const char *name) {
  full_name full;
  (void)snprintf(full.text, sizeof full.text, "%s%s%s",
                 scope->number ? g->instances.name[scope->number - 1] : "",
                 scope->number ? "." : "", name);
  return full;
}

static contact_status open_named(ct_geometry *g, const ct_place *place, ct_set_kind kind,
                                 const char *name, int32_t *set) {
  const int32_t before = g->names[kind].count;
  REQUIRE_AT(place, before < CT_MOST_GROUPS, "there are more %ss than the limit of %d", SET[kind],
             CT_MOST_GROUPS);
  TRY(ct_names_add(g->arena, &g->names[kind], name, set));
  RESERVE(g->arena, g->set[kind], g->names[kind].count);
  if (*set == before) g->set[kind][*set] = (ct_set){0};
  return CONTACT_OK;
}

contact_status ct_set_open(ct_geometry *g, const ct_scope *scope, const ct_card *card,
                           ct_set_kind kind, int32_t *set) {
  const char *name = NULL;
  TRY(ct_card_require(card, (const char *const[]){"NSET", "ELSET", "NAME"}[kind], &name));
  return open_named(g, &card->place, kind, name_in(g, scope, name).text, set);
}

static int32_t find_label(const ct_geometry *g, const ct_scope *scope, ct_set_kind kind,
                          int64_t label) {
  return ct_lookup_get(kind == CT_NODE_SET ? &g->draft->node_of_label : &g->element_of_label,
                       ct_label_space(scope) + (uint64_t)label);
}

/* The label in "7" or "instance.7", or -1. */
static int64_t parse_label(const ct_geometry *g, const char *text, const ct_scope **scope) {
  const char *dot = strrchr(text, '.');
  const int64_t label = ct_text_label(dot ? dot + 1 : text);
  if (!dot || label < 0) return label;
  char instance[CT_FIELD_SIZE];
  (void)snprintf(instance, sizeof instance, "%.*s", (int)(dot - text), text);
  const int32_t index = ct_names_find(&g->instances, instance);
  if (index < 0) return -1;
  *scope = &g->scope[index + 1];
  return label;
}

static const char *without_assembly(const ct_geometry *g, const char *text) {
  const char *at = text;
  const bool distinct = g->assembly && ct_names_find(&g->instances, g->assembly) < 0;
  const char *name = distinct ? g->assembly : "";
  for (; *name && ct_capital(*name) == ct_capital(*at); name++) at++;
  return at > text && !*name && *at == '.' ? at + 1 : text;
}

/* A label that is not defined selects nothing. */
static contact_status look_up(ct_geometry *g, const ct_scope *scope, const ct_place *place,
                              ct_set_kind kind, const char *text, ct_selection *selection) {
  text = without_assembly(g, text);
  const ct_scope *home = scope;
  const int64_t label = kind == CT_SURFACE ? -1 : parse_label(g, text, &home);
  *selection = (ct_selection){.set = -1};
  if (label >= 0) {
    selection->first = find_label(g, home, kind, label);
    selection->count = selection->first >= 0;
    return CONTACT_OK;
  }
  TRY(ct_names_require(&g->names[kind], place, SET[kind], name_in(g, scope, text).text,
                       &selection->set));
  selection->count = g->set[kind][selection->set].members.count;
  return ct_geometry_spend(g, place, selection->count);
}

contact_status ct_select(ct_geometry *g, const ct_scope *scope, const ct_place *place,
                         ct_set_kind kind, const char *text, ct_selection *selection) {
  TRY(look_up(g, scope, place, kind, text, selection));
  REQUIRE_AT(place, selection->set >= 0 || selection->count > 0, "there is no %s %s",
             MEMBER[kind != CT_NODE_SET], text);
  return CONTACT_OK;
}

contact_status ct_row_select(ct_geometry *g, const ct_scope *scope, const ct_line *line,
                             ct_set_kind kind, ct_row *row, ct_selection *selection) {
  ct_row_start(row, line);
  TRY(ct_row_next(row));
  return ct_select(g, scope, row->place, kind, row->field, selection);
}

static contact_status add_selection(ct_geometry *g, ct_set_kind kind, const ct_selection *selection,
                                    ct_indices *members) {
  if (selection->set >= 0 && &g->set[kind][selection->set].members == members) return CONTACT_OK;
  for (int32_t i = 0; i < selection->count; i++) {
    TRY(ct_indices_add(g->arena, members, ct_selected(g, kind, selection, i)));
  }
  return CONTACT_OK;
}

static contact_status add_listed(ct_geometry *g, const ct_scope *scope, ct_set_kind kind,
                                 ct_row *row, ct_indices *members) {
  while (*row->rest) {
    ct_selection selection;
    TRY(ct_row_next(row));
    if (!*row->field) continue;
    TRY(look_up(g, scope, row->place, kind, row->field, &selection));
    TRY(add_selection(g, kind, &selection, members));
    if (selection.set >= 0 || selection.count > 0 || g->warned_of_members) continue;
    g->warned_of_members = true;
    ct_log_at(row->place, CONTACT_LOG_WARNING,
              "there is no %s %s; sets keep only the members that are defined", MEMBER[kind],
              row->field);
  }
  return CONTACT_OK;
}

/* Goes through the range or through what exists, whichever is shorter. */
static contact_status add_range(ct_geometry *g, const ct_scope *scope, ct_set_kind kind,
                                ct_row *row, ct_indices *members) {
  int64_t first = 0;
  int64_t last = 0;
  int64_t step = 1;
  TRY(ct_row_label(row, "the first number of a range", &first));
  TRY(ct_row_label(row, "the last number of a range", &last));
  if (!ct_row_done(row)) TRY(ct_row_label(row, "the step of a range", &step));
  TRY(ct_row_end(row));
  REQUIRE_AT(row->place, first <= last && step > 0, "a range must rise, in steps of at least 1");
  const ct_draft_run all = kind == CT_NODE_SET ? scope->nodes : scope->elements;
  const int64_t length = (last - first) / step + 1;
  TRY(ct_geometry_spend(g, row->place, MIN(length, all.count)));
  for (int32_t i = 0; i < MIN(length, all.count); i++) {
    const int32_t member =
        length <= all.count ? find_label(g, scope, kind, first + i * step) : all.first + i;
    if (member < 0) continue;
    const int64_t label =
        kind == CT_NODE_SET ? g->draft->node_labels[member] : g->draft->elements[member].label;
    if (label < first || label > last || (label - first) % step != 0) continue;
    TRY(ct_indices_add(g->arena, members, member));
  }
  return CONTACT_OK;
}

static contact_status add_nodes_of_elements(ct_geometry *g, const ct_scope *scope,
                                            const ct_card *card, ct_indices *members) {
  ct_selection elements;
  TRY(ct_select(g, scope, &card->place, CT_ELEMENT_SET, ct_card_value(card, "ELSET"), &elements));
  for (int32_t i = 0; i < elements.count; i++) {
    const ct_draft_element *e = &g->draft->elements[ct_selected(g, CT_ELEMENT_SET, &elements, i)];
    TRY(ct_geometry_spend(g, &card->place, ct_draft_nodes_of(e->kind)));
    for (int32_t k = 0; k < ct_draft_nodes_of(e->kind); k++) {
      TRY(ct_indices_add(g->arena, members, g->draft->connectivity[e->first_node + k]));
    }
  }
  return CONTACT_OK;
}

contact_status ct_read_set(void *geometry, const ct_scope *scope, const ct_card *card) {
  ct_geometry *g = geometry;
  const ct_set_kind kind = ct_card_is(card, "NSET") ? CT_NODE_SET : CT_ELEMENT_SET;
  const char *instance = ct_card_value(card, "INSTANCE");
  int32_t index = 0;
  TRY(ct_card_allow(card, "NSET|ELSET|GENERATE|INSTANCE|INTERNAL|UNSORTED"));
  TRY(ct_set_open(g, scope, card, kind, &index));
  ct_set *set = &g->set[kind][index];
  set->unsorted = set->unsorted || ct_card_value(card, "UNSORTED");
  if (instance) {
    TRY(ct_names_require(&g->instances, &card->place, "instance", instance, &index));
    scope = &g->scope[index + 1];
  }
  if (kind == CT_NODE_SET && ct_card_value(card, "ELSET")) {
    TRY(add_nodes_of_elements(g, scope, card, &set->members));
  }
  const bool generate = ct_card_value(card, "GENERATE");
  for (int32_t i = 0; i < card->lines; i++) {
    ct_row row;
    ct_row_start(&row, &card->line[i]);
    TRY((generate ? add_range : add_listed)(g, scope, kind, &row, &set->members));
  }
  return CONTACT_OK;
}

/* Without a label, a solid gives its outer faces. */
static contact_status add_faces(ct_geometry *g, const ct_row *row, int32_t element,
                                ct_indices *faces) {
  const char *label = row->field;
  int32_t face = CT_SIDES * element;
  if (!*label && ct_is_solid(g, element)) {
    TRY(ct_find_outer_faces(g));
    for (int32_t side = 1; side < CT_SIDES; side++) {
      if (g->outer[face + side]) TRY(ct_indices_add(g->arena, faces, face + side));
    }
    return CONTACT_OK;
  }
  const bool numbered = ct_capital(*label) == 'S' || ct_capital(*label) == 'E';
  TRY(ct_face_require(g, row->place, element, numbered ? ct_text_label(label + 1) : -1, &face));
  return ct_indices_add(g->arena, faces, face);
}

static contact_status read_surface_line(ct_geometry *g, const ct_scope *scope, const ct_line *line,
                                        ct_set *surface) {
  const ct_set_kind kind = surface->of_nodes ? CT_NODE_SET : CT_ELEMENT_SET;
  ct_selection selection;
  ct_row row;
  TRY(ct_row_select(g, scope, line, kind, &row, &selection));
  TRY(ct_row_next(&row)); /* The face, or a node's area, for which the faces stand in. */
  TRY(ct_row_end(&row));
  if (surface->of_nodes) return add_selection(g, kind, &selection, &surface->members);
  for (int32_t i = 0; i < selection.count; i++) {
    TRY(add_faces(g, &row, ct_selected(g, kind, &selection, i), &surface->members));
  }
  return CONTACT_OK;
}

/* CalculiX lets a surface of nodes and one of faces share a name. The faces keep it. */
static contact_status open_twin(ct_geometry *g, const ct_place *place, bool of_nodes,
                                int32_t *index) {
  const char *name = NULL;
  int32_t twin = 0;
  TRY(ct_format(g->arena, &name, "%s (nodes)", g->names[CT_SURFACE].name[*index]));
  TRY(open_named(g, place, CT_SURFACE, name, &twin));
  ct_set *sets = g->set[CT_SURFACE];
  REQUIRE_AT(place, sets[twin].members.count == 0 || sets[*index].nodal_twin == twin + 1,
             "surface '%s' is defined twice", name);
  if (!of_nodes) {
    sets[twin] = sets[*index];
    sets[*index] = (ct_set){0};
  }
  sets[*index].nodal_twin = twin + 1;
  if (of_nodes) *index = twin;
  return CONTACT_OK;
}

contact_status ct_read_surface(void *geometry, const ct_scope *scope, const ct_card *card) {
  ct_geometry *g = geometry;
  const char *type = ct_card_value(card, "TYPE");
  if (!g->whole && type && ct_word_index("ELEMENT|NODE", type) < 0) {
    ct_log_at(&card->place, CONTACT_LOG_WARNING, "the surface of type %s is left out", type);
    return CONTACT_OK;
  }
  int32_t of_nodes = 0;
  int32_t index = 0;
  TRY(ct_card_choice(card, "TYPE", "ELEMENT|NODE", &of_nodes));
  TRY(ct_card_allow(card, "NAME|TYPE|INTERNAL|TRIM"));
  TRY(ct_set_open(g, scope, card, CT_SURFACE, &index));
  const ct_set *namesake = &g->set[CT_SURFACE][index];
  if (namesake->members.count > 0 && namesake->of_nodes != of_nodes) {
    TRY(open_twin(g, &card->place, of_nodes, &index));
  }
  ct_set *surface = &g->set[CT_SURFACE][index];
  surface->of_nodes = of_nodes;
  for (int32_t i = 0; i < card->lines; i++) {
    TRY(read_surface_line(g, scope, &card->line[i], surface));
  }
  return CONTACT_OK;
}

/* `seen` is all false, before and after. */
static contact_status tidy(ct_arena *arena, ct_set *set, bool *seen) {
  const ct_indices listed = set->listed = set->members;
  int32_t distinct = 0;
  for (int32_t i = 0; i < listed.count; i++) {
    distinct += !seen[listed.item[i]];
    seen[listed.item[i]] = true;
  }
  if (distinct < listed.count) NEW(arena, set->members.item, distinct);
  set->members.count = 0;
  for (int32_t i = 0; i < listed.count; i++) {
    if (seen[listed.item[i]]) set->members.item[set->members.count++] = listed.item[i];
    seen[listed.item[i]] = false;
  }
  return CONTACT_OK;
}

contact_status ct_sets_tidy(ct_geometry *g) {
  SCOPE(scratch, g->arena->context);
  bool *seen = NULL;
  NEW(scratch, seen, MAX(g->draft->node_count, CT_SIDES * g->draft->element_count));
  for (int32_t kind = 0; kind < CT_SET_KINDS; kind++) {
    for (int32_t s = 0; s < g->names[kind].count; s++) TRY(tidy(g->arena, &g->set[kind][s], seen));
  }
  return CONTACT_OK;
}
