/* Bodies that supports do not hold. */
#include "support/scene.h"

#include "mesh/mesh.h"

static contact_model *loose_block(contact_cell kind, double lift, const contact_law *law,
                                  ct_vector traction) {
  const bool solid = contact_cell_dimension(kind) == 3;
  const ct_vector low = vec_scale(lift, vec_axis(solid ? 2 : 1));
  contact_model *model = model_of(grid(kind, low, vec_add(low, 1, XYZ(40, 40, 40)), CELLS(6, 6, 6)),
                                  solid ? CONTACT_3D : CONTACT_PLANE_STRESS, YOUNG, POISSON);
  pull(model, "top", traction);
  on_floor(model, "bottom", law);
  return model;
}

static void check_no_equilibrium(const contact_model *model, const char *words) {
  contact_analysis *a = analyse(model, NULL);
  assert_int_equal(attempt(a).outcome, CONTACT_NO_EQUILIBRIUM);
  CONTAINS(contact_context_message(context), "no equilibrium");
  CONTAINS(contact_context_message(context), words);
  double energy = 0;
  FAILS(contact_analysis_get_energy(a, &energy), CONTACT_ERROR_STATE, "no increment has converged");
}

TEST(friction_alone_holds_a_body) {
  const contact_totals flat =
      totals_of(solve(loose_block(CONTACT_QUA4, 0, COULOMB(0.5), XYZ(10, -50)), NULL), 0);
  CLOSE(flat.force[0], -400, 1e-9);
  CLOSE(flat.force[1], 2000, 1e-9);
  assert_string_equal(logged, "");
}

TEST(a_body_falls_through_a_gap_however_light_its_load) {
  for (int32_t k = 0; k < 4; k++) {
    const double pressure = 50 * pow(1e-3, k);
    const contact_analysis *a =
        solve(loose_block(CONTACT_QUA4, 0.5, NULL, XYZ(0, -pressure)), NULL);
    CLOSE(totals_of(a, 0).force[1], 40 * pressure, 1e-8);
    CLOSE(energy_of(a), pressure * pressure / YOUNG * 800, 1e-7);
    NEAR(displacement_at(a, XYZ(0, 41)).c[1], -0.5 - 40 * pressure / YOUNG, 1e-11);
  }
}

/* In 3D the bound is the round cone: 0.2 along a diagonal passes a square pyramid of 0.199. */
TEST(the_limit_of_sliding_is_sharp) {
  const ct_vector diagonal = XYZ(10 / sqrt(2), 10 / sqrt(2), -50);
  CLOSE(totals_of(solve(loose_block(CONTACT_QUA4, 0, COULOMB(0.201), XYZ(10, -50)), NULL), 0)
            .force[0],
        -400, 1e-8);
  CLOSE(totals_of(solve(loose_block(CONTACT_HEX8, 0, COULOMB(0.201), diagonal), NULL), 0).force[0],
        -1600 * diagonal.c[0], 1e-8);
  check_no_equilibrium(loose_block(CONTACT_QUA4, 0, COULOMB(0.199), XYZ(-10, -50)), "along -x");
  check_no_equilibrium(loose_block(CONTACT_HEX8, 0, COULOMB(0.199), diagonal), "mostly along +");
}

TEST(lifting_tipping_and_an_unresisted_push_are_named) {
  check_no_equilibrium(greco(CONTACT_QUA4, 8, COULOMB(1), 100, -50), "along +y");
  check_no_equilibrium(loose_block(CONTACT_QUA4, 0, COULOMB(10), XYZ(26, -50)),
                       "in rotation about -z");
  check_no_equilibrium(loose_block(CONTACT_QUA4, 0, NULL, XYZ(0.001, -50)),
                       "along +x, and nothing resists");
  check_no_equilibrium(
      loose_block(CONTACT_QUA4, 0, LAW(.kind = CONTACT_TRESCA, .shear_bound = 9), XYZ(10, -50)),
      "along +x");
}

TEST(the_body_that_runs_away_is_named) {
  contact_model *model = model_of(stack(grid(CONTACT_QUA4, XYZ(0), XYZ(20, 2), CELLS(9, 2)),
                                        grid(CONTACT_QUA4, XYZ(0, 2), XYZ(20, 4), CELLS(7, 2))),
                                  CONTACT_PLANE_STRAIN, YOUNG, POISSON);
  pull(model, "upper.top", XYZ(3, -10));
  on_floor(model, "lower.bottom", COULOMB(0.5));
  touch(model, "upper.bottom", "lower.top", COULOMB(0.2));
  check_no_equilibrium(model, "body 'upper'");
}

TEST(a_frictionless_slide_is_removed_and_leaves_the_body_centred) {
  const contact_analysis *a = solve(loose_block(CONTACT_HEX8, 0, NULL, XYZ(0, 0, -50)), NULL);
  CONTAINS(logged, "nothing resists and nothing loads");
  const ct_vector u = displacement_at(a, XYZ(40, 0, 40));
  CLOSE(u.c[0], 20 * POISSON * 50 / YOUNG, 1e-8);
  CLOSE(u.c[1], -20 * POISSON * 50 / YOUNG, 1e-8);
}

/* A whole ring, its cells unevenly spaced. Its groups are "inner" and "outer". */
static contact_mesh *ring(double inner, double outer, int32_t around, double turn) {
  contact_mesh *mesh = NULL;
  OK(contact_mesh_create(context, 2, &mesh));
  OK(ct_defer(arena, ct_arena_release, mesh));
  for (int32_t i = 0; i < 5 * around; i++) {
    const int32_t ray = i / 5;
    const double even = 2 * CT_PI * ray / around;
    const double angle = turn + even + 0.2 * sin(even) + 0.3 * (ray % 2) / around;
    const double radius = inner + (outer - inner) * (i % 5) / 4;
    OK(contact_mesh_add_nodes(mesh, 1, (double[]){radius * cos(angle), radius * sin(angle)}, NULL));
    if (i % 5 % 4 == 0) OK(contact_mesh_add_node_set(mesh, i % 5 ? "outer" : "inner", 1, &i));
  }
  for (int32_t i = 0; i < 5 * around; i++) {
    const int32_t next = (i + 5) % (5 * around);
    if (i % 5 < 4)
      OK(contact_mesh_add_cells(mesh, CONTACT_QUA4, 1, (int32_t[]){i, i + 1, next + 1, next},
                                NULL));
  }
  return mesh;
}

static double swirl(const double x[3], void *axis) { return axis ? x[0] : -x[1]; }

TEST(two_rings_spin_freely_and_cannot_take_a_torque) {
  for (int32_t around = 24; around <= 96; around *= 4) {
    contact_model *model = model_of(stack(ring(10, 20, around + 10, 0.3), ring(20, 30, around, 2)),
                                    CONTACT_PLANE_STRESS, YOUNG, POISSON);
    OK(contact_model_add_interface(
        model,
        &CONTACT_STRUCT(contact_interface, .name = "fit", .boundary = NAMES("lower.outer"),
                        .against = NAMES("upper.inner"), .gap = &(contact_field){.value = -0.02})));
    const contact_analysis *a = solve(model, NULL);
    CONTAINS(logged, "in rotation about z");
    CLOSE(point_of(a, 0, 5).pressure, YOUNG * 0.001 / (1300.0 / 500 + 500.0 / 300), 0.03);
    const ct_vector u = displacement_at(a, XYZ(30 * cos(2), 30 * sin(2)));
    NEAR(u.c[1] * cos(2) - u.c[0] * sin(2), 0, 1.2 / around * vec_length(u));
    OK(contact_model_add_load(model,
                              &CONTACT_STRUCT(contact_load, .kind = CONTACT_TRACTION,
                                              .groups = NAMES("lower.inner"),
                                              .value = {{0, swirl, NULL}, {0, swirl, model}})));
    check_no_equilibrium(model, "in rotation about +z");
  }
}

/* Lame's pressure between a hollow shaft and a hub that is clamped at its rim. */
TEST(a_fit_holds_a_torque_up_to_its_friction_and_no_more) {
  const double pressure =
      YOUNG * 0.001 / (500.0 / 300 - POISSON + 0.91 * 500 / (1.3 * 400 + 0.7 * 900));
  for (int32_t k = 0; k < 2; k++) {
    contact_model *model = model_of(stack(ring(10, 20, 58, 0.3), ring(20, 30, 48, 2)),
                                    CONTACT_PLANE_STRESS, YOUNG, POISSON);
    const double shear = (k ? 1.06 : 0.94) * 0.15 * pressure * 4;
    hold(model, "upper.outer", CONTACT_X, 0);
    hold(model, "upper.outer", CONTACT_Y, 0);
    OK(contact_model_add_interface(
        model, &CONTACT_STRUCT(contact_interface, .name = "fit", .boundary = NAMES("lower.outer"),
                               .against = NAMES("upper.inner"), .law = COULOMB(0.15),
                               .gap = &(contact_field){.value = -0.02})));
    OK(contact_model_add_load(model, &CONTACT_STRUCT(contact_load, .kind = CONTACT_TRACTION,
                                                     .groups = NAMES("lower.inner"),
                                                     .value = {{0, swirl, NULL}, {0, swirl, model}},
                                                     .amplitude = AMPLITUDE(0, 0, 1, shear / 10))));
    if (k == 0) CLOSE(point_of(solve(model, NULL), 0, 5).pressure, pressure, 0.03);
    if (k == 1)
      check_no_equilibrium(model,
                           "in rotation about +z, and the contact cannot hold it at the pressure");
  }
}

TEST(a_pin_crosses_its_clearance_in_a_socket) {
  contact_model *model = model_of(ring(5, 9.99, 120, 0), CONTACT_PLANE_STRAIN, YOUNG, POISSON);
  pull(model, "inner", XYZ(30, -40));
  const contact_obstacle socket = {
      .size = sizeof socket, .shape = CONTACT_SHAPE_SPHERE, .hollow = 1, .radius = 10};
  OK(contact_model_add_interface(model,
                                 &CONTACT_STRUCT(contact_interface, .name = "socket",
                                                 .boundary = NAMES("outer"), .obstacle = &socket)));
  const contact_analysis *a = solve(model, NULL);
  CLOSE(totals_of(a, 0).force[1], 40 * 10 * CT_PI, 2e-3);
  CLOSE(totals_of(a, 0).force[0] / totals_of(a, 0).force[1], -0.75, 1e-3);
  assert_true(totals_of(a, 0).open > 10 * CT_PI);
  check_coulomb(a, 0, 0, 0.01, 1e-8);
}

TEST(a_hinge_in_the_mesh_is_found_by_the_factorisation) {
  contact_mesh *mesh = grid(CONTACT_QUA4, XYZ(0), XYZ(1, 1), CELLS(1, 1));
  OK(contact_mesh_add_nodes(mesh, 3, (double[]){2, 1, 2, 2, 1, 2}, NULL));
  OK(contact_mesh_add_cells(mesh, CONTACT_QUA4, 1, (int32_t[]){3, 4, 5, 6}, NULL));
  contact_model *model = model_of(mesh, CONTACT_PLANE_STRESS, YOUNG, POISSON);
  press(model, "top", 1);
  on_floor(model, "bottom", COULOMB(1));
  CLOSE(totals_of(solve(model, NULL), 0).force[1], 1, 1e-9);
  CONTAINS(logged, "nothing resists a motion");
  OK(contact_model_add_load(model, &CONTACT_STRUCT(contact_load, .kind = CONTACT_POINT_FORCE,
                                                   .point = {2, 2}, .value = {{.value = -0.1}})));
  check_no_equilibrium(model, "hinge");
}

/* A block on a block on the floor, each 0.01 clear, pressed from above and let go, twice. */
static contact_model *pile(double upper_young, const contact_law *law) {
  contact_model *model =
      model_of(stack(grid(CONTACT_QUA8, XYZ(0, 0.01), XYZ(3, 1), CELLS(3, 2)),
                     grid(CONTACT_TRI3, XYZ(0.5, 1.01), XYZ(2.6, 2), CELLS(5, 2))),
               CONTACT_PLANE_STRAIN, 1000, 0.45);
  OK(contact_model_add_material(model, &CONTACT_STRUCT(contact_material, .region = "upper",
                                                       .young = upper_young, .poisson = 0.3)));
  OK(contact_model_add_load(
      model, &CONTACT_STRUCT(contact_load, .groups = NAMES("upper.top"), .value = {{.value = 1}},
                             .amplitude = AMPLITUDE(0, 0, 1, 1, 2, 0, 3, 0, 4, 0.5, 5, 0))));
  OK(contact_model_set_steps(model, 1, (double[]){5}, (int32_t[]){10}));
  touch(model, "upper.bottom", "lower.top", law);
  on_floor(model, "lower.bottom", law);
  return model;
}

static double least_gap(const contact_analysis *a, int32_t interface) {
  double least = INFINITY;
  for (int32_t i = 0; i < totals_of(a, interface).points; i++)
    least = fmin(least, point_of(a, interface, i).gap);
  return least;
}

TEST(unloaded_bodies_stay_where_they_touch) {
  const contact_law *laws[] = {NULL, COULOMB(0.3), COULOMB(1),
                               LAW(.kind = CONTACT_TRESCA, .shear_bound = 0.3)};
  for (int32_t k = 0; k < 8; k++) {
    contact_analysis *a = analyse(pile(k % 2 ? 1e8 : 1e3, laws[k / 2]), NULL);
    for (int32_t increment = 0; increment < 10; increment++) {
      assert_int_equal(advance(a).cuts, 0);
      NEAR(least_gap(a, 0), 0, 1e-9);
      NEAR(least_gap(a, 1), 0, 1e-9);
    }
    NEAR(totals_of(a, 1).force[1], 0, 1e-9);
    NEAR(displacement_at(a, XYZ(2.6, 2)).c[1], -0.02, 1e-3);
  }
}

TEST(a_stiff_body_on_a_soft_one_is_balanced_to_the_last_digits) {
  contact_analysis *a = analyse(pile(1e11, NULL), NULL);
  advance(a);
  for (int32_t interface = 0; interface < 2; interface++)
    CLOSE(totals_of(a, interface).force[1], 0.5 * 2.1, 1e-9);
}

/* Without Poisson's effect or friction, both blocks are in uniform compression. */
TEST(a_very_stiff_body_crosses_any_gap) {
  for (int32_t k = 0; k < 8; k++) {
    const double gap = 1e-4 * pow(3, k);
    contact_model *model =
        model_of(stack(grid(CONTACT_QUA4, XYZ(0), XYZ(10, 4), CELLS(10, 4)),
                       grid(CONTACT_QUA4, XYZ(0, 4 + gap), XYZ(10, 8), CELLS(28, 16))),
                 CONTACT_PLANE_STRAIN, 2e5, 0);
    OK(contact_model_add_material(
        model, &CONTACT_STRUCT(contact_material, .region = "upper", .young = 2e13)));
    hold(model, "lower.bottom", CONTACT_X, 0);
    hold(model, "lower.bottom", CONTACT_Y, 0);
    press(model, "upper.top", 10);
    touch(model, "upper.bottom", "lower.top", NULL);
    CLOSE(energy_of(solve(model, NULL)), 100 / 2e5 * 40 / 2, 1e-3);
  }
}

TEST(a_hub_pushed_off_its_shaft_is_named) {
  contact_model *model = model_of(stack(grid(CONTACT_QUA4, XYZ(0, -2), XYZ(5, 6), CELLS(5, 8)),
                                        grid(CONTACT_QUA4, XYZ(4.995, 0), XYZ(10, 4), CELLS(5, 3))),
                                  CONTACT_AXISYMMETRIC, YOUNG, POISSON);
  hold(model, "lower.bottom", CONTACT_Y, 0);
  press(model, "upper.top", 12);
  touch(model, "upper.left", "lower.right", COULOMB(0.2));
  check_no_equilibrium(model, "'upper'");
  check_no_equilibrium(model, "friction");
}

/* Only the upper block is loaded, and only the lower can slide. */
TEST(a_load_on_one_body_does_not_drive_the_free_slide_of_another) {
  for (int32_t n = 1; n < 8; n++) {
    contact_model *model =
        model_of(stack(grid(CONTACT_TRI3, XYZ(0), XYZ(3, 1), CELLS(5, 2)),
                       grid(CONTACT_TRI6, XYZ(0.5, 1.001), XYZ(2.6, 2), CELLS(n, 3))),
                 CONTACT_PLANE_STRAIN, 1000, 0.3);
    hold(model, "upper.top", CONTACT_X, 0);
    press(model, "upper.top", 1);
    touch(model, "upper.bottom", "lower.top", NULL);
    on_floor(model, "lower.bottom", NULL);
    CLOSE(totals_of(solve(model, NULL), 1).force[1], 2.1, 1e-9);
  }
}

TEST(a_boundary_with_its_back_to_the_obstacle_gets_a_warning) {
  contact_model *model = loose_block(CONTACT_QUA4, 0, NULL, XYZ(0, -1));
  on_floor(model, "left", NULL);
  analyse(model, NULL);
  assert_string_equal(logged, "");
  on_floor(model, "top", NULL);
  analyse(model, NULL);
  CONTAINS(logged, "contact 'top' faces away");
}

RUN_TESTS(CASE(unloaded_bodies_stay_where_they_touch),
          CASE(a_stiff_body_on_a_soft_one_is_balanced_to_the_last_digits),
          CASE(a_load_on_one_body_does_not_drive_the_free_slide_of_another),
          CASE(a_very_stiff_body_crosses_any_gap), CASE(a_hub_pushed_off_its_shaft_is_named),
          CASE(a_boundary_with_its_back_to_the_obstacle_gets_a_warning),
          CASE(friction_alone_holds_a_body),
          CASE(a_body_falls_through_a_gap_however_light_its_load),
          CASE(the_limit_of_sliding_is_sharp),
          CASE(lifting_tipping_and_an_unresisted_push_are_named),
          CASE(the_body_that_runs_away_is_named),
          CASE(a_frictionless_slide_is_removed_and_leaves_the_body_centred),
          CASE(two_rings_spin_freely_and_cannot_take_a_torque),
          CASE(a_fit_holds_a_torque_up_to_its_friction_and_no_more),
          CASE(a_pin_crosses_its_clearance_in_a_socket),
          CASE(a_hinge_in_the_mesh_is_found_by_the_factorisation))
