/* Load histories, the warnings, and the life cycle of an analysis. */
#include "support/scene.h"

#include <contact/plugin.h>

/* A low block on a rough floor, pressed in the first of `steps` unit steps. */
static contact_model *pad(contact_cell kind, double friction, int32_t steps, int32_t increments) {
  const bool solid = contact_cell_dimension(kind) == 3;
  contact_model *model = model_of(grid(kind, XYZ(0), solid ? XYZ(20, 20, 2) : XYZ(20, 2),
                                       solid ? CELLS(4, 4, 1) : CELLS(20, 2)),
                                  solid ? CONTACT_3D : CONTACT_PLANE_STRESS, YOUNG, 0);
  OK(contact_model_set_steps(model, steps, (double[]){1, 2, 3, 4},
                             (int32_t[]){1, increments, increments, increments}));
  press(model, "top", 10);
  if (friction > 0) on_floor(model, "bottom", COULOMB(friction));
  return model;
}

static void drag(contact_model *model, const char *boundary, contact_direction direction,
                 contact_amplitude path) {
  OK(contact_model_add_support(
      model, &CONTACT_STRUCT(contact_support, .boundary = boundary, .direction = direction,
                             .displacement = {.value = 1}, .amplitude = path)));
}

/* The dragged side includes a node of the contact, which rubs like the others. */
TEST(friction_follows_the_slip_of_each_increment) {
  contact_model *model = pad(CONTACT_QUA4, 0.3, 3, 2);
  drag(model, "right", CONTACT_X, AMPLITUDE(1, 0, 2, 0.1, 3, 0.06));
  contact_analysis *a = analyse(model, NULL);
  int32_t factorisations = 0;
  for (int32_t i = 0; i < 3; i++) factorisations += advance(a).factorisations;
  CLOSE(totals_of(a, 0).force[0], -60, 1e-9);
  CLOSE(reaction_of(a, 0).c[0], 60, 1e-9);
  for (int32_t i = 0; i < 2; i++) factorisations += advance(a).factorisations;
  CLOSE(totals_of(a, 0).force[0], 60, 1e-9);
  CLOSE(point_of(a, 0, 20).slip[0], 0.06, 1e-12);
  NEAR(contact_analysis_time(a), 3, 0);
  assert_int_equal(factorisations, 1);
  contact_report report = {.size = sizeof report};
  FAILS(contact_analysis_advance(a, &report), CONTACT_ERROR_STATE, "no more increments");
}

TEST(a_moving_floor_drags_along_its_own_direction) {
  contact_model *model = pad(CONTACT_HEX8, 0, 2, 3);
  hold(model, "top", CONTACT_X, 0);
  hold(model, "top", CONTACT_Y, 0);
  const contact_obstacle belt = {.size = sizeof belt, .direction = {0, 0, 1}};
  OK(contact_model_add_interface(
      model, &CONTACT_STRUCT(contact_interface, .name = "belt", .boundary = NAMES("bottom"),
                             .obstacle = &belt, .law = COULOMB(0.2), .move = {3, -4},
                             .amplitude = AMPLITUDE(1, 0, 2, 1))));
  const contact_analysis *a = solve(model, NULL);
  CLOSE(totals_of(a, 0).force[0], 0.6 * 0.2 * 4000, 1e-8);
  CLOSE(totals_of(a, 0).force[1], -0.8 * 0.2 * 4000, 1e-8);
  CLOSE(point_of(a, 0, 7).slip[1], 4, 1e-4);
  assert_string_equal(logged, ""); /* A plane allows any slip. */
}

TEST(unloading_to_nothing_and_loading_again) {
  contact_model *model = greco(CONTACT_QUA4, 8, COULOMB(1), 0, 0);
  OK(contact_model_set_steps(model, 1, (double[]){5}, (int32_t[]){5}));
  for (int32_t k = 0; k < 2; k++) {
    OK(contact_model_add_load(
        model, &CONTACT_STRUCT(contact_load, .groups = NAMES(k ? "top" : "left"),
                               .value = {{.value = k ? 50 : 100}},
                               .amplitude = AMPLITUDE(1, 0, 2, 1, 3, 0, 4, 0, 5, 1))));
  }
  contact_analysis *a = analyse(model, NULL);
  double energy[5];
  for (int32_t i = 0; i < 5; i++) {
    (void)advance(a);
    energy[i] = energy_of(a);
  }
  NEAR(energy[0], 0, 0);
  NEAR(energy[2] + energy[3], 0, 1e-12 * energy[1]);
  CLOSE(energy[4], energy[1], 1e-8);
}

enum { TIMES = 12, LOADS = 9 };

/* One load that rises, falls and holds, one that stays, and others that join one by one. With
 * `only` at 0 or more, every time has the loads of that one. */
static contact_model *many_loads(int32_t only) {
  static const double first[TIMES] = {10, 10, 10 + 1e-9, 20, 30, 30, 60, 30, 0, 10, 10, 40};
  contact_model *model = greco(CONTACT_QUA4, 8, NULL, 0, 0);
  if (only < 0) OK(contact_model_set_steps(model, 1, (double[]){TIMES}, (int32_t[]){TIMES}));
  for (int32_t k = 0; k < LOADS; k++) {
    double pairs[TIMES][2];
    for (int32_t i = 0; i < TIMES; i++) {
      const int32_t time = only < 0 ? i : only;
      pairs[i][0] = i + 1;
      pairs[i][1] = k == 0 ? first[time] / 5 : k == 1 ? -100 : time >= 3 + k ? -15 : 0;
    }
    OK(contact_model_add_load(
        model, &CONTACT_STRUCT(contact_load, .kind = CONTACT_POINT_FORCE,
                               .point = {k == 1 ? 40 : 5 * k - 5 * (k > 1), 40},
                               .value = {[1] = {.value = 1}}, .amplitude = {TIMES, pairs[0]})));
  }
  return model;
}

/* Without friction nothing depends on the path, whatever is remembered of loads and solutions. */
TEST(each_increment_of_a_frictionless_history_equals_a_cold_solve) {
  contact_analysis *warm = analyse(many_loads(-1), NULL);
  for (int32_t time = 0; time < TIMES; time++) {
    (void)advance(warm);
    const contact_analysis *cold = solve(many_loads(time), NULL);
    CLOSE(energy_of(warm), energy_of(cold), 1e-8);
    CLOSE(displacement_at(warm, XYZ(0, 40)).c[1], displacement_at(cold, XYZ(0, 40)).c[1], 1e-7);
  }
}

TEST(an_increment_without_equilibrium_keeps_the_one_before) {
  contact_model *model = pad(CONTACT_QUA4, 0.3, 2, 4);
  OK(contact_model_add_load(model, &CONTACT_STRUCT(contact_load, .kind = CONTACT_TRACTION,
                                                   .groups = NAMES("top"), .value = {{.value = 5}},
                                                   .amplitude = AMPLITUDE(1, 0, 2, 1))));
  contact_analysis *a = analyse(model, NULL);
  for (int32_t i = 0; i < 3; i++) (void)advance(a);
  assert_int_equal(attempt(a).outcome, CONTACT_NO_EQUILIBRIUM);
  CONTAINS(contact_context_message(context), "time 1.75");
  NEAR(contact_analysis_time(a), 1.5, 0);
  CLOSE(totals_of(a, 0).force[0], -50, 1e-9);
}

/* Douglas-Rachford steps, by a solver that gives up on its first two calls. */
static contact_status reluctant(contact_problem *problem, const contact_options *options,
                                void *calls) {
  (void)options;
  if (++*(int32_t *)calls <= 2) return CONTACT_OK;
  const int32_t rows = contact_problem_rows(problem);
  double *x = ARRAY(double, 3 * rows);
  double *force = x + rows;
  double *gap = force + rows;
  contact_problem_start(problem, x);
  for (int32_t stop = 0; !stop;) {
    TRY(contact_problem_respond(problem, x, force, gap));
    TRY(contact_problem_submit(problem, force, gap, &stop));
    for (int32_t k = 0; k < rows; k++) gap[k] = force[k] - gap[k];
    for (int32_t i = 0; i < contact_problem_points(problem); i++) {
      double *trial = gap + contact_problem_first_row(problem, i);
      (void)contact_problem_project(problem, i, trial, trial, NULL);
    }
    for (int32_t k = 0; k < rows; k++) x[k] += gap[k] - force[k];
  }
  return CONTACT_OK;
}

/* Under proportional loading, the answer does not depend on the increments. */
TEST(an_increment_that_fails_is_cut_and_retried) {
  int32_t calls = 0;
  OK(contact_context_add_solver(context,
                                &CONTACT_STRUCT(contact_method, .name = "reluctant", .summary = "",
                                                .abilities = UINT32_MAX, .max_iterations = 10000,
                                                .data = &calls, .solve = reluctant)));
  const contact_model *model = greco(CONTACT_QUA4, 8, COULOMB(0.2), 100, 150);
  contact_analysis *a = analyse(model, options_of("reluctant"));
  assert_int_equal(advance(a).cuts, 2);
  assert_int_equal(calls, 5); /* To 1 and 1/2 in vain, then to 1/4, 1/2 and 1. */
  CLOSE(point_of(a, 0, 0).slip[0], point_of(solve(model, NULL), 0, 0).slip[0], 1e-7);
}

TEST(the_sparse_form_gives_the_answer_of_the_dense_one) {
  for (int32_t k = 0; k < 2; k++) {
    const contact_model *model =
        greco(k ? CONTACT_HEX8 : CONTACT_QUA4, k ? 5 : 32, COULOMB(1), 100, 50);
    contact_options *options = options_of(NULL);
    OK(contact_options_choose(options, "form", "sparse"));
    const contact_analysis *sparse = solve(model, options);
    OK(contact_options_choose(options, "form", "dense"));
    CLOSE(energy_of(sparse), energy_of(solve(model, options)), 1e-9);
    check_coulomb(sparse, 0, 1, 0.01, 1e-8);
  }
}

static void note_form(contact_level level, const char *text, void *form) {
  if (level == CONTACT_LOG_DEBUG && strstr(text, " form, ")) *(char *)form = text[0];
}

TEST(a_thin_sheet_takes_the_sparse_form_and_a_block_the_dense) {
  char form = 0;
  contact_context_set_log(context, note_form, &form);
  contact_model *sheet = model_of(grid(CONTACT_QUA4, XYZ(0), XYZ(4000, 2), CELLS(4000, 2)),
                                  CONTACT_PLANE_STRESS, YOUNG, 0);
  press(sheet, "top", 10);
  on_floor(sheet, "bottom", COULOMB(0.3));
  CLOSE(totals_of(solve(sheet, NULL), 0).max_pressure, 10, 1e-7);
  assert_int_equal(form, 's');
  (void)solve(greco(CONTACT_QUA4, 64, COULOMB(1), 100, 50), NULL);
  assert_int_equal(form, 'd');
}

TEST(a_node_in_two_interfaces_is_ordinary_input) {
  contact_mesh *mesh = grid(CONTACT_QUA4, XYZ(0), XYZ(2, 1), CELLS(2, 1));
  OK(contact_mesh_add_node_set(mesh, "rough", 2, (int32_t[]){0, 1}));
  OK(contact_mesh_add_node_set(mesh, "smooth", 2, (int32_t[]){1, 2}));
  contact_model *model = model_of(mesh, CONTACT_PLANE_STRESS, YOUNG, 0);
  press(model, "top", 10);
  press(model, "right", 20);
  on_floor(model, "rough", COULOMB(0.3));
  on_floor(model, "smooth", NULL);
  const contact_obstacle wall = {.size = sizeof wall, .direction = {1, 0}};
  OK(contact_model_add_interface(model, &CONTACT_STRUCT(contact_interface, .name = "wall",
                                                        .boundary = NAMES("left"),
                                                        .obstacle = &wall, .law = COULOMB(0.3))));
  const contact_analysis *a = solve(model, NULL);
  CLOSE(totals_of(a, 0).force[0] + totals_of(a, 2).force[0], 20, 1e-8);
  CLOSE(totals_of(a, 0).force[1] + totals_of(a, 1).force[1] + totals_of(a, 2).force[1], 20, 1e-8);
  for (int32_t i = 0; i < 3; i++) check_coulomb(a, i, i == 1 ? 0 : 0.3, 1e-4, 1e-8);
}

TEST(a_support_wins_over_the_contact_and_says_so) {
  contact_model *model = greco(CONTACT_QUA4, 4, COULOMB(1), 0, 50);
  OK(contact_model_add_support(model, &CONTACT_STRUCT(contact_support, .point = {40, 0},
                                                      .direction = CONTACT_Y,
                                                      .displacement = {.value = -0.001})));
  const contact_analysis *a = solve(model, NULL);
  CLOSE(point_of(a, 0, 4).gap, -0.001, 1e-12);
  NEAR(point_of(a, 0, 4).pressure, 0, 0);
  CLOSE(totals_of(a, 0).force[1] + reaction_of(a, 1).c[1], 2000, 1e-9);
  assert_string_equal(contact_model_supported_name(model, 1), "node 5");
  CONTAINS(logged, "the supports win");
}

TEST(large_slip_large_rotation_and_a_missed_peak_are_warned_of) {
  contact_model *model = model_of(stack(grid(CONTACT_QUA4, XYZ(0), XYZ(20, 2), CELLS(20, 2)),
                                        grid(CONTACT_QUA4, XYZ(2, 2), XYZ(12, 4), CELLS(12, 2))),
                                  CONTACT_PLANE_STRAIN, YOUNG, POISSON);
  OK(contact_model_set_steps(model, 1, (double[]){1}, (int32_t[]){2}));
  hold(model, "lower.bottom", CONTACT_X, 0);
  hold(model, "lower.bottom", CONTACT_Y, 0);
  hold(model, "upper.top", CONTACT_X, 1.5);
  press(model, "upper.top", 10);
  touch(model, "upper.bottom", "lower.top", COULOMB(0.1));
  contact_analysis *a = analyse(model, NULL);
  (void)advance(a);
  assert_string_equal(logged, "");
  (void)advance(a);
  CONTAINS(logged, "too large for small-sliding theory");

  contact_model *beam = pad(CONTACT_QUA8, 0, 2, 1);
  hold(beam, "left", CONTACT_X, 0);
  hold(beam, "left", CONTACT_Y, 0);
  drag(beam, "right", CONTACT_Y, AMPLITUDE(1, 0, 1.5, 3, 2, 2));
  (void)solve(beam, NULL);
  CONTAINS(logged, "the rotation in radians reaches");
  CONTAINS(logged, "turns at time 1.5");
}

static int32_t cancel_contact(const char *stage, double fraction, void *armed) {
  return *(bool *)armed && strcmp(stage, "contact") == 0 && fraction > 0;
}

TEST(a_cancelled_increment_can_be_taken_again) {
  bool armed = true;
  contact_context_set_progress(context, cancel_contact, &armed);
  contact_analysis *a = analyse(greco(CONTACT_QUA4, 8, COULOMB(1), 100, 50), NULL);
  contact_report report = {.size = sizeof report};
  FAILS(contact_analysis_advance(a, &report), CONTACT_CANCELLED, "cancelled");
  armed = false;
  assert_int_equal(advance(a).factorisations, 0);
  CLOSE(totals_of(a, 0).force[1], 2000, 1e-9);
}

static double root(const double x[3], void *data) { return data ? 0 : sqrt(x[0] - 1); }

TEST(mistakes_in_a_model_are_named_and_leave_it_usable) {
  contact_model *model = greco(CONTACT_QUA4, 4, COULOMB(1), 100, 50);
  contact_analysis *a = NULL;
  REFUSED(contact_model_add_material(model,
                                     &CONTACT_STRUCT(contact_material, .young = 1, .poisson = 0.5)),
          "poisson");
  REFUSED(contact_model_add_support(
              model, &CONTACT_STRUCT(contact_support, .boundary = "top", .direction = CONTACT_Z)),
          "direction");
  REFUSED(contact_model_add_support(model, &CONTACT_STRUCT(contact_support, .boundary = "top",
                                                           .displacement = {0, root, NULL})),
          "nan at (0, 40, 0)");
  REFUSED(contact_model_add_load(model, &CONTACT_STRUCT(contact_load, .groups = NAMES("top"),
                                                        .amplitude = AMPLITUDE(1, 0, 1, 1))),
          "must rise");
  REFUSED(contact_model_add_interface(
              model, &CONTACT_STRUCT(contact_interface, .name = "x", .boundary = NAMES("top"))),
          "either");
  REFUSED(contact_model_add_probe(model, "far", (double[]){50, 0, 0}), "outside the mesh");
  REFUSED(contact_model_set_steps(model, 2, (double[]){2, 1}, (int32_t[]){1, 1}), "not after");
  CLOSE(totals_of(solve(model, NULL), 0).force[1], 2000, 1e-9);
  hold(model, "top", CONTACT_X, 0.1);
  REFUSED(contact_analysis_create(model, NULL, &a), "'right' and on 'top' conflict");
  assert_null(a);
}

TEST(a_point_far_from_the_mesh_takes_the_nearest_node_with_a_warning) {
  contact_model *model = model_of(grid(CONTACT_QUA4, XYZ(0), XYZ(1, 1), CELLS(1, 1)),
                                  CONTACT_PLANE_STRESS, YOUNG, POISSON);
  OK(contact_model_add_support(model, &CONTACT_STRUCT(contact_support, .point = {-0.3, -0.4})));
  assert_string_equal(logged, "");
  OK(contact_model_add_support(model, &CONTACT_STRUCT(contact_support, .point = {4, 5})));
  CONTAINS(logged, "the point (4, 5, 0) is 5 away from the nearest node, 4,");
  assert_string_equal(contact_model_supported_name(model, 1), "node 4");
}

TEST(supported_nodes_of_two_parts_with_one_label_get_two_names) {
  const contact_mesh *mesh = stack(grid(CONTACT_QUA4, XYZ(0), XYZ(1, 1), CELLS(1, 1)),
                                   grid(CONTACT_QUA4, XYZ(0, 2), XYZ(1, 3), CELLS(1, 1)));
  contact_model *model = model_of(mesh, CONTACT_PLANE_STRESS, YOUNG, POISSON);
  OK(contact_model_add_support(model, &CONTACT_STRUCT(contact_support, .point = {0, 0})));
  OK(contact_model_add_support(model, &CONTACT_STRUCT(contact_support, .point = {0, 2})));
  assert_string_equal(contact_model_supported_name(model, 0), "node 1");
  assert_string_equal(contact_model_supported_name(model, 1), "node 1 (2)");
}

RUN_TESTS(CASE(friction_follows_the_slip_of_each_increment),
          CASE(a_moving_floor_drags_along_its_own_direction),
          CASE(unloading_to_nothing_and_loading_again),
          CASE(each_increment_of_a_frictionless_history_equals_a_cold_solve),
          CASE(an_increment_without_equilibrium_keeps_the_one_before),
          CASE(an_increment_that_fails_is_cut_and_retried),
          CASE(the_sparse_form_gives_the_answer_of_the_dense_one),
          CASE(a_thin_sheet_takes_the_sparse_form_and_a_block_the_dense),
          CASE(a_node_in_two_interfaces_is_ordinary_input),
          CASE(a_support_wins_over_the_contact_and_says_so),
          CASE(large_slip_large_rotation_and_a_missed_peak_are_warned_of),
          CASE(a_cancelled_increment_can_be_taken_again),
          CASE(mistakes_in_a_model_are_named_and_leave_it_usable),
          CASE(a_point_far_from_the_mesh_takes_the_nearest_node_with_a_warning),
          CASE(supported_nodes_of_two_parts_with_one_label_get_two_names))
