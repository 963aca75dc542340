/* The block of Raous, Chabrand and Lebon (1988), section 7.1, and the cube made from it. */
#include "support/scene.h"

static const struct {
  double friction, side, top;
  int32_t open, slip; /* Nodes, from the paper's table 1. */
  double corner;      /* u_x at the origin on the same mesh, from GetFEM 5.4. */
} ROWS[] = {{1, 100, 50, 3, 15, 1.465855e-2},
            {1, 150, 50, 3, 21, 2.85944e-2},
            {0.2, 100, 50, 0, 32, 2.19933e-2},
            {0.2, 100, 150, 0, 19, 7.72336e-3},
            {0.2, 100, 250, 0, 3, 8.81445e-4}};

TEST(all_five_rows_of_table_1) {
  for (int32_t r = 0; r < COUNT_OF(ROWS); r++) {
    const contact_analysis *a =
        solve(greco(CONTACT_QUA4, 32, COULOMB(ROWS[r].friction), ROWS[r].side, ROWS[r].top), NULL);
    for (int32_t i = 0; i <= 32; i++) {
      assert_int_equal(point_of(a, 0, i).state, i < ROWS[r].open                  ? CONTACT_OPEN
                                                : i < ROWS[r].open + ROWS[r].slip ? CONTACT_SLIP
                                                                                  : CONTACT_STICK);
    }
    VERIFY("block, slip of the corner", displacement_at(a, XYZ(0)).c[0], ROWS[r].corner, 1e-5);
    CLOSE(totals_of(a, 0).force[1], 40 * ROWS[r].top, 1e-9);
    CLOSE(totals_of(a, 0).force[0] + reaction_of(a, 0).c[0], -40 * ROWS[r].side, 1e-9);
  }
}

/* Table 2 has u_T = 0.1466e-1 at the corner. */
TEST(every_plane_element_agrees_with_table_2_and_obeys_the_law) {
  for (int32_t kind = CONTACT_TRI3; kind <= CONTACT_QUA9; kind++) {
    const contact_analysis *a = solve(greco((contact_cell)kind, 32, COULOMB(1), 100, 50), NULL);
    VERIFY(contact_cell_name((contact_cell)kind), displacement_at(a, XYZ(0)).c[0], 0.01466, 0.01);
    NEAR(totals_of(a, 0).stick, 17.5, 1.25);
    check_coulomb(a, 0, 1, 0.01, 1e-8);
  }
}

TEST(units_do_not_matter) {
  contact_analysis *millimetres = analyse(greco(CONTACT_QUA4, 32, COULOMB(1), 100, 50), NULL);
  const int32_t iterations = advance(millimetres).iterations;
  const double lengths[] = {1e-3, 1e6, 1e-9};
  const double stresses[] = {1e6, 1e-12, 1e-3};
  for (int32_t k = 0; k < COUNT_OF(lengths); k++) {
    const double side = 40 * lengths[k];
    contact_model *model = model_of(grid(CONTACT_QUA4, XYZ(0), XYZ(side, side), CELLS(32, 32)),
                                    CONTACT_PLANE_STRAIN, 130000 * stresses[k], 0.2);
    hold(model, "right", CONTACT_X, 0);
    press(model, "left", 100 * stresses[k]);
    press(model, "top", 50 * stresses[k]);
    on_floor(model, "bottom", COULOMB(1));
    contact_analysis *other = analyse(model, NULL);
    NEAR(advance(other).iterations, iterations, 1);
    CLOSE(displacement_at(other, XYZ(0)).c[0] / lengths[k],
          displacement_at(millimetres, XYZ(0)).c[0], 1e-8);
  }
}

TEST(the_cube_agrees_with_getfem) {
  const contact_analysis *a = solve(greco(CONTACT_HEX8, 16, COULOMB(0.2), 100, 150), NULL);
  VERIFY("cube, u_x", displacement_at(a, XYZ(0)).c[0], 1.09093e-2, 2e-5);
  VERIFY("cube, u_y", displacement_at(a, XYZ(0)).c[1], -7.5313e-3, 2e-5);
  CLOSE(totals_of(a, 0).force[2], 150 * 1600, 1e-9);
  check_coulomb(a, 0, 0.2, 0.01, 1e-8);
}

TEST(every_solid_element_solves_the_cube) {
  for (int32_t kind = CONTACT_TET4; kind <= CONTACT_WEDGE15; kind++) {
    const int32_t n = contact_cell_nodes((contact_cell)kind) > 8 ? 4 : 10;
    const contact_analysis *a = solve(greco((contact_cell)kind, n, COULOMB(0.2), 100, 150), NULL);
    CLOSE(displacement_at(a, XYZ(0)).c[0], 1.09093e-2, 0.05);
    check_coulomb(a, 0, 0.2, 0.01, 1e-8);
  }
}

RUN_TESTS(CASE(all_five_rows_of_table_1),
          CASE(every_plane_element_agrees_with_table_2_and_obeys_the_law),
          CASE(units_do_not_matter), CASE(the_cube_agrees_with_getfem),
          CASE(every_solid_element_solves_the_cube))
