#include "io/mesh/draft.h"

#include <inttypes.h>

#include "io/mesh/folds.h"

/* A few bytes can put a whole block of elements into one more group, so the total has a limit. */
enum { MEMBERSHIPS_PER_ELEMENT = 100, FREE_MEMBERSHIPS = 10000000 };

static int32_t dimension_of(int32_t kind) {
  return kind == CT_POINT ? 0 : contact_cell_dimension((contact_cell)kind);
}

contact_status ct_draft_add_node(ct_draft *draft, int64_t label, const double x[3]) {
  const int64_t index = draft->node_count;
  const uint64_t key = draft->label_space + (uint64_t)label;
  REQUIRE_AT(&draft->place, index < INT32_MAX, "there are more than %d nodes", INT32_MAX);
  REQUIRE_AT(&draft->place, ct_lookup_get(&draft->node_of_label, key) < 0,
             "node %" PRId64 " is defined twice", label);
  REQUIRE_AT(&draft->place, isfinite(x[0]) && isfinite(x[1]) && isfinite(x[2]),
             "node %" PRId64 " has a coordinate that is not a finite number", label);
  RESERVE(draft->arena, draft->coordinates, 3 * index + 3);
  RESERVE(draft->arena, draft->node_labels, index + 1);
  COPY(draft->coordinates + 3 * index, x, 3);
  draft->node_labels[index] = label;
  return ct_lookup_set(draft->arena, &draft->node_of_label, key, draft->node_count++);
}

contact_status ct_draft_add_element(ct_draft *draft, int32_t kind, int64_t label,
                                    const int64_t *nodes) {
  const int32_t count = ct_draft_nodes_of(kind);
  REQUIRE_AT(&draft->place, draft->element_count < INT32_MAX, "there are more than %d elements",
             INT32_MAX);
  RESERVE(draft->arena, draft->elements, draft->element_count + 1);
  RESERVE(draft->arena, draft->connectivity, draft->connectivity_size + count);
  draft->elements[draft->element_count++] = (ct_draft_element){
      kind, -1, label, draft->place.line, draft->place.path, draft->connectivity_size};
  for (int32_t i = 0; i < count; i++) {
    const int32_t node =
        ct_lookup_get(&draft->node_of_label, draft->label_space + (uint64_t)nodes[i]);
    REQUIRE_AT(&draft->place, node >= 0,
               "element %" PRId64 " uses node %" PRId64 ", which is not defined", label, nodes[i]);
    draft->connectivity[draft->connectivity_size++] = node;
  }
  draft->dimension = MAX(draft->dimension, dimension_of(kind));
  return CONTACT_OK;
}

contact_status ct_draft_add_group(ct_draft *draft, int32_t *group) {
  REQUIRE_AT(&draft->place, draft->group_count < CT_MOST_GROUPS,
             "there are more groups than the limit of %d", CT_MOST_GROUPS);
  RESERVE(draft->arena, draft->groups, draft->group_count + 1);
  *group = draft->group_count++;
  draft->groups[*group] = (ct_draft_group){0};
  return CONTACT_OK;
}

contact_status ct_draft_join(ct_draft *draft, int32_t group, ct_draft_run run) {
  draft->memberships += run.count;
  REQUIRE_AT(&draft->place,
             draft->memberships <=
                 FREE_MEMBERSHIPS + (int64_t)MEMBERSHIPS_PER_ELEMENT * draft->element_count,
             "the elements are in more groups each than the limit of %d", MEMBERSHIPS_PER_ELEMENT);
  ct_draft_group *joined = &draft->groups[group];
  ct_draft_run *last = joined->run_count ? &joined->runs[joined->run_count - 1] : NULL;
  if (last && last->first + last->count == run.first) {
    last->count += run.count;
    return CONTACT_OK;
  }
  RESERVE(draft->arena, joined->runs, (int64_t)joined->run_count + 1);
  joined->runs[joined->run_count++] = run;
  return CONTACT_OK;
}

static const int32_t *nodes_of(const ct_draft *draft, const ct_draft_element *element) {
  return draft->connectivity + element->first_node;
}

static contact_status require_planar(const ct_draft *draft) {
  double low[3] = {INFINITY, INFINITY, INFINITY};
  double high[3] = {-INFINITY, -INFINITY, -INFINITY};
  for (int32_t e = 0; e < draft->element_count; e++) {
    const ct_draft_element *element = &draft->elements[e];
    if (dimension_of(element->kind) != 2) continue;
    for (int32_t i = ct_draft_nodes_of(element->kind) - 1; i >= 0; i--) {
      const double *x = draft->coordinates + 3 * (int64_t)nodes_of(draft, element)[i];
      for (int32_t k = 0; k < 3; k++) {
        low[k] = MIN(low[k], x[k]);
        high[k] = MAX(high[k], x[k]);
      }
    }
  }
  REQUIRE_AT(&draft->place, high[2] - low[2] <= 1e-6 * hypot(high[0] - low[0], high[1] - low[1]),
             "the mesh has no volume elements, and is not planar in x and y: z goes from %g to %g; "
             "draw a 2D mesh in the xy plane, or save the volumes of a 3D one",
             low[2], high[2]);
  return CONTACT_OK;
}

/* Consumes the draft's coordinates. */
static contact_status add_nodes(ct_draft *draft, contact_mesh *mesh) {
  for (int64_t i = 0; draft->dimension == 2 && i < draft->node_count; i++) {
    COPY(draft->coordinates + 2 * i, draft->coordinates + 3 * i, 2);
  }
  TRY_AT(&draft->place,
         contact_mesh_add_nodes(mesh, draft->node_count, draft->coordinates, draft->node_labels));
  return CONTACT_OK;
}

static bool same_nodes(const ct_draft *draft, const ct_draft_element *a,
                       const ct_draft_element *b) {
  if (a->kind != b->kind) return false;
  const int32_t count = ct_draft_nodes_of(a->kind);
  for (int32_t i = 0; i < count; i++) {
    int32_t j = 0;
    while (j < count && nodes_of(draft, b)[j] != nodes_of(draft, a)[i]) j++;
    if (j == count) return false;
  }
  return true;
}

/* Gives element `e` the cell of an earlier one on the same nodes, or else adds it to `seen`. */
static contact_status match_repeat(ct_draft *draft, ct_lookup *seen, int32_t e) {
  ct_draft_element *element = &draft->elements[e];
  uint64_t key = 0;
  for (int32_t i = ct_draft_nodes_of(element->kind) - 1; i >= 0; i--) {
    key += ct_scatter((uint64_t)nodes_of(draft, element)[i]);
  }
  for (;; key++) {
    const int32_t earlier = ct_lookup_get(seen, key);
    if (earlier < 0) return ct_lookup_set(draft->arena, seen, key, e);
    if (!same_nodes(draft, element, &draft->elements[earlier])) continue;
    element->cell = draft->elements[earlier].cell;
    return CONTACT_OK;
  }
}

/* One at a time, so that an error has its line. */
static contact_status add_cells(ct_draft *draft, contact_mesh *mesh) {
  ct_lookup seen = {0};
  for (int32_t e = 0; e < draft->element_count; e++) {
    ct_draft_element *element = &draft->elements[e];
    if (dimension_of(element->kind) != draft->dimension) continue;
    if (draft->repeats) TRY(match_repeat(draft, &seen, e));
    if (element->cell >= 0) continue;
    element->cell = contact_mesh_cells(mesh);
    const ct_place place = {draft->place.context, element->path, element->line};
    TRY_AT(&place, contact_mesh_add_cells(mesh, (contact_cell)element->kind, 1,
                                          nodes_of(draft, element), &element->label));
  }
  return CONTACT_OK;
}

/* Whether the mesh turned some cells round, but not all. */
static bool turn_both_ways(const ct_draft *draft, const contact_mesh *mesh) {
  bool seen[2] = {false, false};
  for (int32_t e = 0; e < draft->element_count; e++) {
    const ct_draft_element *element = &draft->elements[e];
    contact_cell kind = CONTACT_TRI3;
    const int32_t *stored = contact_mesh_cell(mesh, element->cell, &kind);
    if (stored) seen[memcmp(stored, nodes_of(draft, element), 3 * sizeof *stored) != 0] = true;
  }
  return seen[0] && seen[1];
}

static const ct_draft_element *element_of(const ct_draft *draft, int32_t cell) {
  const ct_draft_element *element = draft->elements;
  while (element->cell != cell) element++;
  return element;
}

static contact_status require_unfolded(const ct_draft *draft, const contact_mesh *mesh) {
  int32_t cells[2] = {-1, -1};
  if (turn_both_ways(draft, mesh)) TRY(ct_find_fold(draft->place.context, mesh, cells));
  if (cells[0] < 0) return CONTACT_OK;
  const ct_draft_element *later = element_of(draft, cells[1]);
  const ct_place place = {draft->place.context, later->path, later->line};
  return FAIL_AT(&place, CONTACT_ERROR_INPUT,
                 "elements %" PRId64 " and %" PRId64
                 " are tangled: one is folded over the other; mend the mesh there",
                 element_of(draft, cells[0])->label, later->label);
}

/* Adds the group's elements of one kind, all in one call. */
static contact_status add_members(const ct_draft *draft, const ct_draft_group *group, int32_t kind,
                                  contact_mesh *mesh) {
  SCOPE(scratch, draft->place.context);
  const int32_t below = draft->dimension - dimension_of(kind);
  const int32_t each = below == 0 ? 1 : ct_draft_nodes_of(kind);
  int32_t *members = NULL;
  int32_t size = 0;
  for (const ct_draft_run *run = group->runs; run < group->runs + group->run_count; run++) {
    for (int32_t e = run->first; e < run->first + run->count; e++) {
      const ct_draft_element *element = &draft->elements[e];
      if (element->kind != kind) continue;
      REQUIRE(scratch->context, size <= INT32_MAX - each, "group '%s' is too large", group->name);
      RESERVE(scratch, members, size + each);
      COPY(members + size, below == 0 ? &element->cell : nodes_of(draft, element), each);
      size += each;
    }
  }
  if (size == 0) return CONTACT_OK;
  if (below == 0) return contact_mesh_add_region(mesh, group->name, size, members);
  if (below > 1) return contact_mesh_add_node_set(mesh, group->name, size, members);
  return contact_mesh_add_boundary(mesh, group->name, (contact_cell)kind, size / each, members);
}

contact_status ct_draft_finish(ct_draft *draft, contact_mesh **mesh) {
  draft->place.line = 0;
  REQUIRE_AT(&draft->place, draft->dimension >= 2,
             "the mesh has no surface or volume elements; mesh the body, and if there are groups, "
             "put it in one");
  if (draft->dimension == 2) TRY(require_planar(draft));
  TRY(contact_mesh_create(draft->place.context, draft->dimension, mesh));
  TRY(add_nodes(draft, *mesh));
  TRY(add_cells(draft, *mesh));
  TRY(require_unfolded(draft, *mesh));
  for (int32_t g = 0; g < draft->group_count; g++) {
    for (int32_t kind = CT_POINT; draft->groups[g].runs && ct_draft_nodes_of(kind) > 0; kind++) {
      TRY_AT(&draft->place, add_members(draft, &draft->groups[g], kind, *mesh));
    }
  }
  return CONTACT_OK;
}
