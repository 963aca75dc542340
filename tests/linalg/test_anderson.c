/* Anderson's acceleration. */
#include "linalg/iterative/anderson.h"
#include "support/check.h"

enum { ORDER = 30 };

/* x = 1 is the fixed point; the slowest of the three rates would take 20,000 plain steps. */
static double error_after(ct_anderson *anderson, int32_t steps, double weight) {
  static const double rates[] = {0.2, 0.9, 0.999};
  double x[ORDER + 1] = {0}; /* The last is carried along: the sum of the others. */
  double residual[ORDER];
  double weighted[ORDER];
  ct_anderson_reset(anderson);
  for (int32_t step = 0; step < steps; step++) {
    x[ORDER] = 0;
    for (int32_t i = 0; i < ORDER; i++) {
      residual[i] = (1 - rates[i % 3]) * (1 - x[i]);
      weighted[i] = (1 + weight * i) * residual[i];
      x[i] += residual[i];
      x[ORDER] += x[i];
    }
    OK(ct_anderson_mix(anderson, residual, weighted, x));
  }
  return fabs(x[ORDER] / ORDER - 1) + fabs(x[2] - 1);
}

TEST(a_linear_map_takes_about_one_step_for_each_of_its_rates) {
  ct_anderson *anderson = NULL;
  OK(ct_anderson_create(arena, (ct_anderson_shape){.order = ORDER, .length = ORDER + 1, .depth = 3},
                        &anderson));
  NEAR(error_after(anderson, 6, 0), 0, 1e-8);
  NEAR(error_after(anderson, 6, 2), 0, 1e-8);
  assert_true(error_after(anderson, 2, 0) > 0.5);
}

TEST(steps_past_the_fixed_point_stay_there) {
  ct_anderson *anderson = NULL;
  OK(ct_anderson_create(arena, (ct_anderson_shape){.order = ORDER, .length = ORDER + 1, .depth = 8},
                        &anderson));
  NEAR(error_after(anderson, 100, 0), 0, 1e-11);
}

RUN_TESTS(CASE(a_linear_map_takes_about_one_step_for_each_of_its_rates),
          CASE(steps_past_the_fixed_point_stay_there))
