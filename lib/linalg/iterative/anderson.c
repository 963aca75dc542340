#include "linalg/iterative/anderson.h"

#include "linalg/dense.h"

/* Entries that stay in cache while all differences pass. */
enum { BLOCK = 4096 };

/* The share of its diagonal that is added to the Gram matrix, whose columns grow dependent. */
static const double LEAST_SHIFT = 1e-12;

struct ct_anderson {
  contact_context *context;
  ct_anderson_shape shape;
  int64_t steps;                       /* Since the reset. */
  double *residuals, *images;          /* Rings of `depth` differences between steps. */
  double *residual, *weighted, *image; /* Of the last step. */
  double *gram, *factor;
  double *share; /* Of each difference in the mix; then workspace for a new row of `gram`. */
};

contact_status ct_anderson_create(ct_arena *arena, ct_anderson_shape shape, ct_anderson **out) {
  const int64_t depth = shape.depth;
  ct_anderson *a = NULL;
  NEW(arena, a, 1);
  *a = (ct_anderson){.context = arena->context, .shape = shape};
  NEW(arena, a->residuals, depth * shape.order);
  NEW(arena, a->images, depth * shape.length);
  NEW(arena, a->residual, shape.order);
  NEW(arena, a->weighted, shape.order);
  NEW(arena, a->image, shape.length);
  NEW(arena, a->gram, depth * depth);
  NEW(arena, a->factor, depth * depth);
  NEW(arena, a->share, 2 * depth);
  *out = a;
  return CONTACT_OK;
}

void ct_anderson_reset(ct_anderson *anderson) { anderson->steps = 0; }

static double *subtract(int32_t n, const double *x, const double *y, double *difference) {
  for (int32_t i = 0; i < n; i++) difference[i] = x[i] - y[i];
  return difference;
}

/* Puts the differences from the last step in place of the oldest. */
static contact_status remember(ct_anderson *a, int32_t count, const double *residual,
                               const double *weighted, const double *image) {
  const ct_anderson_shape s = a->shape;
  const int64_t slot = (a->steps - 1) % s.depth;
  subtract(s.order, residual, a->residual, a->residuals + slot * s.order);
  const double *step = subtract(s.length, image, a->image, a->images + slot * s.length);
  const double *effect = subtract(s.order, weighted, a->weighted, a->weighted);
  double *row = a->share + count;
#pragma omp parallel for num_threads(contact_context_threads(a->context)) if (s.order > BLOCK)
  for (int64_t k = 0; k < count; k++) {
    a->share[k] = ct_dot(s.order, a->residuals + k * s.order, weighted);
    row[k] = ct_dot(s.order, a->residuals + k * s.order, effect);
  }
  if (s.ridge > 0) row[slot] += s.ridge * ct_dot(s.length, step, step);
  if (s.sum) TRY(s.sum(a->context, 2 * (int64_t)count, a->share));
  for (int64_t k = 0; k < count; k++)
    a->gram[slot * s.depth + k] = a->gram[k * s.depth + slot] = row[k];
  return CONTACT_OK;
}

static bool factor_gram(const ct_anderson *a, int32_t count, double shift) {
  for (int64_t k = 0; k < count; k++) {
    COPY(a->factor + k * count, a->gram + k * a->shape.depth, count);
    a->factor[k * count + k] *= 1 + shift;
  }
  return ct_dense_cholesky(count, a->factor);
}

static void combine(const ct_anderson *a, int32_t count, double *x) {
  const int32_t length = a->shape.length;
#pragma omp parallel for num_threads(contact_context_threads(a->context)) if (length > BLOCK)
  for (int32_t first = 0; first < length; first += BLOCK) {
    for (int64_t k = 0; k < count; k++)
      ct_axpy(MIN(BLOCK, length - first), -a->share[k], a->images + k * length + first, x + first);
  }
}

contact_status ct_anderson_mix(ct_anderson *anderson, const double *residual,
                               const double *weighted, double *image) {
  ct_anderson *a = anderson;
  const int32_t count = (int32_t)MIN(a->steps, a->shape.depth);
  if (count > 0) TRY(remember(a, count, residual, weighted, image));
  COPY(a->residual, residual, a->shape.order);
  COPY(a->weighted, weighted, a->shape.order);
  COPY(a->image, image, a->shape.length);
  a->steps++;
  if (count == 0) return CONTACT_OK;
  if (factor_gram(a, count, LEAST_SHIFT) || factor_gram(a, count, sqrt(LEAST_SHIFT))) {
    ct_dense_cholesky_solve(count, a->factor, 1, a->share);
    combine(a, count, image);
  } else {
    a->steps = 1;
  }
  return CONTACT_OK;
}

bool ct_anderson_has_mixed(const ct_anderson *anderson) { return anderson->steps > 1; }

void ct_anderson_retreat(ct_anderson *anderson, double *x) {
  COPY(x, anderson->image, anderson->shape.length);
  anderson->steps = 1;
}
