/* Named groups: adding to them, and finding them. */
#include "core/text.h"
#include "linalg/sparse.h"
#include "mesh/topology.h"

contact_status ct_mesh_open_group(contact_mesh *mesh, const char *name, ct_group **group) {
  REQUIRE(mesh->arena.context, name && *name, "a group needs a name");
  int32_t index = ct_catalogue_find(&mesh->group_names, name);
  if (index < 0) {
    index = mesh->groups;
    REQUIRE(mesh->arena.context, index < INT32_MAX, "the mesh has too many groups");
    TRY(ct_catalogue_reserve(&mesh->arena, &mesh->group_names, 1));
    RESERVE(&mesh->arena, mesh->group, index + 1);
    mesh->group[index] = (ct_group){0};
    TRY(ct_format(&mesh->arena, &mesh->group[index].name, "%s", name));
    ct_catalogue_add(&mesh->group_names, mesh->group[index].name, mesh->groups++);
  }
  *group = &mesh->group[index];
  return CONTACT_OK;
}

contact_status ct_mesh_find_group(const contact_mesh *mesh, const char *name,
                                  const ct_group **group) {
  contact_context *context = mesh->arena.context;
  int32_t found = ct_catalogue_find(&mesh->group_names, name);
  if (found < 0) {
    int64_t cursor = 0;
    found = ct_catalogue_next(&mesh->group_names, name, &cursor);
    const int32_t other = found < 0 ? -1 : ct_catalogue_next(&mesh->group_names, name, &cursor);
    REQUIRE(context, other < 0, "group '%s' could be '%s' or '%s'; match its letter case", name,
            mesh->group[MIN(found, other)].name, mesh->group[MAX(found, other)].name);
  }
  if (found >= 0) {
    *group = &mesh->group[found];
    return CONTACT_OK;
  }
  ct_hint hint = {.wrong = name};
  for (int32_t g = 0; g < mesh->groups; g++) ct_hint_offer(&hint, mesh->group[g].name);
  return FAIL(context, CONTACT_ERROR_INPUT, "the mesh has no group '%s'; %s", name,
              ct_hint_text(&hint));
}

static contact_status add_members(contact_mesh *mesh, const char *name, ct_member member,
                                  int32_t count, const int32_t *items) {
  REQUIRE_HANDLE(mesh);
  ct_group *group = NULL;
  TRY(ct_require_indices(mesh->arena.context, "the members of a group", count, items, 0,
                         member == CT_CELLS ? mesh->cells : mesh->nodes));
  TRY(ct_mesh_open_group(mesh, name, &group));
  for (int32_t i = 0; i < count; i++) {
    TRY(ct_list_add(&mesh->arena, &group->members[member], items[i]));
  }
  return CONTACT_OK;
}

contact_status contact_mesh_add_region(contact_mesh *mesh, const char *name, int32_t count,
                                       const int32_t *cells) {
  return add_members(mesh, name, CT_CELLS, count, cells);
}

contact_status contact_mesh_add_node_set(contact_mesh *mesh, const char *name, int32_t count,
                                         const int32_t *nodes) {
  return add_members(mesh, name, CT_NODES, count, nodes);
}

contact_status contact_mesh_add_boundary(contact_mesh *mesh, const char *name, contact_cell kind,
                                         int32_t count, const int32_t *nodes) {
  REQUIRE_HANDLE(mesh);
  contact_context *context = mesh->arena.context;
  const ct_element_table *facet = ct_element_table_of(kind);
  REQUIRE(context, facet && facet->domain->dimension == mesh->dimension - 1,
          "a boundary in %dD is made of %s", mesh->dimension,
          mesh->dimension == 2 ? "lines" : "triangles or quadrilaterals");
  const int64_t n = facet->nodes;
  ct_group *group = NULL;
  TRY(ct_require_indices(context, "the nodes of facets", count * n, nodes, 0, mesh->nodes));
  TRY(ct_mesh_open_group(mesh, name, &group));
  if (!mesh->incidence.cell) TRY(ct_mesh_incidence(&mesh->arena, mesh, &mesh->incidence));
  for (int32_t i = 0; i < count; i++) {
    const int32_t face =
        ct_mesh_face_with(mesh, &mesh->incidence, facet->domain->corners, nodes + i * n, -1);
    if (face >= 0) TRY(ct_list_add(&mesh->arena, &group->members[CT_FACES], face));
    group->strays += face < 0;
  }
  return CONTACT_OK;
}

const char *contact_mesh_group(const contact_mesh *mesh, int32_t index, int32_t counts[3]) {
  if (!mesh || index < 0 || index >= mesh->groups) return NULL;
  for (int32_t m = 0; counts && m < CT_MEMBER_KINDS; m++) {
    counts[m] = mesh->group[index].members[m].count;
  }
  return mesh->group[index].name;
}
