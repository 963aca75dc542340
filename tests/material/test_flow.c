/* The laws of evolution at one point. */
#include "bar.h"
#include "material/flow.h"

static const double SHEAR = YOUNG / (2 * (1 + POISSON));
static const double BULK = YOUNG / (3 * (1 - 2 * POISSON));

static ct_flow flow_of(contact_hypothesis hypothesis, const contact_material *material) {
  ct_flow flow;
  OK(ct_flow_make(context, hypothesis, material, &flow));
  return flow;
}

TEST(maxwell_is_exact_for_a_steady_strain_rate_and_any_step) {
  const ct_flow flow =
      flow_of(CONTACT_3D, STEEL(.maxwell = MAXWELL(.shear_time = 2, .bulk_time = 7)));
  for (int32_t power = -4; power < 9; power++) {
    const double time = pow(10, power);
    ct_state point = {0};
    ct_flow_step(&flow, time / 4, (double[6]){0.25, 0.25, 0.25, 0.25}, &point);
    ct_flow_step(&flow, 3 * time / 4, (double[6]){1, 1, 1, 1}, &point);
    CLOSE(point.stress[3], -2 * SHEAR * 2 / time * expm1(-time / 2), 1e-6);
    CLOSE(point.stress[0], -3 * BULK * 7 / time * expm1(-time / 7), 1e-6);
  }
}

TEST(relaxation_dissipates_what_was_stored) {
  const ct_flow flow =
      flow_of(CONTACT_3D, STEEL(.maxwell = MAXWELL(.shear_time = 2, .bulk_time = 7)));
  const double strain[6] = {1, 1, 1, 1};
  ct_state point = {0};
  ct_flow_step(&flow, 1e-12, strain, &point);
  ct_flow_step(&flow, 3, strain, &point);
  CLOSE(point.stress[3], 2 * SHEAR * exp(-1.5), 1e-10);
  ct_flow_step(&flow, 1e4, strain, &point);
  CLOSE(point.work, 2 * SHEAR + 4.5 * BULK, 1e-10);
}

/* The stress after a strain path that turns, at a rate at which the viscosity rules. */
static double stress_after_turning(const ct_flow *flow, int32_t steps) {
  ct_state point = {0};
  for (int32_t i = 1; i <= steps; i++) {
    const double angle = 2.0 * i / steps;
    ct_flow_step(flow, 1e-3 / steps, (double[6]){4e-3 * sin(angle), 0, 0, 2e-3 * (1 - cos(angle))},
                 &point);
  }
  return point.stress[3];
}

TEST(both_laws_are_of_second_order) {
  const contact_material *materials[] = {
      STEEL(.maxwell = MAXWELL(.shear_time = 5e-4, .bulk_time = 2e-3)),
      STEEL(.chaboche = HARDENING),
      STEEL(.maxwell = MAXWELL(.shear_time = 2e-3), .chaboche = HARDENING)};
  for (int32_t i = 0; i < 6; i++) {
    const ct_flow flow = flow_of(i % 2 ? CONTACT_PLANE_STRESS : CONTACT_3D, materials[i / 2]);
    double stress[3];
    for (int32_t k = 0; k < 3; k++) stress[k] = stress_after_turning(&flow, 200 << k);
    NEAR(log2((stress[0] - stress[1]) / (stress[1] - stress[2])), 2, 0.1);
  }
}

TEST(plasticity_in_shear_is_exact_in_one_step) {
  const ct_flow flow = flow_of(
      CONTACT_3D, STEEL(.chaboche = CHABOCHE(.yield = 200, .kinematic_a = 80, .kinematic_c = 600,
                                             .isotropic_q = -50, .isotropic_b = 100)));
  const double p = 2e-3;
  const double equivalent = 200 + 80 * (1 - exp(-600 * p)) - 50 * (1 - exp(-100 * p));
  const double strain = equivalent / sqrt(3) / (2 * SHEAR) + sqrt(3) / 2 * p;
  ct_state point = {0};
  ct_flow_step(&flow, 1, (double[6]){0, 0, 0, strain}, &point);
  CLOSE(contact_von_mises(point.stress), equivalent, 1e-11);
  CLOSE(point.accumulated, p, 1e-11);
  CLOSE(point.work, 230 * p - 80 * (1 - exp(-600 * p)) / 600 + 50 * (1 - exp(-100 * p)) / 100,
        1e-11);
}

TEST(long_steps_relax_without_overshoot) {
  const ct_flow flow = flow_of(
      CONTACT_3D, STEEL(.chaboche = CHABOCHE(.yield = 200, .viscosity = 150, .exponent = 3)));
  for (int32_t power = -6; power < 10; power++) {
    const double strain[6] = {0, 0, 0, 2e-3};
    ct_state point = {0};
    ct_flow_step(&flow, 1e-9, strain, &point);
    for (int32_t i = 0; i < 5; i++) {
      const double before = contact_von_mises(point.stress);
      ct_flow_step(&flow, pow(10, power), strain, &point);
      assert_true(contact_von_mises(point.stress) < before &&
                  contact_von_mises(point.stress) > 200);
    }
  }
}

static double spread(uint64_t *seed, double low, double high) {
  return low * pow(high / low, uniform(seed));
}

TEST(every_step_ends_on_the_law_whatever_the_constants) {
  uint64_t seed = 7;
  for (int32_t trial = 0; trial < 2000; trial++) {
    contact_chaboche law = *CHABOCHE(.yield = trial % 5 ? 200 : 0);
    law.viscosity = trial % 5 == 1 ? 0 : spread(&seed, 1e-3, 1e5);
    law.exponent = spread(&seed, 1, 50);
    law.kinematic_a = spread(&seed, 1, 1e3);
    law.kinematic_c = spread(&seed, 1, 1e5);
    law.isotropic_q = law.yield * (2 * uniform(&seed) - 0.9);
    law.isotropic_b = spread(&seed, 1, 1e3);
    const ct_flow flow =
        flow_of(trial % 2 ? CONTACT_PLANE_STRESS : CONTACT_3D, STEEL(.chaboche = &law));
    ct_state point = {0};
    for (int32_t i = 0; i < 4; i++) {
      const double size = spread(&seed, 1e-4, 1);
      const double strain[6] = {size * (uniform(&seed) - 0.5), 0, 0, size * (uniform(&seed) - 0.5)};
      ct_flow_step(&flow, spread(&seed, 1e-8, 1e8), strain, &point);
      double drive[6];
      for (int32_t k = 0; k < 6; k++) drive[k] = point.stress[k] - point.back[k];
      const double radius =
          law.yield - law.isotropic_q * expm1(-law.isotropic_b * point.accumulated);
      const double over = law.viscosity * pow(point.rate, 1 / law.exponent);
      if (point.rate > 0) NEAR(contact_von_mises(drive), radius + over, 1e-5);
      assert_true(contact_von_mises(point.back) <= law.kinematic_a * (1 + 1e-12));
      const double *s = point.stress;
      NEAR(strain[0] - point.plastic[0], (s[0] - POISSON * (s[1] + s[2])) / YOUNG, 1e-10);
    }
  }
}

TEST(impossible_constants_are_named) {
  const struct {
    const contact_material *material;
    const char *words;
  } cases[] = {
      {STEEL(.maxwell = MAXWELL(.shear_time = -1)), "shear_time is -1"},
      {STEEL(.maxwell = MAXWELL(.bulk_time = NAN)), "bulk_time is nan"},
      {STEEL(.chaboche = CHABOCHE(.exponent = 2)), "neither a yield stress nor a viscosity"},
      {STEEL(.chaboche = CHABOCHE(.yield = -1)), "yield is -1"},
      {STEEL(.chaboche = CHABOCHE(.yield = 1, .exponent = 0.2)), "exponent is 0.2"},
      {STEEL(.chaboche = CHABOCHE(.yield = 1, .kinematic_c = INFINITY)), "c of the kinematic"},
      {STEEL(.chaboche = CHABOCHE(.yield = 1, .isotropic_q = -1)), "leave the yield stress"},
      {STEEL(.chaboche = CHABOCHE(.yield = 2, .isotropic_q = -1, .isotropic_b = 1e6)),
       "softening"}};
  for (int32_t i = 0; i < COUNT_OF(cases); i++) {
    ct_flow flow;
    REFUSED(ct_flow_make(context, CONTACT_3D, cases[i].material, &flow), cases[i].words);
  }
}

RUN_TESTS(CASE(maxwell_is_exact_for_a_steady_strain_rate_and_any_step),
          CASE(relaxation_dissipates_what_was_stored), CASE(both_laws_are_of_second_order),
          CASE(plasticity_in_shear_is_exact_in_one_step), CASE(long_steps_relax_without_overshoot),
          CASE(every_step_ends_on_the_law_whatever_the_constants),
          CASE(impossible_constants_are_named))
