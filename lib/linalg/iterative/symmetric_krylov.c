#include "linalg/iterative/symmetric_krylov.h"

#include "linalg/dense.h"

/* z = M^-1 r, and the norm of r that M gives. */
static contact_status precondition(const ct_operator *a, const double *r, double *z, double *norm) {
  COPY(z, r, a->order);
  if (a->precondition) TRY(a->precondition(a->data, z));
  *norm = sqrt(fmax(ct_dot(a->order, r, z), 0));
  return CONTACT_OK;
}

static bool goes_on(const ct_krylov *control) {
  return control->residual > control->tolerance && control->iterations < control->limit;
}

contact_status ct_conjugate_gradients(contact_context *context, const ct_operator *a,
                                      const double *b, double *x, ct_krylov *control) {
  SCOPE(scratch, context);
  const int32_t n = a->order;
  double *r = NULL;
  double *direction = NULL;
  double *work = NULL;
  double first = 0;
  CLONE(scratch, r, b, n);
  NEW(scratch, direction, n);
  NEW(scratch, work, n);
  ZERO(x, n);
  TRY(precondition(a, r, direction, &first));
  control->iterations = 0;
  control->residual = first > 0;
  for (double norm = first; goes_on(control); control->iterations++) {
    const double square = norm * norm;
    TRY(a->multiply(a->data, direction, work));
    const double curvature = ct_dot(n, direction, work);
    if (!(curvature > 0)) break;
    ct_axpy(n, square / curvature, direction, x);
    ct_axpy(n, -square / curvature, work, r);
    TRY(precondition(a, r, work, &norm));
    for (int32_t i = 0; i < n; i++) direction[i] = work[i] + norm * norm / square * direction[i];
    control->residual = norm / first;
  }
  return CONTACT_OK;
}

/* Lanczos vectors v, which are orthonormal in M, and r = M v times a length. */
typedef struct lanczos {
  double *v, *z; /* z = M^-1 r */
  double *r, *r_before;
  double alpha, beta, beta_before; /* The last diagonal entry, and the lengths of the two r. */
} lanczos;

static contact_status next_vector(const ct_operator *a, lanczos *l) {
  const int32_t n = a->order;
  double *next = l->r_before;
  for (int32_t i = 0; i < n; i++) l->v[i] = l->z[i] / l->beta;
  TRY(a->multiply(a->data, l->v, l->z));
  for (int32_t i = 0; i < n; i++) next[i] = l->z[i] - l->beta / l->beta_before * next[i];
  l->alpha = ct_dot(n, l->v, next);
  ct_axpy(n, -l->alpha / l->beta, l->r, next);
  l->r_before = l->r;
  l->r = next;
  l->beta_before = l->beta;
  return precondition(a, l->r, l->z, &l->beta);
}

/* Reflections factor the tridiagonal matrix as L Q. The iterate grows along orthonormal directions,
 * and exists whether or not that matrix is regular. At the end it moves to the point of conjugate
 * gradients, whose residual is known at each step. */
contact_status ct_symmlq(contact_context *context, const ct_operator *a, const double *b, double *x,
                         ct_krylov *control) {
  SCOPE(scratch, context);
  const int32_t n = a->order;
  lanczos l = {.beta_before = 1};
  double *direction = NULL;
  double **const vectors[] = {&l.v, &l.z, &l.r, &l.r_before, &direction};
  for (int32_t k = 0; k < COUNT_OF(vectors); k++) NEW(scratch, *vectors[k], n);
  COPY(l.r, b, n);
  ZERO(x, n);
  TRY(precondition(a, l.r, l.z, &l.beta));
  control->iterations = l.beta > 0;
  control->residual = 0;
  if (l.beta == 0) return CONTACT_OK;
  double right[2] = {l.beta, 0}; /* What is left of the next two rows of L y = |b| e1. */
  TRY(next_vector(a, &l));
  COPY(direction, l.v, n);
  double diagonal = l.alpha; /* The last two entries of L's open column. */
  double below = l.beta;
  for (double sines = 1;; control->iterations++) {
    const double beta = l.beta;
    control->residual = sines * beta / fabs(diagonal);
    if (!goes_on(control) || beta == 0) break;
    TRY(next_vector(a, &l));
    const double pivot = hypot(diagonal, beta);
    const double c = diagonal / pivot;
    const double s = beta / pivot;
    const double y = right[0] / pivot;
    for (int32_t i = 0; i < n; i++) {
      x[i] += y * (c * direction[i] + s * l.v[i]);
      direction[i] = s * direction[i] - c * l.v[i];
    }
    right[0] = right[1] - y * (c * below + s * l.alpha);
    right[1] = -y * s * l.beta;
    diagonal = s * below - c * l.alpha;
    below = -c * l.beta;
    sines *= s;
  }
  if (diagonal != 0) ct_axpy(n, right[0] / diagonal, direction, x);
  return CONTACT_OK;
}
