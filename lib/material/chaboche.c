#include "material/chaboche.h"

#include "linalg/dense.h"

enum { MOST_STEPS = 100 };

/* The von Mises stress of `stress` - factor `back`, and the normal there. */
static double normal_of(const double stress[6], double factor, const double back[6],
                        double normal[6]) {
  double drive[6];
  for (int32_t k = 0; k < 6; k++) drive[k] = stress[k] - factor * back[k];
  (void)ct_deviate(drive);
  const double size = sqrt(1.5 * ct_contract(drive, drive));
  const double scale = size > 0 ? 1.5 / size : 0;
  for (int32_t k = 0; k < 6; k++) normal[k] = scale * drive[k];
  return size;
}

void ct_chaboche_normal(const ct_state *state, double normal[6]) {
  (void)normal_of(state->stress, 1, state->back, normal);
}

/* The isotropic hardening that is still to come. */
static double hardening_left(const contact_chaboche *law, double p) {
  return law->isotropic_q == 0 ? 0 : law->isotropic_q * exp(-law->isotropic_b * p);
}

/* The integral of exp(-rate p) from 0 to dp. */
static double decayed(double rate, double dp) { return rate == 0 ? dp : -expm1(-rate * dp) / rate; }

static void flow_along(const contact_chaboche *law, const double normal[6], double dp,
                       ct_state *state) {
  const double memory = decayed(law->kinematic_c, dp);
  const double recalled = law->kinematic_c * memory;
  state->work += (law->yield + law->isotropic_q + law->kinematic_a + state->overstress) * dp +
                 (ct_contract(state->back, normal) - law->kinematic_a) * memory -
                 hardening_left(law, state->accumulated) * decayed(law->isotropic_b, dp);
  state->accumulated += dp;
  ct_axpy(6, dp, normal, state->plastic);
  ct_scale(6, 1 - recalled, state->back);
  ct_axpy(6, 2 * law->kinematic_a * recalled / 3, normal, state->back);
}

/* The ratio of a step to the time in which the overstress relaxes. `flowed` is step times rate. */
static double stiffness_of(const ct_flow *flow, double flowed, double overstress) {
  const contact_chaboche *law = &flow->law;
  const double modulus = 3 * flow->shear + law->kinematic_a * law->kinematic_c +
                         MAX(law->isotropic_q * law->isotropic_b, 0);
  return overstress > 0 ? modulus * law->exponent * flowed / overstress : (double)INFINITY;
}

void ct_chaboche_start(const ct_flow *flow, double step, ct_state *state) {
  if (state->overstress == 0) return;
  const double flowed = step * state->rate;
  double normal[6];
  ct_chaboche_normal(state, normal);
  flow_along(&flow->law, normal,
             flowed * ct_early_weight(stiffness_of(flow, flowed, state->overstress)), state);
}

/* The return to the yield surface, as one equation in `flowed`. */
typedef struct returning {
  const ct_flow *flow;
  const ct_state *trial;
  double step, shear;
  double left; /* Of the isotropic hardening. */
  double flowed, overstress, dp, normal[6];
} returning;

/* By how much the stress exceeds what the flow explains, and how fast that falls with the logarithm
 * of `flowed`. */
static double excess(returning *r, double *fall) {
  const contact_chaboche *law = &r->flow->law;
  r->overstress =
      law->viscosity > 0 ? law->viscosity * pow(r->flowed / r->step, 1 / law->exponent) : 0;
  const double h = stiffness_of(r->flow, r->flowed, r->overstress);
  const double early = ct_early_weight(h);
  const double drift = isinf(h) ? 0 : early - (1 - early) * (1 - h * early); /* d theta / d log h */
  r->dp = (1 - early) * r->flowed;
  const double kept = law->kinematic_c == 0 ? 1 : exp(-law->kinematic_c * r->dp);
  const double left = r->left == 0 ? 0 : r->left * exp(-law->isotropic_b * r->dp);
  const double size = normal_of(r->trial->stress, kept, r->trial->back, r->normal);
  const double modulus =
      3 * r->shear + law->isotropic_b * left +
      law->kinematic_c * kept * (law->kinematic_a - ct_contract(r->trial->back, r->normal));
  *fall = modulus * (r->dp + r->flowed * drift * (1 - 1 / law->exponent)) +
          r->overstress / law->exponent;
  return size - 3 * r->shear * r->dp - law->kinematic_a * (1 - kept) -
         (law->yield + law->isotropic_q - left) - r->overstress;
}

/* Newton's method from above, inside a bracket. The excess is concave in the logarithm of `flowed`
 * where the viscosity rules, and nearly linear in `flowed` itself elsewhere. */
static void find_flow(returning *r, double high, double tolerance) {
  double low = 0;
  for (int32_t k = 0; k < MOST_STEPS; k++) {
    double fall = 0;
    const double value = excess(r, &fall);
    if (fabs(value) <= tolerance || k + 1 == MOST_STEPS) return;
    *(value > 0 ? &low : &high) = r->flowed;
    const double change = value / fall;
    const bool viscous = r->overstress > 0.1 * fall * r->flow->law.exponent;
    const double next = r->flowed * (viscous || change <= -1 ? exp(change) : 1 + change);
    r->flowed = next > low && next < high ? next : low > 0 ? sqrt(low) * sqrt(high) : high / 8;
  }
}

void ct_chaboche_finish(const ct_flow *flow, double step, double shear, ct_state *state) {
  const contact_chaboche *law = &flow->law;
  returning r = {flow, state, step, shear, .left = hardening_left(law, state->accumulated)};
  const double size = normal_of(state->stress, 1, state->back, r.normal);
  const double over = size - (law->yield + law->isotropic_q - r.left);
  const double guess = step * state->rate;
  state->rate = state->overstress = 0;
  if (!(over > 1e-13 * size)) return;
  const double most = over + MAX(-r.left, 0);
  const double viscous_limit =
      law->viscosity > 0 ? step * pow(most / law->viscosity, law->exponent) : (double)INFINITY;
  const double bound = fmin(most / (3 * shear), viscous_limit);
  if (bound < 1e-100) return;
  r.flowed = guess > bound / 1e3 && guess < 2 * bound ? guess : bound;
  find_flow(&r, 2 * bound, 1e-13 * size);
  state->rate = r.flowed / step;
  state->overstress = r.overstress;
  flow_along(law, r.normal, r.dp, state);
  ct_axpy(6, -2 * shear * r.dp, r.normal, state->stress);
}
