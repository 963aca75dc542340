/* The dense operations of a supernodal factorisation. Matrices are stored column after column. */
#ifndef CT_DENSE_KERNEL_H
#define CT_DENSE_KERNEL_H

#include "core/base.h"

enum {
  CT_PANEL = 288,  /* The most columns in a product, and its greatest depth. */
  CT_STRIP = 8,    /* The most columns in a triangular solve. */
  CT_OVERREAD = 24 /* So many numbers after a factor of a product may be read, to no effect. */
};

/* C -= A B', where A is rows x depth and B is columns x depth. If `place` is set, entry (i, j) of
 * the product goes to row place[row[i]] and column place[column[j]] of C; both must rise. */
typedef struct ct_product {
  int32_t rows, columns, depth;
  const double *a, *b;
  double *c;
  int32_t lead, c_lead; /* From one column to the next, in A and B, and in C. */
  const int32_t *place, *row, *column;
  bool lower;                    /* Whether the entries above the diagonal of C may be left out. */
  const struct ct_product *next; /* NULL, or the one to come, whose factors are fetched early. */
} ct_product;

typedef struct ct_kernel {
  const char *name;
  int32_t bits;  /* Of its registers; 0 for the BLAS. */
  bool threaded; /* Whether it may start threads, so that its caller should not. */
  int32_t work;  /* `subtract` needs this many numbers of workspace for each column of a panel. */
  void (*subtract)(const ct_product *product, double *work);

  /* X <- X T'^-1, for a lower triangular T. Both have the same lead. */
  void (*divide)(int32_t rows, int32_t columns, const double *t, double *x, int32_t lead);
} ct_kernel;

/* The kernels that this processor can run, fastest first; NULL after the last, which is the BLAS.
 */
const ct_kernel *ct_kernel_at(int32_t rank);

#endif
