/* The bodies, taken as rigid, rest on unit springs that obey the laws' bounds, and are tied to the
 * ground by a weak spring. The energy is convex in the amplitudes of their modes. If the weak
 * spring still carries a load as it vanishes, nothing else can. */
#include "system/rigid/limit_load.h"

#include "linalg/dense.h"
#include "linalg/direct/gram.h"

enum {
  NEWTON_STEPS = 60,
  BISECTIONS = 60,
  /* Of the weak spring, each a hundredth of the last. A tall pile is so soft that only the late
   * ones tell its escape from its bending, but their round-off spoils others. */
  FIRST_OFFER = 5,
  LEVELS = 7
};

/* The fraction of the load that may stay in the weak spring. */
static const double BALANCED = 1e-7;

typedef struct rigid {
  const contact_problem *problem;
  const ct_rigid_load *load;
  int32_t n;
  double spring;
  double *amplitude, *trial, *step, *gradient, *force, *derivative;
  ct_gram *hessian;
} rigid;

static void evaluate(const rigid *r, const double *amplitude) {
  const contact_problem *p = r->problem;
  ZERO(r->force, p->rows);
  ct_sparse_multiply_transposed(r->load->opening, -1, amplitude, r->force);
  for (int32_t i = 0; i < p->points; i++) {
    ct_law law = p->law[i];
    double *force = r->force + p->first[i];
    if (!r->load->scaled) law.bound *= p->scale[i];
    ct_law_nearest(&law, force, force, r->derivative + 9 * (int64_t)i);
  }
  for (int32_t m = 0; m < r->n; m++) r->gradient[m] = r->spring * amplitude[m] - r->load->work[m];
  ct_sparse_multiply(r->load->opening, -1, r->force, r->gradient);
}

static contact_status factor_hessian(const rigid *r, bool *definite) {
  const contact_problem *p = r->problem;
  for (int32_t i = 0; i < p->points; i++) {
    const int32_t rows = p->law[i].rows;
    const double *d = r->derivative + 9 * (int64_t)i;
    for (int32_t k = 0; k < rows * rows; k++) {
      TRY(ct_gram_add(r->hessian, r->load->opening, p->first[i] + k / rows, p->first[i] + k % rows,
                      d[3 * (k / rows) + k % rows]));
    }
  }
  return ct_gram_factor(r->hessian, r->spring, definite);
}

/* Moves along -step until the slope of the energy has nearly vanished, and evaluates there. */
static void search_line(const rigid *r) {
  const double initial = ct_dot(r->n, r->gradient, r->step);
  double low = 0;
  double high = 1;
  for (int32_t k = 0; k < BISECTIONS; k++) {
    const double length = k == 0 ? 1 : (low + high) / 2;
    COPY(r->trial, r->amplitude, r->n);
    ct_axpy(r->n, -length, r->step, r->trial);
    evaluate(r, r->trial);
    const double descent = ct_dot(r->n, r->gradient, r->step);
    if (fabs(descent) <= 0.1 * initial || (k == 0 && descent > 0)) break;
    *(descent > 0 ? &low : &high) = length;
  }
  COPY(r->amplitude, r->trial, r->n);
}

/* Gives the force in the weak spring at the minimum; 0 if that is not reached. */
static contact_status minimise(const rigid *r, double *carried) {
  bool definite = true;
  evaluate(r, r->amplitude);
  for (int32_t k = 0; k < NEWTON_STEPS; k++) {
    *carried = r->spring * ct_norm(r->n, r->amplitude);
    if (ct_norm(r->n, r->gradient) <= 1e-3 * *carried) return CONTACT_OK;
    TRY(factor_hessian(r, &definite));
    if (!definite) break;
    COPY(r->step, r->gradient, r->n);
    TRY(ct_gram_solve(r->hessian, r->step));
    search_line(r);
  }
  *carried = 0;
  return CONTACT_OK;
}

contact_status ct_find_escape(const contact_problem *problem, const ct_rigid_load *load,
                              bool *accepted) {
  SCOPE(scratch, problem->arena.context);
  rigid r = {.problem = problem, .load = load, .n = load->opening->rows, .spring = 1};
  double *escape = NULL;
  double **const vectors[] = {&r.amplitude, &r.trial, &r.step, &r.gradient, &escape};
  for (int32_t v = 0; v < COUNT_OF(vectors); v++) NEW(scratch, *vectors[v], r.n);
  NEW(scratch, r.force, problem->rows);
  NEW(scratch, r.derivative, 9 * (int64_t)problem->points);
  TRY(ct_gram_create(scratch, r.n, &r.hessian));

  *accepted = false;
  for (int32_t level = 1; level <= LEVELS && !*accepted; level++) {
    double carried = 0;
    r.spring /= 100;
    COPY(escape, r.amplitude, r.n);
    TRY(minimise(&r, &carried));
    if (carried <= BALANCED * ct_norm(r.n, load->work)) break;
    /* Two levels press the contact alike, so their difference presses it nowhere. */
    for (int32_t m = 0; m < r.n; m++) escape[m] = r.amplitude[m] - escape[m];
    if (level >= FIRST_OFFER) TRY(load->offer(problem, load, escape, accepted));
  }
  return CONTACT_OK;
}
