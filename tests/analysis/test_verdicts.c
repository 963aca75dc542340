/* Models that have an equilibrium are solved, and those without one are refused. */
#include <stdio.h>

#include "support/scene.h"

static void destroy_mesh(void *mesh) { contact_mesh_destroy(mesh); }

static const char *named(const char *face, int32_t part) {
  char *name = ARRAY(char, 32);
  (void)snprintf(name, 32, "p%d%s", part, face);
  return name;
}

/* Parts p0, p1, ... of one size, each `step` from the last. */
static contact_mesh *row_of(int32_t parts, contact_cell kind, ct_vector size, ct_vector step,
                            const int32_t *cells) {
  contact_mesh *mesh = NULL;
  OK(contact_mesh_create(context, contact_cell_dimension(kind), &mesh));
  OK(ct_defer(arena, destroy_mesh, mesh));
  for (int32_t k = 0; k < parts; k++) {
    const ct_vector low = vec_scale(k, step);
    OK(contact_mesh_add_part(mesh, grid(kind, low, vec_add(low, 1, size), cells), named("", k)));
  }
  return mesh;
}

static void check_refusal(const contact_model *model, contact_outcome outcome, const char *words) {
  assert_int_equal(attempt(analyse(model, NULL)).outcome, outcome);
  CONTAINS(contact_context_message(context), words);
}

static double stretch(const double x[3], void *axis) {
  const int32_t k = *(const int32_t *)axis;
  return 1e-3 * (k + 1) * x[k];
}

/* The one free node has no load but round-off. */
TEST(supports_alone_strain_a_box) {
  static int32_t axes[] = {0, 1, 2};
  const char *const faces[] = {"left", "right", "front", "back", "bottom", "top"};
  contact_model *model = model_of(grid(CONTACT_HEX8, XYZ(-1, -1, -1), XYZ(1, 1, 1), CELLS(2, 2, 2)),
                                  CONTACT_3D, 1000, 0);
  for (int32_t k = 0; k < 18; k++) {
    OK(contact_model_add_support(
        model, &CONTACT_STRUCT(contact_support, .boundary = faces[k / 3], .direction = k % 3,
                               .displacement = {0, stretch, &axes[k % 3]})));
  }
  CLOSE(energy_of(solve(model, NULL)), 1000 * 14e-6 / 2 * 8, 1e-12);
}

TEST(an_oedometer_has_the_constrained_modulus) {
  contact_model *model = model_of(grid(CONTACT_HEX8, XYZ(0), XYZ(10, 10, 1), CELLS(7, 7, 1)),
                                  CONTACT_3D, YOUNG, POISSON);
  const char *const faces[] = {"left", "right", "front", "back", "bottom", "top"};
  for (int32_t k = 0; k < 6; k++) hold(model, faces[k], k / 2, k == 5 ? -1e-3 : 0);
  CLOSE(energy_of(solve(model, NULL)), YOUNG * 0.7 / 1.3 / 0.4 * 1e-6 / 2 * 100, 1e-12);
}

static contact_model *tied_beam(int32_t parts, double root, ct_vector traction) {
  const double length = 100.0 / parts;
  contact_model *model =
      model_of(row_of(parts, CONTACT_QUA8, XYZ(length, 1), XYZ(length), CELLS(3, 1)),
               CONTACT_PLANE_STRESS, YOUNG, 0);
  hold(model, "p0.left", CONTACT_X, 0);
  hold(model, "p0.left", CONTACT_Y, root);
  pull(model, named(".right", parts - 1), traction);
  for (int32_t k = 1; k < parts; k++)
    touch(model, named(".left", k), named(".right", k - 1), LAW(.kind = CONTACT_TIED));
  return model;
}

TEST(a_chain_that_bends_easily_is_not_free) {
  for (int32_t parts = 10; parts <= 160; parts *= 4) {
    const contact_analysis *bent = solve(tied_beam(parts, 0, XYZ(0, -0.01)), NULL);
    CLOSE(displacement_at(bent, XYZ(100, 0.5)).c[1], -0.01 * 1e6 / (YOUNG / 4), 2e-3);
    const contact_analysis *shifted = solve(tied_beam(parts, 0.5, XYZ(1)), NULL);
    CLOSE(displacement_at(shifted, XYZ(100, 0.5)).c[1], 0.5, 1e-4);
  }
  assert_null(strstr(logged, "removed"));
}

/* Every other joint is tied if `paired`. */
static contact_model *tower(int32_t parts, double friction, bool paired, ct_vector traction) {
  contact_model *model = model_of(row_of(parts, CONTACT_QUA4, XYZ(1, 1), XYZ(0, 1), CELLS(2, 2)),
                                  CONTACT_PLANE_STRESS, YOUNG, 0);
  on_floor(model, "p0.bottom", COULOMB(friction));
  for (int32_t k = 1; k < parts; k++) {
    touch(model, named(".bottom", k), named(".top", k - 1),
          paired && k % 2 ? LAW(.kind = CONTACT_TIED) : COULOMB(friction));
  }
  pull(model, named(".top", parts - 1), traction);
  return model;
}

/* Past 50 parts, the rigid motions are held in sparse matrices. */
TEST(a_tall_pile_is_compressed_evenly) {
  for (int32_t k = 0; k < 6; k++) {
    const int32_t parts = k % 2 ? 120 : 28;
    const contact_analysis *a = solve(tower(parts, k < 2 ? 0.3 : 0, k >= 4, XYZ(0, -10)), NULL);
    const ct_vector top = displacement_at(a, XYZ(1, parts));
    CLOSE(top.c[1], -10 * parts / YOUNG, 1e-6);
    NEAR(top.c[0], 0, 1e-5 * parts / YOUNG * parts);
  }
  CONTAINS(logged, "\n22 more free motions are removed");
  CONTAINS(logged, "\n114 more free motions are removed");
  CONTAINS(logged, "\n8 more free motions are removed");
  CONTAINS(logged, "\n54 more free motions are removed");
}

TEST(a_tall_pile_tips_or_slides) {
  for (int32_t parts = 28; parts <= 60; parts += 32) {
    CLOSE(totals_of(solve(tower(parts, 0.3, false, XYZ(0.49 / parts, -1)), NULL), 0).force[1], 1,
          1e-8);
    check_refusal(tower(parts, 0.3, false, XYZ(0.51 / parts, -1)), CONTACT_NO_EQUILIBRIUM,
                  "the contact cannot hold it;");
    check_refusal(tower(parts, 0, true, XYZ(1e-3, -1)), CONTACT_NO_EQUILIBRIUM,
                  "along +x, and nothing resists");
  }
}

static void add_plane(contact_model *model, const char *boundary, ct_vector point, ct_vector normal,
                      double friction, ct_vector move) {
  const contact_obstacle plane =
      CONTACT_STRUCT(contact_obstacle, .shape = CONTACT_SHAPE_PLANE,
                     .point = {point.c[0], point.c[1]}, .direction = {normal.c[0], normal.c[1]});
  OK(contact_model_add_interface(
      model, &CONTACT_STRUCT(contact_interface, .name = boundary, .boundary = NAMES(boundary),
                             .obstacle = &plane, .law = COULOMB(friction),
                             .move = {move.c[0], move.c[1]})));
}

/* Statics alone would let the jaws press harder, so only their real pressure shows the limit. The
 * strip is so thin that the push does not change that. */
TEST(a_clamped_strip_slides_once_the_push_passes_its_friction) {
  const double capacity = 2 * 0.2 * YOUNG * 1e-3 * 20;
  for (int32_t k = 0; k < 2; k++) {
    contact_model *model = model_of(grid(CONTACT_QUA4, XYZ(0), XYZ(20, 1), CELLS(20, 2)),
                                    CONTACT_PLANE_STRESS, YOUNG, 0);
    on_floor(model, "bottom", COULOMB(0.2));
    add_plane(model, "top", XYZ(0, 1 - 1e-3), XYZ(0, -1), 0.2, XYZ(0));
    pull(model, "right", XYZ((k ? 1.02 : 0.98) * capacity));
    if (k == 0) CLOSE(totals_of(solve(model, NULL), 0).force[0], -0.49 * capacity, 1e-8);
    if (k == 1)
      check_refusal(model, CONTACT_NO_EQUILIBRIUM,
                    "along +x, and the contact cannot hold it at the pressure");
  }
}

/* With a product of the frictions above 1, the corner can neither follow the wall nor slip on both
 * faces. Its two forces grow without end and cancel, which must not excuse its penetration. */
TEST(a_jammed_corner_is_not_called_converged) {
  for (int32_t k = 0; k < 2; k++) {
    contact_model *model = model_of(grid(CONTACT_QUA4, XYZ(0), XYZ(2, 1), CELLS(2, 2)),
                                    CONTACT_PLANE_STRESS, YOUNG, POISSON);
    on_floor(model, "bottom", COULOMB(k ? 1.1 : 0.9));
    add_plane(model, "left", XYZ(0), XYZ(1), k ? 1.1 : 0.9, XYZ(1e-3, -1e-3));
    hold(model, "right", CONTACT_X, 0);
    if (k == 0) NEAR(displacement_at(solve(model, NULL), XYZ(0)).c[0], 1e-3, 1e-12);
    if (k == 1) check_refusal(model, CONTACT_NOT_CONVERGED, "no convergence");
  }
}

/* A ball so large that its normals lean by 1e-5 still pushes sideways. The block then shifts until
 * it is pressed evenly, and no pin takes the difference. */
TEST(a_slight_slope_is_not_taken_for_a_free_slide) {
  contact_model *model = model_of(grid(CONTACT_QUA4, XYZ(-2.0 / 3), XYZ(1, 1), CELLS(2, 1)),
                                  CONTACT_PLANE_STRESS, YOUNG, 0);
  const contact_obstacle ball = CONTACT_STRUCT(contact_obstacle, .shape = CONTACT_SHAPE_SPHERE,
                                               .point = {0, 1 + 2e4 - 1e-4}, .radius = 2e4);
  on_floor(model, "bottom", NULL);
  OK(contact_model_add_interface(model,
                                 &CONTACT_STRUCT(contact_interface, .name = "ball",
                                                 .boundary = NAMES("top"), .obstacle = &ball)));
  const contact_totals totals = totals_of(solve(model, NULL), 1);
  assert_true(totals.force[1] < 0);
  NEAR(totals.force[0], 0, -1e-9 * totals.force[1]);
  assert_null(strstr(logged, "removed"));
}

/* Two loose blocks, of which the lower one relaxes with a time of 1 or is 1e5 times softer. */
static contact_model *pair_of_blocks(bool creeps, double friction) {
  contact_model *model = model_of(row_of(2, CONTACT_QUA4, XYZ(1, 1), XYZ(0, 1.01), CELLS(2, 2)),
                                  CONTACT_PLANE_STRESS, creeps ? 1000 : 1e8, 0);
  const contact_maxwell maxwell = CONTACT_STRUCT(contact_maxwell, .shear_time = 1, .bulk_time = 1);
  OK(contact_model_add_material(model,
                                &CONTACT_STRUCT(contact_material, .region = "p0", .young = 1000,
                                                .maxwell = creeps ? &maxwell : NULL)));
  on_floor(model, "p0.bottom", COULOMB(friction));
  touch(model, "p1.bottom", "p0.top", COULOMB(friction));
  return model;
}

/* The plane closes the gap at the time 10/11, and then strains the two in series at a steady rate.
 */
TEST(creep_under_a_moving_plane_needs_no_given_force) {
  contact_model *model = pair_of_blocks(true, 0.3);
  add_plane(model, "p1.top", XYZ(0, 2.01), XYZ(0, -1), 0.3, XYZ(0, -0.011));
  const contact_analysis *a = solve(model, NULL);
  for (int32_t k = 0; k < 3; k++)
    CLOSE(fabs(totals_of(a, k).force[1]), 1000 * 0.011 * (1 - exp(-1.0 / 22)), 5e-3);
}

TEST(loose_bodies_are_unloaded_and_loaded_again) {
  for (int32_t k = 0; k < 4; k++) {
    const bool creeps = k % 2;
    contact_model *model = pair_of_blocks(creeps, k < 2 ? 0 : 0.3);
    OK(contact_model_add_load(
        model, &CONTACT_STRUCT(contact_load, .kind = CONTACT_PRESSURE, .groups = NAMES("p1.top"),
                               .value = {{.value = 1}},
                               .amplitude = AMPLITUDE(0, 0, 1, 1, 2, 0, 3, 0, 4, 1))));
    OK(contact_model_set_steps(model, 4, (double[]){1, 2, 3, 4}, (int32_t[]){1, 1, 1, 1}));
    contact_analysis *a = analyse(model, NULL);
    const double loads[] = {1, 0, 0, 1};
    const double impulses[] = {0.5, 1, 1, 1.5};
    for (int32_t step = 0; step < 4; step++) {
      assert_int_equal(advance(a).cuts, 0);
      NEAR(totals_of(a, 0).force[1], loads[step], 1e-9);
      if (loads[step] == 0) continue;
      const double shortening = creeps ? (2 + impulses[step]) / 1000 : 1e-3 + 1e-8;
      NEAR(displacement_at(a, XYZ(0, 2.01)).c[1], -0.01 - shortening, creeps ? 1e-5 : 1e-11);
    }
  }
}

RUN_TESTS(CASE(supports_alone_strain_a_box), CASE(an_oedometer_has_the_constrained_modulus),
          CASE(a_chain_that_bends_easily_is_not_free), CASE(a_tall_pile_is_compressed_evenly),
          CASE(a_tall_pile_tips_or_slides),
          CASE(a_clamped_strip_slides_once_the_push_passes_its_friction),
          CASE(a_jammed_corner_is_not_called_converged),
          CASE(a_slight_slope_is_not_taken_for_a_free_slide),
          CASE(creep_under_a_moving_plane_needs_no_given_force),
          CASE(loose_bodies_are_unloaded_and_loaded_again))
