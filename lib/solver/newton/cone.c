#include "solver/newton/cone.h"

#include "linalg/dense.h"

static double lateral(const double *u, const double *v) { return u[1] * v[1] + u[2] * v[2]; }

static double determinant(const double *v) {
  const double length = sqrt(lateral(v, v));
  return (v[0] - length) * (v[0] + length);
}

void ct_cone_linearise(ct_cone *cone) {
  const double a = sqrt(determinant(cone->a));
  const double b = sqrt(determinant(cone->b));
  const double length = sqrt(2 + 2 * ct_dot(3, cone->a, cone->b) / (a * b));
  cone->stiffness = a / b;
  for (int32_t k = 0; k < 3; k++) {
    cone->w[k] = (cone->a[k] / a + (k ? -cone->b[k] : cone->b[k]) / b) / length;
    cone->aim[k] = -cone->a[k];
  }
}

/* out = G^(1/2) v, or G^(-1/2) v for a negative `sign`. */
static void scale(const ct_cone *cone, double sign, const double *v, double *out) {
  const double *w = cone->w;
  const double root = sqrt(cone->stiffness);
  const double factor = sign > 0 ? root : 1 / root;
  const double along = sign * lateral(w, v);
  out[0] = factor * (w[0] * v[0] + along);
  for (int32_t k = 1; k < 3; k++)
    out[k] = factor * (v[k] + sign * w[k] * (v[0] + along / (1 + w[0])));
}

void ct_cone_correct(ct_cone *cone, double product, bool curved) {
  const double curvature = curved;
  double v[3];
  double da[3];
  double db[3];
  scale(cone, 1, cone->b, v);
  scale(cone, -1, cone->da, da);
  scale(cone, 1, cone->db, db);
  double wanted[3] = {product - curvature * ct_dot(3, da, db)};
  for (int32_t k = 1; k < 3; k++) wanted[k] = -curvature * (da[0] * db[k] + db[0] * da[k]);
  double quotient[3] = {(v[0] * wanted[0] - lateral(v, wanted)) / determinant(v)};
  for (int32_t k = 1; k < 3; k++) quotient[k] = (wanted[k] - quotient[0] * v[k]) / v[0];
  scale(cone, 1, quotient, cone->aim);
  ct_axpy(3, -1, cone->a, cone->aim);
}

/* The first positive root of the determinant of v + t d. */
static double reach(const double *v, const double *d) {
  const double constant = determinant(v);
  const double half = v[0] * d[0] - lateral(v, d);
  const double root = sqrt(fmax(half * half - determinant(d) * constant, 0));
  return root > half ? constant / (root - half) : (double)INFINITY;
}

double ct_cone_reach(const ct_cone *cone) {
  return fmin(reach(cone->a, cone->da), reach(cone->b, cone->db));
}

double ct_cone_product(const ct_cone *cone, double length) {
  double sum = 0;
  for (int32_t k = 0; k < 3; k++) {
    sum += (cone->a[k] + length * cone->da[k]) * (cone->b[k] + length * cone->db[k]);
  }
  return sum;
}
