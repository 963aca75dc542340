/* The division of meshes into substructures. */
#include "mesh/partition.h"
#include "support/scene.h"

static ct_partition divided(const contact_mesh *mesh, int32_t wanted, bool by_region) {
  ct_partition p;
  OK(ct_mesh_partition(arena, mesh, wanted, by_region, &p));
  assert_int_equal(p.start[p.parts], mesh->cells);
  for (int32_t e = 0; e < p.parts; e++) {
    assert_true(p.start[e + 1] > p.start[e]);
    for (int64_t k = p.start[e]; k < p.start[e + 1]; k++) assert_int_equal(p.part_of[p.cell[k]], e);
  }
  return p;
}

static double extent(const contact_mesh *mesh, const ct_partition *p, int32_t part, int32_t axis) {
  double low = INFINITY;
  double high = -INFINITY;
  for (int64_t c = p->start[part]; c < p->start[part + 1]; c++) {
    for (int64_t k = mesh->start[p->cell[c]]; k < mesh->start[p->cell[c] + 1]; k++) {
      low = fmin(low, ct_mesh_position(mesh, mesh->node[k]).c[axis]);
      high = fmax(high, ct_mesh_position(mesh, mesh->node[k]).c[axis]);
    }
  }
  return high - low;
}

static void check_unit_cubes(contact_cell kind, int32_t x, int32_t y, int32_t z) {
  const contact_mesh *mesh = grid(kind, XYZ(0), XYZ(x, y, z), CELLS(3 * x, 3 * y, 3 * z));
  const ct_partition p = divided(mesh, x * y * z, false);
  assert_int_equal(p.parts, x * y * z);
  for (int32_t k = 0; k < p.parts * mesh->dimension; k++)
    NEAR(extent(mesh, &p, k / mesh->dimension, k % mesh->dimension), 1, 1e-12);
}

TEST(a_grid_is_cut_into_squares_or_cubes) {
  for (int32_t k = 1; k <= 23; k++) check_unit_cubes(CONTACT_QUA4, k, k, 1);
  check_unit_cubes(CONTACT_TRI3, 5, 5, 1);
  check_unit_cubes(CONTACT_QUA4, 11, 2, 1);
  check_unit_cubes(CONTACT_HEX8, 3, 3, 3);
  check_unit_cubes(CONTACT_TET4, 5, 3, 1);
}

TEST(any_number_of_parts_is_balanced) {
  const contact_mesh *mesh = jiggle(grid(CONTACT_TRI3, XYZ(0), XYZ(3, 2), CELLS(30, 20)), 0.02);
  for (int32_t wanted = 2; wanted < 40; wanted += 3) {
    const ct_partition p = divided(mesh, wanted, false);
    assert_int_equal(p.parts, wanted);
    for (int32_t e = 0; e < wanted; e++)
      CLOSE((double)(p.start[e + 1] - p.start[e]), 1200.0 / wanted, 0.3);
  }
  assert_int_equal(divided(mesh, 5000, false).parts, 1200);
}

TEST(bodies_get_parts_by_their_size_and_never_share_one) {
  const contact_mesh *mesh = stack(grid(CONTACT_QUA4, XYZ(0), XYZ(3, 1), CELLS(12, 4)),
                                   grid(CONTACT_QUA4, XYZ(0, 1), XYZ(1, 2), CELLS(4, 4)));
  assert_int_equal(divided(mesh, 1, false).parts, 2);
  const ct_partition p = divided(mesh, 4, false);
  for (int32_t e = 0; e <= 4; e++) assert_int_equal(p.start[e], 16 * e);
  for (int32_t c = 0; c < 64; c++) assert_int_equal(p.part_of[c] == 3, c >= 48);
}

TEST(a_cell_goes_to_its_smallest_region) {
  contact_mesh *mesh = grid(CONTACT_QUA4, XYZ(0), XYZ(6, 1), CELLS(6, 1));
  OK(contact_mesh_add_region(mesh, "core", 1, (int32_t[]){1}));
  OK(contact_mesh_add_region(mesh, "shell", 3, (int32_t[]){0, 1, 2}));
  const ct_partition p = divided(mesh, 1, true);
  assert_memory_equal(p.part_of, ((int32_t[]){2, 1, 2, 0, 0, 0}), 6 * sizeof(int32_t));
  assert_int_equal(divided(mesh, 4, true).parts, 4);
}

RUN_TESTS(CASE(a_grid_is_cut_into_squares_or_cubes), CASE(any_number_of_parts_is_balanced),
          CASE(bodies_get_parts_by_their_size_and_never_share_one),
          CASE(a_cell_goes_to_its_smallest_region))
