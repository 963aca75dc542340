#include "system/condensation/condensation.h"

#include "linalg/dense.h"
#include "system/condensation/load_basis.h"
#include "system/condensation/solution_cache.h"

enum {
  COLUMNS_AT_ONCE = 16, /* Of W, when it comes from solves. */
  LANES = 8,            /* Partial sums of a product; fixed, so that threads change no digit. */
  THREADED_ROWS = 1500
};

/* Column j of L, from its diagonal down. */
static const double *border_column(const ct_condensation *c, int32_t j) {
  return c->border + (int64_t)j * (c->problem->rows + 1);
}

/* y = 2 z - L L' z, reading each column of L once. */
static void multiply_by_border(const ct_condensation *c, const double *z, double *y) {
  const int32_t m = c->problem->rows;
#pragma omp parallel for if (m >= THREADED_ROWS)                                                   \
    num_threads(contact_context_threads(c->arena.context))
  for (int32_t lane = 0; lane < LANES; lane++) {
    double *sum = c->partial_sums + (int64_t)lane * m;
    ZERO(sum, m);
    for (int32_t j = lane * CT_GROUP; j < m; j += LANES * CT_GROUP) {
      const int32_t columns = MIN(CT_GROUP, m - j);
      double along[CT_GROUP] = {0};
      ct_subtract_transposed(m - j, columns, border_column(c, j), m, z + j, along);
      ct_subtract_product(m - j, columns, border_column(c, j), m, along, sum + j);
    }
  }
  for (int32_t i = 0; i < m; i++) y[i] = 2 * z[i];
  for (int64_t lane = 0; lane < LANES; lane++) ct_axpy(m, -1, c->partial_sums + lane * m, y);
}

/* y = H' K_r^-1 b for `count` vectors; b is overwritten with K_r^-1 b. */
static contact_status solve_motion(const ct_condensation *c, int32_t count, double *b, double *y) {
  const ct_sparse *h = &c->problem->constraints;
  TRY(ct_cholesky_solve(c->cholesky, count, b));
  ZERO(y, (int64_t)count * h->columns);
  for (int64_t v = 0; v < count; v++) {
    ct_sparse_multiply_transposed(h, 1, b + v * h->rows, y + v * h->columns);
  }
  return CONTACT_OK;
}

contact_status ct_condensation_multiply(ct_condensation *c, const double *z, double *y) {
  const int32_t m = c->problem->rows;
  z = ct_deflation_remove(&c->deflation, z);
  if (c->border) {
    multiply_by_border(c, z, y);
  } else if (c->flexibility || ct_norm(m, z) == 0) {
    ct_dense_multiply(false, m, c->flexibility ? m : 0, 1, c->flexibility, z, 0, y);
  } else {
    ZERO(c->work, c->cholesky->order);
    ct_sparse_multiply(&c->problem->constraints, 1, z, c->work);
    TRY(solve_motion(c, 1, c->work, y));
  }
  ct_deflation_restore(&c->deflation, y);
  return CONTACT_OK;
}

static contact_status solve_columns(const ct_condensation *c, double *w) {
  SCOPE(scratch, c->arena.context);
  const ct_sparse *h = &c->problem->constraints;
  double *b = NULL;
  NEW(scratch, b, (int64_t)COLUMNS_AT_ONCE * h->rows);
  for (int32_t first = 0; first < h->columns; first += COLUMNS_AT_ONCE) {
    const int32_t count = MIN(COLUMNS_AT_ONCE, h->columns - first);
    TRY(contact_context_progress(scratch->context, "factor", (double)first / h->columns));
    ZERO(b, (int64_t)count * h->rows);
    for (int64_t v = 0; v < count; v++) {
      FOR_ENTRIES(k, h, first + v) b[v * h->rows + h->row[k]] = h->value[k];
    }
    TRY(solve_motion(c, count, b, w + (int64_t)first * h->columns));
  }
  ct_dense_mirror(h->columns, w);
  return CONTACT_OK;
}

contact_status ct_condensation_matrix(ct_condensation *c, const double **w) {
  const int32_t m = c->problem->rows;
  *w = c->flexibility;
  if (c->flexibility) return CONTACT_OK;
  SCOPE(arena, c->arena.context);
  double *matrix = NULL;
  NEW(arena, matrix, (int64_t)m * m);
  if (c->border) {
    ct_dense_square(m, c->border, matrix);
    for (int64_t j = 0; j < m; j++) {
      ct_scale(m, -1, matrix + j * m);
      matrix[j * m + j] += 2;
    }
  } else {
    TRY(solve_columns(c, matrix));
  }
  ct_arena_adopt(&c->arena, arena);
  *w = c->flexibility = matrix;
  return CONTACT_OK;
}

static void load_work(const ct_condensation *c) {
  const int32_t n = c->problem->system->unknowns;
  COPY(c->work, c->problem->load, n);
  ZERO(c->work + n, c->cholesky->order - n);
}

/* The forward substitution of [f; 0] ends in L^-1 q. */
static contact_status condense_load(ct_condensation *c) {
  const int32_t m = c->problem->rows;
  load_work(c);
  if (!c->border) return m > 0 ? solve_motion(c, 1, c->work, c->free_motion) : CONTACT_OK;
  TRY(ct_load_basis_forward(&c->arena, c->loads, c->cholesky, c->work, c->half_solved));
  const double *tail = c->half_solved + c->cholesky->plan.count - m;
  ZERO(c->free_motion, m);
  for (int32_t j = 0; j < m; j++) ct_axpy(m - j, tail[j], border_column(c, j), c->free_motion + j);
  return CONTACT_OK;
}

/* With L' z as its tail, the back-substitution gives [u; z]. */
static contact_status substitute_back(const ct_condensation *c, const double *z) {
  const int32_t m = c->problem->rows;
  const int32_t count = c->cholesky->plan.count;
  double *w = COPY(c->cholesky->work, c->half_solved, count);
  for (int32_t j = 0; j < m; j++) w[count - m + j] = ct_dot(m - j, border_column(c, j), z + j);
  return ct_cholesky_backward(c->cholesky, w, c->work);
}

static contact_status expand_bordered(const ct_condensation *c, const double *z, double *u) {
  SCOPE(scratch, c->arena.context);
  const contact_problem *p = c->problem;
  double *cause = NULL;
  NEW(scratch, cause, c->cache->causes);
  COPY(cause, z, p->rows);
  /* Any fixed factor would do that brings forces to the scale of z. */
  ct_axpy(CT_LOAD_PATTERNS, 1 / p->scale[0], c->loads->share, cause + p->rows);
  if (c->loads->complete && ct_solution_cache_recall(c->cache, cause, u)) return CONTACT_OK;
  TRY(substitute_back(c, z));
  COPY(u, c->work, p->system->unknowns);
  if (c->loads->complete) ct_solution_cache_remember(c->cache, cause, u);
  return CONTACT_OK;
}

contact_status ct_condensation_expand(ct_condensation *c, const double *z, double *u) {
  if (c->border) return expand_bordered(c, z, u);
  load_work(c);
  ct_sparse_multiply(&c->problem->constraints, 1, z, c->work);
  TRY(ct_cholesky_solve(c->cholesky, 1, c->work));
  COPY(u, c->work, c->problem->system->unknowns);
  return CONTACT_OK;
}

static contact_status set_up(ct_condensation *c, contact_problem *problem) {
  const int32_t m = problem->rows;
  TRY(ct_condensation_factor(c, problem));
  TRY(ct_deflation_create(&c->arena, problem, c->pins, c->pin, &c->deflation));
  NEW(&c->arena, c->work, c->cholesky->order);
  NEW(&c->arena, c->free_motion, m);
  if (c->cholesky->order == problem->system->unknowns) {
    const double *w = NULL;
    return c->dense ? ct_condensation_matrix(c, &w) : CONTACT_OK;
  }
  NEW(&c->arena, c->loads, 1);
  TRY(ct_solution_cache_create(&c->arena, m + CT_LOAD_PATTERNS, problem->system->unknowns,
                               &c->cache));
  NEW(&c->arena, c->half_solved, c->cholesky->plan.count);
  NEW(&c->arena, c->partial_sums, (int64_t)LANES * m);
  NEW(&c->arena, c->border, (int64_t)m * m);
  c->cholesky->backend.trailing(c->cholesky->factor, m, c->border);
  return CONTACT_OK;
}

static contact_status create(contact_problem *problem) {
  SCOPE(arena, problem->arena.context);
  const double begun = ct_now();
  ct_condensation *c = NULL;
  NEW(arena, c, 1);
  *c = (ct_condensation){.arena = {.context = arena->context}, .problem = problem, .updates = -1};
  TRY(ct_defer(arena, ct_arena_release, &c->arena));
  TRY(set_up(c, problem));
  ct_arena_adopt(&problem->arena, arena);
  problem->condensation = c;
  problem->seconds_factor += ct_now() - begun;
  return CONTACT_OK;
}

contact_status ct_condense(contact_problem *problem) {
  if (!problem->condensation) TRY(create(problem));
  if (problem->condensation->updates == problem->updates) return CONTACT_OK;
  TRY(condense_load(problem->condensation));
  TRY(ct_deflation_balance(&problem->condensation->deflation, problem->condensation->free_motion));
  problem->condensation->updates = problem->updates;
  return CONTACT_OK;
}
