/* The error bound against true errors, and adaptive refinement. */
#include "linalg/dense.h"
#include "plane.h"

static contact_model *with_error(contact_model *model, double target, int32_t limit) {
  OK(contact_model_request_error(
      model, &CONTACT_STRUCT(contact_error_request, .target = target, .max_unknowns = limit)));
  return model;
}

static contact_error_bound error_of(const contact_analysis *analysis) {
  contact_error_bound error = {.size = sizeof error};
  OK(contact_analysis_get_error(analysis, &error));
  return error;
}

static contact_error_bound measure(contact_model *model) {
  return error_of(solve(with_error(model, 0, 0), NULL));
}

FUNCTION(bending, 200 * (x[1] - 0.5))
FUNCTION(tilting, 4 * x[0] - 60)
FUNCTION(parabola, 1e-3 * x[0] * x[0])

/* The stress is exact, so the bound is the true error, which the energies give. On distorted
 * quadrilaterals they do so only nearly, since the stiffness is not integrated exactly. */
TEST(the_bound_is_the_true_error_in_pure_bending) {
  for (int32_t k = 0; k < COUNT_OF(PLANE_KINDS); k++) {
    contact_model *model = steel(jiggle(square(PLANE_KINDS[k], 4), k < 3 ? 0.05 : 0));
    OK(contact_model_set_thickness(model, 2));
    hold(model, "left", CONTACT_X, 0);
    load(model, CONTACT_TRACTION, "right", FIELD(bending), (contact_field){0});
    const contact_analysis *analysis = solve(with_error(model, 0, 0), NULL);
    const double exact = 2 * 200 * 200 / (24 * YOUNG);
    const contact_error_bound error = error_of(analysis);
    const double truth = k < 2 ? sqrt(2 * (exact - energy_of(analysis))) : 0;
    double shares[32] = {0};
    assert_true(error.guaranteed);
    const double slack = k == 1 ? 0.01 * truth : 0;
    NEAR(error.bound, truth + slack, slack + 1e-10);
    assert_string_equal(contact_analysis_variable(analysis, 0)->name, "error");
    OK(contact_analysis_get_variable(analysis, 0, shares));
    CLOSE(ct_norm(32, shares), error.bound, 1e-12);
  }
}

static contact_model *tilted(contact_cell kind, int32_t n, const contact_law *law) {
  contact_model *model = greco(kind, n, law, 0, 0);
  load(model, CONTACT_PRESSURE, "top", FIELD(tilting), (contact_field){0});
  return model;
}

TEST(with_lift_off_the_bound_is_the_gap_between_the_energies_and_is_sharp) {
  const double exact = energy_of(solve(tilted(CONTACT_QUA8, 24, NULL), NULL));
  contact_model *model = with_error(tilted(CONTACT_TRI3, 8, NULL), 0, 0);
  const contact_analysis *primal = solve(model, NULL);
  const contact_analysis *dual = solve(in_stress(model), NULL);
  const contact_error_bound error = error_of(primal);
  assert_true(error.guaranteed && error.contact > 0);
  assert_true(energy_of(primal) < exact && exact < energy_of(dual));
  CLOSE(error.bound, sqrt(2 * (energy_of(dual) - energy_of(primal))), 1e-7);
  CLOSE(error_of(dual).bound, error.bound, 1e-12);
  NEAR(error.bound / sqrt(2 * (exact - energy_of(primal))), 1.05, 0.05);
}

/* Without gaps or prescribed motions, the least potential energy is minus the strain energy. */
TEST(tresca_friction_and_ties_are_guaranteed) {
  const contact_law *const laws[] = {LAW(.kind = CONTACT_TRESCA, .shear_bound = 5),
                                     LAW(.kind = CONTACT_TIED), NULL};
  for (int32_t k = 0; k < 3; k++) {
    contact_model *model = pile(CONTACT_TRI3, 6, 0, laws[k]);
    press(model, "upper.top", 50);
    press(model, "upper.right", 100);
    const contact_analysis *primal = solve(with_error(model, 0, 0), NULL);
    const double gap = energy_of(solve(in_stress(model), NULL)) - energy_of(primal);
    assert_true(error_of(primal).guaranteed);
    NEAR(error_of(primal).bound, sqrt(2 * fabs(gap)), 1e-3 * error_of(primal).bound + 1e-7);
  }
}

FUNCTION(wedge, 4e-4 * x[0] - 0.01)

static const contact_analysis *pinched(contact_cell kind, int32_t n) {
  contact_model *model = steel(grid(kind, XYZ(0), XYZ(40, 40), CELLS(n, n)));
  const contact_obstacle ground = {.size = sizeof ground, .direction = {0, 1}};
  clamp(model, "top");
  OK(contact_model_add_interface(
      model, &CONTACT_STRUCT(contact_interface, .name = "floor", .boundary = NAMES("bottom"),
                             .obstacle = &ground, .offset = FIELD(wedge), .move = {0, 0.002})));
  return solve(with_error(model, 0, 0), NULL);
}

/* Without loads, the potential energy is the strain energy. */
TEST(gaps_and_moving_obstacles_are_in_the_bound) {
  const contact_analysis *coarse = pinched(CONTACT_TRI3, 8);
  const double truth = sqrt(2 * (energy_of(coarse) - energy_of(pinched(CONTACT_QUA8, 16))));
  assert_true(error_of(coarse).guaranteed);
  NEAR(error_of(coarse).bound / truth, 1.05, 0.05);
}

static void check_doubted(contact_model *model, const char *words) {
  const contact_error_bound error = measure(model);
  assert_false(error.guaranteed);
  CONTAINS(error.reason, words);
  assert_true(error.bound > 0 && error.relative < 1);
}

static ct_vector arched(ct_vector x) { return XYZ(x.c[0], x.c[1] + 0.1 * x.c[0] * x.c[0]); }

TEST(outside_the_theorem_it_is_an_estimate_with_a_reason) {
  check_doubted(tilted(CONTACT_TRI3, 4, COULOMB(0.2)), "Coulomb");
  check_doubted(tilted(CONTACT_TRI3, 4, LAW(.stiffness = 1e4)), "compliance");
  const contact_load_kind kinds[] = {CONTACT_PRESSURE, CONTACT_BODY_FORCE, CONTACT_TEMPERATURE};
  const char *const words[] = {"pressure", "body force", "temperature"};
  for (int32_t k = 0; k < COUNT_OF(kinds); k++) {
    contact_model *model = tilted(CONTACT_TRI3, 4, NULL);
    load(model, kinds[k], k == 0 ? "top" : NULL, FIELD(parabola), (contact_field){0});
    check_doubted(model, words[k]);
  }
  contact_model *model = tilted(CONTACT_TRI3, 4, LAW(.kind = CONTACT_TRESCA, .shear_bound = 5));
  OK(contact_model_set_steps(model, 1, (double[]){1}, (int32_t[]){2}));
  check_doubted(model, "earlier increments");
  model = steel(square(CONTACT_TRI3, 4));
  OK(contact_model_add_support(
      model, &CONTACT_STRUCT(contact_support, .boundary = "top", .displacement = FIELD(parabola))));
  check_doubted(model, "prescribed displacement");
  model = steel(warp(square(CONTACT_TRI6, 2), arched));
  clamp(model, "left");
  press(model, "top", 1);
  check_doubted(model, "curved elements");
  model = steel(ring(2, 16));
  hold(model, "outer", CONTACT_NORMAL, 0);
  pull(model, "inner", XYZ(1, 0));
  check_doubted(model, "misses a support");
}

/* Where the block lifts off, a parabola through an open node and two closed ones dips between them.
 */
TEST(a_quadratic_edge_that_dips_into_the_floor_is_not_guaranteed) {
  int32_t dips = 0;
  for (int32_t n = 3; n < 8; n++) {
    const contact_analysis *analysis = solve(with_error(tilted(CONTACT_QUA8, n, NULL), 0, 0), NULL);
    double lowest = 0;
    for (int32_t k = 0; k < n; k++) {
      double y[3];
      for (int32_t i = 0; i < 3; i++)
        y[i] = displacement_at(analysis, XYZ((2 * k + i) * 20.0 / n)).c[1];
      lowest = fmin(lowest, fmin(-y[0] + 6 * y[1] + 3 * y[2], 3 * y[0] + 6 * y[1] - y[2]));
    }
    dips += lowest < -1e-7;
    assert_false(lowest < -1e-7 && error_of(analysis).guaranteed);
  }
  assert_true(dips > 0);
}

TEST(free_expansion_has_no_error_to_chase) {
  contact_model *model = steel(square(CONTACT_TRI3, 3));
  OK(contact_model_add_material(
      model, &CONTACT_STRUCT(contact_material, .young = YOUNG, .expansion = 1e-5)));
  load(model, CONTACT_TEMPERATURE, NULL, (contact_field){.value = 80}, (contact_field){0});
  const contact_error_bound error = error_of(solve(with_error(model, 0.01, 0), NULL));
  assert_true(error.guaranteed && error.refinements == 0 && error.relative < 1e-4);
}

static contact_model *bracket(contact_cell kind) {
  contact_model *model = steel(square(kind, 2));
  clamp(model, "left");
  press(model, "top", 10);
  return model;
}

TEST(refinement_meets_the_target_and_keeps_the_problem) {
  const double exact = energy_of(solve(with_error(bracket(CONTACT_QUA8), 0.02, 0), NULL));
  for (int32_t k = 0; k < COUNT_OF(PLANE_KINDS); k++) {
    const double target = k < 2 ? 0.2 : 0.06;
    contact_model *model = with_error(bracket(PLANE_KINDS[k]), target, 0);
    OK(contact_model_add_probe(model, "tip", (double[]){1, 1, 0}));
    const contact_analysis *analysis = solve(model, NULL);
    const contact_error_bound error = error_of(analysis);
    double u[3];
    assert_true(error.guaranteed && error.relative <= target && error.refinements > 0);
    assert_true(error.bound >= sqrt(2 * (exact - energy_of(analysis))));
    assert_true(contact_model_mesh(contact_analysis_model(analysis))->cells >
                contact_model_mesh(model)->cells);
    CLOSE(reaction_of(analysis, 0).c[1], 10, 1e-9);
    OK(contact_analysis_get_probe(analysis, 0, u, NULL));
    CLOSE(u[1], displacement_at(analysis, XYZ(1, 1)).c[1], 1e-9);
  }
}

TEST(refinement_keeps_interfaces_matching_through_a_history) {
  contact_model *model = pile(CONTACT_QUA4, 2, 0, COULOMB(0.5));
  OK(contact_model_set_steps(model, 2, (double[]){1, 2}, (int32_t[]){1, 1}));
  press(model, "upper.top", 100);
  OK(contact_model_add_load(model, &CONTACT_STRUCT(contact_load, .groups = NAMES("upper.right"),
                                                   .value = {{.value = 100}},
                                                   .amplitude = AMPLITUDE(0, 0, 1, 1, 2, 0))));
  contact_analysis *analysis = analyse(with_error(model, 0.04, 0), NULL);
  for (int32_t i = 0; i < 2; i++) {
    (void)advance(analysis);
    assert_true(error_of(analysis).relative <= 0.04);
    CLOSE(totals_of(analysis, 0).force[1], 100, 1e-8);
  }
  assert_true(totals_of(analysis, 0).points > 3);
}

/* Linear data are interpolated exactly, so numbers for the nodes give what the field gives. */
TEST(refinement_interpolates_nodal_values_and_extends_node_sets) {
  double energy[2];
  for (int32_t nodal = 0; nodal < 2; nodal++) {
    const contact_mesh *mesh = ring(2, 8);
    double values[24];
    for (int32_t node = 0; node < 24; node++)
      values[node] = bending(ct_mesh_position(mesh, node).c, NULL);
    const contact_field field = nodal ? (contact_field){0} : FIELD(bending);
    contact_model *model = steel(mesh);
    OK(contact_model_add_material(model,
                                  &CONTACT_STRUCT(contact_material, .young = 1, .expansion = 3)));
    OK(contact_model_add_load(model,
                              &CONTACT_STRUCT(contact_load, .kind = CONTACT_TEMPERATURE,
                                              .value = {field}, .nodal = nodal ? values : NULL)));
    OK(contact_model_add_support(model, &CONTACT_STRUCT(contact_support, .boundary = "inner",
                                                        .displacement = field,
                                                        .nodal = nodal ? values : NULL)));
    hold(model, "inner", CONTACT_Y, 0);
    const contact_analysis *analysis = solve(with_error(model, 0.3, 0), NULL);
    assert_true(error_of(analysis).guaranteed && error_of(analysis).refinements > 1);
    energy[nodal] = energy_of(analysis);
  }
  CLOSE(energy[1], energy[0], 1e-8);
}

TEST(refinement_stops_at_the_limit_with_a_warning) {
  const contact_analysis *analysis = solve(with_error(bracket(CONTACT_TRI3), 1e-4, 300), NULL);
  assert_in_range(contact_analysis_unknowns(analysis), 150, 300);
  assert_true(error_of(analysis).relative > 1e-4);
  CONTAINS(logged, "max_unknowns");
}

TEST(refining_the_chords_of_a_curved_contact_earns_a_warning) {
  for (int32_t linear = 0; linear < 2; linear++) {
    contact_model *model = steel(warp(square(linear ? CONTACT_TRI3 : CONTACT_TRI6, 3), arched));
    hold(model, "left", CONTACT_X, 0);
    press(model, "top", 2000);
    on_floor(model, "bottom", NULL);
    assert_true(error_of(solve(with_error(model, 0.01, 200), NULL)).refinements > 0);
    assert_int_equal(strstr(logged, "use quadratic elements") != NULL, linear);
  }
}

TEST(mistakes_are_named) {
  contact_model *model = bracket(CONTACT_TRI3);
  REFUSED(contact_model_request_error(model, &CONTACT_STRUCT(contact_error_request, .target = 2)),
          "fraction");
  OK(contact_model_request_error(with_error(model, 0, 0), NULL));
  FAILS(contact_analysis_get_error(solve(model, NULL),
                                   &(contact_error_bound){.size = sizeof(contact_error_bound)}),
        CONTACT_ERROR_STATE, "did not ask");
  FAILS(contact_analysis_create(with_error(greco(CONTACT_HEX8, 1, NULL, 1, 1), 0.1, 0), NULL,
                                &(contact_analysis *){0}),
        CONTACT_ERROR_UNSUPPORTED, "three dimensions");
}

RUN_TESTS(CASE(refining_the_chords_of_a_curved_contact_earns_a_warning),
          CASE(gaps_and_moving_obstacles_are_in_the_bound),
          CASE(the_bound_is_the_true_error_in_pure_bending),
          CASE(with_lift_off_the_bound_is_the_gap_between_the_energies_and_is_sharp),
          CASE(tresca_friction_and_ties_are_guaranteed),
          CASE(outside_the_theorem_it_is_an_estimate_with_a_reason),
          CASE(a_quadratic_edge_that_dips_into_the_floor_is_not_guaranteed),
          CASE(free_expansion_has_no_error_to_chase),
          CASE(refinement_meets_the_target_and_keeps_the_problem),
          CASE(refinement_keeps_interfaces_matching_through_a_history),
          CASE(refinement_interpolates_nodal_values_and_extends_node_sets),
          CASE(refinement_stops_at_the_limit_with_a_warning), CASE(mistakes_are_named))
