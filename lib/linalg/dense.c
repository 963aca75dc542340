#include "linalg/dense.h"

#include "linalg/blas.h"

enum { PANEL = 128 };

int32_t ct_largest(int32_t n, const double *x) {
  int32_t best = 0;
  for (int32_t i = 1; i < n; i++) {
    if (fabs(x[i]) > fabs(x[best])) best = i;
  }
  return best;
}

void ct_dense_multiply(bool transposed, int32_t rows, int32_t columns, double factor,
                       const double *a, const double *x, double keep, double *y) {
  if (rows > 0 && columns > 0) {
    dgemv_(transposed ? "T" : "N", BLAS_INT(rows), BLAS_INT(columns), &factor, a, BLAS_INT(rows), x,
           BLAS_INT(1), &keep, y, BLAS_INT(1), 1);
    return;
  }
  /* BLAS leaves y alone when A is empty. */
  for (int32_t i = 0; i < (transposed ? columns : rows); i++) y[i] = keep == 0 ? 0 : keep * y[i];
}

bool ct_dense_lu(int32_t n, double *a, ct_pivot *pivots) {
  ct_blas_int info = 0;
  if (n > 0) dgetrf_(BLAS_INT(n), BLAS_INT(n), a, BLAS_INT(n), (ct_blas_int *)pivots, &info);
  return info == 0;
}

void ct_dense_lu_solve(int32_t n, const double *a, const ct_pivot *pivots, int32_t count,
                       double *x) {
  ct_blas_int info = 0;
  if (n > 0)
    dgetrs_("N", BLAS_INT(n), BLAS_INT(count), a, BLAS_INT(n), (const ct_blas_int *)pivots, x,
            BLAS_INT(n), &info, 1);
}

bool ct_dense_cholesky(int32_t n, double *a) {
  ct_blas_int info = 0;
  if (n > 0) dpotrf_("L", BLAS_INT(n), a, BLAS_INT(n), &info, 1);
  return info == 0;
}

void ct_dense_cholesky_solve(int32_t n, const double *a, int32_t count, double *x) {
  ct_blas_int info = 0;
  if (n > 0) dpotrs_("L", BLAS_INT(n), BLAS_INT(count), a, BLAS_INT(n), x, BLAS_INT(n), &info, 1);
}

contact_status ct_dense_pivoted_inverse(contact_context *context, int32_t n, double least_pivot,
                                        double *a, int32_t *order, int32_t *rank) {
  *rank = 0;
  if (n == 0) return CONTACT_OK;
  SCOPE(scratch, context);
  ct_blas_int *pivots = NULL;
  double *work = NULL;
  NEW(scratch, pivots, n);
  NEW(scratch, work, 2 * (int64_t)n);

  ct_blas_int found = 0;
  ct_blas_int info = 0;
  dpstrf_("L", BLAS_INT(n), a, BLAS_INT(n), pivots, &found, &least_pivot, work, &info, 1);
  if (found > 0) dpotri_("L", &found, a, BLAS_INT(n), &info, 1);

  *rank = (int32_t)found;
  for (int32_t k = 0; k < n; k++) order[k] = (int32_t)pivots[k] - 1;
  for (int64_t j = 0; j < found; j++) COPY(a + j * found, a + j * n, found);
  ct_dense_mirror(*rank, a);
  return CONTACT_OK;
}

contact_status ct_dense_eigen(contact_context *context, int32_t n, double *a, double *values) {
  if (n == 0) return CONTACT_OK;
  SCOPE(scratch, context);
  const int64_t needed = 1 + 6 * (int64_t)n + 2 * (int64_t)n * n;
  if (needed > INT32_MAX) {
    return FAIL(context, CONTACT_ERROR_MEMORY, "an eigenproblem of order %d is too large", n);
  }
  const ct_blas_int reals = (ct_blas_int)needed;
  const ct_blas_int integers = 3 + 5 * n;
  double *work = NULL;
  ct_blas_int *integer_work = NULL;
  NEW(scratch, work, reals);
  NEW(scratch, integer_work, integers);
  ct_blas_int info = 0;
  dsyevd_("V", "L", BLAS_INT(n), a, BLAS_INT(n), values, work, &reals, integer_work, &integers,
          &info, 1, 1);
  if (info != 0)
    return FAIL(context, CONTACT_ERROR_BACKEND, "LAPACK's dsyevd failed (%d)", (int)info);
  return CONTACT_OK;
}

void ct_dense_mirror(int32_t n, double *a) {
  for (int64_t first = 0; first < n; first += PANEL) {
    for (int64_t i = first; i < n; i++) {
      for (int64_t j = first; j < MIN(first + PANEL, i); j++) a[j + i * n] = a[i + j * n];
    }
  }
}

/* Panel by panel, so that the zeros above the diagonal cost nothing. */
void ct_dense_square(int32_t n, const double *lower, double *product) {
  const double one = 1;
  for (int32_t first = 0; first < n; first += PANEL) {
    const ct_blas_int rows = n - first;
    const ct_blas_int width = MIN(PANEL, rows);
    const int64_t corner = first + (int64_t)first * n;
    const double keep = first > 0;
    dsyrk_("L", "N", &rows, &width, &one, lower + corner, BLAS_INT(n), &keep, product + corner,
           BLAS_INT(n), 1, 1);
  }
  ct_dense_mirror(n, product);
}
