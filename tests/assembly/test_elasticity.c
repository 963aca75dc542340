/* The finite elements without contact: patch tests, rank, orders of convergence, supports. */
#include "support/scene.h"

#include "analysis/analysis.h"
#include "linalg/dense.h"

static const double LAME = YOUNG * POISSON / (1 + POISSON) / (1 - 2 * POISSON);
static const double SHEAR = YOUNG / 2 / (1 + POISSON);

static contact_hypothesis natural(int32_t kind) {
  return contact_cell_dimension((contact_cell)kind) == 3 ? CONTACT_3D : CONTACT_PLANE_STRAIN;
}

static contact_mesh *unit_box(int32_t kind, int32_t n) {
  return grid((contact_cell)kind, XYZ(0), XYZ(1, 1, 1), CELLS(n, n, n));
}

/* Prescribes function(x, rows + k) as component k on every side. */
static void prescribe(contact_model *model, double (*function)(const double x[3], void *data),
                      ct_vector *rows) {
  const contact_mesh *mesh = contact_model_mesh(model);
  for (int32_t g = 0; g < mesh->groups; g++) {
    for (int32_t k = 0; k < mesh->dimension; k++) {
      OK(contact_model_add_support(model,
                                   &CONTACT_STRUCT(contact_support, .boundary = mesh->group[g].name,
                                                   .direction = (contact_direction)k,
                                                   .displacement = {0, function, rows + k})));
    }
  }
}

static double linear(const double x[3], void *row) {
  return vec_dot(*(ct_vector *)row, vec_load(3, x));
}

static void check_uniform_stress(const contact_analysis *a, const double expected[6]) {
  const int32_t nodes = a->model->solid.mesh->nodes;
  double *stresses = ARRAY(double, 6 * nodes);
  OK(contact_analysis_get_stresses(a, stresses));
  for (int32_t k = 0; k < 6 * nodes; k++)
    NEAR(stresses[k], expected[k % 6], 1e-9 * ct_norm(6, expected));
}

TEST(distorted_patches_carry_a_uniform_strain) {
  ct_vector rows[3] = {XYZ(1e-3, 2e-3, 3e-3), XYZ(-4e-3, 5e-3, 6e-3), XYZ(7e-3, 8e-3, -9e-3)};
  for (int32_t kind = CONTACT_TRI3; kind < CT_CELL_KINDS; kind++) {
    contact_model *model = model_of(jiggle(unit_box(kind, 3), 0.06), natural(kind), YOUNG, POISSON);
    prescribe(model, linear, rows);
    const double solid = natural(kind) == CONTACT_3D;
    const double mean = LAME * (6e-3 - solid * 9e-3);
    check_uniform_stress(solve(model, NULL),
                         (double[]){mean + 2e-3 * SHEAR, mean + 10e-3 * SHEAR,
                                    mean - solid * 18e-3 * SHEAR, -2e-3 * SHEAR,
                                    solid * 14e-3 * SHEAR, solid * 10e-3 * SHEAR});
  }
}

TEST(plane_stress_and_axisymmetry_carry_uniform_pressures) {
  for (int32_t kind = CONTACT_TRI3; kind <= CONTACT_QUA9; kind++) {
    for (int32_t round = 0; round < 2; round++) {
      contact_model *model =
          model_of(jiggle(unit_box(kind, 3), 0.08),
                   round ? CONTACT_AXISYMMETRIC : CONTACT_PLANE_STRESS, YOUNG, POISSON);
      if (!round) OK(contact_model_set_thickness(model, 3));
      hold(model, "bottom", CONTACT_Y, 0);
      if (!round) hold(model, "left", CONTACT_X, 0); /* The axis holds itself. */
      press(model, "right", 20);
      press(model, "top", 50);
      const contact_analysis *a = solve(model, NULL);
      check_uniform_stress(a, (double[]){-20, -50, round ? -20 : 0, 0, 0, 0});
      CLOSE(displacement_at(a, XYZ(1, 1)).c[1], (-50 + POISSON * 20 * (1 + round)) / YOUNG, 1e-10);
      CLOSE(reaction_of(a, 0).c[1], 50 * (round ? CT_PI : 3), 1e-10);
    }
  }
}

static const ct_sparse *stiffness_of(const contact_model *model) {
  const contact_system *system = NULL;
  OK(contact_analysis_next_system(analyse(model, NULL), &system));
  return &system->stiffness;
}

TEST(only_rigid_motions_cost_no_energy) {
  for (int32_t kind = CONTACT_TRI3; kind < CT_CELL_KINDS; kind++) {
    const ct_sparse *k = stiffness_of(model_of(unit_box(kind, 1), natural(kind), 1, 0.3));
    double *dense = ARRAY(double, k->rows * k->rows);
    double *values = ARRAY(double, k->rows);
    for (int32_t j = 0; j < k->rows; j++) {
      FOR_ENTRIES(e, k, j) dense[j * k->rows + k->row[e]] = k->value[e];
    }
    OK(ct_dense_eigen(context, k->rows, dense, values));
    const int32_t rigid = natural(kind) == CONTACT_3D ? 6 : 3;
    NEAR(values[rigid - 1], 0, 1e-13);
    assert_true(values[rigid] > 1e-4);
  }
}

/* u = A sin(K . x), so the body force is (lame + shear) (A . K) K + shear |K|^2 A, times the sine.
 */
static const ct_vector WAVE = {{1.3, 0.9, 0.7}};

static double wave(const double x[3], void *amplitude) {
  return ((ct_vector *)amplitude)->c[0] * sin(vec_dot(WAVE, vec_load(3, x)));
}

static double error_of_wave(int32_t kind, int32_t n) {
  const contact_mesh *mesh = unit_box(kind, n);
  const ct_vector k = vec_load(mesh->dimension, WAVE.c);
  const ct_vector amplitude = vec_load(mesh->dimension, (double[]){1e-3, -2e-3, 3e-3});
  const ct_vector f = vec_add(vec_scale((LAME + SHEAR) * vec_dot(amplitude, k), k),
                              SHEAR * vec_dot(k, k), amplitude);
  ct_vector *data = ARRAY(ct_vector, 6);
  contact_load load = {.size = sizeof load, .kind = CONTACT_BODY_FORCE};
  for (int32_t i = 0; i < 3; i++) {
    data[i].c[0] = amplitude.c[i];
    data[3 + i].c[0] = f.c[i];
    load.value[i] = (contact_field){0, wave, data + 3 + i};
  }
  contact_model *model = model_of(mesh, natural(kind), YOUNG, POISSON);
  prescribe(model, wave, data);
  OK(contact_model_add_load(model, &load));
  const double *u = solve(model, NULL)->results.displacement;
  double sum = 0;
  for (int32_t c = 0; c < mesh->cells; c++) {
    ct_placed cell;
    ct_mesh_place_cell(mesh, c, &cell);
    const ct_sampling *s = &cell.element->fine;
    for (int32_t q = 0; q < s->rule.count; q++) {
      const ct_map map = ct_map_at(&cell, &s->shape[q]);
      ct_vector error = vec_scale(-sin(vec_dot(k, map.x)), amplitude);
      for (int32_t i = 0; i < cell.element->nodes; i++) {
        error = vec_add(error, s->shape[q].value[i],
                        vec_load(mesh->dimension, u + mesh->dimension * cell.node[i]));
      }
      sum += s->rule.weight[q] * ct_map_volume(&map) * vec_dot(error, error);
    }
  }
  return sqrt(sum);
}

TEST(displacements_converge_at_the_order_of_the_element) {
  for (int32_t kind = CONTACT_TRI3; kind < CT_CELL_KINDS; kind++) {
    const int32_t order = ct_mesh_element(unit_box(kind, 1), 0)->order;
    const int32_t n = natural(kind) == CONTACT_3D ? 5 - order : 16 / order;
    NEAR(log2(error_of_wave(kind, n) / error_of_wave(kind, 2 * n)), order + 1, 0.3);
  }
}

static ct_vector to_sector(ct_vector x) { /* From 20 to 80 degrees. */
  const double angle = CT_PI / 9 + CT_PI / 3 * x.c[1];
  return XYZ(x.c[0] * cos(angle), x.c[0] * sin(angle));
}

/* Lame's thick tube, radii 1 and 2, with pressure 100 inside. */
TEST(a_sector_on_oblique_rollers_is_a_whole_tube) {
  contact_model *model =
      model_of(warp(grid(CONTACT_QUA8, XYZ(1, 0), XYZ(2, 1), CELLS(8, 8)), to_sector),
               CONTACT_PLANE_STRESS, YOUNG, POISSON);
  hold(model, "bottom", CONTACT_NORMAL, 0);
  hold(model, "top", CONTACT_NORMAL, 0);
  press(model, "left", 100);
  const contact_analysis *a = solve(model, NULL);
  const ct_vector bore = to_sector(XYZ(1, 0));
  const double opening = 100 / YOUNG * (5.0 / 3 + POISSON);
  NEAR(vec_length(vec_add(displacement_at(a, bore), -opening, bore)), 0, 1e-4 * opening);
  CLOSE(reaction_of(a, 0).c[0], 100 * bore.c[1], 1e-9);
  CLOSE(reaction_of(a, 0).c[1], -100 * bore.c[0], 1e-9);
}

TEST(a_normal_support_round_a_corner_holds_both_sides) {
  contact_mesh *mesh = unit_box(CONTACT_QUA4, 1);
  OK(contact_mesh_add_boundary(mesh, "corner", CONTACT_LINE2, 2, (int32_t[]){0, 1, 0, 2}));
  contact_model *model = model_of(mesh, CONTACT_PLANE_STRAIN, YOUNG, POISSON);
  hold(model, "corner", CONTACT_NORMAL, 0.01);
  const ct_vector u = displacement_at(solve(model, NULL), XYZ(1, 1));
  NEAR(u.c[0], -0.01, 1e-14);
  NEAR(u.c[1], -0.01, 1e-14);
}

TEST(two_materials_under_their_weight_and_a_point_force) {
  contact_mesh *mesh = grid(CONTACT_QUA8, XYZ(0), XYZ(1, 4), CELLS(1, 2));
  OK(contact_mesh_add_region(mesh, "soft", 1, (int32_t[]){1}));
  contact_model *model = model_of(mesh, CONTACT_PLANE_STRESS, 1, 0);
  OK(contact_model_add_material(
      model, &CONTACT_STRUCT(contact_material, .region = "soft", .young = 1000)));
  OK(contact_model_add_material(model, &CONTACT_STRUCT(contact_material, .young = 4000)));
  OK(contact_model_set_thickness(model, 2));
  hold(model, "bottom", CONTACT_Y, 0);
  hold(model, "left", CONTACT_X, 0);
  OK(contact_model_add_load(model, &CONTACT_STRUCT(contact_load, .kind = CONTACT_BODY_FORCE,
                                                   .value = {[1] = {.value = -3}})));
  OK(contact_model_add_load(model, &CONTACT_STRUCT(contact_load, .kind = CONTACT_POINT_FORCE,
                                                   .point = {0.01, 3}, .value = {{.value = 7}})));
  OK(contact_model_add_probe(model, "inside", (double[]){0.3, 0.5, 0}));
  const contact_analysis *a = solve(model, NULL);
  CLOSE(displacement_at(a, XYZ(1, 4)).c[1], -3 * (6 / 4000.0 + 2 / 1000.0), 1e-10);
  CLOSE(reaction_of(a, 0).c[1], 3 * 4 * 2, 1e-10);
  CLOSE(reaction_of(a, 1).c[0], -7, 1e-10);
  CLOSE(energy_of(a), 9 * (56 / 4000.0 + 8 / 1000.0) / 3, 1e-10);
  double u[3];
  double stress[6];
  OK(contact_analysis_get_probe(a, 0, u, stress));
  CLOSE(u[1], -3 * (4 * 0.5 - 0.125) / 4000, 1e-10);
  CLOSE(stress[1], -3 * 3.5, 1e-10);
}

TEST(a_very_slender_beam_solves_with_a_warning_of_round_off) {
  contact_model *model = model_of(grid(CONTACT_QUA8, XYZ(0), XYZ(1000, 1), CELLS(100, 1)),
                                  CONTACT_PLANE_STRESS, YOUNG, 0);
  hold(model, "left", CONTACT_X, 0);
  hold(model, "left", CONTACT_Y, 0);
  pull(model, "right", XYZ(0, 1e-4));
  CLOSE(displacement_at(solve(model, NULL), XYZ(1000, 0)).c[1], 1e-4 * 1e9 * 4 / YOUNG, 0.01);
  CONTAINS(logged, "round-off");
}

/* A lever: one bar's end must move twice as far as the other's. */
TEST(an_equation_shares_a_load_between_bodies) {
  const contact_mesh *bar = unit_box(CONTACT_QUA4, 1);
  contact_model *model = model_of(stack(bar, bar), CONTACT_PLANE_STRESS, 1000, 0);
  for (int32_t k = 0; k < 4; k++)
    hold(model, k < 2 ? "lower.left" : "upper.left", (contact_direction)(k % 2), 0);
  press(model, "lower.right", 5);
  for (int32_t node = 1; node < 4; node += 2) {
    OK(contact_model_add_equation(
        model, &CONTACT_STRUCT(contact_equation, .terms = 2, .nodes = (int32_t[]){node, node + 4},
                               .directions = (int32_t[]){CONTACT_X, CONTACT_X},
                               .coefficients = (double[]){2, -1})));
  }
  const contact_analysis *a = solve(model, NULL);
  CLOSE(displacement_at(a, XYZ(1, 1)).c[0], -0.002, 1e-9);
  CLOSE(reaction_of(a, 0).c[0], 1, 1e-9);
}

TEST(the_stiffness_does_not_depend_on_the_thread_count) {
  const contact_model *model =
      model_of(jiggle(unit_box(CONTACT_TRI3, 40), 0.005), CONTACT_PLANE_STRAIN, 1, 0.3);
  OK(contact_context_set_threads(context, 1));
  const ct_sparse *one = stiffness_of(model);
  OK(contact_context_set_threads(context, 3));
  const ct_sparse *three = stiffness_of(model);
  assert_memory_equal(one->value, three->value, one->start[one->columns] * sizeof(double));
}

RUN_TESTS(CASE(distorted_patches_carry_a_uniform_strain),
          CASE(plane_stress_and_axisymmetry_carry_uniform_pressures),
          CASE(only_rigid_motions_cost_no_energy),
          CASE(displacements_converge_at_the_order_of_the_element),
          CASE(a_sector_on_oblique_rollers_is_a_whole_tube),
          CASE(a_normal_support_round_a_corner_holds_both_sides),
          CASE(two_materials_under_their_weight_and_a_point_force),
          CASE(a_very_slender_beam_solves_with_a_warning_of_round_off),
          CASE(an_equation_shares_a_load_between_bodies),
          CASE(the_stiffness_does_not_depend_on_the_thread_count))
