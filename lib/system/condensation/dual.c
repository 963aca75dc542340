#include "system/condensation/dual.h"

#include "linalg/dense.h"
#include "system/condensation/condensation.h"

/* The bounds of the spring and of the compliance. Smaller ones converge faster, and amplify
 * round-off. */
static const double FIRST = 1e-5;
static const double WEAKEST = 1e-11;

static contact_status find_matrix(const ct_dual *dual) {
  const contact_problem *p = dual->problem;
  const int64_t m = p->rows;
  double *a = dual->matrix;
  if (dual->factor) {
    const double *w = NULL;
    TRY(ct_condensation_matrix(p->condensation, &w));
    COPY(a, w, m * m);
    for (int64_t k = 0; k < m * m; k++) dual->factor[k] = (dual->spring - 1) * w[k];
    for (int64_t j = 0; j < m; j++) dual->factor[j * m + j] += 1;
    REQUIRE(p->arena.context, ct_dense_cholesky(p->rows, dual->factor),
            "the stiffness is not positive semi-definite, or is singular to round-off");
    ct_dense_cholesky_solve(p->rows, dual->factor, p->rows, a);
  } else {
    ZERO(a, m * m);
    for (int32_t j = 0; j < m; j++) {
      FOR_ENTRIES(k, &p->flexibility, j) a[j * m + p->flexibility.row[k]] = p->flexibility.value[k];
    }
  }
  for (int64_t j = 0; j < m; j++) {
    for (int64_t i = j + 1; i < m; i++) a[j * m + i] = (a[j * m + i] + a[i * m + j]) / 2;
    a[j * m + j] += dual->compliance;
  }
  ct_dense_mirror(p->rows, a);
  return CONTACT_OK;
}

contact_status ct_dual_create(ct_arena *arena, contact_problem *problem, ct_dual *dual) {
  const int64_t m = problem->rows;
  *dual = (ct_dual){.problem = problem, .spring = FIRST, .compliance = FIRST};
  NEW(arena, dual->matrix, m * m);
  NEW(arena, dual->step, m);
  if (!problem->system->condensed) {
    NEW(arena, dual->factor, m * m);
    TRY(ct_condense(problem));
  }
  return find_matrix(dual);
}

contact_status ct_dual_begin(ct_dual *dual) {
  dual->last_pull = dual->last_give = INFINITY;
  if (dual->spring == FIRST && dual->compliance == FIRST) return CONTACT_OK;
  dual->spring = dual->compliance = FIRST;
  return find_matrix(dual);
}

/* Weakens a term if what it leaves is much of the residual, and falls slowly. */
static bool weaken(double *term, double left, double *last, double residual) {
  const bool weakens = left > 0.3 * *last && left > 0.5 * residual && *term > 2 * WEAKEST;
  *last = weakens ? (double)INFINITY : left;
  if (weakens) *term /= 100;
  return weakens;
}

static double find_change(const ct_dual *dual, const ct_iterate *it, const double *force) {
  for (int32_t k = 0; k < dual->problem->rows; k++) dual->step[k] = force[k] - it->force[k];
  return ct_norm(dual->problem->rows, dual->step);
}

contact_status ct_dual_move(ct_dual *dual, ct_iterate *it, const double *force) {
  const contact_problem *p = dual->problem;
  const double give = dual->compliance * find_change(dual, it, force);
  if (dual->factor) ct_dense_cholesky_solve(p->rows, dual->factor, 1, dual->step);
  TRY(ct_iterate_advance(it, dual->step));
  if (it->stop) return CONTACT_OK;
  const double residual = ct_problem_last_residual(p) * p->reference;
  const double pull = find_change(dual, it, force);
  const bool looser = weaken(&dual->spring, pull, &dual->last_pull, residual);
  const bool harder = weaken(&dual->compliance, give, &dual->last_give, residual);
  return looser || harder ? find_matrix(dual) : CONTACT_OK;
}
