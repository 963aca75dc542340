/* Adds one mesh to another as a part, with its groups. The contract is in contact/mesh.h. */
#include "core/text.h"
#include "mesh/mesh.h"

static contact_status copy_group(contact_mesh *mesh, const ct_group *from, const char *prefix,
                                 const int32_t shift[CT_MEMBER_KINDS]) {
  SCOPE(scratch, mesh->arena.context);
  const char *name = from->name;
  ct_group *to = NULL;
  if (prefix) TRY(ct_format(scratch, &name, "%s.%s", prefix, from->name));
  TRY(ct_mesh_open_group(mesh, name, &to));
  to->strays += from->strays;
  for (int32_t m = 0; m < CT_MEMBER_KINDS; m++) {
    for (int32_t i = 0; i < from->members[m].count; i++) {
      TRY(ct_list_add(&mesh->arena, &to->members[m], from->members[m].item[i] + shift[m]));
    }
  }
  return CONTACT_OK;
}

contact_status contact_mesh_add_part(contact_mesh *mesh, const contact_mesh *part,
                                     const char *name) {
  REQUIRE_HANDLE(mesh);
  REQUIRE(mesh->arena.context, part && part != mesh, "a part must be another mesh");
  REQUIRE(mesh->arena.context, part->dimension == mesh->dimension,
          "the part has %d dimensions, and the mesh has %d", part->dimension, mesh->dimension);
  const int32_t shift[CT_MEMBER_KINDS] = {mesh->cells, CT_MAX_FACES * mesh->cells, mesh->nodes};
  ct_group *whole = NULL;
  if (name) TRY(ct_mesh_open_group(mesh, name, &whole));
  TRY(contact_mesh_add_nodes(mesh, part->nodes, part->coordinates, part->node_label));
  for (int32_t c = 0; c < part->cells; c++) {
    const ct_element *element = ct_mesh_element(part, c);
    int32_t nodes[CT_MAX_NODES] = {0};
    for (int32_t i = 0; i < element->nodes; i++) {
      nodes[i] = part->node[part->start[c] + i] + shift[CT_NODES];
    }
    TRY(contact_mesh_add_cells(mesh, element->kind, 1, nodes, part->cell_label + c));
    if (whole) TRY(ct_list_add(&mesh->arena, &whole->members[CT_CELLS], mesh->cells - 1));
  }
  for (int32_t g = 0; g < part->groups; g++) TRY(copy_group(mesh, &part->group[g], name, shift));
  return CONTACT_OK;
}
