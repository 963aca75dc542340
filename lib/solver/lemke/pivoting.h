/* Lemke's method for the linear complementarity problem w = A (z - z0) + w0, w >= 0, z >= 0, w'z =
 * 0. */
#ifndef CT_PIVOTING_H
#define CT_PIVOTING_H

#include "core/base.h"

typedef struct ct_lcp {
  int32_t order;
  double *matrix;          /* A, by columns. */
  double *origin, *offset; /* z0 and w0. The nearer z0 is to the solution, the less round-off. */
  bool *basic; /* Whether z rather than w is basic: where to start, and then where it ended. */
  double *z;
  bool solved; /* False if the path ended on a ray, or was too long. */
  int32_t pivots;
} ct_lcp;

/* Ties in the ratio test are broken lexicographically, so a degenerate problem cannot cycle. If a
 * start with some z basic fails, it starts again with none, for which the method's theory holds. */
contact_status ct_lcp_solve(contact_context *context, ct_lcp *lcp);

#endif
