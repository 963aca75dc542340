/* Errors are measured against the forces that flow through each body: its loads, contact forces and
 * reactions. All are in the scale of l. */
#include "linalg/dense.h"
#include "solver/solver.h"
#include "system/free_motions.h"

/* A body that carries next to nothing is measured against this share of all the forces. */
static const double LEAST_SHARE = 1e-3;

/* The solver's residual is not quite this error, which may therefore be so many tolerances. */
static const double TOLERANCES = 100;

/* K u is a difference of terms as large as the diagonal times u, which in a slender body dwarf the
 * load. If this fraction of them explains an imbalance of up to WORST_ROUND_OFF, the answer stands,
 * with a warning. */
static const double ROUND_OFF = 1e-14;
static const double WORST_ROUND_OFF = 0.01;

typedef struct balance {
  double flow, imbalance, terms; /* Squares, until `finish`. */
  double allowed;
  int32_t unknown; /* One of the body's. */
} balance;

typedef struct verification {
  contact_solver *solver;
  const contact_problem *problem;
  double *force;      /* The solution's l, scaled. */
  balance *body;      /* For each body. */
  double flow, least; /* Of the whole: the forces, and the error that is allowed anywhere. */
} verification;

static balance *body_at(const verification *v, int32_t unknown) {
  const ct_bodies *b = v->problem->bodies;
  const int32_t k = b->body_of[unknown / b->width];
  return k < 0 ? NULL : &v->body[k];
}

static contact_status sum_forces(const verification *v) {
  const contact_problem *p = v->problem;
  const contact_system *system = p->system;
  SCOPE(scratch, p->arena.context);
  double *contact = NULL;
  NEW(scratch, contact, system->unknowns);
  if (!system->condensed) ct_sparse_multiply(&p->constraints, 1, v->force, contact);
  for (int32_t j = 0; j < system->unknowns; j++) {
    balance *body = body_at(v, j);
    if (!body) continue;
    const double left = ct_problem_force_square(p, j, v->solver->solution.reaction[j]);
    body->unknown = j;
    if (system->fixed[j]) {
      body->flow += left;
      continue;
    }
    body->flow += ct_problem_force_square(p, j, system->load[j]);
    body->flow += ct_problem_force_square(p, j, contact[j]);
    body->terms += ct_problem_force_square(p, j, p->diagonal[j] * p->displacement[j]);
    if (!p->free_motions->pinned[j]) body->imbalance += left;
  }
  return CONTACT_OK;
}

static void find_allowances(verification *v, double tolerance) {
  const contact_problem *p = v->problem;
  double square = ct_dot(p->rows, v->force, v->force);
  for (int32_t k = 0; k < p->bodies->count; k++) square += v->body[k].flow;
  v->flow = sqrt(square);
  v->least = fmax(TOLERANCES * tolerance * fmax(v->flow, LEAST_SHARE * p->load_norm),
                  10 * CT_NOISE * p->peak);
  for (balance *b = v->body; b < v->body + p->bodies->count; b++) {
    b->flow = fmax(sqrt(b->flow), LEAST_SHARE * v->flow);
    b->imbalance = sqrt(b->imbalance);
    b->terms = sqrt(b->terms);
    b->allowed = fmax(CT_GROSS_ERROR * b->flow, v->least);
  }
}

/* That of the busiest body at the point, or of the whole if it moves none. */
static double allowance_at(const verification *v, int32_t point) {
  const contact_problem *p = v->problem;
  const ct_sparse *h = &p->constraints;
  double allowed = 0;
  if (!p->system->condensed) {
    for (int64_t k = h->start[p->first[point]]; k < h->start[p->first[point + 1]]; k++)
      allowed = fmax(allowed, body_at(v, h->row[k])->allowed);
  }
  return allowed > 0 ? allowed : fmax(CT_GROSS_ERROR * v->flow, v->least);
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
    *verified = error <= v->least || error <= allowance_at(v, i);
    if (*verified) continue;
    contact_context_set_message(
        scratch->context,
        "no convergence: the solver met its tolerance, but contact point %d "
        "(from 0) misses its law by %.1g of the forces",
        p->source[i], error / fmax(v->flow, error));
  }
  return CONTACT_OK;
}

static bool check_bodies(const verification *v) {
  const contact_problem *p = v->problem;
  double excused = 0;
  for (const balance *b = v->body; b < v->body + p->bodies->count; b++) {
    if (b->imbalance <= b->allowed) continue;
    const double share = b->imbalance / fmax(b->flow, b->imbalance);
    excused = fmax(excused, share);
    if (b->imbalance <= ROUND_OFF * b->terms && share <= WORST_ROUND_OFF) continue;
    char name[256];
    ct_system_name_body(p->system, b->unknown, name, sizeof name);
    contact_context_set_message(
        p->arena.context,
        "no convergence: the solver met its tolerance, but the forces on %s are out of balance by "
        "%.1g of their size; look for a hinge, a very slender part or a very weak spring",
        name, share);
    return false;
  }
  if (excused > 0 && !v->solver->warned_of_round_off) {
    contact_context_log(p->arena.context, CONTACT_LOG_WARNING,
                        "round-off leaves the forces out of balance by %.1g of their size, as in a "
                        "very slender body; results have only a few digits",
                        excused);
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
