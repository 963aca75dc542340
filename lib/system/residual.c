/* The one residual that judges every solver. */
#include "linalg/dense.h"
#include "system/natural_map.h"

/* Where the contact carries next to nothing, this fraction of the load stands in for its forces. */
static const double LOAD_SHARE = 1e-3;

/* Forces are differences of numbers as large as the motion, so they carry this much of it as
 * round-off. A tolerance below TIGHTEST_EXCUSED gets no further allowance. */
static const double ROUND_OFF = 1e-14;
static const double TIGHTEST_EXCUSED = 1e-10;

/* Forces may move a body FAR times as much as they strain it, and gaps LEVER times their size. */
static const double FAR = 1e6;
static const double LEVER = 100;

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

double ct_problem_force(const contact_problem *problem) {
  return fmax(ct_norm(problem->rows, problem->force), problem->load_norm);
}

double ct_problem_motion(const contact_problem *problem) {
  double sum = 0;
  for (int32_t k = 0; k < problem->rows; k++) {
    const double motion = problem->gap[k] - problem->initial_gap[k];
    sum += motion * motion;
  }
  return sqrt(sum);
}

static double start_size(const contact_problem *p) {
  return ct_norm(p->rows, p->start_motion) + ct_norm(p->rows, p->start_force);
}

bool ct_problem_has_run_away(const contact_problem *problem) {
  const contact_problem *p = problem;
  const double cause = start_size(p) + ct_norm(p->rows, p->initial_gap);
  return !(ct_problem_motion(p) <= fmax(FAR * ct_problem_force(p), LEVER * cause));
}

/* A motion that the gaps or the start explain excuses its round-off. Any other excuses only a small
 * error, since that of a body that runs away would excuse anything. */
static double round_off(const contact_problem *p) {
  const double start = start_size(p);
  const double explained = ROUND_OFF * (start + ct_norm(p->rows, p->initial_gap));
  return fmin(ROUND_OFF * fmax(ct_problem_motion(p), start),
              fmax(explained, CT_GROSS_ERROR / 10 * ct_problem_force(p)));
}

double ct_problem_reference(const contact_problem *problem) {
  const contact_problem *p = problem;
  const double force = ct_norm(p->rows, p->force);
  const double noise = fmax(round_off(p), force < CT_NOISE * p->peak ? CT_NOISE * p->peak : 0);
  return fmax(fmax(force, LOAD_SHARE * p->load_norm),
              noise / fmax(p->settings.tolerance, TIGHTEST_EXCUSED));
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
  COPY(p->force, force, p->rows);
  COPY(p->gap, gap, p->rows);
  const double error = hypot(ct_problem_residual(p, force, gap, NULL, NULL, NULL), imbalance);
  p->reference = fmax(ct_problem_reference(p), error);
  double residual = error == 0 ? 0 : error / p->reference;
  if (p->system->measure == CONTACT_MEASURE_NATURAL_MAP) TRY(ct_natural_map(p, &residual));
  if (!isfinite(p->reference + error + residual)) residual = 1;
  p->history[p->submitted++] = residual;
  *stop = residual <= p->settings.tolerance || p->submitted > p->settings.max_iterations;
  const double digits = log(fmax(residual, p->settings.tolerance)) / log(p->settings.tolerance);
  return contact_context_progress(p->arena.context, "contact", fmax(digits, 0));
}

contact_status contact_problem_submit(contact_problem *problem, const double *force,
                                      const double *gap, int32_t *stop) {
  bool done = true;
  const contact_status status = ct_problem_submit(problem, force, gap, 0, &done);
  *stop = done;
  return status;
}
