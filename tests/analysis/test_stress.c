/* The stress formulation, against closed forms and against the displacement formulation. */
#include "analysis/stress/stress.h"
#include "linalg/dense.h"
#include "linalg/direct/cholesky.h"
#include "plane.h"

static const ct_airy_field *field_of(const contact_analysis *analysis) {
  return &((const ct_stress *)analysis->self)->kept->field;
}

static double *stresses_of(const contact_analysis *analysis) {
  double *stresses = ARRAY(double, 6 * analysis->model->solid.mesh->nodes);
  OK(contact_analysis_get_stresses(analysis, stresses));
  return stresses;
}

/* Solves in both formulations. Under forces alone, their energies bracket the exact one. */
static contact_analysis *bracketed(contact_model *model, double width) {
  const double lower = energy_of(solve(model, NULL));
  contact_analysis *dual = solve(in_stress(model), NULL);
  NEAR(energy_of(dual) / lower, 1 + width / 2, width / 2);
  return dual;
}

FUNCTION(bending, 200 * (x[1] - 0.5))

TEST(pure_bending_is_exact_on_every_kind_of_cell) {
  for (int32_t k = 0; k < COUNT_OF(PLANE_KINDS); k++) {
    const contact_mesh *mesh = jiggle(square(PLANE_KINDS[k], 3), 0.06);
    contact_model *model = in_stress(steel(mesh));
    OK(contact_model_set_thickness(model, 3));
    hold(model, "left", CONTACT_NORMAL, 0);
    load(model, CONTACT_TRACTION, "right", FIELD(bending), (contact_field){0});
    const contact_analysis *analysis = solve(model, NULL);
    const double *stress = stresses_of(analysis);
    CLOSE(energy_of(analysis), 3 * 200 * 200 / (24 * YOUNG), 1e-10);
    for (int32_t node = 0; node < mesh->nodes; node++) {
      NEAR(stress[6 * node], bending(ct_mesh_position(mesh, node).c, NULL), 1e-8);
      NEAR(ct_norm(5, stress + 6 * node + 1), 0, 1e-8);
    }
  }
  CONTAINS(logged, "nothing resists a rigid motion");
}

/* The traction on a side at one end, from the stress itself. */
static ct_vector side_traction(const ct_airy_field *field, int32_t triangle, int32_t edge,
                               int32_t end) {
  const ct_hct hct = ct_airy_place(field->airy, triangle);
  const int32_t side = ct_side_of(&field->airy->mesh.triangle[triangle], edge);
  const ct_vector n = ct_outward(hct.tangent[side]);
  ct_hct_tensors stress;
  ct_airy_field_stress(field, triangle, &hct, &stress);
  const double *s = stress.at[side][end];
  return XYZ(s[0] * n.c[0] + s[2] * n.c[1], s[2] * n.c[0] + s[1] * n.c[1]);
}

static ct_vector divergence(const ct_airy_field *field, int32_t triangle, int32_t third) {
  const ct_hct hct = ct_airy_place(field->airy, triangle);
  ct_hct_tensors stress;
  ct_vector sum = {{0}};
  ct_airy_field_stress(field, triangle, &hct, &stress);
  for (int32_t k = 0; k < 3; k++) {
    const ct_vector facing =
        vec_minus(ct_hct_point(&hct, third, (k + 2) % 3), ct_hct_point(&hct, third, (k + 1) % 3));
    const ct_vector g = vec_scale(-1.5 / hct.area, ct_outward(facing));
    const double *s = stress.at[third][k];
    sum = vec_add(sum, 1, XYZ(s[0] * g.c[0] + s[2] * g.c[1], s[2] * g.c[0] + s[1] * g.c[1]));
  }
  return sum;
}

TEST(equilibrium_holds_to_round_off_round_a_loaded_hole) {
  contact_model *model = steel(ring(5, 32));
  clamp(model, "outer");
  pull(model, "inner", XYZ(30, -70));
  load(model, CONTACT_BODY_FORCE, NULL, (contact_field){.value = 5}, (contact_field){.value = -20});
  const ct_airy_field *field = field_of(bracketed(model, 0.04));
  const ct_triangulation *mesh = &field->airy->mesh;
  for (int32_t k = 0; k < 3 * mesh->triangles; k++)
    NEAR(vec_length(vec_add(divergence(field, k / 3, k % 3), 1, XYZ(5, -20))), 0, 1e-7);
  for (int32_t k = 0; k < 2 * mesh->edges; k++) {
    const int32_t *triangle = mesh->edge[k / 2].triangle;
    if (field->airy->rim_of[k / 2] >= 0) continue;
    const ct_vector beyond =
        triangle[1] < 0 ? XYZ(-30, 70) : side_traction(field, triangle[1], k / 2, 1 - k % 2);
    NEAR(vec_length(vec_add(side_traction(field, triangle[0], k / 2, k % 2), 1, beyond)), 0, 1e-8);
  }
}

/* phi = sinh(2 y) cos(2 x) is harmonic, so xx = -yy. */
FUNCTION(wave_xx, 4 * sinh(2 * x[1]) * cos(2 * x[0]))
FUNCTION(wave_yy, -4 * sinh(2 * x[1]) * cos(2 * x[0]))
FUNCTION(wave_xy, 4 * cosh(2 * x[1]) * sin(2 * x[0]))
FUNCTION(wave_ux, 2 * (1 + POISSON) / YOUNG * sinh(2 * x[1]) * sin(2 * x[0]))
FUNCTION(wave_uy, -2 * (1 + POISSON) / YOUNG * cosh(2 * x[1]) * cos(2 * x[0]))

/* The root mean square errors of the stress, in the thirds, and of the nodes' displacement. */
static ct_vector wave_errors(int32_t n) {
  const contact_mesh *mesh = square(CONTACT_TRI3, n);
  contact_model *model = in_stress(steel(mesh));
  hold(model, "left", CONTACT_X, 0);
  hold(model, "bottom", CONTACT_X, 0);
  OK(contact_model_add_support(model, &CONTACT_STRUCT(contact_support, .boundary = "bottom",
                                                      .direction = CONTACT_Y,
                                                      .displacement = FIELD(wave_uy))));
  load(model, CONTACT_TRACTION, "right", FIELD(wave_xx), FIELD(wave_xy));
  load(model, CONTACT_TRACTION, "top", FIELD(wave_xy), FIELD(wave_yy));
  const contact_analysis *analysis = solve(model, NULL);
  const ct_airy_field *field = field_of(analysis);
  double sum[2] = {0};
  for (int32_t k = 0; k < 9 * mesh->cells; k++) {
    const ct_hct hct = ct_airy_place(field->airy, k / 9);
    const ct_vector x = ct_hct_point(&hct, k / 3 % 3, k % 3);
    ct_hct_tensors stress;
    ct_airy_field_stress(field, k / 9, &hct, &stress);
    const double *s = stress.at[k / 3 % 3][k % 3];
    sum[0] += pow(s[0] - wave_xx(x.c, NULL), 2) + pow(s[1] - wave_yy(x.c, NULL), 2) +
              pow(s[2] - wave_xy(x.c, NULL), 2);
  }
  for (int32_t node = 0; node < mesh->nodes; node++) {
    const ct_vector x = ct_mesh_position(mesh, node);
    const double *u = analysis->results.displacement + 2 * node;
    sum[1] += pow(u[0] - wave_ux(x.c, NULL), 2) + pow(u[1] - wave_uy(x.c, NULL), 2);
  }
  return XYZ(sqrt(sum[0] / mesh->cells), sqrt(sum[1] / mesh->nodes));
}

TEST(stresses_and_displacements_converge_at_second_order) {
  const ct_vector coarse = wave_errors(8);
  const ct_vector fine = wave_errors(16);
  NEAR(log2(coarse.c[0] / fine.c[0]), 2, 0.1);
  assert_true(log2(coarse.c[1] / fine.c[1]) > 1.9);
}

TEST(a_supported_hole_takes_its_share_of_the_load) {
  contact_model *model = steel(ring(8, 48));
  clamp(model, "outer");
  clamp(model, "inner");
  load(model, CONTACT_BODY_FORCE, NULL, (contact_field){.value = 5}, (contact_field){.value = -20});
  const ct_vector expected = reaction_of(solve(model, NULL), 1);
  const ct_vector found = reaction_of(bracketed(model, 0.03), 1);
  NEAR(vec_length(vec_minus(found, expected)), 0, 0.005 * vec_length(expected));
}

/* Lame's ring: with no motion at the radius 2, u = a (r - 4 / r). */
TEST(a_curved_roller_holds_a_pressed_ring) {
  contact_model *model = in_stress(steel(ring(4, 64)));
  hold(model, "outer", CONTACT_NORMAL, 0);
  press(model, "inner", 100);
  const double a = -100 / (YOUNG / (1 - POISSON) + 4 * YOUNG / (1 + POISSON));
  CLOSE(energy_of(solve(model, NULL)), CT_PI * 100 * -3 * a, 0.005);
}

static ct_vector turn(ct_vector x) {
  return XYZ(0.8 * x.c[0] - 0.6 * x.c[1] + 50, 0.6 * x.c[0] + 0.8 * x.c[1]);
}

TEST(oblique_symmetry_edges_give_a_uniform_stress) {
  contact_model *model = in_stress(steel(warp(jiggle(square(CONTACT_TRI3, 6), 0.03), turn)));
  hold(model, "left", CONTACT_NORMAL, 0);
  hold(model, "bottom", CONTACT_NORMAL, 0);
  hold(model, "right", CONTACT_NORMAL, 1e-3);
  const contact_analysis *analysis = solve(model, NULL);
  CLOSE(energy_of(analysis), YOUNG * 1e-6 / 2, 1e-9);
  CLOSE(reaction_of(analysis, 2).c[1], 0.6 * YOUNG * 1e-3, 1e-9);
  const ct_vector expected = vec_minus(turn(XYZ(1e-3, -POISSON * 1e-3)), turn(XYZ(0)));
  NEAR(vec_length(vec_minus(displacement_at(analysis, turn(XYZ(1, 1))), expected)), 0, 1e-12);
}

/* Each layer is held along x, and free along y. */
TEST(two_heated_materials_have_their_closed_form_stresses) {
  for (contact_hypothesis h = CONTACT_PLANE_STRAIN; h <= CONTACT_PLANE_STRESS; h++) {
    contact_mesh *mesh = square(CONTACT_QUA4, 2);
    OK(contact_mesh_add_region(mesh, "hot", 2, (int32_t[]){2, 3}));
    contact_model *model = model_of(mesh, h, YOUNG, POISSON);
    OK(contact_model_add_material(model,
                                  &CONTACT_STRUCT(contact_material, .region = "hot", .young = 7e4,
                                                  .poisson = 0.25, .expansion = 2e-5)));
    hold(model, "left", CONTACT_X, 0);
    hold(model, "right", CONTACT_X, 0);
    hold(model, "bottom", CONTACT_Y, 0);
    load(model, CONTACT_TEMPERATURE, NULL, (contact_field){.value = 50}, (contact_field){0});
    const contact_analysis *analysis = solve(in_stress(model), NULL);
    const bool thick = h == CONTACT_PLANE_STRAIN;
    const double stress = -70 / (thick ? 0.75 : 1);
    CLOSE(stresses_of(analysis)[6 * 8], stress, 1e-10);
    NEAR(stresses_of(analysis)[6 * 8 + 2], thick * stress, 1e-8);
    CLOSE(energy_of(analysis), -stress * 1e-3 * (1 + thick) / 4, 1e-10);
    CLOSE(displacement_at(analysis, XYZ(1, 1)).c[1],
          0.5 * (1e-3 - 0.25 * (1 + thick) * stress / 7e4), 1e-10);
  }
}

TEST(the_greco_block_has_the_published_zones_in_any_units) {
  const contact_analysis *analysis =
      solve(in_stress(greco(CONTACT_TRI3, 16, COULOMB(1), 100, 50)), NULL);
  const contact_totals totals = totals_of(analysis, 0);
  NEAR(totals.open, 3.75, 2.5);
  NEAR(totals.stick, 17.5, 2.5);
  CLOSE(totals.force[1], 2000, 1e-9);
  CLOSE(totals.force[0] + reaction_of(analysis, 0).c[0], -4000, 1e-9);
  check_coulomb(analysis, 0, 1, 0.01, 1e-7);
  contact_model *model = model_of(grid(CONTACT_TRI3, XYZ(0), XYZ(4e-5, 4e-5), CELLS(16, 16)),
                                  CONTACT_PLANE_STRAIN, 1.3e11, 0.2);
  hold(model, "right", CONTACT_X, 0);
  press(model, "left", 1e8);
  press(model, "top", 5e7);
  on_floor(model, "bottom", COULOMB(1));
  CLOSE(energy_of(solve(in_stress(model), NULL)), 1e-6 * energy_of(analysis), 1e-8);
}

TEST(a_loose_body_crosses_a_gap_onto_another) {
  const contact_law *const laws[] = {NULL, COULOMB(0.3), LAW(.stiffness = 1e6)};
  for (int32_t k = 0; k < 3; k++) {
    contact_model *model = in_stress(pile(PLANE_KINDS[k + 1], 3, 0.01, laws[k]));
    press(model, "upper.top", 100);
    const contact_analysis *analysis = solve(model, NULL);
    for (int32_t p = 0; p < totals_of(analysis, 0).points; p++)
      CLOSE(point_of(analysis, 0, p).pressure, 100, 1e-7);
    CLOSE(displacement_at(analysis, XYZ(1, 3)).c[1], -0.01 - 200 / YOUNG - (k == 2) * 1e-4, 1e-8);
  }
}

TEST(friction_remembers_a_cycle_as_the_displacement_formulation_does) {
  contact_model *model = greco(CONTACT_QUA8, 8, COULOMB(0.3), 0, 100);
  OK(contact_model_set_steps(model, 3, (double[]){1, 2, 3}, (int32_t[]){1, 2, 2}));
  OK(contact_model_add_load(model, &CONTACT_STRUCT(contact_load, .groups = NAMES("left"),
                                                   .value = {{.value = 150}},
                                                   .amplitude = AMPLITUDE(1, 0, 2, 1, 3, 0))));
  const contact_analysis *primal = solve(model, NULL);
  const contact_analysis *dual = solve(in_stress(model), NULL);
  assert_true(point_of(primal, 0, 0).slip[0] > 0);
  CLOSE(totals_of(dual, 0).force[0], totals_of(primal, 0).force[0], 0.01);
  CLOSE(displacement_at(dual, XYZ(20, 0)).c[0], displacement_at(primal, XYZ(20, 0)).c[0], 0.03);
}

/* Hertz: a roller of radius R under P has the peak pressure sqrt(P E / (pi R)) in plane stress. */
static ct_vector graded(ct_vector x) {
  return XYZ(8 * pow(x.c[0], 3) + 0.6 * x.c[0], 8 * pow(x.c[1], 3) + 0.6 * x.c[1]);
}

TEST(a_moving_roller_gives_the_pressure_of_hertz) {
  contact_model *model = in_stress(steel(warp(square(CONTACT_QUA4, 20), graded)));
  const contact_obstacle roller = {
      .size = sizeof roller, .shape = CONTACT_SHAPE_SPHERE, .point = {0, -10.5}, .radius = 10};
  hold(model, "left", CONTACT_X, 0);
  hold(model, "top", CONTACT_Y, 0);
  OK(contact_model_add_interface(model, &CONTACT_STRUCT(contact_interface, .name = "roller",
                                                        .boundary = NAMES("bottom"),
                                                        .obstacle = &roller, .move = {0, 0.52})));
  const contact_totals totals = totals_of(solve(model, NULL), 0);
  CLOSE(totals.max_pressure, sqrt(2 * totals.force[1] * YOUNG / (10 * CT_PI)), 0.02);
}

TEST(a_supported_edge_may_be_in_contact_too) {
  contact_model *model = greco(CONTACT_QUA8, 6, NULL, 100, 50);
  hold(model, "bottom", CONTACT_X, 0);
  const contact_analysis *analysis = bracketed(model, 0.02);
  CLOSE(reaction_of(analysis, 0).c[0] + reaction_of(analysis, 1).c[0], -4000, 1e-8);
}

TEST(a_point_support_may_only_place_the_body) {
  contact_model *model = in_stress(steel(square(CONTACT_TRI3, 4)));
  on_floor(model, "bottom", NULL);
  press(model, "top", 100);
  hold_point(model, XYZ(0.5, 0.5), CONTACT_X);
  CLOSE(displacement_at(solve(model, NULL), XYZ(1, 0)).c[0], 50 * POISSON / YOUNG, 1e-8);
  assert_string_equal(logged, "");
  press(model, "left", 1);
  FAILS(contact_analysis_advance(analyse(model, NULL),
                                 &(contact_report){.size = sizeof(contact_report)}),
        CONTACT_ERROR_UNSUPPORTED, "no point forces");
  hold_point(model, XYZ(1, 1), CONTACT_Y);
  FAILS(contact_analysis_create(model, NULL, &(contact_analysis *){0}), CONTACT_ERROR_UNSUPPORTED,
        "no point forces");
}

TEST(loads_that_nothing_balances_are_reported) {
  contact_model *lifted = in_stress(greco(CONTACT_TRI3, 4, COULOMB(0.5), 0, -50));
  assert_int_equal(attempt(analyse(lifted, NULL)).outcome, CONTACT_NO_EQUILIBRIUM);
  CONTAINS(contact_context_message(context), "along +y");
  contact_model *loose = in_stress(steel(square(CONTACT_TRI3, 4)));
  press(loose, "right", 10);
  assert_int_equal(attempt(analyse(loose, NULL)).outcome, CONTACT_NO_EQUILIBRIUM);
  CONTAINS(contact_context_message(context), "along -x");
  press(loose, "left", 10);
  CLOSE(displacement_at(solve(loose, NULL), XYZ(0)).c[0], 5 / YOUNG, 1e-9);
}

TEST(leaving_the_linear_theory_earns_a_warning) {
  contact_model *model = in_stress(pile(CONTACT_QUA4, 8, 0, NULL));
  press(model, "upper.top", 100);
  hold(model, "upper.right", CONTACT_X, 0.3);
  (void)solve(model, NULL);
  CONTAINS(logged, "small-sliding");
  CONTAINS(logged, "small strain");
}

/* A slit between the nodes (1, 2) and (3, 2) of a plate of 4 x 4 cells. Its lips share their tips.
 */
TEST(a_closed_crack_carries_the_pressure_of_a_whole_plate) {
  contact_mesh *mesh = grid(CONTACT_QUA4, XYZ(0), XYZ(4, 4), CELLS(4, 4));
  OK(contact_mesh_add_nodes(mesh, 1, (double[]){2, 2}, NULL));
  for (int64_t k = mesh->start[8]; k < mesh->start[16]; k++) {
    if (mesh->node[k] == 12) mesh->node[k] = 25;
  }
  OK(contact_mesh_add_node_set(mesh, "below", 3, (int32_t[]){11, 12, 13}));
  OK(contact_mesh_add_node_set(mesh, "above", 3, (int32_t[]){11, 25, 13}));
  contact_model *model = in_stress(steel(mesh));
  hold(model, "bottom", CONTACT_Y, 0);
  hold(model, "left", CONTACT_X, 0);
  press(model, "top", 100);
  touch(model, "above", "below", COULOMB(0.3));
  const contact_analysis *analysis = solve(model, NULL);
  CLOSE(energy_of(analysis), 8e4 / YOUNG, 1e-9);
  CLOSE(totals_of(analysis, 0).force[1], 200, 1e-8);
}

static ct_vector doubled(ct_vector x) { return vec_scale(2, x); }

/* Lame: an interference d between rings of radii 1, 2 and 4 gives the pressure 3 E d / 20. */
TEST(a_shrink_fit_has_the_pressure_of_lame) {
  contact_model *model = in_stress(steel(stack(ring(3, 48), warp(ring(3, 48), doubled))));
  OK(contact_model_add_interface(
      model, &CONTACT_STRUCT(contact_interface, .name = "fit", .boundary = NAMES("lower.outer"),
                             .against = NAMES("upper.inner"), .offset = {.value = -1e-3})));
  const contact_analysis *analysis = solve(model, NULL);
  for (int32_t p = 0; p < 48; p++)
    CLOSE(point_of(analysis, 0, p).pressure, 3 * YOUNG * 1e-3 / 20, 0.01);
}

static void check_refused(contact_model *model, const char *words) {
  FAILS(contact_analysis_create(in_stress(model), NULL, &(contact_analysis *){0}),
        CONTACT_ERROR_UNSUPPORTED, words);
}

TEST(what_it_cannot_do_is_refused_by_name) {
  const contact_mesh *mesh = square(CONTACT_QUA4, 2);
  check_refused(greco(CONTACT_HEX8, 1, NULL, 1, 1), "three dimensions");
  check_refused(model_of(mesh, CONTACT_AXISYMMETRIC, YOUNG, POISSON), "axisymmetry");
  contact_model *model = steel(mesh);
  load(model, CONTACT_POINT_FORCE, NULL, (contact_field){.value = 1}, (contact_field){0});
  check_refused(model, "point forces");
  OK(contact_model_add_equation(
      model, &CONTACT_STRUCT(contact_equation, .terms = 1, .nodes = (int32_t[]){0},
                             .directions = (int32_t[]){0}, .coefficients = (double[]){1})));
  check_refused(model, "equations");
  OK(contact_model_add_material(
      model, &CONTACT_STRUCT(contact_material, .young = 1,
                             .maxwell = &CONTACT_STRUCT(contact_maxwell, .shear_time = 1))));
  check_refused(model, "inelastic");
  model =
      steel(stack(square(CONTACT_QUA4, 3), grid(CONTACT_QUA4, XYZ(0, 1), XYZ(1, 2), CELLS(4, 4))));
  touch(model, "upper.bottom", "lower.top", NULL);
  check_refused(model, "matching meshes");
}

TEST(every_method_and_solver_gives_the_same_answer) {
  static const char *const choices[][2] = {
      {"three_step", "dtic"},    {"blind", "dtic"},         {"three_step_cg", "dtic"},
      {"three_step_cg", "flic"}, {"three_step_cg", "ssor"}, {"symmlq", "cholesky"},
      {"symmlq", "dtic"},        {"symmlq", "flic"},        {"symmlq", "ssor"}};
  const contact_model *model = in_stress(greco(CONTACT_TRI3, 4, COULOMB(1), 100, 50));
  const double expected = energy_of(solve(model, NULL));
  for (int32_t k = 0; k < COUNT_OF(choices); k++) {
    contact_options *options = options_of("condensation");
    OK(contact_options_choose(options, "method", choices[k][0]));
    OK(contact_options_choose(options, "preconditioner", choices[k][1]));
    CLOSE(energy_of(solve(model, options)), expected, 1e-7);
  }
  for (const char *const *name = NAMES("condensation", "augmented_lagrangian", "lemke", "fpbc");
       *name; name++)
    CLOSE(energy_of(solve(model, options_of(*name))), expected, 1e-7);
  contact_backend plain = *ct_backend_find(NULL);
  plain = (contact_backend){plain.size,   "plain",     plain.data,
                            plain.factor, plain.solve, .destroy = plain.destroy};
  OK(contact_context_set_backend(context, &plain));
  CLOSE(energy_of(solve(model, NULL)), expected, 1e-9);
}

/* Two edges have two ends each, and share a uniform pressure evenly. */
TEST(the_system_of_the_next_increment_can_be_solved_apart) {
  contact_model *model = in_stress(pile(CONTACT_QUA4, 2, 1e-4, NULL));
  press(model, "upper.top", 24);
  OK(contact_model_set_steps(model, 1, (double[]){1}, (int32_t[]){2}));
  contact_analysis *analysis = analyse(model, NULL);
  for (int32_t increment = 1; increment <= 2; increment++) {
    const contact_system *system = NULL;
    OK(contact_analysis_next_system(analysis, &system));
    assert_int_equal(contact_system_points(system), 4);
    contact_solver *solver = NULL;
    contact_report report = {.size = sizeof report};
    double force[8];
    OK(contact_solver_create(system, NULL, &solver));
    OK(contact_solver_solve(solver, &report));
    OK(contact_solver_get_forces(solver, force));
    contact_solver_destroy(solver);
    for (int32_t p = 0; p < 4; p++) CLOSE(force[2 * p], 12.0 * increment / 4, 1e-7);
    (void)advance(analysis);
  }
  CLOSE(energy_of(analysis), 24 * 24 / YOUNG, 1e-7);
}

FUNCTION(warming, 10 + 30 * x[0] - 5 * x[1])

TEST(the_temperature_is_among_the_results) {
  const contact_mesh *mesh = square(CONTACT_QUA8, 2);
  contact_model *model = in_stress(steel(mesh));
  clamp(model, "left");
  load(model, CONTACT_TEMPERATURE, NULL, FIELD(warming), (contact_field){0});
  OK(contact_model_set_steps(model, 1, (double[]){1}, (int32_t[]){2}));
  contact_analysis *analysis = analyse(model, NULL);
  (void)advance(analysis);
  assert_string_equal(contact_analysis_variable(analysis, 0)->name, "temperature");
  double *values = ARRAY(double, mesh->nodes);
  OK(contact_analysis_get_variable(analysis, 0, values));
  for (int32_t node = 0; node < mesh->nodes; node++)
    NEAR(values[node], warming(ct_mesh_position(mesh, node).c, NULL) / 2, 1e-12);
}

TEST(a_point_support_on_a_supported_edge_changes_nothing) {
  contact_model *model = in_stress(steel(square(CONTACT_QUA4, 2)));
  hold_point(model, XYZ(0.5, 0), CONTACT_Y);
  hold(model, "bottom", CONTACT_Y, 0);
  hold(model, "left", CONTACT_X, 0);
  press(model, "top", 10);
  const contact_analysis *analysis = solve(model, NULL);
  CLOSE(energy_of(analysis), 10 * 10 / (2 * YOUNG), 1e-10);
  CLOSE(reaction_of(analysis, 0).c[1] + reaction_of(analysis, 1).c[1], 10, 1e-10);
}

TEST(a_contact_whose_sides_do_not_face_carries_nothing_and_says_so) {
  contact_model *model = in_stress(pile(CONTACT_QUA4, 2, 0, NULL));
  touch(model, "upper.right", "lower.bottom", NULL);
  press(model, "upper.top", 10);
  const contact_analysis *analysis = solve(model, NULL);
  CONTAINS(logged, "no edge of contact 'upper.right' faces the other side");
  CLOSE(totals_of(analysis, 0).force[1], 10, 1e-8);
  NEAR(totals_of(analysis, 1).max_pressure, 0, 0);
}

TEST(a_hinge_self_contact_and_too_long_a_contact_are_refused) {
  contact_mesh *hinged = square(CONTACT_QUA4, 1);
  OK(contact_mesh_add_nodes(hinged, 3, (double[]){2, 1, 2, 2, 1, 2}, NULL));
  OK(contact_mesh_add_cells(hinged, CONTACT_QUA4, 1, (int32_t[]){3, 4, 5, 6}, NULL));
  check_refused(steel(hinged), "cells touch at node 4 alone");

  contact_model *model = steel(square(CONTACT_QUA4, 2));
  OK(contact_model_add_interface(model,
                                 &CONTACT_STRUCT(contact_interface, .name = "all", .itself = 1)));
  check_refused(model, "contact 'all': the stress formulation does not let a boundary touch");

  model = steel(grid(CONTACT_TRI3, XYZ(0), XYZ(4001, 1), CELLS(4001, 1)));
  on_floor(model, "bottom", NULL);
  check_refused(model, "at most 4000 edges in contact, and there are 4001");
}

RUN_TESTS(
    CASE(leaving_the_linear_theory_earns_a_warning),
    CASE(a_closed_crack_carries_the_pressure_of_a_whole_plate),
    CASE(a_shrink_fit_has_the_pressure_of_lame), CASE(pure_bending_is_exact_on_every_kind_of_cell),
    CASE(equilibrium_holds_to_round_off_round_a_loaded_hole),
    CASE(stresses_and_displacements_converge_at_second_order),
    CASE(a_supported_hole_takes_its_share_of_the_load), CASE(a_curved_roller_holds_a_pressed_ring),
    CASE(oblique_symmetry_edges_give_a_uniform_stress),
    CASE(two_heated_materials_have_their_closed_form_stresses),
    CASE(the_greco_block_has_the_published_zones_in_any_units),
    CASE(a_loose_body_crosses_a_gap_onto_another),
    CASE(friction_remembers_a_cycle_as_the_displacement_formulation_does),
    CASE(a_moving_roller_gives_the_pressure_of_hertz), CASE(a_supported_edge_may_be_in_contact_too),
    CASE(a_point_support_may_only_place_the_body), CASE(loads_that_nothing_balances_are_reported),
    CASE(what_it_cannot_do_is_refused_by_name), CASE(every_method_and_solver_gives_the_same_answer),
    CASE(the_system_of_the_next_increment_can_be_solved_apart),
    CASE(the_temperature_is_among_the_results),
    CASE(a_point_support_on_a_supported_edge_changes_nothing),
    CASE(a_contact_whose_sides_do_not_face_carries_nothing_and_says_so),
    CASE(a_hinge_self_contact_and_too_long_a_contact_are_refused))
