#include "solver/tangent.h"

#include "linalg/dense.h"
#include "linalg/iterative/gmres.h"
#include "system/condensation/condensation.h"

enum {
  ALWAYS_FACTOR = 48, /* Rows up to which factoring costs less than a few products. */
  POLISHING = 8,      /* Iterations with exact factors. */
  LONGEST_KRYLOV = 400,
  /* A history may need a few iterations too many in each of thousands of solves. New factors are
   * made when those add up to so many times their cost, which bounds what they can waste. */
  AMORTISED = 4
};

static void combine_all(const ct_tangent *t, const double *force, const double *gap, double *out) {
  for (int32_t i = 0; i < t->problem->points; i++) {
    const int32_t first = t->problem->first[i];
    ct_tangent_combine(t, i, force + first, gap + first, out + first);
  }
}

static contact_status multiply(void *data, const double *x, double *y) {
  ct_tangent *t = data;
  t->products++;
  TRY(ct_problem_apply(t->problem, x, t->force, t->gap));
  combine_all(t, t->force, t->gap, y);
  return CONTACT_OK;
}

static contact_status precondition(void *data, double *x) {
  const ct_tangent *t = data;
  return t->precondition ? t->precondition(t, x) : CONTACT_OK;
}

typedef struct dense_factors {
  double *lu;
  ct_pivot *pivots;
} dense_factors;

static contact_status solve_dense(const ct_tangent *t, double *x) {
  const dense_factors *f = t->preconditioner;
  ct_dense_lu_solve(t->problem->rows, f->lu, f->pivots, 1, x);
  return CONTACT_OK;
}

static contact_status factor_dense(ct_tangent *t) {
  const int32_t m = t->problem->rows;
  const double *w = NULL;
  dense_factors *f = NULL;
  TRY(ct_condensation_matrix(t->problem->condensation, &w));
  NEW(&t->factors, f, 1);
  NEW(&t->factors, f->lu, (int64_t)m * m);
  NEW(&t->factors, f->pivots, m);
  for (int64_t j = 0; j < m; j++) {
    for (int32_t i = 0; i < m; i++) t->force[i] = (i == j) - w[j * m + i];
    combine_all(t, t->force, w + j * m, f->lu + j * m);
  }
  t->preconditioner = f;
  if (ct_dense_lu(m, f->lu, f->pivots)) t->precondition = solve_dense;
  return CONTACT_OK;
}

/* How many iterations cost as much as factoring J; 0 if so few would hardly do. */
static int32_t break_even(const ct_tangent *t) {
  const contact_problem *p = t->problem;
  const ct_condensation *c = p->condensation;
  if (!c) {
    const double count = t->flops / (40 * (double)p->flexibility.start[p->rows] + 1);
    return count < 2 * POLISHING ? 0 : (int32_t)fmin(count, LONGEST_KRYLOV);
  }
  if (c->dense) return p->rows <= ALWAYS_FACTOR ? 0 : MIN(20 + p->rows / 12, LONGEST_KRYLOV);
  const ct_fill fill = c->cholesky->plan.fill;
  const double solves = 24 + fill.flops / (40 * fill.entries + 1);
  return (int32_t)fmin(t->precondition ? solves / 2 : solves, LONGEST_KRYLOV);
}

static contact_status factor(ct_tangent *t) {
  const ct_condensation *c = t->problem->condensation;
  t->factorisations++;
  t->fresh = true;
  t->surplus = 0;
  if (!c) return ct_tangent_factor_condensed(t);
  ct_arena_close(&t->factors);
  t->precondition = NULL;
  return c->dense ? factor_dense(t) : ct_tangent_factor_sparse(t);
}

contact_status ct_tangent_solve_again(ct_tangent *tangent, const double *b, double tolerance,
                                      double *x) {
  ct_tangent *t = tangent;
  const contact_problem *p = t->problem;
  const ct_operator j = {p->rows, t, multiply, precondition};
  ct_krylov control = {.tolerance = tolerance, .limit = t->fresh ? 0 : break_even(t)};

  if (control.limit > 0 && t->surplus < AMORTISED * control.limit) {
    TRY(ct_gmres(p->arena.context, &j, b, x, &control));
    t->surplus += MAX(control.iterations - POLISHING / 2, 0);
    if (control.residual <= tolerance) return CONTACT_OK;
  }
  if (!t->fresh) TRY(factor(t));
  const bool exact = t->precondition && (!p->condensation || p->condensation->dense);
  control.limit = exact ? POLISHING : LONGEST_KRYLOV;
  return ct_gmres(p->arena.context, &j, b, x, &control);
}

contact_status ct_tangent_solve(ct_tangent *tangent, const double *b, double tolerance, double *x) {
  tangent->fresh = false;
  return ct_tangent_solve_again(tangent, b, tolerance, x);
}

contact_status ct_tangent_create(ct_arena *arena, contact_problem *problem, ct_tangent **out) {
  ct_tangent *t = NULL;
  NEW(arena, t, 1);
  *t = (ct_tangent){.problem = problem, .factors = {.context = arena->context}};
  NEW(arena, t->derivative, 9 * (int64_t)problem->points);
  NEW(arena, t->force, problem->rows);
  NEW(arena, t->gap, problem->rows);
  *out = t;
  return ct_defer(arena, ct_arena_release, &t->factors);
}
