/* Contact points, however they were found. */
#ifndef CT_PAIRING_H
#define CT_PAIRING_H

#include "surface/surface.h"

typedef struct ct_site {
  int32_t node;
  ct_vector normal; /* In which pressure pushes the first surface. */
  double area, gap;
  double size; /* The slip within which the pairing stays true; infinite on a plane. */
  /* What the point's row reads when every node moves by 1 along its own normal. A gap must be
   * scaled by it, or a curved quadratic face would show an even interference as a ripple. */
  double bend;
} ct_site;

struct contact_pairing {
  ct_arena arena;
  int32_t dimension, points;
  ct_site *point; /* By rising node. */
  /* nodes x points: a point's relative displacement is the sum of weight times displacement. The
   * weights add up to 1 on the first surface, and to -1 on the second. */
  ct_sparse weights;
  bool swapped; /* Whether the points are nodes of the second surface. */
  bool averted; /* Whether the whole surface has its back to the obstacle. */

  /* The nodes of that surface that face nothing, with their distance as the gap. */
  int32_t idle_count;
  ct_site *idle;

  /* The same, as the public header gives it. */
  contact_matrix constraints;
  int32_t *nodes;
  double *gaps, *areas, *frames;
};

/* contact_pairing_create, for tied surfaces: facets up to `slack` times their size beyond the
 * closest approach are paired. With a slack of 0, `reach` decides alone. */
contact_status ct_pairing_create(const contact_surface *surface, const contact_surface *against,
                                 double reach, double slack, contact_pairing **out);

/* contact_pairing_create_rigid. Neither of these two warns. */
contact_status ct_pairing_create_rigid(const contact_surface *surface,
                                       const contact_obstacle *obstacle, contact_pairing **out);

/* Warns of sides that cannot touch as they should. `name` is that of a model's contact, or NULL for
 * a host's surfaces, whose facets may turn the wrong way. */
void ct_pairing_warn(const contact_pairing *pairing, const char *name);

/* Sets `weights` from integrals, one column for each point, by dividing by the points' areas. */
contact_status ct_pairing_set_weights(ct_arena *arena, contact_pairing *pairing,
                                      const ct_triplets *integrals);

/* Sets `nodes`, and each point's `bend`, once the weights and the unit normals are there. */
contact_status ct_pairing_set_bends(ct_arena *arena, contact_pairing *pairing);

/* Fills the other public arrays, and moves the arena into the pairing. */
contact_status ct_pairing_finish(ct_arena *arena, contact_pairing *pairing, contact_pairing **out);

/* Checks a caller's obstacle, and copies it with a unit direction and nothing beyond `dimension`.
 */
contact_status ct_obstacle_read(contact_context *context, int32_t dimension,
                                const contact_obstacle *theirs, contact_obstacle *obstacle);

/* The distance of x from an obstacle, negative inside it, and the normal out of it. */
double ct_obstacle_distance(const contact_obstacle *obstacle, ct_vector x, ct_vector *normal);

#endif
