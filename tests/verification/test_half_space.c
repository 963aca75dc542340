/* Hertz, Cattaneo and Mindlin, and Spence: closed forms for half-spaces, on graded blocks. */
#include "support/scene.h"

#define RADIUS 10.0
#define MODULUS (YOUNG / (1 - POISSON * POISSON))

/* Fine and nearly even up to 0.6, where it reaches 0.42; then coarser, up to 6 at 1. */
static double graded(double s) { return 0.68 * s + 5.32 * pow(s, 11); }

static double deepening(double s) { return 0.4 * s + 5.6 * pow(s, 5); }

/* The unit square or cube becomes a block whose underside is a sphere; below 0, its mirror image.
 */
static ct_vector to_indenter(int32_t up, ct_vector s) {
  ct_vector x = XYZ(graded(s.c[0]), up == 2 ? graded(s.c[1]) : 0);
  const double sag = RADIUS - sqrt(RADIUS * RADIUS - vec_dot(x, x));
  x.c[up] = sag + deepening(s.c[up]) * (1 - sag / 6);
  return x;
}

static ct_vector to_disc(ct_vector s) { return to_indenter(1, s); }

static ct_vector to_ball(ct_vector s) { return to_indenter(2, s); }

static ct_vector to_lower_disc(ct_vector s) {
  const ct_vector x = to_disc(XYZ(s.c[0], -s.c[1]));
  return XYZ(x.c[0], -x.c[1]);
}

static ct_vector to_ground(ct_vector s) { return XYZ(graded(s.c[0]), -deepening(-s.c[1])); }

static void check_hertz(const contact_analysis *a, double radius, double peak, double tolerance) {
  const contact_totals totals = totals_of(a, 0);
  const bool solid = contact_mesh_dimension(contact_model_mesh(contact_analysis_model(a))) == 3;
  int32_t inside = 0;
  VERIFY("Hertz, peak pressure", totals.max_pressure, peak, tolerance);
  for (int32_t i = 0; i < totals.points; i++) {
    const contact_point p = point_of(a, 0, i);
    const double r = hypot(p.position[0], solid ? p.position[1] : 0) / radius;
    const bool away_from_edge = r < (solid ? 0.6 : 0.8); /* About two cells. */
    if (away_from_edge) NEAR(p.pressure, peak * sqrt(1 - r * r), tolerance * peak);
    if (r < 0.93 || r > 1.1) assert_int_equal(p.state, r < 1 ? CONTACT_SLIP : CONTACT_OPEN);
    inside += away_from_edge;
  }
  assert_true(inside >= 8);
}

static void check_line(const contact_analysis *a, double force) {
  const double width = sqrt(4 * force * RADIUS / (CT_PI * MODULUS));
  check_hertz(a, width, 2 * force / (CT_PI * width), 0.035);
}

static void check_sphere(const contact_analysis *a, double force, double tolerance) {
  const double radius = cbrt(3 * force * RADIUS / (4 * MODULUS));
  check_hertz(a, radius, 3 * force / (2 * CT_PI * radius * radius), tolerance);
}

/* Only the contact holds the body up, and at first it touches in one point. */
static contact_model *pressed(const contact_mesh *mesh, contact_hypothesis hypothesis,
                              double pressure) {
  contact_model *model = model_of(mesh, hypothesis, YOUNG, POISSON);
  hold(model, "left", CONTACT_X, 0);
  if (hypothesis == CONTACT_3D) hold(model, "front", CONTACT_Y, 0);
  press(model, "top", pressure);
  on_floor(model, "bottom", NULL);
  return model;
}

TEST(hertz_cylinder_and_sphere_on_a_plane) {
  for (int32_t kind = CONTACT_TRI3; kind <= CONTACT_QUA9; kind++) {
    const int32_t n = contact_cell_nodes((contact_cell)kind) > 4 ? 30 : 80;
    const contact_mesh *mesh =
        warp(grid((contact_cell)kind, XYZ(0), XYZ(1, 1), CELLS(n, n / 2)), to_disc);
    check_line(solve(pressed(mesh, CONTACT_PLANE_STRAIN, 130), NULL), 12 * 130);
    if (kind == CONTACT_TRI3) continue; /* Its node on the axis takes too much. */
    const contact_analysis *ball = solve(pressed(mesh, CONTACT_AXISYMMETRIC, 8), NULL);
    CLOSE(totals_of(ball, 0).force[1], 36 * CT_PI * 8, 1e-9);
    check_sphere(ball, 36 * CT_PI * 8, 0.03);
  }
}

TEST(hertz_sphere_on_curved_tet10_faces) {
  const contact_mesh *mesh =
      warp(grid(CONTACT_TET10, XYZ(0), XYZ(1, 1, 1), CELLS(12, 12, 8)), to_ball);
  check_sphere(solve(pressed(mesh, CONTACT_3D, 12), NULL), 144 * 12, 0.03);
}

TEST(a_rigid_cylinder_that_comes_from_afar_keeps_its_radius) {
  contact_model *model =
      model_of(warp(grid(CONTACT_QUA8, XYZ(0, -1), XYZ(1, 0), CELLS(30, 15)), to_ground),
               CONTACT_PLANE_STRAIN, YOUNG, POISSON);
  hold(model, "left", CONTACT_X, 0);
  hold(model, "bottom", CONTACT_Y, 0);
  const contact_obstacle roller = {.size = sizeof roller,
                                   .shape = CONTACT_SHAPE_SPHERE,
                                   .point = {0, RADIUS + 5},
                                   .radius = RADIUS};
  OK(contact_model_add_interface(model, &CONTACT_STRUCT(contact_interface, .name = "roller",
                                                        .boundary = NAMES("top"),
                                                        .obstacle = &roller, .move = {0, -5.016})));
  const contact_analysis *a = solve(model, NULL);
  check_line(a, -2 * totals_of(a, 0).force[1]);
}

TEST(cattaneo_mindlin_stick_zone_under_loading_and_unloading) {
  const double mu = 0.3;
  contact_model *model = model_of(
      stack(warp(grid(CONTACT_QUA4, XYZ(-1, -1), XYZ(1, 0), CELLS(130, 24)), to_lower_disc),
            warp(grid(CONTACT_QUA4, XYZ(-1, 0), XYZ(1, 1), CELLS(170, 24)), to_disc)),
      CONTACT_PLANE_STRAIN, YOUNG, POISSON);
  OK(contact_model_set_steps(model, 3, (double[]){1, 2, 3}, (int32_t[]){1, 4, 4}));
  hold(model, "lower.bottom", CONTACT_X, 0);
  hold(model, "lower.bottom", CONTACT_Y, 0);
  hold(model, "upper.top", CONTACT_Y, -0.04);
  OK(contact_model_add_support(model, &CONTACT_STRUCT(contact_support, .boundary = "upper.top",
                                                      .displacement = {.value = 0.011},
                                                      .amplitude = AMPLITUDE(1, 0, 2, 1, 3, 0))));
  touch(model, "upper.bottom", "lower.top", COULOMB(mu));
  contact_analysis *a = analyse(model, NULL);
  int32_t factorisations = 0;
  for (int32_t i = 0; i < 5; i++) factorisations += advance(a).factorisations;
  const contact_totals pushed = totals_of(a, 0);
  for (int32_t i = 0; i < 4; i++) factorisations += advance(a).factorisations;
  const contact_totals released = totals_of(a, 0);
  const double limit = mu * pushed.force[1];
  const double width = 2 * sqrt(4 * pushed.force[1] * RADIUS / (CT_PI * MODULUS));
  NEAR(-pushed.force[0] / limit, 0.65, 0.25);
  VERIFY("Cattaneo, contact width", pushed.slip + pushed.stick, width, 0.03);
  VERIFY("stick width, loaded", pushed.stick, width * sqrt(1 + pushed.force[0] / limit), 0.04);
  VERIFY("stick width, unloaded", released.stick,
         width * sqrt(1 - (released.force[0] - pushed.force[0]) / (2 * limit)), 0.035);
  assert_int_equal(factorisations, 1);
}

/* Finest at x = 1, the edge of the punch, which is s = 0.6. */
static ct_vector to_punched_ground(ct_vector s) {
  const double beyond = (s.c[0] - 0.6) / 0.4;
  const double x = beyond < 0 ? sin(0.9 * CT_PI / 2 * s.c[0] / 0.6) / sin(0.9 * CT_PI / 2)
                              : 1 + 0.01 * expm1(8.7 * beyond);
  return XYZ(x, -0.02 * expm1(-8 * s.c[1]));
}

/* Spence (1975): with Poisson's ratio 0 and friction 0.4, the stick radius is 0.70 of the punch's.
 */
TEST(spence_flat_punch) {
  contact_mesh *mesh =
      warp(grid(CONTACT_QUA4, XYZ(0, -1), XYZ(1, 0), CELLS(100, 40)), to_punched_ground);
  for (int32_t i = 0; i <= 60; i++)
    OK(contact_mesh_add_node_set(mesh, "face", 1, (int32_t[]){101 * 40 + i}));
  contact_model *model = model_of(mesh, CONTACT_AXISYMMETRIC, 3140, 0);
  for (int32_t k = 0; k < 4; k++)
    hold(model, k < 2 ? "bottom" : "right", (contact_direction)(k % 2), 0);
  const contact_obstacle punch = {.size = sizeof punch, .direction = {0, -1}};
  OK(contact_model_add_interface(
      model, &CONTACT_STRUCT(contact_interface, .name = "punch", .boundary = NAMES("face"),
                             .obstacle = &punch, .move = {0, -0.001}, .law = COULOMB(0.4))));
  VERIFY("Spence, stick radius", sqrt(totals_of(solve(model, NULL), 0).stick / CT_PI), 0.70, 0.035);
}

RUN_TESTS(CASE(hertz_cylinder_and_sphere_on_a_plane), CASE(hertz_sphere_on_curved_tet10_faces),
          CASE(a_rigid_cylinder_that_comes_from_afar_keeps_its_radius),
          CASE(cattaneo_mindlin_stick_zone_under_loading_and_unloading), CASE(spence_flat_punch))
