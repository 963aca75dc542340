/* One increment, cut into pieces if it must be. */
#include "analysis/analysis.h"

/* An increment is halved at most this many times over. */
enum { DEEPEST_CUT = 6 };

static contact_status solve_piece(contact_analysis *a, double time, contact_report *total) {
  contact_report piece = {.size = sizeof piece};
  TRY(ct_analysis_load(a, time));
  TRY(contact_solver_solve(a->solver, &piece));
  total->outcome = piece.outcome;
  total->residual = piece.residual;
  total->iterations += MIN(piece.iterations, INT32_MAX - total->iterations);
  total->factorisations += piece.factorisations;
  total->seconds_factor += piece.seconds_factor;
  total->seconds_contact += piece.seconds_contact;
  const int32_t d = a->system->dimension;
  for (int32_t k = 0; piece.outcome == CONTACT_CONVERGED && k < d * a->system->points; k++) {
    a->slip[k] = (k % d == 0 ? 0 : a->slip[k]) + a->solver->solution.gap[k];
  }
  return CONTACT_OK;
}

/* Whether forces can balance a load does not depend on the path, so only a solve that ran out of
 * iterations is cut. */
static contact_status solve_span(contact_analysis *a, double begin, double end, int32_t depth,
                                 contact_report *report) {
  TRY(solve_piece(a, end, report));
  if (report->outcome != CONTACT_NOT_CONVERGED || depth == DEEPEST_CUT) return CONTACT_OK;
  report->cuts++;
  TRY(solve_span(a, begin, (begin + end) / 2, depth + 1, report));
  if (report->outcome != CONTACT_CONVERGED) return CONTACT_OK;
  return solve_span(a, (begin + end) / 2, end, depth + 1, report);
}

static void keep_results(contact_analysis *a, double time) {
  const contact_system *system = a->system;
  const ct_solution *solution = &a->solver->solution;
  const int32_t d = system->dimension;
  ct_results *r = &a->results;
  r->time = time;
  r->energy = solution->energy;
  COPY(r->displacement, solution->displacement, system->unknowns);
  for (int32_t node = 0; system->axes && node < system->unknowns / d; node++) {
    ct_from_axes(system->axes[node], d, r->displacement + d * node);
  }
  ZERO(r->reaction, a->model->supports);
  ct_supports_share(&a->supports, solution->reaction, r->reaction);
  COPY(r->force, solution->force, d * system->points);
  COPY(r->gap, a->slip, d * system->points);
  COPY(r->state, solution->state, system->points);
}

static contact_status begin_increment(const contact_analysis *a, double *time) {
  if (a->done == a->model->timeline.increments) {
    return FAIL(a->arena.context, CONTACT_ERROR_STATE, "the history has no more increments");
  }
  *time = ct_timeline_time(&a->model->timeline, a->done);
  COPY(a->slip, a->results.gap, a->system->dimension * a->system->points);
  return CONTACT_OK;
}

contact_status contact_analysis_get_system(contact_analysis *analysis,
                                           const contact_system **system) {
  BEGIN_CREATE(analysis, system);
  double time = 0;
  TRY(begin_increment(analysis, &time));
  TRY(ct_analysis_load(analysis, time));
  *system = analysis->system;
  return CONTACT_OK;
}

contact_status contact_analysis_advance(contact_analysis *analysis, contact_report *report) {
  REQUIRE_HANDLE(analysis);
  contact_analysis *a = analysis;
  contact_context *context = a->arena.context;
  contact_report r = CONTACT_STRUCT(contact_report, .seconds_assemble = a->seconds_assemble);
  TRY(ct_struct_write(context, "report", &r, sizeof r, report));
  double time = 0;
  TRY(begin_increment(a, &time));
  a->seconds_assemble = 0;
  TRY(solve_span(a, a->results.time, time, 0, &r));
  if (r.outcome == CONTACT_CONVERGED) {
    a->done++;
    keep_results(a, time);
    ct_analysis_watch(a);
    if (r.cuts > 0) {
      contact_context_log(context, CONTACT_NOTE, "the increment to time %g was solved in %d pieces",
                          time, r.cuts + 1);
    }
  } else {
    contact_context_set_message(context, "%s (in the increment to time %g)",
                                contact_context_message(context), time);
  }
  return ct_struct_write(context, "report", &r, sizeof r, report);
}
