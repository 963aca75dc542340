/* Factors for a stiffness whose contact is too large for a dense block. */
#include "linalg/dense.h"
#include "solver/tangent.h"
#include "system/condensation/condensation.h"

/* The compliance that stands in for a closed constraint. */
static const double SOFTENING = 1e-4;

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

contact_status ct_tangent_factor_sparse(ct_tangent *t) {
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
