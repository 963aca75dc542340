#include "solver/tangent.h"

#include "linalg/dense.h"
#include "linalg/gmres.h"
#include "system/condensation.h"

enum {
  ALWAYS_FACTOR = 48, /* Rows up to which factoring costs less than a few products. */
  POLISHING = 8,      /* Iterations with exact factors. */
  LONGEST_KRYLOV = 400
};

/* In the sparse form, the compliance that stands in for a closed constraint. */
static const double SOFTENING = 1e-4;

/* out = (I - D + weight) force + (D + weight) gap, on the rows of one point. */
static void combine(const ct_tangent *t, int32_t point, const double *force, const double *gap,
                    double *out) {
  const int32_t rows = t->problem->law[point].rows;
  const double *d = t->derivative + 9 * (int64_t)point;
  for (int32_t a = 0; a < rows; a++) {
    double sum = t->weight * (force[a] + gap[a]);
    for (int32_t b = 0; b < rows; b++)
      sum += ((a == b) - d[3 * a + b]) * force[b] + d[3 * a + b] * gap[b];
    out[a] = sum;
  }
}

static void combine_all(const ct_tangent *t, const double *force, const double *gap, double *out) {
  for (int32_t i = 0; i < t->problem->points; i++) {
    const int32_t first = t->problem->first[i];
    combine(t, i, force + first, gap + first, out + first);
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
  int32_t *pivots;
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

/* Without the coupling of shear to pressure, D is symmetric, and J x = b says l = E^-1 b - T y for
 * E = I - D + weight and T = E^-1 (D + weight). So it takes a solve with K + H T H'. */
typedef struct sparse_factors {
  ct_cholesky *cholesky;
  double *inverse, *springs; /* E^-1 and T, 3 x 3 for each point. */
  double *displacement;
} sparse_factors;

static void multiply_blocks(const contact_problem *p, const double *blocks, const double *x,
                            double *y) {
  for (int32_t i = 0; i < p->points; i++) {
    const int32_t rows = p->law[i].rows;
    for (int32_t a = 0; a < rows; a++) {
      y[p->first[i] + a] = ct_dot(rows, blocks + 9 * (int64_t)i + 3 * a, x + p->first[i]);
    }
  }
}

static contact_status solve_sparse(const ct_tangent *t, double *x) {
  const contact_problem *p = t->problem;
  const sparse_factors *f = t->preconditioner;
  multiply_blocks(p, f->inverse, x, t->force);
  ZERO(f->displacement, p->system->unknowns);
  ct_sparse_multiply(&p->constraints, 1, t->force, f->displacement);
  TRY(ct_cholesky_solve(f->cholesky, 1, f->displacement));
  ZERO(t->gap, p->rows);
  ct_sparse_multiply_transposed(&p->constraints, 1, f->displacement, t->gap);
  multiply_blocks(p, f->springs, t->gap, x);
  for (int32_t k = 0; k < p->rows; k++) x[k] = t->force[k] - x[k] + t->gap[k];
  return CONTACT_OK;
}

static void find_springs(const double *d, double weight, double *inverse, double *springs) {
  double e[9];
  for (int32_t k = 0; k < 9; k++) {
    const bool diagonal = k % 4 == 0;
    const double symmetric = k == 3 || k == 6 ? 0 : d[k];
    e[k] = diagonal * (1 + fmax(weight, SOFTENING)) - symmetric;
    inverse[k] = diagonal;
    springs[k] = diagonal * weight + symmetric;
  }
  (void)ct_dense_cholesky(3, e);
  ct_dense_cholesky_solve(3, e, 3, inverse);
  ct_dense_cholesky_solve(3, e, 3, springs);
}

static contact_status factor_sparse(ct_tangent *t) {
  contact_problem *p = t->problem;
  SCOPE(scratch, p->arena.context);
  sparse_factors *f = NULL;
  NEW(&t->factors, f, 1);
  NEW(&t->factors, f->inverse, 9 * (int64_t)p->points);
  NEW(&t->factors, f->springs, 9 * (int64_t)p->points);
  NEW(&t->factors, f->displacement, p->system->unknowns);
  for (int64_t i = 0; i < p->points; i++) {
    find_springs(t->derivative + 9 * i, t->weight, f->inverse + 9 * i, f->springs + 9 * i);
  }
  ct_sparse augmentation;
  int32_t singular = -1;
  TRY(ct_augmentation(scratch, p->condensation, f->springs, false, &augmentation));
  const ct_symmetric a = ct_augmented_stiffness(p, &augmentation);
  p->factorisations++;
  TRY(ct_cholesky_create(scratch->context, &a, &p->condensation->cholesky->plan, 0, &f->cholesky,
                         &singular));
  TRY(ct_defer(&t->factors, ct_cholesky_destroy, f->cholesky));
  t->preconditioner = f;
  if (singular < 0) t->precondition = solve_sparse;
  return CONTACT_OK;
}

/* How many iterations cost as much as factoring J. */
static int32_t break_even(const contact_problem *p) {
  const ct_condensation *c = p->condensation;
  if (!c) return p->rows;
  if (c->dense) return p->rows <= ALWAYS_FACTOR ? 0 : MIN(20 + p->rows / 12, LONGEST_KRYLOV);
  const ct_fill fill = c->cholesky->plan.fill;
  return (int32_t)fmin(60 + fill.flops / (12 * fill.entries + 1), LONGEST_KRYLOV);
}

contact_status ct_tangent_solve(ct_tangent *tangent, const double *b, double tolerance, double *x) {
  ct_tangent *t = tangent;
  contact_problem *p = t->problem;
  const ct_operator j = {p->rows, t, multiply, precondition};
  ct_krylov control = {.tolerance = tolerance, .limit = break_even(p)};
  TRY(ct_gmres(p->arena.context, &j, b, x, &control));
  if (control.residual <= tolerance || !p->condensation) return CONTACT_OK;
  ct_arena_close(&t->factors);
  t->precondition = NULL;
  t->factorisations++;
  TRY(p->condensation->dense ? factor_dense(t) : factor_sparse(t));
  control.limit = p->condensation->dense && t->precondition ? POLISHING : LONGEST_KRYLOV;
  return ct_gmres(p->arena.context, &j, b, x, &control);
}

contact_status ct_tangent_create(ct_arena *arena, contact_problem *problem, ct_tangent **out) {
  ct_tangent *t = NULL;
  NEW(arena, t, 1);
  *t = (ct_tangent){.problem = problem, .factors = {arena->context}};
  NEW(arena, t->derivative, 9 * (int64_t)problem->points);
  NEW(arena, t->force, problem->rows);
  NEW(arena, t->gap, problem->rows);
  *out = t;
  return ct_defer(arena, ct_arena_release, &t->factors);
}
