/* The change of x over a window of sweeps is rich in the slowest mode. It gives omega, it is what
 * Aitken's rule extrapolates, and it tells the two kinds of stall apart: sweeps that creep one way
 * take a CG step, and sweeps that go round are reversed and damped. */
#include "linalg/dense.h"
#include "solver/sor/state.h"

enum {
  SHORTEST_WINDOW = 8,
  FIRST_CG_STEP = 4, /* Windows of creep before it; a cold start alone has a few. */
  PATIENCE = 8       /* Windows without a new best error. */
};

static const double SLOW = 0.8; /* The ratio of errors across a window that calls for a CG step. */
static const double ALIGNED = 0.98; /* The cosine between two changes that have a single mode. */
static const double CREEPING = 0.9;
static const double LEAST_DAMPING = 1.0 / 64;

struct ct_acceleration {
  ct_sweeps *sweeps;
  bool chooses_omega, aitken;
  double most_omega;
  int32_t swept;      /* In this window. */
  double *bound;      /* At its start. */
  double *old_change; /* Of the window before. */
  double *cg_step;    /* The last one. */
  int32_t returns;    /* CG steps in a row that undid the one before. */
  int32_t crept;      /* Windows in a row. */
  bool took_cg_step;
  bool jumped; /* Whether x was moved between the last two windows. */
  double *work, *product;
  double error, last_error, best_error; /* The largest in a window. */
  int32_t idle, turns; /* Windows since the best, and how many of them changed direction. */
};

static void open_window(ct_acceleration *acceleration) {
  const ct_sweeps *s = acceleration->sweeps;
  ZERO(s->total_change, s->order);
  COPY(acceleration->bound, s->bound, s->problem->points);
  acceleration->swept = 0;
  acceleration->last_error = acceleration->error;
  acceleration->error = 0;
}

contact_status ct_acceleration_create(ct_arena *arena, ct_sweeps *s, const contact_options *options,
                                      ct_acceleration **out) {
  ct_acceleration *acceleration = NULL;
  NEW(arena, acceleration, 1);
  const double given = contact_options_value(options, "omega");
  const bool dual = s->system->dual;
  /* The cap lies a little above the best omega of a square grid with so many unknowns. */
  *acceleration = (ct_acceleration){.sweeps = s,
                                    .chooses_omega = given == 0,
                                    .aitken = contact_options_value(options, "aitken") != 0,
                                    .most_omega = dual ? 1.5 : 2 - 1 / sqrt(s->order + 1),
                                    .error = INFINITY,
                                    .best_error = INFINITY};
  s->omega = given > 0 ? given : s->system->omega > 0 ? s->system->omega : dual ? 1 : 1.4;
  double **const vectors[] = {&acceleration->work, &acceleration->product,
                              &acceleration->old_change, &acceleration->cg_step};
  for (int32_t v = 0; v < COUNT_OF(vectors); v++) NEW(arena, *vectors[v], s->order);
  NEW(arena, acceleration->bound, s->problem->points);
  open_window(acceleration);
  *out = acceleration;
  return CONTACT_OK;
}

/* Weighted by the diagonal, and so free of units. */
static double dot(const ct_sweeps *s, const double *x, const double *y) {
  double sum = 0;
#pragma omp simd reduction(+ : sum)
  for (int32_t j = 0; j < s->order; j++) sum += s->diagonal[j] * x[j] * y[j];
  return sum;
}

/* Young's formula, with the change's Rayleigh quotient for the least eigenvalue of D^-1 A. The
 * quotient errs upwards, most of all near the best omega, so omega falls only slowly. */
static void choose_omega(const ct_acceleration *acceleration) {
  ct_sweeps *s = acceleration->sweeps;
  COPY(acceleration->work, s->total_change, s->order);
  for (int32_t k = 0; k < s->problem->rows && !s->system->dual; k++) {
    if (s->system->x[k] == -s->problem->initial_gap[k])
      acceleration->work[k] = 0; /* Closed or stuck. */
  }
  const double size = dot(s, acceleration->work, acceleration->work);
  if (!(size > 0)) return;
  ZERO(acceleration->product, s->order);
  ct_sparse_multiply(&s->system->matrix, 1, acceleration->work, acceleration->product);
  const double least =
      fmin(fmax(ct_dot(s->order, acceleration->work, acceleration->product) / size, 0), 1);
  const double young = 2 / (1 + sqrt(least * (2 - least)));
  s->omega = fmin(fmax(young, 2 - 1.15 * (2 - s->omega)), acceleration->most_omega);
}

/* Sums the geometric series of changes with this ratio. */
static void extrapolate(const ct_acceleration *acceleration, double ratio) {
  const ct_sweeps *s = acceleration->sweeps;
  const double factor = ratio / (1 - ratio);
  ct_sweeps_shift(s, factor, s->total_change);
  for (int32_t i = 0; i < s->problem->points; i++) {
    if (s->problem->law[i].kind != CONTACT_COULOMB) continue;
    s->bound[i] = fmax(s->bound[i] + factor * (s->bound[i] - acceleration->bound[i]), 0);
  }
}

static void calm_down(ct_acceleration *acceleration) {
  ct_sweeps *s = acceleration->sweeps;
  s->backwards = !s->backwards;
  s->damping = fmax(s->damping / 2, LEAST_DAMPING);
  if (acceleration->chooses_omega)
    s->omega = acceleration->most_omega = fmax(2 - 1.5 * (2 - s->omega), 1);
  contact_context_log(s->problem->arena.context, CONTACT_LOG_DEBUG,
                      "the sweeps go round: reversed, with omega %.3f and damping %g", s->omega,
                      s->damping);
}

static void watch_progress(ct_acceleration *acceleration, double cosine) {
  acceleration->turns += cosine < 0.5 && !acceleration->jumped;
  if (acceleration->error >= 0.9 * acceleration->best_error) {
    if (++acceleration->idle < PATIENCE) return;
    if (2 * acceleration->turns >= PATIENCE) calm_down(acceleration);
  }
  acceleration->best_error = acceleration->error;
  acceleration->idle = acceleration->turns = 0;
}

/* CG steps that go to and fro show that the bounds overshoot. */
static contact_status cg_step(ct_acceleration *acceleration) {
  ct_sweeps *s = acceleration->sweeps;
  ZERO(s->total_change, s->order);
  acceleration->took_cg_step = true;
  TRY(ct_sweeps_cg_step(s));
  const bool returns = dot(s, s->total_change, acceleration->cg_step) <
                       -0.8 * dot(s, acceleration->cg_step, acceleration->cg_step);
  COPY(acceleration->cg_step, s->total_change, s->order);
  acceleration->returns = returns ? acceleration->returns + 1 : 0;
  if (acceleration->returns % 3 == 2) s->damping = fmax(s->damping / 2, LEAST_DAMPING);
  return CONTACT_OK;
}

static contact_status close_window(ct_acceleration *acceleration) {
  ct_sweeps *s = acceleration->sweeps;
  const double *before = acceleration->old_change;
  const double *change = s->total_change;
  const double overlap = dot(s, change, before);
  const double ratio = overlap / dot(s, before, before);
  const double cosine = copysign(sqrt(ratio * overlap / dot(s, change, change)), overlap);
  COPY(acceleration->old_change, change, s->order);
  if (acceleration->chooses_omega) choose_omega(acceleration);
  watch_progress(acceleration, cosine);
  const bool extrapolates = acceleration->aitken && !acceleration->jumped && cosine > ALIGNED &&
                            ratio < (s->system->dual ? 0.995 : SLOW);
  const bool creeps = !s->system->dual && acceleration->error > SLOW * acceleration->last_error &&
                      cosine > CREEPING && !acceleration->jumped;
  acceleration->crept = creeps ? acceleration->crept + 1 : 0;
  const bool descends = acceleration->crept >= (acceleration->took_cg_step ? 1 : FIRST_CG_STEP);
  acceleration->jumped = extrapolates || descends;
  contact_context_log(s->problem->arena.context, CONTACT_LOG_DEBUG,
                      "sweep %d: error %.3e, omega %.3f, cosine %.3f%s", s->problem->submitted - 1,
                      acceleration->error, s->omega, cosine,
                      extrapolates ? ", extrapolated"
                      : descends   ? ", CG step"
                                   : "");
  if (extrapolates) {
    extrapolate(acceleration, ratio);
  } else if (descends) {
    TRY(cg_step(acceleration));
  }
  return CONTACT_OK;
}

/* A window is long enough for the other modes, which shrink by omega - 1 in a sweep, to fade. */
contact_status ct_acceleration_observe(ct_acceleration *acceleration, double error) {
  const double length = fmax(2 / (2 - acceleration->sweeps->omega), SHORTEST_WINDOW);
  if (2 * ++acceleration->swept > length) acceleration->error = fmax(acceleration->error, error);
  if (acceleration->swept < length) return CONTACT_OK;
  TRY(close_window(acceleration));
  open_window(acceleration);
  return CONTACT_OK;
}
