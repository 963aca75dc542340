/* How the bodies answer an iterate x: x is l in a condensed system, and otherwise the z = l + H'u
 * that loads the augmented stiffness. */
#include "linalg/dense.h"
#include "system/condensation/condensation.h"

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

/* The rigid motion goes round the factorisation, which would turn its round-off into strain. */
contact_status ct_problem_expand(contact_problem *problem) {
  contact_problem *p = problem;
  if (p->displacement_known) return CONTACT_OK;
  SCOPE(scratch, p->arena.context);
  double *motion = NULL;
  double *z = NULL;
  TRY(ct_condense(p));
  const ct_deflation *deflation = &p->condensation->deflation;
  CLONE(scratch, motion, p->gap, p->rows);
  CLONE(scratch, z, p->force, p->rows);
  ct_axpy(p->rows, -1, p->initial_gap, motion);
  ct_axpy(p->rows, 1, ct_deflation_remove(deflation, motion), z);
  TRY(ct_condensation_expand(p->condensation, z, p->displacement));
  return ct_deflation_match(deflation, motion, p->displacement);
}
