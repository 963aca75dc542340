/* The verdict. A solve has converged only if ct_solver_verify proves it, and has no equilibrium
 * only if a witness proves that. Otherwise it has not converged. */
#include <stdio.h>

#include "core/context.h"
#include "solver/solver.h"
#include "system/rigid/free_motions.h"
#include "system/rigid/least_motion.h"
#include "system/rigid/offset.h"
#include "system/rigid/witness_search.h"
#include "system/stiffness.h"

enum { PASSES = 3 };

/* The tolerance falls by this factor if the residual has let an error through. */
static const double TIGHTER = 1e-3;

typedef struct course {
  contact_solver *solver;
  contact_report *report;
  bool again;                   /* Whether another pass could help. */
  bool restarted;               /* Whether the problem's start is no longer a solution. */
  char reason[CT_MESSAGE_SIZE]; /* Why the last verification failed, if one did. */
} course;

static contact_status iterate(contact_solver *solver) {
  const contact_method *method = solver->options.method;
  contact_context *context = solver->arena.context;
  contact_problem *problem = solver->problem;
  if (!solver->warned_of_motions) TRY(ct_free_motions_warn(problem));
  solver->warned_of_motions = true;
  if (!solver->is_set_up) {
    solver->state = method->data;
    if (method->setup)
      TRY_PLUGIN(context, method->name, method->setup(problem, &solver->options, &solver->state));
    solver->is_set_up = true;
  }
  TRY_PLUGIN(context, method->name, method->solve(problem, &solver->options, solver->state));
  return CONTACT_OK;
}

static void keep_start(const contact_problem *p) {
  for (int32_t k = 0; k < p->rows; k++) {
    p->start_force[k] = p->force[k];
    p->start_motion[k] = p->gap[k] - p->initial_gap[k];
  }
}

static void forget_start(const contact_problem *p) {
  ZERO(p->start_force, p->rows);
  ZERO(p->start_motion, p->rows);
  ZERO(p->displacement, p->system->unknowns);
  ZERO(p->bodies->offset, p->bodies->modes);
}

static contact_status seek_witness(const course *c, bool *refuted) {
  TRY(ct_refute_from_iterate(c->solver->problem, refuted));
  if (*refuted) c->report->outcome = CONTACT_NO_EQUILIBRIUM;
  return CONTACT_OK;
}

static contact_status verify(course *c) {
  contact_problem *p = c->solver->problem;
  bool proved = false;
  TRY(ct_solver_recover(c->solver, &proved));
  if (proved) {
    c->report->outcome = CONTACT_CONVERGED;
    return CONTACT_OK;
  }
  (void)snprintf(c->reason, sizeof c->reason, "%s", contact_context_message(p->arena.context));
  TRY(seek_witness(c, &proved));
  c->again = !proved;
  p->settings.tolerance *= TIGHTER;
  return CONTACT_OK;
}

/* Iterates once. If round-off of a rigid motion is in the way, takes that out for another pass. */
static contact_status run_pass(course *c, bool last) {
  contact_problem *p = c->solver->problem;
  bool refuted = false;
  bool rough = false;
  bool absorbed = false;
  c->again = false;
  TRY(iterate(c->solver));
  c->report->iterations += MAX(p->submitted - 1, 0);
  const bool converged = ct_problem_last_residual(p) <= p->settings.tolerance;
  const bool far = ct_problem_has_run_away(p);
  if (!converged || far) TRY(seek_witness(c, &refuted));
  const bool stalled = p->submitted > 0 && p->submitted <= p->settings.max_iterations && !far;
  if (refuted || !(converged || stalled)) return CONTACT_OK;
  c->restarted = c->restarted || converged;
  if (converged) TRY(ct_choose_least_motion(p, last ? NULL : &rough));
  if (!last) TRY(ct_offset_absorb(p, &absorbed));
  c->again = rough || absorbed;
  return converged && !c->again ? verify(c) : CONTACT_OK;
}

static contact_status run_passes(course *c) {
  contact_problem *p = c->solver->problem;
  for (int32_t pass = 1;; pass++) {
    TRY(run_pass(c, pass == PASSES));
    if (!c->again || pass == PASSES) return CONTACT_OK;
    c->restarted = true;
    keep_start(p);
    TRY(ct_problem_update(p));
  }
}

static contact_status explain_failure(const course *c) {
  const contact_problem *p = c->solver->problem;
  bool refuted = false;
  TRY(ct_stiffness_check(p->system));
  TRY(ct_refute_after(p, &refuted));
  if (refuted) c->report->outcome = CONTACT_NO_EQUILIBRIUM;
  if (!refuted && *c->reason) contact_context_set_message(p->arena.context, "%s", c->reason);
  if (refuted || *c->reason) return CONTACT_OK;
  contact_context_set_message(
      p->arena.context,
      "no convergence: in %d iterations, solver '%s' reached a residual of %.2g, and the tolerance "
      "is %.2g",
      c->report->iterations, c->solver->options.method->name,
      ct_problem_least_residual(p, 0, p->submitted), p->settings.tolerance);
  return CONTACT_OK;
}

contact_status ct_solver_find_outcome(contact_solver *solver, contact_report *report) {
  contact_problem *p = solver->problem;
  course c = {.solver = solver, .report = report};
  bool refuted = false;
  p->settings = ct_settings_of(&solver->options);
  ct_problem_note_start(p);
  TRY(ct_refute_before(p, &refuted));
  report->outcome = refuted ? CONTACT_NO_EQUILIBRIUM : CONTACT_NOT_CONVERGED;
  if (refuted) return CONTACT_OK;
  TRY(run_passes(&c));
  if (report->outcome == CONTACT_NOT_CONVERGED) TRY(explain_failure(&c));
  if (report->outcome == CONTACT_CONVERGED) keep_start(p);
  if (report->outcome != CONTACT_CONVERGED && c.restarted) forget_start(p);
  return CONTACT_OK;
}
