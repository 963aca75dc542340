/* Solves with a stiffness alone, for the forms and measures that need K^-1 itself. */
#ifndef CT_INVERSE_H
#define CT_INVERSE_H

#include "linalg/sparse.h"

typedef struct ct_inverse ct_inverse;

/* Factors `k`, which must outlive the result. If `symmetric`, it is a lower triangle, and unknowns
 * that are `fixed` (which may be NULL) are left out. `*out` lives in the arena, and is NULL if the
 * matrix is singular to round-off, or is symmetric and not positive definite. */
contact_status ct_inverse_create(ct_arena *arena, const ct_sparse *k, bool symmetric,
                                 const bool *fixed, ct_inverse **out);

/* x <- K^-1 x, for `count` vectors stored one after the other. */
contact_status ct_inverse_apply(ct_inverse *inverse, int32_t count, double *x);

#endif
