/* The reference for Chaboche's law: a bar in tension and compression, by tiny Runge-Kutta steps of
 * the scalar equations. */
#ifndef TEST_BAR_H
#define TEST_BAR_H

#include "support/scene.h"

#define MAXWELL(...) (&CONTACT_STRUCT(contact_maxwell, __VA_ARGS__))
#define CHABOCHE(...) (&CONTACT_STRUCT(contact_chaboche, __VA_ARGS__))
#define STEEL(...)                                                                                 \
  (&CONTACT_STRUCT(contact_material, .young = YOUNG, .poisson = POISSON, __VA_ARGS__))
#define HARDENING                                                                                  \
  CHABOCHE(.yield = 200, .viscosity = 150, .exponent = 5, .kinematic_a = 80, .kinematic_c = 600,   \
           .isotropic_q = 40, .isotropic_b = 150)

enum { BAR_STRESS, BAR_BACK, BAR_FLOWED, BAR_WORK, BAR_SIZE };

static inline void bar_rates(const contact_chaboche *law, double strain_rate, const double *y,
                             double *rate) {
  const double radius =
      law->yield + law->isotropic_q * (1 - exp(-law->isotropic_b * y[BAR_FLOWED]));
  const double drive = y[BAR_STRESS] - y[BAR_BACK];
  const double flow = pow(fmax(fabs(drive) - radius, 0) / law->viscosity, law->exponent);
  const double plastic = copysign(flow, drive);
  rate[BAR_STRESS] = YOUNG * (strain_rate - plastic);
  rate[BAR_BACK] = law->kinematic_c * (law->kinematic_a * plastic - y[BAR_BACK] * flow);
  rate[BAR_FLOWED] = flow;
  rate[BAR_WORK] = y[BAR_STRESS] * plastic;
}

static inline void bar_stretch(const contact_chaboche *law, double strain, double time,
                               int32_t steps, double y[BAR_SIZE]) {
  const double step = time / steps;
  for (int32_t i = 0; i < steps; i++) {
    double rate[BAR_SIZE];
    double middle[BAR_SIZE];
    bar_rates(law, strain / time, y, rate);
    for (int32_t k = 0; k < BAR_SIZE; k++) middle[k] = y[k] + step / 2 * rate[k];
    bar_rates(law, strain / time, middle, rate);
    for (int32_t k = 0; k < BAR_SIZE; k++) y[k] += step * rate[k];
  }
}

#endif
