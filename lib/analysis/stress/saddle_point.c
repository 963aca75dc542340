/* The condensations of Kuss and Lebon, which keep a multiplier for each prescribed force:
 *
 *     [S  F'] [phi   ]   [work]
 *     [F  0 ] [lambda] = [0   ]
 *
 * S is equilibrated to a unit diagonal, and the rows of F to unit length. Rows that depend on the
 * others through the equilibrium of a closed loop are not among them. */
#include "analysis/stress/stress.h"
#include "linalg/dense.h"
#include "linalg/direct/lu.h"
#include "linalg/iterative/gmres.h"
#include "linalg/iterative/incomplete_cholesky.h"
#include "linalg/iterative/symmetric_krylov.h"

enum { MOST_ITERATIONS = 200000, REFINEMENTS = 100 };

static const double TOLERANCE = 1e-12;

/* What "blind" puts on the zero diagonal, so that its factors need no pivoting across the matrix.
 * They then only precondition. */
static const double REGULARISATION = 1e-6;

typedef struct saddle {
  contact_context *context;
  const ct_airy *airy;
  ct_condenser method;
  int32_t n, forces;
  int32_t *unknown;  /* For each of the n that take part, its number in the space, */
  double *scale;     /* and its scale. */
  ct_sparse s, f, c; /* The last two transposed; c has the forces of the ports. */
  ct_cholesky *cholesky;
  ct_sparse factor; /* Approximates S if there is no `cholesky`. */
  double *schur;    /* The Cholesky factor of F S^-1 F', for S or for its approximation. */
  ct_lu *lu;
  double *x, *b, *y; /* Workspace, of n + forces numbers. */
  int64_t solves, iterations;
} saddle;

/* Triangle by triangle from the root, which is a Cuthill-McKee order. */
static contact_status order_by_levels(ct_arena *arena, const ct_airy *airy, ct_plan *plan) {
  SCOPE(scratch, arena->context);
  bool *taken = NULL;
  *plan = (ct_plan){0};
  CLONE(scratch, taken, airy->idle, airy->unknowns);
  NEW(arena, plan->unknown, airy->unknowns);
  for (int32_t k = airy->mesh.triangles - 1; k >= 0; k--) {
    for (int32_t i = CT_HCT_UNKNOWNS - 1; i >= 0; i--) {
      const int32_t j = ct_airy_share(airy, airy->mesh.order[k], i).unknown;
      if (!taken[j]) plan->unknown[plan->count++] = j;
      taken[j] = true;
    }
  }
  for (int32_t j = airy->first_cut; j < airy->first_excess; j++) plan->unknown[plan->count++] = j;
  return CONTACT_OK;
}

/* Renumbers and scales the rows, and if `symmetric` the columns. `place` counts from 1. */
static contact_status renumber(ct_arena *arena, const saddle *m, const int32_t *place,
                               const ct_sparse *a, bool symmetric, ct_sparse *out) {
  TRY(ct_sparse_begin(arena, m->n, symmetric ? m->n : a->columns, out));
  for (int32_t pass = 0; pass < 2; pass++) {
    if (pass == 1) TRY(ct_sparse_allocate(arena, out));
    for (int32_t column = 0; column < a->columns; column++) {
      FOR_ENTRIES(k, a, column) {
        const int32_t i = place[a->row[k]] - 1;
        const int32_t j = place[column] - 1;
        if (i < 0) continue;
        if (symmetric)
          ct_sparse_put(out, MAX(i, j), MIN(i, j), a->value[k] * m->scale[i] * m->scale[j]);
        if (!symmetric) ct_sparse_put(out, i, column, a->value[k] * m->scale[i]);
      }
    }
  }
  ct_sparse_end(out);
  return CONTACT_OK;
}

static contact_status equilibrate(ct_arena *arena, saddle *m, const ct_plan *plan) {
  SCOPE(scratch, arena->context);
  const ct_airy *airy = m->airy;
  ct_sparse whole;
  int32_t *place = NULL;
  m->n = plan->count;
  m->forces = airy->prescribed.columns;
  m->unknown = plan->unknown;
  NEW(scratch, place, MAX(airy->unknowns, MAX(m->forces, airy->port_forces.columns)));
  NEW(arena, m->scale, m->n);
  TRY(ct_airy_flexibility(scratch, airy, false, &whole));
  for (int32_t k = 0; k < m->n; k++) {
    place[m->unknown[k]] = k + 1;
    m->scale[k] = 1 / sqrt(ct_sparse_at(&whole, m->unknown[k], m->unknown[k]));
  }
  TRY(renumber(arena, m, place, &whole, true, &m->s));
  TRY(renumber(arena, m, place, &airy->prescribed, false, &m->f));
  for (int32_t j = 0; j < m->f.columns; j++)
    (void)ct_normalise((int32_t)(m->f.start[j + 1] - m->f.start[j]), m->f.value + m->f.start[j]);
  TRY(renumber(arena, m, place, &airy->port_forces, false, &m->c));
  double **const vectors[] = {&m->x, &m->b, &m->y};
  for (int32_t v = 0; v < COUNT_OF(vectors); v++) NEW(arena, *vectors[v], m->n + m->forces);
  return CONTACT_OK;
}

static contact_status require_definite(const saddle *m, bool definite) {
  REQUIRE(
      m->context, definite,
      "the condensation meets a matrix that is singular to round-off; use the method 'bordered'");
  return CONTACT_OK;
}

static contact_status factor_completely(ct_arena *arena, saddle *m) {
  SCOPE(scratch, arena->context);
  ct_plan plan = {.count = m->n};
  int32_t singular = -1;
  NEW(scratch, plan.unknown, m->n);
  for (int32_t k = 0; k < m->n; k++) plan.unknown[k] = k;
  TRY(ct_cholesky_create(m->context, &(ct_symmetric){.order = m->n, .term = {&m->s}}, &plan, 0,
                         &m->cholesky, &singular));
  TRY(require_definite(m, singular < 0));
  return ct_defer(arena, ct_cholesky_destroy, m->cholesky);
}

static contact_status approximate(ct_arena *arena, saddle *m, ct_approximation kind,
                                  const contact_options *options) {
  double shift = 0;
  if (kind == CT_CHOLESKY) return factor_completely(arena, m);
  if (kind == CT_SSOR)
    TRY(ct_ssor_factor(arena, &m->s, contact_options_value(options, "ssor_omega"), &m->factor));
  if (kind == CT_DTIC) {
    TRY(ct_drop_tolerance_factor(
        arena, &m->s, pow(10, -contact_options_value(options, "drop_digits")), &m->factor));
  }
  if (kind == CT_FLIC) {
    TRY(ct_fill_level_factor(arena, &m->s, (int32_t)contact_options_value(options, "fill_level"),
                             &m->factor, &shift));
  }
  if (shift > 0)
    contact_context_log(m->context, CONTACT_LOG_DEBUG, "flic shifts the diagonal by %g", shift);
  return CONTACT_OK;
}

static contact_status multiply_flexibility(void *data, const double *x, double *y) {
  const saddle *m = data;
  ZERO(y, m->n);
  ct_sparse_multiply_symmetric(&m->s, 1, x, y);
  return CONTACT_OK;
}

static contact_status multiply_saddle(void *data, const double *x, double *y) {
  const saddle *m = data;
  TRY(multiply_flexibility(data, x, y));
  ZERO(y + m->n, m->forces);
  ct_sparse_multiply(&m->f, 1, x + m->n, y);
  ct_sparse_multiply_transposed(&m->f, 1, x, y + m->n);
  return CONTACT_OK;
}

static contact_status solve_approximately(void *data, double *x) {
  const saddle *m = data;
  if (m->cholesky) return ct_cholesky_solve(m->cholesky, 1, x);
  ct_incomplete_solve(&m->factor, x);
  return CONTACT_OK;
}

static void solve_schur(const saddle *m, int32_t count, double *x) {
  if (m->forces > 0 && count > 0) ct_dense_cholesky_solve(m->forces, m->schur, count, x);
}

static contact_status solve_blocks(void *data, double *x) {
  const saddle *m = data;
  solve_schur(m, 1, x + m->n);
  return solve_approximately(data, x);
}

static contact_status solve_lu(void *data, double *x) {
  ct_lu_solve(((const saddle *)data)->lu, x);
  return CONTACT_OK;
}

typedef contact_status krylov_method(contact_context *context, const ct_operator *a,
                                     const double *b, double *x, ct_krylov *control);

static contact_status iterate(saddle *m, krylov_method *method, ct_operator a, double *x) {
  COPY(m->b, x, a.order);
  const double size = method == ct_gmres ? ct_norm(a.order, x) : 1;
  ct_krylov control = {.tolerance = TOLERANCE * size,
                       .limit = method == ct_gmres ? REFINEMENTS : MOST_ITERATIONS};
  TRY(method(m->context, &a, m->b, x, &control));
  m->solves++;
  m->iterations += control.iterations;
  if (control.residual <= control.tolerance) return CONTACT_OK;
  return FAIL(m->context, CONTACT_ERROR_BACKEND,
              "the condensation left a residual of %.2g after %d iterations; use a stronger "
              "preconditioner, or the method 'bordered'",
              control.residual / size, control.iterations);
}

/* With S itself in the three-step methods, and with its approximation for SYMMLQ. */
static contact_status solve_flexibility(saddle *m, double *x) {
  if (m->method != CT_CONDENSE_THREE_STEP_CG) return solve_approximately(m, x);
  return iterate(m, ct_conjugate_gradients,
                 (ct_operator){m->n, m, multiply_flexibility, solve_approximately}, x);
}

/* Step 1, for the columns of `a`: out = a' S^-1 a, and if asked for, coupling = F S^-1 a. */
static contact_status condense_columns(saddle *m, const ct_sparse *a, double *out,
                                       double *coupling) {
  for (int32_t j = 0; j < a->columns; j++) {
    TRY(contact_context_progress(m->context, "factor", (double)j / a->columns));
    ZERO(m->x, m->n);
    FOR_ENTRIES(k, a, j) m->x[a->row[k]] = a->value[k];
    TRY(solve_flexibility(m, m->x));
    ct_sparse_multiply_transposed(a, 1, m->x, out + (int64_t)j * a->columns);
    if (coupling) ct_sparse_multiply_transposed(&m->f, 1, m->x, coupling + (int64_t)j * m->forces);
  }
  return CONTACT_OK;
}

static contact_status factor_schur(ct_arena *arena, saddle *m) {
  NEW(arena, m->schur, (int64_t)m->forces * m->forces);
  TRY(condense_columns(m, &m->f, m->schur, NULL));
  return require_definite(m, m->forces == 0 || ct_dense_cholesky(m->forces, m->schur));
}

/* Step 2 eliminates the multipliers of the prescribed forces. */
static contact_status condense_in_steps(saddle *m, double *stiffness) {
  SCOPE(scratch, m->context);
  const int32_t rows = m->c.columns;
  double *coupling = NULL;
  double *multipliers = NULL;
  NEW(scratch, coupling, (int64_t)rows * m->forces);
  TRY(condense_columns(m, &m->c, stiffness, coupling));
  CLONE(scratch, multipliers, coupling, (int64_t)rows * m->forces);
  solve_schur(m, rows, multipliers);
  for (int64_t j = 0; j < rows && m->forces > 0; j++)
    ct_dense_multiply(true, m->forces, rows, -1, coupling, multipliers + j * m->forces, 1,
                      stiffness + j * rows);
  ct_dense_mirror(rows, stiffness);
  return CONTACT_OK;
}

static contact_status factor_blindly(ct_arena *arena, saddle *m) {
  SCOPE(scratch, arena->context);
  const int32_t order = m->n + m->forces;
  ct_sparse whole;
  TRY(ct_sparse_begin(scratch, order, order, &whole));
  for (int32_t pass = 0; pass < 2; pass++) {
    if (pass == 1) TRY(ct_sparse_allocate(scratch, &whole));
    for (int32_t j = 0; j < order; j++) {
      const ct_sparse *part = j < m->n ? &m->s : &m->f;
      if (j >= m->n) ct_sparse_put(&whole, j, j, -REGULARISATION);
      FOR_ENTRIES(k, part, j < m->n ? j : j - m->n) {
        ct_sparse_put(&whole, part->row[k], j, part->value[k]);
        if (part->row[k] != j) ct_sparse_put(&whole, j, part->row[k], part->value[k]);
      }
    }
  }
  ct_sparse_end(&whole);
  TRY(ct_lu_create(arena, &whole, order, NULL, &m->lu));
  (void)ct_lu_factor(m->lu, whole.value);
  return CONTACT_OK;
}

static contact_status solve_saddle(saddle *m) {
  const int32_t order = m->n + m->forces;
  if (m->method == CT_CONDENSE_SYMMLQ)
    return iterate(m, ct_symmlq, (ct_operator){order, m, multiply_saddle, solve_blocks}, m->x);
  if (m->method == CT_CONDENSE_BLIND)
    return iterate(m, ct_gmres, (ct_operator){order, m, multiply_saddle, solve_lu}, m->x);
  COPY(m->y, m->x, m->n);
  TRY(solve_flexibility(m, m->y));
  ct_sparse_multiply_transposed(&m->f, 1, m->y, m->x + m->n);
  solve_schur(m, 1, m->x + m->n);
  ct_sparse_multiply(&m->f, -1, m->x + m->n, m->x);
  return solve_flexibility(m, m->x);
}

static contact_status solve(void *self, double *x) {
  saddle *m = self;
  ZERO(m->x, m->n + m->forces);
  for (int32_t k = 0; k < m->n; k++) m->x[k] = m->scale[k] * x[m->unknown[k]];
  TRY(solve_saddle(m));
  ZERO(x, m->airy->unknowns);
  for (int32_t k = 0; k < m->n; k++) x[m->unknown[k]] = m->scale[k] * m->x[k];
  return CONTACT_OK;
}

contact_status ct_condense_by_multipliers(ct_arena *arena, const ct_airy *airy,
                                          const contact_options *options, ct_inverse *inverse,
                                          double *stiffness) {
  const ct_condenser method = (ct_condenser)contact_options_value(options, "method");
  const ct_approximation kind =
      method == CT_CONDENSE_THREE_STEP
          ? CT_CHOLESKY
          : (ct_approximation)contact_options_value(options, "preconditioner");
  saddle *m = NULL;
  ct_plan plan;
  NEW(arena, m, 1);
  *m = (saddle){.context = arena->context, .airy = airy, .method = method};
  *inverse = (ct_inverse){m, solve};
  TRY(kind == CT_FLIC || kind == CT_SSOR
          ? order_by_levels(arena, airy, &plan)
          : ct_airy_plan(arena, airy, false, 0, ct_settings_of(options).ordering, &plan));
  TRY(equilibrate(arena, m, &plan));
  TRY(method == CT_CONDENSE_BLIND ? factor_blindly(arena, m)
                                  : approximate(arena, m, kind, options));
  if (method != CT_CONDENSE_BLIND) TRY(factor_schur(arena, m));
  TRY(method == CT_CONDENSE_BLIND || method == CT_CONDENSE_SYMMLQ
          ? ct_condense_by_columns(m->context, airy, inverse, stiffness)
          : condense_in_steps(m, stiffness));
  contact_context_log(m->context, CONTACT_LOG_DEBUG,
                      "%d prescribed and %d contact forces: %.0f iterations in %.0f solves",
                      m->forces, m->c.columns, (double)m->iterations, (double)m->solves);
  return CONTACT_OK;
}
