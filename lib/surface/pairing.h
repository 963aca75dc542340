/* Contact points, however they were found. */
#ifndef CT_PAIRING_H
#define CT_PAIRING_H

#include "surface/side_point.h"

/* What takes the motion of the other side to the place of a point: the rotation that best fits the
 * other side's nodes there, times the arm between the two places. */
typedef struct ct_lever {
  ct_vector arm, centre;
  ct_vector inertia[3];
} ct_lever;

typedef struct ct_site {
  int32_t node;  /* Its own, or for a point along an edge, the nearest. */
  bool reversed; /* Whether that is on the second surface. */
  ct_vector x;
  ct_vector normal; /* In which pressure pushes the first surface. */
  double area, gap;
  double gap_error; /* See ct_sides_gap_error. */
  double size;      /* The slip within which the pairing stays true; infinite on a plane. */
  /* What the point's row reads when every node moves by 1 along its own normal. A gap must be
   * scaled by it, or a curved quadratic face would show an even interference as a ripple. */
  double bend;
  const ct_lever *lever; /* NULL if there is no arm. */
} ct_site;

/* What is wrong with the sides as a whole. */
typedef enum ct_pairing_fault {
  CT_SOUND,
  CT_NOTHING_FACED,
  CT_OBSTACLE_BEHIND,
  CT_BACK_TO_BACK,
  CT_DEEP_OVERLAP /* Or back to back: without the solids, nothing tells which. */
} ct_pairing_fault;

enum { CT_NAMED_ROUNDS = 2 };

struct contact_pairing {
  ct_arena arena;
  int32_t dimension, points;
  ct_site *point; /* By rising node. */
  /* nodes x points, for the side of each point's node and then for the other. Each column adds up
   * to 1, or is empty. A point reads the difference of the two weighted displacements. */
  ct_sparse weights[2];
  bool swapped; /* Whether most of the area has its points on the second surface. */
  ct_pairing_fault fault;

  /* The round surfaces on which gaps were measured, and the first few by area. */
  int32_t rounds;
  ct_round round[CT_NAMED_ROUNDS];

  /* The nodes of the side with the points that face nothing, with their distance as the gap. */
  int32_t idle_count;
  ct_site *idle;

  /* The same, as the public header gives it. */
  contact_matrix constraints;
  int32_t *nodes;
  double *gaps, *areas, *frames;
};

/* Pairs prepared sides. Neither this nor the next logs anything. */
contact_status ct_pairing_create(const ct_sides *sides, contact_pairing **out);

contact_status ct_pairing_create_rigid(const ct_sides *side, const contact_obstacle *obstacle,
                                       contact_pairing **out);

/* Warns of sides that cannot touch as they should, and notes the round surfaces. `name` is that of
 * a model's contact, or NULL for a host's surfaces, whose facets may turn the wrong way. */
void ct_pairing_log(const contact_pairing *pairing, const char *name);

/* The force on the node at x, of the other side of a point, that balances the moment of `force` on
 * the point's own side. It is zero without a lever. */
ct_vector ct_lever_force(const ct_site *point, ct_vector x, ct_vector force);

/* Sets `weights` from integrals, one column for each point, by dividing by the points' areas, and
 * then the levers. A tie carries its whole arm. A contact closes along its normal, so it carries
 * only the rest, which curved facets leave. */
contact_status ct_pairing_set_weights(ct_arena *arena, const ct_sides *sides,
                                      const ct_triplets integrals[2], contact_pairing *pairing);

/* Fills the public arrays, and moves the arena into the pairing. */
contact_status ct_pairing_finish(ct_arena *arena, const contact_surface *surface,
                                 contact_pairing *pairing, contact_pairing **out);

/* Checks a caller's obstacle, and copies it with a unit direction and nothing beyond `dimension`.
 */
contact_status ct_obstacle_read(contact_context *context, int32_t dimension,
                                const contact_obstacle *theirs, contact_obstacle *obstacle);

/* The distance of x from an obstacle, negative inside it, and the normal out of it. */
double ct_obstacle_distance(const contact_obstacle *obstacle, ct_vector x, ct_vector *normal);

#endif
