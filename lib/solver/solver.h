/* A method at work on a system. */
#ifndef CT_SOLVER_H
#define CT_SOLVER_H

#include "solver/registry.h"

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
  double start_size; /* Of the iterate that this solve began with. */
  ct_solution solution;
};

/* Fills the solution from the problem's converged iterate. `*balanced` is false, with a message, if
 * the displacements are not in equilibrium with the forces. */
contact_status ct_solver_recover(contact_solver *solver, bool *balanced);

#endif
