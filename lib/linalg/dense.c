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
  const int one = 1;
  if (rows > 0 && columns > 0) {
    dgemv_(transposed ? "T" : "N", &rows, &columns, &factor, a, &rows, x, &one, &keep, y, &one, 1);
    return;
  }
  /* BLAS leaves y alone when A is empty. */
  for (int32_t i = 0; i < (transposed ? columns : rows); i++) y[i] = keep == 0 ? 0 : keep * y[i];
}

bool ct_dense_lu(int32_t n, double *a, int32_t *pivots) {
  int info = 0;
  if (n > 0) dgetrf_(&n, &n, a, &n, pivots, &info);
  return info == 0;
}

void ct_dense_lu_solve(int32_t n, const double *a, const int32_t *pivots, int32_t count,
                       double *x) {
  int info = 0;
  if (n > 0) dgetrs_("N", &n, &count, a, &n, pivots, x, &n, &info, 1);
}

bool ct_dense_cholesky(int32_t n, double *a) {
  int info = 0;
  if (n > 0) dpotrf_("L", &n, a, &n, &info, 1);
  return info == 0;
}

void ct_dense_cholesky_solve(int32_t n, const double *a, int32_t count, double *x) {
  int info = 0;
  if (n > 0) dpotrs_("L", &n, &count, a, &n, x, &n, &info, 1);
}

contact_status ct_dense_eigen(contact_context *context, int32_t n, double *a, double *values) {
  if (n == 0) return CONTACT_OK;
  SCOPE(scratch, context);
  const int64_t needed = 1 + 6 * (int64_t)n + 2 * (int64_t)n * n;
  if (needed > INT32_MAX) {
    return FAIL(context, CONTACT_ERROR_MEMORY, "an eigenproblem of order %d is too large", n);
  }
  const int reals = (int)needed;
  const int integers = 3 + 5 * n;
  double *work = NULL;
  int *integer_work = NULL;
  NEW(scratch, work, reals);
  NEW(scratch, integer_work, integers);
  int info = 0;
  dsyevd_("V", "L", &n, a, &n, values, work, &reals, integer_work, &integers, &info, 1, 1);
  if (info != 0) return FAIL(context, CONTACT_ERROR_BACKEND, "LAPACK's dsyevd failed (%d)", info);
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
    const int rows = n - first;
    const int width = MIN(PANEL, rows);
    const int64_t corner = first + (int64_t)first * n;
    const double keep = first > 0;
    dsyrk_("L", "N", &rows, &width, &one, lower + corner, &n, &keep, product + corner, &n, 1, 1);
  }
  ct_dense_mirror(n, product);
}
