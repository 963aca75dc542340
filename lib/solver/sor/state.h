/* What the sweeps share with the rules that accelerate them. */
#ifndef CT_SOR_STATE_H
#define CT_SOR_STATE_H

#include "linalg/dense.h"
#include "solver/sor/sweeps.h"

typedef struct ct_sweeps {
  contact_problem *problem;
  ct_sweep_system *system;
  int32_t order;
  double *diagonal;
  /* Both are summed from the changes, and so keep their digits however far a body has moved. */
  double *response, *total_change;
  double *target; /* The response that the law asked of each row at its last step. */
  double *bound;  /* Of the shear at each point: fixed during a sweep. */
  double omega;
  double damping; /* The share of its error that an update takes off a bound. */
  bool backwards;
} ct_sweeps;

/* x += factor direction */
static inline void ct_sweeps_shift(const ct_sweeps *s, double factor, const double *direction) {
  ct_axpy(s->order, factor, direction, s->system->x);
  ct_sparse_multiply(&s->system->matrix, factor, direction, s->response);
}

/* Moves x towards the least energy under the present bounds. Primal form only. */
contact_status ct_sweeps_cg_step(ct_sweeps *s);

/* Accelerates the sweeps by how x changes over windows of them. */
typedef struct ct_acceleration ct_acceleration;

contact_status ct_acceleration_create(ct_arena *arena, ct_sweeps *s, const contact_options *options,
                                      ct_acceleration **out);

/* Call after each sweep, with the norm of its error. */
contact_status ct_acceleration_observe(ct_acceleration *acceleration, double error);

#endif
