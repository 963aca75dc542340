/* Sparse matrices by columns. */
#ifndef CT_SPARSE_H
#define CT_SPARSE_H

#include "core/base.h"

/* CSC from 0, with each column's rows sorted and distinct. A symmetric matrix keeps its lower
 * triangle. The arrays belong to an arena. */
typedef struct ct_sparse {
  int32_t rows, columns;
  int64_t *start;
  int32_t *row;
  double *value;
} ct_sparse;

/* Loops with `k` over the entries of a column. */
#define FOR_ENTRIES(k, matrix, column)                                                             \
  for (int64_t k = (matrix)->start[column]; k < (matrix)->start[(column) + 1]; k++)

/* Collects entries in any order; repeats add up. Start with {arena, rows, columns}. */
typedef struct ct_triplets {
  ct_arena *arena;
  int32_t rows, columns;
  int64_t count;
  struct ct_triplet {
    int32_t row, column;
    double value;
  } * entry;
} ct_triplets;

contact_status ct_triplets_add(ct_triplets *triplets, int32_t row, int32_t column, double value);
contact_status ct_triplets_compress(ct_arena *arena, const ct_triplets *triplets, ct_sparse *out);

/* Builds a matrix from two passes over the same entries: `begin`, `put` each (which only counts),
 * `allocate`, `put` each again, and `end`, which sorts the columns and sums repeats. */
contact_status ct_sparse_begin(ct_arena *arena, int32_t rows, int32_t columns, ct_sparse *out);
contact_status ct_sparse_allocate(ct_arena *arena, ct_sparse *a);
void ct_sparse_end(ct_sparse *a);

static inline void ct_sparse_put(ct_sparse *a, int32_t row, int32_t column, double value) {
  const int64_t k = a->start[column + 1]++;
  if (!a->row) return;
  a->row[k] = row;
  a->value[k] = value;
}

/* For any compressed lists: turns the length of list j, held in start[j + 1], into the place of its
 * first item, and returns the total. Storing each item at start[j + 1]++ then completes `start`. */
int64_t ct_counts_to_cursors(int32_t lists, int64_t *start);

/* Frees a matrix of this arena early. */
void ct_sparse_free(ct_arena *arena, ct_sparse *a);

/* Checks and copies a caller's matrix, called `what` in errors. If `symmetric`, it must be so to
 * round-off, and its lower triangle is kept; otherwise the copy is whole. */
contact_status ct_sparse_import(ct_arena *arena, const char *what, const contact_matrix *theirs,
                                bool symmetric, ct_sparse *out);

contact_matrix ct_sparse_view(const ct_sparse *a, contact_triangle triangle);
contact_status ct_sparse_transpose(ct_arena *arena, const ct_sparse *a, ct_sparse *out);

/* Where an entry is stored, or -1. */
int64_t ct_sparse_find(const ct_sparse *a, int32_t row, int32_t column);

/* An entry's value, or 0. */
double ct_sparse_at(const ct_sparse *a, int32_t row, int32_t column);

/* For one column a of the matrix: a'x; x += factor a; and the length of a. */
static inline double ct_column_dot(const ct_sparse *a, int32_t column, const double *x) {
  double sum = 0;
  FOR_ENTRIES(k, a, column) sum += a->value[k] * x[a->row[k]];
  return sum;
}

static inline void ct_column_axpy(const ct_sparse *a, int32_t column, double factor, double *x) {
  FOR_ENTRIES(k, a, column) x[a->row[k]] += factor * a->value[k];
}

double ct_column_norm(const ct_sparse *a, int32_t column);

/* y += factor A x; the same with A'; and the same with a symmetric A. */
void ct_sparse_multiply(const ct_sparse *a, double factor, const double *x, double *y);
void ct_sparse_multiply_transposed(const ct_sparse *a, double factor, const double *x, double *y);
void ct_sparse_multiply_symmetric(const ct_sparse *a, double factor, const double *x, double *y);

/* Sorts indices in rising order, in place, with `value` (which may be NULL) alongside. */
void ct_sort(int64_t count, int32_t *index, double *value);

/* The position of `wanted` among sorted indices, or -1. */
int32_t ct_search(int32_t count, const int32_t *index, int32_t wanted);

/* Sorts, drops repeats, and returns how many are left. */
int32_t ct_sort_unique(int32_t count, int32_t *index);

#endif
