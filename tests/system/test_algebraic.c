/* The algebraic API, as a host code with its own matrices uses it. */
#include "support/scene.h"

#include "system/law.h"

/* One node on springs of stiffness 2 along x and 4 along y, above a floor. */
static const double SPRINGS[] = {2, 0, 0, 4};
static const double ROWS[] = {0, 1, 1, 0};

static contact_matrix dense(int32_t rows, int32_t columns, const double *values) {
  return CONTACT_STRUCT(contact_matrix, .format = CONTACT_DENSE, .rows = rows, .columns = columns,
                        .values = values);
}

static contact_system *system_of(int32_t unknowns, const double *k, int32_t points, const double *h,
                                 const contact_law *law) {
  contact_system *system = NULL;
  const contact_matrix matrices[2] = {dense(unknowns, unknowns, k), dense(unknowns, 2 * points, h)};
  OK(contact_system_create(context, 2, &matrices[0], &matrices[1], &system));
  OK(ct_defer(arena, ct_arena_release, system));
  OK(contact_system_set_law(system, 0, points, law));
  return system;
}

static contact_solver *solver_of(const contact_system *system) {
  contact_solver *solver = NULL;
  OK(contact_solver_create(system, NULL, &solver));
  OK(ct_defer(arena, ct_arena_release, solver));
  return solver;
}

static contact_report run(contact_solver *solver) {
  contact_report report = {.size = sizeof report};
  OK(contact_solver_solve(solver, &report));
  return report;
}

static void check_node(const contact_solver *solver, contact_state state, double x, double y) {
  double u[2];
  int32_t found = -1;
  OK(contact_solver_get_displacements(solver, u));
  OK(contact_solver_get_states(solver, &found));
  assert_int_equal(found, state);
  NEAR(u[0], x, 1e-9);
  NEAR(u[1], y, 1e-9);
}

TEST(loads_gaps_and_coefficients_change_without_a_new_factorisation) {
  contact_system *system = system_of(2, SPRINGS, 1, ROWS, COULOMB(0.5));
  contact_solver *solver = solver_of(system);
  OK(contact_system_set_load(system, (double[]){3, -10}));
  assert_int_equal(run(solver).factorisations, 1);
  check_node(solver, CONTACT_STICK, 0, 0);

  OK(contact_system_set_gaps(system, (double[]){2, 0}));
  assert_int_equal(run(solver).factorisations, 0);
  check_node(solver, CONTACT_SLIP, (3 - 0.5 * 2) / 2, -2);

  OK(contact_system_set_law(system, 0, 1, COULOMB(0.25)));
  assert_int_equal(run(solver).factorisations, 0);
  check_node(solver, CONTACT_SLIP, (3 - 0.25 * 2) / 2, -2);
  assert_int_equal(run(solver).iterations, 0); /* It starts warm. */

  OK(contact_system_set_load(system, (double[]){3, -6}));
  assert_int_equal(run(solver).factorisations, 0);
  check_node(solver, CONTACT_OPEN, 1.5, -1.5);
}

TEST(each_law_on_one_node) {
  contact_system *system = system_of(2, SPRINGS, 1, ROWS, COULOMB(0));
  contact_solver *solver = solver_of(system);
  OK(contact_system_set_areas(system, (double[]){2}));
  OK(contact_system_set_load(system, (double[]){3, -10}));
  (void)run(solver);
  check_node(solver, CONTACT_SLIP, 1.5, 0);

  OK(contact_system_set_law(
      system, 0, 1, LAW(.kind = CONTACT_COULOMB, .friction = 0.1, .stiffness = 3, .exponent = 2)));
  (void)run(solver);
  check_node(solver, CONTACT_SLIP, (3 - 0.6) / 2, -1); /* 4 + 2 * 3 = 10 */

  OK(contact_system_set_law(system, 0, 1, LAW(.stiffness = 3, .exponent = 0.5)));
  (void)run(solver);
  check_node(solver, CONTACT_SLIP, 1.5, -1);

  OK(contact_system_set_load(system, (double[]){3, 10}));
  OK(contact_system_set_law(system, 0, 1, LAW(.kind = CONTACT_TRESCA, .shear_bound = 1)));
  (void)run(solver);
  check_node(solver, CONTACT_OPEN, 0.5, 2.5);

  OK(contact_system_set_law(system, 0, 1, LAW(.kind = CONTACT_TIED)));
  (void)run(solver);
  check_node(solver, CONTACT_STICK, 0, 0);
}

TEST(a_fixed_unknown_moves_rubs_and_reports_its_reaction) {
  contact_system *system = system_of(2, SPRINGS, 1, ROWS, COULOMB(0.5));
  contact_solver *solver = solver_of(system);
  OK(contact_system_set_load(system, (double[]){3, -10}));
  for (int32_t k = 0; k < 2; k++) {
    const double x = k ? -7 : 1;
    double reactions[2];
    OK(contact_system_set_fixed(system, 1, (int32_t[]){1}, 1, &x));
    assert_int_equal(run(solver).factorisations, !k);
    check_node(solver, CONTACT_SLIP, x, 0);
    OK(contact_solver_get_reactions(solver, reactions));
    NEAR(reactions[0], 2 * x - 3 + copysign(5, x), 1e-9);
    NEAR(reactions[1], 0, 0);
  }
}

/* Two nodes joined by springs, with nothing else, each above the floor. */
static contact_system *dumbbell(const contact_law *law) {
  static const double k[] = {5, 0, -5, 0, 0, 3, 0, -3, -5, 0, 5, 0, 0, -3, 0, 3};
  static const double h[] = {0, 1, 0, 0, 1, 0, 0, 0, 0, 0, 0, 1, 0, 0, 1, 0};
  return system_of(4, k, 2, h, law);
}

TEST(without_coordinates_a_free_motion_is_still_removed_or_reported) {
  contact_system *system = dumbbell(COULOMB(0));
  contact_solver *solver = solver_of(system);
  double u[4];
  OK(contact_system_set_load(system, (double[]){-1, -1, 1, -1}));
  assert_int_equal(run(solver).outcome, CONTACT_CONVERGED);
  OK(contact_solver_get_displacements(solver, u));
  NEAR(u[2] - u[0], 0.2, 1e-9);
  CONTAINS(logged, "nothing resists");

  OK(contact_system_set_load(system, (double[]){0, -1, 1, -1}));
  assert_int_equal(run(solver).outcome, CONTACT_NO_EQUILIBRIUM);
  FAILS(contact_solver_get_displacements(solver, u), CONTACT_ERROR_STATE, "no solution");
}

TEST(without_coordinates_a_load_that_friction_cannot_hold_has_no_equilibrium) {
  contact_system *system = dumbbell(COULOMB(0.4));
  contact_solver *solver = solver_of(system);
  OK(contact_system_set_load(system, (double[]){0, -1, 0.81, -1}));
  assert_int_equal(run(solver).outcome, CONTACT_NO_EQUILIBRIUM);
  OK(contact_system_set_load(system, (double[]){0, 1, 0, -0.9}));
  assert_int_equal(run(solver).outcome, CONTACT_NO_EQUILIBRIUM);
  OK(contact_system_set_load(system, (double[]){0, -1, 0.79, -1}));
  assert_int_equal(run(solver).outcome, CONTACT_CONVERGED);
}

TEST(the_history_ends_at_the_reported_residual) {
  contact_system *system = dumbbell(COULOMB(0.4));
  contact_solver *solver = solver_of(system);
  OK(contact_system_set_load(system, (double[]){0, -1, 0.6, -1}));
  const contact_report report = run(solver);
  int32_t count = 0;
  const double *history = contact_solver_history(solver, &count);
  assert_int_equal(count, report.iterations + 1);
  assert_true(history[0] > 0.1 && report.residual <= 1e-10);
  NEAR(history[count - 1], report.residual, 0);
}

TEST(every_array_is_validated) {
  contact_system *system = system_of(2, SPRINGS, 1, ROWS, COULOMB(0.5));
  contact_system *other = NULL;
  const contact_matrix k = dense(2, 2, SPRINGS);
  const contact_matrix odd = dense(2, 1, ROWS);
  const contact_matrix flat = dense(1, 2, ROWS);
  const contact_matrix negative = dense(2, 2, (double[]){-1, 0, 0, 1});
  REFUSED(contact_system_create(context, 2, &k, &odd, &other), "each point needs 2");
  REFUSED(contact_system_create(context, 2, &k, &flat, &other), "one for each unknown");
  REFUSED(contact_system_create(context, 4, &k, &k, &other), "dimension");
  REFUSED(contact_system_create(context, 2, &negative, &k, &other), "semi-definite");
  REFUSED(contact_system_create(context, 2, NULL, &k, &other), "NULL");
  REFUSED(contact_system_set_load(system, (double[]){0, NAN}), "load: entry 1 is nan");
  REFUSED(contact_system_set_gaps(system, (double[]){INFINITY, 0}), "gaps: entry 0 is inf");
  REFUSED(contact_system_set_areas(system, (double[]){-1}), "negative");
  REFUSED(contact_system_set_coordinates(system, NULL), "NULL");
  REFUSED(contact_system_set_fixed(system, 1, (int32_t[]){2}, 0, NULL), "outside 0 to 1");
  REFUSED(contact_system_set_fixed(system, 2, (int32_t[]){0, 0}, 0, (double[]){1, 2}),
          "fixed twice");
  REFUSED(contact_system_set_law(system, 1, 1, COULOMB(0.5)), "the system has 1");
  REFUSED(contact_system_set_law(system, 0, 1, COULOMB(-1)), "friction coefficient is -1");
  REFUSED(contact_system_set_law(system, 0, 1, LAW(.friction = 0.3)), "needs the Coulomb law");
}

TEST(an_indefinite_stiffness_gives_no_answer) {
  contact_system *system = system_of(2, (double[]){1, 30, 30, 1}, 1, ROWS, COULOMB(0.5));
  contact_report report = {.size = sizeof report};
  OK(contact_system_set_load(system, (double[]){0, -1}));
  REFUSED(contact_solver_solve(solver_of(system), &report), "not positive semi-definite");
}

TEST(options_are_checked_and_listed) {
  contact_options *options = options_of("Newton");
  contact_options *none = NULL;
  REFUSED(contact_options_create(context, "newtn", &none), "did you mean 'newton'");
  REFUSED(contact_options_set(options, "tolerence", 1e-3), "did you mean 'tolerance'");
  REFUSED(contact_options_set(options, "tolerance", NAN), "must be from");
  REFUSED(contact_options_set(options, "max_iterations", 2.5), "whole number");
  REFUSED(contact_options_choose(options, "form", "thin"), "use one of auto, dense, sparse");
  OK(contact_options_set(options, "Max Iterations", 7));
  NEAR(contact_options_value(options, "max_iterations"), 7, 0);
  assert_string_equal(contact_options_describe(options, 0)->name, "tolerance");
  assert_null(contact_options_describe(options, 1000));
}

static void project(const ct_law *law, bool nearest, const double *trial, double *force,
                    double *derivative) {
  if (nearest) ct_law_nearest(law, trial, force, derivative);
  if (!nearest) (void)ct_law_project(law, trial, force, derivative);
}

TEST(the_derivatives_of_the_projections_match_differences) {
  const contact_law *const laws[] = {
      COULOMB(0.7), LAW(.kind = CONTACT_TRESCA, .shear_bound = 0.4), LAW(.kind = CONTACT_TIED),
      LAW(.kind = CONTACT_COULOMB, .friction = 0.3, .stiffness = 2, .exponent = 2.5),
      LAW(.kind = CONTACT_COULOMB, .friction = 0.3, .stiffness = 2, .exponent = 0.6)};
  uint64_t seed = 1;
  for (int32_t k = 0; k < 400; k++) {
    const ct_law law = ct_law_scaled(laws[k % 5], 2 + k % 2, 1.5, 0.8);
    const bool nearest = k % 4 < 2;
    double trial[3];
    double force[2][3];
    double derivative[9];
    for (int32_t i = 0; i < 3; i++) trial[i] = 2 * uniform(&seed) - 1;
    project(&law, nearest, trial, force[0], derivative);
    for (int32_t j = 0; j < law.rows; j++) {
      trial[j] += 1e-7;
      project(&law, nearest, trial, force[1], NULL);
      trial[j] -= 1e-7;
      for (int32_t i = 0; i < law.rows; i++)
        NEAR(derivative[3 * i + j], (force[1][i] - force[0][i]) / 1e-7, 1e-4);
    }
  }
}

RUN_TESTS(CASE(loads_gaps_and_coefficients_change_without_a_new_factorisation),
          CASE(each_law_on_one_node), CASE(a_fixed_unknown_moves_rubs_and_reports_its_reaction),
          CASE(without_coordinates_a_free_motion_is_still_removed_or_reported),
          CASE(without_coordinates_a_load_that_friction_cannot_hold_has_no_equilibrium),
          CASE(the_history_ends_at_the_reported_residual), CASE(every_array_is_validated),
          CASE(an_indefinite_stiffness_gives_no_answer), CASE(options_are_checked_and_listed),
          CASE(the_derivatives_of_the_projections_match_differences))
