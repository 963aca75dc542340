#include "linalg/direct/gram.h"

#include "linalg/dense.h"
#include "linalg/direct/cholesky.h"

enum { LARGEST_DENSE = 150 };

struct ct_gram {
  int32_t order;
  double *sum, *factor; /* The dense form; NULL in the sparse one. */
  ct_arena terms, factors;
  ct_triplets entries;
  ct_cholesky *cholesky;
};

contact_status ct_gram_create(ct_arena *arena, int32_t order, ct_gram **out) {
  ct_gram *g = NULL;
  NEW(arena, g, 1);
  *g = (ct_gram){.order = order,
                 .terms.context = arena->context,
                 .factors.context = arena->context,
                 .entries = {.arena = &g->terms, .rows = order, .columns = order}};
  if (order <= LARGEST_DENSE) {
    NEW(arena, g->sum, order * order);
    NEW(arena, g->factor, order * order);
  }
  TRY(ct_defer(arena, ct_arena_release, &g->terms));
  TRY(ct_defer(arena, ct_arena_release, &g->factors));
  *out = g;
  return CONTACT_OK;
}

contact_status ct_gram_add(ct_gram *gram, const ct_sparse *a, int32_t i, int32_t j, double weight) {
  if (weight == 0) return CONTACT_OK;
  FOR_ENTRIES(right, a, j) {
    const int32_t column = a->row[right];
    for (int64_t k = a->start[i + 1] - 1; k >= a->start[i] && a->row[k] >= column; k--) {
      const double value = weight * a->value[k] * a->value[right];
      if (gram->sum) gram->sum[column * gram->order + a->row[k]] += value;
      if (!gram->sum) TRY(ct_triplets_add(&gram->entries, a->row[k], column, value));
    }
  }
  return CONTACT_OK;
}

static contact_status factor_sparse(ct_gram *g, double ridge, bool *definite) {
  ct_sparse lower;
  ct_plan plan;
  int32_t singular = -1;
  for (int32_t j = 0; j < g->order; j++) TRY(ct_triplets_add(&g->entries, j, j, ridge));
  ct_arena_close(&g->factors);
  TRY(ct_triplets_compress(&g->factors, &g->entries, &lower));
  g->entries.count = 0;
  const ct_symmetric a = {.order = g->order, .term = {&lower}};
  TRY(ct_cholesky_plan(&g->factors, &a, CT_ORDER_AMD, &plan));
  TRY(ct_cholesky_create(g->factors.context, &a, &plan, 0, &g->cholesky, &singular));
  *definite = singular < 0;
  return *definite ? ct_defer(&g->factors, ct_cholesky_destroy, g->cholesky) : CONTACT_OK;
}

contact_status ct_gram_factor(ct_gram *gram, double ridge, bool *definite) {
  const int32_t n = gram->order;
  if (!gram->sum) return factor_sparse(gram, ridge, definite);
  COPY(gram->factor, gram->sum, n * n);
  ZERO(gram->sum, n * n);
  for (int32_t j = 0; j < n; j++) gram->factor[j * n + j] += ridge;
  *definite = ct_dense_cholesky(n, gram->factor);
  return CONTACT_OK;
}

contact_status ct_gram_solve(const ct_gram *gram, double *x) {
  if (!gram->sum) return ct_cholesky_solve(gram->cholesky, 1, x);
  ct_dense_cholesky_solve(gram->order, gram->factor, 1, x);
  return CONTACT_OK;
}
