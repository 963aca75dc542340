/* Contact between meshes that do not match. */
#include "support/scene.h"

#include "mesh/mesh.h"

static const char *const SIDES[2] = {"upper.bottom", "lower.top"};

/* Every point that is closed carries the pressure, and they cover `area`. */
static void check_uniform(const contact_analysis *a, double pressure, double area,
                          double tolerance) {
  const contact_totals totals = totals_of(a, 0);
  CLOSE(totals.slip + totals.stick, area, tolerance);
  for (int32_t i = 0; i < totals.points; i++) {
    const contact_point p = point_of(a, 0, i);
    if (p.state != CONTACT_OPEN) CLOSE(p.pressure, pressure, tolerance);
    NEAR(vec_length(vec_load(3, p.shear)), 0, tolerance * pressure);
  }
}

static contact_model *patch(const contact_mesh *mesh, contact_hypothesis hypothesis, int32_t side,
                            const contact_law *law) {
  contact_model *model = model_of(mesh, hypothesis, YOUNG, POISSON);
  hold(model, "lower.bottom", hypothesis == CONTACT_3D ? CONTACT_Z : CONTACT_Y, 0);
  hold(model, "lower.left", CONTACT_X, 0);
  hold(model, "upper.left", CONTACT_X, 0);
  if (hypothesis == CONTACT_3D) hold(model, "lower.front", CONTACT_Y, 0);
  if (hypothesis == CONTACT_3D) hold(model, "upper.front", CONTACT_Y, 0);
  press(model, "upper.top", 25);
  touch(model, SIDES[side], SIDES[1 - side], law);
  return model;
}

TEST(plane_patch_tests_with_every_pair_of_elements_and_every_law) {
  const contact_law *const laws[] = {NULL, COULOMB(0.3), LAW(.kind = CONTACT_TIED)};
  for (int32_t k = 0; k < 25; k++) {
    const contact_mesh *mesh = stack(
        jiggle(grid((contact_cell)(CONTACT_TRI3 + k % 5), XYZ(0), XYZ(10, 4), CELLS(7, 3)), 0.25),
        grid((contact_cell)(CONTACT_TRI3 + k / 5), XYZ(0, 4), XYZ(10, 8), CELLS(10, 4)));
    for (int32_t side = 0; side < 2; side++) {
      check_uniform(solve(patch(mesh, CONTACT_PLANE_STRAIN, side, laws[k % 3]), NULL), 25, 10,
                    1e-7);
      check_uniform(solve(patch(mesh, CONTACT_AXISYMMETRIC, side, laws[(k + 1) % 3]), NULL), 25,
                    100 * CT_PI, 1e-7);
    }
  }
}

TEST(solid_patch_tests_on_distorted_faces) {
  for (int32_t k = 0; k < 14; k++) {
    const contact_cell lower = (contact_cell)(CONTACT_TET4 + k % 7);
    const contact_cell upper = (contact_cell)(CONTACT_TET4 + (k < 7 ? k : k + 3) % 7);
    const contact_mesh *mesh =
        stack(jiggle(grid(lower, XYZ(0), XYZ(10, 10, 4), CELLS(3, 4, 1)), 0.5),
              jiggle(grid(upper, XYZ(0, 0, 4), XYZ(10, 10, 8), CELLS(4, 3, 1)), 0.5));
    check_uniform(solve(patch(mesh, CONTACT_3D, k % 2, k % 3 ? NULL : COULOMB(0.3)), NULL), 25, 100,
                  1e-7);
  }
}

static double beyond(const double x[3], void *edge) { return x[0] > *(double *)edge ? 25 : 0; }

/* The upper block ends in the middle of a lower edge. To keep the lower one uniformly pressed, its
 * bare part gets the nodal forces of the same pressure. */
TEST(a_side_that_overhangs_passes_the_patch_test) {
  for (int32_t k = 0; k < 8; k++) {
    double edge = 6 + (double[]){0.02, 0.3, 0.6, 0.97}[k % 4];
    const double bare = 7 - edge;
    contact_model *model = patch(stack(grid(CONTACT_QUA4, XYZ(0), XYZ(10, 4), CELLS(10, 3)),
                                       grid(CONTACT_QUA8, XYZ(0, 4), XYZ(edge, 8), CELLS(5, 2))),
                                 CONTACT_PLANE_STRAIN, k / 4, NULL);
    OK(contact_model_add_load(model, &CONTACT_STRUCT(contact_load, .groups = NAMES("lower.top"),
                                                     .value = {{0, beyond, &(double){7}}})));
    for (int32_t end = 0; end < 2; end++) {
      const double force = -25 * (end ? bare - bare * bare / 2 : bare * bare / 2);
      OK(contact_model_add_load(model, &CONTACT_STRUCT(contact_load, .kind = CONTACT_POINT_FORCE,
                                                       .point = {6 + end, 4 - 1e-6},
                                                       .value = {[1] = {.value = force}})));
    }
    const contact_analysis *a = solve(model, NULL);
    check_uniform(a, 25, edge, 1e-7);
    assert_int_equal(totals_of(a, 0).points, 11);
  }
}

/* The foot stands within one edge of the base. A hinge there would leave it free to turn. */
TEST(a_patch_smaller_than_a_facet_carries_a_moment) {
  for (int32_t k = 0; k < 4; k++) {
    contact_model *model =
        model_of(stack(grid(CONTACT_QUA4, XYZ(0), XYZ(10, 2), CELLS(10, 2)),
                       grid(CONTACT_QUA4, XYZ(4.1, 2), XYZ(4.5, 2.4), CELLS(1, 1))),
                 CONTACT_PLANE_STRAIN, YOUNG, POISSON);
    hold(model, "lower.bottom", CONTACT_X, 0);
    hold(model, "lower.bottom", CONTACT_Y, 0);
    const double shear = k / 2 ? 1 : -1;
    pull(model, "upper.top", XYZ(shear, -25));
    touch(model, SIDES[k % 2], SIDES[1 - k % 2], COULOMB(0.5));
    const contact_totals totals = totals_of(solve(model, NULL), 0);
    CLOSE(totals.stick, 0.4, 1e-8);
    CLOSE(fabs(totals.force[0]), 0.4, 1e-7);
    CLOSE(fabs(totals.force[1]), 10, 1e-7);
  }
}

/* The load meets the floor of the block well inside it, so the block must not tip. */
TEST(a_block_on_one_large_face_does_not_tip) {
  contact_model *model =
      model_of(stack(grid(CONTACT_HEX8, XYZ(0), XYZ(3, 1.8, 1), CELLS(1, 1, 1)),
                     grid(CONTACT_HEX8, XYZ(1, 0.6, 1), XYZ(2.3, 1.38, 2), CELLS(1, 1, 1))),
               CONTACT_3D, YOUNG, POISSON);
  for (int32_t k = 0; k < 3; k++) hold(model, "lower.bottom", (contact_direction)k, 0);
  pull(model, "upper.top", XYZ(-0.1, -0.1, -1));
  touch(model, SIDES[1], SIDES[0], COULOMB(0.5));
  CLOSE(fabs(totals_of(solve(model, NULL), 0).force[2]), 1.3 * 0.78, 1e-7);
}

static ct_vector round_off_underside(ct_vector x) {
  return XYZ(x.c[0], x.c[1] + x.c[0] * x.c[0] / 2000 * (8 - x.c[1]) / 4);
}

TEST(a_single_large_face_gives_the_same_answer_under_either_name) {
  const contact_mesh *mesh =
      stack(grid(CONTACT_QUA4, XYZ(0), XYZ(30, 4), CELLS(1, 1)),
            warp(grid(CONTACT_QUA4, XYZ(0, 4), XYZ(10, 8), CELLS(20, 6)), round_off_underside));
  const contact_analysis *fine = solve(patch(mesh, CONTACT_PLANE_STRAIN, 0, COULOMB(0.2)), NULL);
  const contact_analysis *coarse = solve(patch(mesh, CONTACT_PLANE_STRAIN, 1, COULOMB(0.2)), NULL);
  assert_true(totals_of(fine, 0).open > 4);
  CLOSE(totals_of(coarse, 0).max_pressure, totals_of(fine, 0).max_pressure, 1e-8);
  CLOSE(displacement_at(coarse, XYZ(0, 8)).c[1], displacement_at(fine, XYZ(0, 8)).c[1], 1e-8);
  for (int32_t k = 0; k < 2; k++)
    NEAR(totals_of(coarse, 0).force[k], -totals_of(fine, 0).force[k], 1e-6);
  CONTAINS(logged, "much finer");
}

static ct_vector to_polar(ct_vector x) {
  return XYZ(x.c[0] * cos(x.c[1]), x.c[0] * sin(x.c[1]), x.c[2]);
}

static contact_mesh *quarter_ring(contact_cell kind, double inner, double outer, int32_t around) {
  return warp(grid(kind, XYZ(inner), XYZ(outer, CT_PI / 2, 2), CELLS(8, around, 1)), to_polar);
}

/* The quadratic rings interfere as meshed; the linear ones get their interference prescribed. */
TEST(a_shrink_fit_has_the_pressure_of_lame) {
  const double pressure = YOUNG * 0.02 / 20 / ((35.0 * 35 + 400) / (35 * 35 - 400) + 500.0 / 300);
  const contact_cell kinds[] = {CONTACT_QUA4, CONTACT_QUA8, CONTACT_TRI6, CONTACT_HEX20};
  for (int32_t k = 0; k < COUNT_OF(kinds); k++) {
    const bool solid = kinds[k] == CONTACT_HEX20;
    contact_model *model = model_of(
        stack(quarter_ring(kinds[k], 10, k ? 20.02 : 20, 23), quarter_ring(kinds[k], 20, 35, 17)),
        solid ? CONTACT_3D : CONTACT_PLANE_STRESS, YOUNG, POISSON);
    for (int32_t part = 0; part < 2; part++) {
      hold(model,
           (solid ? NAMES("lower.front", "upper.front")
                  : NAMES("lower.bottom", "upper.bottom"))[part],
           CONTACT_Y, 0);
      hold(model,
           (solid ? NAMES("lower.back", "upper.back") : NAMES("lower.top", "upper.top"))[part],
           CONTACT_X, 0);
      if (solid) hold(model, NAMES("lower.bottom", "upper.bottom")[part], CONTACT_Z, 0);
    }
    OK(contact_model_add_interface(
        model, &CONTACT_STRUCT(contact_interface, .name = "fit", .boundary = NAMES("lower.right"),
                               .against = NAMES("upper.left"),
                               .gap = k ? NULL : &(contact_field){.value = -0.02})));
    const contact_analysis *a = solve(model, NULL);
    VERIFY("shrink fit, peak pressure", totals_of(a, 0).max_pressure, pressure, 0.02);
    check_uniform(a, pressure, 10 * CT_PI * (solid ? 2 : 1), 0.02);
  }
}

TEST(a_stack_of_loose_blocks_hands_its_load_down_across_gaps) {
  static const char *const names[6][3] = {{"a", "a.bottom", "a.top"}, {"b", "b.bottom", "b.top"},
                                          {"c", "c.bottom", "c.top"}, {"d", "d.bottom", "d.top"},
                                          {"e", "e.bottom", "e.top"}, {"f", "f.bottom", "f.top"}};
  contact_mesh *mesh = NULL;
  OK(contact_mesh_create(context, 2, &mesh));
  OK(ct_defer(arena, ct_arena_release, mesh));
  for (int32_t i = 0; i < 6; i++) {
    OK(contact_mesh_add_part(
        mesh, grid(CONTACT_QUA4, XYZ(0, 2.01 * i), XYZ(20, 2.01 * i + 2), CELLS(12 + i, 3)),
        names[i][0]));
  }
  contact_model *model = model_of(mesh, CONTACT_PLANE_STRAIN, YOUNG, POISSON);
  pull(model, "f.top", XYZ(3, -10));
  on_floor(model, "a.bottom", COULOMB(0.5));
  for (int32_t i = 1; i < 6; i++) touch(model, names[i][1], names[i - 1][2], COULOMB(0.5));
  const contact_analysis *a = solve(model, NULL);
  for (int32_t i = 0; i < 6; i++) {
    CLOSE(totals_of(a, i).force[0], -60, 1e-7);
    CLOSE(totals_of(a, i).force[1], 200, 1e-7);
    check_coulomb(a, i, 0.5, 0.01, 1e-7);
  }
}

/* Two strips of 8 x 2 cells that share their nodes from x = 5 on. */
static contact_mesh *cracked_strip(contact_cell kind) {
  contact_mesh *mesh = stack(grid(kind, XYZ(0), XYZ(8, 2), CELLS(8, 2)),
                             grid(kind, XYZ(0, 2), XYZ(8, 4), CELLS(8, 2)));
  const int32_t row = kind == CONTACT_QUA4 ? 9 : 17;
  for (int32_t k = 0; k < mesh->start[mesh->cells]; k++) {
    const ct_vector x = ct_mesh_position(mesh, mesh->node[k]);
    if (mesh->node[k] >= mesh->nodes / 2 && x.c[1] == 2 && x.c[0] >= 5) mesh->node[k] -= row;
  }
  mesh->group[4].members[CT_FACES].count = mesh->group[8].members[CT_FACES].count = 5;
  assert_string_equal(mesh->group[4].name, "lower.top");
  assert_string_equal(mesh->group[8].name, "upper.bottom");
  return mesh;
}

TEST(a_closed_crack_is_invisible_and_its_tip_is_no_point) {
  for (int32_t k = 0; k < 2; k++) {
    const contact_analysis *a = solve(patch(cracked_strip(k ? CONTACT_QUA8 : CONTACT_QUA4),
                                            CONTACT_PLANE_STRAIN, k, COULOMB(0.3)),
                                      NULL);
    check_uniform(a, 25, 5, 1e-7);
    NEAR(totals_of(a, 0).open, 0, 1e-12);
    CLOSE(displacement_at(a, XYZ(0, 4)).c[1], -100 * (1 - POISSON * POISSON) / YOUNG, 1e-8);
  }
}

TEST(a_tie_carries_tension_across_a_clearance) {
  contact_model *model = patch(stack(grid(CONTACT_TRI6, XYZ(0), XYZ(10, 4), CELLS(7, 3)),
                                     grid(CONTACT_QUA4, XYZ(0, 4.1), XYZ(10, 8.1), CELLS(10, 4))),
                               CONTACT_PLANE_STRESS, 0, LAW(.kind = CONTACT_TIED));
  press(model, "upper.top", -75);
  const contact_analysis *a = solve(model, NULL);
  CLOSE(point_of(a, 0, 3).pressure, -50, 1e-8);
  CLOSE(totals_of(a, 0).stick, 10, 1e-12);
  CLOSE(displacement_at(a, XYZ(10, 8.1)).c[1], 400 / YOUNG, 1e-8);
}

static double trough(const double x[3], void *data) { return data ? 0 : -0.01 * x[0] * x[0]; }

/* A stiff cube is pressed into a bed of springs, by 0.01 (1 + x^2). */
TEST(a_linear_compliance_is_integrated_exactly_on_a_quadratic_face) {
  contact_model *model =
      model_of(grid(CONTACT_HEX20, XYZ(0), XYZ(1, 1, 1), CELLS(1, 1, 1)), CONTACT_3D, 1e12, 0);
  for (int32_t k = 0; k < 3; k++) hold(model, "top", (contact_direction)k, k == 2 ? -0.01 : 0);
  const contact_obstacle bed = {.size = sizeof bed, .direction = {0, 0, 1}};
  OK(contact_model_add_interface(
      model, &CONTACT_STRUCT(contact_interface, .name = "bed", .boundary = NAMES("bottom"),
                             .obstacle = &bed, .law = LAW(.stiffness = 1000),
                             .gap = &(contact_field){0, trough, NULL})));
  const contact_analysis *a = solve(model, NULL);
  double work = 0;
  for (int32_t i = 0; i < 8; i++)
    work -= point_of(a, 0, i).area * point_of(a, 0, i).pressure * point_of(a, 0, i).gap;
  CLOSE(totals_of(a, 0).force[2], 1000 * 0.01 * (1 + 1.0 / 3), 1e-6);
  CLOSE(work, 1000 * 1e-4 * (1 + 2.0 / 3 + 1.0 / 5), 1e-6);
}

/* Two equal leaves, clamped together: without friction, each takes half the load. */
TEST(leaves_that_share_a_clamp_share_the_load) {
  contact_model *model = model_of(stack(grid(CONTACT_QUA8, XYZ(0), XYZ(40, 1), CELLS(31, 2)),
                                        grid(CONTACT_QUA8, XYZ(0, 1), XYZ(40, 2), CELLS(40, 2))),
                                  CONTACT_PLANE_STRESS, YOUNG, 0);
  for (int32_t k = 0; k < 4; k++)
    hold(model, k < 2 ? "lower.left" : "upper.left", (contact_direction)(k % 2), 0);
  press(model, "upper.top", 0.02);
  touch(model, "upper.bottom", "lower.top", NULL);
  const contact_analysis *a = solve(model, NULL);
  VERIFY("two leaves, deflection", displacement_at(a, XYZ(40, 0)).c[1],
         -0.01 * pow(40, 4) / (8 * YOUNG / 12), 0.005);
  CLOSE(displacement_at(a, XYZ(40, 2)).c[1], displacement_at(a, XYZ(40, 0)).c[1], 1e-3);
  NEAR(point_of(a, 0, 0).pressure, 0, 0);
}

TEST(groups_that_overlap_are_loaded_once) {
  contact_model *model = patch(stack(grid(CONTACT_QUA4, XYZ(0), XYZ(10, 4), CELLS(4, 2)),
                                     grid(CONTACT_QUA4, XYZ(0, 4), XYZ(10, 8), CELLS(5, 2))),
                               CONTACT_PLANE_STRAIN, 0, NULL);
  REFUSED(contact_model_add_load(model, &CONTACT_STRUCT(contact_load, .groups = NAMES(NULL))),
          "empty");
  OK(contact_model_add_load(model,
                            &CONTACT_STRUCT(contact_load, .groups = NAMES("upper.top", "upper.top"),
                                            .value = {{.value = 5}})));
  check_uniform(solve(model, NULL), 30, 10, 1e-7);
}

static double sunk;

/* Stands a square or a cube on the corner or the edge at its origin, `sunk` below the height 0. */
static ct_vector on_its_corner(ct_vector x) {
  const double s = sqrt(0.5);
  return XYZ(0.3 + s * (x.c[0] - x.c[1]), s * (x.c[0] + x.c[1]) - sunk, x.c[2]);
}

static double force_on_a_corner(contact_cell kind, double overlap, double push) {
  const bool solid = contact_cell_dimension(kind) == 3;
  sunk = overlap;
  contact_model *model = model_of(
      stack(grid(kind, XYZ(-2, -2, -1), XYZ(2, 0, 2), CELLS(4, 2, 3)),
            warp(grid(kind, XYZ(0, 0, 0.2), XYZ(1, 1, 0.9), CELLS(2, 2, 2)), on_its_corner)),
      solid ? CONTACT_3D : CONTACT_PLANE_STRAIN, YOUNG, POISSON);
  for (int32_t k = 0; k < 2 + solid; k++) {
    hold(model, solid ? "lower.front" : "lower.bottom", (contact_direction)k, 0);
    hold(model, "upper.right", (contact_direction)k, k == CONTACT_Y ? -push : 0);
  }
  OK(contact_model_add_interface(
      model,
      &CONTACT_STRUCT(contact_interface, .name = "tip",
                      .boundary = NAMES("upper.left", solid ? "upper.front" : "upper.bottom"),
                      .against = NAMES(solid ? "lower.back" : "lower.top"))));
  return totals_of(solve(model, NULL), 0).force[1];
}

TEST(a_corner_that_is_meshed_inside_a_face_acts_as_if_pushed_in) {
  const contact_cell kinds[] = {CONTACT_QUA4, CONTACT_HEX8};
  for (int32_t k = 0; k < COUNT_OF(kinds); k++) {
    const double pushed = force_on_a_corner(kinds[k], 0, 1e-3);
    assert_true(pushed > 0);
    CLOSE(force_on_a_corner(kinds[k], 1e-3, 0), pushed, 1e-7);
  }
}

RUN_TESTS(CASE(plane_patch_tests_with_every_pair_of_elements_and_every_law),
          CASE(solid_patch_tests_on_distorted_faces),
          CASE(a_side_that_overhangs_passes_the_patch_test),
          CASE(a_patch_smaller_than_a_facet_carries_a_moment),
          CASE(a_block_on_one_large_face_does_not_tip), CASE(groups_that_overlap_are_loaded_once),
          CASE(a_single_large_face_gives_the_same_answer_under_either_name),
          CASE(a_shrink_fit_has_the_pressure_of_lame),
          CASE(a_stack_of_loose_blocks_hands_its_load_down_across_gaps),
          CASE(a_closed_crack_is_invisible_and_its_tip_is_no_point),
          CASE(a_tie_carries_tension_across_a_clearance),
          CASE(a_linear_compliance_is_integrated_exactly_on_a_quadratic_face),
          CASE(leaves_that_share_a_clamp_share_the_load),
          CASE(a_corner_that_is_meshed_inside_a_face_acts_as_if_pushed_in))
