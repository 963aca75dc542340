/* Sparse LU for a square matrix with a nearly symmetric pattern: analysed once, factored often.
 *
 * Rows are exchanged only within supernodes, and a tiny pivot is replaced rather than delayed. So
 * the factors may be those of a nearby matrix: use them to precondition. */
#ifndef CT_LU_H
#define CT_LU_H

#include "linalg/sparse.h"

typedef struct ct_lu ct_lu;

/* Analyses the pattern of `a`, whose values are not read. Block b has the unknowns from first[b] up
 * to first[b + 1], at least one, which may always exchange rows; if `first` is NULL, each unknown
 * is a block. Nothing passed is kept, and `*out` lives in the arena. */
contact_status ct_lu_create(ct_arena *arena, const ct_sparse *a, int32_t blocks,
                            const int32_t *first, ct_lu **out);

/* The floating-point operations of one factorisation. */
double ct_lu_flops(const ct_lu *lu);

/* Factors the matrix with these values, one for each entry of the pattern. Rows should be of
 * comparable size. Returns how many pivots were replaced. */
int32_t ct_lu_factor(ct_lu *lu, const double *values);

/* x <- A^-1 x */
void ct_lu_solve(ct_lu *lu, double *x);

#endif
