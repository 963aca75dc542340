/* Errors are measured against the forces that flow through each body: its loads, contact forces and
 * reactions. All are in the scale of l. */
#include <float.h>

#include "linalg/dense.h"
#include "solver/solver.h"
#include "system/rigid/free_motions.h"

/* A body that carries next to nothing is measured against this share of all the forces, now or
 * earlier. */
static const double LEAST_SHARE = 1e-3;

/* The solver's residual is not quite this error, which may therefore be so many tolerances. */
static const double TOLERANCES = 100;

/* K u is a difference of terms as large as the diagonal times u, which in a slender or a stiff body
 * dwarf the load. If this fraction of them explains an imbalance of up to WORST_ROUND_OFF, the
 * answer stands, with a warning. */
static const double ROUND_OFF = 1e-14;
static const double WORST_ROUND_OFF = 0.01;

typedef struct balance {
  double flow, imbalance; /* Squares, until the allowances are found. */
  double allowed;
  int32_t unknown; /* One of the body's. */
} balance;

typedef struct verification {
  contact_solver *solver;
  const contact_problem *problem;
  double *force;      /* The solution's l, scaled. */
  balance *body;      /* For each body. */
  double terms;       /* The square of the diagonal of K times u, unscaled. */
  double work, gross; /* Of all the forces in magnitude, and of the diagonal of K. */
  double flow, least; /* Of the whole: the forces, and the error that is allowed anywhere. */
} verification;

static balance *body_at(const verification *v, int32_t unknown) {
  const ct_bodies *b = v->problem->bodies;
  const int32_t k = b->body_of[unknown / b->width];
  return k < 0 ? NULL : &v->body[k];
}

/* Adds the unknowns from `first` up to `end`, which are all of one body. */
static void sum_run(verification *v, const double *contact, int32_t first, int32_t end) {
  const contact_problem *p = v->problem;
  const contact_system *system = p->system;
  const double *reaction = v->solver->solution.reaction;
  balance body = *body_at(v, first);
  verification sum = *v;
  for (int32_t j = first; j < end; j++) {
    const double left = ct_problem_force_square(p, j, reaction[j]);
    if (system->fixed[j]) {
      body.flow += left;
      sum.work += fabs(reaction[j] * system->prescribed[j]);
      continue;
    }
    const double term = MIN(p->diagonal[j], p->stiffest) * p->displacement[j];
    body.flow +=
        ct_problem_force_square(p, j, system->load[j]) + ct_problem_force_square(p, j, contact[j]);
    body.imbalance += p->free_motions->pinned[j] ? 0 : left;
    sum.terms += term * term;
    sum.work += fabs((system->load[j] + contact[j]) * p->displacement[j]);
    sum.gross += term * p->displacement[j];
  }
  body.unknown = first;
  *body_at(v, first) = body;
  *v = sum;
}

static contact_status sum_forces(verification *v) {
  const contact_problem *p = v->problem;
  const ct_bodies *b = p->bodies;
  const int32_t nodes = p->system->unknowns / b->width;
  SCOPE(scratch, p->arena.context);
  double *contact = NULL;
  NEW(scratch, contact, p->system->unknowns);
  if (!p->system->condensed) ct_sparse_multiply(&p->constraints, 1, v->force, contact);
  for (int32_t first = 0, end = 0; first < nodes; first = end) {
    while (end < nodes && b->body_of[end] == b->body_of[first]) end++;
    if (b->body_of[first] >= 0) sum_run(v, contact, b->width * first, b->width * end);
  }
  return CONTACT_OK;
}

static void find_allowances(verification *v, double tolerance) {
  const contact_problem *p = v->problem;
  double square = p->system->condensed ? ct_dot(p->rows, v->force, v->force) : 0;
  for (int32_t k = 0; k < p->bodies->count; k++) square += v->body[k].flow;
  v->flow = sqrt(square);
  const double floor = LEAST_SHARE * fmax(v->flow, p->peak);
  v->least = fmax(TOLERANCES * tolerance * fmax(v->flow, fmax(floor, LEAST_SHARE * p->load_norm)),
                  CT_GROSS_ERROR * floor);
  for (balance *b = v->body; b < v->body + p->bodies->count; b++) {
    b->flow = fmax(sqrt(b->flow), floor);
    b->imbalance = sqrt(b->imbalance);
    b->allowed = fmax(CT_GROSS_ERROR * b->flow, v->least);
  }
}

/* That of the busiest body at the point. Its own force counts only if it moves none: the forces of
 * points that repeat each other may grow without end, and cancel. */
static double allowance_at(const verification *v, int32_t point) {
  const contact_problem *p = v->problem;
  const ct_sparse *h = &p->constraints;
  double allowed = 0;
  if (!p->system->condensed) {
    for (int64_t k = h->start[p->first[point]]; k < h->start[p->first[point + 1]]; k++)
      allowed = fmax(allowed, body_at(v, h->row[k])->allowed);
  }
  const double own = ct_norm(p->law[point].rows, v->force + p->first[point]);
  return allowed > 0 ? allowed : fmax(CT_GROSS_ERROR * fmax(v->flow, own), v->least);
}

static void report_point(const verification *v, int32_t point, double error) {
  const contact_problem *p = v->problem;
  const int64_t *start = p->constraints.start;
  char body[256] = "";
  if (!p->system->condensed && start[p->first[point]] < start[p->first[point + 1]])
    ct_system_name_body(p->system, p->constraints.row[start[p->first[point]]], body, sizeof body);
  contact_context_set_message(
      p->arena.context,
      "no convergence: the solver met its tolerance, but contact point %d (from 0)%s%s misses its "
      "law "
      "by %.1g of the forces; it may be jammed between two faces with high friction",
      p->source[point], *body ? " of " : "", body, error / fmax(v->flow, error));
}

static contact_status check_laws(const verification *v, bool *verified) {
  const contact_problem *p = v->problem;
  SCOPE(scratch, p->arena.context);
  double *gap = NULL;
  double *residual = NULL;
  CLONE(scratch, gap, p->initial_gap, p->rows);
  NEW(scratch, residual, p->rows);
  if (p->system->condensed) ct_sparse_multiply(&p->flexibility, 1, v->force, gap);
  if (!p->system->condensed)
    ct_sparse_multiply_transposed(&p->constraints, 1, p->displacement, gap);
  (void)ct_problem_residual(p, v->force, gap, residual, NULL, NULL);
  for (int32_t i = 0; i < p->points && *verified; i++) {
    const double error = ct_norm(p->law[i].rows, residual + p->first[i]);
    *verified = error <= allowance_at(v, i);
    if (!*verified) report_point(v, i, error);
  }
  return CONTACT_OK;
}

static bool check_bodies(const verification *v) {
  const contact_problem *p = v->problem;
  /* The round-off of the energy spoils the displacements, even where the forces hardly show it. */
  double excused = v->work > 0 ? DBL_EPSILON * v->gross / v->work : 0;
  for (const balance *b = v->body; b < v->body + p->bodies->count; b++) {
    if (b->imbalance <= b->allowed && isfinite(b->allowed)) continue;
    const double share = b->imbalance / fmax(b->flow, b->imbalance);
    excused = fmax(excused, share);
    const double terms = sqrt(ct_problem_force_square(p, b->unknown, sqrt(v->terms)));
    if (b->imbalance <= ROUND_OFF * terms && share <= WORST_ROUND_OFF) continue;
    char name[256];
    ct_system_name_body(p->system, b->unknown, name, sizeof name);
    contact_context_set_message(
        p->arena.context,
        "no convergence: the solver met its tolerance, but the forces on %s are out of balance by "
        "%.1g of their size; look for a hinge, a very slender part or a very weak spring",
        name, share);
    return false;
  }
  if (excused > CT_GROSS_ERROR && v->flow > LEAST_SHARE * p->peak &&
      !v->solver->warned_of_round_off) {
    contact_context_log(
        p->arena.context, CONTACT_LOG_WARNING,
        "round-off may reach %.1g of the results, as in a very slender body or on a "
        "very weak spring",
        fmin(excused, 1));
    v->solver->warned_of_round_off = true;
  }
  return true;
}

contact_status ct_solver_verify(contact_solver *solver, bool *verified) {
  const contact_problem *p = solver->problem;
  SCOPE(scratch, p->arena.context);
  verification v = {.solver = solver, .problem = p};
  NEW(scratch, v.body, p->bodies->count);
  NEW(scratch, v.force, p->rows);
  for (int32_t i = 0; i < p->points; i++) {
    ct_axpy(p->law[i].rows, 1 / p->scale[i],
            solver->solution.force + p->system->dimension * p->source[i], v.force + p->first[i]);
  }
  TRY(sum_forces(&v));
  find_allowances(&v, ct_settings_of(&solver->options).tolerance);
  *verified = true;
  TRY(check_laws(&v, verified));
  *verified = *verified && check_bodies(&v);
  return CONTACT_OK;
}
