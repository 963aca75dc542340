/* Round parts: gaps on the true surface, from rough meshes that do not match. */
#include <stdio.h>
#include <stdlib.h>

#include "support/scene.h"

enum shape { CYLINDER, CONE, SPHERE, TORUS, FILLET, ELLIPSE };

static enum shape shape;
static bool six_digits;
static double far_off;

/* The meridian at t from 0 to 1, and in its third component the angle of its normal from the
 * radius. */
static ct_vector meridian(double t) {
  const double angle = t - 0.3;
  const double bend = fmax(angle, 0);
  switch (shape) {
  case CONE: return XYZ(10 - 2 * t, 8 * t, atan(0.25));
  case SPHERE: return XYZ(10 * cos(angle), 10 * sin(angle), angle);
  case TORUS: return XYZ(6 + 4 * cos(angle), 4 * sin(angle), angle);
  case FILLET: return XYZ(6 + 4 * cos(bend), 4 * sin(bend) + 16 * (angle - bend), bend);
  default: return XYZ(10, 8 * t, 0);
  }
}

static double written(double x) {
  char text[32];
  (void)snprintf(text, sizeof text, "%.5e", x);
  return six_digits ? strtod(text, NULL) : x;
}

/* x is the height over the surface, y the angle about its axis, and z runs along the meridian. The
 * axis is skew, and misses the origin. */
static ct_vector onto_shape(ct_vector x) {
  const ct_vector m = meridian(x.c[2]);
  const double r = m.c[0] + x.c[0] * cos(m.c[2]);
  const ct_vector y = XYZ(r * cos(x.c[1]) * (shape == ELLIPSE ? 1.5 : 1), r * sin(x.c[1]),
                          m.c[1] + x.c[0] * sin(m.c[2]));
  return XYZ(written(1 + 0.8 * y.c[0] + 0.6 * y.c[2]), written(far_off + 2 + y.c[1]),
             written(3 - 0.6 * y.c[0] + 0.8 * y.c[2]));
}

/* A part in its seat, with both held. A fillet begins at a ring of nodes, so there the mesh is
 * even. */
static contact_analysis *seated(contact_cell kind, double clearance, int32_t faceted) {
  const double roughness = shape == FILLET ? 0 : 0.02;
  contact_mesh *inner = grid(kind, XYZ(-1), XYZ(0, 2, 1), CELLS(1, 9, 10));
  contact_mesh *outer =
      grid(kind, XYZ(clearance), XYZ(1, 2, 1), CELLS(1, 7, shape == FILLET ? 20 : 7));
  contact_model *model = model_of(
      stack(warp(jiggle(inner, roughness), onto_shape), warp(jiggle(outer, roughness), onto_shape)),
      CONTACT_3D, YOUNG, POISSON);
  for (int32_t k = 0; k < 6; k++)
    hold(model, k < 3 ? "lower.left" : "upper.right", (contact_direction)(k % 3), 0);
  OK(contact_model_add_interface(
      model, &CONTACT_STRUCT(contact_interface, .name = "seat", .boundary = NAMES("lower.right"),
                             .against = NAMES("upper.left"), .faceted = faceted)));
  return solve(model, NULL);
}

/* The facets sag by 0.1, fifty times the clearance. */
TEST(a_clearance_is_even_on_every_round_surface) {
  static const char *const notes[] = {"a cylinder of radius 10", "a cone of half angle 14.04",
                                      "a sphere of radius 10", "a torus of radii", "among others"};
  static const contact_cell kinds[] = {CONTACT_TET4, CONTACT_HEX8, CONTACT_TET10};
  for (int32_t k = 0; k < 6 * (FILLET + 1); k++) {
    shape = (enum shape)(k / 6);
    six_digits = k % 2;
    logged[0] = '\0';
    const contact_analysis *a = seated(kinds[k / 2 % 3], 0.002, 0);
    for (int32_t p = 0; p < totals_of(a, 0).points; p++) {
      if (point_of(a, 0, p).gap < 0.1) NEAR(point_of(a, 0, p).gap, 0.002, six_digits ? 4e-4 : 1e-4);
    }
    NEAR(totals_of(a, 0).max_pressure, 0, 0);
    NEAR(totals_of(a, 0).max_penetration, 0, 0);
    if (!six_digits) CONTAINS(logged, notes[shape]);
    assert_null(strstr(logged, "at time"));
  }
}

TEST(facets_taken_as_they_are_interfere) {
  shape = CYLINDER;
  six_digits = false;
  assert_true(totals_of(seated(CONTACT_TET4, 0.002, 1), 0).max_pressure > 100);
  assert_null(strstr(logged, "cylinder"));
}

TEST(facets_of_an_unknown_curve_get_a_warning_that_names_the_place) {
  shape = ELLIPSE;
  six_digits = false;
  (void)seated(CONTACT_HEX8, 0.002, 0);
  CONTAINS(logged, "the facets of contact 'seat' sag by about");
  CONTAINS(logged, "near node");
}

TEST(that_warning_is_given_far_from_the_origin_too) {
  shape = ELLIPSE;
  six_digits = false;
  far_off = 3e4;
  (void)seated(CONTACT_HEX8, 0.002, 0);
  far_off = 0;
  CONTAINS(logged, "the facets of contact 'seat' sag by about");
}

/* A roller of radius 10, at a height of 1: x is the angle from its lowest place, y the depth. */
static ct_vector onto_roller(ct_vector x) {
  const double r = 10 - x.c[1];
  return XYZ(r * sin(x.c[0]), 11 - r * cos(x.c[0]), x.c[2]);
}

/* The plate is finer and narrower, so it has the points. */
TEST(the_gap_from_a_plate_to_a_roller_is_the_height_of_the_circle) {
  const contact_cell kinds[] = {CONTACT_QUA4, CONTACT_QUA9};
  for (int32_t k = 0; k < COUNT_OF(kinds); k++) {
    contact_model *model =
        model_of(stack(grid(kinds[k], XYZ(-2, -1), XYZ(2, 0), CELLS(16, 1)),
                       warp(grid(CONTACT_QUA4, XYZ(-0.45), XYZ(0.5, 1), CELLS(9, 1)), onto_roller)),
                 CONTACT_PLANE_STRAIN, YOUNG, POISSON);
    for (int32_t i = 0; i < 4; i++)
      hold(model, i < 2 ? "lower.bottom" : "upper.top", (contact_direction)(i % 2), 0);
    touch(model, "lower.top", "upper.bottom", NULL);
    const contact_analysis *a = solve(model, NULL);
    assert_int_equal(totals_of(a, 0).points, 16 * (k + 1) + 1);
    for (int32_t i = 0; i < totals_of(a, 0).points; i++) {
      const contact_point p = point_of(a, 0, i);
      NEAR(p.gap, 11 - sqrt(100 - p.position[0] * p.position[0]), 1e-8);
    }
  }
}

RUN_TESTS(CASE(a_clearance_is_even_on_every_round_surface),
          CASE(facets_taken_as_they_are_interfere),
          CASE(facets_of_an_unknown_curve_get_a_warning_that_names_the_place),
          CASE(that_warning_is_given_far_from_the_origin_too),
          CASE(the_gap_from_a_plate_to_a_roller_is_the_height_of_the_circle))
