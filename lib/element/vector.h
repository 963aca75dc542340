/* Vectors in space. Two dimensions use them too, with z = 0. */
#ifndef CT_VECTOR_H
#define CT_VECTOR_H

#include "core/base.h"

typedef struct ct_vector {
  double c[3];
} ct_vector;

/* From `dimension` numbers. */
static inline ct_vector vec_load(int32_t dimension, const double *x) {
  return (ct_vector){{x[0], x[1], dimension == 3 ? x[2] : 0}};
}

static inline ct_vector vec_axis(int32_t k) { return (ct_vector){{k == 0, k == 1, k == 2}}; }

static inline double vec_dot(ct_vector a, ct_vector b) {
  return a.c[0] * b.c[0] + a.c[1] * b.c[1] + a.c[2] * b.c[2];
}

static inline double vec_length(ct_vector a) { return sqrt(vec_dot(a, a)); }

static inline ct_vector vec_scale(double factor, ct_vector a) {
  return (ct_vector){{factor * a.c[0], factor * a.c[1], factor * a.c[2]}};
}

/* a + factor b */
static inline ct_vector vec_add(ct_vector a, double factor, ct_vector b) {
  return (ct_vector){
      {a.c[0] + factor * b.c[0], a.c[1] + factor * b.c[1], a.c[2] + factor * b.c[2]}};
}

static inline ct_vector vec_minus(ct_vector a, ct_vector b) { return vec_add(a, -1, b); }

static inline ct_vector vec_cross(ct_vector a, ct_vector b) {
  return (ct_vector){{a.c[1] * b.c[2] - a.c[2] * b.c[1], a.c[2] * b.c[0] - a.c[0] * b.c[2],
                      a.c[0] * b.c[1] - a.c[1] * b.c[0]}};
}

/* Zero stays zero. */
static inline ct_vector vec_unit(ct_vector a) {
  const double length = vec_length(a);
  return length > 0 ? vec_scale(1 / length, a) : a;
}

/* The part of `a` at right angles to a unit vector. */
static inline ct_vector vec_reject(ct_vector a, ct_vector unit) {
  return vec_add(a, -vec_dot(a, unit), unit);
}

static inline double vec_distance(ct_vector a, ct_vector b) { return vec_length(vec_minus(a, b)); }

/* Adds factor a b' to the matrix whose rows are `m`. */
static inline void vec_add_outer(ct_vector m[3], double factor, ct_vector a, ct_vector b) {
  for (int32_t k = 0; k < 3; k++) m[k] = vec_add(m[k], factor * a.c[k], b);
}

/* Adds the inertia of a unit mass at r: |r|^2 I - r r'. */
static inline void vec_add_inertia(ct_vector m[3], ct_vector r) {
  vec_add_outer(m, -1, r, r);
  for (int32_t k = 0; k < 3; k++) m[k].c[k] += vec_dot(r, r);
}

/* Solves m x = b by Cramer's rule. The result is not finite if m is singular. */
static inline ct_vector vec_solve(const ct_vector m[3], ct_vector b) {
  ct_vector x = {{0}};
  for (int32_t k = 0; k < 3; k++) x = vec_add(x, b.c[k], vec_cross(m[(k + 1) % 3], m[(k + 2) % 3]));
  return vec_scale(1 / vec_dot(m[0], vec_cross(m[1], m[2])), x);
}

/* Completes frame[0 .. given - 1], which are orthonormal, to `dimension` vectors, with the
 * coordinate axes that lie farthest from them. */
static inline void vec_complete_frame(int32_t dimension, int32_t given, ct_vector *frame) {
  for (int32_t k = given; k < dimension; k++) {
    ct_vector best = {{0}};
    for (int32_t axis = 0; axis < dimension; axis++) {
      ct_vector candidate = vec_axis(axis);
      for (int32_t i = 0; i < k; i++) candidate = vec_reject(candidate, frame[i]);
      if (vec_length(candidate) > 1.1 * vec_length(best)) best = candidate;
    }
    frame[k] = vec_unit(best);
  }
}

#endif
