/* The drift of x over a window of sweeps is rich in the slowest mode. It gives omega, it is what
 * Aitken's rule extrapolates, and it tells the two kinds of stall apart: sweeps that creep one way
 * leap ahead, and sweeps that go round are reversed and damped. */
#include "linalg/dense.h"
#include "solver/sweep/state.h"

enum {
  SHORTEST_WINDOW = 8,
  FIRST_LEAP = 4, /* Windows of creep before it; a cold start alone has a few. */
  PATIENCE = 8    /* Windows without a new best error. */
};

static const double SLOW = 0.8;     /* The ratio of errors across a window that calls for a leap. */
static const double ALIGNED = 0.98; /* The cosine between two drifts that have a single mode. */
static const double CREEPING = 0.9;
static const double LEAST_DAMPING = 1.0 / 64;

struct ct_pace {
  ct_sweeps *sweeps;
  bool chooses_omega, aitken;
  double most_omega;
  int32_t swept;     /* In this window. */
  double *bound;     /* At its start. */
  double *old_drift; /* Of the window before. */
  double *leap;      /* The last one. */
  int32_t returns;   /* Leaps in a row that undid the one before. */
  int32_t crept;     /* Windows in a row. */
  bool has_leapt;
  bool jumped; /* Whether x was moved between the last two windows. */
  double *work, *product;
  double error, last_error, best_error; /* The largest in a window. */
  int32_t idle, turns; /* Windows since the best, and how many of them changed direction. */
};

static void open_window(ct_pace *pace) {
  const ct_sweeps *s = pace->sweeps;
  ZERO(s->drift, s->order);
  COPY(pace->bound, s->bound, s->problem->points);
  pace->swept = 0;
  pace->last_error = pace->error;
  pace->error = 0;
}

contact_status ct_pace_create(ct_arena *arena, ct_sweeps *s, const contact_options *options,
                              ct_pace **out) {
  ct_pace *pace = NULL;
  NEW(arena, pace, 1);
  const double given = contact_options_value(options, "omega");
  const bool dual = s->system->dual;
  /* The cap lies a little above the best omega of a square grid with so many unknowns. */
  *pace = (ct_pace){.sweeps = s,
                    .chooses_omega = given == 0,
                    .aitken = contact_options_value(options, "aitken") != 0,
                    .most_omega = dual ? 1.5 : 2 - 1 / sqrt(s->order + 1),
                    .error = INFINITY,
                    .best_error = INFINITY};
  s->omega = given > 0 ? given : s->system->omega > 0 ? s->system->omega : dual ? 1 : 1.4;
  double **const vectors[] = {&pace->work, &pace->product, &pace->old_drift, &pace->leap};
  for (int32_t v = 0; v < COUNT_OF(vectors); v++) NEW(arena, *vectors[v], s->order);
  NEW(arena, pace->bound, s->problem->points);
  open_window(pace);
  *out = pace;
  return CONTACT_OK;
}

/* Weighted by the diagonal, and so free of units. */
static double dot(const ct_sweeps *s, const double *x, const double *y) {
  double sum = 0;
#pragma omp simd reduction(+ : sum)
  for (int32_t j = 0; j < s->order; j++) sum += s->diagonal[j] * x[j] * y[j];
  return sum;
}

/* Young's formula, with the drift's Rayleigh quotient for the least eigenvalue of D^-1 A. The
 * quotient errs upwards, most of all near the best omega, so omega falls only slowly. */
static void choose_omega(const ct_pace *pace) {
  ct_sweeps *s = pace->sweeps;
  COPY(pace->work, s->drift, s->order);
  for (int32_t k = 0; k < s->problem->rows && !s->system->dual; k++) {
    if (s->system->x[k] == -s->problem->initial_gap[k]) pace->work[k] = 0; /* Closed or stuck. */
  }
  const double size = dot(s, pace->work, pace->work);
  if (!(size > 0)) return;
  ZERO(pace->product, s->order);
  ct_sparse_multiply(&s->system->matrix, 1, pace->work, pace->product);
  const double least = fmin(fmax(ct_dot(s->order, pace->work, pace->product) / size, 0), 1);
  const double young = 2 / (1 + sqrt(least * (2 - least)));
  s->omega = fmin(fmax(young, 2 - 1.15 * (2 - s->omega)), pace->most_omega);
}

/* Sums the geometric series of drifts with this ratio. */
static void extrapolate(const ct_pace *pace, double ratio) {
  const ct_sweeps *s = pace->sweeps;
  const double factor = ratio / (1 - ratio);
  ct_sweeps_shift(s, factor, s->drift);
  for (int32_t i = 0; i < s->problem->points; i++) {
    if (s->problem->law[i].kind != CONTACT_COULOMB) continue;
    s->bound[i] = fmax(s->bound[i] + factor * (s->bound[i] - pace->bound[i]), 0);
  }
}

static void calm_down(ct_pace *pace) {
  ct_sweeps *s = pace->sweeps;
  s->backwards = !s->backwards;
  s->damping = fmax(s->damping / 2, LEAST_DAMPING);
  if (pace->chooses_omega) s->omega = pace->most_omega = fmax(2 - 1.5 * (2 - s->omega), 1);
  contact_context_log(s->problem->arena.context, CONTACT_LOG_DEBUG,
                      "the sweeps go round: reversed, with omega %.3f and damping %g", s->omega,
                      s->damping);
}

static void watch_progress(ct_pace *pace, double cosine) {
  pace->turns += cosine < 0.5 && !pace->jumped;
  if (pace->error >= 0.9 * pace->best_error) {
    if (++pace->idle < PATIENCE) return;
    if (2 * pace->turns >= PATIENCE) calm_down(pace);
  }
  pace->best_error = pace->error;
  pace->idle = pace->turns = 0;
}

/* Leaps that go to and fro show that the bounds overshoot. */
static contact_status leap(ct_pace *pace) {
  ct_sweeps *s = pace->sweeps;
  ZERO(s->drift, s->order);
  pace->has_leapt = true;
  TRY(ct_sweeps_leap(s));
  const bool returns = dot(s, s->drift, pace->leap) < -0.8 * dot(s, pace->leap, pace->leap);
  COPY(pace->leap, s->drift, s->order);
  pace->returns = returns ? pace->returns + 1 : 0;
  if (pace->returns % 3 == 2) s->damping = fmax(s->damping / 2, LEAST_DAMPING);
  return CONTACT_OK;
}

static contact_status close_window(ct_pace *pace) {
  ct_sweeps *s = pace->sweeps;
  const double *before = pace->old_drift;
  const double *drift = s->drift;
  const double overlap = dot(s, drift, before);
  const double ratio = overlap / dot(s, before, before);
  const double cosine = copysign(sqrt(ratio * overlap / dot(s, drift, drift)), overlap);
  COPY(pace->old_drift, drift, s->order);
  if (pace->chooses_omega) choose_omega(pace);
  watch_progress(pace, cosine);
  const bool extrapolates =
      pace->aitken && !pace->jumped && cosine > ALIGNED && ratio < (s->system->dual ? 0.995 : SLOW);
  const bool creeps = !s->system->dual && pace->error > SLOW * pace->last_error &&
                      cosine > CREEPING && !pace->jumped;
  pace->crept = creeps ? pace->crept + 1 : 0;
  const bool leaps = pace->crept >= (pace->has_leapt ? 1 : FIRST_LEAP);
  pace->jumped = extrapolates || leaps;
  contact_context_log(s->problem->arena.context, CONTACT_LOG_DEBUG,
                      "sweep %d: error %.3e, omega %.3f, cosine %.3f%s", s->problem->submitted - 1,
                      pace->error, s->omega, cosine,
                      extrapolates ? ", extrapolated"
                      : leaps      ? ", leap"
                                   : "");
  if (extrapolates) {
    extrapolate(pace, ratio);
  } else if (leaps) {
    TRY(leap(pace));
  }
  return CONTACT_OK;
}

/* A window is long enough for the other modes, which shrink by omega - 1 in a sweep, to fade. */
contact_status ct_pace_observe(ct_pace *pace, double error) {
  const double length = fmax(2 / (2 - pace->sweeps->omega), SHORTEST_WINDOW);
  if (2 * ++pace->swept > length) pace->error = fmax(pace->error, error);
  if (pace->swept < length) return CONTACT_OK;
  TRY(close_window(pace));
  open_window(pace);
  return CONTACT_OK;
}
