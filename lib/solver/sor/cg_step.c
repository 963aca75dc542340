/* A sweep moves each unknown only as far as its neighbours let it, so the sweeps creep when a body
 * crosses a gap or rests on something much softer. A CG step makes that motion at once: conjugate
 * gradients find its direction with the states kept, and a line search stops it where they change.
 * For this the laws give a little, as in an augmented Lagrangian; the next sweep takes that back.
 */
#include "linalg/dense.h"
#include "solver/sor/state.h"
#include "system/local_law.h"

enum { MOST_LEGS = 12, BISECTIONS = 70 };

/* Both relative to the diagonal. */
static const double GIVE = 1e-4;
static const double LEAST_STIFFNESS = 1e-12;

static const double FORCING = 1e-3;

typedef struct cg_step {
  ct_sweeps *sweeps;
  double *force, *springs; /* The laws' forces, and their stiffness, 3 x 3 for each point. */
  double *step, *residual, *scaled, *direction, *product, *diagonal;
} cg_step;

/* At x + length step. */
static void meet_laws(const cg_step *l, double length) {
  const ct_sweeps *s = l->sweeps;
  const contact_problem *p = s->problem;
  for (int32_t i = 0; i < p->points; i++) {
    const int32_t first = p->first[i];
    const double t = GIVE / fmax(s->diagonal[first], 1);
    const ct_law law = ct_law_given(&p->law[i], t, s->bound[i]);
    double *springs = l->springs + 9 * (int64_t)i;
    double trial[3] = {0};
    for (int32_t k = first; k < p->first[i + 1]; k++) {
      const double gap = s->system->x[k] + p->initial_gap[k] + length * l->step[k];
      trial[k - first] = s->target[k] - gap / t;
    }
    (void)ct_law_project(&law, trial, l->force + first, springs);
    ct_scale(9, 1 / t, springs);
  }
}

static void multiply(const cg_step *l) {
  const ct_sweeps *s = l->sweeps;
  const contact_problem *p = s->problem;
  for (int32_t j = 0; j < s->order; j++) {
    l->product[j] = LEAST_STIFFNESS * fmax(s->diagonal[j], j < p->rows) * l->direction[j];
  }
  ct_sparse_multiply(&s->system->matrix, 1, l->direction, l->product);
  for (int64_t i = 0; i < p->points; i++) {
    for (int32_t a = 0; a < p->law[i].rows; a++) {
      l->product[p->first[i] + a] +=
          ct_dot(p->law[i].rows, l->springs + 9 * i + 3 * a, l->direction + p->first[i]);
    }
  }
}

static double precondition(const cg_step *l) {
  const ct_sweeps *s = l->sweeps;
  for (int32_t j = 0; j < s->order; j++) {
    l->scaled[j] = s->diagonal[j] > 0 ? l->residual[j] / l->diagonal[j] : 0;
  }
  return ct_dot(s->order, l->scaled, l->residual);
}

static void linearise(const cg_step *l) {
  const ct_sweeps *s = l->sweeps;
  const contact_problem *p = s->problem;
  ZERO(l->step, s->order);
  meet_laws(l, 0);
  COPY(l->diagonal, s->diagonal, s->order);
  for (int64_t i = 0; i < p->points; i++) {
    for (int32_t a = 0; a < p->law[i].rows; a++)
      l->diagonal[p->first[i] + a] += l->springs[9 * i + 4 * a];
  }
  for (int32_t j = 0; j < s->order; j++)
    l->residual[j] = (j < p->rows ? l->force[j] : 0) - s->response[j];
}

static contact_status find_step(const cg_step *l) {
  const ct_sweeps *s = l->sweeps;
  const int32_t n = s->order;
  const int32_t limit = 50 + (int32_t)(20 * sqrt(n));
  double size = precondition(l);
  const double enough = FORCING * FORCING * size;
  COPY(l->direction, l->scaled, n);
  for (int32_t k = 0; k < limit && size > enough; k++) {
    TRY(contact_context_progress(s->problem->arena.context, "leap", (double)k / limit));
    multiply(l);
    const double length = size / ct_dot(n, l->direction, l->product);
    if (!(length > 0 && isfinite(length))) break;
    ct_axpy(n, length, l->direction, l->step);
    ct_axpy(n, -length, l->product, l->residual);
    if (length * LEAST_STIFFNESS > 1e-3) break; /* A body falls freely. */
    const double before = size;
    size = precondition(l);
    for (int32_t j = 0; j < n; j++)
      l->direction[j] = l->scaled[j] + size / before * l->direction[j];
  }
  return CONTACT_OK;
}

/* The energy is convex, so its slope along the step changes sign once. */
static double search_line(const cg_step *l) {
  const ct_sweeps *s = l->sweeps;
  ZERO(l->product, s->order);
  ct_sparse_multiply(&s->system->matrix, 1, l->step, l->product);
  const double slope = ct_dot(s->order, l->step, s->response);
  const double curvature = ct_dot(s->order, l->step, l->product);
  double low = 0;
  double high = 1;
  for (int32_t k = 0; k < BISECTIONS; k++) {
    const double middle = (low + high) / 2;
    meet_laws(l, middle);
    const double work = ct_dot(s->problem->rows, l->step, l->force);
    *(slope + middle * curvature < work ? &low : &high) = middle;
  }
  return high;
}

contact_status ct_sweeps_cg_step(ct_sweeps *s) {
  SCOPE(scratch, s->problem->arena.context);
  cg_step l = {.sweeps = s};
  double **const vectors[] = {&l.force,     &l.step,    &l.residual, &l.scaled,
                              &l.direction, &l.product, &l.diagonal};
  for (int32_t v = 0; v < COUNT_OF(vectors); v++) NEW(scratch, *vectors[v], s->order);
  NEW(scratch, l.springs, 9 * (int64_t)s->problem->points);
  double length = 0;
  for (int32_t leg = 0; leg < MOST_LEGS && length < 0.9; leg++) {
    linearise(&l);
    TRY(find_step(&l));
    length = search_line(&l);
    ct_sweeps_shift(s, length, l.step);
    ct_axpy(s->order, length, l.step, s->total_change);
  }
  return CONTACT_OK;
}
