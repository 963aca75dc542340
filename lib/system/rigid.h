/* A rigid motion of the contact meets no force: W z = z. A factorisation gives that only to its
 * round-off times the ratio of the stiffnesses, and the error acts as a weak spring. On a body that
 * nothing else loads, that spring would decide where it goes, and could deny it any solution. So
 * the rigid part of W and of q is taken from the motions themselves. */
#ifndef CT_RIGID_H
#define CT_RIGID_H

#include "system/bodies.h"

typedef struct ct_rigid {
  const contact_problem *problem;
  int32_t count;
  double *motion;    /* rows x count, orthonormal: what the motions do to the contact. */
  double *amplitude; /* modes x count: the modes that each is made of. */
  double *share, *rest;
} ct_rigid;

/* The motions that leave the unknowns `pin` at rest. There are none without coordinates, or if the
 * bodies are so many that they would slow every product. */
contact_status ct_rigid_create(ct_arena *arena, const contact_problem *problem, int32_t pins,
                               const int32_t *pin, ct_rigid *rigid);

/* z without its rigid part, which is kept for ct_rigid_restore. */
const double *ct_rigid_remove(const ct_rigid *rigid, const double *z);

/* Replaces the rigid part of y by the one kept. */
void ct_rigid_restore(const ct_rigid *rigid, double *y);

/* Moves u rigidly, so that the rigid part of H'u is that of `motion`, which is spoiled. */
contact_status ct_rigid_match(const ct_rigid *rigid, double *motion, double *u);

/* Gives q the rigid part that balances the problem's load. */
contact_status ct_rigid_balance(const ct_rigid *rigid, double *q);

#endif
