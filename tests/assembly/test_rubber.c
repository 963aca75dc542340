/* Nearly incompressible elastic materials. */
#include "analysis/plane.h"

static const double RUBBER = 5;
static const double NU = 0.4999;

static ct_vector quarter_turn(ct_vector x) {
  return XYZ(x.c[0] * cos(x.c[1]), x.c[0] * sin(x.c[1]), x.c[2]);
}

/* Lame's tube between the radii 1 and 2, in plane strain under a pressure of 0.001. */
static contact_model *tube(contact_cell kind, contact_hypothesis hypothesis) {
  const bool round = hypothesis == CONTACT_AXISYMMETRIC;
  contact_mesh *mesh = grid(kind, XYZ(1), XYZ(2, CT_PI / 2, 0.2), CELLS(8, round ? 2 : 12, 1));
  contact_model *model = model_of(round ? mesh : warp(mesh, quarter_turn), hypothesis, RUBBER, NU);
  const bool solid = hypothesis == CONTACT_3D;
  hold(model, solid ? "front" : "bottom", CONTACT_Y, 0);
  hold(model, solid ? "back" : "top", round ? CONTACT_Y : CONTACT_X, 0);
  if (solid) hold(model, "bottom", CONTACT_Z, 0);
  if (solid) hold(model, "top", CONTACT_Z, 0);
  press(model, "left", 1e-3);
  OK(contact_model_add_probe(model, "middle", (double[]){1.5, 0, 0}));
  return model;
}

static void check_tube(contact_cell kind, contact_hypothesis hypothesis, const char *solver) {
  const contact_analysis *analysis = solve(tube(kind, hypothesis), options_of(solver));
  const double mean = 1e-3 / 3;
  const double deviator = 4 * mean / (1.5 * 1.5);
  const int32_t hoop = hypothesis == CONTACT_AXISYMMETRIC ? 2 : 1;
  double u[3];
  double stress[6];
  OK(contact_analysis_get_probe(analysis, 0, u, stress));
  CLOSE(u[0], (1 + NU) / RUBBER * 1.5 * ((1 - 2 * NU) * mean + deviator), 0.01);
  NEAR(stress[0], mean - deviator, 0.03 * deviator);
  NEAR(stress[hoop], mean + deviator, 0.03 * deviator);
  NEAR(stress[3 - hoop], 2 * NU * mean, 0.03 * deviator);
}

TEST(a_tube_swells_as_lame_says) {
  const contact_cell flat[] = {CONTACT_QUA4, CONTACT_QUA8, CONTACT_QUA9};
  for (int32_t k = 0; k < COUNT_OF(flat); k++) {
    check_tube(flat[k], CONTACT_PLANE_STRAIN, "newton");
    check_tube(flat[k], CONTACT_AXISYMMETRIC, "newton");
  }
  check_tube(CONTACT_HEX8, CONTACT_3D, "newton");
  check_tube(CONTACT_HEX20, CONTACT_3D, "newton");
  assert_string_equal(logged, "");
  check_tube(CONTACT_QUA4, CONTACT_PLANE_STRAIN, "latin");
}

FUNCTION(warmth, 10 / (x[0] * x[0]))

/* A tube held along its axis, with T = 10 / r^2: u = (1 + nu) / (1 - nu) alpha (J / r + ...) for
 * J, the integral of T r from the bore (Timoshenko and Goodier). */
TEST(a_heated_tube_expands_as_the_closed_form_says) {
  const double alpha = 1e-4;
  const contact_cell kinds[] = {CONTACT_QUA4, CONTACT_QUA9};
  for (int32_t k = 0; k < COUNT_OF(kinds); k++) {
    contact_model *model =
        model_of(grid(kinds[k], XYZ(1), XYZ(2, 0.1), CELLS(16, 1)), CONTACT_AXISYMMETRIC, 1, 0);
    OK(contact_model_add_material(model, &CONTACT_STRUCT(contact_material, .young = RUBBER,
                                                         .poisson = NU, .expansion = alpha)));
    hold(model, "bottom", CONTACT_Y, 0);
    hold(model, "top", CONTACT_Y, 0);
    load(model, CONTACT_TEMPERATURE, NULL, FIELD(warmth), (contact_field){0});
    OK(contact_model_add_probe(model, "middle", (double[]){1.5, 0, 0}));
    const double r = 1.5;
    const double inner = 10 * log(r);
    const double whole = 10 * log(2) / 3;
    double u[3];
    double stress[6];
    OK(contact_analysis_get_probe(solve(model, NULL), 0, u, stress));
    CLOSE(u[0], (1 + NU) / (1 - NU) * alpha * (inner + ((1 - 2 * NU) * r * r + 1) * whole) / r,
          0.01);
    CLOSE(stress[0], alpha * RUBBER / (1 - NU) * ((r * r - 1) * whole - inner) / (r * r), 0.03);
  }
}

FUNCTION(bending, 2e-3 * (x[1] - 0.5))

/* In pure bending of n x n QUA4, the nodes are exact up to a factor, and the strain in a cell
 * misses the curvature across it. That alone is a change of volume of k y, which costs lambda k^2
 * h^2 / 12. */
TEST(the_error_bound_counts_the_change_of_volume_that_smoothing_drops) {
  const int32_t n = 8;
  contact_model *model = model_of(square(CONTACT_QUA4, n), CONTACT_PLANE_STRAIN, RUBBER, NU);
  hold(model, "left", CONTACT_X, 0);
  hold_point(model, XYZ(0, 0.5), CONTACT_Y);
  load(model, CONTACT_TRACTION, "right", FIELD(bending), (contact_field){0});
  OK(contact_model_request_error(model, &CONTACT_STRUCT(contact_error_request, .target = 0)));
  const contact_analysis *analysis = solve(model, NULL);
  contact_error_bound error = {.size = sizeof error};
  OK(contact_analysis_get_error(analysis, &error));
  const double curvature = 2e-3 * (1 - NU * NU) / RUBBER;
  const double lame = RUBBER * NU / ((1 + NU) * (1 - 2 * NU));
  CLOSE(displacement_at(analysis, XYZ(1, 0.5)).c[1], -curvature / 2, 0.02);
  assert_true(error.guaranteed);
  CLOSE(error.bound, sqrt(lame / 12) * curvature / n, 0.02);
  CONTAINS(logged, "sharp on tri6");
}

static void prepare(contact_cell kind, contact_hypothesis hypothesis, double poisson) {
  (void)analyse(
      model_of(grid(kind, XYZ(0), XYZ(1, 1, 1), CELLS(2, 2, 2)), hypothesis, RUBBER, poisson),
      NULL);
}

TEST(cells_that_lock_earn_one_warning) {
  prepare(CONTACT_TRI3, CONTACT_PLANE_STRESS, NU);
  prepare(CONTACT_TRI3, CONTACT_PLANE_STRAIN, 0.45);
  prepare(CONTACT_TET10, CONTACT_3D, NU);
  (void)analyse(in_stress(model_of(square(CONTACT_TRI3, 2), CONTACT_PLANE_STRAIN, RUBBER, NU)),
                NULL);
  assert_null(strstr(logged, "lock"));
  prepare(CONTACT_TRI3, CONTACT_AXISYMMETRIC, 0.46);
  assert_null(strstr(strstr(logged, "incompressible") + 1, "incompressible"));
  prepare(CONTACT_TET4, CONTACT_3D, NU);
  prepare(CONTACT_WEDGE6, CONTACT_3D, NU);
  const contact_cell locking[] = {CONTACT_TRI3, CONTACT_TET4, CONTACT_WEDGE6};
  for (int32_t k = 0; k < COUNT_OF(locking); k++) CONTAINS(logged, contact_cell_name(locking[k]));
}

RUN_TESTS(CASE(a_tube_swells_as_lame_says), CASE(a_heated_tube_expands_as_the_closed_form_says),
          CASE(the_error_bound_counts_the_change_of_volume_that_smoothing_drops),
          CASE(cells_that_lock_earn_one_warning))
