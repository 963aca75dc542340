#include "grids.h"

/* [4 1 0; 1 5 2; 0 2 6] */
static const double SYMMETRIC[9] = {4, 1, 0, 1, 5, 2, 0, 2, 6};

static bool in_triangle(contact_triangle triangle, int32_t i, int32_t j) {
  return triangle == CONTACT_WHOLE || (triangle == CONTACT_LOWER ? i >= j : i <= j);
}

/* Writes a dense matrix in any format: each line backwards, and each entry as two halves. */
static contact_matrix encode(int32_t rows, int32_t columns, const double *dense,
                             contact_format format, contact_triangle triangle, int32_t base) {
  const bool by_rows = format == CONTACT_CSR;
  int64_t *start = ARRAY(int64_t, rows + columns + 1);
  int32_t *row = ARRAY(int32_t, 2 * rows * columns);
  int32_t *column = ARRAY(int32_t, 2 * rows * columns);
  double *value = ARRAY(double, 2 * rows * columns);
  int64_t count = 0;
  start[0] = base;
  for (int32_t line = 0; line < (by_rows ? rows : columns); line++) {
    for (int32_t k = 2 * (by_rows ? columns : rows) - 1; k >= 0; k--) {
      const int32_t i = by_rows ? line : k / 2;
      const int32_t j = by_rows ? k / 2 : line;
      if (dense[i + j * rows] == 0 || !in_triangle(triangle, i, j)) continue;
      row[count] = i + base;
      column[count] = j + base;
      value[count++] = dense[i + j * rows] / 2;
    }
    start[line + 1] = count + base;
  }
  return (contact_matrix){sizeof(contact_matrix),
                          format,
                          triangle,
                          base,
                          rows,
                          columns,
                          count,
                          start,
                          row,
                          column,
                          format == CONTACT_DENSE ? dense : value};
}

static void check_equal(const ct_sparse *a, const double *dense, contact_triangle kept) {
  for (int32_t j = 0; j < a->columns; j++) {
    FOR_ENTRIES(k, a, j) assert_true(k == a->start[j] || a->row[k] > a->row[k - 1]);
    for (int32_t i = 0; i < a->rows; i++) {
      NEAR(ct_sparse_at(a, i, j), in_triangle(kept, i, j) ? dense[i + j * a->rows] : 0, 0);
    }
  }
}

TEST(every_format_triangle_and_base_is_imported) {
  static const double oblong[6] = {1, 0, 0, 0, 3, 4};
  ct_sparse a;
  for (int32_t k = 0; k < 4 * 3 * 2; k++) {
    const contact_matrix m = encode(3, 3, SYMMETRIC, k % 4, k / 4 % 3, k / 12);
    OK(ct_sparse_import(arena, "K", &m, true, &a));
    check_equal(&a, SYMMETRIC, CONTACT_LOWER);
    OK(ct_sparse_import(arena, "K", &m, false, &a));
    check_equal(&a, SYMMETRIC, CONTACT_WHOLE);
    const contact_matrix h = encode(2, 3, oblong, k % 4, CONTACT_WHOLE, k / 12);
    OK(ct_sparse_import(arena, "H", &h, false, &a));
    check_equal(&a, oblong, CONTACT_WHOLE);
    const contact_matrix empty = encode(3, 0, oblong, k % 4, CONTACT_WHOLE, k / 12);
    OK(ct_sparse_import(arena, "H", &empty, false, &a));
    assert_int_equal(a.columns, 0);
  }
}

/* A good matrix is refused once this member has this value. */
#define REFUSED_WITH(format, member, value, words)                                                 \
  do {                                                                                             \
    contact_matrix m = encode(3, 3, SYMMETRIC, format, CONTACT_LOWER, 0);                          \
    m.member = value;                                                                              \
    REFUSED(ct_sparse_import(arena, "K", &m, true, &(ct_sparse){0}), words);                       \
  } while (0)

TEST(bad_matrices_are_refused_with_the_cause) {
  static const int64_t falling[4] = {0, 4, 2, 10};
  static const int32_t beyond[10] = {3};
  static const double not_finite[10] = {NAN};
  REFUSED(ct_sparse_import(arena, "K", NULL, true, &(ct_sparse){0}), "K");
  REFUSED_WITH(CONTACT_CSC, size, 0, "K");
  REFUSED_WITH(CONTACT_CSC, format, (contact_format)9, "unknown format");
  REFUSED_WITH(CONTACT_CSC, triangle, (contact_triangle)3, "unknown triangle");
  REFUSED_WITH(CONTACT_CSC, triangle, CONTACT_UPPER, "outside the stated triangle");
  REFUSED_WITH(CONTACT_CSC, triangle, CONTACT_WHOLE, "not symmetric");
  REFUSED_WITH(CONTACT_CSC, base, 2, "0 or 1");
  REFUSED_WITH(CONTACT_CSC, base, 1, "begins at 0");
  REFUSED_WITH(CONTACT_CSC, rows, -1, "negative");
  REFUSED_WITH(CONTACT_CSC, rows, 4, "square");
  REFUSED_WITH(CONTACT_CSC, start, NULL, "NULL");
  REFUSED_WITH(CONTACT_CSR, start, falling, "falls");
  REFUSED_WITH(CONTACT_CSC, row_index, beyond, "3");
  REFUSED_WITH(CONTACT_CSR, column_index, NULL, "NULL");
  REFUSED_WITH(CONTACT_TRIPLETS, entries, -1, "K");
  REFUSED_WITH(CONTACT_TRIPLETS, values, not_finite, "nan");
  REFUSED_WITH(CONTACT_DENSE, values, not_finite, "nan");
  REFUSED_WITH(CONTACT_DENSE, values, NULL, "NULL");
}

TEST(products_match_those_by_hand) {
  const contact_matrix m = encode(3, 3, SYMMETRIC, CONTACT_CSC, CONTACT_LOWER, 0);
  const double x[3] = {1, 2, 3};
  double y[4][3] = {{0}};
  ct_sparse lower;
  ct_sparse upper;
  OK(ct_sparse_import(arena, "K", &m, true, &lower));
  OK(ct_sparse_transpose(arena, &lower, &upper));
  check_equal(&upper, SYMMETRIC, CONTACT_UPPER);
  ct_sparse_multiply(&lower, 2, x, y[0]);
  ct_sparse_multiply_transposed(&lower, 1, x, y[1]);
  ct_sparse_multiply_symmetric(&lower, -1, x, y[2]);
  NEAR(largest_difference(3, y[0], (double[]){8, 22, 44}), 0, 0);
  NEAR(largest_difference(3, y[1], (double[]){6, 16, 18}), 0, 0);
  NEAR(largest_difference(3, y[2], (double[]){-6, -17, -22}), 0, 0);
}

TEST(sorting_carries_values_and_drops_repeats) {
  enum { N = 1009 };
  int32_t index[N];
  double value[N];
  for (int32_t i = 0; i < N; i++) value[i] = index[i] = i * 389 % N;
  ct_sort(N, index, value);
  for (int32_t i = 0; i < N; i++) assert_true(index[i] == i && value[i] == i);
  for (int32_t i = 0; i < N; i++) index[i] = i % 10;
  assert_int_equal(ct_sort_unique(N, index), 10);
  assert_int_equal(index[9], 9);
}

RUN_TESTS(CASE(every_format_triangle_and_base_is_imported),
          CASE(bad_matrices_are_refused_with_the_cause), CASE(products_match_those_by_hand),
          CASE(sorting_carries_values_and_drops_repeats))
