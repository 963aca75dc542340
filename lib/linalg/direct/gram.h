/* A symmetric matrix that is summed from products of sparse columns, and solves with it. It is
 * dense while it is small, so that it costs little to build anew. */
#ifndef CT_GRAM_H
#define CT_GRAM_H

#include "linalg/sparse.h"

typedef struct ct_gram ct_gram;

/* The matrix lives in the arena, and starts as zero. */
contact_status ct_gram_create(ct_arena *arena, int32_t order, ct_gram **out);

/* Adds weight a_i a_j', for two columns of `a`. The sum of all that is added must be symmetric. */
contact_status ct_gram_add(ct_gram *gram, const ct_sparse *a, int32_t i, int32_t j, double weight);

/* Adds `ridge` to the diagonal and factors. The next ct_gram_add starts a new matrix. */
contact_status ct_gram_factor(ct_gram *gram, double ridge, bool *definite);

/* Overwrites x with the solution, if the last matrix factored was definite. */
contact_status ct_gram_solve(const ct_gram *gram, double *x);

#endif
