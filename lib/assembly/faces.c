#include "assembly/faces.h"

contact_status ct_surface_of(ct_arena *arena, const ct_solid *solid, const ct_list *faces,
                             const int32_t *body_of, contact_surface **out) {
  const contact_mesh *mesh = solid->mesh;
  TRY(contact_surface_create(arena->context, solid->hypothesis, mesh->nodes, mesh->coordinates,
                             out));
  TRY(ct_defer(arena, ct_arena_release, *out));
  for (int32_t f = 0; f < faces->count; f++) {
    ct_placed face;
    ct_placed cell;
    ct_mesh_place_face(mesh, faces->item[f], &face);
    ct_mesh_place_cell(mesh, faces->item[f] / CT_MAX_FACES, &cell);
    const ct_map middle = ct_map_at_point(&face, face.element->centre);
    const ct_vector outwards = vec_minus(middle.x, ct_map_at_point(&cell, cell.element->centre).x);
    ct_facet facet = {face.element, .body = body_of ? body_of[face.node[0]] : -1,
                      .depth = fabs(vec_dot(outwards, vec_unit(ct_map_normal(&middle))))};
    COPY(facet.node, face.node, face.element->nodes);
    TRY(ct_surface_append(*out, &facet));
  }
  return CONTACT_OK;
}

contact_status ct_outer_faces_create(ct_arena *arena, const ct_solid *solid,
                                     ct_outer_faces *outer) {
  *outer = (ct_outer_faces){0};
  TRY(ct_mesh_outer_faces(arena, solid->mesh, &solid->incidence, &outer->faces));
  TRY(ct_mesh_bodies(arena, solid->mesh, &outer->body_of));
  TRY(ct_surface_of(arena, solid, &outer->faces, outer->body_of, &outer->surface));
  return ct_tree_create(arena, outer->surface, &outer->tree);
}
