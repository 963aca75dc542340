/* The sweeps solve a problem with given shear bounds, and a fixed point on the bounds makes that
 * Coulomb's. In the diagonal process the two run together: the bounds are renewed as soon as they
 * are further from their aim than the sweeps are from theirs. */
#include "linalg/dense.h"
#include "solver/sor/state.h"
#include "system/local_law.h"

/* Sweeps after which the bounds are renewed in any case. */
enum { LONGEST_WAIT = 50 };

static void move(const ct_sweeps *s, int32_t unknown, double change) {
  const ct_sparse *a = &s->system->matrix;
  if (change == 0) return;
  s->system->x[unknown] += change;
  s->total_change[unknown] += change;
  if (a->start[unknown + 1] - a->start[unknown] == s->order) {
    ct_axpy(s->order, change, a->value + a->start[unknown], s->response);
    return;
  }
  FOR_ENTRIES(k, a, unknown) s->response[a->row[k]] += change * a->value[k];
}

/* The spring y = a + t l that stands for the bodies at one row. */
static void find_spring(const ct_sweeps *s, int32_t row, double omega, double *t, double *a) {
  const double x = s->system->x[row];
  if (s->system->dual) {
    *t = s->diagonal[row] / omega;
    *a = s->response[row] - *t * x;
  } else {
    *t = s->diagonal[row] > 0 ? omega / s->diagonal[row] : 0;
    *a = x + s->problem->initial_gap[row] - *t * s->response[row];
  }
}

static void accept(const ct_sweeps *s, int32_t row, double t, double force, double gap) {
  s->target[row] = s->system->dual ? gap : force;
  double *x = &s->system->x[row];
  if (s->system->dual) {
    move(s, row, force - *x);
  } else if (t == 0) {
    s->response[row] = force;
  } else if (gap == 0) {
    move(s, row, -s->problem->initial_gap[row] - *x);
    *x = -s->problem->initial_gap[row];
  } else {
    move(s, row, t * (force - s->response[row]));
  }
}

/* Two tangents move together, so their coupling shortens the step. */
static double tangent_omega(const ct_sweeps *s, int32_t row, int32_t count) {
  const double product = count == 2 ? s->diagonal[row] * s->diagonal[row + 1] : 0;
  if (product <= 0) return s->omega;
  return s->omega / (1 + fabs(ct_sparse_at(&s->system->matrix, row, row + 1)) / sqrt(product));
}

static void relax_point(const ct_sweeps *s, int32_t point) {
  const ct_law *law = &s->problem->law[point];
  const int32_t row = s->problem->first[point];
  double t[3] = {0};
  double a[3] = {0};
  double force[3];
  double gap[3];
  find_spring(s, row, s->omega, t, a);
  ct_local_normal(law, t[0], a[0], force, gap);
  accept(s, row, t[0], force[0], gap[0]);
  const double omega = tangent_omega(s, row + 1, law->rows - 1);
  for (int32_t k = 1; k < law->rows; k++) find_spring(s, row + k, omega, t + k, a + k);
  ct_local_shear(law->rows - 1, s->bound[point], t + 1, a + 1, force + 1, gap + 1);
  for (int32_t k = 1; k < law->rows; k++) accept(s, row + k, t[k], force[k], gap[k]);
}

static void sweep(const ct_sweeps *s) {
  const contact_problem *p = s->problem;
  const int32_t steps = p->points + s->order - p->rows;
  for (int32_t step = 0; step < steps; step++) {
    const int32_t i = s->backwards ? steps - 1 - step : step;
    const int32_t j = i - p->points + p->rows;
    if (i < p->points) {
      relax_point(s, i);
    } else if (s->diagonal[j] > 0) {
      move(s, j, -s->omega * s->response[j] / s->diagonal[j]);
    }
  }
}

static double tie_error(const ct_sweeps *s, int32_t tie) {
  const ct_sparse *e = &s->system->ties;
  double sum = 0;
  FOR_ENTRIES(k, e, tie) sum += e->value[k] * s->system->x[e->row[k]];
  return sum;
}

static void add_multiplier(const ct_sweeps *s, int32_t tie, double force) {
  const ct_sparse *e = &s->system->ties;
  FOR_ENTRIES(k, e, tie) s->response[e->row[k]] += force * e->value[k];
}

/* Takes `share` of their error off the bounds and the ties, and returns the norm of that error. */
static double renew(const ct_sweeps *s, double share) {
  const contact_problem *p = s->problem;
  const double *force = s->system->dual ? s->system->x : s->target;
  double sum = 0;
  for (int32_t i = 0; i < p->points; i++) {
    if (p->law[i].kind != CONTACT_COULOMB) continue;
    const double error = ct_law_bound(&p->law[i], force[p->first[i]]) - s->bound[i];
    s->bound[i] += share * error;
    sum += error * error;
  }
  for (int32_t tie = 0; tie < s->system->ties.columns; tie++) {
    const double error = tie_error(s, tie);
    if (share > 0) add_multiplier(s, tie, share * error);
    sum += error * error;
  }
  return sqrt(sum);
}

static double imbalance(const ct_sweeps *s) {
  const contact_problem *p = s->problem;
  return s->order > p->rows ? ct_problem_force_norm(p, s->response + p->rows) : 0;
}

/* How far the rows are from solving the problem with the present bounds. */
static double row_error(const ct_sweeps *s) {
  double sum = 0;
  for (int32_t k = 0; k < s->problem->rows; k++) {
    sum += (s->response[k] - s->target[k]) * (s->response[k] - s->target[k]);
  }
  return sqrt(sum);
}

static contact_status submit(const ct_sweeps *s, double unbalanced, double *gap, bool *stop) {
  contact_problem *p = s->problem;
  if (s->system->dual) return ct_problem_submit(p, s->system->x, s->response, 0, stop);
  for (int32_t k = 0; k < p->rows; k++) gap[k] = s->system->x[k] + p->initial_gap[k];
  for (int32_t tie = 0; tie < s->system->ties.columns; tie++) {
    gap[s->system->tied_row[tie]] -= tie_error(s, tie);
  }
  return ct_problem_submit(p, s->response, gap, unbalanced, stop);
}

/* That of a held compliance is known. Without it, a body that hangs on its friction would fall away
 * in the first sweep. */
static double first_normal_force(const ct_sweeps *s, int32_t point) {
  const contact_problem *p = s->problem;
  const int32_t row = p->first[point];
  double force = p->start_force[row];
  double gap = 0;
  if (!s->system->dual && s->diagonal[row] <= 0)
    ct_local_normal(&p->law[point], 0, p->initial_gap[row], &force, &gap);
  return force;
}

static contact_status begin(ct_arena *arena, ct_sweeps *s) {
  const contact_problem *p = s->problem;
  const ct_sweep_system *system = s->system;
  NEW(arena, s->diagonal, s->order);
  NEW(arena, s->response, s->order);
  NEW(arena, s->total_change, s->order);
  NEW(arena, s->bound, p->points);
  CLONE(arena, s->target, p->start_force, p->rows);
  for (int32_t j = 0; j < s->order; j++) s->diagonal[j] = ct_sparse_at(&system->matrix, j, j);
  for (int32_t k = 0; k < p->rows; k++) {
    const bool held = !system->dual && s->diagonal[k] <= 0;
    system->x[k] = system->dual ? p->start_force[k] : held ? 0 : p->start_motion[k];
    if (held) s->response[k] = p->start_force[k];
  }
  for (int32_t i = 0; i < p->points; i++) {
    s->bound[i] = ct_law_bound(&p->law[i], first_normal_force(s, i));
  }
  for (int32_t tie = 0; tie < system->ties.columns; tie++) {
    add_multiplier(s, tie, p->start_force[system->tied_row[tie]]);
  }
  ct_axpy(s->order, -1, system->load, s->response);
  ct_sparse_multiply(&system->matrix, 1, system->x, s->response);
  return CONTACT_OK;
}

contact_status ct_sweep_solve(contact_problem *problem, const contact_options *options,
                              ct_sweep_system *system) {
  SCOPE(scratch, problem->arena.context);
  ct_sweeps s = {.problem = problem, .system = system, .order = system->matrix.rows, .damping = 1};
  ct_acceleration *acceleration = NULL;
  double *gap = NULL;
  bool stop = false;
  /* Aitken's rule needs every sweep to be the same map. */
  const bool steady = contact_options_value(options, "aitken") != 0;
  NEW(scratch, gap, problem->rows);
  TRY(begin(scratch, &s));
  TRY(ct_acceleration_create(scratch, &s, options, &acceleration));
  TRY(submit(&s, imbalance(&s), gap, &stop));
  for (int32_t waited = 1; !stop; waited++) {
    sweep(&s);
    const double unbalanced = imbalance(&s);
    TRY(submit(&s, unbalanced, gap, &stop));
    if (stop) break;
    const double inner = hypot(unbalanced, row_error(&s));
    const double outer = renew(&s, 0);
    if ((steady && s.damping == 1) || inner <= s.damping * outer || waited >= LONGEST_WAIT) {
      (void)renew(&s, s.damping);
      waited = 0;
    }
    TRY(ct_acceleration_observe(acceleration, hypot(inner, outer)));
    stop = !isfinite(inner + outer);
  }
  system->omega = s.omega;
  contact_context_log(scratch->context, CONTACT_LOG_DEBUG, "the sweeps end with omega %.3f",
                      s.omega);
  return CONTACT_OK;
}
