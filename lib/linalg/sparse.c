#include "linalg/sparse.h"

#include "linalg/dense.h"

contact_status ct_triplets_add(ct_triplets *triplets, int32_t row, int32_t column, double value) {
  RESERVE(triplets->arena, triplets->entry, triplets->count + 1);
  triplets->entry[triplets->count++] = (struct ct_triplet){row, column, value};
  return CONTACT_OK;
}

contact_status ct_triplets_compress(ct_arena *arena, const ct_triplets *triplets, ct_sparse *out) {
  const struct ct_triplet *entry = triplets->entry;
  TRY(ct_sparse_begin(arena, triplets->rows, triplets->columns, out));
  for (int64_t k = 0; k < triplets->count; k++) out->start[entry[k].column + 1]++;
  TRY(ct_sparse_allocate(arena, out));
  for (int64_t k = 0; k < triplets->count; k++) {
    ct_sparse_put(out, entry[k].row, entry[k].column, entry[k].value);
  }
  ct_sparse_end(out);
  return CONTACT_OK;
}

contact_status ct_sparse_begin(ct_arena *arena, int32_t rows, int32_t columns, ct_sparse *out) {
  *out = (ct_sparse){.rows = rows, .columns = columns};
  NEW(arena, out->start, (int64_t)columns + 1);
  return CONTACT_OK;
}

int64_t ct_counts_to_cursors(int32_t lists, int64_t *start) {
  int64_t total = 0;
  for (int32_t j = 0; j < lists; j++) {
    const int64_t count = start[j + 1];
    start[j + 1] = total;
    total += count;
  }
  return total;
}

contact_status ct_sparse_allocate(ct_arena *arena, ct_sparse *a) {
  const int64_t total = ct_counts_to_cursors(a->columns, a->start);
  NEW(arena, a->row, total);
  NEW(arena, a->value, total);
  return CONTACT_OK;
}

void ct_sparse_end(ct_sparse *a) {
  int64_t kept = 0;
  int64_t k = 0;
  for (int32_t j = 0; j < a->columns; j++) {
    const int64_t end = a->start[j + 1];
    ct_sort(end - k, a->row + k, a->value + k);
    for (; k < end; k++) {
      if (kept > a->start[j] && a->row[kept - 1] == a->row[k]) {
        a->value[kept - 1] += a->value[k];
      } else {
        a->row[kept] = a->row[k];
        a->value[kept++] = a->value[k];
      }
    }
    a->start[j + 1] = kept;
  }
}

void ct_sparse_free(ct_arena *arena, ct_sparse *a) {
  ct_free(arena, a->start);
  ct_free(arena, a->row);
  ct_free(arena, a->value);
  *a = (ct_sparse){0};
}

contact_matrix ct_sparse_view(const ct_sparse *a, contact_triangle triangle) {
  return CONTACT_STRUCT(contact_matrix, .format = CONTACT_CSC, .triangle = triangle,
                        .rows = a->rows, .columns = a->columns, .entries = a->start[a->columns],
                        .start = a->start, .row_index = a->row, .values = a->value);
}

contact_status ct_sparse_transpose(ct_arena *arena, const ct_sparse *a, ct_sparse *out) {
  TRY(ct_sparse_begin(arena, a->columns, a->rows, out));
  for (int64_t k = 0; k < a->start[a->columns]; k++) out->start[a->row[k] + 1]++;
  TRY(ct_sparse_allocate(arena, out));
  for (int32_t j = 0; j < a->columns; j++) {
    FOR_ENTRIES(k, a, j) ct_sparse_put(out, j, a->row[k], a->value[k]);
  }
  return CONTACT_OK;
}

int32_t ct_search(int32_t count, const int32_t *index, int32_t wanted) {
  int32_t low = 0;
  while (count > 1) {
    const int32_t half = count / 2;
    low += index[low + half] <= wanted ? half : 0;
    count -= half;
  }
  return count == 1 && index[low] == wanted ? low : -1;
}

int64_t ct_sparse_find(const ct_sparse *a, int32_t row, int32_t column) {
  const int64_t first = a->start[column];
  const int32_t k = ct_search((int32_t)(a->start[column + 1] - first), a->row + first, row);
  return k < 0 ? -1 : first + k;
}

double ct_sparse_at(const ct_sparse *a, int32_t row, int32_t column) {
  const int64_t k = ct_sparse_find(a, row, column);
  return k < 0 ? 0 : a->value[k];
}

double ct_column_norm(const ct_sparse *a, int32_t column) {
  return ct_norm((int32_t)(a->start[column + 1] - a->start[column]), a->value + a->start[column]);
}

void ct_sparse_multiply(const ct_sparse *a, double factor, const double *x, double *y) {
  for (int32_t j = 0; j < a->columns; j++) {
    const double weight = factor * x[j];
    if (weight == 0) continue;
    FOR_ENTRIES(k, a, j) y[a->row[k]] += a->value[k] * weight;
  }
}

void ct_sparse_multiply_transposed(const ct_sparse *a, double factor, const double *x, double *y) {
  for (int32_t j = 0; j < a->columns; j++) {
    double sum = 0;
    FOR_ENTRIES(k, a, j) sum += a->value[k] * x[a->row[k]];
    y[j] += factor * sum;
  }
}

void ct_sparse_multiply_symmetric(const ct_sparse *a, double factor, const double *x, double *y) {
  for (int32_t j = 0; j < a->columns; j++) {
    const double weight = factor * x[j];
    const int64_t end = a->start[j + 1];
    int64_t k = a->start[j];
    double sum = k < end && a->row[k] == j ? a->value[k++] * x[j] : 0;
    for (; k < end; k++) {
      const int32_t i = a->row[k];
      const double value = a->value[k];
      sum += value * x[i];
      y[i] += value * weight;
    }
    y[j] += factor * sum;
  }
}

enum { SHORT = 128 };

/* Puts each item after all that are less. For a short list that beats guessing branches. */
static void sort_by_rank(int32_t count, int32_t *index, double *value) {
  int32_t old_index[SHORT];
  double old_value[SHORT];
  uint8_t taken[SHORT] = {0};
  const int32_t padded = (count + 7) / 8 * 8;
  for (int32_t i = 0; i < padded; i++) old_index[i] = i < count ? index[i] : INT32_MAX;
  if (value) COPY(old_value, value, count);
  for (int32_t i = 0; i < count; i++) {
    int32_t rank = 0;
#pragma omp simd reduction(+ : rank)
    for (int32_t j = 0; j < padded; j++) rank += old_index[j] < old_index[i];
    const int32_t to = rank + taken[rank]++;
    index[to] = old_index[i];
    if (value) value[to] = old_value[i];
  }
}

static void shell_sort(int64_t count, int32_t *index, double *value) {
  int64_t stride = 1;
  while (stride < count / 9) stride = 3 * stride + 1;
  for (; stride > 0; stride /= 3) {
    for (int64_t i = stride; i < count; i++) {
      const int32_t moved = index[i];
      if (index[i - stride] <= moved) continue;
      const double moved_value = value ? value[i] : 0;
      int64_t j = i;
      for (; j >= stride && index[j - stride] > moved; j -= stride) {
        index[j] = index[j - stride];
        if (value) value[j] = value[j - stride];
      }
      index[j] = moved;
      if (value) value[j] = moved_value;
    }
  }
}

void ct_sort(int64_t count, int32_t *index, double *value) {
  int64_t rising = 1;
  while (rising < count && index[rising - 1] <= index[rising]) rising++;
  if (rising >= count) return;
  if (count <= SHORT) {
    sort_by_rank((int32_t)count, index, value);
  } else {
    shell_sort(count, index, value);
  }
}

int32_t ct_sort_unique(int32_t count, int32_t *index) {
  ct_sort(count, index, NULL);
  int32_t kept = 0;
  for (int32_t i = 0; i < count; i++) {
    if (kept == 0 || index[kept - 1] != index[i]) index[kept++] = index[i];
  }
  return kept;
}
