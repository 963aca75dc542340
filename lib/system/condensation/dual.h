/* The dense flexibility M on which dual methods work: a change dl of the forces changes the gaps by
 * about M dl.
 *
 * A floating body has no flexibility, and rows that repeat have a singular one. So M is that of the
 * bodies on weak springs, anchored at the present iterate, with a slight compliance added, and it
 * is made symmetric. None of this changes the solution: a method solves with M, moves the true
 * iterate there, and solves again until nothing is left. */
#ifndef CT_DUAL_H
#define CT_DUAL_H

#include "system/iterate.h"

typedef struct ct_dual {
  contact_problem *problem;
  double *matrix; /* M, whole and positive definite. */
  double spring, compliance;
  double *factor; /* Of A + spring B; NULL for a condensed system. */
  double *step;
  double last_pull, last_give; /* What each of the two left of the last move. */
} ct_dual;

contact_status ct_dual_create(ct_arena *arena, contact_problem *problem, ct_dual *dual);

/* Call before each solve. */
contact_status ct_dual_begin(ct_dual *dual);

/* Loads the bodies with `force` and submits their answer. If the springs keep carrying the load, as
 * when a body has far to fall, or the compliance keeps a gap, that is weakened and M changes. */
contact_status ct_dual_move(ct_dual *dual, ct_iterate *it, const double *force);

#endif
