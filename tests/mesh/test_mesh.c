#include "support/check.h"

#include "mesh/topology.h"

static contact_mesh *box(int32_t kind) {
  contact_mesh *mesh = NULL;
  OK(contact_mesh_create_grid(context, (contact_cell)kind, (double[]){1, 0, -1},
                              (double[]){4, 2, 4}, (int32_t[]){3, 2, 2}, &mesh));
  OK(ct_defer(arena, ct_arena_release, mesh));
  return mesh;
}

/* Two unit squares side by side, the second clockwise, and a node that neither uses. */
static contact_mesh *two_squares(void) {
  contact_mesh *mesh = NULL;
  OK(contact_mesh_create(context, 2, &mesh));
  OK(ct_defer(arena, ct_arena_release, mesh));
  OK(contact_mesh_add_nodes(mesh, 7, (double[]){0, 0, 1, 0, 2, 0, 0, 1, 1, 1, 2, 1, 9, 9}, NULL));
  OK(contact_mesh_add_cells(mesh, CONTACT_QUA4, 2, (int32_t[]){0, 1, 4, 3, 1, 4, 5, 2}, NULL));
  return mesh;
}

static contact_status select_in(const contact_mesh *mesh, const char *name, ct_member member,
                                ct_list *list) {
  ct_incidence incidence;
  *list = (ct_list){0};
  TRY(ct_mesh_incidence(arena, mesh, &incidence));
  return ct_mesh_select(arena, mesh, &incidence, name, member, list);
}

static double volume_of(const contact_mesh *mesh) {
  double volume = 0;
  for (int32_t c = 0; c < mesh->cells; c++) {
    ct_placed cell;
    ct_mesh_place_cell(mesh, c, &cell);
    const ct_sampling *s = &cell.element->stiffness;
    for (int32_t q = 0; q < s->rule.count; q++) {
      const ct_map map = ct_map_at(&cell, &s->shape[q]);
      volume += s->rule.weight[q] * ct_map_volume(&map);
    }
  }
  return volume;
}

static ct_vector vector_area(const contact_mesh *mesh, const char *name) {
  ct_list faces;
  ct_vector area = {{0}};
  OK(select_in(mesh, name, CT_FACES, &faces));
  for (int32_t i = 0; i < faces.count; i++) {
    ct_placed face;
    ct_mesh_place_face(mesh, faces.item[i], &face);
    const ct_map map = ct_map_at_point(&face, face.element->centre);
    area = vec_add(area, face.element->corners == 3 ? 0.5 : 1, ct_map_normal(&map));
  }
  return area;
}

TEST(grids_fill_their_box_and_name_its_sides) {
  for (int32_t kind = CONTACT_TRI3; kind < CT_CELL_KINDS; kind++) {
    const contact_mesh *mesh = box(kind);
    const bool solid = mesh->dimension == 3;
    CLOSE(volume_of(mesh), solid ? 30 : 6, 1e-13);
    CLOSE(vector_area(mesh, "left").c[0], solid ? -10 : -2, 1e-13);
    CLOSE(vector_area(mesh, "top").c[mesh->dimension - 1], solid ? 6 : 3, 1e-13);
    if (solid) CLOSE(vector_area(mesh, "back").c[1], 15, 1e-13);
  }
}

TEST(grids_are_conforming) {
  for (int32_t kind = CONTACT_TRI3; kind < CT_CELL_KINDS; kind++) {
    const contact_mesh *mesh = box(kind);
    ct_incidence incidence;
    OK(ct_mesh_incidence(arena, mesh, &incidence));
    int32_t outer = 0;
    for (int32_t c = 0; c < mesh->cells; c++) {
      for (int32_t f = 0; f < ct_mesh_element(mesh, c)->domain->faces; f++) {
        outer += ct_mesh_face_is_outer(mesh, &incidence, CT_MAX_FACES * c + f);
      }
    }
    int32_t counts[3];
    for (int32_t g = 0; contact_mesh_group(mesh, g, counts); g++) outer -= counts[CT_FACES];
    assert_int_equal(outer, 0);
  }
  assert_int_equal(contact_mesh_nodes(box(CONTACT_QUA8)), 7 * 5 - 6);
}

TEST(a_clockwise_cell_is_turned_and_a_tangled_one_is_named) {
  contact_mesh *mesh = two_squares();
  CLOSE(volume_of(mesh), 2, 1e-14);
  REFUSED(contact_mesh_add_cells(mesh, CONTACT_QUA4, 1, (int32_t[]){0, 1, 3, 4}, (int64_t[]){77}),
          "element 77 (qua4, at node 1) is tangled");
  REFUSED(contact_mesh_add_cells(mesh, CONTACT_TRI3, 1, (int32_t[]){0, 1, 2}, NULL), "flat");
  REFUSED(contact_mesh_add_cells(mesh, CONTACT_TRI3, 1, (int32_t[]){0, 1, 7}, NULL),
          "outside 0 to 6");
  assert_int_equal(contact_mesh_cells(mesh), 2);
}

TEST(normals_come_from_the_solid_whatever_the_order_of_a_facet) {
  contact_mesh *mesh = two_squares();
  OK(contact_mesh_add_boundary(mesh, "Base", CONTACT_LINE2, 3, (int32_t[]){1, 0, 1, 2, 0, 1}));
  NEAR(vector_area(mesh, "base").c[1], -2, 1e-14);
}

TEST(a_node_set_serves_as_a_boundary) {
  contact_mesh *mesh = two_squares();
  OK(contact_mesh_add_node_set(mesh, "corner", 4, (int32_t[]){1, 4, 5, 6}));
  const ct_vector area = vector_area(mesh, "corner"); /* Edge 1-4 is inside. */
  NEAR(area.c[0], 0, 1e-14);
  NEAR(area.c[1], 1, 1e-14);
  OK(contact_mesh_add_region(mesh, "corner", 1, (int32_t[]){0})); /* A namesake adds no nodes. */
  ct_list nodes;
  OK(select_in(mesh, "corner", CT_NODES, &nodes));
  assert_int_equal(nodes.count, 3);
}

TEST(groups_that_cannot_serve_are_named) {
  contact_mesh *mesh = two_squares();
  ct_list list;
  OK(contact_mesh_add_boundary(mesh, "wire", CONTACT_LINE2, 1, (int32_t[]){0, 6}));
  OK(contact_mesh_add_node_set(mesh, "Pin", 1, (int32_t[]){0}));
  OK(contact_mesh_add_node_set(mesh, "PIN", 1, (int32_t[]){1}));
  REFUSED(select_in(mesh, "wire", CT_FACES, &list), "not faces of any cell");
  REFUSED(select_in(mesh, "wier", CT_FACES, &list), "did you mean 'wire'");
  REFUSED(select_in(mesh, "pin", CT_NODES, &list), "letter case");
  REFUSED(select_in(mesh, "Pin", CT_CELLS, &list), "not a region");
}

TEST(parts_share_no_node_and_prefix_their_groups) {
  contact_mesh *mesh = two_squares();
  OK(contact_mesh_add_part(mesh, box(CONTACT_TRI6), "lid"));
  ct_list cells;
  OK(select_in(mesh, "lid", CT_CELLS, &cells));
  assert_int_equal(cells.count, 12);
  assert_int_equal(contact_mesh_nodes(mesh), 7 + 35);
  CLOSE(vector_area(mesh, "lid.bottom").c[1], -3, 1e-14);
}

TEST(a_point_is_found_in_its_cell) {
  for (int32_t kind = CONTACT_TRI3; kind < CT_CELL_KINDS; kind++) {
    const contact_mesh *mesh = box(kind);
    const ct_vector x = vec_load(mesh->dimension, (double[]){2.3, 1.9, 0.1});
    double xi[3];
    ct_placed cell;
    ct_mesh_place_cell(mesh, ct_mesh_locate(mesh, x, 0.25, xi), &cell);
    NEAR(vec_length(vec_minus(ct_map_at_point(&cell, xi).x, x)), 0, 1e-12);
    assert_int_equal(ct_mesh_locate(mesh, (ct_vector){{0.5, 1, 0}}, 0.25, xi), -1);
  }
}

TEST(an_impossible_grid_is_refused_at_once) {
  contact_mesh *mesh = NULL;
  const double low[] = {0, 0};
  const double high[] = {1, 1};
  REFUSED(contact_mesh_create_grid(context, CONTACT_QUA4, low, high, (int32_t[]){1000000, 1000000},
                                   &mesh),
          "cells are too many");
  REFUSED(contact_mesh_create_grid(context, CONTACT_QUA4, high, low, (int32_t[]){1, 1}, &mesh),
          "not below");
  assert_null(mesh);
}

RUN_TESTS(CASE(grids_fill_their_box_and_name_its_sides), CASE(grids_are_conforming),
          CASE(a_clockwise_cell_is_turned_and_a_tangled_one_is_named),
          CASE(normals_come_from_the_solid_whatever_the_order_of_a_facet),
          CASE(a_node_set_serves_as_a_boundary), CASE(groups_that_cannot_serve_are_named),
          CASE(parts_share_no_node_and_prefix_their_groups), CASE(a_point_is_found_in_its_cell),
          CASE(an_impossible_grid_is_refused_at_once))
