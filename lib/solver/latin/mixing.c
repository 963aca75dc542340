/* Each step combines the last few so as to make the change least. That assumes an affine map, and
 * contact is affine only while no state changes. So a combination that makes things much worse is
 * replaced by the plain step, and the memory starts anew. */
#include "solver/latin/mixing.h"

#include "linalg/dense.h"
#include "system/team.h"

/* Entries that stay in cache while all differences pass. */
enum { BLOCK = 4096 };

/* A combination is given up if its change is this many times the least so far. */
static const double WORSE = 3;

/* Keeps the fit from a long step that has next to no effect, as when a body crosses a gap. */
static const double RIDGE = 1e-12;

contact_status ct_mixing_create(ct_arena *arena, int32_t size, int32_t memory, double relaxation,
                                ct_mixing *out) {
  *out = (ct_mixing){
      .context = arena->context, .size = size, .memory = memory, .relaxation = relaxation};
  if (memory == 0) return CONTACT_OK;
  NEW(arena, out->steps, (int64_t)size * memory);
  NEW(arena, out->effects, (int64_t)size * memory);
  NEW(arena, out->gram, memory * memory);
  NEW(arena, out->matrix, memory * memory);
  NEW(arena, out->products, 2 * memory + 1);
  NEW(arena, out->plain, size);
  NEW(arena, out->change, size);
  return CONTACT_OK;
}

void ct_mixing_restart(ct_mixing *a) {
  a->count = a->next = 0;
  a->least = -1;
}

/* Stores the differences from the last iterate, and leaves in `products` those of the effects with
 * the change. */
static contact_status remember(ct_mixing *a, const double *plain, const double *change) {
  const int64_t n = a->size;
  const int32_t newest = a->next;
  double *step = a->steps + newest * n;
  double *effect = a->effects + newest * n;
  for (int64_t k = 0; k < n; k++) {
    step[k] = plain[k] - a->plain[k];
    effect[k] = change[k] - a->change[k];
  }
  a->next = (newest + 1) % a->memory;
  a->count = MAX(a->count, newest + 1);
#pragma omp parallel for num_threads(contact_context_threads(a->context)) if (n > BLOCK)
  for (int32_t j = 0; j < a->count; j++) {
    a->products[j] = ct_dot(a->size, a->effects + j * n, change);
    a->products[a->count + j] = ct_dot(a->size, a->effects + j * n, effect);
  }
  a->products[2 * a->count] = ct_dot(a->size, step, step);
  TRY(ct_team_sum(a->context, 2 * a->count + 1, a->products));
  for (int32_t j = 0; j < a->count; j++)
    a->gram[j * a->memory + newest] = a->gram[newest * a->memory + j] = a->products[a->count + j];
  double *diagonal = &a->gram[newest * a->memory + newest];
  *diagonal += RIDGE * (*diagonal + a->products[2 * a->count]);
  return CONTACT_OK;
}

/* Turns `products` into the weights of the best combination, or forgets the differences. */
static void fit(ct_mixing *a) {
  const int32_t n = a->count;
  for (int32_t j = 0; j < n; j++) COPY(a->matrix + j * n, a->gram + j * a->memory, n);
  if (ct_dense_cholesky(n, a->matrix)) {
    ct_dense_cholesky_solve(n, a->matrix, 1, a->products);
  } else {
    a->count = a->next = 0;
  }
}

static void combine(const ct_mixing *a, double *x) {
#pragma omp parallel for num_threads(contact_context_threads(a->context)) if (a->size > BLOCK)
  for (int32_t first = 0; first < a->size; first += BLOCK) {
    const int32_t n = MIN(BLOCK, a->size - first);
    for (int64_t j = 0; j < a->count; j++)
      ct_axpy(n, -a->products[j], a->steps + j * a->size + first, x + first);
  }
}

contact_status ct_mixing_step(ct_mixing *a, double *x, const double *change) {
  ct_axpy(a->size, a->relaxation, change, x);
  if (a->memory == 0) return CONTACT_OK;
  double square = ct_dot(a->size, change, change);
  TRY(ct_team_sum(a->context, 1, &square));
  const double norm = sqrt(square);
  if (a->count > 0 && !(norm <= WORSE * a->least)) {
    COPY(x, a->plain, a->size);
    a->count = a->next = 0;
    return CONTACT_OK;
  }
  const bool was_plain = a->count == 0;
  if (a->least >= 0) {
    TRY(remember(a, x, change));
    fit(a);
  }
  a->least = was_plain ? norm : fmin(a->least, norm);
  COPY(a->plain, x, a->size);
  COPY(a->change, change, a->size);
  combine(a, x);
  return CONTACT_OK;
}
