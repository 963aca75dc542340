/* The outer faces of a mesh as surfaces. */
#ifndef CT_FACES_H
#define CT_FACES_H

#include "assembly/solid.h"
#include "surface/box_tree.h"

/* Some outer faces as a surface, which lives until `arena` closes. `body_of` numbers each node's
 * body, or is NULL. */
contact_status ct_surface_of(ct_arena *arena, const ct_solid *solid, const ct_list *faces,
                             const int32_t *body_of, contact_surface **out);

/* All of them, which tell what is inside each body. */
typedef struct ct_outer_faces {
  ct_list faces;
  int32_t *body_of;
  contact_surface *surface; /* Facet i is face i of the list. */
  ct_tree tree;
} ct_outer_faces;

contact_status ct_outer_faces_create(ct_arena *arena, const ct_solid *solid, ct_outer_faces *outer);

#endif
