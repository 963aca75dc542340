/* An x of contact/plugin.h with its forces and gaps, for solvers that move it step by step. */
#ifndef CT_ITERATE_H
#define CT_ITERATE_H

#include "system/problem.h"

typedef struct ct_iterate {
  contact_problem *problem;
  double *x, *force, *gap;
  double *force_change, *gap_change; /* Workspace. */
  bool stop;                         /* What the last submission said. */
} ct_iterate;

/* Starts from the last solution, and submits that. */
contact_status ct_iterate_begin(ct_arena *arena, contact_problem *problem, ct_iterate *it);

/* Adds `step` to x, and submits the result. A step that is not finite stops the iteration. */
contact_status ct_iterate_advance(ct_iterate *it, const double *step);

#endif
