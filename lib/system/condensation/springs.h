/* The bodies with a spring of any stiffness r > 0 on each row, factored for many solves. */
#ifndef CT_SPRINGS_H
#define CT_SPRINGS_H

#include "linalg/dense.h"
#include "linalg/direct/lu.h"
#include "system/problem.h"

typedef struct ct_springs {
  contact_problem *problem;
  double *stiffness; /* For each row. Factor after a change. */
  ct_arena factors;
  contact_status (*respond)(const struct ct_springs *springs, double *force, double *gap);
  double *work;
  double *dense;
  ct_pivot *pivots;
  ct_cholesky *cholesky;
  ct_lu *lu;
} ct_springs;

contact_status ct_springs_create(ct_arena *arena, contact_problem *problem, ct_springs **out);

/* Factors the dense block if there is one, and otherwise the sparse matrix. Unit springs on a
 * stiffness need neither. */
contact_status ct_springs_factor(ct_springs *springs);

/* The changes of l and y, in equilibrium, that change l + r y by what `force` holds on entry. */
static inline contact_status ct_springs_respond(const ct_springs *springs, double *force,
                                                double *gap) {
  return springs->respond(springs, force, gap);
}

#endif
