/* A force a and a gap b inside the cone v[0] >= |v[1], v[2]|, on their way to a . b = 0. Unused
 * components are zero, so the half line and the plane wedge are special cases. Products are those
 * of the cone's Jordan algebra, and steps are scaled as by Nesterov and Todd. */
#ifndef CT_CONE_H
#define CT_CONE_H

#include "core/base.h"

typedef struct ct_cone {
  double a[3], b[3];
  double da[3], db[3]; /* The step. */
  /* A step obeys da + G db = aim, for G = stiffness (2 w w' - diag(1, -1, -1)); G b = a. */
  double stiffness, w[3], aim[3];
} ct_cone;

/* Sets G, and aims at a . b = 0. */
void ct_cone_linearise(ct_cone *cone);

/* Aims at a . b = product instead, on the central path, and if `curved` allows for the product
 * of the present step's two halves. */
void ct_cone_correct(ct_cone *cone, double product, bool curved);

/* How much of the step stays inside; may be infinite. */
double ct_cone_reach(const ct_cone *cone);

/* a . b after so much of the step. */
double ct_cone_product(const ct_cone *cone, double length);

#endif
