#include "linalg/direct/cholesky.h"

#include "core/context.h"

/* Counts the entries of a term in their new places, or once `out` is allocated, puts them. */
static void scatter(const ct_sparse *term, const int32_t *place, ct_sparse *out) {
  for (int32_t j = 0; term && j < term->columns; j++) {
    if (place[j] < 0) continue;
    FOR_ENTRIES(k, term, j) {
      const int32_t i = place[term->row[k]];
      if (i >= 0) ct_sparse_put(out, MAX(i, place[j]), MIN(i, place[j]), term->value[k]);
    }
  }
}

/* The lower triangle in the order of elimination, with every diagonal entry present. */
static contact_status permute(ct_arena *arena, const ct_symmetric *a, const ct_plan *plan,
                              ct_sparse *out) {
  int32_t *place = NULL;
  NEW(arena, place, a->order);
  for (int32_t j = 0; j < a->order; j++) place[j] = -1;
  for (int32_t k = 0; k < plan->count; k++) place[plan->unknown[k]] = k;
  TRY(ct_sparse_begin(arena, plan->count, plan->count, out));
  for (int32_t pass = 0; pass < 2; pass++) {
    if (pass == 1) TRY(ct_sparse_allocate(arena, out));
    for (int32_t k = 0; k < plan->count; k++) ct_sparse_put(out, k, k, 0);
    for (int32_t t = 0; t < CT_TERMS; t++) scatter(a->term[t], place, out);
  }
  ct_sparse_end(out);
  return CONTACT_OK;
}

/* Round-off can leave a singular matrix with a tiny positive pivot. */
static int32_t first_weak_pivot(const ct_cholesky *c, const ct_sparse *lower, double least) {
  if (!c->backend.diagonal) return -1;
  c->backend.diagonal(c->factor, c->work);
  for (int32_t k = 0; k < lower->columns; k++) {
    if (!(c->work[k] * c->work[k] > least * lower->value[lower->start[k]])) return k;
  }
  return -1;
}

static contact_status factor(ct_arena *arena, ct_cholesky *c, const ct_symmetric *a,
                             double least_pivot, int32_t *column) {
  SCOPE(scratch, arena->context);
  ct_sparse lower;
  TRY(permute(scratch, a, &c->plan, &lower));
  const contact_matrix view = ct_sparse_view(&lower, CONTACT_LOWER);
  contact_context *context = arena->context;
  TRY_PLUGIN(context, c->backend.name,
             c->backend.factor(context, c->backend.data, &view, &c->factor, column));
  ct_record_factorisation(context, (ct_factorisation){c->backend.name, c->plan.fill.flops});
  if (*column >= c->plan.count)
    return FAIL(context, CONTACT_ERROR_BACKEND, "'%s' failed at a column that does not exist",
                c->backend.name);
  if (*column >= 0) return CONTACT_OK;
  TRY(ct_defer(arena, c->backend.destroy, c->factor));
  *column = first_weak_pivot(c, &lower, least_pivot);
  return CONTACT_OK;
}

contact_status ct_cholesky_create(contact_context *context, const ct_symmetric *a,
                                  const ct_plan *plan, double least_pivot, ct_cholesky **out,
                                  int32_t *singular) {
  SCOPE(arena, context);
  ct_cholesky *c = NULL;
  *out = NULL;
  NEW(arena, c, 1);
  *c = (ct_cholesky){
      .backend = *ct_backend_for(context, plan->fill), .order = a->order, .plan = *plan};
  CLONE(arena, c->plan.unknown, plan->unknown, plan->count);
  NEW(arena, c->work, plan->count);
  int32_t column = -1;
  if (plan->count > 0) TRY(factor(arena, c, a, least_pivot, &column));
  *singular = column < 0 ? -1 : plan->unknown[column];
  if (column >= 0) return CONTACT_OK;
  c->arena = ct_arena_move(arena);
  *out = c;
  return CONTACT_OK;
}

void ct_cholesky_destroy(void *cholesky) {
  if (cholesky) ct_arena_close(&((ct_cholesky *)cholesky)->arena);
}

static void gather(const ct_cholesky *c, const double *x, double *w) {
  for (int32_t k = 0; k < c->plan.count; k++) w[k] = x[c->plan.unknown[k]];
}

static void spread(const ct_cholesky *c, const double *w, double *x) {
  ZERO(x, c->order);
  for (int32_t k = 0; k < c->plan.count; k++) x[c->plan.unknown[k]] = w[k];
}

contact_status ct_cholesky_solve(ct_cholesky *cholesky, int32_t count, double *x) {
  ct_cholesky *c = cholesky;
  RESERVE(&c->arena, c->work, (int64_t)count * c->plan.count);
  for (int64_t v = 0; v < count; v++) gather(c, x + v * c->order, c->work + v * c->plan.count);
  if (c->plan.count > 0 && count > 0)
    TRY_PLUGIN(c->arena.context, c->backend.name, c->backend.solve(c->factor, count, c->work));
  for (int64_t v = 0; v < count; v++) spread(c, c->work + v * c->plan.count, x + v * c->order);
  return CONTACT_OK;
}

contact_status ct_cholesky_forward(const ct_cholesky *cholesky, const double *x, double *w) {
  const ct_cholesky *c = cholesky;
  gather(c, x, w);
  if (c->plan.count > 0)
    TRY_PLUGIN(c->arena.context, c->backend.name, c->backend.forward(c->factor, w));
  return CONTACT_OK;
}

contact_status ct_cholesky_backward(const ct_cholesky *cholesky, double *w, double *x) {
  const ct_cholesky *c = cholesky;
  if (c->plan.count > 0)
    TRY_PLUGIN(c->arena.context, c->backend.name, c->backend.backward(c->factor, w));
  spread(c, w, x);
  return CONTACT_OK;
}
