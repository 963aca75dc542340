/* What a Krylov method sees of a matrix, and when it stops. */
#ifndef CT_OPERATOR_H
#define CT_OPERATOR_H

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

#endif
