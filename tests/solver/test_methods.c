/* What each solver has of its own. */
#include "solver/lemke/pivoting.h"
#include "solver/solvers.h"
#include "support/planted.h"
#include "system/local_law.h"

static contact_options *with(contact_options *options, const char *name, double value) {
  OK(contact_options_set(options, name, value));
  return options;
}

static contact_report first_increment(const contact_model *model, const contact_options *options) {
  const contact_report report = advance(analyse(model, options));
  assert_int_equal(report.cuts, 0);
  return report;
}

typedef struct watch {
  const char *words;
  int32_t seen;
} watch;

static void count_line(contact_level level, const char *text, void *data) {
  (void)level;
  watch *w = data;
  w->seen += strstr(text, w->words) != NULL;
}

/* Counts the lines of the log that hold some words, from now on. */
static const int32_t *watch_for(const char *words) {
  watch *w = ARRAY(watch, 1);
  w->words = words;
  contact_context_set_log(context, count_line, w);
  return &w->seen;
}

TEST(the_local_shear_step_obeys_the_law_on_unequal_springs) {
  uint64_t seed = 1;
  for (int32_t k = 0; k < 200; k++) {
    const double t[2] = {k % 4 ? uniform(&seed) : 0, 1e3 * pow(uniform(&seed), 8)};
    const double a[2] = {k % 8 ? uniform(&seed) - 0.5 : 0, uniform(&seed) - 0.5};
    double force[2];
    double gap[2];
    ct_local_shear(2, 0.7, t, a, force, gap);
    const double slip = hypot(gap[0], gap[1]);
    assert_true(hypot(force[0], force[1]) <= 0.7 + 1e-12);
    for (int32_t i = 0; i < 2; i++) {
      NEAR(gap[i], a[i] + t[i] * force[i], 1e-12);
      NEAR(force[i] * slip, -0.7 * gap[i], 1e-12);
    }
  }
}

TEST(relaxation_factors_nothing) {
  assert_int_equal(
      first_increment(greco(CONTACT_QUA4, 6, COULOMB(0.2), 100, 50), options_of("relaxation"))
          .factorisations,
      0);
}

TEST(the_chosen_omega_is_nearly_the_best_of_a_grid) {
  const char *const names[] = {"relaxation", "condensation"};
  const contact_model *model = greco(CONTACT_QUA4, 14, COULOMB(0.2), 100, 50);
  for (int32_t s = 0; s < COUNT_OF(names); s++) {
    int32_t best = INT32_MAX;
    for (int32_t k = 0; k < 10; k++) {
      const int32_t sweeps =
          first_increment(model, with(options_of(names[s]), "omega", 1.5 + 0.05 * k)).iterations;
      best = MIN(best, sweeps);
    }
    assert_in_range(first_increment(model, options_of(names[s])).iterations, 1, 1.4 * best);
  }
}

TEST(aitken_speeds_up_gauss_seidel) {
  const char *const names[] = {"relaxation", "condensation"};
  const contact_model *model = greco(CONTACT_QUA4, 16, COULOMB(1), 100, 50);
  for (int32_t s = 0; s < COUNT_OF(names); s++) {
    contact_options *options = with(options_of(names[s]), "omega", 1);
    const int32_t plain = first_increment(model, options).iterations;
    assert_in_range(first_increment(model, with(options, "aitken", 1)).iterations, 1, 0.75 * plain);
  }
}

/* The gap is 1e7 times the compression, and a sweep falls by about the compression. */
TEST(sweeps_cross_a_wide_gap) {
  contact_model *model =
      model_of(grid(CONTACT_QUA4, XYZ(0, 1), XYZ(1, 2), CELLS(4, 4)), CONTACT_PLANE_STRESS, 1, 0);
  press(model, "top", 1e-7);
  on_floor(model, "bottom", COULOMB(0.3));
  const char *const names[] = {"relaxation", "condensation"};
  for (int32_t s = 0; s < COUNT_OF(names); s++) {
    contact_analysis *a = analyse(model, options_of(names[s]));
    assert_in_range(advance(a).iterations, 1, 1000);
    CLOSE(displacement_at(a, XYZ(0, 2)).c[1] + 1, -1e-7, 1e-5);
  }
}

TEST(sweeps_that_go_round_are_reversed_and_damped) {
  const int32_t *stalls = watch_for("go round");
  contact_analysis *a =
      analyse(greco(CONTACT_QUA4, 16, COULOMB(10), 100, 5), options_of("condensation"));
  assert_int_equal(advance(a).cuts, 0);
  assert_true(*stalls > 0);
  check_coulomb(a, 0, 10, 0.01, 1e-7);
}

static ct_lcp lcp_of(int32_t order, const double *matrix, const double *offset) {
  ct_lcp lcp = {.order = order,
                .matrix = ARRAY(double, (int64_t)order *order),
                .origin = ARRAY(double, order),
                .offset = ARRAY(double, order),
                .basic = ARRAY(bool, order),
                .z = ARRAY(double, order)};
  COPY(lcp.matrix, matrix, order * order);
  COPY(lcp.offset, offset, order);
  return lcp;
}

/* Every ratio ties in this problem, on which ties broken by position cycle. */
TEST(lemke_leaves_a_degenerate_vertex) {
  ct_lcp lcp = lcp_of(3, (double[]){1, 0, 2, 2, 1, 0, 0, 2, 1}, (double[]){-1, -1, -1});
  OK(ct_lcp_solve(context, &lcp));
  assert_true(lcp.solved);
  for (int32_t i = 0; i < 3; i++) NEAR(lcp.z[i], 1.0 / 3, 1e-14);
  OK(ct_lcp_solve(context, &lcp));
  assert_true(lcp.solved && lcp.pivots == 0);
}

/* A positive matrix always has a solution, and small integers make ties the rule. */
TEST(lemke_solves_random_degenerate_problems) {
  enum { N = 7 };
  uint64_t seed = 2;
  for (int32_t trial = 0; trial < 500; trial++) {
    double a[N * N];
    double w[N];
    for (int32_t k = 0; k < N * N; k++) a[k] = k % (N + 1) ? floor(3 * uniform(&seed)) : 1;
    for (int32_t k = 0; k < N; k++) w[k] = -1;
    ct_lcp lcp = lcp_of(N, a, w);
    OK(ct_lcp_solve(context, &lcp));
    for (int32_t k = 0; k < N * N; k++) w[k % N] += a[k] * lcp.z[k / N];
    for (int32_t k = 0; k < N; k++) NEAR(fmin(w[k], lcp.z[k]), 0, 1e-12);
  }
}

TEST(lemke_reports_a_ray) {
  ct_lcp lcp = lcp_of(1, (double[]){-1}, (double[]){-1});
  OK(ct_lcp_solve(context, &lcp));
  assert_false(lcp.solved);
}

TEST(any_polygon_ends_on_the_round_cone) {
  const planted *p = PLANT(.seed = 3, .dimension = 3, .points = 10, .laws = COULOMB(0.4));
  for (int32_t facets = 3; facets <= 12; facets++) {
    contact_solver *solver = solver_of(p->system, with(options_of("lemke"), "facets", facets));
    assert_in_range(check_planted(p, solver, 1e-8).iterations, 2, 8);
  }
}

/* Friction this large has several solutions, so any that meets the residual will do. */
TEST(fpbc_leaves_its_cycles) {
  const int32_t *cycles = watch_for("cycle");
  for (int32_t seed = 0; seed < 40; seed++) {
    const planted *p = PLANT(.seed = seed, .dimension = 2, .points = 12, .laws = COULOMB(6));
    contact_report report = {.size = sizeof report};
    OK(contact_solver_solve(solver_of(p->system, options_of("fpbc")), &report));
    assert_int_equal(report.outcome, CONTACT_CONVERGED);
  }
  assert_true(*cycles > 0);
}

TEST(the_chosen_r_and_step_match_the_best_of_a_grid) {
  const contact_model *model = greco(CONTACT_QUA4, 16, COULOMB(0.2), 100, 50);
  contact_options *options = options_of("augmented_lagrangian");
  const int32_t chosen = first_increment(model, options).iterations;
  for (int32_t k = 0; k < 18; k++) {
    with(with(options, "r", ldexp(0.25, k % 6)), "step", k < 6 ? 1 : k < 12 ? 1.4 : 1.8);
    assert_in_range(chosen, 1, 1.4 * first_increment(model, options).iterations);
  }
}

TEST(uzawa_takes_tied_rows_at_once_in_either_form) {
  const planted *p = PLANT(.seed = 4, .dimension = 2, .points = 30,
                           .laws = LAW(.kind = CONTACT_TIED), .floating = true, .repeated = 5);
  const char *const forms[] = {"dense", "sparse"};
  for (int32_t f = 0; f < COUNT_OF(forms); f++) {
    contact_options *options = options_of("augmented_lagrangian");
    OK(contact_options_choose(options, "form", forms[f]));
    assert_in_range(check_planted(p, solver_of(p->system, options), 1e-7).iterations, 1, 10);
  }
}

TEST(every_solver_works_in_the_sparse_form) {
  const contact_model *model = greco(CONTACT_QUA4, 8, COULOMB(1), 100, 50);
  const double energy = energy_of(solve(model, NULL));
  FOR_SOLVERS(options) {
    OK(contact_options_choose(options, "form", "sparse"));
    CLOSE(energy_of(solve(model, options)), energy, 1e-7);
  }
}

TEST(a_dense_solver_refuses_what_it_cannot_store) {
  enum { ROWS = 40000 };
  int32_t *index = ARRAY(int32_t, ROWS);
  double *ones = ARRAY(double, ROWS);
  for (int32_t k = 0; k < ROWS; k++) {
    index[k] = k;
    ones[k] = 1;
  }
  const contact_matrix identity =
      CONTACT_STRUCT(contact_matrix, .format = CONTACT_TRIPLETS, .rows = ROWS, .columns = ROWS,
                     .entries = ROWS, .row_index = index, .column_index = index, .values = ones);
  contact_system *system = NULL;
  OK(contact_system_create(context, 2, &identity, &identity, &system));
  OK(ct_defer(arena, ct_arena_release, system));
  const char *const names[] = {"condensation", "lemke", "split"};
  for (int32_t s = 0; s < COUNT_OF(names); s++) {
    contact_report report = {.size = sizeof report};
    FAILS(contact_solver_solve(solver_of(system, options_of(names[s])), &report),
          CONTACT_ERROR_UNSUPPORTED, "GB of dense matrices for 20000 contact points");
  }
}

RUN_TESTS(CASE(the_local_shear_step_obeys_the_law_on_unequal_springs),
          CASE(relaxation_factors_nothing), CASE(the_chosen_omega_is_nearly_the_best_of_a_grid),
          CASE(aitken_speeds_up_gauss_seidel), CASE(sweeps_cross_a_wide_gap),
          CASE(sweeps_that_go_round_are_reversed_and_damped),
          CASE(lemke_leaves_a_degenerate_vertex), CASE(lemke_solves_random_degenerate_problems),
          CASE(lemke_reports_a_ray), CASE(any_polygon_ends_on_the_round_cone),
          CASE(fpbc_leaves_its_cycles), CASE(the_chosen_r_and_step_match_the_best_of_a_grid),
          CASE(uzawa_takes_tied_rows_at_once_in_either_form),
          CASE(every_solver_works_in_the_sparse_form),
          CASE(a_dense_solver_refuses_what_it_cannot_store))
