#include "solver/newton/fallback.h"

#include "solver/method.h"

enum {
  FPBC_ITERATIONS = 50,
  LEMKE_ITERATIONS = 10,
  LEMKE_ROWS = 400 /* Pivoting takes the cube of this, and then about a second. */
};

static contact_status run(contact_problem *p, const contact_method *method) {
  SCOPE(scratch, p->arena.context);
  contact_options *options = NULL;
  void *state = NULL;
  TRY(ct_method_options(scratch->context, method, &options));
  TRY(ct_defer(scratch, ct_arena_release, options));
  if (method->setup) {
    TRY(method->setup(p, options, &state));
    TRY(ct_defer(scratch, method->destroy, state));
  }
  return method->solve(p, options, state);
}

static contact_status try_method(contact_problem *p, const contact_method *method,
                                 int32_t iterations, bool *stop) {
  const int32_t limit = p->settings.max_iterations;
  p->settings.max_iterations = p->submitted + MIN(iterations, limit - p->submitted);
  const contact_status status = run(p, method);
  p->settings.max_iterations = limit;
  *stop = ct_problem_last_residual(p) <= p->settings.tolerance || p->submitted > limit;
  /* Lemke's dense matrices may be singular to round-off, or not fit. Newton's steps then go on. */
  return status == CONTACT_CANCELLED ? status : CONTACT_OK;
}

contact_status ct_fall_back(contact_problem *problem, int32_t round, bool *stop) {
  if (round == 0) return try_method(problem, &ct_fpbc_method, FPBC_ITERATIONS, stop);
  if (round > 1) return CONTACT_OK;
  if (problem->rows <= LEMKE_ROWS)
    TRY(try_method(problem, &ct_lemke_method, LEMKE_ITERATIONS, stop));
  return *stop ? CONTACT_OK : try_method(problem, &ct_fpbc_method, 6 * FPBC_ITERATIONS, stop);
}
