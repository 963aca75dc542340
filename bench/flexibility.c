/* bench-flexibility CASE: the yardstick of the stress formulation. Times CHOLMOD's analyse, factor
 * and solve, with its default settings, of the flexibility matrix of a case in that formulation.
 * Reading and assembly are not counted. */
#include <cholmod.h>
#include <contact/io.h>

#include "analysis/analysis.h"
#include "analysis/stress/stress.h"
#include "bench.h"

/* The upper triangle, which is CHOLMOD's cheapest input, with 1 for each idle unknown. */
static cholmod_sparse *upper_triangle(const ct_airy *airy, const ct_sparse *s,
                                      cholmod_common *common) {
  const size_t n = s->columns;
  cholmod_triplet *t = cholmod_allocate_triplet(n, n, s->start[n] + n, 1, CHOLMOD_REAL, common);
  for (int32_t j = 0; t && j < s->columns; j++) {
    for (int64_t k = s->start[j] - airy->idle[j]; k < s->start[j + 1]; k++, t->nnz++) {
      ((int *)t->i)[t->nnz] = j;
      ((int *)t->j)[t->nnz] = airy->idle[j] ? j : s->row[k];
      ((double *)t->x)[t->nnz] = airy->idle[j] ? 1 : s->value[k];
    }
  }
  cholmod_sparse *a = cholmod_triplet_to_sparse(t, 0, common);
  cholmod_free_triplet(&t, common);
  return a;
}

static bool time_solve(const ct_airy *airy, const ct_sparse *flexibility, cholmod_common *common) {
  cholmod_sparse *a = upper_triangle(airy, flexibility, common);
  cholmod_dense *b = cholmod_ones(flexibility->rows, 1, CHOLMOD_REAL, common);
  const double begun = ct_now();
  cholmod_factor *l = cholmod_analyze(a, common);
  const bool factored = cholmod_factorize(a, l, common) && common->status == CHOLMOD_OK;
  cholmod_dense *x = factored ? cholmod_solve(CHOLMOD_A, l, b, common) : NULL;
  const bool solved = x != NULL;
  printf("{\"seconds\": %g}\n", ct_now() - begun);
  cholmod_free_dense(&x, common);
  cholmod_free_dense(&b, common);
  cholmod_free_factor(&l, common);
  cholmod_free_sparse(&a, common);
  return solved;
}

static contact_status run(ct_arena *arena, char **words) {
  contact_case *input = NULL;
  contact_analysis *analysis = NULL;
  ct_sparse flexibility;
  cholmod_common common;
  TRY(contact_case_read(arena->context, words[0], NULL, &input));
  TRY(ct_defer(arena, ct_arena_release, input));
  TRY(contact_model_set_formulation(contact_case_model(input), CONTACT_STRESS_FORMULATION));
  TRY(ct_analysis_open(arena, contact_case_model(input), NULL, &analysis));
  const ct_airy *airy = &((const ct_stress *)analysis->self)->airy;
  TRY(ct_airy_flexibility(arena, airy, false, &flexibility));
  cholmod_start(&common);
  const bool solved = time_solve(airy, &flexibility, &common);
  cholmod_finish(&common);
  return solved ? CONTACT_OK : FAIL(arena->context, CONTACT_ERROR_BACKEND, "CHOLMOD failed");
}

int main(int argc, char **argv) { return bench_main(run, 1, argc, argv); }
