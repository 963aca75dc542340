/* Replaces the library's factorisation with one's own. A plain dense Cholesky stands in here for a
 * host's sparse solver: `factor`, `solve` and `destroy` are all that is needed. */
#include <contact/plugin.h>

#include "chain.h"

typedef struct cholesky {
  int64_t order;
  double l[]; /* Column after column. */
} cholesky;

/* Returns the column whose pivot is not positive, or -1. */
static int32_t eliminate(int64_t n, double *l) {
  for (int64_t j = 0; j < n; j++) {
    for (int64_t k = 0; k < j; k++) {
      for (int64_t i = j; i < n; i++) l[j * n + i] -= l[k * n + i] * l[k * n + j];
    }
    if (!(l[j * n + j] > 0)) return (int32_t)j;
    const double pivot = sqrt(l[j * n + j]);
    for (int64_t i = j; i < n; i++) l[j * n + i] /= pivot;
  }
  return -1;
}

static contact_status factor(contact_context *context, void *calls, const contact_matrix *lower,
                             void **out, int32_t *singular) {
  const int64_t n = lower->rows;
  cholesky *c = n <= 10000 ? calloc(1, sizeof *c + (size_t)(n * n) * sizeof(double)) : NULL;
  if (!c) {
    contact_context_set_message(context, "no room for a dense matrix of order %d", lower->rows);
    return CONTACT_ERROR_MEMORY;
  }
  ++*(int *)calls;
  c->order = n;
  for (int64_t j = 0; j < n; j++) {
    for (int64_t k = lower->start[j]; k < lower->start[j + 1]; k++)
      c->l[j * n + lower->row_index[k]] = lower->values[k];
  }
  *singular = eliminate(n, c->l);
  if (*singular < 0) *out = c;
  if (*singular >= 0) free(c);
  return CONTACT_OK;
}

static contact_status solve(void *handle, int32_t count, double *x) {
  const cholesky *c = handle;
  const int64_t n = c->order;
  for (; count > 0; count--, x += n) {
    for (int64_t j = 0; j < n; j++) {
      x[j] /= c->l[j * n + j];
      for (int64_t i = j + 1; i < n; i++) x[i] -= c->l[j * n + i] * x[j];
    }
    for (int64_t j = n - 1; j >= 0; j--) {
      for (int64_t i = j + 1; i < n; i++) x[j] -= c->l[j * n + i] * x[i];
      x[j] /= c->l[j * n + j];
    }
  }
  return CONTACT_OK;
}

int main(void) {
  int calls = 0;
  const contact_backend backend = {.size = sizeof backend,
                                   .name = "dense",
                                   .data = &calls,
                                   .factor = factor,
                                   .solve = solve,
                                   .destroy = free};
  contact_context *context = NULL;
  check(NULL, contact_context_create(&context));
  check(context, contact_context_set_backend(context, &backend));
  const int status = solve_chain(context, NULL);
  contact_context_destroy(context);
  printf("factorisations: %d\n", calls);
  return calls == 1 ? status : EXIT_FAILURE;
}
