/* Uzawa's method on the augmented Lagrangian (Kuss and Lebon). Each iteration solves the bodies
 * under springs r, projects l - r y on the laws, and moves the multipliers by `step` times the
 * difference.
 *
 * An error that lies in the forces of closed rows fades at the rate r / (the bodies' stiffness),
 * and one in the gaps of free rows at the inverse. So r follows the ratio of the changes of the
 * two.
 *
 * Large friction can make the iteration go round. The shear bounds then lag behind the pressures,
 * so that the problem in hand is convex. */
#include "linalg/dense.h"
#include "solver/method.h"
#include "solver/step_rules.h"
#include "system/condensation/springs.h"
#include "system/iterate.h"
#include "system/local_law.h"

enum {
  FIRST_WINDOW = 6, /* Iterations between two looks at r. */
  PATIENCE = 60
};

static const double TIED = 1e3; /* A tied row is never free, so its spring is this much stiffer. */
static const double LEAST_R = 1e-9;
static const double MOST_R = 1e4;
static const double BALANCED = 3; /* r stays while the ratio is within this factor of it. */
static const double LEAST_SHARE = 1.0 / 256;
static const double SHORTEST_STEP = 0.5;
static const double LONGEST_STEP = 1.8;

typedef struct uzawa {
  ct_arena arena;
  contact_problem *problem;
  ct_springs *springs;
  double r;                        /* That of the factors; 0 if there are none. */
  double *force, *gap;             /* On the laws' side. */
  double *old_force, *old_gap;     /* The same at the last look. */
  double *residual, *old_residual; /* Divided by the root of each row's spring. */
  double *bound;
  double share; /* Of its error, which an iteration takes off a bound. */
} uzawa;

/* How the search for r stands in one solve. */
typedef struct search {
  double stride; /* The most by which r may change. */
  double last_factor;
  int32_t window, waited;
} search;

static contact_status set_r(uzawa *u, double r) {
  const contact_problem *p = u->problem;
  if (r == u->r) return CONTACT_OK;
  for (int32_t i = 0; i < p->points; i++) {
    for (int32_t k = p->first[i]; k < p->first[i + 1]; k++) {
      u->springs->stiffness[k] = p->law[i].kind == CONTACT_TIED ? TIED * fmax(r, 1) : r;
    }
  }
  contact_context_log(u->arena.context, CONTACT_LOG_DEBUG, "uzawa %d: r %.3g", p->submitted, r);
  u->r = 0;
  TRY(ct_springs_factor(u->springs));
  u->r = r;
  return CONTACT_OK;
}

static void project(const uzawa *u, const ct_iterate *it) {
  const contact_problem *p = u->problem;
  for (int32_t i = 0; i < p->points; i++) {
    const int32_t first = p->first[i];
    const double r = u->springs->stiffness[first];
    const bool lags = u->share < 1 && p->law[i].kind == CONTACT_COULOMB;
    const ct_law law =
        lags ? ct_law_given(&p->law[i], 1 / r, u->bound[i]) : ct_law_per(&p->law[i], 1 / r);
    double trial[3] = {0};
    for (int32_t k = first; k < p->first[i + 1]; k++)
      trial[k - first] = it->force[k] - r * it->gap[k];
    (void)ct_law_project(&law, trial, u->force + first, NULL);
    const double bound = ct_law_bound(&p->law[i], u->force[first]);
    u->bound[i] = lags ? u->bound[i] + u->share * (bound - u->bound[i]) : bound;
    for (int32_t k = first; k < p->first[i + 1]; k++) {
      u->gap[k] = (u->force[k] - trial[k - first]) / r;
      u->residual[k] = (u->force[k] - it->force[k]) / sqrt(r);
    }
  }
}

static contact_status update(const uzawa *u, ct_iterate *it, double step) {
  contact_problem *p = u->problem;
  for (int32_t k = 0; k < p->rows; k++) it->force_change[k] = u->force[k] - it->force[k];
  TRY(ct_springs_respond(u->springs, it->force_change, it->gap_change));
  ct_axpy(p->rows, step, it->force_change, it->force);
  ct_axpy(p->rows, step, it->gap_change, it->gap);
  return ct_problem_submit(p, it->force, it->gap, 0, &it->stop);
}

/* The change of the forces over that of r times the gaps, since the last look, where not tied. */
static double imbalance_of_changes(const uzawa *u) {
  const contact_problem *p = u->problem;
  double forces = 0;
  double gaps = 0;
  for (int32_t i = 0; i < p->points; i++) {
    for (int32_t k = p->first[i]; k < p->first[i + 1] && p->law[i].kind != CONTACT_TIED; k++) {
      forces += (u->force[k] - u->old_force[k]) * (u->force[k] - u->old_force[k]);
      gaps += (u->gap[k] - u->old_gap[k]) * (u->gap[k] - u->old_gap[k]);
    }
  }
  return forces + gaps > 0 ? sqrt(forces / gaps) / u->r : 1;
}

/* Like a bisection: each turn shortens the stride and lengthens the wait, so r settles. */
static contact_status adapt_r(uzawa *u, search *s) {
  const int32_t rows = u->problem->rows;
  if (++s->waited == s->window / 2) {
    COPY(u->old_force, u->force, rows);
    COPY(u->old_gap, u->gap, rows);
  }
  if (s->waited < s->window) return CONTACT_OK;
  s->waited = 0;
  const double ratio = imbalance_of_changes(u);
  if (!(ratio > BALANCED || ratio < 1 / BALANCED)) return CONTACT_OK;
  if ((ratio - 1) * (s->last_factor - 1) < 0) {
    s->stride = fmax(sqrt(s->stride), 2);
    s->window = MIN(s->window + s->window / 2, 1000000);
  } else if (s->last_factor != 1) {
    s->stride = fmin(1.5 * s->stride, 10);
  }
  s->last_factor = fmin(fmax(sqrt(ratio), 1 / s->stride), s->stride);
  return set_r(u, fmin(fmax(u->r * s->last_factor, LEAST_R), MOST_R));
}

static contact_status solve(contact_problem *problem, const contact_options *options, void *state) {
  uzawa *u = state;
  SCOPE(scratch, u->arena.context);
  const double given_r = contact_options_value(options, "r");
  const double given_step = contact_options_value(options, "step");
  search s = {.stride = 10, .last_factor = 1, .window = FIRST_WINDOW};
  ct_progress progress = {.best = INFINITY};
  double step = 1;
  u->share = 1;
  ct_iterate it;
  TRY(ct_iterate_begin(scratch, problem, &it));
  TRY(set_r(u, given_r > 0 ? given_r : u->r > 1e-2 && u->r < 1e2 ? u->r : 1));
  ZERO(u->old_residual, problem->rows);
  while (!it.stop) {
    project(u, &it);
    if (!isfinite(ct_norm(problem->rows, u->residual))) break;
    const int32_t patience = PATIENCE + (int32_t)(4 / u->share);
    if (ct_stalled(&progress, ct_problem_last_residual(problem), patience)) {
      u->share = fmax(u->share / 4, LEAST_SHARE);
    }
    step = ct_secant_step(problem->rows, step, u->old_residual, u->residual);
    step = fmin(fmax(step, SHORTEST_STEP), LONGEST_STEP);
    TRY(update(u, &it, given_step > 0 ? given_step : step));
    if (given_r == 0 && !it.stop) TRY(adapt_r(u, &s));
  }
  return CONTACT_OK;
}

static contact_status setup(contact_problem *problem, const contact_options *options,
                            void **state) {
  (void)options;
  SCOPE(arena, problem->arena.context);
  uzawa *u = NULL;
  NEW(arena, u, 1);
  u->problem = problem;
  double **const vectors[] = {&u->force,   &u->gap,      &u->old_force,
                              &u->old_gap, &u->residual, &u->old_residual};
  for (int32_t v = 0; v < COUNT_OF(vectors); v++) NEW(arena, *vectors[v], problem->rows);
  NEW(arena, u->bound, problem->points);
  TRY(ct_springs_create(arena, problem, &u->springs));
  u->arena = ct_arena_move(arena);
  *state = u;
  return CONTACT_OK;
}

static const contact_option OPTIONS[] = {
    {"r",
     "the augmentation, relative to the stiffness next to each point; 0 lets the solver choose",
     CONTACT_OPTION_REAL, 0, 0, 1e6, NULL},
    {"step", "Uzawa's step, relative to r; 0 lets the solver choose", CONTACT_OPTION_REAL, 0, 0, 2,
     NULL}};

const contact_method ct_augmented_lagrangian_method = {
    .size = sizeof(contact_method),
    .name = "augmented_lagrangian",
    .summary = "Uzawa's method on the augmented Lagrangian, with r and the step adapted",
    .abilities = CT_EVERY_LAW | CT_EVERY_DIMENSION | CT_EVERY_FORM,
    .max_iterations = 20000,
    .option_count = COUNT_OF(OPTIONS),
    .options = OPTIONS,
    .setup = setup,
    .solve = solve,
    .destroy = ct_arena_release};
