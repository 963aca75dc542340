/* The Fortran interface of BLAS and LAPACK, which every implementation has. The trailing arguments
 * are the hidden lengths of the character arguments. */
#ifndef CT_BLAS_H
#define CT_BLAS_H

#include <stddef.h>
#include <stdint.h>

#if CT_BLAS_INT_BYTES == 8
typedef int64_t ct_blas_int;
#else
typedef int32_t ct_blas_int;
#endif

/* An integer argument, which Fortran takes by address. */
#define BLAS_INT(value) (&(const ct_blas_int){value})

void dgemv_(const char *trans, const ct_blas_int *m, const ct_blas_int *n, const double *alpha,
            const double *a, const ct_blas_int *lda, const double *x, const ct_blas_int *incx,
            const double *beta, double *y, const ct_blas_int *incy, size_t trans_length);
void dgemm_(const char *transa, const char *transb, const ct_blas_int *m, const ct_blas_int *n,
            const ct_blas_int *k, const double *alpha, const double *a, const ct_blas_int *lda,
            const double *b, const ct_blas_int *ldb, const double *beta, double *c,
            const ct_blas_int *ldc, size_t transa_length, size_t transb_length);
void dsyrk_(const char *uplo, const char *trans, const ct_blas_int *n, const ct_blas_int *k,
            const double *alpha, const double *a, const ct_blas_int *lda, const double *beta,
            double *c, const ct_blas_int *ldc, size_t uplo_length, size_t trans_length);
void dgetrf_(const ct_blas_int *m, const ct_blas_int *n, double *a, const ct_blas_int *lda,
             ct_blas_int *pivots, ct_blas_int *info);
void dgetrs_(const char *trans, const ct_blas_int *n, const ct_blas_int *nrhs, const double *a,
             const ct_blas_int *lda, const ct_blas_int *pivots, double *b, const ct_blas_int *ldb,
             ct_blas_int *info, size_t trans_length);
void dpotrf_(const char *uplo, const ct_blas_int *n, double *a, const ct_blas_int *lda,
             ct_blas_int *info, size_t uplo_length);
void dpotrs_(const char *uplo, const ct_blas_int *n, const ct_blas_int *nrhs, const double *a,
             const ct_blas_int *lda, double *b, const ct_blas_int *ldb, ct_blas_int *info,
             size_t uplo_length);
void dsyevd_(const char *jobz, const char *uplo, const ct_blas_int *n, double *a,
             const ct_blas_int *lda, double *w, double *work, const ct_blas_int *lwork,
             ct_blas_int *iwork, const ct_blas_int *liwork, ct_blas_int *info, size_t jobz_length,
             size_t uplo_length);
void dpstrf_(const char *uplo, const ct_blas_int *n, double *a, const ct_blas_int *lda,
             ct_blas_int *pivots, ct_blas_int *rank, const double *tolerance, double *work,
             ct_blas_int *info, size_t uplo_length);
void dpotri_(const char *uplo, const ct_blas_int *n, double *a, const ct_blas_int *lda,
             ct_blas_int *info, size_t uplo_length);

#endif
