#include "system/local_law.h"

enum { NEWTON_STEPS = 50 };

ct_law ct_law_per(const ct_law *law, double t) {
  ct_law rescaled = *law;
  if (law->compliant) rescaled.stiffness *= pow(t, law->exponent);
  return rescaled;
}

ct_law ct_law_given(const ct_law *law, double t, double bound) {
  ct_law given = ct_law_per(law, t);
  given.friction = 0;
  given.bound = bound;
  return given;
}

double ct_law_bound(const ct_law *law, double normal_force) {
  if (law->kind == CONTACT_TIED) return INFINITY;
  return law->bound + law->friction * fmax(normal_force, 0);
}

void ct_local_normal(const ct_law *law, double t, double a, double *force, double *gap) {
  *force = 0;
  *gap = a;
  if (t == 0 && law->compliant && a < 0) *force = law->stiffness * pow(-a, law->exponent);
  if (t == 0) return;
  ct_law normal = ct_law_per(law, t);
  normal.rows = 1;
  const double trial = -a / t;
  if (ct_law_project(&normal, &trial, force, NULL) == CONTACT_OPEN) return;
  *gap = law->compliant ? a + t * *force : 0;
}

/* The length s of the slip solves sum (a / (s + t bound))^2 = 1, or is 0 if the sum is less. The
 * inverse root of the sum is concave in s, so Newton's method rises to it from a lower bound. */
static double slip_length(int32_t count, double bound, const double *t, const double *a) {
  double s = 0;
  for (int32_t k = 0; k < count; k++) s = fmax(s, fabs(a[k]) - t[k] * bound);
  for (int32_t step = 0; count > 1 && step < NEWTON_STEPS; step++) {
    double sum = 0;
    double slope = 0;
    for (int32_t k = 0; k < count; k++) {
      if (a[k] == 0) continue;
      const double ratio = a[k] / (s + t[k] * bound);
      sum += ratio * ratio;
      slope += ratio * ratio / (s + t[k] * bound);
    }
    if (!(sum > 1 + 1e-15)) break;
    s += sum * (sqrt(sum) - 1) / slope;
  }
  return s;
}

void ct_local_shear(int32_t count, double bound, const double *t, const double *a, double *force,
                    double *gap) {
  const double s = isinf(bound) ? 0 : slip_length(count, bound, t, a);
  for (int32_t k = 0; k < count; k++) {
    if (s > 0) {
      const double direction = a[k] / (s + t[k] * bound);
      force[k] = -bound * direction;
      gap[k] = s * direction;
    } else {
      force[k] = t[k] > 0 ? -a[k] / t[k] : 0;
      gap[k] = 0;
    }
  }
}
