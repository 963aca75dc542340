/* Isotropic linear elasticity. Tensors are xx, yy, zz, xy, yz, xz, with tensor (not engineering)
 * shear strains. */
#ifndef CT_ELASTIC_H
#define CT_ELASTIC_H

#include <contact/element.h>

#include "core/base.h"

typedef struct ct_elastic {
  double lame, shear; /* In plane stress, `lame` has the strain zz eliminated. */
  bool plane_stress;
  double expansion;
  bool incompressible; /* So nearly that plain cells lock. Never in plane stress. */
  bool mixed;          /* Its cells take a smoothed change of volume (B-bar), against locking. */
} ct_elastic;

/* Refuses constants that no material has. */
contact_status ct_elastic_make(contact_context *context, contact_hypothesis hypothesis,
                               double young, double poisson, ct_elastic *elastic);

void ct_elastic_stress(const ct_elastic *elastic, const double strain[6], double stress[6]);

/* Leaves the deviator, and returns the mean of the diagonal. */
static inline double ct_deviate(double tensor[6]) {
  const double mean = (tensor[0] + tensor[1] + tensor[2]) / 3;
  for (int32_t k = 0; k < 3; k++) tensor[k] -= mean;
  return mean;
}

/* The double contraction a : b. */
static inline double ct_contract(const double a[6], const double b[6]) {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2] + 2 * (a[3] * b[3] + a[4] * b[4] + a[5] * b[5]);
}

#endif
