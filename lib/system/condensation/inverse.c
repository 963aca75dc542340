#include "system/condensation/inverse.h"

#include "linalg/dense.h"
#include "linalg/direct/cholesky.h"
#include "linalg/direct/lu.h"
#include "linalg/iterative/gmres.h"

enum { POLISHING = 30 };

/* With a unit diagonal, a matrix that magnifies a load this much is singular to round-off. */
static const double SINGULAR = 1e13;

/* The fraction of a load that an unsymmetric solve aims to leave, and may leave at worst. */
static const double EXACT = 1e-15;
static const double INEXACT = 1e-8;

struct ct_inverse {
  contact_context *context;
  double *scale; /* 1 / sqrt of the diagonal. */
  double *load;
  ct_cholesky *cholesky;
  ct_sparse scaled; /* Only if unsymmetric, like the next two. */
  ct_lu *lu;
  double left; /* The fraction of its load that the last solve left. */
};

static contact_status multiply(void *data, const double *x, double *y) {
  const ct_inverse *inverse = data;
  ZERO(y, inverse->scaled.rows);
  ct_sparse_multiply(&inverse->scaled, 1, x, y);
  return CONTACT_OK;
}

static contact_status precondition(void *data, double *x) {
  ct_lu_solve(((ct_inverse *)data)->lu, x);
  return CONTACT_OK;
}

static contact_status solve_unsymmetric(ct_inverse *inverse, double *x) {
  const int32_t n = inverse->scaled.rows;
  for (int32_t j = 0; j < n; j++) inverse->load[j] = inverse->scale[j] * x[j];
  const double size = ct_norm(n, inverse->load);
  ct_krylov control = {.tolerance = EXACT * size, .limit = POLISHING};
  const ct_operator k = {n, inverse, multiply, precondition};
  TRY(ct_gmres(inverse->context, &k, inverse->load, x, &control));
  ct_sparse_multiply(&inverse->scaled, -1, x, inverse->load);
  inverse->left = size > 0 ? ct_norm(n, inverse->load) / size : 0;
  for (int32_t j = 0; j < n; j++) x[j] *= inverse->scale[j];
  return CONTACT_OK;
}

contact_status ct_inverse_apply(ct_inverse *inverse, int32_t count, double *x) {
  if (inverse->cholesky) return ct_cholesky_solve(inverse->cholesky, count, x);
  for (int64_t v = 0; v < count; v++) TRY(solve_unsymmetric(inverse, x + v * inverse->scaled.rows));
  return CONTACT_OK;
}

static contact_status factor_unsymmetric(ct_arena *arena, const ct_sparse *k, ct_inverse *inverse) {
  inverse->scaled = *k;
  NEW(arena, inverse->scaled.value, k->start[k->columns]);
  for (int32_t j = 0; j < k->columns; j++) {
    FOR_ENTRIES(e, k, j) {
      inverse->scaled.value[e] = k->value[e] * inverse->scale[j] * inverse->scale[k->row[e]];
    }
  }
  TRY(ct_lu_create(arena, k, 0, NULL, &inverse->lu));
  (void)ct_lu_factor(inverse->lu, inverse->scaled.value);
  return CONTACT_OK;
}

static contact_status factor_symmetric(ct_arena *arena, const ct_sparse *k, const bool *fixed,
                                       ct_inverse *inverse) {
  const ct_symmetric a = {.order = k->rows, .term = {k}, .skip = fixed};
  ct_plan plan;
  int32_t singular = -1;
  TRY(ct_cholesky_plan(arena, &a, CT_ORDER_AUTO, &plan));
  TRY(ct_cholesky_create(arena->context, &a, &plan, 1 / SINGULAR, &inverse->cholesky, &singular));
  return ct_defer(arena, ct_cholesky_destroy, inverse->cholesky);
}

/* Pivots can hide a floating body, but two steps of inverse iteration cannot. */
static contact_status probe(ct_inverse *inverse, int32_t n, bool *regular) {
  SCOPE(scratch, inverse->context);
  double *x = NULL;
  NEW(scratch, x, n);
  for (int32_t j = 0; j < n; j++) x[j] = 1 + sin(j);
  (void)ct_normalise(n, x);
  for (int32_t step = 0; step < 2 && *regular; step++) {
    for (int32_t j = 0; j < n; j++) x[j] /= inverse->scale[j];
    TRY(ct_inverse_apply(inverse, 1, x));
    for (int32_t j = 0; j < n; j++) x[j] /= inverse->scale[j];
    *regular = ct_normalise(n, x) < SINGULAR && inverse->left < INEXACT;
  }
  return CONTACT_OK;
}

contact_status ct_inverse_create(ct_arena *arena, const ct_sparse *k, bool symmetric,
                                 const bool *fixed, ct_inverse **out) {
  SCOPE(kept, arena->context);
  ct_inverse *inverse = NULL;
  *out = NULL;
  NEW(kept, inverse, 1);
  inverse->context = arena->context;
  NEW(kept, inverse->scale, k->rows);
  NEW(kept, inverse->load, k->rows);
  for (int32_t j = 0; j < k->rows; j++) {
    const double diagonal = ct_sparse_at(k, j, j);
    inverse->scale[j] = diagonal > 0 ? 1 / sqrt(diagonal) : 1;
  }
  TRY(symmetric ? factor_symmetric(kept, k, fixed, inverse) : factor_unsymmetric(kept, k, inverse));
  bool regular = inverse->cholesky || inverse->lu;
  TRY(probe(inverse, k->rows, &regular));
  if (!regular) return CONTACT_OK;
  ct_arena_adopt(arena, kept);
  *out = inverse;
  return CONTACT_OK;
}
