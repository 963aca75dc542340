/* Which back end `auto` takes, and why not CHOLMOD. CTest also runs this on OpenBLAS's oldest
 * kernels. */
#include <stdlib.h>

#include "grids.h"
#include "linalg/blas_vendor.h"
#include "linalg/direct/dense_kernel.h"

/* Those of a square of 512 x 512 cells, and of a cube of 32 x 32 x 32. */
static const ct_fill PLANE = {.entries = 5e7, .flops = 2.5e10};
static const ct_fill SOLID = {.entries = 1.2e8, .flops = 3.5e11};

static void require_cholmod(void) {
  if (!ct_backend_find("cholmod")) skip();
}

static const char *chosen(ct_fill fill) { return ct_backend_for(context, fill)->name; }

/* Factors a small matrix as if its factor had this size. */
static void factor_as(ct_fill fill) {
  const ct_symmetric a = grid_matrix((grid){4, 4, 4, 1, true, 1});
  ct_plan plan;
  ct_cholesky *c = NULL;
  int32_t singular = 0;
  OK(ct_cholesky_plan(arena, &a, CT_ORDER_AUTO, &plan));
  plan.fill = fill;
  OK(ct_cholesky_create(context, &a, &plan, 0, &c, &singular));
  assert_int_equal(singular, -1);
  ct_cholesky_destroy(c);
}

TEST(light_factors_go_to_builtin_without_a_word) {
  assert_string_equal(chosen((ct_fill){0}), "builtin");
  assert_string_equal(chosen(PLANE), "builtin");
  assert_string_equal(logged, "");
}

TEST(heavy_factors_go_to_cholmod_unless_a_note_says_why) {
  require_cholmod();
  OK(contact_context_set_threads(context, 1));
  const char *name = chosen(SOLID);
  assert_string_equal(name, logged[0] ? "builtin" : "cholmod");

  const char *forced = getenv("OPENBLAS_CORETYPE");
  if (forced && strcmp(forced, "Prescott") == 0 && ct_kernel_at(0)->bits > 0)
    assert_string_equal(name, "builtin");
}

TEST(short_memory_is_noted_once) {
  require_cholmod();
#ifndef __linux__
  skip(); /* Other systems do not tell their memory. */
#endif
  const ct_fill huge = {.entries = 1e15, .flops = 1e21};
  assert_string_equal(chosen(huge), "builtin");
  CONTAINS(logged, "memory is short");
  const size_t length = strlen(logged);
  assert_string_equal(chosen(huge), "builtin");
  assert_int_equal(strlen(logged), length);
}

TEST(a_name_overrules_the_size_and_the_largest_run_is_reported) {
  require_cholmod();
  assert_null(contact_context_backend_used(context));
  OK(contact_context_choose_backend(context, "cholmod"));
  factor_as(PLANE);
  assert_string_equal(contact_context_backend_used(context), "cholmod");

  OK(contact_context_choose_backend(context, "auto"));
  assert_string_equal(chosen(PLANE), "builtin");
  factor_as((ct_fill){1, 1});
  assert_string_equal(contact_context_backend_used(context), "cholmod");

  OK(contact_context_choose_backend(context, "builtin"));
  factor_as(SOLID);
  assert_string_equal(contact_context_backend_used(context), "builtin");
  assert_string_equal(logged, "");
}

TEST(a_blas_is_slower_if_it_is_plain_narrower_or_short_of_threads) {
  static const struct {
    ct_blas_vendor blas;
    int32_t bits;
    const char *reason;
  } rows[] = {{{false, NULL, 0}, 256, "reference"},
              {{true, "Prescott", 2}, 512, "OPENBLAS_CORETYPE=SkylakeX"},
              {{true, "SANDYBRIDGE", 2}, 256, "OPENBLAS_CORETYPE=Haswell"},
              {{true, "Zen", 2}, 512, "its Zen kernels"},
              {{true, "Zen", 1}, 256, "1 of the 2 threads"},
              {{true, "Zen", 2}, 256, NULL},
              {{true, "SapphireRapids", 8}, 512, NULL},
              {{true, NULL, 0}, 512, NULL}};
  for (int32_t i = 0; i < COUNT_OF(rows); i++) {
    char reason[200];
    const bool slower = ct_blas_is_slower(rows[i].blas, rows[i].bits, 2, reason, sizeof reason);
    assert_int_equal(slower, rows[i].reason != NULL);
    if (slower) CONTAINS(reason, rows[i].reason);
  }
}

RUN_TESTS(CASE(light_factors_go_to_builtin_without_a_word),
          CASE(heavy_factors_go_to_cholmod_unless_a_note_says_why),
          CASE(short_memory_is_noted_once),
          CASE(a_name_overrules_the_size_and_the_largest_run_is_reported),
          CASE(a_blas_is_slower_if_it_is_plain_narrower_or_short_of_threads))
