/* The error in the constitutive relation, between a displacement that fits the supports and the
 * contacts, and a stress that balances the loads and obeys the laws' bounds. Its square is twice
 * the sum of their potential and complementary energies, which the exact solution makes zero. */
#ifndef CT_BOUND_H
#define CT_BOUND_H

#include <contact/accuracy.h>

#include "analysis/stress/stress.h"

typedef struct ct_bound {
  const ct_stress *stress;
  const ct_results *primal;
  ct_rule *rule;      /* On a triangle, for each even degree. */
  double *before;     /* The displacement of the increment before, */
  double time_before; /* and its time. */
  double norm;        /* The largest so far. */
  double *share;      /* Of each cell in the square of the error. */
  contact_error_bound error;
} ct_bound;

/* It borrows both solutions. */
contact_status ct_bound_create(ct_arena *arena, const ct_stress *stress, const ct_results *primal,
                               ct_bound **out);

/* Measures the increment that both have just kept. `cut` says whether either took it in pieces. */
void ct_bound_measure(ct_bound *bound, bool cut);

/* The first reason stands. */
static inline void ct_bound_doubt(ct_bound *bound, const char *reason) {
  if (!bound->error.reason) bound->error.reason = reason;
}

/* Adds the terms of the interfaces to the shares, and returns their sum. It also doubts fields that
 * break a condition on the boundary by more than round-off beside `norm`. */
double ct_bound_boundary(ct_bound *bound, double norm);

#endif
