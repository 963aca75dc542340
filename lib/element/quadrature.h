/* Quadrature on reference cells. */
#ifndef CT_QUADRATURE_H
#define CT_QUADRATURE_H

#include "core/base.h"

enum { CT_MAX_POINTS = 64 };

typedef struct ct_rule {
  int32_t count;
  double point[CT_MAX_POINTS][3];
  double weight[CT_MAX_POINTS];
} ct_rule;

/* A rule on the unit simplex in the first `simplex` axes, times [0, 1] in the other axes. It is
 * exact to `degree` in the simplex and in each other axis. The highest degree that fits is 14 in
 * two dimensions and 5 in three. */
void ct_rule_make(int32_t dimension, int32_t simplex, int32_t degree, ct_rule *rule);

#endif
