/* Krylov methods for symmetric matrices, with a positive definite preconditioner M. */
#ifndef CT_SYMMETRIC_KRYLOV_H
#define CT_SYMMETRIC_KRYLOV_H

#include "linalg/iterative/operator.h"

/* Both solve A x = b from x = 0. The control's tolerance and residual are relative to b, in the
 * norm of M^-1. */

/* For a positive definite A. */
contact_status ct_conjugate_gradients(contact_context *context, const ct_operator *a,
                                      const double *b, double *x, ct_krylov *control);

/* Paige and Saunders' method, for an A that may be indefinite. */
contact_status ct_symmlq(contact_context *context, const ct_operator *a, const double *b, double *x,
                         ct_krylov *control);

#endif
