/* What touches what, and where a point lies. */
#ifndef CT_TOPOLOGY_H
#define CT_TOPOLOGY_H

#include "mesh/mesh.h"

contact_status ct_mesh_incidence(ct_arena *arena, const contact_mesh *mesh, ct_incidence *out);

/* Whether any cell has the node. */
static inline bool ct_node_is_used(const ct_incidence *incidence, int32_t node) {
  return incidence->start[node + 1] > incidence->start[node];
}

/* For each node, the lowest node of its connected body. */
contact_status ct_mesh_bodies(ct_arena *arena, const contact_mesh *mesh, int32_t **body_of);

/* Lists the distinct corners of a face, sorted, and returns their number: a collapsed quadrilateral
 * equals its triangle. */
int32_t ct_mesh_face_corners(const contact_mesh *mesh, int32_t face, int32_t corners[4]);

/* A face with these corners, of any cell but `except`; -1 if there is none. */
int32_t ct_mesh_face_with(const contact_mesh *mesh, const ct_incidence *incidence, int32_t corners,
                          const int32_t *nodes, int32_t except);

/* Whether no other cell shares the face. */
bool ct_mesh_face_is_outer(const contact_mesh *mesh, const ct_incidence *incidence, int32_t face);

/* Adds all the outer faces to `faces`, in rising order. */
contact_status ct_mesh_outer_faces(ct_arena *arena, const contact_mesh *mesh,
                                   const ct_incidence *incidence, ct_list *faces);

/* The nearest node that a cell uses; of equals, the first. */
int32_t ct_mesh_nearest_node(const contact_mesh *mesh, const ct_incidence *incidence, ct_vector x);

/* The cell that holds x, or is nearest to it within `margin` of its own size, with the reference
 * coordinates of its nearest point; -1 if there is none. */
int32_t ct_mesh_locate(const contact_mesh *mesh, ct_vector x, double margin, double xi[3]);

#endif
