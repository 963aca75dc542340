/* The method of multipliers: a force outside its bounds meets a gap that grows with a large
 * compliance t. That energy is convex and smooth, so Newton's method with a line search finds its
 * minimum from anywhere; the gaps there are the next multipliers. */
#include "solver/split/programme.h"

#include "linalg/dense.h"
#include "system/local_law.h"

enum { MOST_STEPS = 60, BISECTIONS = 50 };

static const double FIRST_T =
    3; /* A large t at once would block the line search at every change of state. */
static const double MOST_T = 1e7;
static const double MOST_COMPLIANT_T = 1e3;

typedef struct descent {
  const ct_programme *programme;
  const contact_problem *problem;
  int32_t count, *row; /* The rows that are not given. */
  double t;
  double *multiplier, *law_gap, *derivative;
  double *hessian, *reduced, *step, *gap_step, *moved;
} descent;

/* A penetration is a difference of trials times t, and would lose too many digits. */
static double compliance_at(const descent *d, int32_t point, double t) {
  return d->problem->law[point].compliant ? fmin(t, MOST_COMPLIANT_T) : t;
}

/* The gaps that the laws give to forces l, for trials l - multiplier / t. */
static void meet_laws(const descent *d, const double *force, const double *multiplier,
                      double most) {
  const contact_problem *p = d->problem;
  for (int32_t i = 0; i < p->points; i++) {
    const int32_t first = p->first[i];
    double *derivative = d->derivative + 9 * (int64_t)i;
    const double t = compliance_at(d, i, most);
    const ct_law law = ct_law_given(&p->law[i], t, d->programme->bound[i]);
    double trial[3] = {0};
    double allowed[3];
    for (int32_t k = 0; k < law.rows; k++) trial[k] = force[first + k] - multiplier[first + k] / t;
    (void)ct_law_project(&law, trial, allowed, derivative);
    if (d->programme->role[first] == CT_HELD) {
      allowed[0] = trial[0];
      derivative[0] = 1;
    }
    for (int32_t k = 0; k < law.rows; k++) d->law_gap[first + k] = t * (allowed[k] - trial[k]);
  }
}

static double distance(const descent *d, const double *x, const double *y) {
  double sum = 0;
  for (int32_t k = 0; k < d->count; k++) {
    sum += (x[d->row[k]] - y[d->row[k]]) * (x[d->row[k]] - y[d->row[k]]);
  }
  return sqrt(sum);
}

/* M + t (I - D) on the rows in play, lower triangle. */
static void fill_hessian(const descent *d) {
  const contact_problem *p = d->problem;
  const int64_t n = d->count;
  for (int32_t j = 0, point = 0; j < n; j++) {
    while (p->first[point + 1] <= d->row[j]) point++;
    const double *column = d->programme->dual->matrix + (int64_t)d->row[j] * p->rows;
    const double *derivative = d->derivative + 9 * (int64_t)point + d->row[j] - p->first[point];
    for (int32_t i = j; i < n; i++) d->hessian[j * n + i] = column[d->row[i]];
    for (int32_t i = j; i < n && d->row[i] < p->first[point + 1]; i++) {
      d->hessian[j * n + i] += compliance_at(d, point, d->t) *
                               ((i == j) - derivative[3 * (d->row[i] - p->first[point])]);
    }
  }
}

/* The slope of the energy at a length along the step. */
static double slope_at(const descent *d, double length) {
  const int32_t m = d->problem->rows;
  COPY(d->moved, d->programme->force, m);
  ct_axpy(m, length, d->step, d->moved);
  meet_laws(d, d->moved, d->multiplier, d->t);
  double slope = 0;
  for (int32_t k = 0; k < m; k++) {
    slope += d->step[k] * (d->programme->gap[k] + length * d->gap_step[k] - d->law_gap[k]);
  }
  return slope;
}

static double search_line(const descent *d) {
  const double initial = slope_at(d, 0);
  if (!(initial < 0) || slope_at(d, 1) <= -1e-6 * initial) return 1;
  double low = 0;
  double high = 1;
  for (int32_t k = 0; k < BISECTIONS; k++) {
    const double middle = (low + high) / 2;
    *(slope_at(d, middle) < 0 ? &low : &high) = middle;
  }
  return high;
}

static bool take_newton_step(const descent *d) {
  const ct_programme *q = d->programme;
  const int32_t m = d->problem->rows;
  meet_laws(d, q->force, d->multiplier, d->t);
  fill_hessian(d);
  if (!ct_dense_cholesky(d->count, d->hessian)) return false;
  for (int32_t k = 0; k < d->count; k++) d->reduced[k] = d->law_gap[d->row[k]] - q->gap[d->row[k]];
  ct_dense_cholesky_solve(d->count, d->hessian, 1, d->reduced);
  for (int32_t k = 0; k < d->count; k++) d->step[d->row[k]] = d->reduced[k];
  ct_dense_multiply(false, m, m, 1, q->dual->matrix, d->step, 0, d->gap_step);
  const double length = search_line(d);
  ct_axpy(m, length, d->step, q->force);
  ct_axpy(m, length, d->gap_step, q->gap);
  return true;
}

static void update_multipliers(descent *d) {
  meet_laws(d, d->programme->force, d->multiplier, d->t);
  if (distance(d, d->programme->gap, d->law_gap) > 0.3 * distance(d, d->law_gap, d->multiplier)) {
    return;
  }
  COPY(d->multiplier, d->law_gap, d->problem->rows);
  d->t = fmin(10 * d->t, MOST_T);
}

contact_status ct_programme_solve(const ct_programme *programme, double tolerance) {
  const contact_problem *p = programme->dual->problem;
  SCOPE(scratch, p->arena.context);
  descent d = {.programme = programme, .problem = p, .t = FIRST_T};
  NEW(scratch, d.row, p->rows);
  for (int32_t k = 0; k < p->rows; k++) {
    if (programme->role[k] != CT_GIVEN) d.row[d.count++] = k;
  }
  double **const vectors[] = {&d.law_gap, &d.reduced, &d.step, &d.gap_step, &d.moved};
  for (int32_t v = 0; v < COUNT_OF(vectors); v++) NEW(scratch, *vectors[v], p->rows);
  CLONE(scratch, d.multiplier, p->gap, p->rows);
  NEW(scratch, d.derivative, 9 * (int64_t)p->points);
  NEW(scratch, d.hessian, (int64_t)d.count * d.count);
  for (int32_t step = 0; step < MOST_STEPS; step++) {
    meet_laws(&d, programme->force, programme->gap, 1);
    if (!(distance(&d, programme->gap, d.law_gap) > tolerance)) break;
    TRY(contact_context_progress(scratch->context, "block", (double)step / MOST_STEPS));
    if (!take_newton_step(&d)) break;
    update_multipliers(&d);
  }
  return CONTACT_OK;
}
