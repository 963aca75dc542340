#include "linalg/dense.h"
#include "linalg/iterative/incomplete_cholesky.h"
#include "linalg/iterative/symmetric_krylov.h"
#include "support/check.h"

enum { SIDE = 12, ORDER = SIDE * SIDE };

typedef struct problem {
  ct_sparse a, l;
} problem;

/* The five-point Laplacian, with this diagonal. */
static ct_sparse laplacian(double diagonal) {
  ct_triplets entries = {.arena = arena, .rows = ORDER, .columns = ORDER};
  ct_sparse a;
  for (int32_t j = 0; j < ORDER; j++) {
    OK(ct_triplets_add(&entries, j, j, diagonal));
    if ((j + 1) % SIDE) OK(ct_triplets_add(&entries, j + 1, j, -1));
    if (j + SIDE < ORDER) OK(ct_triplets_add(&entries, j + SIDE, j, -1));
  }
  OK(ct_triplets_compress(arena, &entries, &a));
  return a;
}

static contact_status multiply(void *data, const double *x, double *y) {
  const problem *p = data;
  ZERO(y, p->a.rows);
  ct_sparse_multiply_symmetric(&p->a, 1, x, y);
  return CONTACT_OK;
}

static contact_status precondition(void *data, double *x) {
  const problem *p = data;
  if (p->l.start) ct_incomplete_solve(&p->l, x);
  return CONTACT_OK;
}

/* Solves for a known answer, and returns the iterations. */
static int32_t iterations(problem p, __typeof__(ct_symmlq) *method) {
  double exact[ORDER] = {0};
  double b[ORDER];
  double x[ORDER] = {0};
  uint64_t seed = 1;
  ct_krylov control = {.tolerance = 1e-12, .limit = 1000};
  for (int32_t j = 0; j < p.a.rows; j++) exact[j] = uniform(&seed);
  OK(multiply(&p, exact, b));
  OK(method(context, &(ct_operator){p.a.rows, &p, multiply, precondition}, b, x, &control));
  for (int32_t j = 0; j < p.a.rows; j++) NEAR(x[j], exact[j], 1e-8);
  return control.iterations;
}

static int64_t size_of(const ct_sparse *a) { return a->start ? a->start[a->columns] : 0; }

TEST(better_preconditioners_take_fewer_iterations) {
  problem p = {.a = laplacian(4)};
  double shift = 1;
  const int32_t plain = iterations(p, ct_conjugate_gradients);
  OK(ct_ssor_factor(arena, &p.a, 1.5, &p.l));
  const int32_t ssor = iterations(p, ct_conjugate_gradients);
  OK(ct_fill_level_factor(arena, &p.a, 3, &p.l, &shift));
  assert_true(shift == 0 && size_of(&p.l) <= 3 * size_of(&p.a));
  const int32_t flic = iterations(p, ct_conjugate_gradients);
  OK(ct_drop_tolerance_factor(arena, &p.a, 0, &p.l));
  const int64_t complete = size_of(&p.l);
  assert_int_equal(iterations(p, ct_conjugate_gradients), 1);
  OK(ct_drop_tolerance_factor(arena, &p.a, 1e-2, &p.l));
  assert_true(size_of(&p.l) < complete && iterations(p, ct_conjugate_gradients) < ssor);
  assert_true(flic < ssor && ssor < plain);
}

TEST(symmlq_solves_an_indefinite_system) {
  problem p = {.a = laplacian(2.9)};
  const ct_sparse definite = laplacian(4);
  (void)iterations(p, ct_symmlq);
  OK(ct_drop_tolerance_factor(arena, &definite, 1e-2, &p.l));
  (void)iterations(p, ct_symmlq);
}

/* Kershaw's matrix is positive definite, but its factor without fill has a negative pivot. */
TEST(a_failed_pivot_restarts_with_a_shift) {
  const double lower[4][4] = {{3}, {-2, 3}, {0, -2, 3}, {2, 0, -2, 3}};
  ct_triplets entries = {.arena = arena, .rows = 4, .columns = 4};
  problem p;
  double shift = 0;
  for (int32_t k = 0; k < 16; k++) {
    if (lower[k / 4][k % 4] != 0) OK(ct_triplets_add(&entries, k / 4, k % 4, lower[k / 4][k % 4]));
  }
  OK(ct_triplets_compress(arena, &entries, &p.a));
  OK(ct_fill_level_factor(arena, &p.a, 1, &p.l, &shift));
  assert_true(shift > 0 && iterations(p, ct_conjugate_gradients) <= 5);
}

RUN_TESTS(CASE(better_preconditioners_take_fewer_iterations),
          CASE(symmlq_solves_an_indefinite_system), CASE(a_failed_pivot_restarts_with_a_shift))
