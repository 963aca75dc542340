/* The surface API, as a host code with its own nodes uses it. */
#include "support/scene.h"

#include "surface/pairing.h"

enum { ROOM = 2000 };

static double coordinates[2 * ROOM];
static int32_t used;

static int32_t node_at(double x, double y) {
  used = (used + 1) % ROOM;
  coordinates[2 * used] = x;
  coordinates[2 * used + 1] = y;
  return used;
}

static contact_surface *new_surface(contact_hypothesis hypothesis) {
  contact_surface *surface = NULL;
  OK(contact_surface_create(context, hypothesis, ROOM, coordinates, &surface));
  OK(ct_defer(arena, ct_arena_release, surface));
  return surface;
}

/* A straight run of edges, with the solid on the left. */
static contact_surface *add_run(contact_surface *surface, ct_vector from, ct_vector to,
                                int32_t edges) {
  int32_t last = node_at(from.c[0], from.c[1]);
  for (int32_t i = 1; i <= edges; i++) {
    const ct_vector x = vec_add(from, (double)i / edges, vec_minus(to, from));
    const int32_t next = node_at(x.c[0], x.c[1]);
    OK(contact_surface_add_facets(surface, CONTACT_LINE2, 1, (int32_t[]){last, next}, 0, NULL));
    last = next;
  }
  return surface;
}

static contact_surface *run(ct_vector from, ct_vector to, int32_t edges) {
  return add_run(new_surface(CONTACT_PLANE_STRAIN), from, to, edges);
}

static const contact_pairing *paired(const contact_surface *a, const contact_surface *b,
                                     double reach) {
  contact_pairing *pairing = NULL;
  OK(contact_pairing_create(a, b, reach, &pairing));
  OK(ct_defer(arena, ct_arena_release, pairing));
  return pairing;
}

static double total_area(const contact_pairing *pairing) {
  double sum = 0;
  for (int32_t p = 0; p < contact_pairing_points(pairing); p++)
    sum += contact_pairing_areas(pairing)[p];
  return sum;
}

static const contact_matrix *constraints_of(const contact_pairing *pairing) {
  contact_matrix *h = ARRAY(contact_matrix, 1);
  h->size = sizeof *h;
  OK(contact_pairing_get_constraints(pairing, h));
  return h;
}

TEST(rows_gaps_and_areas_of_a_tilted_pair) {
  const ct_vector along = XYZ(0.8, 0.6);
  const ct_vector lift = XYZ(-0.06, 0.08);
  const contact_pairing *pairing =
      paired(run(lift, vec_add(lift, 10, along), 7), run(vec_scale(12, along), XYZ(0), 11), 0);
  const contact_matrix *h = constraints_of(pairing);
  assert_int_equal(contact_pairing_points(pairing), 8);
  assert_int_equal(h->columns, 16);
  CLOSE(total_area(pairing), 10, 1e-12);
  for (int32_t column = 0; column < h->columns; column++) {
    NEAR(contact_pairing_gaps(pairing)[column], column % 2 ? 0 : 0.1, 1e-12);
    double net[2] = {0};
    double of_coordinates = 0;
    FOR_ENTRIES(k, h, column) {
      net[h->row_index[k] % 2] += h->values[k];
      of_coordinates += h->values[k] * coordinates[h->row_index[k]];
    }
    NEAR(hypot(net[0], net[1]), 0, 1e-12); /* The forces on the two sides cancel. */
    NEAR(of_coordinates, contact_pairing_gaps(pairing)[column], 1e-11);
  }
  NEAR(contact_pairing_frames(pairing)[0], -0.6, 1e-12);
  NEAR(contact_pairing_frames(pairing)[1], 0.8, 1e-12);
}

TEST(matching_meshes_pair_node_to_node) {
  const contact_pairing *pairing = paired(run(XYZ(0), XYZ(1), 5), run(XYZ(1), XYZ(0), 5), 0);
  assert_int_equal(constraints_of(pairing)->entries, 6 * 2 * 2);
}

TEST(the_solid_decides_the_normal_whatever_the_order_of_nodes) {
  contact_surface *surface = new_surface(CONTACT_PLANE_STRAIN);
  const int32_t a = node_at(0, 1) + 1;
  const int32_t b = node_at(1, 1) + 1;
  const int32_t c = node_at(2, 1) + 1;
  OK(contact_surface_add_facets(surface, CONTACT_LINE2, 2, (int32_t[]){a, b, c, b}, 1,
                                (double[]){0.5, 2, 1.5, 2}));
  CLOSE(total_area(paired(surface, run(XYZ(2), XYZ(0), 3), 0)), 2, 1e-12);
}

TEST(only_facets_that_face_each_other_and_are_in_sight_are_paired) {
  const contact_surface *above = run(XYZ(0, 1), XYZ(4, 1), 4);
  assert_int_equal(contact_pairing_points(paired(above, run(XYZ(0), XYZ(4), 3), 0)), 0);

  contact_surface *layers = run(XYZ(4, 0.5), XYZ(2, 0.5), 2);
  add_run(layers, XYZ(4, -3), XYZ(0, -3), 4);
  const contact_pairing *pairing = paired(above, layers, 0);
  CLOSE(total_area(pairing), 4, 1e-12);
  NEAR(contact_pairing_gaps(pairing)[0], 4, 1e-12);
  NEAR(contact_pairing_gaps(pairing)[8], 0.5, 1e-12);
  CLOSE(total_area(paired(above, layers, 1)), 2, 1e-12);
}

/* The gap narrows from 0.42 to 0.1 where the other side ends. Carried on into the overhang, as a
 * dual basis would, it is -0.08 at the next node. */
TEST(an_overhang_finds_no_contact_that_is_not_there) {
  const contact_pairing *pairing =
      paired(run(XYZ(0, 1), XYZ(3, 1), 3), run(XYZ(0.64, 0.9), XYZ(-4.36, -1.6), 4), 0);
  double least = INFINITY;
  for (int32_t p = 0; p < pairing->points; p++) least = fmin(least, pairing->point[p].gap);
  NEAR(least, 0.1, 1e-12);
}

TEST(a_steep_face_touches_by_its_corner_and_other_nodes_are_idle) {
  const contact_pairing *pairing =
      paired(run(XYZ(0, 1), XYZ(3, 1), 3), run(XYZ(0.64, 0.9), XYZ(-0.1), 1), 0);
  assert_int_equal(pairing->points, 1);
  NEAR(pairing->gaps[0], 0.1, 1e-12);
  NEAR(pairing->frames[1], 1, 1e-12);
  assert_int_equal(pairing->idle_count, 4);
  CLOSE(pairing->idle[3].gap, hypot(2.36, 0.1), 1e-12);
}

TEST(a_corner_in_a_pocket_has_a_point_for_each_side) {
  contact_surface *block = new_surface(CONTACT_PLANE_STRAIN);
  const int32_t top = node_at(0, 1);
  const int32_t corner = node_at(0, 0);
  OK(contact_surface_add_facets(block, CONTACT_LINE2, 2,
                                (int32_t[]){top, corner, corner, node_at(1, 0)}, 0, NULL));
  const contact_pairing *pairing =
      paired(block, add_run(run(XYZ(2), XYZ(0), 3), XYZ(0), XYZ(0, 2), 3), 0);
  assert_int_equal(pairing->points, 4);
  assert_int_equal(pairing->nodes[1], corner);
  assert_int_equal(pairing->nodes[2], corner);
  NEAR(vec_dot(pairing->point[1].normal, pairing->point[2].normal), 0, 1e-12);
}

TEST(a_quadratic_edge_on_the_axis_gives_each_node_an_area) {
  contact_surface *surface = new_surface(CONTACT_AXISYMMETRIC);
  const int32_t axis = node_at(0, 1);
  const int32_t rim = node_at(2, 1);
  OK(contact_surface_add_facets(surface, CONTACT_LINE3, 1, (int32_t[]){axis, rim, node_at(1, 1)}, 0,
                                NULL));
  contact_pairing *pairing = NULL;
  OK(contact_pairing_create_rigid(surface, &CONTACT_STRUCT(contact_obstacle, .direction = {0, 5}),
                                  &pairing));
  OK(ct_defer(arena, ct_arena_release, pairing));
  CLOSE(total_area(pairing), 4 * CT_PI, 1e-12);
  for (int32_t p = 0; p < 3; p++) {
    assert_true(pairing->areas[p] > 0.1 * total_area(pairing));
    NEAR(pairing->gaps[2 * p], 1, 1e-12);
  }
}

TEST(distances_from_solid_and_hollow_obstacles) {
  contact_obstacle o;
  ct_vector normal;
  OK(ct_obstacle_read(context, 3,
                      &CONTACT_STRUCT(contact_obstacle, .shape = CONTACT_SHAPE_CYLINDER,
                                      .point = {1, 1, 1}, .direction = {0, 0, 9}, .radius = 2),
                      &o));
  NEAR(ct_obstacle_distance(&o, XYZ(4, 5, 70), &normal), 3, 1e-14);
  NEAR(normal.c[1], 0.8, 1e-14);
  OK(ct_obstacle_read(
      context, 3,
      &CONTACT_STRUCT(contact_obstacle, .shape = CONTACT_SHAPE_SPHERE, .hollow = 1, .radius = 4),
      &o));
  NEAR(ct_obstacle_distance(&o, XYZ(1, 2, 2), &normal), 1, 1e-14);
  NEAR(normal.c[0], -1.0 / 3, 1e-14);
  NEAR(ct_obstacle_distance(&o, XYZ(0), &normal), 4, 0);
  NEAR(vec_length(normal), 1, 1e-14);
}

TEST(mistakes_are_named) {
  contact_surface *surface = run(XYZ(0), XYZ(1), 1);
  contact_pairing *pairing = NULL;
  REFUSED(contact_surface_add_facets(surface, CONTACT_TRI3, 1, (int32_t[]){0, 1, 2}, 0, NULL),
          "not a facet");
  REFUSED(contact_surface_add_facets(surface, CONTACT_LINE2, 1, (int32_t[]){0, 1}, 1, NULL),
          "outside 1 to");
  REFUSED(contact_surface_add_facets(surface, CONTACT_LINE2, 1, (int32_t[]){5, 5}, 0, NULL),
          "no area");
  REFUSED(contact_pairing_create(surface, surface, 0, &pairing), "share a facet");
  REFUSED(contact_pairing_create(surface, new_surface(CONTACT_PLANE_STRAIN), 0, &pairing),
          "no facets");
  REFUSED(contact_pairing_create_rigid(
              surface, &CONTACT_STRUCT(contact_obstacle, .direction = {0, 0, 1}), &pairing),
          "normal is zero");
  REFUSED(contact_pairing_create_rigid(
              surface, &CONTACT_STRUCT(contact_obstacle, .shape = CONTACT_SHAPE_SPHERE), &pairing),
          "radius");
  assert_null(pairing);
}

TEST(facets_that_turn_the_wrong_way_get_a_warning) {
  const contact_surface *reversed = run(XYZ(1, 0), XYZ(0), 1);
  assert_int_equal(contact_pairing_points(paired(reversed, run(XYZ(1, 0), XYZ(0), 2), 0)), 0);
  CONTAINS(logged, "nowhere faces its other side");
  contact_pairing *pairing = NULL;
  OK(contact_pairing_create_rigid(reversed, &CONTACT_STRUCT(contact_obstacle, .direction = {0, 1}),
                                  &pairing));
  contact_pairing_destroy(pairing);
  CONTAINS(logged, "faces away from its obstacle");
}

RUN_TESTS(CASE(facets_that_turn_the_wrong_way_get_a_warning),
          CASE(rows_gaps_and_areas_of_a_tilted_pair), CASE(matching_meshes_pair_node_to_node),
          CASE(the_solid_decides_the_normal_whatever_the_order_of_nodes),
          CASE(only_facets_that_face_each_other_and_are_in_sight_are_paired),
          CASE(an_overhang_finds_no_contact_that_is_not_there),
          CASE(a_steep_face_touches_by_its_corner_and_other_nodes_are_idle),
          CASE(a_corner_in_a_pocket_has_a_point_for_each_side),
          CASE(a_quadratic_edge_on_the_axis_gives_each_node_an_area),
          CASE(distances_from_solid_and_hollow_obstacles), CASE(mistakes_are_named))
