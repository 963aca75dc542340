#include "mesh/bisection.h"
#include "support/scene.h"

/* Halves the cells at the first node again and again. */
static const contact_mesh *refined(const contact_mesh *mesh, int32_t passes,
                                   ct_incidence *incidence) {
  OK(ct_mesh_incidence(arena, mesh, incidence));
  if (passes == 0) return mesh;
  bool *marked = ARRAY(bool, mesh->cells);
  ct_refinement refinement;
  for (int64_t k = 0; k < incidence->start[1]; k++) marked[incidence->cell[k]] = true;
  OK(ct_mesh_bisect(arena, mesh, incidence, marked, &(ct_list){0}, &refinement));
  return refined(refinement.mesh, passes - 1, incidence);
}

static double face_length(const contact_mesh *mesh, int32_t face) {
  ct_placed placed;
  ct_mesh_place_face(mesh, face, &placed);
  return ct_diameter(&placed);
}

/* A hanging node would add to the perimeter. */
TEST(bisection_conforms_and_keeps_groups_and_angles) {
  const contact_cell kinds[] = {CONTACT_TRI3, CONTACT_QUA4, CONTACT_TRI6, CONTACT_QUA8,
                                CONTACT_QUA9};
  for (int32_t k = 0; k < COUNT_OF(kinds); k++) {
    ct_incidence incidence;
    const contact_mesh *mesh =
        refined(jiggle(grid(kinds[k], XYZ(0), XYZ(3, 2), CELLS(3, 2)), 0.15), 12, &incidence);
    double area = 0;
    double perimeter = 0;
    double smallest = 1;
    for (int32_t c = 0; c < mesh->cells; c++) {
      ct_placed cell;
      ct_mesh_place_cell(mesh, c, &cell);
      const ct_map map = ct_map_at_point(&cell, cell.element->centre);
      area += ct_map_volume(&map) / 2;
      smallest = fmin(smallest, ct_map_volume(&map));
      assert_true(ct_map_volume(&map) > 0.15 * pow(ct_diameter(&cell), 2));
      for (int32_t face = CT_MAX_FACES * c; face < CT_MAX_FACES * c + 3; face++)
        perimeter += ct_mesh_face_is_outer(mesh, &incidence, face) * face_length(mesh, face);
    }
    ct_list bottom = {0};
    double length = 0;
    OK(ct_mesh_select(arena, mesh, &incidence, "bottom", CT_FACES, &bottom));
    for (int32_t f = 0; f < bottom.count; f++) length += face_length(mesh, bottom.item[f]);
    CLOSE(area, 6, 1e-12);
    CLOSE(perimeter, 10, 1e-12);
    CLOSE(length, 3, 1e-12);
    assert_true(smallest < 1.0 / 2000 && bottom.count > 6);
  }
}

static ct_vector bowed(ct_vector x) { return XYZ(x.c[0], x.c[1] + 0.1 * x.c[0] * x.c[0]); }

TEST(new_nodes_follow_curved_sides) {
  ct_incidence incidence;
  ct_list nodes = {0};
  const contact_mesh *mesh =
      refined(warp(grid(CONTACT_QUA8, XYZ(0), XYZ(2, 2), CELLS(2, 2)), bowed), 6, &incidence);
  OK(ct_mesh_select(arena, mesh, &incidence, "bottom", CT_NODES, &nodes));
  assert_true(nodes.count > 5);
  for (int32_t i = 0; i < nodes.count; i++) {
    const ct_vector x = ct_mesh_position(mesh, nodes.item[i]);
    NEAR(x.c[1], bowed(XYZ(x.c[0])).c[1], 1e-14);
  }
}

RUN_TESTS(CASE(bisection_conforms_and_keeps_groups_and_angles), CASE(new_nodes_follow_curved_sides))
