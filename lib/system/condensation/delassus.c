/* W = H' K^-1 H and q, explicitly. The connected parts of K do not feel each other, so one solve
 * serves a column of H on every part at once. */
#include "core/disjoint_sets.h"
#include "linalg/dense.h"
#include "system/condensation/inverse.h"
#include "system/system.h"

enum {
  SOLVES_AT_ONCE = 8,
  FEW_SOLVES = 200 /* About what the iterations on an uncondensed system take. */
};

/* Mirrored entries of a symmetric matrix differ by no more than this, relative to its diagonal. */
static const double ROUND_OFF = 1e-14;

typedef struct parts {
  ct_sparse k, h;
  bool symmetric;
  int32_t *part;    /* Of each unknown: its lowest member. */
  ct_sparse by_row; /* H' */
  ct_sparse meets;  /* For each part, the columns of H that act on it. */
  int32_t solves;   /* The most of those. */
  ct_inverse *inverse;
} parts;

static bool is_symmetric(const ct_sparse *k, const double *root) {
  for (int32_t j = 0; j < k->columns; j++) {
    FOR_ENTRIES(e, k, j) {
      const double difference = k->value[e] - ct_sparse_at(k, j, k->row[e]);
      if (fabs(difference) > ROUND_OFF * root[j] * root[k->row[e]]) return false;
    }
  }
  return true;
}

static contact_status import(ct_arena *arena, const contact_condensation_input *e, parts *p) {
  TRY(ct_sparse_import(arena, "stiffness K", e->stiffness, false, &p->k));
  const int32_t n = p->k.rows;
  REQUIRE(arena->context, n == p->k.columns, "K is %d x %d; it must be square", n, p->k.columns);
  TRY(ct_constraints_import(arena, e->dimension, n, e->constraints, &p->h));
  TRY(ct_require_finite(arena->context, "load", n, e->load));
  TRY(ct_require_finite(arena->context, "gaps", p->h.columns, e->gaps));
  double *root = NULL;
  NEW(arena, root, n);
  for (int32_t j = 0; j < n; j++) root[j] = sqrt(fabs(ct_sparse_at(&p->k, j, j)));
  p->symmetric = is_symmetric(&p->k, root);
  if (!p->symmetric) return CONTACT_OK;
  ct_sparse_free(arena, &p->k);
  return ct_sparse_import(arena, "stiffness K", e->stiffness, true, &p->k);
}

static contact_status find_parts(ct_arena *arena, parts *p) {
  const int32_t n = p->k.rows;
  NEW(arena, p->part, n);
  for (int32_t j = 0; j < n; j++) p->part[j] = j;
  for (int32_t j = 0; j < n; j++) {
    FOR_ENTRIES(e, &p->k, j) {
      if (p->k.value[e] != 0) ct_sets_join(p->part, j, p->k.row[e]);
    }
  }
  for (int32_t j = 0; j < n; j++) p->part[j] = ct_set_of(p->part, j);
  TRY(ct_sparse_begin(arena, p->h.columns, n, &p->meets));
  for (int32_t pass = 0; pass < 2; pass++) {
    if (pass == 1) TRY(ct_sparse_allocate(arena, &p->meets));
    for (int32_t c = 0; c < p->h.columns; c++) {
      FOR_ENTRIES(e, &p->h, c) ct_sparse_put(&p->meets, c, p->part[p->h.row[e]], 0);
    }
  }
  ct_sparse_end(&p->meets);
  for (int32_t j = 0; j < n; j++) {
    p->solves = (int32_t)MAX(p->solves, p->meets.start[j + 1] - p->meets.start[j]);
  }
  return ct_sparse_transpose(arena, &p->h, &p->by_row);
}

/* The column of H that a solve applies to the part of an unknown, or -1. */
static int32_t column_for(const parts *p, int32_t solve, int32_t unknown) {
  const int64_t *start = p->meets.start + p->part[unknown];
  return solve < start[1] - start[0] ? p->meets.row[start[0] + solve] : -1;
}

static void put_loads(const parts *p, int32_t solve, double *x) {
  for (int32_t j = 0; j < p->k.rows; j++) {
    const bool touched = p->by_row.start[j + 1] > p->by_row.start[j];
    const int32_t column = touched ? column_for(p, solve, j) : -1;
    x[j] = column < 0 ? 0 : ct_sparse_at(&p->by_row, column, j);
  }
}

/* Puts what the displacements `x` of one solve open; before `w` is allocated, only counts. */
static void put_openings(const parts *p, int32_t solve, const double *x, ct_sparse *w) {
  for (int32_t part = 0; part < p->k.rows; part++) {
    const int32_t column = p->part[part] == part ? column_for(p, solve, part) : -1;
    if (column < 0) continue;
    FOR_ENTRIES(m, &p->meets, part) {
      double sum = 0;
      FOR_ENTRIES(e, &p->h, p->meets.row[m]) {
        if (x && p->part[p->h.row[e]] == part) sum += p->h.value[e] * x[p->h.row[e]];
      }
      ct_sparse_put(w, p->meets.row[m], column, sum);
    }
  }
}

static contact_status form_flexibility(ct_arena *arena, const parts *p, ct_sparse *w) {
  const int64_t n = p->k.rows;
  double *x = NULL;
  NEW(arena, x, SOLVES_AT_ONCE * n);
  TRY(ct_sparse_begin(arena, p->h.columns, p->h.columns, w));
  for (int32_t solve = 0; solve < p->solves; solve++) put_openings(p, solve, NULL, w);
  TRY(ct_sparse_allocate(arena, w));
  for (int32_t first = 0; first < p->solves; first += SOLVES_AT_ONCE) {
    const int32_t count = MIN(SOLVES_AT_ONCE, p->solves - first);
    TRY(contact_context_progress(arena->context, "factor", (double)first / p->solves));
    for (int32_t v = 0; v < count; v++) put_loads(p, first + v, x + v * n);
    TRY(ct_inverse_apply(p->inverse, count, x));
    for (int32_t v = 0; v < count; v++) put_openings(p, first + v, x + v * n, w);
  }
  ct_sparse_end(w);
  return CONTACT_OK;
}

static contact_status condense(ct_arena *scratch, const contact_condensation_input *e,
                               const parts *p, contact_system **out) {
  double *u = NULL;
  double *q = NULL;
  ct_sparse w;
  CLONE(scratch, u, e->load, p->k.rows);
  CLONE(scratch, q, e->gaps, p->h.columns);
  TRY(ct_inverse_apply(p->inverse, 1, u));
  ct_sparse_multiply_transposed(&p->h, 1, u, q);
  TRY(ct_require_finite(scratch->context, "the gaps without contact", p->h.columns, q));
  TRY(form_flexibility(scratch, p, &w));
  const contact_matrix view = ct_sparse_view(&w, CONTACT_WHOLE);
  TRY(contact_system_create_condensed(scratch->context, e->dimension, &view, out));
  COPY((*out)->gap, q, p->h.columns);
  return CONTACT_OK;
}

static contact_status keep_stiffness(ct_arena *scratch, const contact_condensation_input *e,
                                     contact_system **out) {
  TRY(contact_system_create(scratch->context, e->dimension, e->stiffness, e->constraints, out));
  COPY((*out)->load, e->load, (*out)->unknowns);
  COPY((*out)->gap, e->gaps, e->constraints->columns);
  return CONTACT_OK;
}

contact_status contact_system_create_by_condensing(contact_context *context,
                                                   const contact_condensation_input *equations,
                                                   contact_system **out) {
  BEGIN_CREATE(context, out);
  SCOPE(scratch, context);
  contact_condensation_input e;
  parts p = {0};
  TRY(ct_struct_read(context, "equations", equations, &e, sizeof e));
  TRY(import(scratch, &e, &p));
  TRY(find_parts(scratch, &p));
  const bool optional = e.optional && p.symmetric;
  if (optional && p.solves > FEW_SOLVES) return keep_stiffness(scratch, &e, out);
  TRY(ct_inverse_create(scratch, &p.k, p.symmetric, NULL, &p.inverse));
  if (p.inverse) return condense(scratch, &e, &p, out);
  if (optional) return keep_stiffness(scratch, &e, out);
  return FAIL(context, CONTACT_ERROR_UNSUPPORTED, "there is no local form W: the stiffness is %s",
              p.symmetric ? "not positive definite, as when only contact holds a body"
                          : "unsymmetric and singular");
}
