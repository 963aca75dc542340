/* Successive over-relaxation with projection (SORP; Raous, Chabrand and Lebon 1988), on a matrix
 * from anywhere.
 *
 * The first unknowns are the contact rows. In the primal form they are motions, and the response
 * A x - load is the force on them; any further unknowns are displacements in the system's units,
 * whose response must vanish. In the dual form they are forces, and the response is the gap. */
#ifndef CT_SWEEPS_H
#define CT_SWEEPS_H

#include "solver/method.h"

/* `omega` and `aitken`, to open a solver's list of options. */
#define CT_SWEEP_OPTION_LIST                                                                       \
  {"omega", "the relaxation factor; 0 lets the solver choose", CONTACT_OPTION_REAL, 0, 0, 1.999,   \
   NULL},                                                                                          \
  {                                                                                                \
    "aitken", "extrapolate the sweeps by Aitken's rule", CONTACT_OPTION_FLAG, 0, 0, 1, NULL        \
  }

typedef struct ct_sweep_system {
  bool dual;
  ct_sparse matrix; /* Whole. A row that the supports decide has an empty column. */

  /* A row that depends on others is an unknown too, held by a multiplier to e'x = 0. Each e is a
   * column of `ties`, with 1 in row `tied_row`, and the matrix includes e e'. */
  ct_sparse ties;
  int32_t *tied_row;

  double *x, *load; /* Set before each solve. */
  double omega;     /* What the last solve chose, or 0. */
} ct_sweep_system;

/* Sweeps from the problem's last solution, whose displacements, if any, the caller has put in x.
 * Each sweep is one iteration. */
contact_status ct_sweep_solve(contact_problem *problem, const contact_options *options,
                              ct_sweep_system *system);

#endif
