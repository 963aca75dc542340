/* The interface laws, written once for every solver. */
#ifndef CT_LAW_H
#define CT_LAW_H

#include "core/base.h"

/* The law of one point, in that point's scaled forces and gaps. */
typedef struct ct_law {
  contact_law_kind kind;
  int32_t rows; /* The normal, then the tangents unless it is frictionless. */
  bool compliant;
  double friction, bound; /* The shear force is at most bound + friction * normal force. */
  double stiffness, exponent;
} ct_law;

/* Forces are divided by `scale`, and gaps multiplied by it. */
ct_law ct_law_scaled(const contact_law *law, int32_t dimension, double area, double scale);

/* The projection P of Alart and Curnier: the normal force first, then the shear onto the disc that
 * this allows. The law holds if and only if force = P(force - gap). `force` may be `trial`.
 * `derivative`, 3 x 3 by rows, may be NULL. */
contact_state ct_law_project(const ct_law *law, const double *trial, double *force,
                             double *derivative);

/* The nearest of all the forces that the law allows. For Coulomb friction it is the nearest point
 * of the cone, which is not P. The arguments are as above. */
void ct_law_nearest(const ct_law *law, const double *trial, double *force, double *derivative);

#endif
