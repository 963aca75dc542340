/* The fixed point on boundary conditions (Raous, Chabrand and Lebon 1988).
 *
 * Each point is given a condition: free, or closed, and then held or dragged against friction in a
 * given direction. The linear problem with those conditions is solved, and tests on its solution
 * change them. It starts with everything held, and a point never reverses its slip without being
 * held in between. If the tests lead back to conditions already tried, only some of them are
 * obeyed. */
#include "linalg/dense.h"
#include "solver/method.h"
#include "solver/step_rules.h"
#include "solver/tangent.h"
#include "system/iterate.h"
#include "system/local_law.h"

enum { MEMORY = 256, DRAWS = 40, PATIENCE = 25 };

/* Keeps a body that the conditions let go, or rows that repeat, from making the problem singular.
 */
static const double WEIGHT = 1e-9;

typedef struct condition {
  bool closed, held;
  double direction[2]; /* Of the shear, unless it is held. */
} condition;

typedef struct fpbc {
  contact_problem *problem;
  ct_iterate it;
  ct_tangent *tangent;
  condition *now, *wanted, *mixed;
  double *defect, *step;
  uint64_t tried[MEMORY];
  int64_t tries;
  uint64_t seed;
  ct_progress progress;
} fpbc;

static void find_trial(const fpbc *f, int32_t point, double trial[3]) {
  const int32_t first = f->problem->first[point];
  for (int32_t k = first; k < f->problem->first[point + 1]; k++) {
    trial[k - first] = f->it.force[k] - f->it.gap[k];
  }
}

/* Opens on tension and closes on penetration; lets go past the bound, and holds when the slip turns
 * against its direction. `before` may be NULL. */
static condition test_point(const fpbc *f, int32_t point, const condition *before) {
  const ct_law *law = &f->problem->law[point];
  double trial[3] = {0};
  double force[3];
  find_trial(f, point, trial);
  condition c = {.closed = ct_law_project(law, trial, force, NULL) != CONTACT_OPEN};
  const double bound = ct_law_bound(law, force[0]);
  if (bound == 0) return c;
  const bool dragged = before && ct_norm(2, before->direction) > 0;
  c.held = (dragged ? ct_dot(2, trial + 1, before->direction) : ct_norm(2, trial + 1)) <= bound;
  if (c.held) return c;
  COPY(c.direction, trial + 1, 2);
  ct_normalise(2, c.direction);
  return c;
}

static condition plain_condition(const fpbc *f, int32_t point, bool held) {
  const ct_law *law = &f->problem->law[point];
  return (condition){.closed = held || law->kind == CONTACT_TIED,
                     .held = law->rows > 1 && (held || law->kind != CONTACT_COULOMB)};
}

/* In 3D a direction is not a choice among few, and does not count. */
static int32_t code_of(const fpbc *f, const condition *c) {
  const bool backwards = f->problem->system->dimension == 2 && c->direction[0] < 0;
  return c->closed + 2 * c->held + 4 * backwards;
}

static uint64_t hash_of(const fpbc *f, const condition *c) {
  uint64_t hash = 0;
  for (int32_t i = 0; i < f->problem->points; i++) {
    hash = hash * 1099511628211U + code_of(f, &c[i]) + 1;
  }
  return hash;
}

static bool was_tried(const fpbc *f, uint64_t hash) {
  for (int32_t k = 0; k < MIN(f->tries, MEMORY); k++) {
    if (f->tried[k] == hash) return true;
  }
  return false;
}

/* In [0, 1); the same sequence in every solve. */
static double draw_lot(fpbc *f) {
  f->seed = f->seed * 6364136223846793005U + 1442695040888963407U;
  return ldexp((double)(f->seed >> 11U), -53);
}

/* Draws which of the changes to make until the result is new. */
static void break_cycle(fpbc *f) {
  const int32_t points = f->problem->points;
  contact_context_log(f->problem->arena.context, CONTACT_LOG_DEBUG,
                      "fpbc %d: the conditions cycle; only some change", f->problem->submitted);
  for (int32_t draw = 0; draw < DRAWS; draw++) {
    for (int32_t i = 0; i < points; i++) {
      const bool same = code_of(f, &f->now[i]) == code_of(f, &f->wanted[i]);
      f->mixed[i] = same || draw_lot(f) < 0.5 ? f->wanted[i] : f->now[i];
    }
    if (was_tried(f, hash_of(f, f->mixed))) continue;
    COPY(f->wanted, f->mixed, points);
    return;
  }
}

/* Conditions that return with a new best residual are no cycle: a direction or a compliance has
 * changed. If nothing helps for long, half of the points start afresh. */
static void change_conditions(fpbc *f) {
  const uint64_t current = hash_of(f, f->now);
  if (!was_tried(f, current)) f->tried[f->tries++ % MEMORY] = current;
  for (int32_t i = 0; i < f->problem->points; i++) f->wanted[i] = test_point(f, i, &f->now[i]);
  const uint64_t next = hash_of(f, f->wanted);
  const bool lost = ct_stalled(&f->progress, ct_problem_last_residual(f->problem), PATIENCE);
  if (next != current && f->progress.idle > 0 && was_tried(f, next)) break_cycle(f);
  for (int32_t i = 0; lost && i < f->problem->points; i++) {
    if (draw_lot(f) < 0.5) f->wanted[i] = plain_condition(f, i, draw_lot(f) < 0.5);
  }
  COPY(f->now, f->wanted, f->problem->points);
}

/* Writes a condition as l = force + D (change of l - y), the form of solver/tangent.h. A dragged
 * point in 3D turns its shear with its slip. */
static void impose(const fpbc *f, int32_t point, double force[3], double *d) {
  const ct_law *law = &f->problem->law[point];
  const condition *c = &f->now[point];
  double trial[3] = {0};
  find_trial(f, point, trial);
  const bool pressed = ct_law_project(law, trial, force, d) != CONTACT_OPEN;
  const double slope = !c->closed ? 0 : pressed ? d[0] : 1;
  force[0] = !c->closed ? 0 : pressed ? force[0] : trial[0];
  ZERO(d, 9);
  d[0] = slope;
  const double bound = law->bound + law->friction * force[0];
  const double along = ct_dot(2, trial + 1, c->direction);
  const double turning = law->rows == 3 && along > bound && bound > 0 ? bound / along : 0;
  for (int32_t a = 1; a < law->rows; a++) {
    const double n = c->direction[a - 1];
    force[a] = c->held ? trial[a] : bound * n + turning * (trial[a] - along * n);
    d[3 * a] = law->friction * slope * n;
    for (int32_t b = 1; b < law->rows; b++) {
      d[3 * a + b] = c->held ? a == b : turning * ((a == b) - n * c->direction[b - 1]);
    }
  }
}

static contact_status solve_linear_problem(fpbc *f) {
  const contact_problem *p = f->problem;
  for (int32_t i = 0; i < p->points; i++) {
    double force[3];
    impose(f, i, force, f->tangent->derivative + 9 * (int64_t)i);
    for (int32_t k = p->first[i]; k < p->first[i + 1]; k++) {
      f->defect[k] = force[k - p->first[i]] - f->it.force[k];
    }
  }
  const double enough = fmax(1e-10 * ct_norm(p->rows, f->defect),
                             0.05 * p->settings.tolerance * ct_norm(p->rows, f->it.force));
  f->tangent->weight = WEIGHT;
  TRY(ct_tangent_solve(f->tangent, f->defect, fmin(enough, 0.1 * ct_norm(p->rows, f->defect)),
                       f->step));
  return ct_iterate_advance(&f->it, f->step);
}

static contact_status solve(contact_problem *problem, const contact_options *options, void *state) {
  (void)options;
  (void)state;
  SCOPE(scratch, problem->arena.context);
  fpbc f = {.problem = problem, .progress = {.best = INFINITY}};
  NEW(scratch, f.now, problem->points);
  NEW(scratch, f.wanted, problem->points);
  NEW(scratch, f.mixed, problem->points);
  NEW(scratch, f.defect, problem->rows);
  NEW(scratch, f.step, problem->rows);
  TRY(ct_tangent_create(scratch, problem, &f.tangent));
  TRY(ct_iterate_begin(scratch, problem, &f.it));
  const bool cold = ct_norm(problem->rows, problem->start_force) == 0;
  for (int32_t i = 0; i < problem->points; i++) {
    f.now[i] = cold ? plain_condition(&f, i, true) : test_point(&f, i, NULL);
  }
  while (!f.it.stop) {
    TRY(solve_linear_problem(&f));
    if (!f.it.stop) change_conditions(&f);
  }
  return CONTACT_OK;
}

const contact_method ct_fpbc_method = {
    .size = sizeof(contact_method),
    .name = "fpbc",
    .summary = "a fixed point on the boundary conditions, which detects and leaves cycles",
    .abilities = CT_EVERY_LAW | CT_EVERY_DIMENSION | CT_EVERY_FORM,
    .max_iterations = 300,
    .solve = solve};
