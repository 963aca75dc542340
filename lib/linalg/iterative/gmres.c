#include "linalg/iterative/gmres.h"

#include "linalg/dense.h"

typedef struct arnoldi {
  int32_t order;
  double *basis;    /* Orthonormal vectors, one after the other. */
  double *triangle; /* The rotated Hessenberg matrix, packed by columns. */
  double *cosine, *sine, *right_side;
} arnoldi;

static double *vector(const arnoldi *s, int32_t k) { return s->basis + (int64_t)k * s->order; }

static double *column(const arnoldi *s, int32_t k) {
  return s->triangle + (int64_t)k * (k + 1) / 2;
}

/* Makes vector k + 1 orthonormal to the others, and returns its length before scaling. */
static double orthogonalise(const arnoldi *s, int32_t k) {
  double *w = vector(s, k + 1);
  double *h = column(s, k);
  ZERO(h, k + 1);
  ct_orthogonalise(s->order, k + 1, s->basis, w, h);
  return ct_normalise(s->order, w);
}

/* Rotates column k to triangular form; false if it adds nothing, as when A is singular. */
static bool rotate(const arnoldi *s, int32_t k, double below) {
  double *h = column(s, k);
  for (int32_t i = 0; i < k; i++) {
    const double upper = s->cosine[i] * h[i] + s->sine[i] * h[i + 1];
    h[i + 1] = s->cosine[i] * h[i + 1] - s->sine[i] * h[i];
    h[i] = upper;
  }
  const double length = hypot(h[k], below);
  if (!(length > 0) || !isfinite(length)) return false;
  s->cosine[k] = h[k] / length;
  s->sine[k] = below / length;
  h[k] = length;
  s->right_side[k + 1] = -s->sine[k] * s->right_side[k];
  s->right_side[k] *= s->cosine[k];
  return true;
}

static void combine(const arnoldi *s, int32_t count, double *x) {
  ZERO(x, s->order);
  for (int32_t k = count - 1; k >= 0; k--) {
    const double weight = s->right_side[k] / column(s, k)[k];
    ct_axpy(k, -weight, column(s, k), s->right_side);
    ct_axpy(s->order, weight, vector(s, k), x);
  }
}

contact_status ct_gmres(contact_context *context, const ct_operator *a, const double *b, double *x,
                        ct_krylov *control) {
  SCOPE(scratch, context);
  const int32_t limit = MIN(control->limit, a->order);
  arnoldi s = {.order = a->order};
  CLONE(scratch, s.basis, b, s.order);
  NEW(scratch, s.cosine, limit);
  NEW(scratch, s.sine, limit);
  NEW(scratch, s.right_side, (int64_t)limit + 1);
  s.right_side[0] = ct_normalise(s.order, s.basis);
  int32_t k = 0;
  for (; k < limit && fabs(s.right_side[k]) > control->tolerance; k++) {
    RESERVE(scratch, s.basis, ((int64_t)k + 2) * s.order);
    RESERVE(scratch, s.triangle, ((int64_t)k + 1) * (k + 2) / 2);
    COPY(x, vector(&s, k), s.order);
    if (a->precondition) TRY(a->precondition(a->data, x));
    TRY(a->multiply(a->data, x, vector(&s, k + 1)));
    if (!rotate(&s, k, orthogonalise(&s, k))) break;
  }
  control->iterations = k;
  control->residual = fabs(s.right_side[k]);
  combine(&s, k, x);
  return a->precondition && k > 0 ? a->precondition(a->data, x) : CONTACT_OK;
}
