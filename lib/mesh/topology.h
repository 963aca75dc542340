/* What touches what, and what a group stands for. */
#ifndef CT_TOPOLOGY_H
#define CT_TOPOLOGY_H

#include "mesh/mesh.h"

contact_status ct_mesh_incidence(ct_arena *arena, const contact_mesh *mesh, ct_incidence *out);

/* For each node, the lowest node of its connected body. */
contact_status ct_mesh_bodies(ct_arena *arena, const contact_mesh *mesh, int32_t **body_of);

/* A face with these corners, of any cell but `except`; -1 if there is none. */
int32_t ct_mesh_face_with(const contact_mesh *mesh, const ct_incidence *incidence, int32_t corners,
                          const int32_t *nodes, int32_t except);

/* Whether no other cell shares the face. */
bool ct_mesh_face_is_outer(const contact_mesh *mesh, const ct_incidence *incidence, int32_t face);

/* Adds all the outer faces to `faces`, in rising order. */
contact_status ct_mesh_outer_faces(ct_arena *arena, const contact_mesh *mesh,
                                   const ct_incidence *incidence, ct_list *faces);

/* Appends what the group `name` stands for to `list`, rising and without repeats of its own. Its
 * nodes are those of its faces and nodes, or failing those, of its cells. Its faces are those
 * added, or failing those, the outer faces within its nodes. A group that gives nothing is an
 * error. */
contact_status ct_mesh_select(ct_arena *arena, const contact_mesh *mesh,
                              const ct_incidence *incidence, const char *name, ct_member member,
                              ct_list *list);

/* The nearest node that a cell uses; of equals, the first. */
int32_t ct_mesh_nearest_node(const contact_mesh *mesh, const ct_incidence *incidence, ct_vector x);

/* The cell that holds x, or is nearest to it within `margin` of its own size, with the reference
 * coordinates of its nearest point; -1 if there is none. */
int32_t ct_mesh_locate(const contact_mesh *mesh, ct_vector x, double margin, double xi[3]);

#endif
