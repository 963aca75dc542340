/* One time step: the fixed point of "the laws give the relief of a displacement, and the solver the
 * displacement under that relief". In the norm of K, the difference between two displacements is
 * the stress by which the laws miss equilibrium, and a plain iteration never raises it. */
#include "analysis/displacement/evolution.h"
#include "linalg/dense.h"

enum {
  MOST_ITERATIONS = 2000,
  PATIENCE = 100 /* Iterations in which the residual must halve. */
};

/* Stresses are differences of numbers as large as their gross size. This share of it, times the
 * tolerance, is round-off. */
static const double NOISE = 1e-6;

/* A residual that stagnates may stay this many times above the tolerance. It then comes from the
 * solver's noise, or from motions that a fully relaxed material hardly resists. */
static const double STAGNANT = 100;

/* A residual that rises by this factor shows that states have changed, and the past misleads. */
static const double SETBACK = 1.5;

/* A collapse: a plastic strain above 1 with a displacement above the size of the mesh, and so many
 * times what the stress explains. Or a stall, once the displacement has grown so many times
 * and the plastic strain is no longer small. */
static const double RUNAWAY_RATIO = 1e3;
static const double STALLED_GROWTH = 10;
static const double STALLED_STRAIN = 0.01;

/* Solves under e->relief, and leaves u and K u in e->image. K u comes from the forces, because the
 * stiffness may be spread over ranks. */
static contact_status solve_relieved(const ct_displacement *d, contact_report *total) {
  const ct_evolution *e = d->evolution;
  const contact_system *system = d->system;
  const ct_solution *solution = &d->solver->solution;
  const int32_t n = system->unknowns;
  contact_report report = {.size = sizeof report};
  for (int32_t j = 0; j < n; j++) system->load[j] = e->applied[j] + e->relief[j];
  TRY(contact_solver_solve(d->solver, &report));
  report.iterations += MIN(total->iterations, INT32_MAX - report.iterations);
  report.factorisations += total->factorisations;
  report.seconds_factor += total->seconds_factor;
  report.seconds_contact += total->seconds_contact;
  *total = report;
  COPY(e->image, solution->displacement, n);
  COPY(e->image + n, system->load, n);
  ct_sparse_multiply(&system->constraints, 1, solution->force, e->image + n);
  return CONTACT_OK;
}

/* Puts the relief of e->iterate in e->relief. */
static contact_status apply_laws(const ct_displacement *d, ct_pass *pass) {
  const ct_evolution *e = d->evolution;
  COPY(e->u, e->iterate, d->system->unknowns);
  ct_displacement_turn(d, ct_from_axes, e->u);
  TRY(ct_pass_run(d->context, pass));
  ct_displacement_turn(d, ct_to_axes, e->relief);
  return CONTACT_OK;
}

static double find_residual(const ct_displacement *d) {
  const ct_evolution *e = d->evolution;
  const int32_t n = d->system->unknowns;
  for (int32_t j = 0; j < n; j++) {
    const bool free = !d->system->fixed[j];
    e->residual[j] = free ? e->image[j] - e->iterate[j] : 0;
    e->residual[n + j] = free ? e->image[n + j] - e->iterate[n + j] : 0;
  }
  return sqrt(fabs(ct_dot(n, e->residual, e->residual + n)));
}

static double motion_of(const ct_displacement *d) { return sqrt(2 * d->solver->solution.energy); }

/* The energy norm that the displacement would have if no two nodes moved together. */
static double gross_of(const ct_displacement *d) {
  const double *u = d->solver->solution.displacement;
  double sum = 0;
  for (int32_t j = 0; j < d->system->unknowns; j++)
    sum += d->solver->problem->diagonal[j] * u[j] * u[j];
  return sqrt(sum);
}

static double stress_of(const ct_pass *pass) { return sqrt(2 * fmax(pass->energy, 0)); }

/* Well above the solver's own, whose error is noise in this iteration. */
static double tolerance_of(const ct_displacement *d, bool rough) {
  const double inner = ct_settings_of(&d->solver->options).tolerance;
  const double fine = fmin(1e3 * inner, fmax(inner, 1e-5));
  const double in_time = d->model->timeline.tolerance;
  return rough && in_time < 1 ? fmax(fine, fmin(in_time / 50, 1e-4)) : fine;
}

static bool is_same(int32_t n, const double *x, const double *y) {
  for (int32_t j = 0; j < n; j++) {
    if (x[j] != y[j]) return false;
  }
  return true;
}

static bool runs_away(const ct_displacement *d, const ct_pass *pass, double stress) {
  const double *u = d->evolution->u;
  return pass->plastic > 1 && motion_of(d) > RUNAWAY_RATIO * stress &&
         fabs(u[ct_largest(d->system->unknowns, u)]) > d->evolution->size;
}

typedef struct progress {
  double goal, best; /* Residuals: to be reached in time, and the least since the last restart. */
  int32_t idle;
} progress;

static contact_status accelerate(const ct_displacement *d, double residual, progress *p) {
  const ct_evolution *e = d->evolution;
  p->idle++;
  if (residual < p->goal) *p = (progress){residual / 2, p->best, 0};
  const bool restart = residual > SETBACK * p->best;
  if (restart) ct_anderson_reset(e->anderson);
  if (restart || residual < p->best) p->best = residual;
  return ct_anderson_mix(e->anderson, e->residual, e->residual + d->system->unknowns, e->image);
}

/* From the first solution, in e->image, to the last. */
static contact_status settle(const ct_displacement *d, ct_pass *pass, bool rough,
                             contact_report *report, ct_ending *ending) {
  ct_evolution *e = d->evolution;
  const int32_t n = d->system->unknowns;
  const double motion = fmax(e->now.motion, motion_of(d));
  const double least = CT_FAINT * e->now.stress;
  const double noise = NOISE * gross_of(d);
  progress p = {INFINITY, 0, 0};
  for (int32_t k = 0; k < MOST_ITERATIONS && p.idle < PATIENCE; k++) {
    COPY(e->iterate, e->image, 2 * n);
    COPY(e->previous, e->relief, n);
    TRY(apply_laws(d, pass));
    e->iterations++;
    const double stress = fmax(stress_of(pass), least);
    *ending = CT_RAN_AWAY;
    if (runs_away(d, pass, stress)) return CONTACT_OK;
    if (!isfinite(ct_norm(n, e->relief))) break;
    const bool exact = is_same(n, e->previous, e->relief); /* As when nothing yields. */
    if (!exact) TRY(solve_relieved(d, report));
    const double residual = exact ? 0 : find_residual(d);
    const double slack = p.idle < PATIENCE / 5 ? 1 : STAGNANT;
    e->fine = residual <= slack * tolerance_of(d, false) * fmax(stress, noise);
    *ending = report->outcome == CONTACT_CONVERGED ? CT_BALANCED : CT_SOLVER_FAILED;
    if (*ending != CT_BALANCED || e->fine || residual <= tolerance_of(d, rough) * stress)
      return CONTACT_OK;
    TRY(accelerate(d, residual, &p));
  }
  const bool grown = motion_of(d) > STALLED_GROWTH * motion;
  *ending = grown && pass->plastic > STALLED_STRAIN ? CT_RAN_AWAY : CT_UNSETTLED;
  return CONTACT_OK;
}

static contact_status commit(const ct_displacement *d, ct_pass *pass, double time) {
  ct_evolution *e = d->evolution;
  ct_instant *now = &e->now;
  COPY(e->iterate, d->solver->solution.displacement, d->system->unknowns);
  pass->to = now->state;
  TRY(apply_laws(d, pass));
  for (int32_t j = 0; j < d->system->unknowns; j++) {
    now->trend[j] = (e->relief[j] - now->relief[j]) / pass->step;
    now->relief[j] = e->relief[j];
  }
  ct_displacement_add_slip(d, now->slip);
  now->time = time;
  now->last_step = pass->step;
  now->stress = fmax(now->stress, stress_of(pass));
  now->gross = gross_of(d);
  now->motion = motion_of(d);
  return CONTACT_OK;
}

/* Without inelastic cells, the first solve is the fixed point. */
static contact_status solve_elastic(ct_displacement *d, double time, contact_report *report,
                                    ct_ending *ending) {
  TRY(ct_displacement_load(d, time));
  TRY(contact_solver_solve(d->solver, report));
  *ending = report->outcome == CONTACT_CONVERGED ? CT_BALANCED : CT_SOLVER_FAILED;
  if (*ending == CT_BALANCED) ct_displacement_add_slip(d, d->slip);
  return CONTACT_OK;
}

contact_status ct_find_equilibrium(ct_displacement *d, double time, bool rough,
                                   contact_report *report, ct_ending *ending) {
  ct_evolution *e = d->evolution;
  if (!e) return solve_elastic(d, time, report, ending);

  ct_pass pass = {&d->trial, time - e->now.time, e->u, e->now.state, .forces = e->relief};
  e->steps++;
  *ending = CT_SOLVER_FAILED;
  COPY(d->slip, e->now.slip, d->system->dimension * d->system->points);
  TRY(ct_displacement_load(d, time));
  COPY(e->applied, d->system->load, d->system->unknowns);
  TRY(solve_relieved(d, report));
  if (report->outcome == CONTACT_CONVERGED) TRY(settle(d, &pass, rough, report, ending));
  return *ending == CT_BALANCED ? commit(d, &pass, time) : CONTACT_OK;
}
