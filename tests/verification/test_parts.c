/* Corners, edges, whole skins and gaps, each with the sides both ways round. */
#include "support/scene.h"

static const char *const FACES[2] = {"upper.bottom", "lower.top"};

#define SKIN(b) b ".left", b ".right", b ".bottom", b ".top"

static void clamp(contact_model *model, const char *boundary, ct_vector motion) {
  for (int32_t k = 0; k < contact_mesh_dimension(contact_model_mesh(model)); k++)
    hold(model, boundary, (contact_direction)k, motion.c[k]);
}

/* The lower body is clamped at its bottom, and the top of the upper one is moved. */
static const contact_analysis *pushed(const contact_mesh *mesh, int32_t side,
                                      const contact_law *law, ct_vector motion) {
  const bool solid = contact_mesh_dimension(mesh) == 3;
  contact_model *model = model_of(mesh, solid ? CONTACT_3D : CONTACT_PLANE_STRAIN, YOUNG, POISSON);
  clamp(model, "lower.bottom", XYZ(0));
  clamp(model, "upper.top", motion);
  touch(model, FACES[side], FACES[1 - side], law);
  return solve(model, NULL);
}

static double force_of(const contact_analysis *a) {
  return vec_length(vec_load(3, totals_of(a, 0).force));
}

static double slope;

/* The underside rises from a tip at x = 0.13. */
static ct_vector to_wedge(ct_vector x) {
  return XYZ(x.c[0] + 0.13, x.c[1] + slope * fabs(x.c[0]) * (1 - x.c[1] / 8));
}

/* The flat is straight between its nodes, so the tip lies on the line between two of them. */
TEST(the_tip_of_a_wedge_stays_on_a_flat) {
  for (int32_t k = 0; k < 6; k++) {
    slope = (double[]){0.1, 1, 2.5}[k / 2];
    const contact_mesh *mesh =
        stack(grid(CONTACT_TRI3, XYZ(-6, -5), XYZ(6, 0), CELLS(12, 5)),
              warp(grid(CONTACT_QUA4, XYZ(-2), XYZ(2, 8), CELLS(6, 8)), to_wedge));
    const contact_analysis *a = pushed(mesh, k % 2, NULL, XYZ(0, -0.02));
    const double flat =
        0.87 * displacement_at(a, XYZ(0)).c[1] + 0.13 * displacement_at(a, XYZ(1)).c[1];
    assert_true(flat < -1e-3);
    NEAR(displacement_at(a, XYZ(0.13)).c[1], flat, k < 2 ? 2e-3 : 1e-9);
    assert_null(strstr(logged, "penetration"));
  }
}

static ct_vector to_ridge_along_y(ct_vector x) {
  return XYZ(x.c[0], x.c[1], x.c[2] - fabs(x.c[0]) * (x.c[2] + 4) / 4);
}

static ct_vector to_keel_along_x(ct_vector x) {
  return XYZ(x.c[0] + 0.4, x.c[1] + 0.3, x.c[2] + 0.01 + fabs(x.c[1]) * (4 - x.c[2]) / 4);
}

/* They cross between the nodes of both. */
TEST(crossed_edges_touch_where_they_cross) {
  const contact_mesh *mesh = stack(
      warp(grid(CONTACT_HEX8, XYZ(-2, -2, -4), XYZ(2, 2, 0), CELLS(4, 4, 3)), to_ridge_along_y),
      warp(grid(CONTACT_HEX8, XYZ(-2, -2, 0), XYZ(2, 2, 4), CELLS(4, 4, 3)), to_keel_along_x));
  for (int32_t side = 0; side < 2; side++) {
    const contact_analysis *a = pushed(mesh, side, NULL, XYZ(0, 0, -0.02));
    const double ridge =
        0.7 * displacement_at(a, XYZ(0)).c[2] + 0.3 * displacement_at(a, XYZ(0, 1)).c[2];
    const double keel = 0.6 * displacement_at(a, XYZ(0.4, 0.3, 0.01)).c[2] +
                        0.4 * displacement_at(a, XYZ(-0.6, 0.3, 0.01)).c[2];
    NEAR(0.01 + keel, ridge, 1e-9);
  }
}

/* The beam's end lies over part of the block's last facet, and the block's over part of the beam's.
 * Its root is held, so it bends down and rests on the block's corner; hinged, it digs its own in.
 */
TEST(both_corners_of_a_short_overlap_are_felt) {
  const contact_mesh *mesh = stack(grid(CONTACT_QUA4, XYZ(9.5, -2), XYZ(13.5, 0), CELLS(4, 2)),
                                   grid(CONTACT_QUA4, XYZ(0), XYZ(10, 1), CELLS(10, 2)));
  for (int32_t k = 0; k < 4; k++) {
    contact_model *model = model_of(mesh, CONTACT_PLANE_STRESS, YOUNG, POISSON);
    clamp(model, "lower.bottom", XYZ(0));
    clamp(model, "upper.left", XYZ(0, k < 2 ? -0.02 : 0.02));
    press(model, "upper.top", k < 2 ? 0 : 5);
    touch(model, FACES[k % 2], FACES[1 - k % 2], NULL);
    const contact_analysis *a = solve(model, NULL);
    const double tip = displacement_at(a, XYZ(10)).c[1];
    const double corner = displacement_at(a, XYZ(9.5, -1e-6)).c[1];
    const double at_tip = tip - (corner + displacement_at(a, XYZ(10.5)).c[1]) / 2;
    const double at_corner = (tip + displacement_at(a, XYZ(9)).c[1]) / 2 - corner;
    NEAR(fmin(at_tip, at_corner), 0, 1e-10);
    assert_true(fmax(at_tip, at_corner) > 1e-5);
  }
}

TEST(a_small_block_on_a_coarser_one_has_one_peak_under_either_name) {
  const contact_mesh *mesh =
      stack(grid(CONTACT_TET10, XYZ(0), XYZ(10, 10, 4), CELLS(4, 4, 2)),
            grid(CONTACT_TET10, XYZ(3.1, 2.9, 4), XYZ(7, 6.6, 6), CELLS(3, 3, 1)));
  CLOSE(totals_of(pushed(mesh, 0, COULOMB(0.2), XYZ(0, 0, -1e-3)), 0).max_pressure,
        totals_of(pushed(mesh, 1, COULOMB(0.2), XYZ(0, 0, -1e-3)), 0).max_pressure, 1e-7);
}

/* Each block overhangs the other on two sides, so edges of both lie across facets. */
TEST(edges_take_their_area_from_the_faces) {
  static const contact_cell kinds[] = {CONTACT_TET4, CONTACT_HEX8, CONTACT_TET10, CONTACT_HEX20};
  for (int32_t k = 0; k < 8; k++) {
    const contact_mesh *mesh =
        stack(grid(kinds[k / 2], XYZ(0), XYZ(6, 5, 1), CELLS(5, 4, 1)),
              grid(kinds[k / 2], XYZ(1.7, 2.1, 1), XYZ(8, 7, 2), CELLS(7, 3, 1)));
    const contact_analysis *a = pushed(mesh, k % 2, LAW(.stiffness = 1e-3), XYZ(0, 0, -0.01));
    CLOSE(totals_of(a, 0).slip, 4.3 * 2.9, 1e-9);
    CLOSE(force_of(a), 1e-3 * 0.01 * 4.3 * 2.9, 1e-7);
    CLOSE(totals_of(a, 0).max_pressure, 1e-3 * 0.01, 1e-6);
  }
}

/* Each block ends in the middle of a facet of the other. The bare parts get the nodal forces of the
 * same pressure. */
TEST(staggered_blocks_pass_the_patch_test) {
  const contact_mesh *mesh = stack(grid(CONTACT_QUA4, XYZ(0), XYZ(6, 2), CELLS(6, 2)),
                                   grid(CONTACT_QUA4, XYZ(0.4, 2), XYZ(6.4, 4), CELLS(6, 2)));
  static const double loads[4][3] = {{0, 2, -0.32}, {1, 2, -0.08}, {6.4, 2, 0.32}, {5.4, 2, 0.08}};
  for (int32_t side = 0; side < 2; side++) {
    contact_model *model = model_of(mesh, CONTACT_PLANE_STRAIN, YOUNG, 0);
    clamp(model, "lower.bottom", XYZ(0));
    hold(model, "upper.top", CONTACT_X, 0);
    press(model, "upper.top", 25);
    for (int32_t i = 0; i < 4; i++) {
      OK(contact_model_add_load(model,
                                &CONTACT_STRUCT(contact_load, .kind = CONTACT_POINT_FORCE,
                                                .point = {loads[i][0], loads[i][1]},
                                                .value = {[1] = {.value = 25 * loads[i][2]}})));
    }
    touch(model, FACES[side], FACES[1 - side], COULOMB(0.3));
    const contact_analysis *a = solve(model, NULL);
    CLOSE(totals_of(a, 0).slip + totals_of(a, 0).stick, 5.6, 1e-9);
    for (int32_t p = 0; p < totals_of(a, 0).points; p++) {
      if (point_of(a, 0, p).state != CONTACT_OPEN) CLOSE(point_of(a, 0, p).pressure, 25, 1e-7);
    }
  }
}

TEST(whole_skins_pass_an_even_pressure_whatever_they_overlap_by) {
  const char *const *const skin[2] = {NAMES(SKIN("lower"), "lower.front", "lower.back"),
                                      NAMES(SKIN("upper"), "upper.front", "upper.back")};
  for (int32_t k = 0; k < 12; k++) {
    const double z = 4 - (double[]){1e-4, 0, -0.3, 0.2}[k / 3];
    contact_model *model =
        model_of(stack(jiggle(grid(CONTACT_TET4, XYZ(0), XYZ(10, 6, 4), CELLS(5, 3, 2)), 0.4),
                       grid(k % 2 ? CONTACT_TET10 : CONTACT_HEX8, XYZ(0, 0, z), XYZ(10, 6, z + 4),
                            CELLS(3, 4, 2))),
                 CONTACT_3D, YOUNG, POISSON);
    hold(model, "lower.bottom", CONTACT_Z, 0);
    for (int32_t b = 0; b < 4; b++)
      hold(model, skin[b % 2][b < 2 ? 0 : 4], b < 2 ? CONTACT_X : CONTACT_Y, 0);
    press(model, "upper.top", 10);
    const bool itself = k % 3 == 2;
    OK(contact_model_add_interface(
        model,
        &CONTACT_STRUCT(contact_interface, .name = "all", .boundary = itself ? NULL : skin[k % 3],
                        .against = itself ? NULL : skin[1 - k % 3], .itself = itself)));
    const contact_totals totals = totals_of(solve(model, NULL), 0);
    CLOSE(totals.max_pressure, 10, 1e-6);
    CLOSE(totals.force[2], k % 3 == 0 ? -600 : 600, 1e-7);
    NEAR(totals.max_penetration, 0, 1e-9);
    assert_null(strstr(logged, "at time"));
  }
}

TEST(walls_that_are_named_do_not_dilute_the_pressure_on_an_obstacle) {
  contact_model *model = model_of(grid(CONTACT_QUA8, XYZ(0), XYZ(4, 3), CELLS(4, 3)),
                                  CONTACT_PLANE_STRAIN, YOUNG, POISSON);
  hold(model, "left", CONTACT_X, 0);
  press(model, "top", 10);
  OK(contact_model_add_interface(
      model, &CONTACT_STRUCT(contact_interface, .name = "floor",
                             .boundary = NAMES("left", "bottom", "right", "top"),
                             .obstacle = &CONTACT_STRUCT(contact_obstacle, .direction = {0, 1}))));
  const contact_analysis *a = solve(model, NULL);
  CLOSE(totals_of(a, 0).slip, 4, 1e-12);
  for (int32_t p = 0; p < totals_of(a, 0).points; p++)
    NEAR(point_of(a, 0, p).pressure, point_of(a, 0, p).position[1] == 0 ? 10 : 0, 1e-7);
}

/* The force of 20 acts 2.2 above the middle of the lower strip: 20 / 2 + 20 x 2.2 x 6 / 4. */
TEST(a_tie_across_a_gap_balances_moments) {
  const contact_mesh *mesh = stack(grid(CONTACT_QUA8, XYZ(0), XYZ(20, 2), CELLS(20, 2)),
                                   grid(CONTACT_QUA8, XYZ(10, 2.2), XYZ(20, 4.2), CELLS(7, 2)));
  for (int32_t side = 0; side < 2; side++) {
    contact_model *model = model_of(mesh, CONTACT_PLANE_STRESS, YOUNG, 0);
    clamp(model, "lower.left", XYZ(0));
    pull(model, "upper.right", XYZ(10));
    touch(model, FACES[side], FACES[1 - side], LAW(.kind = CONTACT_TIED));
    OK(contact_model_add_probe(model, "top", (double[3]){4, 2}));
    double stress[6];
    OK(contact_analysis_get_probe(solve(model, NULL), 0, NULL, stress));
    CLOSE(stress[0], 76, 1e-4);
  }
}

static ct_vector to_polar(ct_vector x) {
  return XYZ(x.c[0] * cos(x.c[1]), x.c[0] * sin(x.c[1]), x.c[2]);
}

static double turning(const double x[3], void *axis) {
  return vec_cross(XYZ(0.01, -0.02, 0.03), vec_load(3, x)).c[*(const int32_t *)axis];
}

TEST(a_rigid_rotation_does_not_strain_a_curved_tie_across_a_gap) {
  static int32_t axes[] = {0, 1, 2};
  contact_model *model = model_of(
      stack(warp(grid(CONTACT_TET4, XYZ(8), XYZ(10, 1.5, 4), CELLS(1, 7, 3)), to_polar),
            warp(grid(CONTACT_HEX8, XYZ(10.2), XYZ(12, 1.5, 4), CELLS(1, 5, 2)), to_polar)),
      CONTACT_3D, YOUNG, POISSON);
  for (int32_t k = 0; k < 6; k++) {
    OK(contact_model_add_support(
        model, &CONTACT_STRUCT(contact_support, .boundary = k < 3 ? "lower.left" : "upper.right",
                               .direction = (contact_direction)(k % 3),
                               .displacement = {0, turning, &axes[k % 3]})));
  }
  touch(model, "upper.left", "lower.right", LAW(.kind = CONTACT_TIED));
  NEAR(totals_of(solve(model, NULL), 0).max_pressure, 0, 1e-6);
}

/* The interference of 0.01 is a tenth of the sag of the linear facets. */
TEST(a_press_fit_as_meshed_has_the_pressure_of_lame) {
  static const contact_cell kinds[] = {CONTACT_HEX8, CONTACT_TET10};
  const double pressure = YOUNG * 0.01 / 10 / (500.0 / 300 + 125.0 / 75);
  for (int32_t k = 0; k < 4; k++) {
    contact_model *model = model_of(
        stack(warp(grid(kinds[k / 2], XYZ(5), XYZ(10.01, CT_PI / 2, 4), CELLS(4, 7, 2)), to_polar),
              warp(grid(kinds[k / 2], XYZ(10), XYZ(20, CT_PI / 2, 4), CELLS(6, 5, 1)), to_polar)),
        CONTACT_3D, YOUNG, 0);
    for (int32_t i = 0; i < 6; i++) {
      hold(model,
           NAMES("lower.back", "upper.back", "lower.front", "upper.front", "lower.bottom",
                 "upper.bottom")[i],
           (contact_direction)(i / 2), 0);
    }
    touch(model, k % 2 ? "upper.left" : "lower.right", k % 2 ? "lower.right" : "upper.left", NULL);
    VERIFY("press fit as meshed, peak pressure", totals_of(solve(model, NULL), 0).max_pressure,
           pressure, 0.04);
    assert_null(strstr(logged, "at time"));
  }
}

TEST(a_ball_between_four_nodes_is_reported_with_its_place) {
  contact_model *model = model_of(grid(CONTACT_HEX8, XYZ(0, 0, -2), XYZ(4, 4, 0), CELLS(4, 4, 2)),
                                  CONTACT_3D, YOUNG, POISSON);
  const contact_obstacle ball = {sizeof ball, CONTACT_SHAPE_SPHERE, .point = {2.5, 1.5, 3},
                                 .radius = 3};
  clamp(model, "bottom", XYZ(0));
  OK(contact_model_add_interface(model, &CONTACT_STRUCT(contact_interface, .name = "ball",
                                                        .boundary = NAMES("top"), .obstacle = &ball,
                                                        .move = {0, 0, -0.02})));
  CLOSE(totals_of(solve(model, NULL), 0).max_penetration, 0.02, 1e-9);
  CONTAINS(logged, "penetration of 0.02 at (2.5, 1.5, 0)");
}

static ct_vector to_cone(ct_vector x) {
  const double stretch = fmax(fabs(x.c[0]), fabs(x.c[1])) / fmax(hypot(x.c[0], x.c[1]), 1e-9);
  const double radius = stretch * hypot(x.c[0], x.c[1]);
  return XYZ(0.3 + stretch * x.c[0], 0.2 + stretch * x.c[1],
             x.c[2] + 0.7 * radius * (1 - x.c[2] / 4));
}

/* No edge of a cone is sharp. Its tip lies at (0.3, 0.2) of a face of the flat. */
TEST(the_tip_of_a_cone_stays_on_a_flat) {
  const contact_mesh *mesh =
      stack(grid(CONTACT_HEX8, XYZ(-3, -3, -3), XYZ(3, 3, 0), CELLS(6, 6, 3)),
            warp(grid(CONTACT_HEX8, XYZ(-2, -2, 0), XYZ(2, 2, 4), CELLS(8, 8, 3)), to_cone));
  for (int32_t side = 0; side < 2; side++) {
    const contact_analysis *a = pushed(mesh, side, NULL, XYZ(0, 0, -0.02));
    double flat = 0;
    for (int32_t k = 0; k < 4; k++) {
      const int32_t i = k % 2;
      const int32_t j = k / 2;
      flat += (i ? 0.3 : 0.7) * (j ? 0.2 : 0.8) * displacement_at(a, XYZ(i, j)).c[2];
    }
    NEAR(displacement_at(a, XYZ(0.3, 0.2)).c[2], flat, 1e-9);
  }
}

static ct_vector to_roller(ct_vector x) {
  return XYZ((5 - x.c[1]) * sin(x.c[0]), 5 - (5 - x.c[1]) * cos(x.c[0]));
}

/* The lowest point of the roller is half way between two nodes, which are 0.025 higher. */
TEST(a_round_part_that_touches_between_its_nodes_is_reported) {
  const contact_mesh *mesh =
      stack(grid(CONTACT_QUA4, XYZ(-4.5, -3), XYZ(4.5, 0), CELLS(9, 3)),
            warp(grid(CONTACT_QUA4, XYZ(-0.7), XYZ(0.7, 3), CELLS(7, 3)), to_roller));
  CLOSE(totals_of(pushed(mesh, 0, NULL, XYZ(0, -0.02)), 0).max_penetration, 0.02, 0.1);
  CONTAINS(logged, "has a penetration of");
}

/* Its nearest way out of the block is through its own back, which is not named. */
TEST(a_shim_may_overlap_by_most_of_its_thickness) {
  const contact_mesh *mesh = stack(grid(CONTACT_QUA4, XYZ(0, -2), XYZ(10, 0), CELLS(7, 2)),
                                   grid(CONTACT_QUA4, XYZ(0, -0.008), XYZ(10, 0.002), CELLS(9, 1)));
  for (int32_t side = 0; side < 2; side++) {
    contact_model *model = model_of(mesh, CONTACT_PLANE_STRESS, YOUNG, 0);
    clamp(model, "lower.bottom", XYZ(0));
    clamp(model, "upper.top", XYZ(0));
    touch(model, FACES[side], FACES[1 - side], NULL);
    CLOSE(totals_of(solve(model, NULL), 0).max_pressure, YOUNG * 0.008 / 2.01, 1e-7);
  }
}

/* A reach that is too short leaves the sides unpaired, which the audit does not know. */
TEST(the_audit_finds_what_the_pairing_was_told_to_leave) {
  contact_model *model = model_of(stack(grid(CONTACT_QUA4, XYZ(0), XYZ(6, 2), CELLS(6, 2)),
                                        grid(CONTACT_TRI6, XYZ(1, 2.1), XYZ(4, 4), CELLS(4, 2))),
                                  CONTACT_PLANE_STRAIN, YOUNG, POISSON);
  clamp(model, "lower.bottom", XYZ(0));
  clamp(model, "upper.top", XYZ(0, -0.13));
  OK(contact_model_add_interface(
      model, &CONTACT_STRUCT(contact_interface, .name = "c", .boundary = NAMES(FACES[0]),
                             .against = NAMES(FACES[1]), .reach = 0.05)));
  CLOSE(totals_of(solve(model, NULL), 0).max_penetration, 0.03, 1e-9);
  CONTAINS(logged, "has a penetration of 0.03 at");
}

static double far_end(const double x[3], void *data) {
  return data || x[0] == 0 ? 0 : x[0] < 99.9 ? 50 : 2;
}

/* The gap at the root is nothing, and that at the tip far more than strain alone would close. The
 * prop takes what is left of 3 q L / 8 once the beam has bent down to it. */
TEST(a_distant_point_that_closes_is_taken_in) {
  const double rigidity = YOUNG / 12;
  const double load = 0.005;
  contact_model *model = model_of(grid(CONTACT_QUA4, XYZ(0), XYZ(100, 1), CELLS(1000, 10)),
                                  CONTACT_PLANE_STRESS, YOUNG, 0);
  clamp(model, "left", XYZ(0));
  press(model, "top", load);
  OK(contact_model_add_interface(
      model, &CONTACT_STRUCT(contact_interface, .name = "prop", .boundary = NAMES("bottom"),
                             .obstacle = &CONTACT_STRUCT(contact_obstacle, .direction = {0, 1}),
                             .gap = &(contact_field){0, far_end, NULL})));
  contact_analysis *a = analyse(model, NULL);
  assert_int_equal(advance(a).factorisations, 2);
  NEAR(displacement_at(a, XYZ(100)).c[1], -2, 1e-7);
  CLOSE(point_of(a, 0, 1000).pressure * point_of(a, 0, 1000).area,
        3 * load * 100 / 8 - 2 * 3 * rigidity / 1e6, 0.02);
}

/* The upper block has nothing near it, so its points are all distant until its weight needs them.
 */
TEST(a_loose_body_finds_its_distant_seat) {
  contact_mesh *mesh = stack(grid(CONTACT_QUA4, XYZ(0), XYZ(4, 2), CELLS(4, 2)),
                             grid(CONTACT_QUA4, XYZ(0, 2), XYZ(4, 4), CELLS(5, 2)));
  OK(contact_mesh_add_part(mesh, grid(CONTACT_QUA4, XYZ(0, 5), XYZ(4, 7), CELLS(3, 2)), "lid"));
  contact_model *model = model_of(mesh, CONTACT_PLANE_STRAIN, YOUNG, 0);
  clamp(model, "lower.bottom", XYZ(0));
  press(model, "lid.top", 10);
  OK(contact_model_add_interface(
      model, &CONTACT_STRUCT(contact_interface, .name = "all", .itself = 1, .law = COULOMB(0.3))));
  CLOSE(displacement_at(solve(model, NULL), XYZ(0, 7)).c[1], -1 - 10 * 6 / YOUNG, 1e-9);
  assert_string_equal(logged, "");
}

/* Three blocks are paired with one skin, of a floor and a ceiling. The first is pressed into the
 * floor, the second starts deep in it, and the third is lifted to the ceiling far above. */
TEST(contacts_that_share_a_side_each_find_their_part_of_it) {
  static const char *const block[] = {"a", "b", "c"};
  static const double start[] = {0, -0.3, 0};
  static const double lift[] = {-0.01, 0.29, 29.01};
  for (int32_t k = 0; k < 4; k++) {
    contact_mesh *mesh =
        stack(grid(CONTACT_QUA4, XYZ(0, -2), XYZ(90, 0), CELLS(k < 2 ? 70 : 700, 2)),
              grid(CONTACT_QUA4, XYZ(0, 30), XYZ(90, 32), CELLS(50, 2)));
    for (int32_t b = 0; b < 3; b++) {
      const ct_vector low = XYZ(10 + 30 * b, start[b]);
      OK(contact_mesh_add_part(
          mesh, grid(CONTACT_QUA4, low, vec_add(low, 1, XYZ(2, 1)), CELLS(3, 2)), block[b]));
    }
    contact_model *model = model_of(mesh, CONTACT_PLANE_STRAIN, YOUNG, POISSON);
    clamp(model, "lower.bottom", XYZ(0));
    clamp(model, "upper.top", XYZ(0));
    for (int32_t b = 0; b < 3; b++) {
      const char *const *side[2] = {NAMES(block[b]), NAMES("lower", "upper")};
      clamp(model, block[b], XYZ(0, lift[b]));
      OK(contact_model_add_interface(
          model, &CONTACT_STRUCT(contact_interface, .name = block[b], .boundary = side[k % 2],
                                 .against = side[1 - k % 2], .law = LAW(.stiffness = 1e-3))));
    }
    const contact_analysis *a = solve(model, NULL);
    for (int32_t b = 0; b < 3; b++)
      CLOSE(totals_of(a, b).force[1], (k % 2 == (b == 2) ? 1 : -1) * 1e-3 * 0.01 * 2, 1e-6);
  }
}

RUN_TESTS(CASE(the_tip_of_a_wedge_stays_on_a_flat), CASE(crossed_edges_touch_where_they_cross),
          CASE(both_corners_of_a_short_overlap_are_felt),
          CASE(a_small_block_on_a_coarser_one_has_one_peak_under_either_name),
          CASE(edges_take_their_area_from_the_faces), CASE(staggered_blocks_pass_the_patch_test),
          CASE(whole_skins_pass_an_even_pressure_whatever_they_overlap_by),
          CASE(walls_that_are_named_do_not_dilute_the_pressure_on_an_obstacle),
          CASE(a_tie_across_a_gap_balances_moments),
          CASE(a_rigid_rotation_does_not_strain_a_curved_tie_across_a_gap),
          CASE(a_press_fit_as_meshed_has_the_pressure_of_lame),
          CASE(a_ball_between_four_nodes_is_reported_with_its_place),
          CASE(the_tip_of_a_cone_stays_on_a_flat),
          CASE(a_round_part_that_touches_between_its_nodes_is_reported),
          CASE(a_shim_may_overlap_by_most_of_its_thickness),
          CASE(the_audit_finds_what_the_pairing_was_told_to_leave),
          CASE(a_distant_point_that_closes_is_taken_in), CASE(a_loose_body_finds_its_distant_seat),
          CASE(contacts_that_share_a_side_each_find_their_part_of_it))
