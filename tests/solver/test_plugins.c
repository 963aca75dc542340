/* What a host's solvers and back ends may rely on in every later library. */
#include "linalg/direct/cholesky.h"
#include "support/scene.h"

static contact_status fail_in_silence(contact_problem *problem, const contact_options *options,
                                      void *state) {
  (void)options;
  if (state) contact_context_set_message(contact_problem_context(problem), "its own words");
  return CONTACT_ERROR_MEMORY;
}

static contact_method failing(const char *name) {
  return CONTACT_STRUCT(contact_method, .name = name, .summary = "a host's", .max_iterations = 1,
                        .abilities = UINT32_MAX, .solve = fail_in_silence);
}

static contact_status advance_block(const char *solver) {
  contact_report report = {.size = sizeof report};
  return contact_analysis_advance(
      analyse(greco(CONTACT_QUA4, 2, COULOMB(0.2), 100, 50), options_of(solver)), &report);
}

static int32_t times_listed(const char *name) {
  int32_t count = 0;
  for (int32_t i = 0; contact_context_solver_name(context, i, NULL); i++)
    count += strcmp(contact_context_solver_name(context, i, NULL), name) == 0;
  return count;
}

TEST(a_hosts_solver_hides_a_built_in_one_of_its_name) {
  const contact_method mine = failing("lemke");
  OK(contact_context_add_solver(context, &mine));
  assert_int_equal(times_listed("lemke"), 1);
  assert_int_equal(times_listed("latin"), 1);
  FAILS(advance_block("lemke"), CONTACT_ERROR_MEMORY, "'lemke' failed: out of memory");
  REFUSED(contact_context_add_solver(context, &mine), "already a solver");
}

TEST(an_option_cannot_be_listed_twice) {
  contact_option options[] = {{.name = "step", .help = ""}, {.name = "Step", .help = ""}};
  contact_method mine = failing("mine");
  mine.options = options;
  mine.option_count = 2;
  REFUSED(contact_context_add_solver(context, &mine), "already has an option 'step'");
  options[1].name = "tolerance";
  REFUSED(contact_context_add_solver(context, &mine), "already has an option 'tolerance'");
}

static contact_status fail_to_sweep(void *factor, double *x) {
  (void)factor;
  *x = NAN;
  return CONTACT_ERROR_BACKEND;
}

TEST(a_plug_in_that_fails_is_named_unless_it_says_why) {
  contact_method talking = failing("talking");
  talking.data = &talking;
  OK(contact_context_add_solver(context, &talking));
  FAILS(advance_block("talking"), CONTACT_ERROR_MEMORY, "its own words");

  contact_backend broken = *ct_backend_find(NULL);
  broken.name = "broken";
  broken.backward = fail_to_sweep;
  OK(contact_context_set_backend(context, &broken));
  FAILS(advance_block(NULL), CONTACT_ERROR_BACKEND, "'broken' failed");
}

/* Hands in the start, and then an iterate a thousand times as far from the solution. */
static contact_status run_away(contact_problem *problem, const contact_options *options,
                               void *state) {
  (void)options;
  (void)state;
  int32_t stop = 0;
  TRY(contact_problem_submit(problem, (double[]){1}, (double[]){0.001}, &stop));
  return contact_problem_submit(problem, (double[]){2}, (double[]){1}, &stop);
}

TEST(a_solve_that_fails_reports_its_least_residual) {
  const contact_matrix w = {.size = sizeof w,
                            .format = CONTACT_DENSE,
                            .rows = 2,
                            .columns = 2,
                            .values = (double[]){1, 0, 0, 1}};
  contact_method mine = failing("mine");
  contact_system *system = NULL;
  contact_solver *solver = NULL;
  contact_report report = {.size = sizeof report};
  mine.solve = run_away;
  OK(contact_context_add_solver(context, &mine));
  OK(contact_system_create_condensed(context, 2, &w, &system));
  OK(contact_solver_create(system, options_of("mine"), &solver));
  OK(contact_solver_solve(solver, &report));
  assert_int_equal(report.outcome, CONTACT_NOT_CONVERGED);
  CLOSE(report.residual, 0.001, 1e-9);
  CONTAINS(contact_context_message(context), "a residual of 0.001,");
  contact_solver_destroy(solver);
  contact_system_destroy(system);
}

/* They pass as a plain integer, so the baseline of the binary interface does not hold them. */
TEST(the_abilities_keep_the_bits_of_version_1) {
  const uint32_t laws[] = {CONTACT_CAN_FRICTIONLESS, CONTACT_CAN_COULOMB, CONTACT_CAN_TRESCA,
                           CONTACT_CAN_TIED};
  const uint32_t others[] = {CONTACT_CAN_COMPLIANCE, CONTACT_CAN_2D, CONTACT_CAN_3D,
                             CONTACT_CAN_STIFFNESS, CONTACT_CAN_CONDENSED};
  for (uint32_t k = 0; k < COUNT_OF(laws); k++) assert_int_equal(laws[k], 1U << k);
  for (uint32_t k = 0; k < COUNT_OF(others); k++) assert_int_equal(others[k], 1U << (16 + k));
}

RUN_TESTS(CASE(a_hosts_solver_hides_a_built_in_one_of_its_name),
          CASE(an_option_cannot_be_listed_twice),
          CASE(a_plug_in_that_fails_is_named_unless_it_says_why),
          CASE(a_solve_that_fails_reports_its_least_residual),
          CASE(the_abilities_keep_the_bits_of_version_1))
