/* The pivoted Cholesky factorisation and the inverse from it; see linalg/blas.h. */
#ifndef CT_SWEEP_LAPACK_H
#define CT_SWEEP_LAPACK_H

#include <stddef.h>

void dpstrf_(const char *uplo, const int *n, double *a, const int *lda, int *pivots, int *rank,
             const double *tolerance, double *work, int *info, size_t uplo_length);
void dpotri_(const char *uplo, const int *n, double *a, const int *lda, int *info,
             size_t uplo_length);

#endif
