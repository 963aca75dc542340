/* Thermal strain, and values given node by node. */
#include "mesh/mesh.h"
#include "support/scene.h"

static const double EXPANSION = 1.2e-5;

static contact_model *expanding(const contact_mesh *mesh, contact_hypothesis hypothesis) {
  contact_model *model = model_of(mesh, hypothesis, YOUNG, POISSON);
  OK(contact_model_add_material(model,
                                &CONTACT_STRUCT(contact_material, .young = YOUNG,
                                                .poisson = POISSON, .expansion = EXPANSION)));
  return model;
}

#define HEAT(model, ...)                                                                           \
  contact_model_add_load(model,                                                                    \
                         &CONTACT_STRUCT(contact_load, .kind = CONTACT_TEMPERATURE, __VA_ARGS__))

static double *stresses_of(const contact_analysis *analysis, const contact_mesh *mesh) {
  double *stresses = ARRAY(double, 6 * mesh->nodes);
  OK(contact_analysis_get_stresses(analysis, stresses));
  return stresses;
}

static double along_x(const double x[3], void *data) {
  (void)data;
  return 10 * x[0];
}

TEST(a_column_between_walls_carries_its_thermal_stress) {
  const struct {
    contact_cell kind;
    contact_hypothesis hypothesis;
    double stiffening, volume;
  } cases[] = {{CONTACT_QUA4, CONTACT_PLANE_STRESS, 1, 6},
               {CONTACT_TRI6, CONTACT_PLANE_STRAIN, 1 / (1 - POISSON), 12},
               {CONTACT_QUA8, CONTACT_AXISYMMETRIC, 1, 12 * CT_PI},
               {CONTACT_HEX27, CONTACT_3D, 1, 6},
               {CONTACT_WEDGE15, CONTACT_3D, 1, 6}}; /* Plane strain is pressed along two axes. */
  for (int32_t i = 0; i < COUNT_OF(cases); i++) {
    const contact_direction up = cases[i].hypothesis == CONTACT_3D ? CONTACT_Z : CONTACT_Y;
    const contact_mesh *mesh = grid(cases[i].kind, XYZ(0), XYZ(2, 3, 1), CELLS(2, 2, 2));
    contact_model *model = expanding(mesh, cases[i].hypothesis);
    hold(model, "left", CONTACT_X, 0);
    if (up == CONTACT_Z) hold(model, "front", CONTACT_Y, 0);
    hold(model, "top", up, 0);
    on_floor(model, "bottom", NULL);
    OK(HEAT(model, .value = {{.value = 100}}));
    const contact_analysis *analysis = solve(model, NULL);
    const double pressure = cases[i].stiffening * YOUNG * EXPANSION * 100;
    CLOSE(totals_of(analysis, 0).max_pressure, pressure, 1e-9);
    CLOSE(stresses_of(analysis, mesh)[up], -pressure, 1e-9);
    NEAR(stresses_of(analysis, mesh)[0], 0, 1e-9 * pressure);
    CLOSE(energy_of(analysis), pressure * EXPANSION * 100 * cases[i].volume / 2, 1e-9);
  }
}

TEST(a_linear_temperature_bends_a_free_plate_without_stress) {
  const contact_mesh *mesh = grid(CONTACT_QUA8, XYZ(0), XYZ(2, 3), CELLS(2, 2));
  contact_model *model = expanding(mesh, CONTACT_PLANE_STRESS);
  hold(model, "bottom", CONTACT_Y, 0);
  OK(HEAT(model, .value = {{.function = along_x}}));
  const contact_analysis *analysis = solve(model, NULL);
  const double *stresses = stresses_of(analysis, mesh);
  for (int32_t k = 0; k < 6 * mesh->nodes; k++) NEAR(stresses[k], 0, 1e-8);
  CLOSE(displacement_at(analysis, XYZ(2, 3)).c[1], EXPANSION * 20 * 3, 1e-9);
  NEAR(energy_of(analysis), 0, 1e-15);
}

TEST(temperatures_add_up_by_region_and_in_time) {
  const contact_mesh *mesh = stack(grid(CONTACT_QUA4, XYZ(0), XYZ(1, 1), CELLS(1, 1)),
                                   grid(CONTACT_QUA4, XYZ(0, 2), XYZ(1, 3), CELLS(1, 1)));
  contact_model *model = expanding(mesh, CONTACT_PLANE_STRESS);
  hold(model, "lower.left", CONTACT_X, 0);
  hold(model, "upper.left", CONTACT_X, 0);
  OK(HEAT(model, .value = {{.value = 10}}));
  OK(HEAT(model, .groups = NAMES("upper"), .value = {{.value = 40}},
          .amplitude = AMPLITUDE(0, 0, 2, 1)));
  const contact_analysis *analysis = solve(model, NULL);
  CLOSE(displacement_at(analysis, XYZ(1, 0)).c[0], EXPANSION * 10, 1e-9);
  CLOSE(displacement_at(analysis, XYZ(1, 3)).c[0], EXPANSION * 30, 1e-9);
  double temperature[8];
  assert_string_equal(contact_analysis_variable(analysis, 0)->name, "temperature");
  OK(contact_analysis_get_variable(analysis, 0, temperature));
  for (int32_t node = 0; node < 8; node++) CLOSE(temperature[node], node < 4 ? 10 : 30, 1e-14);
}

TEST(nodal_values_stand_for_fields) {
  const contact_mesh *mesh = grid(CONTACT_QUA4, XYZ(0), XYZ(2, 3), CELLS(3, 3));
  double *scalars = ARRAY(double, mesh->nodes);
  double *vectors = ARRAY(double, 2 * mesh->nodes);
  for (int32_t node = 0; node < mesh->nodes; node++) {
    scalars[node] = along_x(ct_mesh_position(mesh, node).c, NULL);
    vectors[2 * node + 1] = mesh->coordinates[2 * node + 1] == 3 ? scalars[node] : 0;
  }
  const contact_field field = {.function = along_x};
  contact_model *by_field = expanding(mesh, CONTACT_PLANE_STRAIN);
  contact_model *by_node = expanding(mesh, CONTACT_PLANE_STRAIN);
  contact_support support = CONTACT_STRUCT(contact_support, .boundary = "bottom",
                                           .direction = CONTACT_Y, .nodal = scalars);
  contact_load force = CONTACT_STRUCT(contact_load, .kind = CONTACT_POINT_FORCE, .nodal = vectors);
  OK(contact_model_add_support(by_node, &support));
  OK(contact_model_add_load(by_node, &force));
  OK(HEAT(by_node, .nodal = scalars));
  support.nodal = force.nodal = NULL;
  support.displacement = force.value[1] = field;
  force.groups = NAMES("top");
  OK(contact_model_add_support(by_field, &support));
  OK(contact_model_add_load(by_field, &force));
  OK(HEAT(by_field, .value = {field}));
  const ct_vector expected = displacement_at(solve(by_field, NULL), XYZ(2, 3));
  const ct_vector actual = displacement_at(solve(by_node, NULL), XYZ(2, 3));
  for (int32_t k = 0; k < 2; k++) CLOSE(actual.c[k], expected.c[k], 1e-12);
}

TEST(mistakes_in_heating_are_named) {
  const contact_mesh *mesh = grid(CONTACT_QUA4, XYZ(0), XYZ(1, 1), CELLS(1, 1));
  contact_model *model = model_of(mesh, CONTACT_PLANE_STRAIN, YOUNG, POISSON);
  const double values[4] = {0, NAN};
  REFUSED(HEAT(model, .nodal = values), "the temperature is nan");
  REFUSED(HEAT(model, .groups = NAMES("top")), "not a region");
  REFUSED(contact_model_add_load(
              model, &CONTACT_STRUCT(contact_load, .groups = NAMES("top"), .nodal = values)),
          "can have nodal values");
  OK(HEAT(model, .value = {{.value = 1}}));
  (void)analyse(model, NULL);
  CONTAINS(logged, "no material has an expansion");
}

RUN_TESTS(CASE(a_column_between_walls_carries_its_thermal_stress),
          CASE(a_linear_temperature_bends_a_free_plate_without_stress),
          CASE(temperatures_add_up_by_region_and_in_time), CASE(nodal_values_stand_for_fields),
          CASE(mistakes_in_heating_are_named))
