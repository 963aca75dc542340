/* How the bodies answer an iterate x: x is l in a condensed system, and otherwise the z = l + H'u
 * that loads the augmented stiffness. */
#include "linalg/dense.h"
#include "system/condensation.h"

void contact_problem_start(const contact_problem *problem, double *x) {
  COPY(x, problem->start_force, problem->rows);
  if (!problem->system->condensed) ct_axpy(problem->rows, 1, problem->start_motion, x);
}

contact_status ct_problem_apply(contact_problem *problem, const double *x, double *force,
                                double *gap) {
  COPY(force, x, problem->rows);
  if (problem->system->condensed) {
    ZERO(gap, problem->rows);
    ct_sparse_multiply(&problem->flexibility, 1, x, gap);
    return CONTACT_OK;
  }
  TRY(ct_condense(problem));
  TRY(ct_condensation_multiply(problem->condensation, x, gap));
  ct_axpy(problem->rows, -1, gap, force);
  return CONTACT_OK;
}

contact_status contact_problem_respond(contact_problem *problem, const double *x, double *force,
                                       double *gap) {
  TRY(ct_problem_apply(problem, x, force, gap));
  ct_axpy(problem->rows, 1, problem->initial_gap, gap);
  if (problem->system->condensed) return CONTACT_OK;
  ct_axpy(problem->rows, 1, problem->condensation->free_motion, gap);
  ct_axpy(problem->rows, -1, problem->condensation->free_motion, force);
  return CONTACT_OK;
}

contact_status ct_problem_expand(contact_problem *problem) {
  contact_problem *p = problem;
  if (p->displacement_known) return CONTACT_OK;
  SCOPE(scratch, p->arena.context);
  double *z = NULL;
  NEW(scratch, z, p->rows);
  for (int32_t k = 0; k < p->rows; k++) z[k] = p->force[k] + (p->gap[k] - p->initial_gap[k]);
  TRY(ct_condense(p));
  return ct_condensation_expand(p->condensation, z, p->displacement);
}
