/* The bodies, taken as rigid, rest on unit springs that obey the laws' bounds, and are tied to the
 * ground by a weak spring. The energy is convex in the amplitudes of their modes. If the weak
 * spring still carries a load as it vanishes, nothing else can. */
#include "system/equilibrium.h"

#include "linalg/dense.h"
#include "system/condensation.h"

enum { NEWTON_STEPS = 60, BISECTIONS = 60, MOST_ROWS = 4000 /* For an eigenproblem. */ };

/* An eigenvalue of W this close to 1 is that of a rigid motion. */
static const double UNSTRAINED = 1e-11;

/* The fraction of the load that may stay unbalanced. */
static const double BALANCED = 1e-7;
static const double WEAKEST_SPRING = 1e-10;

/* A load on a polygon misses the centre of its circle. So a free spin counts as unloaded up to this
 * fraction of the forces times the body's radius. */
static const double STRAY_TORQUE = 1e-3;

typedef struct rigid {
  const contact_problem *problem;
  const ct_bodies *bodies;  /* NULL if the modes come from the flexibility, and open scaled rows. */
  const ct_sparse *opening; /* modes x rows */
  int32_t n;
  double spring;
  double *work, *amplitude, *trial, *step, *gradient, *hessian, *force;
} rigid;

static void add_stiffness(const rigid *r, int32_t first, int32_t rows, const double *derivative) {
  const ct_sparse *a = r->opening;
  for (int32_t k = 0; k < rows * rows; k++) {
    const double weight = derivative[3 * (k / rows) + k % rows];
    if (weight == 0) continue;
    FOR_ENTRIES(j, a, first + k % rows) {
      double *column = r->hessian + (int64_t)a->row[j] * r->n;
      FOR_ENTRIES(i, a, first + k / rows) column[a->row[i]] += weight * a->value[i] * a->value[j];
    }
  }
}

static void evaluate(const rigid *r, const double *amplitude, bool with_hessian) {
  const contact_problem *p = r->problem;
  ZERO(r->force, p->rows);
  ct_sparse_multiply_transposed(r->opening, -1, amplitude, r->force);
  if (with_hessian) ZERO(r->hessian, (int64_t)r->n * r->n);
  for (int32_t i = 0; i < p->points; i++) {
    ct_law law = p->law[i];
    double derivative[9];
    double *force = r->force + p->first[i];
    if (r->bodies) law.bound *= p->scale[i];
    ct_law_nearest(&law, force, force, with_hessian ? derivative : NULL);
    if (with_hessian) add_stiffness(r, p->first[i], law.rows, derivative);
  }
  for (int64_t m = 0; m < r->n; m++) {
    r->gradient[m] = r->spring * amplitude[m] - r->work[m];
    if (with_hessian) r->hessian[m * r->n + m] += r->spring;
  }
  ct_sparse_multiply(r->opening, -1, r->force, r->gradient);
}

/* Moves along -step until the slope of the energy has nearly vanished. */
static void search_line(const rigid *r) {
  const double initial = ct_dot(r->n, r->gradient, r->step);
  double low = 0;
  double high = 1;
  for (int32_t k = 0; k < BISECTIONS; k++) {
    const double length = k == 0 ? 1 : (low + high) / 2;
    COPY(r->trial, r->amplitude, r->n);
    ct_axpy(r->n, -length, r->step, r->trial);
    evaluate(r, r->trial, false);
    const double descent = ct_dot(r->n, r->gradient, r->step);
    if (fabs(descent) <= 0.1 * initial || (k == 0 && descent > 0)) break;
    *(descent > 0 ? &low : &high) = length;
  }
  COPY(r->amplitude, r->trial, r->n);
}

/* The force in the weak spring at the minimum; 0, which proves nothing, if that is not reached. */
static double unbalanced_force(const rigid *r) {
  for (int32_t k = 0; k < NEWTON_STEPS; k++) {
    evaluate(r, r->amplitude, true);
    const double carried = r->spring * ct_norm(r->n, r->amplitude);
    if (ct_norm(r->n, r->gradient) <= 1e-3 * carried) return carried;
    if (!ct_dense_cholesky(r->n, r->hessian)) break;
    COPY(r->step, r->gradient, r->n);
    ct_dense_cholesky_solve(r->n, r->hessian, 1, r->step);
    search_line(r);
  }
  return 0;
}

static bool runs_away(rigid *r, double negligible) {
  double before = 0;
  for (int32_t level = 1;; level++) {
    r->spring = pow(0.01, level);
    const double carried = unbalanced_force(r);
    if (carried <= negligible) return false;
    if (r->spring < 2 * WEAKEST_SPRING) return carried > before / 2;
    before = carried;
  }
}

/* Takes the free motions out of the work, and leaves them in `amplitude` if they are loaded.
 * `gross` is the sum of the magnitudes of the forces on each body. */
static bool loads_free_motion(const rigid *r, const double *gross, double round_off) {
  const ct_bodies *b = r->bodies;
  double leak = 0;
  for (int64_t f = 0; f < b->free_motions; f++) {
    const double *motion = b->free_motion + f * r->n;
    ct_axpy(r->n, ct_dot(r->n, motion, r->work), motion, r->amplitude);
    leak = fmax(leak, b->leak[f]);
  }
  double allowed = round_off * round_off; /* The motion of one body has that much of the others. */
  for (int32_t k = 0; k < b->count; k++) {
    double motion[CT_RIGID];
    ct_body_motion(&b->body[k], r->amplitude, motion);
    allowed +=
        gross[k] * ((BALANCED + leak) * ct_norm(3, motion) + STRAY_TORQUE * ct_norm(3, motion + 3));
  }
  if (ct_dot(r->n, r->amplitude, r->amplitude) > allowed) return true;
  ct_axpy(r->n, -1, r->amplitude, r->work);
  ZERO(r->amplitude, r->n);
  return false;
}

/* Fills `gross`, and returns the work that is round-off beside it. */
static double weigh_loads(const ct_bodies *b, const double *load, double *gross) {
  for (int32_t j = 0; j < b->system->unknowns; j++) {
    const int32_t k = load[j] == 0 ? -1 : b->body_of[j / b->system->dimension];
    if (k >= 0) gross[k] += fabs(load[j]);
  }
  double most = 0;
  for (int32_t k = 0; k < b->count; k++) {
    for (int32_t m = 0; m < b->body[k].modes; m++)
      most = fmax(most, gross[k] * ct_norm(CT_RIGID, b->body[k].mode[m]));
  }
  return 1e-11 * most;
}

static contact_status allocate(ct_arena *arena, rigid *r) {
  r->n = r->opening->rows;
  double **const vectors[] = {&r->work, &r->amplitude, &r->trial, &r->step, &r->gradient};
  for (int32_t v = 0; v < COUNT_OF(vectors); v++) NEW(arena, *vectors[v], r->n);
  NEW(arena, r->hessian, (int64_t)r->n * r->n);
  NEW(arena, r->force, r->problem->rows);
  return CONTACT_OK;
}

/* The eigenvectors of W with eigenvalue 1 are what the rigid motions do to the contact. */
static contact_status find_opening(ct_arena *arena, ct_condensation *c, ct_sparse *opening) {
  const int32_t m = c->problem->rows;
  const double *w = NULL;
  double *vectors = NULL;
  double *values = NULL;
  TRY(ct_condensation_matrix(c, &w));
  CLONE(arena, vectors, w, (int64_t)m * m);
  NEW(arena, values, m);
  TRY(ct_dense_eigen(arena->context, m, vectors, values));
  ct_triplets entries = {.arena = arena, .columns = m};
  for (int64_t j = m - 1; j >= 0 && values[j] > 1 - UNSTRAINED; j--, entries.rows++) {
    for (int32_t i = 0; i < m; i++)
      TRY(ct_triplets_add(&entries, entries.rows, i, vectors[j * m + i]));
  }
  return ct_triplets_compress(arena, &entries, opening);
}

static contact_status check_without_bodies(const contact_problem *problem, bool *exists) {
  ct_condensation *c = problem->condensation;
  if (!c || !c->dense || c->updates != problem->updates || problem->rows > MOST_ROWS)
    return CONTACT_OK;
  SCOPE(scratch, problem->arena.context);
  ct_sparse opening;
  rigid r = {.problem = problem, .opening = &opening};
  TRY(find_opening(scratch, c, &opening));
  TRY(allocate(scratch, &r));
  ct_sparse_multiply(&opening, 1, c->free_motion, r.work);
  const double negligible = BALANCED * ct_norm(problem->rows, c->free_motion);
  *exists = ct_norm(r.n, r.work) <= negligible || !runs_away(&r, negligible);
  if (*exists) return CONTACT_OK;
  contact_context_set_message(scratch->context,
                              "no equilibrium: the load drives a rigid motion that the contact "
                              "cannot hold; with coordinates, this message would name it");
  return CONTACT_OK;
}

contact_status ct_equilibrium_check(const contact_problem *problem, bool *exists) {
  *exists = true;
  if (!problem->bodies) return check_without_bodies(problem, exists);
  if (problem->bodies->modes == 0) return CONTACT_OK;
  SCOPE(scratch, problem->arena.context);
  rigid r = {.problem = problem, .bodies = problem->bodies, .opening = &problem->bodies->opening};
  double *gross = NULL;
  TRY(allocate(scratch, &r));
  NEW(scratch, gross, r.bodies->count);
  ct_bodies_work(r.bodies, problem->load, r.work);
  const double round_off = weigh_loads(r.bodies, problem->load, gross);
  const bool unresisted = loads_free_motion(&r, gross, round_off);
  const double negligible = BALANCED * ct_norm(r.n, r.work) + round_off;
  if (!unresisted && (ct_norm(r.n, r.work) <= negligible || !runs_away(&r, negligible))) {
    return CONTACT_OK;
  }
  char motion[400];
  ct_bodies_describe(r.bodies, r.amplitude, true, motion, sizeof motion);
  contact_context_set_message(scratch->context, "no equilibrium: the load drives %s, and %s",
                              motion,
                              unresisted ? "nothing resists that; add a support or friction"
                                         : "the contact cannot hold it; check the load and the "
                                           "friction, or add a support");
  *exists = false;
  return CONTACT_OK;
}
