/* Anderson's acceleration of a fixed-point iteration x = g(x). On a linear map it is GMRES. */
#ifndef CT_ANDERSON_H
#define CT_ANDERSON_H

#include "core/base.h"

typedef struct ct_anderson ct_anderson;

typedef struct ct_anderson_shape {
  int32_t order;  /* Of a residual. */
  int32_t length; /* Of an iterate, which may be more, to carry along whatever is linear in x. */
  int32_t depth;  /* How many steps are remembered; at least 1. */
  /* The price of a step's squared length, beside the squared residual. It keeps the mix from a long
   * step that has next to no effect, as when a body crosses a gap. */
  double ridge;
  /* For vectors that are spread over ranks, replaces each value by its sum over those; or NULL. */
  contact_status (*sum)(contact_context *context, int64_t count, double *values);
} ct_anderson_shape;

/* It lives as long as the arena. */
contact_status ct_anderson_create(ct_arena *arena, ct_anderson_shape shape, ct_anderson **out);

/* Forgets all steps. */
void ct_anderson_reset(ct_anderson *anderson);

/* Replaces `image`, which is g(x), by the next x: the mix of the images so far that has the least
 * residual g(x) - x. `weighted` is the residual times the matrix of the norm, or the residual
 * itself for the Euclidean norm. */
contact_status ct_anderson_mix(ct_anderson *anderson, const double *residual,
                               const double *weighted, double *image);

/* Whether the last x was a mix, rather than the plain image. */
bool ct_anderson_has_mixed(const ct_anderson *anderson);

/* Gives up the last mix: sets x to the image that it replaced, and forgets the steps before. */
void ct_anderson_retreat(ct_anderson *anderson, double *x);

#endif
