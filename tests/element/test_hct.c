#include "element/hct.h"
#include "support/scene.h"

static ct_hct scalene(void) { return ct_hct_place(XYZ(0.2, -0.1), XYZ(1.9, 0.4), XYZ(0.5, 1.3)); }

static ct_vector traction(const double stress[3], ct_vector n) {
  return XYZ(stress[0] * n.c[0] + stress[2] * n.c[1], stress[2] * n.c[0] + stress[1] * n.c[1]);
}

/* Of phi = x^3 + 2 x^2 y - x y^2 + 3 y^3 + x y. */
static ct_vector gradient(ct_vector p) {
  const double x = p.c[0];
  const double y = p.c[1];
  return XYZ(3 * x * x + 4 * x * y - y * y + y, 2 * x * x - 2 * x * y + 9 * y * y + x);
}

TEST(a_cubic_function_gives_its_exact_stress) {
  const ct_hct hct = scalene();
  double phi[CT_HCT_UNKNOWNS];
  for (int32_t i = 0; i < 3; i++) {
    const double x = hct.corner[i].c[0];
    const double y = hct.corner[i].c[1];
    phi[3 * i] = x * x * x + 2 * x * x * y - x * y * y + 3 * y * y * y + x * y;
    COPY(phi + 3 * i + 1, gradient(hct.corner[i]).c, 2);
    phi[CT_HCT_SLOPES + i] =
        vec_dot(gradient(vec_add(hct.corner[i], hct.length[i] / 2, hct.tangent[i])),
                ct_outward(hct.tangent[i]));
  }
  ct_hct_tensors stress;
  ct_hct_stress(&hct, phi, &stress);
  for (int32_t p = 0; p < 9; p++) {
    const ct_vector x = ct_hct_point(&hct, p / 3, p % 3);
    NEAR(stress.at[p / 3][p % 3][0], -2 * x.c[0] + 18 * x.c[1], 1e-12);
    NEAR(stress.at[p / 3][p % 3][1], 6 * x.c[0] + 4 * x.c[1], 1e-12);
    NEAR(stress.at[p / 3][p % 3][2], -4 * x.c[0] + 2 * x.c[1] - 1, 1e-12);
  }
}

TEST(tractions_are_continuous_between_thirds_and_are_the_forces_of_the_sides) {
  const ct_hct hct = scalene();
  ct_hct_tensors basis[CT_HCT_UNKNOWNS];
  ct_hct_basis(&hct, basis);
  for (int32_t k = 0; k < 3 * CT_HCT_UNKNOWNS; k++) {
    const int32_t i = k % 3;
    const ct_hct_tensors *stress = &basis[k / 3];
    const ct_vector across = ct_outward(vec_minus(hct.centroid, hct.corner[i]));
    double phi[CT_HCT_UNKNOWNS] = {0};
    phi[k / 3] = 1;
    const ct_ends forces = ct_hct_forces(&hct, phi, i);
    for (int32_t end = 0; end < 2; end++) {
      const ct_vector jump = vec_minus(traction(stress->at[i][2 * end], across),
                                       traction(stress->at[(i + 2) % 3][1 + end], across));
      const ct_vector outer = traction(stress->at[i][end], ct_outward(hct.tangent[i]));
      NEAR(vec_length(jump), 0, 1e-12);
      NEAR(vec_length(vec_add(vec_load(2, forces.at[end]), -hct.length[i] / 2, outer)), 0, 1e-12);
    }
  }
}

TEST(any_forces_on_two_sides_can_be_balanced_on_the_third) {
  const ct_hct hct = scalene();
  const ct_ends wanted[3] = {{{{1, -2}, {3, 0.5}}}, {{{-4, 1}, {2, 2}}}, {{{0, 7}, {-1, 3}}}};
  for (int32_t open = 0; open < 3; open++) {
    double phi[CT_HCT_UNKNOWNS];
    ct_hct_balance(&hct, wanted, open, phi);
    for (int32_t side = (open + 1) % 3; side != open; side = (side + 1) % 3) {
      const ct_ends found = ct_hct_forces(&hct, phi, side);
      for (int32_t k = 0; k < 4; k++)
        NEAR(found.at[k / 2][k % 2], wanted[side].at[k / 2][k % 2], 1e-12);
    }
  }
}

RUN_TESTS(CASE(a_cubic_function_gives_its_exact_stress),
          CASE(tractions_are_continuous_between_thirds_and_are_the_forces_of_the_sides),
          CASE(any_forces_on_two_sides_can_be_balanced_on_the_third))
