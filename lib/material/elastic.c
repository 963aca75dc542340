#include "material/elastic.h"

#include <contact/analysis.h>

/* The Poisson's ratio above which a material counts as nearly incompressible. */
static const double RUBBERY = 0.45;

contact_status ct_elastic_make(contact_context *context, contact_hypothesis hypothesis,
                               double young, double poisson, ct_elastic *elastic) {
  REQUIRE(context, young > 0 && isfinite(young), "young is %g; it must be positive", young);
  REQUIRE(context, poisson > -1 && poisson < 0.5,
          "poisson is %g; it must be above -1 and below 0.5", poisson);
  const bool thin = hypothesis == CONTACT_PLANE_STRESS;
  const double shear = young / (2 * (1 + poisson));
  *elastic = (ct_elastic){.lame = 2 * shear * poisson / (1 - (thin ? 1 : 2) * poisson),
                          .shear = shear,
                          .plane_stress = thin,
                          .incompressible = !thin && poisson > RUBBERY};
  return CONTACT_OK;
}

void ct_elastic_stress(const ct_elastic *elastic, const double strain[6], double stress[6]) {
  const double mean = elastic->lame * (strain[0] + strain[1] + strain[2]);
  for (int32_t k = 0; k < 6; k++) stress[k] = 2 * elastic->shear * strain[k] + (k < 3 ? mean : 0);
  if (elastic->plane_stress) stress[2] = 0;
}

double contact_von_mises(const double stress[6]) {
  double sum = 0;
  for (int32_t k = 0; k < 3; k++) {
    const double difference = stress[k] - stress[(k + 1) % 3];
    sum += difference * difference / 2 + 3 * stress[3 + k] * stress[3 + k];
  }
  return sqrt(sum);
}
