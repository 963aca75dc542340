/* Every solver on finite-element models, against the published table, closed forms and `newton`. */
#include "solver/solvers.h"

static const uint32_t PLANE = CONTACT_CAN_STIFFNESS | CONTACT_CAN_2D | CONTACT_CAN_COULOMB;
static const uint32_t SOLID = CONTACT_CAN_STIFFNESS | CONTACT_CAN_3D | CONTACT_CAN_COULOMB;

/* The whole history, with no increment cut. */
static const contact_analysis *run(const contact_model *model, const contact_options *options,
                                   int32_t increments) {
  contact_context_log(context, CONTACT_LOG_DEBUG, "solver %s", contact_options_solver(options));
  contact_analysis *analysis = analyse(model, options);
  for (int32_t k = 0; k < increments; k++) assert_int_equal(advance(analysis).cuts, 0);
  return analysis;
}

/* The pressure under a very stiff body is far more sensitive to the residual than the rest. */
static void check_against_newton(const contact_model *model, uint32_t needs, int32_t increments,
                                 ct_vector probe) {
  const contact_analysis *expected = solve(model, NULL);
  const ct_vector u = displacement_at(expected, probe);
  const contact_totals totals = totals_of(expected, 0);
  const double size = fabs(u.c[0]) + fabs(u.c[1]) + fabs(u.c[2]);
  FOR_SOLVERS(options) {
    if (!claims(options, needs)) continue;
    const contact_analysis *a = run(model, options, increments);
    CLOSE(energy_of(a), energy_of(expected), 1e-5);
    CLOSE(totals_of(a, 0).max_pressure, totals.max_pressure, 1e-3);
    for (int32_t k = 0; k < 3; k++) NEAR(displacement_at(a, probe).c[k], u.c[k], 1e-6 * size);
  }
}

/* The first row of table 1 of Raous, Chabrand and Lebon, and the corner of their table 2. */
TEST(the_greco_block_has_its_published_states) {
  const contact_model *model = greco(CONTACT_QUA4, 32, COULOMB(1), 100, 50);
  FOR_SOLVERS(options) {
    if (!claims(options, PLANE)) continue;
    const contact_analysis *a = run(model, options, 1);
    for (int32_t i = 0; i <= 32; i++) {
      assert_int_equal(point_of(a, 0, i).state, i < 3    ? CONTACT_OPEN
                                                : i < 18 ? CONTACT_SLIP
                                                         : CONTACT_STICK);
    }
    NEAR(displacement_at(a, XYZ(0)).c[0], 0.01466, 5e-6);
    check_coulomb(a, 0, 1, 0.01, 1e-7);
  }
}

TEST(friction_may_be_none_tiny_or_huge) {
  const double friction[] = {0, 1e-9, 10};
  for (int32_t k = 0; k < COUNT_OF(friction); k++) {
    check_against_newton(greco(CONTACT_QUA4, 8, COULOMB(friction[k]), 100, 5),
                         PLANE | CONTACT_CAN_FRICTIONLESS, 1, XYZ(0));
  }
}

TEST(no_load_gives_no_force) {
  const contact_model *model = greco(CONTACT_QUA4, 4, COULOMB(0.3), 0, 0);
  FOR_SOLVERS(options) {
    if (claims(options, PLANE)) NEAR(totals_of(run(model, options, 1), 0).max_pressure, 0, 0);
  }
}

/* Two edges of its base have a supported tangent. */
TEST(the_cube_obeys_the_round_cone) {
  check_against_newton(greco(CONTACT_HEX8, 4, COULOMB(0.2), 100, 150), SOLID, 1, XYZ(0));
  check_against_newton(
      greco(CONTACT_HEX8, 3, LAW(.kind = CONTACT_TRESCA, .shear_bound = 20), 100, 150),
      SOLID | CONTACT_CAN_TRESCA, 1, XYZ(0));
}

TEST(a_support_may_drag_a_point) {
  contact_model *model = model_of(grid(CONTACT_HEX8, XYZ(0), XYZ(4, 4, 2), CELLS(3, 3, 2)),
                                  CONTACT_3D, YOUNG, POISSON);
  hold(model, "right", CONTACT_X, 1e-3);
  press(model, "top", 100);
  on_floor(model, "bottom", COULOMB(0.3));
  check_against_newton(model, SOLID, 1, XYZ(4, 0, 0));
}

TEST(a_node_may_lie_in_two_interfaces) {
  const double corner =
      displacement_at(solve(greco(CONTACT_QUA4, 6, COULOMB(0.3), 100, 50), NULL), XYZ(0)).c[0];
  contact_model *model = greco(CONTACT_QUA4, 6, COULOMB(0.3), 100, 50);
  const contact_obstacle ground = CONTACT_STRUCT(contact_obstacle, .direction = {0, 1});
  OK(contact_model_add_interface(model, &CONTACT_STRUCT(contact_interface, .name = "again",
                                                        .boundary = NAMES("bottom"),
                                                        .obstacle = &ground, .law = COULOMB(0.3))));
  FOR_SOLVERS(options) {
    if (claims(options, PLANE))
      CLOSE(displacement_at(run(model, options, 1), XYZ(0)).c[0], corner, 1e-6);
  }
}

/* Two loose blocks with meshes that do not match, each above a gap. */
static contact_model *loose_blocks(contact_cell kind, double shift, double ratio,
                                   const contact_law *law) {
  const contact_mesh *mesh = stack(grid(kind, XYZ(0, 0.1), XYZ(20, 10), CELLS(4, 2)),
                                   grid(kind, XYZ(shift, 10.1), XYZ(20 + shift, 20), CELLS(7, 2)));
  contact_model *model = NULL;
  OK(contact_model_create(mesh, CONTACT_PLANE_STRAIN, &model));
  OK(ct_defer(arena, ct_arena_release, model));
  OK(contact_model_add_material(model, &CONTACT_STRUCT(contact_material, .region = "lower",
                                                       .young = YOUNG, .poisson = POISSON)));
  OK(contact_model_add_material(model, &CONTACT_STRUCT(contact_material, .region = "upper",
                                                       .young = ratio * YOUNG, .poisson = 0.2)));
  press(model, "upper.top", 50);
  touch(model, "upper.bottom", "lower.top", law);
  on_floor(model, "lower.bottom", law);
  return model;
}

TEST(loose_blocks_fall_and_settle_whatever_their_stiffness) {
  const double ratios[] = {1, 1e5, 1e-5};
  for (int32_t k = 0; k < COUNT_OF(ratios); k++) {
    contact_model *model = loose_blocks(CONTACT_QUA4, 0, ratios[k], COULOMB(0.3));
    press(model, "upper.left", 5);
    check_against_newton(model, PLANE, 1, XYZ(0, 20));
  }
}

TEST(a_block_may_overhang) {
  check_against_newton(loose_blocks(CONTACT_QUA8, 3, 1, COULOMB(0.3)), PLANE, 1, XYZ(3, 20));
}

TEST(slides_that_nothing_resists_are_removed) {
  const contact_model *model = loose_blocks(CONTACT_QUA4, 0, 1, COULOMB(0));
  check_against_newton(model, PLANE | CONTACT_CAN_FRICTIONLESS, 1, XYZ(0, 20));
  CLOSE(totals_of(solve(model, NULL), 0).max_pressure, 50, 1e-8);
}

TEST(a_load_cycle_leaves_the_same_slip) {
  contact_model *model = greco(CONTACT_QUA4, 8, COULOMB(0.5), 0, 50);
  OK(contact_model_add_load(model,
                            &CONTACT_STRUCT(contact_load, .kind = CONTACT_PRESSURE,
                                            .groups = NAMES("left"), .value = {{.value = 100}},
                                            .amplitude = AMPLITUDE(0, 0, 1, 1, 2, -0.3, 3, 0))));
  OK(contact_model_set_steps(model, 3, (double[]){1, 2, 3}, (int32_t[]){2, 2, 2}));
  check_against_newton(model, PLANE, 6, XYZ(0));
}

RUN_TESTS(CASE(the_greco_block_has_its_published_states), CASE(friction_may_be_none_tiny_or_huge),
          CASE(no_load_gives_no_force), CASE(the_cube_obeys_the_round_cone),
          CASE(a_support_may_drag_a_point), CASE(a_node_may_lie_in_two_interfaces),
          CASE(loose_blocks_fall_and_settle_whatever_their_stiffness), CASE(a_block_may_overhang),
          CASE(slides_that_nothing_resists_are_removed), CASE(a_load_cycle_leaves_the_same_slip))
