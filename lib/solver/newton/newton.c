/* The default solver. Semi-smooth Newton steps come first, and nearly always finish. If they cycle
 * or crawl, it follows the central path, and tries them again near its end. High friction can fold
 * that path back on itself; then proximal steps go on from the best iterate. */
#include "solver/method.h"
#include "solver/newton/fallback.h"
#include "solver/newton/interior.h"
#include "solver/newton/steps.h"
#include "system/rigid/witness_search.h"

enum {
  PATIENCE = 4,         /* Full steps in which F must fall to GAIN of its size. */
  LATE_PATIENCE = 2,    /* The same, near the end of the path. */
  PATH_STEPS = 60,      /* The most along one path. */
  SHORT_STEPS = 6,      /* So many in a row, and the path is lost. */
  PROXIMAL_STEPS = 250, /* In the first round; each later one has so many more. */
  WIDTHS = 4            /* Of the start of the path; rounds take them in turn. */
};

static const double GAIN = 0.4;
static const double SHORT = 0.1;

/* Full steps are tried from the path below this residual if the states have settled, and below its
 * square anyhow. After a failure the residual must first fall to NEXT_TRY of its size. */
static const double FIRST_TRY = 1e-3;
static const double NEXT_TRY = 0.03;

/* The path starts this much wider than any motion seen, and anew if the motion outgrows that. */
static const double MARGIN = 3;

/* A trend is followed at most this many times its length, which also multiplies its round-off; and
 * not at all if it is so many times the iterate, as after a loose body has wandered off. */
static const double FARTHEST = 1e3;

typedef struct newton {
  ct_arena arena;
  ct_steps steps;
  ct_iterate start, path;
  double start_force; /* The largest component of l or F at the start. */
  ct_iterate trend;   /* From the start of the last solve to its end. */
  double *imbalance;  /* F at the start of the last solve. */
} newton;

static double largest(int32_t count, const double *x) {
  return count > 0 ? fabs(x[ct_largest(count, x)]) : 0;
}

/* If the loads go on changing as they did, so will the solution, until a state changes. */
static contact_status begin(newton *n) {
  ct_steps *s = &n->steps;
  const int32_t rows = s->problem->rows;
  TRY(ct_steps_begin(s));
  ct_iterate_copy(rows, &s->now, &n->start);
  n->start_force = fmax(largest(rows, s->now.force), largest(rows, s->residual));
  const double square = ct_dot(rows, n->imbalance, n->imbalance);
  const double length = square > 0 ? ct_dot(rows, n->imbalance, s->residual) / square : 0;
  COPY(n->imbalance, s->residual, rows);
  const double size = ct_norm(rows, s->now.x) + s->now.norm;
  if (length > 0 && length < FARTHEST && ct_norm(rows, n->trend.x) < FARTHEST * size &&
      ct_steps_try(s, length, &n->trend) < s->now.norm) {
    TRY(ct_iterate_move(s->problem, length, &n->trend, &s->now));
  }
  return ct_steps_submit(s);
}

/* `*outgrown` says that the start was too narrow, which makes the path long. */
static contact_status follow_path(newton *n, double width, bool *outgrown) {
  ct_steps *s = &n->steps;
  const contact_problem *p = s->problem;
  SCOPE(scratch, p->arena.context);
  const double force = width * fmax(n->start_force, largest(p->rows, s->best.force));
  const double gap = fmax(force, width * MARGIN * s->motion);
  ct_interior *interior = NULL;
  ct_iterate_copy(p->rows, &n->start, &n->path);
  TRY(ct_interior_create(scratch, s->tangent, &n->path, force, gap, &interior));
  double bar = FIRST_TRY;
  double unbalanced = 1; /* What is left of the start's distance from equilibrium. */
  *outgrown = false;
  for (int32_t step = 0, stuck = 0; step < PATH_STEPS && stuck < SHORT_STEPS && !s->stop; step++) {
    double length = 0;
    TRY(ct_interior_step(interior, &n->path, &length));
    if (length == 0) break;
    unbalanced *= 1 - length;
    stuck = length < SHORT ? stuck + 1 : 0;
    ct_iterate_copy(p->rows, &n->path, &s->now);
    TRY(ct_steps_submit(s));
    *outgrown = s->motion > MARGIN * gap && unbalanced > 1e-3;
    if (*outgrown) break;
    const double residual = ct_problem_last_residual(p);
    if (residual > (s->settled ? bar : FIRST_TRY * bar)) continue;
    bar = NEXT_TRY * residual;
    const double motion = s->motion;
    TRY(ct_steps_full(s, LATE_PATIENCE, GAIN));
    s->motion = motion;
  }
  return CONTACT_OK;
}

static contact_status solve(contact_problem *problem, const contact_options *options, void *state) {
  (void)options;
  newton *n = state;
  ct_steps *s = &n->steps;
  bool fell_back = false; /* If another method ends the solve, `now` is not its answer. */
  TRY(begin(n));
  TRY(ct_steps_full(s, PATIENCE, GAIN));
  for (int32_t round = 0; !s->stop; round++) {
    const double width = pow(10, round % WIDTHS);
    for (bool again = true; again && !s->stop;) {
      TRY(follow_path(n, width, &again));
      if (again) s->motion *= 30;
    }
    if (!s->stop) TRY(ct_fall_back(problem, round, &fell_back));
    s->stop |= fell_back;
    const double motion = s->motion; /* Steps that fail say nothing of the solution's. */
    TRY(ct_steps_proximal(s, PROXIMAL_STEPS * (round + 1)));
    s->motion = motion;
    /* These steps settle into a steady slide, if friction cannot hold a body. */
    if (!s->stop) TRY(ct_refute_from_iterate(problem, &s->stop));
  }
  if (!fell_back) TRY(ct_steps_polish(s));
  ct_iterate_copy(problem->rows, fell_back ? &n->start : &s->now, &n->trend);
  ct_iterate_add(problem->rows, -1, &n->start, &n->trend);
  return CONTACT_OK;
}

static contact_status setup(contact_problem *problem, const contact_options *options,
                            void **state) {
  (void)options;
  SCOPE(arena, problem->arena.context);
  newton *n = NULL;
  NEW(arena, n, 1);
  TRY(ct_steps_create(arena, problem, &n->steps));
  TRY(ct_iterate_create(arena, problem->rows, &n->start));
  TRY(ct_iterate_create(arena, problem->rows, &n->path));
  TRY(ct_iterate_create(arena, problem->rows, &n->trend));
  NEW(arena, n->imbalance, problem->rows);
  n->arena = ct_arena_move(arena);
  *state = n;
  return CONTACT_OK;
}

const contact_method ct_newton = {
    .size = sizeof(contact_method),
    .name = "newton",
    .summary =
        "semi-smooth Newton, falling back on interior-point and proximal steps (the default)",
    .abilities = CT_EVERY_LAW | CT_EVERY_DIMENSION | CT_EVERY_FORM,
    .max_iterations = 2000,
    .setup = setup,
    .solve = solve,
    .destroy = ct_arena_release};
