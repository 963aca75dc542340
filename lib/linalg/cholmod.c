/* CHOLMOD as a back end: the only file that sees its types. Works with SuiteSparse 5.12 and 7. */
#include <cholmod.h>
#include <dlfcn.h>

#include "core/pages.h"
#include "linalg/cholesky.h"

typedef SuiteSparse_long index_t;
_Static_assert(sizeof(index_t) == sizeof(int64_t), "CHOLMOD's long interface has 64-bit indices");

typedef struct factor {
  ct_arena arena;
  cholmod_common common;
  cholmod_factor *l;
  cholmod_dense *solution, *work[2];
} factor;

static void release_cholmod(void *resource) {
  factor *f = resource;
  cholmod_l_free_dense(&f->solution, &f->common);
  cholmod_l_free_dense(&f->work[0], &f->common);
  cholmod_l_free_dense(&f->work[1], &f->common);
  cholmod_l_free_factor(&f->l, &f->common);
  cholmod_l_finish(&f->common);
}

static contact_status checked(contact_context *context, const factor *f) {
  const int status = f->common.status;
  if (status >= CHOLMOD_OK) return CONTACT_OK;
  if (status == CHOLMOD_OUT_OF_MEMORY || status == CHOLMOD_TOO_LARGE) {
    return FAIL(context, CONTACT_ERROR_MEMORY, "out of memory in the factorisation");
  }
  return FAIL(context, CONTACT_ERROR_BACKEND, "CHOLMOD failed with status %d", status);
}

static contact_status start(ct_arena *arena, factor *f) {
  int version[3] = {0};
  cholmod_l_version(version);
  /* Minor versions have changed the layout of cholmod_common without a new SONAME. */
  if (version[0] != CHOLMOD_MAIN_VERSION ||
      (version[0] == 5 && (version[1] == 1) != (CHOLMOD_SUB_VERSION == 1))) {
    return FAIL(arena->context, CONTACT_ERROR_BACKEND,
                "CHOLMOD %d.%d is loaded, but libcontact was built with %d.%d; rebuild it",
                version[0], version[1], CHOLMOD_MAIN_VERSION, CHOLMOD_SUB_VERSION);
  }
  cholmod_l_start(&f->common);
  f->common.print = 0;
  f->common.nmethods = 1;
  f->common.method[0].ordering = CHOLMOD_NATURAL;
  f->common.postorder = 0;
  f->common.supernodal = CHOLMOD_SUPERNODAL; /* The simplicial form accepts indefinite matrices. */
  f->common.quick_return_if_not_posdef = 1;
#if CHOLMOD_MAIN_VERSION >= 4
  f->common.nthreads_max = 1;
#endif
  return ct_defer(arena, release_cholmod, f);
}

/* Before version 4, CHOLMOD starts four OpenMP threads for its copy loops, whatever is asked, and
 * they fight the threads of the BLAS. Allowing no parallel level stops them. The runtime is looked
 * up because it is CHOLMOD's, not ours; a BLAS that itself runs on OpenMP must keep its threads. */
static void factorize_without_openmp(cholmod_sparse *a, factor *f) {
  int (*get_levels)(void) = NULL;
  void (*set_levels)(int) = NULL;
  int (*blas_threading)(void) = NULL;
  void *gomp = CHOLMOD_MAIN_VERSION < 4 ? dlopen("libgomp.so.1", RTLD_LAZY | RTLD_NOLOAD) : NULL;
  if (gomp) {
    *(void **)&get_levels = dlsym(gomp, "omp_get_max_active_levels");
    *(void **)&set_levels = dlsym(gomp, "omp_set_max_active_levels");
    *(void **)&blas_threading = dlsym(RTLD_DEFAULT, "openblas_get_parallel");
  }
  const bool guard = get_levels && set_levels && blas_threading && blas_threading() != 2;
  const int levels = guard ? get_levels() : 0;
  if (guard) set_levels(0);
  cholmod_l_factorize(a, f->l, &f->common);
  if (guard) set_levels(levels);
  if (gomp) dlclose(gomp);
}

/* CHOLMOD takes no const, but only reads the matrix. */
static void *writable(const void *pointer) {
  const union {
    const void *in;
    void *out;
  } cast = {pointer};
  return cast.out;
}

static contact_status wrap(ct_arena *arena, const contact_matrix *lower, cholmod_sparse *a) {
  index_t *row = NULL;
  NEW(arena, row, lower->entries);
  for (int64_t k = 0; k < lower->entries; k++) row[k] = lower->row_index[k];
  *a = (cholmod_sparse){.nrow = lower->rows,
                        .ncol = lower->columns,
                        .nzmax = lower->entries,
                        .p = writable(lower->start),
                        .i = row,
                        .x = writable(lower->values),
                        .stype = -1,
                        .itype = CHOLMOD_LONG,
                        .xtype = CHOLMOD_REAL,
                        .dtype = CHOLMOD_DOUBLE,
                        .sorted = 1,
                        .packed = 1};
  return CONTACT_OK;
}

static contact_status create(contact_context *context, void *data, const contact_matrix *lower,
                             void **out, int32_t *singular) {
  (void)data;
  SCOPE(arena, context);
  SCOPE(scratch, context);
  factor *f = NULL;
  cholmod_sparse a;
  NEW(arena, f, 1);
  TRY(start(arena, f));
  TRY(wrap(scratch, lower, &a));
  f->l = cholmod_l_analyze(&a, &f->common);
  TRY(checked(context, f));
  /* Allocating the values ahead lets them have huge pages. */
  cholmod_l_change_factor(CHOLMOD_REAL, 1, 1, 1, 1, f->l, &f->common);
  TRY(checked(context, f));
  ct_advise_huge_pages(f->l->x, f->l->xsize * sizeof(double));
  factorize_without_openmp(&a, f);
  TRY(checked(context, f));
  if (f->l->minor < f->l->n) {
    *singular = (int32_t)f->l->minor;
    return CONTACT_OK;
  }
  cholmod_l_free_work(&f->common);
  f->arena = ct_arena_move(arena);
  *out = f;
  return CONTACT_OK;
}

static void destroy(void *handle) { ct_arena_close(&((factor *)handle)->arena); }

static contact_status apply(factor *f, int system, int32_t count, double *x) {
  const size_t n = f->l->n;
  cholmod_dense b = {.nrow = n,
                     .ncol = count,
                     .nzmax = n * count,
                     .d = n,
                     .x = x,
                     .xtype = CHOLMOD_REAL,
                     .dtype = CHOLMOD_DOUBLE};
  cholmod_l_solve2(system, f->l, &b, NULL, &f->solution, NULL, &f->work[0], &f->work[1],
                   &f->common);
  TRY(checked(f->arena.context, f));
  COPY(x, f->solution->x, n * count);
  return CONTACT_OK;
}

static contact_status solve(void *f, int32_t count, double *x) {
  return apply(f, CHOLMOD_LDLt, count, x);
}

static contact_status forward(void *f, double *x) { return apply(f, CHOLMOD_L, 1, x); }

static contact_status backward(void *f, double *x) { return apply(f, CHOLMOD_Lt, 1, x); }

static void diagonal(const void *handle, double *out) {
  const cholmod_factor *l = ((const factor *)handle)->l;
  const index_t *first = l->super;
  const index_t *rows = l->pi;
  for (size_t s = 0; s < l->nsuper; s++) {
    const double *block = (const double *)l->x + ((const index_t *)l->px)[s];
    const index_t height = rows[s + 1] - rows[s];
    for (index_t j = 0; j < first[s + 1] - first[s]; j++) out[first[s] + j] = block[j * height + j];
  }
}

/* A supernode may straddle the start of the trailing block. */
static void trailing(const void *handle, int32_t order, double *out) {
  const cholmod_factor *l = ((const factor *)handle)->l;
  const index_t *first = l->super;
  const index_t *rows = l->pi;
  const index_t origin = (index_t)l->n - order;
  for (size_t s = 0; s < l->nsuper; s++) {
    const double *block = (const double *)l->x + ((const index_t *)l->px)[s];
    const index_t *row = (const index_t *)l->s + rows[s];
    const index_t height = rows[s + 1] - rows[s];
    for (index_t j = MAX(0, origin - first[s]); j < first[s + 1] - first[s]; j++) {
      double *column = out + (first[s] + j - origin) * order;
      for (index_t i = j; i < height; i++) column[row[i] - origin] = block[j * height + i];
    }
  }
}

const contact_backend *ct_cholmod_backend(void) {
  static const contact_backend backend = {sizeof backend, "cholmod", NULL,     create,   solve,
                                          destroy,        forward,   backward, diagonal, trailing};
  return &backend;
}
