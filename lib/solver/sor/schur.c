/* With m = W (l + m) + q, the force is l = W^-1 (m - q) - m. Where rows depend on each other W is
 * singular: its inverse is then taken on the independent rows, and the others are tied to them. */
#include "solver/sor/schur.h"

#include "linalg/dense.h"

/* A pivot of W, whose eigenvalues are at most 1, that shows a dependent row. */
static const double DEPENDENT = 1e-11;

/* The independent rows come first in `order`. */
typedef struct pivoted {
  int32_t rows, rank;
  int32_t *order;
  double *inverse; /* On the independent rows; rank x rank. */
} pivoted;

static contact_status invert(ct_arena *arena, const double *w, pivoted *f) {
  const int64_t m = f->rows;
  NEW(arena, f->order, m);
  CLONE(arena, f->inverse, w, m * m);
  return ct_dense_pivoted_inverse(arena->context, f->rows, DEPENDENT, f->inverse, f->order,
                                  &f->rank);
}

static contact_status find_ties(ct_arena *arena, const double *w, const pivoted *f,
                                ct_sweep_system *out) {
  SCOPE(scratch, arena->context);
  ct_triplets ties = {.arena = scratch, .rows = f->rows};
  double *coupling = NULL;
  double *share = NULL;
  NEW(scratch, coupling, f->rank);
  NEW(scratch, share, f->rank);
  NEW(arena, out->tied_row, f->rows - f->rank);
  for (int32_t k = f->rank; k < f->rows; k++) {
    const int32_t row = f->order[k];
    const double *column = w + (int64_t)row * f->rows;
    if (column[row] <= DEPENDENT) continue; /* The supports decide it. */
    for (int32_t i = 0; i < f->rank; i++) coupling[i] = column[f->order[i]];
    ct_dense_multiply(false, f->rank, f->rank, 1, f->inverse, coupling, 0, share);
    const int32_t tie = ties.columns++;
    out->tied_row[tie] = row;
    TRY(ct_triplets_add(&ties, row, tie, 1));
    for (int32_t i = 0; i < f->rank; i++) {
      if (fabs(share[i]) > 1e-13) TRY(ct_triplets_add(&ties, f->order[i], tie, -share[i]));
    }
  }
  return ct_triplets_compress(arena, &ties, &out->ties);
}

/* Every entry is stored, so that the sweeps need no indices. */
static contact_status create_full(ct_arena *arena, int32_t order, ct_sparse *a) {
  const int64_t entries = (int64_t)order * order;
  *a = (ct_sparse){.rows = order, .columns = order};
  NEW(arena, a->start, order + 1);
  NEW(arena, a->row, entries);
  NEW(arena, a->value, entries);
  for (int64_t j = 0; j < order; j++) {
    a->start[j + 1] = (j + 1) * order;
    for (int32_t i = 0; i < order; i++) a->row[j * order + i] = i;
  }
  return CONTACT_OK;
}

/* A tied row with e = (1, -c) gains e e', and takes its spring c c' off the others. */
static void add_ties(const ct_sweep_system *s) {
  const ct_sparse *e = &s->ties;
  for (int32_t tie = 0; tie < e->columns; tie++) {
    const int64_t row = s->tied_row[tie];
    FOR_ENTRIES(k, e, tie) {
      s->matrix.value[row * e->rows + e->row[k]] = e->value[k];
      s->matrix.value[(int64_t)e->row[k] * e->rows + row] = e->value[k];
    }
  }
}

contact_status ct_schur_complement(ct_arena *arena, int32_t rows, const double *w,
                                   ct_sweep_system *out) {
  SCOPE(scratch, arena->context);
  pivoted f = {.rows = rows};
  TRY(invert(scratch, w, &f));
  TRY(find_ties(arena, w, &f, out));
  TRY(create_full(arena, rows, &out->matrix));
  for (int64_t j = 0; j < f.rank; j++) {
    double *column = out->matrix.value + (int64_t)f.order[j] * rows;
    for (int32_t i = 0; i < f.rank; i++) column[f.order[i]] = f.inverse[j * f.rank + i];
    /* A row that is itself a rigid motion keeps some stiffness, to tell it from one that is held.
     */
    column[f.order[j]] = fmax(column[f.order[j]] - 1, 1e-14);
  }
  add_ties(out);
  return CONTACT_OK;
}

/* The load is W^-1 q on the independent rows. As e'q = 0, the matrix gives it too, once the springs
 * of all rows are put back. */
void ct_schur_load(const double *free_motion, ct_sweep_system *system) {
  const ct_sparse *e = &system->ties;
  COPY(system->load, free_motion, system->matrix.rows);
  ct_sparse_multiply(&system->matrix, 1, free_motion, system->load);
  for (int32_t tie = 0; tie < e->columns; tie++) {
    const double motion = free_motion[system->tied_row[tie]];
    FOR_ENTRIES(k, e, tie) system->load[e->row[k]] -= motion * e->value[k];
  }
}
