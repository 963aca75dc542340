/* The linear systems of Newton's method on the residual l - P(l - y), in the iterate x:
 *
 *     J = (I - D + weight) A + (D + weight) B,    D = P'.
 *
 * The weight is a spring on what is open and a compliance on what is closed, which makes J regular
 * when bodies float or constraints repeat. J is solved by GMRES. When that has cost as much as a
 * factorisation of J would, J is factored, and the factors precondition the later systems. */
#ifndef CT_TANGENT_H
#define CT_TANGENT_H

#include "system/problem.h"

typedef struct ct_tangent {
  contact_problem *problem;
  double *derivative; /* D, 3 x 3 by rows for each point. The caller fills it in. */
  double weight;
  int64_t products, factorisations; /* Counts of the work so far. */
  double *force, *gap;              /* Workspace. */
  ct_arena factors;
  void *preconditioner;
  contact_status (*precondition)(const struct ct_tangent *tangent, double *x);
} ct_tangent;

contact_status ct_tangent_create(ct_arena *arena, contact_problem *problem, ct_tangent **out);

/* Solves J x = b until the norm of the residual is `tolerance`, or as nearly as it can. */
contact_status ct_tangent_solve(ct_tangent *tangent, const double *b, double tolerance, double *x);

#endif
