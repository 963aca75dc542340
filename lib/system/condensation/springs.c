/* Solves (A + R B) x = b, for the A and B of contact/plugin.h. */
#include "system/condensation/springs.h"

#include "linalg/dense.h"
#include "system/condensation/condensation.h"

static const char SINGULAR[] =
    "the matrix is not positive semi-definite, or is singular to round-off";

static contact_status respond_to_x(const ct_springs *s, double *force, double *gap) {
  COPY(s->work, force, s->problem->rows);
  if (s->dense) ct_dense_lu_solve(s->problem->rows, s->dense, s->pivots, 1, s->work);
  if (s->lu) ct_lu_solve(s->lu, s->work);
  return ct_problem_apply(s->problem, s->work, force, gap);
}

static contact_status respond_by_displacements(const ct_springs *s, double *force, double *gap) {
  const ct_sparse *h = &s->problem->constraints;
  ZERO(s->work, h->rows);
  ct_sparse_multiply(h, 1, force, s->work);
  TRY(ct_cholesky_solve(s->cholesky, 1, s->work));
  ZERO(gap, h->columns);
  ct_sparse_multiply_transposed(h, 1, s->work, gap);
  for (int32_t k = 0; k < h->columns; k++) force[k] -= s->stiffness[k] * gap[k];
  return CONTACT_OK;
}

/* I + (R - I) W */
static contact_status factor_dense(ct_springs *s) {
  const int64_t m = s->problem->rows;
  const double *w = NULL;
  TRY(ct_condensation_matrix(s->problem->condensation, &w));
  NEW(&s->factors, s->dense, m * m);
  NEW(&s->factors, s->pivots, m);
  for (int64_t j = 0; j < m; j++) {
    for (int32_t i = 0; i < m; i++) {
      s->dense[j * m + i] = (i == j) + (s->stiffness[i] - 1) * w[j * m + i];
    }
  }
  REQUIRE(s->factors.context, ct_dense_lu(s->problem->rows, s->dense, s->pivots), "%s", SINGULAR);
  return CONTACT_OK;
}

/* K + H R H' */
static contact_status factor_stiffness(ct_springs *s) {
  contact_problem *p = s->problem;
  SCOPE(scratch, p->arena.context);
  double *weights = NULL;
  NEW(scratch, weights, 9 * (int64_t)p->points);
  for (int64_t i = 0; i < p->points; i++) {
    for (int32_t k = 0; k < p->law[i].rows; k++) {
      weights[9 * i + 4 * k] = s->stiffness[p->first[i] + k];
    }
  }
  ct_sparse augmentation;
  int32_t singular = -1;
  TRY(ct_augmentation(scratch, p->condensation, weights, false, &augmentation));
  const ct_symmetric a = ct_augmented_stiffness(p, &augmentation);
  p->factorisations++;
  TRY(ct_cholesky_create(scratch->context, &a, &p->condensation->cholesky->plan, 0, &s->cholesky,
                         &singular));
  REQUIRE(scratch->context, singular < 0, "%s", SINGULAR);
  s->respond = respond_by_displacements;
  return ct_defer(&s->factors, ct_cholesky_destroy, s->cholesky);
}

/* I + R W */
static contact_status factor_flexibility(ct_springs *s) {
  const contact_problem *p = s->problem;
  const ct_sparse *w = &p->flexibility;
  SCOPE(scratch, p->arena.context);
  ct_sparse a;
  TRY(ct_sparse_begin(scratch, p->rows, p->rows, &a));
  for (int32_t pass = 0; pass < 2; pass++) {
    if (pass == 1) TRY(ct_sparse_allocate(scratch, &a));
    for (int32_t j = 0; j < p->rows; j++) {
      FOR_ENTRIES(k, w, j) ct_sparse_put(&a, w->row[k], j, s->stiffness[w->row[k]] * w->value[k]);
      ct_sparse_put(&a, j, j, 1);
    }
  }
  ct_sparse_end(&a);
  TRY(ct_lu_create(&s->factors, &a, p->points, p->first, &s->lu));
  (void)ct_lu_factor(s->lu, a.value); /* A replaced pivot changes the step, not the solution. */
  return CONTACT_OK;
}

contact_status ct_springs_factor(ct_springs *springs) {
  ct_springs *s = springs;
  contact_problem *p = s->problem;
  ct_arena_close(&s->factors);
  s->dense = NULL;
  s->lu = NULL;
  s->respond = respond_to_x;
  if (p->rows == 0) return CONTACT_OK;
  if (p->system->condensed) return factor_flexibility(s);
  bool unit = true;
  for (int32_t k = 0; k < p->rows; k++) unit = unit && s->stiffness[k] == 1;
  if (unit) return CONTACT_OK;
  TRY(ct_condense(p));
  return p->condensation->dense ? factor_dense(s) : factor_stiffness(s);
}

contact_status ct_springs_create(ct_arena *arena, contact_problem *problem, ct_springs **out) {
  ct_springs *s = NULL;
  NEW(arena, s, 1);
  *s = (ct_springs){.problem = problem, .factors = {.context = arena->context}};
  NEW(arena, s->stiffness, problem->rows);
  NEW(arena, s->work, MAX(problem->rows, problem->system->unknowns));
  *out = s;
  return ct_defer(arena, ct_arena_release, &s->factors);
}
