/* A method at work on a system. */
#ifndef CT_SOLVER_H
#define CT_SOLVER_H

#include "solver/method.h"

/* In the system's numbering and units. */
typedef struct ct_solution {
  double *displacement, *reaction; /* For each unknown. */
  double *force, *gap;             /* `dimension` for each point. */
  int32_t *state;
  double energy; /* u'K u / 2 */
} ct_solution;

struct contact_solver {
  ct_arena arena;
  const contact_system *system;
  contact_options options;
  contact_problem *problem;
  /* The distant points that have not closed so far, or NULL. They stay out of the problem, and so
   * out of the factorisation, and are checked after each solve. */
  bool *dormant;
  bool is_set_up, warned_of_motions, warned_of_supports, warned_of_round_off;
  void *state; /* The method's. */
  bool solved;
  ct_solution solution;
};

/* Solves the problem as it stands, and gives the report its outcome and iterations. Unless that is
 * CONTACT_CONVERGED, the context's message says why. */
contact_status ct_solver_find_outcome(contact_solver *solver, contact_report *report);

/* Fills the solution from the problem's converged iterate, if ct_solver_verify passes it. */
contact_status ct_solver_recover(contact_solver *solver, bool *verified);

/* The proof of convergence: equilibrium body by body, and the laws point by point, from the
 * solution's displacements and forces. `reaction` must hold K u - f - H l at every unknown. If it
 * fails, the context's message says where. */
contact_status ct_solver_verify(contact_solver *solver, bool *verified);

#endif
