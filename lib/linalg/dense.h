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

/* Takes out of x its parts along `count` orthonormal vectors that follow each other, and adds them
 * to `parts` unless that is NULL. A second call removes the round-off of the first. */
static inline void ct_orthogonalise(int32_t n, int32_t count, const double *basis, double *x,
                                    double *parts) {
  for (int64_t k = 0; k < count; k++) {
    const double part = ct_dot(n, basis + k * n, x);
    ct_axpy(n, -part, basis + k * n, x);
    if (parts) parts[k] += part;
  }
}

/* These two read so many columns at once, which keeps the memory busy. Unlike the BLAS, they start
 * no threads. A has `lead` numbers from one column to the next. */
enum { CT_GROUP = 4 };

/* y -= A x */
static inline void ct_subtract_product(int32_t rows, int32_t columns, const double *a, int64_t lead,
                                       const double *x, double *restrict y) {
  int32_t j = 0;
  for (; j + CT_GROUP <= columns; j += CT_GROUP, a += CT_GROUP * lead) {
    const double w[CT_GROUP] = {x[j], x[j + 1], x[j + 2], x[j + 3]};
#pragma omp simd
    for (int32_t i = 0; i < rows; i++) {
      y[i] -=
          (a[i] * w[0] + a[i + lead] * w[1]) + (a[i + 2 * lead] * w[2] + a[i + 3 * lead] * w[3]);
    }
  }
  for (; j < columns; j++, a += lead) ct_axpy(rows, -x[j], a, y);
}

/* y -= A' x */
static inline void ct_subtract_transposed(int32_t rows, int32_t columns, const double *a,
                                          int64_t lead, const double *x, double *restrict y) {
  int32_t j = 0;
  for (; j + CT_GROUP <= columns; j += CT_GROUP, a += CT_GROUP * lead) {
    double s0 = 0;
    double s1 = 0;
    double s2 = 0;
    double s3 = 0;
#pragma omp simd reduction(+ : s0, s1, s2, s3)
    for (int32_t i = 0; i < rows; i++) {
      s0 += a[i] * x[i];
      s1 += a[i + lead] * x[i];
      s2 += a[i + 2 * lead] * x[i];
      s3 += a[i + 3 * lead] * x[i];
    }
    y[j] -= s0;
    y[j + 1] -= s1;
    y[j + 2] -= s2;
    y[j + 3] -= s3;
  }
  for (; j < columns; j++, a += lead) y[j] -= ct_dot(rows, a, x);
}

/* The position of the entry of largest magnitude. */
int32_t ct_largest(int32_t n, const double *x);

/* y = factor A x + keep y, or the same with A'. A is rows x columns. */
void ct_dense_multiply(bool transposed, int32_t rows, int32_t columns, double factor,
                       const double *a, const double *x, double keep, double *y);

/* Room for one of LAPACK's integers, of either width. Only LAPACK reads an array of these. */
typedef int64_t ct_pivot;

/* Overwrites A with its LU factors; false if it is singular. */
bool ct_dense_lu(int32_t n, double *a, ct_pivot *pivots);
void ct_dense_lu_solve(int32_t n, const double *a, const ct_pivot *pivots, int32_t count,
                       double *x);

/* Overwrites the lower triangle of A with L; false if A is not positive definite. */
bool ct_dense_cholesky(int32_t n, double *a);
void ct_dense_cholesky_solve(int32_t n, const double *a, int32_t count, double *x);

/* Inverts a positive semidefinite A on its independent rows, which are the first `*rank` in
 * `order`, by Cholesky's method with pivoting down to `least_pivot`. A becomes that inverse, rank x
 * rank. */
contact_status ct_dense_pivoted_inverse(contact_context *context, int32_t n, double least_pivot,
                                        double *a, int32_t *order, int32_t *rank);

/* Overwrites a symmetric A, read from its lower triangle, with its eigenvectors. The eigenvalues
 * rise. */
contact_status ct_dense_eigen(contact_context *context, int32_t n, double *a, double *values);

/* Copies the lower triangle onto the upper. */
void ct_dense_mirror(int32_t n, double *a);

/* The whole of L L', for a lower triangular L that is zero above its diagonal. */
void ct_dense_square(int32_t n, const double *lower, double *product);

#endif
