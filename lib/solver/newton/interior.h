/* Newton's method along the central path, which never has to guess a state.
 *
 * Each law is two complementary pairs: the normal force with the gap, and (bound on the shear,
 * shear) with (bound on the slip, slip). They are kept strictly inside their cones, and their
 * products are driven to zero together, by Mehrotra's predictor and corrector. Each step also
 * closes part of the distance between these pairs and the l and y of the iterate. */
#ifndef CT_INTERIOR_H
#define CT_INTERIOR_H

#include "solver/newton/iterate.h"

typedef struct ct_interior ct_interior;

/* Starts every point at this positive force and gap; one that is open at `start` gets more gap and
 * less force. `*out` lives in the arena. */
contact_status ct_interior_create(ct_arena *arena, ct_tangent *tangent, const ct_iterate *start,
                                  double force, double gap, ct_interior **out);

/* Moves the iterate by one step, and overwrites the tangent's D.
 * `*length` is the fraction of Newton's step that was taken: 0 if the path is lost. */
contact_status ct_interior_step(ct_interior *interior, ct_iterate *iterate, double *length);

#endif
