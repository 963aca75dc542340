/* The one residual that judges every solver. */
#include "linalg/dense.h"
#include "system/natural_map.h"

/* Where the contact carries next to nothing, this fraction of the load stands in for its forces. */
static const double LOAD_SHARE = 1e-3;

/* With no load, forces below this fraction of the largest so far are measured against that. Their
 * round-off would otherwise be a load on any body that has come loose. */
static const double UNLOADED = 1e-10;

/* A load that balances itself, as from a support or an inelastic strain, leaves up to this fraction
 * of round-off on a loose body. If the contact carries no more, that is no load to be held. */
static const double STRAY_LOAD = 1e-11;

/* Forces are differences of numbers as large as the motion, so they carry this much of it as
 * round-off. A tolerance below TIGHTEST_EXCUSED gets no further allowance. */
static const double ROUND_OFF = 1e-14;
static const double TIGHTEST_EXCUSED = 1e-10;

/* An error above this stands, if the motion that excused it is taken back. */
static const double INEXCUSABLE = 1e-6;

contact_state contact_problem_project(const contact_problem *problem, int32_t point,
                                      const double *trial, double *force, double *derivative) {
  return ct_law_project(&problem->law[point], trial, force, derivative);
}

double ct_problem_residual(const contact_problem *problem, const double *force, const double *gap,
                           double *residual, double *derivative, int32_t *states) {
  double sum = 0;
  for (int32_t i = 0; i < problem->points; i++) {
    const ct_law *law = &problem->law[i];
    const int32_t first = problem->first[i];
    double projected[3] = {0};
    for (int32_t k = 0; k < law->rows; k++) projected[k] = force[first + k] - gap[first + k];
    const contact_state state =
        ct_law_project(law, projected, projected, derivative ? derivative + 9 * (int64_t)i : NULL);
    if (states) states[i] = state;
    for (int32_t k = 0; k < law->rows; k++) {
      const double difference = force[first + k] - projected[k];
      if (residual) residual[first + k] = difference;
      sum += difference * difference;
    }
  }
  return sqrt(sum);
}

static double reference_force(const contact_problem *p) {
  double motion = 0;
  for (int32_t k = 0; k < p->rows; k++) {
    motion += (p->gap[k] - p->initial_gap[k]) * (p->gap[k] - p->initial_gap[k]);
  }
  /* After a full unloading the last solution is all that still has a size. */
  motion = fmax(sqrt(motion), ct_norm(p->rows, p->start_motion) + ct_norm(p->rows, p->start_force));
  const double force = ct_norm(p->rows, p->force);
  const double load = p->load_norm > 0 ? p->load_norm : p->peak_load;
  const double stray = force < STRAY_LOAD * load ? STRAY_LOAD * load : 0;
  const double noise =
      fmax(ROUND_OFF * motion, stray) / fmax(p->settings.tolerance, TIGHTEST_EXCUSED);
  if (p->load_norm == 0 && force < UNLOADED * p->peak_force) return fmax(p->peak_force, noise);
  return fmax(force, fmax(LOAD_SHARE * p->load_norm, noise));
}

double ct_problem_last_residual(const contact_problem *problem) {
  return problem->submitted > 0 ? problem->history[problem->submitted - 1] : (double)INFINITY;
}

double ct_problem_least_residual(const contact_problem *problem, int32_t begin, int32_t end) {
  double least = INFINITY;
  for (int32_t k = begin; k < end; k++) least = fmin(least, problem->history[k]);
  return least;
}

contact_status ct_problem_submit(contact_problem *problem, const double *force, const double *gap,
                                 double imbalance, bool *stop) {
  contact_problem *p = problem;
  *stop = true;
  RESERVE(&p->arena, p->history, (int64_t)p->submitted + 1);
  if (p->submitted == 0) p->peak_force = fmax(p->peak_force, ct_norm(p->rows, p->start_force));
  p->peak_load = fmax(p->peak_load, p->load_norm);
  COPY(p->force, force, p->rows);
  COPY(p->gap, gap, p->rows);
  const double error = hypot(ct_problem_residual(p, force, gap, NULL, NULL, NULL), imbalance);
  p->reference = fmax(reference_force(p), error);
  double residual = error == 0 ? 0 : error / p->reference;
  if (p->system->measure == CONTACT_MEASURE_NATURAL_MAP) TRY(ct_natural_map(p, &residual));
  if (!isfinite(p->reference + error + residual)) residual = 1;
  p->history[p->submitted++] = residual;
  *stop = residual <= p->settings.tolerance || p->submitted > p->settings.max_iterations;
  const double digits = log(fmax(residual, p->settings.tolerance)) / log(p->settings.tolerance);
  return contact_context_progress(p->arena.context, "contact", fmax(digits, 0));
}

void ct_problem_revise(contact_problem *problem, const double *gap, double error) {
  contact_problem *p = problem;
  COPY(p->gap, gap, p->rows);
  const double reference = fmax(reference_force(p), error);
  if (error > fmax(100 * p->settings.tolerance, INEXCUSABLE) * reference)
    p->history[p->submitted - 1] = error / reference;
}

contact_status contact_problem_submit(contact_problem *problem, const double *force,
                                      const double *gap, int32_t *stop) {
  bool done = true;
  const contact_status status = ct_problem_submit(problem, force, gap, 0, &done);
  *stop = done;
  return status;
}
