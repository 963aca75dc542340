/* Rules by which fixed-point methods choose their steps. */
#ifndef CT_STEP_RULES_H
#define CT_STEP_RULES_H

#include "core/base.h"

/* The secant rule of Aitken, Irons and Tuck, for x += step * residual: the next step, given the
 * last one and the residuals before and after it. It is 1 where the secant tells nothing. Copies
 * `after` to `before`. */
double ct_secant_step(int32_t n, double step, double *before, const double *after);

/* Start with {.best = INFINITY}. */
typedef struct ct_progress {
  double best;
  int32_t idle;
} ct_progress;

/* Whether `patience` errors in a row, this one included, have brought no clear new best. The count
 * then starts again from this one. */
bool ct_stalled(ct_progress *progress, double error, int32_t patience);

#endif
