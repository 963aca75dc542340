#include "material/flow.h"

#include "linalg/dense.h"
#include "material/chaboche.h"

enum { MOST_STEPS = 100 };

static contact_status read_time(contact_context *context, const char *what, double time,
                                double *rate) {
  *rate = time == 0 ? 0 : 1 / time;
  REQUIRE(context, time >= 0 && isfinite(*rate), "%s is %g; it must be positive", what, time);
  return CONTACT_OK;
}

static contact_status read_maxwell(contact_context *context, const contact_maxwell *theirs,
                                   ct_flow *flow) {
  contact_maxwell law;
  TRY(ct_struct_read(context, "maxwell", theirs, &law, sizeof law));
  TRY(read_time(context, "shear_time", law.shear_time, &flow->shear_rate));
  TRY(read_time(context, "bulk_time", law.bulk_time, &flow->bulk_rate));
  flow->viscous = flow->shear_rate > 0 || flow->bulk_rate > 0;
  return CONTACT_OK;
}

static contact_status require_not_negative(contact_context *context, const char *what,
                                           double value) {
  REQUIRE(context, value >= 0 && isfinite(value), "%s is %g; it must be 0 or more", what, value);
  return CONTACT_OK;
}

static contact_status read_chaboche(contact_context *context, const contact_chaboche *theirs,
                                    ct_flow *flow) {
  contact_chaboche *law = &flow->law;
  TRY(ct_struct_read(context, "chaboche", theirs, law, sizeof *law));
  if (law->exponent == 0) law->exponent = 1;
  TRY(require_not_negative(context, "yield", law->yield));
  TRY(require_not_negative(context, "viscosity", law->viscosity));
  TRY(require_not_negative(context, "a of the kinematic hardening", law->kinematic_a));
  TRY(require_not_negative(context, "c of the kinematic hardening", law->kinematic_c));
  TRY(require_not_negative(context, "b of the isotropic hardening", law->isotropic_b));
  REQUIRE(context, law->exponent >= 1 && isfinite(law->exponent),
          "the exponent is %g; it must be 1 or more", law->exponent);
  REQUIRE(context, law->yield > 0 || law->viscosity > 0,
          "with neither a yield stress nor a viscosity the material carries no shear; give one");
  REQUIRE(context,
          isfinite(law->isotropic_q) && (law->isotropic_q >= 0 || -law->isotropic_q < law->yield),
          "q of the isotropic hardening is %g; it must leave the yield stress, %g, positive",
          law->isotropic_q, law->yield);
  REQUIRE(context, -law->isotropic_q * law->isotropic_b < 3 * flow->shear,
          "the isotropic softening -q b is %g; it must be below three times the shear modulus",
          -law->isotropic_q * law->isotropic_b);
  flow->plastic = true;
  return CONTACT_OK;
}

contact_status ct_flow_make(contact_context *context, contact_hypothesis hypothesis,
                            const contact_material *material, ct_flow *flow) {
  *flow = (ct_flow){.plane_stress = hypothesis == CONTACT_PLANE_STRESS,
                    .bulk = material->young / (3 * (1 - 2 * material->poisson)),
                    .shear = material->young / (2 * (1 + material->poisson))};
  if (material->maxwell) TRY(read_maxwell(context, material->maxwell, flow));
  return material->chaboche ? read_chaboche(context, material->chaboche, flow) : CONTACT_OK;
}

/* y += shear times the deviator of x, plus bulk times its spherical part. */
static void add_parts(double shear, double bulk, const double x[6], double y[6]) {
  const double mean = (x[0] + x[1] + x[2]) / 3;
  for (int32_t k = 0; k < 6; k++) y[k] += shear * x[k] + (k < 3 ? (bulk - shear) * mean : 0);
}

/* One of Maxwell's two elements over a step. The stress is `modulus` times the strain that is left
 * after the early flow, which is `early` times the old stress. The late flow is `late` times the
 * new stress. */
typedef struct damper {
  double modulus, early, late;
  double bow; /* The work that the curve of the stress adds, per square of its change. */
} damper;

static damper damper_of(double modulus, double h) {
  const double early = ct_early_weight(h);
  return (damper){modulus / (1 + (1 - early) * h), early * h / modulus, (1 - early) * h / modulus,
                  (0.5 - early) / modulus};
}

/* The work on a damper, exact for a strain that is linear in time. */
static double damper_work(const damper *d, const double before[6], const double after[6]) {
  if (d->late == 0) return 0;
  double flowed[6];
  double change[6];
  for (int32_t k = 0; k < 6; k++) {
    flowed[k] = d->early * before[k] + d->late * after[k];
    change[k] = after[k] - before[k];
  }
  return ct_contract(flowed, flowed) / (d->early + d->late) + d->bow * ct_contract(change, change);
}

typedef struct stepping {
  const ct_flow *flow;
  double step;
  damper shear, bulk;
  ct_state start;    /* After the early flow. */
  double elastic[6]; /* The strain that this leaves. */
} stepping;

static void finish(const stepping *s, ct_state *state) {
  const double guess = state->rate;
  *state = s->start;
  state->rate = guess;
  ZERO(state->stress, 6);
  add_parts(s->shear.modulus, s->bulk.modulus, s->elastic, state->stress);
  if (s->flow->plastic) ct_chaboche_finish(s->flow, s->step, s->shear.modulus / 2, state);
}

/* Finds the strain zz that leaves no stress zz, by secants inside a bracket. */
static void finish_thin(stepping *s, ct_state *state) {
  const double softest = s->bulk.modulus / 3;
  const double stiffest = softest + 2 * s->shear.modulus / 3;
  double *zz = &s->elastic[2];
  *zz = (s->shear.modulus / 3 - softest) * (s->elastic[0] + s->elastic[1]) / stiffest;
  const double tolerance = 1e-12 * stiffest * ct_norm(6, s->elastic);
  double low = -INFINITY;
  double high = INFINITY;
  double slope = stiffest;
  finish(s, state);
  for (int32_t k = 0; k < MOST_STEPS && fabs(state->stress[2]) > tolerance; k++) {
    const double from = *zz;
    const double stress = state->stress[2];
    *(stress > 0 ? &high : &low) = from;
    *zz -= stress / slope;
    if (*zz == from) break;
    if (*zz <= low || *zz >= high) *zz = (low + high) / 2;
    finish(s, state);
    slope = fmin(fmax((state->stress[2] - stress) / (*zz - from), softest), stiffest);
  }
  state->stress[2] = 0;
}

static void finish_dampers(const stepping *s, ct_state *state) {
  add_parts(s->shear.late, s->bulk.late, state->stress, state->viscous);
  double before[6];
  double after[6];
  COPY(before, s->start.stress, 6);
  COPY(after, state->stress, 6);
  const double from = ct_deviate(before);
  const double to = ct_deviate(after);
  state->work += damper_work(&s->shear, before, after) +
                 damper_work(&s->bulk, (double[6]){from, from, from}, (double[6]){to, to, to});
}

void ct_flow_step(const ct_flow *flow, double step, const double strain[6], ct_state *state) {
  stepping s = {flow,
                step,
                damper_of(2 * flow->shear, step * flow->shear_rate),
                damper_of(3 * flow->bulk, step * flow->bulk_rate),
                *state,
                {0}};
  if (flow->viscous) add_parts(s.shear.early, s.bulk.early, state->stress, s.start.viscous);
  if (flow->plastic) ct_chaboche_start(flow, step, &s.start);
  for (int32_t k = 0; k < 6; k++)
    s.elastic[k] = strain[k] - s.start.viscous[k] - s.start.plastic[k];
  if (flow->plane_stress) {
    finish_thin(&s, state);
  } else {
    finish(&s, state);
  }
  if (flow->viscous) finish_dampers(&s, state);
}

void ct_flow_strain(const ct_flow *flow, const ct_state *state, double strain[6]) {
  for (int32_t k = 0; k < 6; k++) strain[k] = state->viscous[k] + state->plastic[k];
  if (flow->plane_stress) strain[2] = 0;
}

void ct_flow_rate(const ct_flow *flow, const ct_state *state, double rate[6]) {
  ZERO(rate, 6);
  if (state->rate > 0) ct_chaboche_normal(state, rate);
  ct_scale(6, state->rate, rate);
  add_parts(flow->shear_rate / (2 * flow->shear), flow->bulk_rate / (3 * flow->bulk), state->stress,
            rate);
  if (flow->plane_stress) rate[2] = 0;
}
