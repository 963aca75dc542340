/* GMRES with right preconditioning and no restart. */
#ifndef CT_GMRES_H
#define CT_GMRES_H

#include "linalg/iterative/operator.h"

/* Solves A x = b from x = 0, as far as the tolerance and the limit allow. */
contact_status ct_gmres(contact_context *context, const ct_operator *a, const double *b, double *x,
                        ct_krylov *control);

#endif
