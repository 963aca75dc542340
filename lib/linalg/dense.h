/* Vectors, and dense matrices stored column after column. */
#ifndef CT_DENSE_H
#define CT_DENSE_H

#include "core/base.h"

static inline double ct_dot(int32_t n, const double *x, const double *y) {
  double sum = 0;
#pragma omp simd reduction(+ : sum)
  for (int32_t i = 0; i < n; i++) sum += x[i] * y[i];
  return sum;
}

static inline double ct_norm(int32_t n, const double *x) { return sqrt(ct_dot(n, x, x)); }

/* y += factor x */
static inline void ct_axpy(int32_t n, double factor, const double *x, double *y) {
  for (int32_t i = 0; i < n; i++) y[i] += factor * x[i];
}

static inline void ct_scale(int32_t n, double factor, double *x) {
  for (int32_t i = 0; i < n; i++) x[i] *= factor;
}

/* Scales x to unit length, unless it is zero, and returns the old length. */
static inline double ct_normalise(int32_t n, double *x) {
  const double length = ct_norm(n, x);
  if (length > 0) ct_scale(n, 1 / length, x);
  return length;
}

/* The position of the entry of largest magnitude. */
int32_t ct_largest(int32_t n, const double *x);

/* y = factor A x + keep y, or the same with A'. A is rows x columns. */
void ct_dense_multiply(bool transposed, int32_t rows, int32_t columns, double factor,
                       const double *a, const double *x, double keep, double *y);

/* Overwrites A with its LU factors; false if it is singular. */
bool ct_dense_lu(int32_t n, double *a, int32_t *pivots);
void ct_dense_lu_solve(int32_t n, const double *a, const int32_t *pivots, int32_t count, double *x);

/* Overwrites the lower triangle of A with L; false if A is not positive definite. */
bool ct_dense_cholesky(int32_t n, double *a);
void ct_dense_cholesky_solve(int32_t n, const double *a, int32_t count, double *x);

/* Overwrites a symmetric A, read from its lower triangle, with its eigenvectors. The eigenvalues
 * rise. */
contact_status ct_dense_eigen(contact_context *context, int32_t n, double *a, double *values);

/* Copies the lower triangle onto the upper. */
void ct_dense_mirror(int32_t n, double *a);

/* The whole of L L', for a lower triangular L that is zero above its diagonal. */
void ct_dense_square(int32_t n, const double *lower, double *product);

#endif
