/* bench-linear CASE: the yardstick. Times CHOLMOD's analyse, factor and solve, with its default
 * settings, of the stiffness of a case; reading and assembly are not counted. The case's
 * interfaces, if any, become stiff springs, which tie them. */
#include <cholmod.h>
#include <contact/io.h>

#include "bench.h"
#include "system/system.h"

static const double TIE = 1e5; /* Times the stiffness next to it. */

static contact_status add_entry(ct_triplets *upper, const int32_t *place, int32_t i, int32_t j,
                                double value) {
  return i >= j && place[i] >= 0 && place[j] >= 0
             ? ct_triplets_add(upper, place[j], place[i], value)
             : CONTACT_OK;
}

static contact_status add_tie(const contact_system *system, int32_t column, const int32_t *place,
                              ct_triplets *upper) {
  const ct_sparse *h = &system->constraints;
  FOR_ENTRIES(a, h, column) {
    const int32_t first = h->row[h->start[column]];
    const double spring = TIE * ct_sparse_at(&system->stiffness, first, first);
    FOR_ENTRIES(b, h, column)
      TRY(add_entry(upper, place, h->row[a], h->row[b], spring * h->value[a] * h->value[b]));
  }
  return CONTACT_OK;
}

/* The upper triangle, which is CHOLMOD's cheapest input, and the load, on the free unknowns. */
static contact_status reduce(ct_arena *arena, const contact_system *system, ct_sparse *k,
                             double **load) {
  SCOPE(scratch, arena->context);
  ct_triplets upper = {.arena = scratch};
  int32_t *place = NULL;
  NEW(scratch, place, system->unknowns);
  NEW(arena, *load, system->unknowns);
  for (int32_t j = 0; j < system->unknowns; j++) {
    place[j] = system->fixed[j] ? -1 : upper.rows++;
    if (place[j] >= 0) (*load)[place[j]] = system->load[j];
  }
  upper.columns = upper.rows;
  for (int32_t j = 0; j < system->unknowns; j++) {
    FOR_ENTRIES(e, &system->stiffness, j)
      TRY(add_entry(&upper, place, system->stiffness.row[e], j, system->stiffness.value[e]));
  }
  for (int32_t c = 0; c < system->constraints.columns; c++) TRY(add_tie(system, c, place, &upper));
  return ct_triplets_compress(arena, &upper, k);
}

static void destroy_case(void *input) { contact_case_destroy(input); }

static contact_status assemble(ct_arena *arena, const char *path, ct_sparse *k, double **load) {
  SCOPE(scratch, arena->context);
  contact_case *input = NULL;
  contact_analysis *analysis = NULL;
  const contact_system *system = NULL;
  TRY(contact_case_read(arena->context, path, NULL, &input));
  TRY(ct_defer(scratch, destroy_case, input));
  TRY(contact_analysis_create(contact_case_model(input), NULL, &analysis));
  TRY(ct_defer(scratch, ct_arena_release, analysis));
  TRY(contact_analysis_next_system(analysis, &system));
  return reduce(arena, system, k, load);
}

static contact_status run(ct_arena *arena, char **words) {
  ct_sparse k = {0};
  double *load = NULL;
  int *start = NULL;
  TRY(assemble(arena, words[0], &k, &load));
  const size_t n = k.columns;
  REQUIRE(arena->context, k.start && k.start[n] < INT32_MAX, "the stiffness is too large");
  NEW(arena, start, k.columns + 1);
  for (size_t j = 0; j <= n; j++) start[j] = (int)k.start[j];
  cholmod_sparse a = {.nrow = n,
                      .ncol = n,
                      .nzmax = start[n],
                      .p = start,
                      .i = k.row,
                      .x = k.value,
                      .stype = 1,
                      .itype = CHOLMOD_INT,
                      .xtype = CHOLMOD_REAL,
                      .sorted = 1,
                      .packed = 1};
  cholmod_dense b = {.nrow = n, .ncol = 1, .nzmax = n, .d = n, .x = load, .xtype = CHOLMOD_REAL};
  cholmod_common common;
  cholmod_start(&common);
  const double begun = ct_now();
  cholmod_factor *l = cholmod_analyze(&a, &common);
  const double analysed = ct_now();
  const bool factored = l && cholmod_factorize(&a, l, &common) && common.status == CHOLMOD_OK;
  const double before_solve = ct_now();
  cholmod_dense *u = factored ? cholmod_solve(CHOLMOD_A, l, &b, &common) : NULL;
  const double ended = ct_now();
  double energy = 0;
  for (size_t j = 0; u && j < n; j++) energy += load[j] * ((const double *)u->x)[j] / 2;
  printf("{\"seconds\": %g, \"analyse\": %g, \"factor\": %g, \"unknowns\": %zu, \"strain_energy\": "
         "%.15g}\n",
         ended - begun, analysed - begun, before_solve - analysed, n, energy);
  const bool solved = u != NULL;
  cholmod_free_dense(&u, &common);
  cholmod_free_factor(&l, &common);
  cholmod_finish(&common);
  return solved ? CONTACT_OK : FAIL(arena->context, CONTACT_ERROR_BACKEND, "CHOLMOD failed");
}

int main(int argc, char **argv) { return bench_main(run, 1, argc, argv); }
