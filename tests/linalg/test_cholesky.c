#include "grids.h"
#include "linalg/dense.h"
#include "linalg/direct/cholesky.h"
#include "linalg/direct/factor.h"

/* Sets back end `i` of the build; false if there is none. */
static bool use_backend(int32_t i) {
  const contact_backend *backend = i > 1 ? NULL : ct_backend_find(i ? "cholmod" : "builtin");
  OK(contact_context_set_backend(context, backend));
  return backend;
}

static ct_cholesky *try_factor(const ct_symmetric *a, int32_t *singular) {
  ct_plan plan;
  ct_cholesky *c = NULL;
  OK(ct_cholesky_plan(arena, a, CT_ORDER_AUTO, &plan));
  OK(ct_cholesky_create(context, a, &plan, 1e-11, &c, singular));
  OK(ct_defer(arena, ct_cholesky_destroy, c));
  return c;
}

static ct_cholesky *factor(const ct_symmetric *a) {
  int32_t singular = 0;
  ct_cholesky *c = try_factor(a, &singular);
  assert_int_equal(singular, -1);
  return c;
}

static double *times(const ct_symmetric *a, int32_t count, const double *x) {
  double *y = ARRAY(double, count * a->order);
  for (int32_t at = 0; at < count * a->order; at += a->order) {
    for (int32_t t = 0; t < 2 && a->term[t]; t++)
      ct_sparse_multiply_symmetric(a->term[t], 1, x + at, y + at);
  }
  return y;
}

/* Returns what it finds for a planted solution, which is zero where unknowns are skipped. */
static const double *check_solves(const ct_symmetric *a, int32_t count) {
  double *planted = random_vector(count * a->order, 5);
  for (int32_t i = 0; a->skip && i < count * a->order; i++) planted[i] *= !a->skip[i % a->order];
  double *x = times(a, count, planted);
  OK(ct_cholesky_solve(factor(a), count, x));
  NEAR(largest_difference(count * a->order, x, planted), 0, 1e-11);
  return x;
}

TEST(planted_solutions_are_found) {
  static const grid grids[] = {{1, 1, 0, 1, false, 1},
                               {300, 1, 0, 1, true, 1},
                               {9, 7, 0, 2, true, 1},
                               {50, 40, 0, 1, true, 1},
                               {9, 8, 9, 1, true, 1}};
  for (int32_t k = 0; k < COUNT_OF(grids); k++) {
    ct_symmetric a = grid_matrix(grids[k]);
    if (k % 2) a.coordinates = NULL;
    for (int32_t i = 0; use_backend(i); i++) check_solves(&a, k == 3 ? 11 : 1);
  }
}

TEST(terms_add_up_and_skipped_unknowns_get_zero) {
  ct_symmetric a = grid_matrix((grid){12, 9, 0, 1, true, 1});
  bool *skip = ARRAY(bool, a.order);
  for (int32_t i = 0; i < a.order - a.border; i++) skip[i] = i % 7 < 3;
  a.term[1] = grid_matrix((grid){5, 4, 0, 1, false, 1}).term[0];
  a.skip = skip;
  for (int32_t i = 0; use_backend(i); i++) check_solves(&a, 2);
  a.border = 0;
  a.coordinates = NULL;
  for (int32_t i = 0; i < a.order; i++) skip[i] = true;
  check_solves(&a, 1);
}

TEST(threads_do_not_change_the_solution) {
  const ct_symmetric a = grid_matrix((grid){11, 10, 11, 1, true, 1});
  assert_true(use_backend(0));
  OK(contact_context_set_threads(context, 1));
  const double *alone = check_solves(&a, 2);
  OK(contact_context_set_threads(context, 3));
  NEAR(largest_difference(2 * a.order, check_solves(&a, 2), alone), 0, 1e-13);
}

/* The inverse of L22 L22' is the border's block of the inverse. */
TEST(the_trailing_block_is_the_factor_of_the_schur_complement) {
  const ct_symmetric a = grid_matrix((grid){110, 6, 0, 1, true, 1});
  const int32_t m = a.border;
  for (int32_t i = 0; use_backend(i); i++) {
    ct_cholesky *c = factor(&a);
    double *block = ARRAY(double, m *m);
    double *load = random_vector(m, 3);
    double *x = ARRAY(double, a.order);
    double *w = ARRAY(double, a.order);
    COPY(x + a.order - m, load, m);
    OK(ct_cholesky_forward(c, x, w));
    OK(ct_cholesky_backward(c, w, x));
    c->backend.trailing(c->factor, m, block);
    ct_dense_cholesky_solve(m, block, 1, load);
    NEAR(largest_difference(m, load, x + a.order - m), 0, 1e-12);
  }
}

TEST(a_floating_body_is_singular) {
  const ct_symmetric a = grid_matrix((grid){20, 20, 0, 1, false, 0});
  for (int32_t i = 0; use_backend(i); i++) {
    int32_t singular = -1;
    assert_null(try_factor(&a, &singular));
    assert_in_range(singular, 0, a.order - 1);
  }
}

TEST(a_negative_pivot_is_blamed_on_its_unknown) {
  const ct_symmetric a = grid_matrix((grid){36, 6, 6, 1, true, 1});
  const int32_t culprits[] = {7, 3 * 18, a.order - 2};
  for (int32_t k = 0; k <= COUNT_OF(culprits); k++) {
    double *diagonal = a.term[0]->value + a.term[0]->start[culprits[k % 3]];
    OK(contact_context_set_threads(context, k < 3 ? 2 : 1));
    *diagonal = -*diagonal;
    for (int32_t i = 0; use_backend(i); i++) {
      int32_t singular = -1;
      assert_null(try_factor(&a, &singular));
      assert_int_equal(singular, culprits[k % 3]);
    }
    *diagonal = -*diagonal;
  }
}

/* Random patterns in their given order, which is no postorder. The last fills in to panels that are
 * several slices high. */
TEST(every_kernel_factors_any_pattern) {
  static const int32_t orders[] = {1, 2, 9, 40, 230, 1000, 5000};
  uint64_t seed = 2;
  for (int32_t k = 0; k < COUNT_OF(orders); k++) {
    const int32_t n = orders[k];
    ct_triplets t = {arena, n, n, 0, NULL};
    ct_sparse a;
    for (int32_t i = 0; i < n; i++) {
      OK(ct_triplets_add(&t, i, i, 1));
      for (int32_t e = 0; e < 3 && i > 0; e++)
        add_spring(&t, i, (int32_t)(i * uniform(&seed)), &seed);
    }
    OK(ct_triplets_compress(arena, &t, &a));
    const contact_matrix view = ct_sparse_view(&a, CONTACT_LOWER);
    const double *planted = random_vector(n, 4);
    for (int32_t rank = 0; ct_kernel_at(rank); rank++) {
      ct_factor f;
      ct_left_looking *e = NULL;
      double *x = times(&(ct_symmetric){.order = n, .term = {&a}}, 1, planted);
      OK(ct_factor_create(arena, &(ct_pattern){n, a.start, a.row, NULL}, ct_builtin_shape(CT_PANEL),
                          false, &f));
      OK(ct_left_looking_create(arena, &f, ct_kernel_at(rank), &e));
      assert_int_equal(ct_left_looking_cholesky(e, &view), -1);
      ct_factor_forward(&f, 1, x);
      ct_factor_backward(&f, 1, x);
      NEAR(largest_difference(n, x, planted), 0, 1e-12);
    }
  }
}

static contact_status count_and_factor(contact_context *owner, void *calls,
                                       const contact_matrix *lower, void **out, int32_t *singular) {
  ++*(int32_t *)calls;
  return ct_backend_find("builtin")->factor(owner, NULL, lower, out, singular);
}

TEST(a_hosts_back_end_is_checked_and_used) {
  const ct_symmetric a = grid_matrix((grid){3, 3, 0, 1, true, 1});
  int32_t calls = 0;
  contact_backend mine = *ct_backend_find("builtin");
  mine.data = &calls;
  mine.factor = count_and_factor;
  mine.forward = mine.backward = NULL;
  REFUSED(contact_context_set_backend(context, &mine), "or none");
  mine.diagonal = NULL;
  mine.trailing = NULL;
  OK(contact_context_set_backend(context, &mine));
  check_solves(&a, 1);
  assert_int_equal(calls, 1);
  mine.solve = NULL;
  REFUSED(contact_context_set_backend(context, &mine), "`solve`");
  assert_null(ct_backend_find("unheard of"));
  FAILS(contact_context_choose_backend(context, "unheard of"), CONTACT_ERROR_UNSUPPORTED,
        "no back end");
}

RUN_TESTS(CASE(planted_solutions_are_found), CASE(terms_add_up_and_skipped_unknowns_get_zero),
          CASE(threads_do_not_change_the_solution),
          CASE(the_trailing_block_is_the_factor_of_the_schur_complement),
          CASE(a_floating_body_is_singular), CASE(a_negative_pivot_is_blamed_on_its_unknown),
          CASE(every_kernel_factors_any_pattern), CASE(a_hosts_back_end_is_checked_and_used))
