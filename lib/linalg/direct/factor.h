/* Supernodal factors, A = L L' or P A = L U: left_looking.c computes them, and triangular_solve.c
 * solves. */
#ifndef CT_FACTOR_H
#define CT_FACTOR_H

#include "linalg/direct/dense_kernel.h"
#include "linalg/direct/supernodes.h"

typedef struct ct_factor {
  const contact_context *context;
  ct_supernodes nodes;
  double *lower;
  double *upper;  /* The panels of U', or `lower` itself. */
  int32_t *pivot; /* In LU, step j of a supernode exchanged its rows j and pivot[first + j]. */

  /* In a forward solve each branch adds to the rows beyond it in a place of its own. `slot` runs
   * beside the lists of rows, and is the row itself, or the order plus a place in `spill`. */
  int32_t *slot;
  int64_t spills;
  double *spill;
} ct_factor;

/* Analyses the pattern, and allocates zeroed panels for L, and if `unsymmetric` for U. */
contact_status ct_factor_create(ct_arena *arena, const ct_pattern *pattern, ct_panel_shape shape,
                                bool unsymmetric, ct_factor *out);

/* x <- L^-1 P x, and x <- U^-1 x, for `count` vectors stored one after the other. */
void ct_factor_forward(const ct_factor *f, int32_t count, double *x);
void ct_factor_backward(const ct_factor *f, int32_t count, double *x);

/* What computing a factor needs; it serves any number of times. */
typedef struct ct_left_looking ct_left_looking;

/* No supernode may be wider than CT_PANEL. */
contact_status ct_left_looking_create(ct_arena *arena, const ct_factor *factor,
                                      const ct_kernel *kernel, ct_left_looking **out);

/* Computes L from the lower triangle in CSC, into zeroed panels. Returns a column whose pivot is
 * not positive, or -1. */
int32_t ct_left_looking_cholesky(ct_left_looking *e, const contact_matrix *lower);

/* Overwrites the matrix in the panels with L and U. The diagonal blocks are whole in f->lower.
 * Pivots smaller than `tiny` are raised to it, and their number is returned. */
int32_t ct_left_looking_lu(ct_left_looking *e, double tiny);

#endif
