#include "solver/solver.h"

#include "core/context.h"
#include "system/rigid/bodies.h"
#include "system/substructures/decomposition.h"
#include "system/substructures/team.h"

static void tear_down(void *resource) {
  contact_solver *solver = resource;
  const contact_method *method = solver->options.method;
  if (solver->is_set_up && method->setup && method->destroy) method->destroy(solver->state);
  ct_problem_destroy(solver->problem);
  solver->problem = NULL;
  solver->is_set_up = solver->warned_of_motions = false;
}

static contact_status check_fit(const contact_method *method, const contact_system *system) {
  contact_context *context = system->arena.context;
  const ct_decomposition *d = system->decomposition;
  if (d && method != &ct_latin_method) {
    return FAIL(context, CONTACT_ERROR_UNSUPPORTED,
                "solver '%s' does not handle a stiffness in substructures; use 'latin'",
                method->name);
  }
  if (d && (d->rank != contact_context_rank(context) || d->ranks != contact_context_ranks(context)))
    return FAIL(context, CONTACT_ERROR_STATE, "the system was made in another team");
  if (system->measure == CONTACT_MEASURE_NATURAL_MAP)
    TRY(ct_require_assembled(system, "the natural-map measure"));
  return ct_method_accepts(method, system);
}

contact_status contact_solver_create(const contact_system *system, const contact_options *options,
                                     contact_solver **out) {
  BEGIN_CREATE(system, out);
  SCOPE(arena, system->arena.context);
  SCOPE(scratch, arena->context);
  contact_options *defaults = NULL;
  if (!options) {
    TRY(contact_options_create(arena->context, NULL, &defaults));
    TRY(ct_defer(scratch, ct_arena_release, defaults));
    options = defaults;
  }
  TRY(check_fit(options->method, system));
  contact_solver *solver = NULL;
  NEW(arena, solver, 1);
  solver->system = system;
  TRY(ct_options_copy(arena, options, &solver->options));
  NEW(arena, solver->solution.displacement, system->unknowns);
  NEW(arena, solver->solution.reaction, system->unknowns);
  NEW(arena, solver->solution.force, system->dimension * system->points);
  NEW(arena, solver->solution.gap, system->dimension * system->points);
  NEW(arena, solver->solution.state, system->points);
  if (system->distant) CLONE(arena, solver->dormant, system->distant, system->points);
  TRY(ct_defer(arena, tear_down, solver));
  solver->arena = ct_arena_move(arena);
  *out = solver;
  return CONTACT_OK;
}

void contact_solver_destroy(contact_solver *solver) {
  if (solver) ct_arena_close(&solver->arena);
}

static contact_status read_system(contact_solver *solver) {
  TRY(check_fit(solver->options.method, solver->system));
  if (solver->problem && solver->problem->revision != solver->system->revision) tear_down(solver);
  const ct_settings settings = ct_settings_of(&solver->options);
  if (!solver->problem)
    TRY(ct_problem_create(solver->system, &settings, solver->dormant, &solver->problem));
  TRY(ct_problem_update(solver->problem));
  solver->problem->factorisations = 0;
  solver->problem->seconds_factor = 0;
  return CONTACT_OK;
}

/* If a dormant point has closed, wakes all that have come half way, so that few rounds are needed.
 * If a loose body has found no equilibrium, any of them might give it one. Returns how many it
 * woke. */
static int32_t wake_points(const contact_solver *solver, contact_outcome outcome) {
  const contact_system *system = solver->system;
  const double *gap = solver->solution.gap;
  const int32_t d = system->dimension;
  const bool all = outcome != CONTACT_CONVERGED;
  if (!solver->dormant || (outcome == CONTACT_NOT_CONVERGED && solver->problem->bodies->modes == 0))
    return 0;
  bool needed = all;
  for (int32_t p = 0; p < system->points && !needed; p++)
    needed = solver->dormant[p] && gap[d * p] < 0;
  int32_t woken = 0;
  for (int32_t p = 0; p < system->points && needed; p++) {
    if (!solver->dormant[p] || (!all && gap[d * p] > fmax(system->gap[d * p] / 2, 0))) continue;
    solver->dormant[p] = false;
    woken++;
  }
  return woken;
}

static contact_status solve_with_all_needed(contact_solver *solver, contact_report *report) {
  for (;;) {
    TRY(read_system(solver));
    TRY(ct_solver_find_outcome(solver, report));
    report->factorisations += solver->problem->factorisations;
    report->seconds_factor += solver->problem->seconds_factor;
    const int32_t woken = wake_points(solver, report->outcome);
    if (woken == 0) return CONTACT_OK;
    contact_context_log(solver->arena.context, CONTACT_LOG_DEBUG,
                        "%d distant points are needed after all; solving again", woken);
    tear_down(solver);
  }
}

static contact_status solve(contact_solver *solver, contact_report *report) {
  contact_context *context = solver->arena.context;
  const double begun = ct_now();
  contact_report r = CONTACT_STRUCT(contact_report, .outcome = CONTACT_NOT_CONVERGED);
  solver->solved = false;
  TRY(ct_struct_write(context, "report", &r, sizeof r, report));
  TRY(solve_with_all_needed(solver, &r));
  contact_problem *p = solver->problem;
  solver->solved = r.outcome == CONTACT_CONVERGED;
  r.residual = fmin(solver->solved ? ct_problem_last_residual(p)
                                   : ct_problem_least_residual(p, 0, p->submitted),
                    1);
  r.seconds_contact = ct_now() - begun - r.seconds_factor;
  return ct_struct_write(context, "report", &r, sizeof r, report);
}

/* After a failure the ranks may have come to different points, so they all start anew. */
contact_status contact_solver_solve(contact_solver *solver, contact_report *report) {
  REQUIRE_HANDLE(solver);
  contact_context *context = solver->arena.context;
  contact_status status = solve(solver, report);
  if (solver->options.method != &ct_latin_method || contact_context_ranks(context) == 1)
    return status;
  status = ct_team_settle(context, status);
  if (status == CONTACT_OK) return CONTACT_OK;
  solver->solved = false;
  tear_down(solver);
  return status;
}

const double *contact_solver_history(const contact_solver *solver, int32_t *count) {
  const contact_problem *problem = solver ? solver->problem : NULL;
  if (count) *count = problem ? problem->submitted : 0;
  return problem ? problem->history : NULL;
}
