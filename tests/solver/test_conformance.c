/* What every solver must do, on all that it claims. A solver joins by being registered. */
#include "solver/solvers.h"
#include "support/planted.h"

/* A user's solver, on the public interface alone: the Douglas-Rachford step x <- x - residual. */
static contact_status solve_by_reflections(contact_problem *problem, const contact_options *options,
                                           void *data) {
  (void)data;
  const int32_t rows = contact_problem_rows(problem);
  double *x = ARRAY(double, 3 * rows);
  double *force = x + rows;
  double *gap = force + rows;
  const double step = contact_options_value(options, "step");
  contact_problem_start(problem, x);
  for (int32_t stop = 0; !stop;) {
    TRY(contact_problem_respond(problem, x, force, gap));
    TRY(contact_problem_submit(problem, force, gap, &stop));
    for (int32_t i = 0; i < contact_problem_points(problem); i++) {
      const int32_t first = contact_problem_first_row(problem, i);
      const int32_t count = contact_problem_first_row(problem, i + 1) - first;
      double trial[3] = {0};
      for (int32_t k = 0; k < count; k++) trial[k] = force[first + k] - gap[first + k];
      (void)contact_problem_project(problem, i, trial, trial, NULL);
      for (int32_t k = 0; k < count; k++) x[first + k] -= step * (force[first + k] - trial[k]);
    }
  }
  return CONTACT_OK;
}

static const contact_option STEP = {"step", "the length of a step", CONTACT_OPTION_REAL, 1, 0, 2,
                                    NULL};

/* They claim little, so that there is much to refuse. */
static void add_users_solvers(void) {
  contact_method method =
      CONTACT_STRUCT(contact_method, .name = "plane", .summary = "a user's", .max_iterations = 5000,
                     .abilities = CONTACT_CAN_FRICTIONLESS | CONTACT_CAN_COULOMB | CONTACT_CAN_2D |
                                  CONTACT_CAN_STIFFNESS,
                     .option_count = 1, .options = &STEP, .solve = solve_by_reflections);
  OK(contact_context_add_solver(context, &method));
  method.name = "solid";
  method.abilities = CONTACT_CAN_TRESCA | CONTACT_CAN_TIED | CONTACT_CAN_COMPLIANCE |
                     CONTACT_CAN_3D | CONTACT_CAN_STIFFNESS;
  OK(contact_context_add_solver(context, &method));
}

#define KIND(...)                                                                                  \
  { .size = sizeof(contact_law), __VA_ARGS__ }

static const contact_law LAWS[] = {
    KIND(.kind = CONTACT_FRICTIONLESS),
    KIND(.kind = CONTACT_COULOMB, .friction = 0.3),
    KIND(.kind = CONTACT_COULOMB, .friction = 1e-9),
    KIND(.kind = CONTACT_TRESCA, .shear_bound = 0.4),
    KIND(.kind = CONTACT_TIED),
    KIND(.stiffness = 2, .exponent = 2),
    KIND(.kind = CONTACT_COULOMB, .friction = 0.3, .stiffness = 3, .exponent = 0.5),
    KIND(.kind = CONTACT_TRESCA, .shear_bound = 0.4, .stiffness = 1)};

static uint32_t needs_of(const planting *recipe) {
  static const uint32_t kinds[] = {CONTACT_CAN_FRICTIONLESS, CONTACT_CAN_COULOMB,
                                   CONTACT_CAN_TRESCA, CONTACT_CAN_TIED};
  uint32_t needs = recipe->dimension == 2 ? CONTACT_CAN_2D : CONTACT_CAN_3D;
  needs |= recipe->condensed ? CONTACT_CAN_CONDENSED : CONTACT_CAN_STIFFNESS;
  for (int32_t k = 0; k < MAX(recipe->law_count, 1); k++) {
    needs |=
        kinds[recipe->laws[k].kind] | (recipe->laws[k].stiffness > 0 ? CONTACT_CAN_COMPLIANCE : 0);
  }
  return needs;
}

/* The message names the solver, and something that the problem needs and the solver lacks. */
static void check_refusal(const planted *p, const contact_options *options) {
  static const struct {
    uint32_t ability;
    const char *word;
  } words[] = {{CONTACT_CAN_FRICTIONLESS, "frictionless"},
               {CONTACT_CAN_COULOMB, "Coulomb"},
               {CONTACT_CAN_TRESCA, "Tresca"},
               {CONTACT_CAN_TIED, "tied"},
               {CONTACT_CAN_COMPLIANCE, "compliance"},
               {CONTACT_CAN_2D, "two dimensions"},
               {CONTACT_CAN_3D, "three dimensions"},
               {CONTACT_CAN_STIFFNESS, "stiffness"},
               {CONTACT_CAN_CONDENSED, "condensed"}};
  contact_solver *solver = NULL;
  FAILS(contact_solver_create(p->system, options, &solver), CONTACT_ERROR_UNSUPPORTED,
        contact_options_solver(options));
  bool named = false;
  for (int32_t k = 0; k < COUNT_OF(words); k++) {
    const bool lacks = needs_of(&p->recipe) & ~options->method->abilities & words[k].ability;
    named = named || (lacks && strstr(contact_context_message(context), words[k].word));
  }
  assert_true(named);
}

/* Cold; then again, which is free; then warm, for another solution, with no new set-up. */
static void check_recipe(planting recipe) {
  FOR_SOLVERS(options) {
    planted *p = plant(recipe);
    if (!claims(options, needs_of(&recipe))) {
      check_refusal(p, options);
      continue;
    }
    contact_context_log(context, CONTACT_LOG_DEBUG, "%s, seed %d", contact_options_solver(options),
                        (int)recipe.seed);
    contact_solver *solver = solver_of(p->system, options);
    const contact_report cold = check_planted(p, solver, 1e-6);
    int32_t count = 0;
    const double *history = contact_solver_history(solver, &count);
    assert_int_equal(count, cold.iterations + 1);
    assert_true(history[count - 1] == cold.residual && cold.residual <= 1e-10);
    assert_in_range(check_planted(p, solver, 1e-6).iterations, 0, 1 + cold.iterations / 5);
    replant(p);
    check_planted(p, solver, 1e-6);
  }
}

TEST(each_law_dimension_and_form_is_solved_or_refused_by_name) {
  add_users_solvers();
  for (int32_t k = 0; k < 4 * COUNT_OF(LAWS); k++) {
    check_recipe((planting){.seed = k,
                            .dimension = 2 + k % 2,
                            .points = 8,
                            .laws = &LAWS[k / 4],
                            .condensed = k / 2 % 2});
  }
}

TEST(laws_mix_in_one_problem) {
  for (int32_t k = 0; k < 8; k++) {
    check_recipe((planting){.seed = 100 + k,
                            .dimension = 2 + k % 2,
                            .points = 16,
                            .laws = LAWS,
                            .law_count = COUNT_OF(LAWS),
                            .condensed = k / 2 == 1,
                            .floating = k / 2 == 2});
  }
}

TEST(the_contact_alone_holds_a_body) {
  for (int32_t k = 0; k < 2 * COUNT_OF(LAWS); k++) {
    check_recipe((planting){.seed = 200 + k,
                            .dimension = 2 + k % 2,
                            .points = 10,
                            .laws = &LAWS[k / 2],
                            .floating = true});
  }
}

/* Coulomb friction is left out: how repeated points share the pressure would decide their shear. */
TEST(rows_may_repeat) {
  const int32_t laws[] = {0, 3, 4, 5};
  for (int32_t k = 0; k < 4 * COUNT_OF(laws); k++) {
    check_recipe((planting){.seed = 300 + k,
                            .dimension = 2 + k % 2,
                            .points = 9,
                            .laws = &LAWS[laws[k / 4]],
                            .condensed = k / 2 % 2,
                            .repeated = 3});
  }
}

static int32_t cancel_when_due(const char *stage, double fraction, void *data) {
  (void)fraction;
  return strcmp(stage, "contact") == 0 && --*(int32_t *)data < 0;
}

TEST(a_solve_can_be_cancelled_and_taken_up_again) {
  const planted *p = PLANT(.seed = 400, .dimension = 2, .points = 12, .laws = COULOMB(0.3));
  FOR_SOLVERS(options) {
    if (!claims(options, needs_of(&p->recipe))) continue;
    contact_solver *solver = solver_of(p->system, options);
    contact_report report = {.size = sizeof report};
    int32_t calls = 1;
    contact_context_set_progress(context, cancel_when_due, &calls);
    FAILS(contact_solver_solve(solver, &report), CONTACT_CANCELLED, "cancelled");
    contact_context_set_progress(context, NULL, NULL);
    check_planted(p, solver, 1e-6);
  }
}

TEST(running_out_of_iterations_gives_no_solution) {
  const planted *p = PLANT(.seed = 401, .dimension = 2, .points = 12, .laws = &LAWS[6]);
  FOR_SOLVERS(options) {
    if (!claims(options, needs_of(&p->recipe))) continue;
    OK(contact_options_set(options, "max_iterations", 1));
    contact_solver *solver = solver_of(p->system, options);
    contact_report report = {.size = sizeof report};
    OK(contact_solver_solve(solver, &report));
    assert_int_equal(report.outcome, CONTACT_NOT_CONVERGED);
    assert_int_equal(report.iterations, 1);
    FAILS(contact_solver_get_forces(solver, p->force), CONTACT_ERROR_STATE, "no solution");
  }
}

/* A floating body on one point, pushed against the obstacle by `push`. It has no coordinates. */
static contact_system *on_one_point(const contact_law *law, double push) {
  const planted *p = PLANT(.seed = 402, .dimension = 2, .points = 6, .laws = law, .floating = true);
  const contact_matrix k =
      CONTACT_STRUCT(contact_matrix, .format = CONTACT_DENSE, .rows = p->unknowns,
                     .columns = p->unknowns, .values = p->stiffness);
  contact_matrix h = k;
  h.columns = 2;
  h.values = p->constraints;
  double *load = ARRAY(double, p->unknowns);
  for (int32_t axis = 0; axis < 2; axis++) load[2 + axis] = -push * p->constraints[axis];
  contact_system *system = NULL;
  OK(contact_system_create(context, 2, &k, &h, &system));
  OK(ct_defer(arena, ct_arena_release, system));
  OK(contact_system_set_law(system, 0, 1, law));
  OK(contact_system_set_load(system, load));
  OK(contact_system_set_gaps(system, (double[]){100, 0}));
  return system;
}

TEST(a_motion_that_nothing_resists_or_names_does_no_harm) {
  const contact_system *system = on_one_point(COULOMB(0), 3);
  FOR_SOLVERS(options) {
    if (!claims(options, CONTACT_CAN_FRICTIONLESS | CONTACT_CAN_2D | CONTACT_CAN_STIFFNESS))
      continue;
    contact_solver *solver = solver_of(system, options);
    contact_report report = {.size = sizeof report};
    double force[2];
    OK(contact_solver_solve(solver, &report));
    OK(contact_solver_get_forces(solver, force));
    NEAR(force[0], 3, 1e-7);
  }
}

/* Nothing proves beforehand that there is no equilibrium, so the solver meets the runaway. */
TEST(a_load_that_nothing_can_hold_never_converges) {
  const contact_system *system = on_one_point(COULOMB(0.3), -1);
  FOR_SOLVERS(options) {
    if (!claims(options, CONTACT_CAN_COULOMB | CONTACT_CAN_2D | CONTACT_CAN_STIFFNESS)) continue;
    OK(contact_options_set(options, "max_iterations", 2000));
    contact_report report = {.size = sizeof report};
    OK(contact_solver_solve(solver_of(system, options), &report));
    if (report.outcome == CONTACT_CONVERGED) fail_msg("%s", contact_options_solver(options));
  }
}

/* Supports decide the only point, so that the solver is left with no row. */
TEST(a_problem_may_have_no_contact_left) {
  contact_system *system = on_one_point(COULOMB(0.3), 1);
  OK(contact_system_set_fixed(system, 2, (int32_t[]){0, 1}, 0, NULL));
  FOR_SOLVERS(options) {
    if (!claims(options, CONTACT_CAN_COULOMB | CONTACT_CAN_2D | CONTACT_CAN_STIFFNESS)) continue;
    contact_solver *solver = solver_of(system, options);
    contact_report report = {.size = sizeof report};
    double *reaction = ARRAY(double, contact_system_unknowns(system));
    OK(contact_solver_solve(solver, &report));
    OK(contact_solver_get_reactions(solver, reaction));
    NEAR(hypot(reaction[0], reaction[1]), 1, 1e-8);
  }
}

TEST(a_given_flexibility_may_be_slightly_unsymmetric) {
  planted *p =
      PLANT(.seed = 403, .dimension = 3, .points = 8, .laws = COULOMB(0.3), .condensed = true);
  for (int64_t j = 1; j < p->rows; j++) p->flexibility[j * p->rows + j - 1] += 1e-3;
  const contact_matrix w = CONTACT_STRUCT(contact_matrix, .format = CONTACT_DENSE, .rows = p->rows,
                                          .columns = p->rows, .values = p->flexibility);
  OK(contact_system_create_condensed(context, 3, &w, &p->system));
  OK(ct_defer(arena, ct_arena_release, p->system));
  OK(contact_system_set_law(p->system, 0, 8, COULOMB(0.3)));
  replant(p);
  FOR_SOLVERS(options) {
    if (claims(options, needs_of(&p->recipe)))
      check_planted(p, solver_of(p->system, options), 1e-7);
  }
}

RUN_TESTS(CASE(each_law_dimension_and_form_is_solved_or_refused_by_name),
          CASE(laws_mix_in_one_problem), CASE(the_contact_alone_holds_a_body),
          CASE(rows_may_repeat), CASE(a_solve_can_be_cancelled_and_taken_up_again),
          CASE(running_out_of_iterations_gives_no_solution),
          CASE(a_motion_that_nothing_resists_or_names_does_no_harm),
          CASE(a_load_that_nothing_can_hold_never_converges),
          CASE(a_problem_may_have_no_contact_left),
          CASE(a_given_flexibility_may_be_slightly_unsymmetric))
