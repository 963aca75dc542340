#include "grids.h"
#include "linalg/direct/lu.h"

/* Blocks of 1 to 3 rows, each coupled to a few others one way only. A diagonal block is a strong
 * cyclic shift, so that it has zeros on its diagonal and needs pivoting. */
static ct_sparse random_blocks(int32_t blocks, int32_t reach, int32_t *first, uint64_t seed) {
  for (int32_t b = 0; b < blocks; b++) first[b + 1] = first[b] + 1 + (int32_t)(3 * uniform(&seed));
  const int32_t n = first[blocks];
  ct_triplets t = {arena, n, n, 0, NULL};
  for (int32_t b = 0; b < blocks; b++) {
    for (int32_t i = first[b]; i < first[b + 1]; i++) {
      OK(ct_triplets_add(&t, i, i + 1 < first[b + 1] ? i + 1 : first[b], 4));
      for (int32_t k = 0; k < 3; k++) {
        const int32_t j = (i + (int32_t)(reach * uniform(&seed))) % n;
        if (j < first[b] || j >= first[b + 1])
          OK(ct_triplets_add(&t, i, j, 2 * uniform(&seed) - 1));
      }
    }
  }
  ct_sparse a;
  OK(ct_triplets_compress(arena, &t, &a));
  return a;
}

static void check_solves(ct_lu *lu, const ct_sparse *a) {
  const double *planted = random_vector(a->rows, 9);
  double *x = ARRAY(double, a->rows);
  ct_sparse_multiply(a, 1, planted, x);
  assert_int_equal(ct_lu_factor(lu, a->value), 0);
  ct_lu_solve(lu, x);
  NEAR(largest_difference(a->rows, x, planted), 0, 1e-12);
}

TEST(one_analysis_serves_many_matrices) {
  static const int32_t sizes[][2] = {{0, 1}, {1, 1}, {2, 4}, {30, 60}, {900, 20}, {1150, 2300}};
  for (int32_t k = 0; k < COUNT_OF(sizes); k++) {
    const int32_t blocks = sizes[k][0];
    int32_t *first = ARRAY(int32_t, blocks + 1);
    const ct_sparse a = random_blocks(blocks, sizes[k][1], first, k);
    ct_lu *lu = NULL;
    OK(contact_context_set_threads(context, 3));
    OK(ct_lu_create(arena, &a, blocks, first, &lu));
    check_solves(lu, &a);
    for (int64_t e = 0; e < a.start[a.columns]; e++) a.value[e] *= (e % 2 ? 1e-30 : -1.1e-30);
    check_solves(lu, &a);
  }
}

static ct_sparse from_dense(int32_t n, const double *values) {
  const contact_matrix m = CONTACT_STRUCT(contact_matrix, .format = CONTACT_DENSE, .rows = n,
                                          .columns = n, .values = values);
  ct_sparse a;
  OK(ct_sparse_import(arena, "A", &m, false, &a));
  return a;
}

TEST(blocks_are_optional_and_a_dense_matrix_costs_what_it_should) {
  const int32_t n = 100;
  double *values = random_vector(n * n, 1);
  for (int32_t i = 0; i < n; i++) values[i * n + i] = n;
  const ct_sparse a = from_dense(n, values);
  ct_lu *lu = NULL;
  OK(ct_lu_create(arena, &a, 0, NULL, &lu));
  check_solves(lu, &a);
  CLOSE(ct_lu_flops(lu), 2.0 * n * n * n / 3, 0.02);
  REFUSED(ct_lu_create(arena, &a, 1, (int32_t[]){0, n}, &lu), "a block has more than");
}

TEST(a_singular_matrix_still_solves_what_is_in_its_range) {
  const ct_sparse a = from_dense(3, (double[]){1, 2, 0, 2, 4, 0, 0, 0, 0});
  double x[3] = {3, 6, 0};
  ct_lu *lu = NULL;
  OK(ct_lu_create(arena, &a, 0, NULL, &lu));
  assert_int_equal(ct_lu_factor(lu, a.value), 2);
  ct_lu_solve(lu, x);
  NEAR(x[0] + 2 * x[1], 3, 1e-12);
  NEAR(x[2], 0, 0);
  assert_int_equal(ct_lu_factor(lu, (double[4]){0}), 3);
}

RUN_TESTS(CASE(one_analysis_serves_many_matrices),
          CASE(blocks_are_optional_and_a_dense_matrix_costs_what_it_should),
          CASE(a_singular_matrix_still_solves_what_is_in_its_range))
