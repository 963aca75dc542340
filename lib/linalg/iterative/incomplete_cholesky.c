#include "linalg/iterative/incomplete_cholesky.h"

#include <stdlib.h>

/* The first shift. Each restart doubles it. */
static const double FIRST_SHIFT = 1e-4;
enum { RESTARTS = 28 };

/* A left-looking Cholesky factorisation. Each finished column waits in the list of the row of its
 * next entry. */
typedef struct builder {
  ct_arena *arena;
  const ct_sparse *a;
  ct_sparse *l;
  int32_t *waiting, *next_waiting; /* Columns + 1; 0 ends a list. */
  int64_t *cursor;
  double *sum;   /* The column at hand, */
  int32_t count; /* and its rows below the diagonal. */
  int32_t *row;
  int32_t *seen; /* For each row, the last column + 1 that had it. */
  struct entry {
    double size;
    int32_t row;
  } * ranked;
} builder;

static void add(builder *b, int32_t column, int32_t row, double value) {
  if (b->seen[row] != column + 1) {
    b->seen[row] = column + 1;
    b->sum[row] = 0;
    if (row != column) b->row[b->count++] = row;
  }
  b->sum[row] += value;
}

static void wait_for_next(const builder *b, int32_t column) {
  if (++b->cursor[column] == b->l->start[column + 1]) return;
  int32_t *list = &b->waiting[b->l->row[b->cursor[column]]];
  b->next_waiting[column] = *list;
  *list = column + 1;
}

static void form_column(builder *b, int32_t j, double shift) {
  const ct_sparse *l = b->l;
  b->count = 0;
  FOR_ENTRIES(k, b->a, j) add(b, j, b->a->row[k], b->a->value[k]);
  b->sum[j] *= 1 + shift;
  for (int32_t column = b->waiting[j] - 1; column >= 0;) {
    const int32_t next = b->next_waiting[column] - 1;
    const double factor = l->value[b->cursor[column]];
    for (int64_t k = b->cursor[column]; k < l->start[column + 1]; k++)
      add(b, j, l->row[k], -factor * l->value[k]);
    wait_for_next(b, column);
    column = next;
  }
}

static int larger_first(const void *first, const void *second) {
  const struct entry *a = first;
  const struct entry *b = second;
  return a->size != b->size ? (a->size < b->size) - (a->size > b->size) : a->row - b->row;
}

static void keep_largest(builder *b, int64_t most) {
  if (b->count <= most) return;
  for (int32_t k = 0; k < b->count; k++)
    b->ranked[k] = (struct entry){fabs(b->sum[b->row[k]]), b->row[k]};
  qsort(b->ranked, b->count, sizeof *b->ranked, larger_first);
  b->count = (int32_t)most;
  for (int32_t k = 0; k < b->count; k++) b->row[k] = b->ranked[k].row;
}

static contact_status store_column(const builder *b, int32_t j) {
  ct_sparse *l = b->l;
  const int64_t first = l->start[j];
  const double pivot = sqrt(b->sum[j]);
  l->start[j + 1] = first + 1 + b->count;
  RESERVE(b->arena, l->row, l->start[j + 1]);
  RESERVE(b->arena, l->value, l->start[j + 1]);
  l->row[first] = j;
  COPY(l->row + first + 1, b->row, b->count);
  ct_sort(b->count, l->row + first + 1, NULL);
  FOR_ENTRIES(k, l, j) l->value[k] = b->sum[l->row[k]] / pivot;
  b->cursor[j] = first;
  wait_for_next(b, j);
  return CONTACT_OK;
}

/* A `level` of 0 keeps everything. */
static contact_status attempt(builder *b, int32_t level, double shift, bool *done) {
  const ct_sparse *a = b->a;
  ZERO(b->waiting, a->columns);
  ZERO(b->seen, a->columns);
  *done = false;
  for (int32_t j = 0; j < a->columns; j++) {
    form_column(b, j, shift);
    if (!(b->sum[j] > 0)) return CONTACT_OK;
    if (level > 0) keep_largest(b, level * (a->start[j + 1] - a->start[j]) - 1);
    TRY(store_column(b, j));
  }
  *done = true;
  return CONTACT_OK;
}

contact_status ct_fill_level_factor(ct_arena *arena, const ct_sparse *a, int32_t level,
                                    ct_sparse *l, double *shift) {
  SCOPE(scratch, arena->context);
  const int32_t n = a->columns;
  builder b = {.arena = arena, .a = a, .l = l};
  int32_t **const lists[] = {&b.waiting, &b.next_waiting, &b.row, &b.seen};
  for (int32_t k = 0; k < COUNT_OF(lists); k++) NEW(scratch, *lists[k], n);
  NEW(scratch, b.cursor, n);
  NEW(scratch, b.sum, n);
  NEW(scratch, b.ranked, n);
  TRY(ct_sparse_begin(arena, n, n, l));
  bool done = false;
  for (int32_t restart = 0; restart <= RESTARTS && !done; restart++) {
    *shift = restart == 0 ? 0 : ldexp(FIRST_SHIFT, restart - 1);
    TRY(contact_context_progress(arena->context, "factor", 0));
    TRY(attempt(&b, level, *shift, &done));
  }
  REQUIRE(arena->context, done, "the matrix to precondition is not positive definite");
  return CONTACT_OK;
}

contact_status ct_drop_tolerance_factor(ct_arena *arena, const ct_sparse *a, double tolerance,
                                        ct_sparse *l) {
  SCOPE(scratch, arena->context);
  ct_sparse whole;
  double shift = 0;
  TRY(ct_fill_level_factor(scratch, a, 0, &whole, &shift));
  TRY(ct_sparse_begin(arena, a->rows, a->columns, l));
  for (int32_t pass = 0; pass < 2; pass++) {
    if (pass == 1) TRY(ct_sparse_allocate(arena, l));
    for (int32_t j = 0; j < a->columns; j++) {
      FOR_ENTRIES(k, &whole, j) {
        const int32_t i = whole.row[k];
        const double least =
            tolerance * sqrt(whole.value[whole.start[i]] * whole.value[whole.start[j]]);
        if (i == j || fabs(whole.value[k]) >= least) ct_sparse_put(l, i, j, whole.value[k]);
      }
    }
  }
  return CONTACT_OK;
}

contact_status ct_ssor_factor(ct_arena *arena, const ct_sparse *a, double omega, ct_sparse *l) {
  *l = *a;
  CLONE(arena, l->start, a->start, a->columns + 1);
  CLONE(arena, l->row, a->row, a->start[a->columns]);
  NEW(arena, l->value, a->start[a->columns]);
  for (int32_t j = 0; j < a->columns; j++) {
    const double scale = 1 / sqrt(omega * (2 - omega) * a->value[a->start[j]]);
    FOR_ENTRIES(k, a, j) l->value[k] = scale * a->value[k] * (a->row[k] == j ? 1 : omega);
  }
  return CONTACT_OK;
}

void ct_incomplete_solve(const ct_sparse *l, double *x) {
  for (int32_t j = 0; j < l->columns; j++) {
    const double value = x[j] /= l->value[l->start[j]];
    for (int64_t k = l->start[j] + 1; k < l->start[j + 1]; k++) x[l->row[k]] -= l->value[k] * value;
  }
  for (int32_t j = l->columns - 1; j >= 0; j--) {
    double sum = x[j];
    for (int64_t k = l->start[j] + 1; k < l->start[j + 1]; k++) sum -= l->value[k] * x[l->row[k]];
    x[j] = sum / l->value[l->start[j]];
  }
}
