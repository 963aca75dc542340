/* The cells, faces or nodes that a named group stands for. */
#include "linalg/sparse.h"
#include "mesh/topology.h"

/* Marks the group's nodes, and lists each once. */
static contact_status mark_nodes(ct_arena *arena, const contact_mesh *mesh, const ct_group *group,
                                 bool *marked, ct_list *nodes) {
  const bool only_cells =
      group->members[CT_FACES].count == 0 && group->members[CT_NODES].count == 0;
  for (int32_t m = only_cells ? CT_CELLS : CT_FACES; m < CT_MEMBER_KINDS; m++) {
    for (int32_t i = 0; i < group->members[m].count; i++) {
      const int32_t *item = &group->members[m].item[i];
      ct_placed placed;
      if (m != CT_NODES)
        (m == CT_CELLS ? ct_mesh_place_cell : ct_mesh_place_face)(mesh, *item, &placed);
      const int32_t *node = m == CT_NODES ? item : placed.node;
      for (int32_t k = 0; k < (m == CT_NODES ? 1 : placed.element->nodes); k++) {
        if (!marked[node[k]]) TRY(ct_list_add(arena, nodes, node[k]));
        marked[node[k]] = true;
      }
    }
  }
  return CONTACT_OK;
}

/* Adds the outer faces that have `node` as their lowest corner, and all corners marked. */
static contact_status add_faces_at(ct_arena *arena, const contact_mesh *mesh,
                                   const ct_incidence *incidence, const bool *marked, int32_t node,
                                   ct_list *list) {
  FOR_ENTRIES(k, incidence, node) {
    const int32_t cell = incidence->cell[k];
    for (int32_t f = 0; f < ct_mesh_element(mesh, cell)->domain->faces; f++) {
      const int32_t face = CT_MAX_FACES * cell + f;
      int32_t corners[4] = {0};
      const int32_t count = ct_mesh_face_corners(mesh, face, corners);
      bool within = corners[0] == node;
      for (int32_t i = 1; i < count; i++) within = within && marked[corners[i]];
      if (within && ct_mesh_face_is_outer(mesh, incidence, face))
        TRY(ct_list_add(arena, list, face));
    }
  }
  return CONTACT_OK;
}

static contact_status select_by_nodes(ct_arena *arena, const contact_mesh *mesh,
                                      const ct_incidence *incidence, const ct_group *group,
                                      ct_member member, ct_list *list) {
  SCOPE(scratch, arena->context);
  bool *marked = NULL;
  ct_list nodes = {0};
  NEW(scratch, marked, mesh->nodes);
  TRY(mark_nodes(scratch, mesh, group, marked, &nodes));
  for (int32_t i = 0; i < nodes.count; i++) {
    const int32_t node = nodes.item[i];
    if (!ct_node_is_used(incidence, node)) continue;
    TRY(member == CT_NODES ? ct_list_add(arena, list, node)
                           : add_faces_at(arena, mesh, incidence, marked, node, list));
  }
  return CONTACT_OK;
}

contact_status ct_mesh_select(ct_arena *arena, const contact_mesh *mesh,
                              const ct_incidence *incidence, const char *name, ct_member member,
                              ct_list *list) {
  static const char *const lacks[] = {"cells, so it is not a region",
                                      "faces, so it is not a boundary", "node of a cell"};
  const ct_group *group = NULL;
  TRY(ct_mesh_find_group(mesh, name, &group));
  REQUIRE(arena->context, group->strays == 0 || member == CT_CELLS,
          "group '%s' has %d facets that are not faces of any cell; mesh them with the solid",
          group->name, group->strays);
  const int32_t before = list->count;
  const ct_list *own = &group->members[member];
  if (member == CT_NODES || (member == CT_FACES && own->count == 0)) {
    TRY(select_by_nodes(arena, mesh, incidence, group, member, list));
  } else {
    for (int32_t i = 0; i < own->count; i++) TRY(ct_list_add(arena, list, own->item[i]));
  }
  REQUIRE(arena->context, list->count > before, "group '%s' has no %s", group->name, lacks[member]);
  list->count = before + ct_sort_unique(list->count - before, list->item + before);
  return CONTACT_OK;
}
