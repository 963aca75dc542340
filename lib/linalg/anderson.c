#include "linalg/anderson.h"

#include "linalg/dense.h"

/* The share of its diagonal that is added to the Gram matrix, whose columns grow dependent. */
static const double LEAST_SHIFT = 1e-12;

struct ct_anderson {
  int32_t order, length, depth;
  int64_t steps;                       /* Since the reset. */
  double *residuals, *images;          /* Rings of `depth` differences between steps. */
  double *residual, *weighted, *image; /* Of the last step. */
  double *gram, *factor, *share;
};

contact_status ct_anderson_create(ct_arena *arena, int32_t order, int32_t length, int32_t depth,
                                  ct_anderson **out) {
  ct_anderson *a = NULL;
  NEW(arena, a, 1);
  *a = (ct_anderson){.order = order, .length = length, .depth = depth};
  NEW(arena, a->residuals, (int64_t)depth * order);
  NEW(arena, a->images, (int64_t)depth * length);
  NEW(arena, a->residual, order);
  NEW(arena, a->weighted, order);
  NEW(arena, a->image, length);
  NEW(arena, a->gram, (int64_t)depth * depth);
  NEW(arena, a->factor, (int64_t)depth * depth);
  NEW(arena, a->share, depth);
  *out = a;
  return CONTACT_OK;
}

void ct_anderson_reset(ct_anderson *anderson) { anderson->steps = 0; }

static void subtract(int32_t n, const double *x, const double *y, double *difference) {
  for (int32_t i = 0; i < n; i++) difference[i] = x[i] - y[i];
}

/* Puts the differences from the last step in place of the oldest. */
static void remember(ct_anderson *a, int32_t count, const double *residual, const double *weighted,
                     const double *image) {
  const int64_t slot = (a->steps - 1) % a->depth;
  subtract(a->order, residual, a->residual, a->residuals + slot * a->order);
  subtract(a->length, image, a->image, a->images + slot * a->length);
  subtract(a->order, weighted, a->weighted, a->weighted);
  for (int64_t k = 0; k < count; k++) {
    const double *column = a->residuals + k * a->order;
    a->gram[slot * a->depth + k] = a->gram[k * a->depth + slot] =
        ct_dot(a->order, column, a->weighted);
    a->share[k] = ct_dot(a->order, column, weighted);
  }
}

static bool factor_gram(const ct_anderson *a, int32_t count, double shift) {
  for (int64_t k = 0; k < count; k++) {
    COPY(a->factor + k * count, a->gram + k * a->depth, count);
    a->factor[k * count + k] *= 1 + shift;
  }
  return ct_dense_cholesky(count, a->factor);
}

void ct_anderson_mix(ct_anderson *anderson, const double *residual, const double *weighted,
                     double *image) {
  ct_anderson *a = anderson;
  const int32_t count = (int32_t)MIN(a->steps, a->depth);
  if (count > 0) remember(a, count, residual, weighted, image);
  COPY(a->residual, residual, a->order);
  COPY(a->weighted, weighted, a->order);
  COPY(a->image, image, a->length);
  a->steps++;
  if (count == 0) return;
  if (!factor_gram(a, count, LEAST_SHIFT) && !factor_gram(a, count, sqrt(LEAST_SHIFT))) {
    a->steps = 1;
    return;
  }
  ct_dense_cholesky_solve(count, a->factor, 1, a->share);
  for (int64_t k = 0; k < count; k++)
    ct_axpy(a->length, -a->share[k], a->images + k * a->length, image);
}
