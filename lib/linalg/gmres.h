/* GMRES with right preconditioning and no restart. */
#ifndef CT_GMRES_H
#define CT_GMRES_H

#include "core/base.h"

typedef struct ct_operator {
  int32_t order;
  void *data;
  contact_status (*multiply)(void *data, const double *x, double *y);
  contact_status (*precondition)(void *data, double *x); /* In place; may be NULL. */
} ct_operator;

typedef struct ct_krylov {
  double tolerance; /* On the norm of b - A x. */
  int32_t limit;
  int32_t iterations; /* Set on return, as is `residual`. */
  double residual;
} ct_krylov;

/* Solves A x = b from x = 0, as far as the tolerance and the limit allow. */
contact_status ct_gmres(contact_context *context, const ct_operator *a, const double *b, double *x,
                        ct_krylov *control);

#endif
