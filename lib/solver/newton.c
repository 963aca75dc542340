/* Semi-smooth Newton on the residual F = l - P(l - y).
 *
 * Full steps come first, and nearly always finish. If they cycle or stall, the proximal method
 * takes over: it follows the flow dz/dt = -F, for z = l + y, by implicit steps of length
 * 1 / weight, each solved by a few Newton steps. A large weight gives a damped Douglas-Rachford
 * step, which is safe; a small one gives Newton's again. */
#include "linalg/dense.h"
#include "solver/registry.h"
#include "solver/tangent.h"

enum {
  PATIENCE = 12,  /* Full steps without a new best residual. */
  INNER_STEPS = 5 /* Newton steps for one implicit step. */
};

static const double LEAST_WEIGHT = 1e-11;
static const double FIRST_PROXIMAL_WEIGHT = 0.1;

/* A full step may be this many times the size of the iterate and the gaps. A body that floats thus
 * crosses any gap at once, without going to infinity. */
static const double REACH = 1e3;

/* The fraction of the residual that a linear solve may leave while states still change. */
static const double FORCING = 1e-2;

typedef struct iterate {
  double *x, *force, *gap;
  double norm; /* Of F. */
} iterate;

typedef struct newton {
  ct_arena arena;
  contact_problem *problem;
  ct_tangent *tangent;
  iterate now, kept; /* `kept` is the best iterate, or the start of an implicit step. */
  double *residual, *step, *force_change, *gap_change;
  int32_t *states;
  uint64_t pattern; /* A hash of the states and the directions of slip. */
  bool settled;     /* Whether the last step left the pattern as it was. */
  bool stop;
} newton;

static void copy_iterate(int32_t rows, const iterate *from, iterate *to) {
  COPY(to->x, from->x, rows);
  COPY(to->force, from->force, rows);
  COPY(to->gap, from->gap, rows);
  to->norm = from->norm;
}

static void linearise(newton *n) {
  const contact_problem *p = n->problem;
  n->now.norm = ct_problem_residual(p, n->now.force, n->now.gap, n->residual,
                                    n->tangent->derivative, n->states);
  uint64_t pattern = 0;
  for (int64_t i = 0; i < p->points; i++) {
    const bool backwards = p->law[i].rows == 2 && n->tangent->derivative[9 * i + 3] < 0;
    pattern = pattern * 1099511628211U + 2 * n->states[i] + backwards + 1;
  }
  n->settled = pattern == n->pattern;
  n->pattern = pattern;
}

static contact_status submit(newton *n) {
  linearise(n);
  contact_context_log(
      n->arena.context, CONTACT_DEBUG,
      "newton %d: |F| %.3e, weight %.1e, %.0f products and %.0f factorisations so far",
      n->problem->submitted, n->now.norm, n->tangent->weight, (double)n->tangent->products,
      (double)n->tangent->factorisations);
  return ct_problem_submit(n->problem, n->now.force, n->now.gap, 0, &n->stop);
}

/* One step against n->residual. A small step updates l and y rather than computing them anew, so
 * that the round-off of a large rigid motion does not come back at every step. */
static contact_status advance(newton *n, double weight, double forcing) {
  contact_problem *p = n->problem;
  const double enough = 0.05 * p->settings.tolerance * p->reference;
  n->tangent->weight = fmax(weight, LEAST_WEIGHT);
  TRY(ct_tangent_solve(n->tangent, n->residual,
                       fmax(forcing * ct_norm(p->rows, n->residual), enough), n->step));
  if (!isfinite(ct_norm(p->rows, n->step))) ZERO(n->step, p->rows);
  ct_axpy(p->rows, -1, n->step, n->now.x);
  if (ct_norm(p->rows, n->step) > 1e-2 * ct_norm(p->rows, n->now.x)) {
    TRY(contact_problem_respond(p, n->now.x, n->now.force, n->now.gap));
  } else {
    TRY(ct_problem_apply(p, n->step, n->force_change, n->gap_change));
    ct_axpy(p->rows, -1, n->force_change, n->now.force);
    ct_axpy(p->rows, -1, n->gap_change, n->now.gap);
  }
  return submit(n);
}

/* With the states settled, a plane problem is linear, and one exact step ends it. */
static double forcing_of(const newton *n) {
  if (!n->settled) return FORCING;
  return n->problem->system->dimension == 2 ? 0
                                            : fmin(FORCING, ct_problem_last_residual(n->problem));
}

static contact_status take_full_steps(newton *n) {
  const contact_problem *p = n->problem;
  uint64_t seen[PATIENCE] = {0};
  n->kept.norm = INFINITY;
  for (int32_t idle = 0; !n->stop && idle < PATIENCE; idle++) {
    if (n->now.norm < 0.9 * n->kept.norm) {
      copy_iterate(p->rows, &n->now, &n->kept);
      idle = 0;
    }
    for (int32_t k = 0; k + 1 < idle; k++) {
      if (seen[k] == n->pattern && !n->settled) return CONTACT_OK;
    }
    seen[idle] = n->pattern;
    const double size = ct_norm(p->rows, n->now.x) + ct_norm(p->rows, p->initial_gap) + n->now.norm;
    const double weight = fmin(n->now.norm / size, ct_problem_last_residual(p)) / REACH;
    TRY(advance(n, n->settled ? weight / REACH : weight, forcing_of(n)));
  }
  return CONTACT_OK;
}

/* Adds weight (z - z_kept) to the residual, and returns the norm of that term. */
static double add_proximal_term(const newton *n, double weight) {
  double sum = 0;
  for (int32_t k = 0; k < n->problem->rows; k++) {
    const double term =
        weight * ((n->now.force[k] - n->kept.force[k]) + (n->now.gap[k] - n->kept.gap[k]));
    n->residual[k] += term;
    sum += term * term;
  }
  return sqrt(sum);
}

/* Solves F + weight (z - z_kept) = 0 well enough; `*steps` passes INNER_STEPS if it does not. */
static contact_status take_implicit_step(newton *n, double weight, int32_t *steps) {
  const int32_t rows = n->problem->rows;
  copy_iterate(rows, &n->kept, &n->now);
  linearise(n);
  for (*steps = 1; *steps <= INNER_STEPS && !n->stop; ++*steps) {
    TRY(advance(n, weight, FORCING));
    const double pull = add_proximal_term(n, weight);
    const double left = ct_norm(rows, n->residual);
    if (left <= 0.5 * pull || left <= 0.05 * n->kept.norm) break;
  }
  return CONTACT_OK;
}

static contact_status take_proximal_steps(newton *n) {
  double weight = FIRST_PROXIMAL_WEIGHT;
  while (!n->stop) {
    int32_t steps = 0;
    TRY(take_implicit_step(n, weight, &steps));
    if (steps <= INNER_STEPS) copy_iterate(n->problem->rows, &n->now, &n->kept);
    weight *= steps == 1 ? 0.1 : steps == 2 ? 0.25 : steps <= INNER_STEPS ? 0.6 : 5;
    weight = fmin(fmax(weight, LEAST_WEIGHT), 1 / LEAST_WEIGHT);
  }
  return CONTACT_OK;
}

static contact_status solve(contact_problem *problem, const contact_options *options, void *state) {
  (void)options;
  newton *n = state;
  n->pattern = 0;
  contact_problem_start(problem, n->now.x);
  TRY(contact_problem_respond(problem, n->now.x, n->now.force, n->now.gap));
  TRY(submit(n));
  TRY(take_full_steps(n));
  return take_proximal_steps(n);
}

static contact_status setup(contact_problem *problem, const contact_options *options,
                            void **state) {
  (void)options;
  SCOPE(arena, problem->arena.context);
  newton *n = NULL;
  NEW(arena, n, 1);
  n->problem = problem;
  double **const vectors[] = {&n->now.x,        &n->now.force, &n->now.gap,  &n->kept.x,
                              &n->kept.force,   &n->kept.gap,  &n->residual, &n->step,
                              &n->force_change, &n->gap_change};
  for (int32_t v = 0; v < COUNT_OF(vectors); v++) NEW(arena, *vectors[v], problem->rows);
  NEW(arena, n->states, problem->points);
  TRY(ct_tangent_create(arena, problem, &n->tangent));
  n->arena = ct_arena_move(arena);
  *state = n;
  return CONTACT_OK;
}

const contact_method ct_newton = {
    .size = sizeof(contact_method),
    .name = "newton",
    .summary = "semi-smooth Newton on one factorisation, with a proximal fallback (the default)",
    .abilities = CT_EVERY_LAW | CT_EVERY_DIMENSION | CT_EVERY_FORM,
    .max_iterations = 1000,
    .setup = setup,
    .solve = solve,
    .destroy = ct_arena_release};
