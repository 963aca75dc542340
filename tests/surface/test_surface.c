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

TEST(folded_repeated_and_reversed_facets_are_refused_by_number) {
  const contact_surface *floor = run(XYZ(2, -1), XYZ(0, -1), 1);
  contact_pairing *pairing = NULL;
  const int32_t a = node_at(0, 0);
  const int32_t b = node_at(1, 0);
  const int32_t c = node_at(2, 0);
  REFUSED(contact_surface_add_facets(new_surface(CONTACT_PLANE_STRAIN), CONTACT_LINE3, 2,
                                     (int32_t[]){a, c, b, a, b, c}, 0, NULL),
          "facet 1 is folded");

  contact_surface *twice = new_surface(CONTACT_PLANE_STRAIN);
  OK(contact_surface_add_facets(twice, CONTACT_LINE2, 3, (int32_t[]){a, b, b, c, a, b}, 0, NULL));
  REFUSED(contact_pairing_create(twice, floor, 0, &pairing), "facet 2 repeats facet 0");

  contact_surface *mixed = new_surface(CONTACT_PLANE_STRAIN);
  OK(contact_surface_add_facets(mixed, CONTACT_LINE2, 2, (int32_t[]){a, b, c, b}, 0, NULL));
  REFUSED(contact_pairing_create(floor, mixed, 0, &pairing),
          "facets 0 and 1 of the second surface are neighbours but turn opposite ways");
  REFUSED(contact_pairing_create_rigid(
              mixed, &CONTACT_STRUCT(contact_obstacle, .direction = {0, 1}), &pairing),
          "facets 0 and 1 are neighbours");
}

TEST(a_quarter_point_edge_is_not_folded) {
  OK(contact_surface_add_facets(new_surface(CONTACT_PLANE_STRAIN), CONTACT_LINE3, 1,
                                (int32_t[]){node_at(0, 0), node_at(4, 0), node_at(1, 0)}, 0, NULL));
  assert_string_equal(logged, "");
}

/* Near each other, they cannot be told from an interference; far apart, they are no partners. */
TEST(sides_that_face_away_from_each_other_get_a_warning) {
  for (int32_t k = 0; k < 2; k++) {
    const double apart = k ? 5 : 0.1;
    logged[0] = '\0';
    const contact_pairing *pairing =
        paired(run(XYZ(4, apart), XYZ(0, apart), 4), run(XYZ(0), XYZ(4), 3), 0);
    assert_int_equal(pairing->points, k ? 0 : 5);
    CONTAINS(logged, "face away from each other");
  }
}

/* Teeth of pitch 3 with a backlash of 0.02. Each flank also has one of the others behind it. */
TEST(flanks_alone_do_not_pair_through_their_teeth) {
  contact_surface *side[2] = {new_surface(CONTACT_PLANE_STRAIN), new_surface(CONTACT_PLANE_STRAIN)};
  for (int32_t tooth = 0; tooth < 3; tooth++) {
    add_run(side[0], XYZ(3 * tooth), XYZ(3 * tooth, 2), 4);
    add_run(side[1], XYZ(3 * tooth + 0.02, 2.2), XYZ(3 * tooth + 0.02, 0.3), 3);
  }
  const contact_pairing *pairing = paired(side[0], side[1], 0);
  CLOSE(total_area(pairing), 3 * 1.7, 1e-12);
  for (int32_t p = 0; p < pairing->points; p++) NEAR(pairing->gaps[2 * p], 0.02, 1e-12);
}

static const contact_pairing *requested(const contact_surface *surface,
                                        contact_pairing_request request) {
  contact_pairing *pairing = NULL;
  request.size = sizeof request;
  OK(contact_pairing_create_with(surface, &request, &pairing));
  OK(ct_defer(arena, ct_arena_release, pairing));
  return pairing;
}

/* A closed polygon through the corners, with so many edges on each side. */
static contact_surface *add_loop(contact_surface *surface, int32_t corners, const ct_vector *corner,
                                 int32_t edges) {
  const int32_t first = node_at(corner[0].c[0], corner[0].c[1]);
  for (int32_t i = 1, last = first; i <= corners * edges; i++) {
    const ct_vector from = corner[i / edges % corners];
    const ct_vector x = vec_add(from, (double)(i % edges) / edges,
                                vec_minus(corner[(i / edges + 1) % corners], from));
    const int32_t next = i == corners * edges ? first : node_at(x.c[0], x.c[1]);
    OK(contact_surface_add_facets(surface, CONTACT_LINE2, 1, (int32_t[]){last, next}, 0, NULL));
    last = next;
  }
  return surface;
}

TEST(a_surface_touches_itself_across_its_slot_and_not_through_its_arms) {
  const ct_vector fork[] = {XYZ(0),      XYZ(5),      XYZ(5, 1),   XYZ(1, 1),
                            XYZ(1, 1.1), XYZ(5, 1.1), XYZ(5, 2.1), XYZ(0, 2.1)};
  const contact_pairing *pairing = requested(
      add_loop(new_surface(CONTACT_PLANE_STRAIN), 8, fork, 4), (contact_pairing_request){0});
  CLOSE(total_area(pairing), 4, 1e-12);
  for (int32_t p = 0; p < pairing->points; p++) NEAR(pairing->gaps[2 * p], 0.1, 1e-12);
}

/* The solid is inside, or if the radius is negative, outside. */
static contact_surface *polygon(int32_t corners, double radius, double turn) {
  ct_vector corner[64];
  for (int32_t i = 0; i < corners; i++) {
    const double angle = turn + copysign(2 * CT_PI * i / corners, radius);
    corner[i] = XYZ(fabs(radius) * cos(angle), fabs(radius) * sin(angle));
  }
  return add_loop(new_surface(CONTACT_PLANE_STRAIN), corners, corner, 1);
}

static double least_gap(const contact_pairing *pairing) {
  double least = INFINITY;
  for (int32_t p = 0; p < pairing->points; p++) least = fmin(least, pairing->gaps[2 * p]);
  return least;
}

TEST(nodes_on_a_circle_are_round_unless_they_make_a_hexagon_or_are_faceted) {
  const contact_surface *bore = polygon(17, -10.01, 0.1);
  const contact_pairing *round = paired(polygon(23, 10, 0), bore, 0);
  for (int32_t p = 0; p < round->points; p++) NEAR(round->gaps[2 * p], 0.01, 1e-10);
  CONTAINS(logged, "a circle of radius 10.01");

  /* The sides of the bore sag by 0.17. */
  const contact_pairing_request faceted = {.against = bore, .faceted = 1};
  assert_true(least_gap(requested(polygon(23, 10, 0), faceted)) < -0.02);

  const contact_pairing *flats = paired(polygon(6, 10, 0), polygon(6, -10.01, 0), 0);
  NEAR(least_gap(flats), 0.01 * cos(CT_PI / 6), 1e-12);
}

/* The most that any of the first `rows` rows of each point reads of a unit rotation about the
 * origin, of the nodes from `first` on. */
static double read_of_rotation(const contact_pairing *pairing, int32_t rows, int32_t first) {
  const contact_matrix *h = constraints_of(pairing);
  double most = 0;
  for (int32_t column = 0; column < h->columns; column += 2 / rows) {
    double sum = 0;
    FOR_ENTRIES(k, h, column) {
      const int32_t row = h->row_index[k];
      if (row / 2 >= first)
        sum += h->values[k] * (row % 2 ? coordinates[row - 1] : -coordinates[row + 1]);
    }
    most = fmax(most, fabs(sum));
  }
  return most;
}

TEST(either_side_of_a_round_fit_spins_freely) {
  used = 0;
  const contact_surface *shaft = polygon(23, 10, 0);
  const int32_t first_of_bore = used + 1;
  const contact_pairing *pairing = paired(shaft, polygon(17, -10, 0.1), 0);
  NEAR(read_of_rotation(pairing, 1, 0), 0, 1e-10);
  NEAR(read_of_rotation(pairing, 1, first_of_bore), 0, 1e-10);
}

TEST(a_hole_that_faces_itself_is_as_wide_as_it_is) {
  const contact_pairing *pairing = requested(polygon(24, -1, 0), (contact_pairing_request){0});
  assert_true(pairing->points > 0);
  NEAR(least_gap(pairing), 2, 0.06);
}

TEST(a_tie_across_a_gap_reads_nothing_of_a_rigid_rotation) {
  const contact_surface *upper = run(XYZ(0, 0.2), XYZ(5, 0.2), 7);
  const contact_surface *lower = run(XYZ(5), XYZ(0), 5);
  NEAR(read_of_rotation(requested(upper, (contact_pairing_request){.against = lower, .tied = 1}), 2,
                        0),
       0, 1e-12);
  NEAR(read_of_rotation(paired(upper, lower, 0), 2, 0), 0.2, 1e-12);
}

RUN_TESTS(CASE(folded_repeated_and_reversed_facets_are_refused_by_number),
          CASE(a_quarter_point_edge_is_not_folded),
          CASE(sides_that_face_away_from_each_other_get_a_warning),
          CASE(flanks_alone_do_not_pair_through_their_teeth),
          CASE(a_surface_touches_itself_across_its_slot_and_not_through_its_arms),
          CASE(nodes_on_a_circle_are_round_unless_they_make_a_hexagon_or_are_faceted),
          CASE(either_side_of_a_round_fit_spins_freely),
          CASE(a_hole_that_faces_itself_is_as_wide_as_it_is),
          CASE(a_tie_across_a_gap_reads_nothing_of_a_rigid_rotation),
          CASE(facets_that_turn_the_wrong_way_get_a_warning),
          CASE(rows_gaps_and_areas_of_a_tilted_pair), CASE(matching_meshes_pair_node_to_node),
          CASE(the_solid_decides_the_normal_whatever_the_order_of_nodes),
          CASE(only_facets_that_face_each_other_and_are_in_sight_are_paired),
          CASE(an_overhang_finds_no_contact_that_is_not_there),
          CASE(a_steep_face_touches_by_its_corner_and_other_nodes_are_idle),
          CASE(a_corner_in_a_pocket_has_a_point_for_each_side),
          CASE(a_quadratic_edge_on_the_axis_gives_each_node_an_area),
          CASE(distances_from_solid_and_hollow_obstacles), CASE(mistakes_are_named))
