/* Maxwell viscoelasticity and Chaboche viscoplasticity, in series, at one point.
 *
 * Both are integrated by a theta method whose theta is fitted to h, the ratio of the step to the
 * relaxation time: 1 / (1 - exp(-h)) - 1 / h. That is 1/2 for short steps, so of second order, and
 * 1 for long ones, so without oscillation. Hardening is integrated exactly along a fixed direction.
 */
#ifndef CT_FLOW_H
#define CT_FLOW_H

#include <contact/model.h>

#include "material/elastic.h"

typedef struct ct_flow {
  bool viscous, plastic, plane_stress;
  double bulk, shear;
  double bulk_rate, shear_rate; /* The inverses of the relaxation times. */
  contact_chaboche law;
} ct_flow;

/* All zero at first. */
typedef struct ct_state {
  double stress[6];
  double viscous[6], plastic[6]; /* Strains. */
  double back[6];                /* The stress at the centre of the yield surface. */
  double accumulated, rate;      /* The equivalent plastic strain p, and its rate. */
  double overstress;             /* That drives this rate. */
  double work;                   /* Of the stress on the inelastic strain, per volume. */
} ct_state;

/* Checks a caller's laws. The elastic constants are already known to be good. */
contact_status ct_flow_make(contact_context *context, contact_hypothesis hypothesis,
                            const contact_material *material, ct_flow *flow);

static inline bool ct_flow_is_inelastic(const ct_flow *flow) {
  return flow->viscous || flow->plastic;
}

/* Takes a state through a time `step` at whose end the strain, less the thermal strain, is as
 * given. In plane stress its zz is not read. */
void ct_flow_step(const ct_flow *flow, double step, const double strain[6], ct_state *state);

/* The viscous and the plastic strain together. In plane stress zz is zero, as ct_elastic wants. */
void ct_flow_strain(const ct_flow *flow, const ct_state *state, double strain[6]);

/* The rate of the same. */
void ct_flow_rate(const ct_flow *flow, const ct_state *state, double rate[6]);

/* The weight 1 - theta of the start of a step. */
static inline double ct_early_weight(double h) {
  if (h < 1e-2) return 0.5 - h / 12 * (1 - h * h / 60);
  return h > 40 ? 1 / h : 1 / h - 1 / expm1(h);
}

#endif
