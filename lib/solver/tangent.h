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
  int32_t surplus;                  /* Iterations that new factors might have saved. */
  double *force, *gap;              /* Workspace. */
  ct_arena factors;
  bool fresh;   /* Whether the factors are those of the present J. */
  double flops; /* Of one factorisation for a given W, once that is known. */
  void *preconditioner;
  contact_status (*precondition)(const struct ct_tangent *tangent, double *x);
} ct_tangent;

contact_status ct_tangent_create(ct_arena *arena, contact_problem *problem, ct_tangent **out);

/* Solves J x = b until the norm of the residual is `tolerance`, or as nearly as it can. */
contact_status ct_tangent_solve(ct_tangent *tangent, const double *b, double tolerance, double *x);

/* The same, when D and the weight have not changed since `fresh` was last cleared. */
contact_status ct_tangent_solve_again(ct_tangent *tangent, const double *b, double tolerance,
                                      double *x);

/* For the files that factor J. */

/* out = (I - D + weight) force + (D + weight) gap, on the rows of one point. */
static inline void ct_tangent_combine(const ct_tangent *t, int32_t point, const double *force,
                                      const double *gap, double *out) {
  const int32_t rows = t->problem->law[point].rows;
  const double *d = t->derivative + 9 * (int64_t)point;
  for (int32_t a = 0; a < rows; a++) {
    double sum = t->weight * (force[a] + gap[a]);
    for (int32_t b = 0; b < rows; b++) {
      sum += ((a == b) - d[3 * a + b]) * force[b] + d[3 * a + b] * gap[b];
    }
    out[a] = sum;
  }
}

/* These set the preconditioner, for a stiffness in the sparse form and for a given W. */
contact_status ct_tangent_factor_sparse(ct_tangent *tangent);
contact_status ct_tangent_factor_condensed(ct_tangent *tangent);

#endif
