/* The default solver on finite-element problems that trouble Newton's method. */
#include <stdio.h>

#include "linalg/dense.h"
#include "solver/tangent.h"
#include "support/scene.h"

static const char *const FORMS[] = {"dense", "sparse"};

static contact_analysis *solved(const contact_model *model, int32_t form, int32_t most_steps) {
  contact_options *options = options_of(NULL);
  OK(contact_options_choose(options, "form", FORMS[form]));
  contact_analysis *analysis = analyse(model, options);
  for (int32_t i = 0; i < contact_model_increments(model); i++) {
    const contact_report report = advance(analysis);
    assert_in_range(report.iterations, 0, most_steps);
    assert_int_equal(report.cuts, 0);
  }
  return analysis;
}

static contact_model *plane_block(ct_vector low, ct_vector high, const int32_t *cells) {
  return model_of(grid(CONTACT_QUA4, low, high, cells), CONTACT_PLANE_STRAIN, YOUNG, POISSON);
}

static void against_wall(contact_model *model, const char *boundary, ct_vector point,
                         ct_vector normal, double friction) {
  contact_obstacle wall = {.size = sizeof wall};
  COPY(wall.point, point.c, 3);
  COPY(wall.direction, normal.c, 3);
  OK(contact_model_add_interface(
      model, &CONTACT_STRUCT(contact_interface, .name = boundary, .boundary = NAMES(boundary),
                             .obstacle = &wall, .law = COULOMB(friction))));
}

static void load(contact_model *model, contact_load_kind kind, const char *group, ct_vector value,
                 contact_amplitude amplitude) {
  OK(contact_model_add_load(
      model, &CONTACT_STRUCT(contact_load, .kind = kind, .groups = group ? NAMES(group) : NULL,
                             .amplitude = amplitude,
                             .value = {{.value = value.c[0]}, {.value = value.c[1]}})));
}

/* Newton's method with nothing to guard it. */
static contact_status take_plain_steps(contact_problem *p, const contact_options *options,
                                       void *state) {
  (void)options;
  (void)state;
  ct_tangent *tangent = NULL;
  OK(ct_tangent_create(arena, p, &tangent));
  tangent->weight = 1e-10;
  double *x = ARRAY(double, 5 * p->rows);
  double *force = x + p->rows;
  double *gap = force + p->rows;
  double *residual = gap + p->rows;
  double *step = residual + p->rows;
  for (int32_t stop = 0; !stop;) {
    TRY(contact_problem_respond(p, x, force, gap));
    TRY(contact_problem_submit(p, force, gap, &stop));
    const double norm = ct_problem_residual(p, force, gap, residual, tangent->derivative, NULL);
    TRY(ct_tangent_solve(tangent, residual, 1e-12 * norm, step));
    ct_axpy(p->rows, -1, step, x);
  }
  return CONTACT_OK;
}

static void check_plain_steps_cycle(const contact_model *model) {
  OK(contact_context_add_solver(context,
                                &CONTACT_STRUCT(contact_method, .name = "plain", .summary = "",
                                                .abilities = UINT32_MAX, .max_iterations = 60,
                                                .solve = take_plain_steps)));
  const contact_system *system = NULL;
  contact_solver *solver = NULL;
  contact_report report = {.size = sizeof report};
  OK(contact_analysis_next_system(analyse(model, NULL), &system));
  OK(contact_solver_create(system, options_of("plain"), &solver));
  OK(ct_defer(arena, ct_arena_release, solver));
  OK(contact_solver_solve(solver, &report));
  assert_int_equal(report.outcome, CONTACT_NOT_CONVERGED);
  const double *history = contact_solver_history(solver, NULL);
  int32_t period = 2;
  while (period < 20 && fabs(history[60 - period] / history[60] - 1) > 1e-6) period++;
  assert_in_range(period, 2, 19);
}

TEST(a_block_in_a_corner_converges_where_plain_steps_cycle) {
  contact_model *model = plane_block(XYZ(0), XYZ(10, 10), CELLS(40, 40));
  on_floor(model, "bottom", COULOMB(0.2));
  against_wall(model, "left", XYZ(0), XYZ(1), 0.2);
  press(model, "top", 50);
  press(model, "right", 30);
  check_plain_steps_cycle(model);
  for (int32_t form = 0; form < 2; form++) {
    const contact_analysis *a = solved(model, form, 25);
    for (int32_t i = 0; i < 2; i++) {
      check_coulomb(a, i, 0.2, 1e-3, 1e-8);
      CLOSE(totals_of(a, 0).force[i] + totals_of(a, 1).force[i], i == 0 ? 300 : 500, 1e-9);
    }
  }
}

TEST(friction_from_none_to_ten) {
  const double frictions[] = {0, 1e-9, 0.2, 1, 3, 10};
  for (int32_t k = 0; k < 2 * COUNT_OF(frictions); k++) {
    const double mu = frictions[k / 2];
    const contact_analysis *plane =
        solved(greco(CONTACT_QUA4, 24, COULOMB(mu), 100, 50), k % 2, mu <= 1 ? 10 : 40);
    const contact_analysis *solid =
        solved(greco(CONTACT_HEX8, 4, COULOMB(mu), 100, 50), k % 2, mu <= 1 ? 10 : 40);
    check_coulomb(plane, 0, mu, 0.01, 1e-8);
    check_coulomb(solid, 0, mu, 0.01, 1e-8);
    CLOSE(totals_of(plane, 0).force[1], 50 * 40, 1e-9);
    CLOSE(totals_of(solid, 0).force[2], 50 * 1600, 1e-9);
  }
}

/* A heavy beam, lifted at its end by a force F, leaves the floor over the length 2 F / weight. Full
 * steps alone would free about one node each. */
TEST(a_peeling_beam_takes_few_steps_on_any_mesh) {
  for (int32_t k = 0; k < 4; k++) {
    const double friction = k < 2 ? 0 : 0.3;
    contact_model *model =
        model_of(grid(CONTACT_QUA8, XYZ(0), XYZ(100, 1), CELLS(k < 2 ? 150 : 50, 1)),
                 CONTACT_PLANE_STRESS, YOUNG, POISSON);
    hold(model, "left", CONTACT_X, 0);
    on_floor(model, "bottom", COULOMB(friction));
    load(model, CONTACT_BODY_FORCE, NULL, XYZ(0, -1e-3), (contact_amplitude){0});
    pull(model, "right", XYZ(0, 0.03));
    const contact_analysis *a = solved(model, k % 2, 40);
    check_coulomb(a, 0, friction, 0.01, 1e-7);
    CLOSE(totals_of(a, 0).force[1], 0.1 - 0.03, 1e-6);
    CLOSE(totals_of(a, 0).open, 60, 0.06);
  }
}

static contact_model *pile(int32_t count, double friction) {
  contact_mesh *mesh = NULL;
  char name[2][32];
  OK(contact_mesh_create(context, 2, &mesh));
  OK(ct_defer(arena, ct_arena_release, mesh));
  for (int32_t i = 0; i < count; i++) {
    (void)snprintf(name[0], sizeof name[0], "b%d", i);
    OK(contact_mesh_add_part(
        mesh,
        grid(CONTACT_QUA4, XYZ(0, 2.01 * i + 0.01), XYZ(10, 2.01 * (i + 1)), CELLS(5 + i % 3, 2)),
        name[0]));
  }
  contact_model *model = model_of(mesh, CONTACT_PLANE_STRAIN, YOUNG, POISSON);
  on_floor(model, "b0.bottom", COULOMB(friction));
  for (int32_t i = 1; i < count; i++) {
    (void)snprintf(name[0], sizeof name[0], "b%d.bottom", i);
    (void)snprintf(name[1], sizeof name[1], "b%d.top", i - 1);
    touch(model, name[0], name[1], COULOMB(friction));
  }
  return model;
}

TEST(a_pile_of_loose_blocks_passes_its_load_down) {
  for (int32_t form = 0; form < 2; form++) {
    contact_model *model = pile(12, 0.2);
    pull(model, "b11.top", XYZ(1, -10));
    const contact_analysis *a = solved(model, form, 30);
    for (int32_t i = 0; i < 12; i++) {
      check_coulomb(a, i, 0.2, 0.01, 1e-7);
      CLOSE(totals_of(a, i).force[0], -10, 1e-7);
      CLOSE(totals_of(a, i).force[1], 100, 1e-7);
    }
  }
}

TEST(a_block_just_short_of_sliding_or_tipping_stands) {
  for (int32_t k = 0; k < 4; k++) {
    const bool tall = k >= 2;
    const double friction = tall ? 3 : 0.3;
    const double push = 0.999 * (tall ? 5 : 3);
    contact_model *model = plane_block(XYZ(0), XYZ(10, tall ? 10 : 2), CELLS(20, 8));
    pull(model, "top", XYZ(push, -10));
    on_floor(model, "bottom", COULOMB(friction));
    const contact_analysis *a = solved(model, k % 2, 25);
    check_coulomb(a, 0, friction, 1e-3, 1e-8);
    CLOSE(totals_of(a, 0).force[0], -10 * push, 1e-8);
  }
}

TEST(a_light_block_falls_through_a_wide_gap) {
  for (int32_t form = 0; form < 2; form++) {
    contact_model *model = plane_block(XYZ(0, 5), XYZ(10, 15), CELLS(8, 8));
    press(model, "top", 1e-5);
    on_floor(model, "bottom", COULOMB(0.5));
    const contact_analysis *a = solved(model, form, 25);
    CLOSE(totals_of(a, 0).force[1], 1e-4, 1e-7);
    CLOSE(displacement_at(a, XYZ(5, 15)).c[1], -5, 1e-9);
  }
}

TEST(stiffnesses_may_differ_by_1e5_either_way) {
  for (int32_t k = 0; k < 4; k++) {
    contact_model *model =
        model_of(stack(grid(CONTACT_QUA4, XYZ(-5, -10), XYZ(15, 0), CELLS(19, 8)),
                       grid(CONTACT_QUA4, XYZ(0), XYZ(10, 4), CELLS(16, 8))),
                 CONTACT_PLANE_STRAIN, YOUNG, POISSON);
    OK(contact_model_add_material(model, &CONTACT_STRUCT(contact_material, .region = "upper",
                                                         .young = YOUNG * (k < 2 ? 1e-5 : 1e5),
                                                         .poisson = 0.499)));
    hold(model, "lower.bottom", CONTACT_X, 0);
    hold(model, "lower.bottom", CONTACT_Y, 0);
    pull(model, "upper.top", XYZ(1.2e-3, -1e-2));
    touch(model, "upper.bottom", "lower.top", COULOMB(0.2));
    const contact_analysis *a = solved(model, k % 2, 100);
    check_coulomb(a, 0, 0.2, k < 2 ? 0.01 : 1e-6, 1e-6);
    CLOSE(totals_of(a, 0).force[0], -1.2e-2, 1e-6);
  }
}

static ct_vector taper(ct_vector x) { return XYZ(x.c[0] * (1 + 0.3 * x.c[1]), x.c[1]); }

/* It stays stressed if the friction exceeds the slope of its sides. */
TEST(an_unloaded_wedge_jams_or_comes_loose) {
  for (int32_t k = 0; k < 4; k++) {
    const double friction = k < 2 ? 0 : 0.45;
    contact_model *model =
        model_of(warp(grid(CONTACT_QUA4, XYZ(-1, 0), XYZ(1, 4), CELLS(8, 16)), taper),
                 CONTACT_PLANE_STRAIN, YOUNG, POISSON);
    against_wall(model, "left", XYZ(-1, 0), XYZ(1, 0.3), friction);
    against_wall(model, "right", XYZ(1, 0), XYZ(-1, 0.3), friction);
    OK(contact_model_set_steps(model, 2, (double[]){1, 3}, (int32_t[]){1, 4}));
    load(model, CONTACT_TRACTION, "top", XYZ(3, -100), AMPLITUDE(0, 0, 1, 1, 2, 0));
    const contact_analysis *a = solved(model, k % 2, 30);
    NEAR(totals_of(a, 0).force[0] + totals_of(a, 1).force[0], 0, 1e-6);
    assert_int_equal(totals_of(a, 0).force[0] > 1e-3, friction > 0);
  }
}

/* From zero gap, the solution is proportional to the load, and so is predicted. */
TEST(proportional_loading_needs_next_to_no_steps) {
  contact_model *model = greco(CONTACT_QUA4, 16, COULOMB(1), 100, 50);
  OK(contact_model_set_steps(model, 1, (double[]){1}, (int32_t[]){10}));
  contact_analysis *a = analyse(model, NULL);
  (void)advance(a);
  for (int32_t i = 1; i < 10; i++) assert_in_range(advance(a).iterations, 0, 1);
  const contact_analysis *at_once = solve(greco(CONTACT_QUA4, 16, COULOMB(1), 100, 50), NULL);
  CLOSE(displacement_at(a, XYZ(0)).c[0], displacement_at(at_once, XYZ(0)).c[0], 1e-7);
}

TEST(an_unreachable_tolerance_is_given_up_soon) {
  contact_options *options = options_of(NULL);
  OK(contact_options_set(options, "tolerance", 1e-16));
  const contact_system *system = NULL;
  contact_solver *solver = NULL;
  contact_report report = {.size = sizeof report};
  OK(contact_analysis_next_system(analyse(greco(CONTACT_HEX8, 4, COULOMB(0.5), 100, 50), NULL),
                                  &system));
  OK(contact_solver_create(system, options, &solver));
  OK(ct_defer(arena, ct_arena_release, solver));
  OK(contact_solver_solve(solver, &report));
  assert_in_range(report.iterations, 1, 200);
}

RUN_TESTS(CASE(a_block_in_a_corner_converges_where_plain_steps_cycle),
          CASE(friction_from_none_to_ten), CASE(a_peeling_beam_takes_few_steps_on_any_mesh),
          CASE(a_pile_of_loose_blocks_passes_its_load_down),
          CASE(a_block_just_short_of_sliding_or_tipping_stands),
          CASE(a_light_block_falls_through_a_wide_gap),
          CASE(stiffnesses_may_differ_by_1e5_either_way),
          CASE(an_unloaded_wedge_jams_or_comes_loose),
          CASE(proportional_loading_needs_next_to_no_steps),
          CASE(an_unreachable_tolerance_is_given_up_soon))
