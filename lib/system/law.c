#include "system/law.h"

#include "linalg/dense.h"

ct_law ct_law_scaled(const contact_law *law, int32_t dimension, double area, double scale) {
  const bool compliant = law->stiffness > 0;
  return (ct_law){.kind = law->kind,
                  .rows = law->kind == CONTACT_FRICTIONLESS ? 1 : dimension,
                  .compliant = compliant,
                  .friction = law->friction,
                  .bound = law->shear_bound * area / scale,
                  .stiffness =
                      compliant ? law->stiffness * area / pow(scale, 1 + law->exponent) : 0,
                  .exponent = law->exponent};
}

/* Solves t + (t / unit)^power = sum for power >= 1, where Newton's method falls monotonically.
 * Also gives dt / dsum. */
static double convex_root(double unit, double power, double sum, double *slope) {
  double t = fmin(sum, unit * pow(sum, 1 / power));
  *slope = 0;
  for (int32_t step = 0; step < 100 && t > 0; step++) {
    const double term = pow(t / unit, power);
    *slope = 1 / (1 + power * term / t);
    const double change = (t + term - sum) * *slope;
    if (!(change > 1e-16 * t)) break;
    t -= change;
  }
  return t;
}

/* Splits a positive trial into force + penetration, on the curve of the compliance. */
static double compliant_force(const ct_law *law, double trial, double *slope) {
  *slope = 0;
  if (law->stiffness == 0) return 0;
  if (law->exponent < 1) return convex_root(law->stiffness, 1 / law->exponent, trial, slope);
  const double unit = pow(law->stiffness, -1 / law->exponent);
  const double penetration = convex_root(unit, law->exponent, trial, slope);
  *slope = 1 - *slope;
  return penetration < trial / 2 ? trial - penetration : pow(penetration / unit, law->exponent);
}

/* Projects the shear onto a disc whose radius has the gradient `growth` in the trial. Returns
 * whether it was inside. */
static bool project_shear(int32_t rows, const double *trial, double radius, const double growth[3],
                          double *force, double *derivative) {
  const double length = ct_norm(rows - 1, trial + 1);
  const bool inside = radius > 0 && length <= radius;
  const double ratio = inside ? 1 : length > 0 ? radius / length : 0;
  double direction[3] = {0};
  for (int32_t i = 1; i < rows; i++) {
    if (!inside && length > 0) direction[i] = trial[i] / length;
    force[i] = ratio * trial[i];
  }
  for (int32_t i = 1; i < rows && derivative; i++) {
    for (int32_t j = 0; j < MIN(rows, 3); j++) {
      derivative[3 * i + j] =
          ratio * ((i == j) - direction[i] * direction[j]) + direction[i] * growth[j];
    }
  }
  return inside;
}

contact_state ct_law_project(const ct_law *law, const double *trial, double *force,
                             double *derivative) {
  const bool tied = law->kind == CONTACT_TIED;
  const bool closed = tied || trial[0] > 0;
  double slope = closed;
  force[0] = !closed ? 0 : law->compliant ? compliant_force(law, trial[0], &slope) : trial[0];
  if (derivative) {
    ZERO(derivative, 9);
    derivative[0] = slope;
  }
  const double radius = tied ? (double)INFINITY : law->bound + law->friction * force[0];
  const double growth[3] = {law->friction * slope};
  const bool sticks = project_shear(law->rows, trial, radius, growth, force, derivative);
  return !closed ? CONTACT_OPEN : sticks ? CONTACT_STICK : CONTACT_SLIP;
}

void ct_law_nearest(const ct_law *law, const double *trial, double *force, double *derivative) {
  const double mu = law->friction;
  const double shear = ct_norm(law->rows - 1, trial + 1);
  if (law->kind != CONTACT_COULOMB || shear <= mu * trial[0] || trial[0] + mu * shear <= 0) {
    ct_law hard = *law;
    hard.compliant = false;
    (void)ct_law_project(&hard, trial, force, derivative);
    return;
  }
  double slope[3] = {1 / (1 + mu * mu)};
  for (int32_t j = 1; j < law->rows; j++) slope[j] = slope[0] * mu * trial[j] / shear;
  force[0] = slope[0] * (trial[0] + mu * shear);
  if (derivative) {
    ZERO(derivative, 9);
    COPY(derivative, slope, 3);
  }
  ct_scale(3, mu, slope);
  (void)project_shear(law->rows, trial, mu * force[0], slope, force, derivative);
}
