#include "grids.h"
#include "linalg/dense.h"
#include "linalg/iterative/gmres.h"

/* tridiag(-1 - skew, 2, -1 + skew) */
static double *differences(int32_t n, double skew) {
  double *a = ARRAY(double, n *n);
  for (int32_t i = 0; i < n; i++) {
    a[i * n + i] = 2;
    if (i == 0) continue;
    a[(i - 1) * n + i] = -1 - skew;
    a[i * n + i - 1] = -1 + skew;
  }
  return a;
}

TEST(second_differences_have_their_known_eigenvalues) {
  enum { N = 12 };
  double values[N];
  double *a = differences(N, 0);
  OK(ct_dense_eigen(context, N, a, values));
  for (int32_t k = 0; k < N; k++) {
    NEAR(values[k], 2 - 2 * cos((k + 1) * CT_PI / (N + 1)), 1e-13);
    NEAR(fabs(a[k]), sqrt(2.0 / (N + 1)) * sin((k + 1) * CT_PI / (N + 1)), 1e-13);
  }
}

TEST(both_factorisations_give_the_parabola_of_a_loaded_string) {
  enum { N = 20 };
  ct_pivot pivots[N];
  double x[2][N];
  double *lu = differences(N, 0);
  double *l = differences(N, 0);
  for (int32_t i = 0; i < N; i++) x[0][i] = x[1][i] = 2;
  assert_true(ct_dense_lu(N, lu, pivots) && ct_dense_cholesky(N, l));
  ct_dense_lu_solve(N, lu, pivots, 1, x[0]);
  ct_dense_cholesky_solve(N, l, 1, x[1]);
  for (int32_t i = 0; i < 2 * N; i++) NEAR(x[i / N][i % N], (i % N + 1) * (N - i % N), 1e-11);
  assert_false(ct_dense_lu(2, (double[]){1, 2, 2, 4}, pivots));
  assert_false(ct_dense_cholesky(2, (double[]){1, 2, 2, 1}));
}

TEST(a_triangle_of_ones_squares_to_the_lesser_index) {
  const int32_t n = 300;
  double *lower = ARRAY(double, n *n);
  double *product = random_vector(n * n, 1);
  for (int32_t k = 0; k < n * n; k++) lower[k] = k % n >= k / n;
  ct_dense_square(n, lower, product);
  for (int32_t k = 0; k < n * n; k++) NEAR(product[k], 1 + MIN(k % n, k / n), 0);
}

TEST(an_empty_product_still_scales_its_result) {
  double y[2] = {1, NAN};
  ct_dense_multiply(false, 1, 0, 1, NULL, NULL, 3, y);
  ct_dense_multiply(true, 0, 1, 1, NULL, NULL, 0, y + 1);
  NEAR(y[0], 3, 0);
  NEAR(y[1], 0, 0);
}

enum { ORDER = 30 };

typedef struct dense_system {
  double *a, *lu;
  ct_pivot pivots[ORDER];
} dense_system;

static contact_status multiply(void *data, const double *x, double *y) {
  ct_dense_multiply(false, ORDER, ORDER, 1, ((dense_system *)data)->a, x, 0, y);
  return CONTACT_OK;
}

static contact_status precondition(void *data, double *x) {
  const dense_system *s = data;
  ct_dense_lu_solve(ORDER, s->lu, s->pivots, 1, x);
  return CONTACT_OK;
}

/* Also checks that the residual reported is the true one. */
static ct_krylov run_gmres(dense_system *s, const double *b, int32_t limit) {
  const ct_operator a = {ORDER, s, multiply, s->lu ? precondition : NULL};
  ct_krylov control = {.tolerance = 1e-10, .limit = limit};
  double x[ORDER];
  double r[ORDER];
  OK(ct_gmres(context, &a, b, x, &control));
  COPY(r, b, ORDER);
  ct_dense_multiply(false, ORDER, ORDER, -1, s->a, x, 1, r);
  NEAR(ct_norm(ORDER, r), control.residual, 1e-11);
  return control;
}

TEST(gmres_converges_or_stops_at_its_limit) {
  dense_system s = {.a = differences(ORDER, 0.4)};
  const double *b = random_vector(ORDER, 1);
  assert_true(run_gmres(&s, b, 100).residual <= 1e-10);
  assert_int_equal(run_gmres(&s, b, 5).iterations, 5);
  assert_int_equal(run_gmres(&s, ARRAY(double, ORDER), 5).iterations, 0);
  s.a = ARRAY(double, ORDER *ORDER);
  CLOSE(run_gmres(&s, b, 5).residual, ct_norm(ORDER, b), 1e-15);
}

TEST(gmres_needs_two_steps_if_its_preconditioner_is_off_by_rank_one) {
  dense_system s = {.a = differences(ORDER, 0.4), .lu = differences(ORDER, 0.4)};
  s.lu[0] += 1;
  assert_true(ct_dense_lu(ORDER, s.lu, s.pivots));
  assert_int_equal(run_gmres(&s, random_vector(ORDER, 1), 100).iterations, 2);
}

RUN_TESTS(CASE(second_differences_have_their_known_eigenvalues),
          CASE(both_factorisations_give_the_parabola_of_a_loaded_string),
          CASE(a_triangle_of_ones_squares_to_the_lesser_index),
          CASE(an_empty_product_still_scales_its_result),
          CASE(gmres_converges_or_stops_at_its_limit),
          CASE(gmres_needs_two_steps_if_its_preconditioner_is_off_by_rank_one))
