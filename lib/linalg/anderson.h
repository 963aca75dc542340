/* Anderson's acceleration of a fixed-point iteration x = g(x). On a linear map it is GMRES. */
#ifndef CT_ANDERSON_H
#define CT_ANDERSON_H

#include "core/base.h"

typedef struct ct_anderson ct_anderson;

/* Residuals have `order` entries. Iterates have `length`, which may be more, to carry along
 * whatever is linear in x. It remembers `depth` steps, and lives as long as the arena. */
contact_status ct_anderson_create(ct_arena *arena, int32_t order, int32_t length, int32_t depth,
                                  ct_anderson **out);

/* Forgets all steps. */
void ct_anderson_reset(ct_anderson *anderson);

/* Replaces `image`, which is g(x), by the next x: the mix of the images so far that has the least
 * residual g(x) - x. `weighted` is the residual times the matrix of the norm, or the residual
 * itself for the Euclidean norm. */
void ct_anderson_mix(ct_anderson *anderson, const double *residual, const double *weighted,
                     double *image);

#endif
