/* Rigid motions that the contact does not resist either, such as a frictionless slide or spin. */
#ifndef CT_FREE_MOTIONS_H
#define CT_FREE_MOTIONS_H

#include "system/rigid/bodies.h"

/* Coordinates have about six digits, so a frictionless surface that is meant to be plane or round
 * opens by up to this fraction of how far it slides. */
static const double CT_LEAK = 1e-4;

typedef struct ct_free_motions {
  int32_t count;
  /* modes x count: the motions, and the same times the mass, for unit density. The two sets are
   * dual to each other. */
  ct_sparse motion, momentum;
  ct_sparse reduced; /* Their sums that are 1 at one pin, and at rest at the earlier ones. */
  double *volume;    /* For each node, if there are any motions. */
  int32_t *pin;      /* `count` unknowns, which remove the motions if held. */
  bool *pinned;      /* For each unknown, whether it is one of those. */
} ct_free_motions;

/* Needs the problem's bodies. */
contact_status ct_free_motions_find(ct_arena *arena, const contact_problem *problem,
                                    ct_free_motions **out);

/* Takes the free motions out of the amplitudes of the modes. */
void ct_free_motions_remove(const ct_free_motions *motions, double *amplitude);

/* Adds those that bring the pins to rest. */
void ct_free_motions_pin(const ct_bodies *bodies, const ct_free_motions *motions,
                         double *amplitude);

/* Takes out of the work on each mode what would only accelerate the free motions, and adds that
 * acceleration to `amplitude`. */
void ct_free_motions_relieve(const ct_free_motions *motions, double *work, double *amplitude);

/* Takes the free motions out of u, so that it depends neither on where they were pinned nor, given
 * the nodes' volumes, on where the mesh is fine. Adds to `amplitude` what it adds to u. */
contact_status ct_free_motions_centre(const contact_problem *problem, double *u, double *amplitude);

/* Logs a warning for each. */
contact_status ct_free_motions_warn(const contact_problem *problem);

/* For the search: collects motions in rounds. */
typedef struct ct_collection {
  ct_arena *arena, *scratch; /* For the result, and for the rest of this. */
  const ct_bodies *bodies;
  ct_free_motions *found;
  double *mass;           /* For each mode, its CT_RIGID products with those of its body. */
  ct_triplets entries[3]; /* Of the motions, the momenta and the reduced motions. */
} ct_collection;

contact_status ct_collection_begin(ct_arena *arena, ct_arena *scratch, const ct_bodies *bodies,
                                   ct_collection *collection);

/* Adds one motion for each group of bodies: their part of `amplitude`, which is spoiled. A body's
 * `group` is the number of one of its members, or -1 to leave it out. */
contact_status ct_collection_add(ct_collection *collection, const int32_t *group,
                                 double *amplitude);

#endif
