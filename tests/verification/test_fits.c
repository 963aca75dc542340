/* Parts that fit each other exactly, and ties round corners. */
#include "support/scene.h"

static void clamp(contact_model *model, const char *group, ct_vector motion) {
  for (int32_t k = 0; k < contact_mesh_dimension(contact_model_mesh(model)); k++)
    hold(model, group, (contact_direction)k, motion.c[k]);
}

static void touch_all(contact_model *model, const contact_law *law) {
  OK(contact_model_add_interface(
      model, &CONTACT_STRUCT(contact_interface, .name = "all", .itself = 1, .law = law)));
}

static void destroy_mesh(void *mesh) { contact_mesh_destroy(mesh); }

static bool is_in_pocket(ct_vector x) { return x.c[0] < 2 && x.c[1] > 2 && x.c[2] < 2; }

/* The block from 0 to 4 without its corner at x, z < 2 and y > 2. In 2D it is an L. */
static contact_mesh *notched(contact_cell kind, const int32_t *cells) {
  const contact_mesh *block = grid(kind, XYZ(0), XYZ(4, 4, 4), cells);
  const int32_t d = contact_mesh_dimension(block);
  const double *coordinates = contact_mesh_coordinates(block);
  contact_mesh *mesh = NULL;
  OK(contact_mesh_create(context, d, &mesh));
  OK(ct_defer(arena, destroy_mesh, mesh));
  OK(contact_mesh_add_nodes(mesh, contact_mesh_nodes(block), coordinates, NULL));
  for (int32_t c = 0; c < contact_mesh_cells(block); c++) {
    const int32_t *node = contact_mesh_cell(block, c, &kind);
    ct_vector middle = {{0}};
    for (int32_t i = 0; i < contact_cell_nodes(kind); i++)
      middle =
          vec_add(middle, 1.0 / contact_cell_nodes(kind), vec_load(d, coordinates + d * node[i]));
    if (!is_in_pocket(middle)) OK(contact_mesh_add_cells(mesh, kind, 1, node, NULL));
  }
  return mesh;
}

/* Gathers the nodes on the outside of that block into the group "outside". */
static void name_outside(contact_mesh *mesh) {
  const int32_t d = contact_mesh_dimension(mesh);
  for (int32_t k = 0; k < d * contact_mesh_nodes(mesh); k++) {
    if (fabs(fabs(contact_mesh_coordinates(mesh)[k] - 2) - 2) < 1e-9)
      OK(contact_mesh_add_node_set(mesh, "outside", 1, &(int32_t){k / d}));
  }
}

/* The rim of the pocket has a saddle, which lies on the key's edge or under its corner. */
TEST(a_key_slides_in_a_pocket_that_it_fits) {
  for (int32_t k = 0; k < 8; k++) {
    const contact_cell kind = k % 2 ? CONTACT_TET4 : CONTACT_HEX8;
    const double bottom = k < 4 ? 2.5 : 4;
    const contact_mesh *mesh = stack(notched(kind, k / 2 % 2 ? CELLS(4, 2, 4) : CELLS(2, 8, 4)),
                                     grid(kind, XYZ(0, bottom), XYZ(2, 7, 2), CELLS(3, 4, 2)));
    contact_model *model = model_of(mesh, CONTACT_3D, YOUNG, POISSON);
    clamp(model, "lower", XYZ(0));
    clamp(model, "upper.back", XYZ(0, -0.01));
    touch_all(model, NULL);
    NEAR(energy_of(solve(model, NULL)), 0, 1e-12);
    assert_null(strstr(logged, "at time"));
  }
}

static ct_vector to_polar(ct_vector x) {
  return XYZ(x.c[0] * cos(x.c[1]), x.c[0] * sin(x.c[1]), x.c[2]);
}

/* A pin that is 0.2 % wider than its hole rests on the rim, although the facets sag by more. */
TEST(a_pin_enters_its_hole_unless_it_is_wider) {
  for (int32_t k = 0; k < 6; k++) {
    const contact_cell kind = k % 2 ? CONTACT_TET10 : CONTACT_HEX8;
    const double radius = (double[]){9.99, 10, 10.02}[k / 2];
    const contact_mesh *mesh =
        stack(warp(grid(kind, XYZ(10), XYZ(20, 2, 4), CELLS(3, 6, 2)), to_polar),
              warp(grid(kind, XYZ(5, 0.1, 4), XYZ(radius, 1.9, 8), CELLS(2, 7, 2)), to_polar));
    contact_model *model = model_of(mesh, CONTACT_3D, YOUNG, POISSON);
    clamp(model, "lower.bottom", XYZ(0));
    clamp(model, "upper.top", XYZ(0, 0, -0.01));
    touch_all(model, NULL);
    const double energy = energy_of(solve(model, NULL));
    assert_true(radius > 10 ? energy > 1 : energy < 1e-9);
  }
}

/* x is the height over a sphere of radius 5, y the longitude and z the latitude. */
static ct_vector to_ball(ct_vector x) {
  return to_polar(XYZ((5 + x.c[0]) * cos(x.c[2]), x.c[1], (5 + x.c[0]) * sin(x.c[2])));
}

/* The same over the cone that touches it at the latitude 0.7, with wavy lines of nodes. */
static ct_vector to_cone(ct_vector x) {
  const double along = 5 * (x.c[2] - 0.7) + 0.4 * sin(4 * x.c[1]);
  return to_polar(XYZ((5 + x.c[0]) * cos(0.7) - along * sin(0.7), x.c[1],
                      (5 + x.c[0]) * sin(0.7) + along * cos(0.7)));
}

TEST(a_ball_that_just_touches_its_conical_seat_carries_nothing) {
  for (int32_t k = 0; k < 4; k++) {
    const int32_t side = k % 2;
    const contact_mesh *ball =
        warp(jiggle(grid(CONTACT_TET10, XYZ(-1, 0, 0.4), XYZ(0, 2, 1), CELLS(1, 4 + k, 3)), 0.06),
             to_ball);
    const contact_mesh *seat = warp(
        jiggle(grid(CONTACT_TET10, XYZ(0, 0, 0.3), XYZ(1, 2, 1.2), CELLS(1, 5, 3 + k / 2)), 0.06),
        to_cone);
    const contact_mesh *mesh = stack(ball, seat);
    contact_model *model = model_of(mesh, CONTACT_3D, YOUNG, POISSON);
    clamp(model, "lower.left", XYZ(0));
    clamp(model, "upper.right", XYZ(0));
    touch(model, side ? "lower.right" : "upper.left", side ? "upper.left" : "lower.right", NULL);
    NEAR(totals_of(solve(model, NULL), 0).max_pressure, 0, 1e-6);
  }
}

/* It thins to almost nothing at its edge x = 0. */
static ct_vector to_blade(ct_vector x) {
  return XYZ(x.c[0], x.c[1], x.c[2] * (0.002 + 0.3 * x.c[0]));
}

TEST(the_two_faces_of_a_blade_do_not_touch_through_it) {
  const contact_mesh *mesh =
      warp(jiggle(grid(CONTACT_TET4, XYZ(0), XYZ(4, 4, 1), CELLS(3, 4, 1)), 0.3), to_blade);
  for (int32_t tied = 0; tied < 2; tied++) {
    contact_model *model = model_of(mesh, CONTACT_3D, YOUNG, POISSON);
    clamp(model, "right", XYZ(0));
    touch_all(model, tied ? LAW(.kind = CONTACT_TIED) : NULL);
    assert_int_equal(totals_of(solve(model, NULL), 0).points, 0);
  }
}

/* Kinks of 51 and 45 degrees are too sharp to be taken for round. */
TEST(a_coarse_pin_in_a_coarse_hole_gets_a_warning) {
  const contact_mesh *mesh =
      stack(warp(grid(CONTACT_QUA4, XYZ(10), XYZ(20, 8 * CT_PI / 7), CELLS(2, 4)), to_polar),
            warp(grid(CONTACT_QUA4, XYZ(5), XYZ(10, CT_PI), CELLS(2, 4)), to_polar));
  contact_model *model = model_of(mesh, CONTACT_PLANE_STRAIN, YOUNG, POISSON);
  clamp(model, "lower.right", XYZ(0));
  clamp(model, "upper.left", XYZ(0));
  touch(model, "upper.right", "lower.left", NULL);
  (void)solve(model, NULL);
  CONTAINS(logged, "sag by about");
}

static double shrinkage(const double x[3], void *axis) { return -1e-3 * x[*(int32_t *)axis]; }

/* The outside shrinks evenly, so with Poisson's ratio 0 the pressure is E / 1000 on every face. */
static contact_model *shrunk(contact_mesh *mesh) {
  static int32_t axes[] = {0, 1, 2};
  const int32_t d = contact_mesh_dimension(mesh);
  name_outside(mesh);
  contact_model *model = model_of(mesh, d == 2 ? CONTACT_PLANE_STRAIN : CONTACT_3D, YOUNG, 0);
  for (int32_t i = 0; i < d; i++) {
    OK(contact_model_add_support(model, &CONTACT_STRUCT(contact_support, .boundary = "outside",
                                                        .direction = (contact_direction)i,
                                                        .displacement = {0, shrinkage, &axes[i]})));
  }
  return model;
}

TEST(a_tie_round_corners_passes_the_patch_test) {
  static const contact_cell kinds[] = {CONTACT_TRI3, CONTACT_QUA8, CONTACT_TET4, CONTACT_HEX8,
                                       CONTACT_TET10};
  for (int32_t k = 0; k < 10; k++) {
    const int32_t d = contact_cell_dimension(kinds[k / 2]);
    contact_mesh *mesh = stack(notched(kinds[k / 2], CELLS(4, 6, 4)),
                               grid(kinds[k / 2], XYZ(0, 2), XYZ(2, 4, 2), CELLS(3, 4, 3)));
    contact_model *model = shrunk(mesh);
    touch(model, k % 2 ? "lower" : "upper", k % 2 ? "upper" : "lower", LAW(.kind = CONTACT_TIED));
    const contact_analysis *a = solve(model, NULL);
    CLOSE(energy_of(a), d * YOUNG * 1e-6 / 2 * pow(4, d), 1e-8);
    CLOSE(displacement_at(a, XYZ(2, 2, 2)).c[0], -2e-3, 1e-6);
  }
}

/* The line y = 2.5 gets the slope 0.7, while those at 1 and 4 stay. */
static ct_vector to_slope(ct_vector x) {
  return XYZ(x.c[0], x.c[1] + (x.c[0] - 2) * fmin(fmax(x.c[1] - 1, 0), 4 - x.c[1]) * 0.7 / 1.5);
}

/* A wedge lies between two parts, whose faces are within a facet of each other at its thin end. */
TEST(a_tie_of_all_faces_does_not_reach_through_a_third_part) {
  contact_mesh *mesh =
      stack(grid(CONTACT_QUA4, XYZ(0), XYZ(4, 1), CELLS(3, 2)),
            warp(grid(CONTACT_QUA4, XYZ(0, 2.5), XYZ(4, 4), CELLS(4, 2)), to_slope));
  OK(contact_mesh_add_part(
      mesh, warp(grid(CONTACT_QUA4, XYZ(0, 1), XYZ(4, 2.5), CELLS(5, 2)), to_slope), "wedge"));
  contact_model *model = shrunk(mesh);
  touch_all(model, LAW(.kind = CONTACT_TIED));
  CLOSE(energy_of(solve(model, NULL)), YOUNG * 1e-6 * 16, 1e-8);
}

/* The corners nearly match across a narrow gap, so two points on one node would nearly repeat each
 * other. The load is 10, and a corner may raise that a few times. */
TEST(a_tie_round_a_corner_with_a_gap_has_tractions_of_the_size_of_its_load) {
  for (int32_t k = 0; k < 4; k++) {
    const contact_cell kind = k < 2 ? CONTACT_QUA4 : CONTACT_TRI6;
    contact_mesh *mesh =
        stack(notched(kind, CELLS(8, 8)), grid(kind, XYZ(0, 2.001), XYZ(1.999, 4), CELLS(4, 4)));
    contact_model *model = model_of(mesh, CONTACT_PLANE_STRAIN, YOUNG, POISSON);
    OK(contact_model_add_support(model, &CONTACT_STRUCT(contact_support, .point = {4, 0})));
    for (int32_t i = 0; i < 2; i++)
      OK(contact_model_add_support(
          model, &CONTACT_STRUCT(contact_support, .point = {4 * i, 0}, .direction = CONTACT_Y)));
    press(model, "upper.top", 10);
    touch(model, k % 2 ? "lower" : "upper", k % 2 ? "upper" : "lower", LAW(.kind = CONTACT_TIED));
    const contact_analysis *a = solve(model, NULL);
    for (int32_t p = 0; p < totals_of(a, 0).points; p++)
      assert_true(fabs(point_of(a, 0, p).pressure) < 50);
    CLOSE(fabs(totals_of(a, 0).force[1]), 19.99, 1e-7);
  }
}

RUN_TESTS(CASE(a_coarse_pin_in_a_coarse_hole_gets_a_warning),
          CASE(a_tie_of_all_faces_does_not_reach_through_a_third_part),
          CASE(a_key_slides_in_a_pocket_that_it_fits),
          CASE(a_pin_enters_its_hole_unless_it_is_wider),
          CASE(a_ball_that_just_touches_its_conical_seat_carries_nothing),
          CASE(the_two_faces_of_a_blade_do_not_touch_through_it),
          CASE(a_tie_round_corners_passes_the_patch_test),
          CASE(a_tie_round_a_corner_with_a_gap_has_tractions_of_the_size_of_its_load))
