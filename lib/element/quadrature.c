#include "element/quadrature.h"

/* Point i of the n-point Gauss rule on [0, 1], by Newton's method on the Legendre polynomial. */
static double gauss_point(int32_t n, int32_t i, double *weight) {
  double x = -cos(CT_PI * (i + 0.75) / (n + 0.5));
  double slope = 1;
  for (int32_t step = 0; step < 8; step++) {
    double p = x;
    double previous = 1;
    for (int32_t k = 2; k <= n; k++) {
      const double next = ((2 * k - 1) * x * p - (k - 1) * previous) / k;
      previous = p;
      p = next;
    }
    slope = n * (x * p - previous) / (x * x - 1);
    x -= p / slope;
  }
  *weight = 1 / ((1 - x * x) * slope * slope);
  return (x + 1) / 2;
}

/* Multiplies the rule by a Gauss rule along `axis`. With `collapse`, the earlier axes shrink to a
 * point at its end, which turns a simplex into the next higher one. */
static void extrude(ct_rule *rule, int32_t axis, int32_t degree, bool collapse) {
  const int32_t n = (degree + (collapse ? axis : 0)) / 2 + 1;
  for (int32_t i = n - 1; i >= 0; i--) {
    double weight = 0;
    const double t = gauss_point(n, i, &weight);
    const double shrink = collapse ? 1 - t : 1;
    for (int32_t q = 0; q < rule->count; q++) {
      const int32_t to = i * rule->count + q;
      for (int32_t k = 0; k < axis; k++) rule->point[to][k] = shrink * rule->point[q][k];
      rule->point[to][axis] = t;
      rule->weight[to] = rule->weight[q] * weight * pow(shrink, axis);
    }
  }
  rule->count *= n;
}

/* Adds the points whose barycentric coordinates are all `a` but one. */
static void add_orbit(ct_rule *rule, int32_t simplex, double a, double weight) {
  const double odd = 1 - simplex * a;
  for (int32_t i = 0; i <= (fabs(odd - a) < 1e-12 ? 0 : simplex); i++) {
    for (int32_t k = 0; k < simplex; k++) rule->point[rule->count][k] = k + 1 == i ? odd : a;
    rule->weight[rule->count++] = weight;
  }
}

/* The symmetric rules, which need fewer points than a collapsed product; false if none will do. */
static bool symmetric_rule(ct_rule *rule, int32_t simplex, int32_t degree) {
  if (simplex < 2 || degree > (simplex == 2 ? 5 : 2)) return false;
  const double volume = simplex == 2 ? 1.0 / 2 : 1.0 / 6;
  const double root = sqrt(15);
  rule->count = 0;
  if (degree <= 1) {
    add_orbit(rule, simplex, 1.0 / (simplex + 1), volume);
  } else if (degree == 2) {
    add_orbit(rule, simplex, (1 - 1 / sqrt(simplex + 2)) / (simplex + 1), volume / (simplex + 1));
  } else { /* Radon's seven points. */
    add_orbit(rule, 2, 1.0 / 3, 9.0 / 80);
    add_orbit(rule, 2, (6 - root) / 21, (155 - root) / 2400);
    add_orbit(rule, 2, (6 + root) / 21, (155 + root) / 2400);
  }
  return true;
}

void ct_rule_make(int32_t dimension, int32_t simplex, int32_t degree, ct_rule *rule) {
  *rule = (ct_rule){.count = 1, .weight = {1}};
  for (int32_t axis = symmetric_rule(rule, simplex, degree) ? simplex : 0; axis < dimension;
       axis++) {
    extrude(rule, axis, degree, axis < simplex);
  }
}
