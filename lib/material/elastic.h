/* Isotropic linear elasticity. Tensors are xx, yy, zz, xy, yz, xz, with tensor (not engineering)
 * shear strains. */
#ifndef CT_ELASTIC_H
#define CT_ELASTIC_H

#include <contact/element.h>

#include "core/base.h"

typedef struct ct_elastic {
  double lame, shear; /* In plane stress, `lame` has the strain zz eliminated. */
  bool plane_stress;
} ct_elastic;

/* Refuses constants that no material has. */
contact_status ct_elastic_make(contact_context *context, contact_hypothesis hypothesis, double young,
                               double poisson, ct_elastic *elastic);

void ct_elastic_stress(const ct_elastic *elastic, const double strain[6], double stress[6]);

#endif
