/* A rigid motion of the contact meets no force: W z = z. A factorisation gives that only to its
 * round-off times the ratio of the stiffnesses, and the error acts as a weak spring. On a body that
 * nothing else loads, that spring would decide where it goes, and could deny it any solution. So
 * the rigid part of W and of q is taken from the motions themselves. */
#ifndef CT_DEFLATION_H
#define CT_DEFLATION_H

#include "system/rigid/bodies.h"

typedef struct ct_deflation {
  const contact_problem *problem;
  int32_t count;
  double *motion;    /* rows x count, orthonormal: what the motions do to the contact. */
  double *amplitude; /* modes x count: the modes that each is made of. */
  double *share, *rest;
} ct_deflation;

/* The motions that leave the unknowns `pin` at rest. There are none without coordinates, or if the
 * bodies are so many that they would slow every product. */
contact_status ct_deflation_create(ct_arena *arena, const contact_problem *problem, int32_t pins,
                                   const int32_t *pin, ct_deflation *deflation);

/* z without its rigid part, which is kept for ct_deflation_restore. */
const double *ct_deflation_remove(const ct_deflation *deflation, const double *z);

/* Replaces the rigid part of y by the one kept. */
void ct_deflation_restore(const ct_deflation *deflation, double *y);

/* Moves u rigidly, so that the rigid part of H'u is that of `motion`, which is spoiled. */
contact_status ct_deflation_match(const ct_deflation *deflation, double *motion, double *u);

/* Gives q the rigid part that balances the problem's load. */
contact_status ct_deflation_balance(const ct_deflation *deflation, double *q);

#endif
