/* One increment, cut into pieces if it must be. */
#include "analysis/analysis.h"
#include "analysis/error/bound.h"

/* An increment is halved at most this many times over. */
enum { DEEPEST_CUT = 6 };

static contact_status solve_piece(const contact_analysis *a, double begin, double end,
                                  contact_report *total) {
  contact_report piece = {.size = sizeof piece};
  TRY(a->formulation->solve(a->self, begin, end, &piece));
  total->outcome = piece.outcome;
  total->residual = piece.residual;
  total->iterations += MIN(piece.iterations, INT32_MAX - total->iterations);
  total->factorisations += piece.factorisations;
  total->seconds_factor += piece.seconds_factor;
  total->seconds_contact += piece.seconds_contact;
  total->seconds_assemble += piece.seconds_assemble;
  return CONTACT_OK;
}

/* Whether forces can balance a load does not depend on the path, so only a solve that ran out of
 * iterations is cut. */
static contact_status solve_span(contact_analysis *a, double begin, double end, int32_t depth,
                                 contact_report *report) {
  TRY(solve_piece(a, begin, end, report));
  if (report->outcome != CONTACT_NOT_CONVERGED || depth == DEEPEST_CUT) return CONTACT_OK;
  report->cuts++;
  TRY(solve_span(a, begin, (begin + end) / 2, depth + 1, report));
  if (report->outcome != CONTACT_CONVERGED) return CONTACT_OK;
  return solve_span(a, (begin + end) / 2, end, depth + 1, report);
}

static contact_status begin_increment(const contact_analysis *a, double *time) {
  if (a->done == a->model->timeline.increments) {
    return FAIL(a->arena.context, CONTACT_ERROR_STATE, "the history has no more increments");
  }
  *time = ct_timeline_time(&a->model->timeline, a->done);
  a->formulation->rewind(a->self);
  return CONTACT_OK;
}

contact_status contact_analysis_next_system(contact_analysis *analysis,
                                            const contact_system **system) {
  BEGIN_CREATE(analysis, system);
  double time = 0;
  TRY(begin_increment(analysis, &time));
  return analysis->formulation->system(analysis->self, time, system);
}

static void keep_increment(contact_analysis *a, double time) {
  a->done++;
  a->results.time = time;
  a->formulation->keep(a->self);
}

/* The increment in the other formulation. Its time counts in the report, and so does a failure. */
static contact_status advance_partner(contact_analysis *partner, contact_report *report,
                                      bool *cut) {
  contact_context *context = partner->arena.context;
  QUIETLY(context);
  contact_report r = {.size = sizeof r};
  double time = 0;
  TRY(begin_increment(partner, &time));
  TRY(solve_span(partner, partner->results.time, time, 0, &r));
  report->seconds_factor += r.seconds_factor;
  report->seconds_contact += r.seconds_contact;
  report->outcome = r.outcome;
  *cut = r.cuts + report->cuts > 0;
  if (r.outcome == CONTACT_CONVERGED) {
    keep_increment(partner, time);
  } else {
    contact_context_set_message(context,
                                "%s; this is in the other formulation, which the error needs",
                                contact_context_message(context));
  }
  return CONTACT_OK;
}

contact_status contact_analysis_advance(contact_analysis *analysis, contact_report *report) {
  REQUIRE_HANDLE(analysis);
  contact_analysis *a = analysis;
  contact_context *context = a->arena.context;
  contact_report r = {.size = sizeof r};
  TRY(ct_struct_write(context, "report", &r, sizeof r, report));
  double time = 0;
  TRY(begin_increment(a, &time));
  TRY(solve_span(a, a->results.time, time, 0, &r));
  bool cut = false;
  if (r.outcome == CONTACT_CONVERGED && a->partner) TRY(advance_partner(a->partner, &r, &cut));
  if (r.outcome == CONTACT_CONVERGED) {
    keep_increment(a, time);
    if (a->bound) ct_bound_measure(a->bound, cut);
    if (r.cuts > 0) {
      contact_context_log(context, CONTACT_LOG_NOTE,
                          "the increment to time %g was solved in %d pieces", time, r.cuts + 1);
    }
  } else {
    contact_context_set_message(context, "%s (in the increment to time %g)",
                                contact_context_message(context), time);
  }
  return ct_struct_write(context, "report", &r, sizeof r, report);
}
