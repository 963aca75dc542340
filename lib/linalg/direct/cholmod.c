/* CHOLMOD's numeric factorisation, on our supernodes and into our panels, which it lays out alike.
 * This is the only file that sees its types. Written for SuiteSparse 5.12 and 7. */
#include "linalg/direct/cholmod.h"

#include <cholmod.h>
#include <dlfcn.h>

/* The BLAS likes wide panels, but each wastes the triangle above its diagonal; from 768 to 1536
 * columns the time is level. CHOLMOD scatters in a pass of its own and on one thread, and makes
 * four calls to the BLAS for the least supernode, so joining them pays sooner than in our kernel.
 */
const ct_panel_shape ct_cholmod_shape = {.widest = 1152, .scattered = 60, .overhead = 30000};

/* As wide as a pointer at least, so it counts whatever has been allocated. */
typedef SuiteSparse_long index_t;

static void finish(void *common) { cholmod_l_finish(common); }

static contact_status checked(contact_context *context, int status, double workspace) {
  if (status >= CHOLMOD_OK) return CONTACT_OK;
  if (status == CHOLMOD_OUT_OF_MEMORY || status == CHOLMOD_TOO_LARGE)
    return contact_context_lack_memory(context, workspace);
  return FAIL(context, CONTACT_ERROR_BACKEND, "CHOLMOD failed with status %d", status);
}

static contact_status start(ct_arena *arena, cholmod_common *common) {
  int version[3] = {0};
  cholmod_l_version(version);
  /* Minor versions have changed the layout of cholmod_common without a new SONAME. */
  if (version[0] != CHOLMOD_MAIN_VERSION ||
      (version[0] == 5 && (version[1] == 1) != (CHOLMOD_SUB_VERSION == 1))) {
    return FAIL(arena->context, CONTACT_ERROR_BACKEND,
                "CHOLMOD %d.%d is loaded, but libcontact was built with %d.%d; rebuild it",
                version[0], version[1], CHOLMOD_MAIN_VERSION, CHOLMOD_SUB_VERSION);
  }
  cholmod_l_start(common);
  common->print = 0;
  common->quick_return_if_not_posdef = 1;
#if CHOLMOD_MAIN_VERSION >= 4
  common->nthreads_max = 1;
#endif
  return ct_defer(arena, finish, common);
}

/* Before version 4, CHOLMOD starts four OpenMP threads for its copy loops, whatever is asked, and
 * they fight the threads of the BLAS. Allowing no parallel level stops them. The runtime is looked
 * up because it is CHOLMOD's, not ours; a BLAS that itself runs on OpenMP must keep its threads. */
static void factorize_without_openmp(cholmod_sparse *a, cholmod_factor *l, cholmod_common *common) {
  double shift[2] = {0, 0};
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
  cholmod_l_super_numeric(a, NULL, shift, l, common);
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
  index_t *column = NULL;
  NEW(arena, row, lower->entries);
  NEW(arena, column, (int64_t)lower->columns + 1);
  for (int32_t j = 0; j <= lower->columns; j++) column[j] = (index_t)lower->start[j];
  for (int64_t k = 0; k < lower->entries; k++) row[k] = lower->row_index[k];
  *a = (cholmod_sparse){.nrow = lower->rows,
                        .ncol = lower->columns,
                        .nzmax = (size_t)lower->entries,
                        .p = column,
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

/* CHOLMOD must know the largest update that one supernode makes to another. */
static size_t largest_update(const ct_supernodes *nodes) {
  size_t largest = 1;
  for (const ct_supernode *s = nodes->node; s < nodes->node + nodes->count; s++) {
    for (int32_t begin = s->width, end = 0; begin < s->height; begin = end) {
      end = ct_update_end(nodes, s, begin);
      largest = MAX(largest, (size_t)(end - begin) * (size_t)(s->height - begin));
    }
  }
  return largest;
}

static contact_status describe(ct_arena *arena, const ct_factor *f, cholmod_factor *l) {
  const ct_supernodes *nodes = &f->nodes;
  index_t *first = NULL;
  index_t *row_start = NULL;
  index_t *value_start = NULL;
  index_t *row = NULL;
  NEW(arena, first, (int64_t)nodes->count + 1);
  NEW(arena, row_start, (int64_t)nodes->count + 1);
  NEW(arena, value_start, (int64_t)nodes->count + 1);
  NEW(arena, row, nodes->rows);
  int32_t most_below = 1;
  for (int32_t k = 0; k < nodes->count; k++) {
    const ct_supernode *s = &nodes->node[k];
    first[k + 1] = s->first + s->width;
    row_start[k + 1] = row_start[k] + s->height;
    value_start[k + 1] = (index_t)s->value + (index_t)s->width * s->height;
    for (int32_t i = 0; i < s->height; i++) row[row_start[k] + i] = s->row[i];
    most_below = MAX(most_below, s->height - s->width);
  }
  *l = (cholmod_factor){.n = nodes->order,
                        .minor = nodes->order,
                        .nsuper = nodes->count,
                        .ssize = (size_t)nodes->rows,
                        .xsize = (size_t)nodes->values,
                        .maxcsize = largest_update(nodes),
                        .maxesize = most_below,
                        .super = first,
                        .pi = row_start,
                        .px = value_start,
                        .s = row,
                        .x = f->lower,
                        .ordering = CHOLMOD_NATURAL,
                        .is_ll = 1,
                        .is_super = 1,
                        .is_monotonic = 1,
                        .itype = CHOLMOD_LONG,
                        .xtype = CHOLMOD_REAL,
                        .dtype = CHOLMOD_DOUBLE};
  return CONTACT_OK;
}

/* The system clears each page when it is first written. CHOLMOD would wait for that on one thread.
 */
static void touch_pages(const contact_context *context, const ct_factor *f) {
  enum { PAGE = 4096 / sizeof(double) }; /* The smallest that systems have. */
  const int32_t threads = ct_supernodes_threads(&f->nodes, context);
  if (threads == 1) return;
#pragma omp parallel for schedule(static) num_threads(threads)
  for (int64_t k = 0; k < f->nodes.values; k += PAGE) f->lower[k] = 0;
}

contact_status ct_cholmod_fill(contact_context *context, const contact_matrix *lower,
                               const ct_factor *f, int32_t *singular) {
  SCOPE(scratch, context);
  cholmod_common *common = NULL;
  cholmod_sparse a;
  cholmod_factor l;
  if (lower->columns == 0) return CONTACT_OK;
  NEW(scratch, common, 1);
  TRY(start(scratch, common));
  TRY(wrap(scratch, lower, &a));
  TRY(describe(scratch, f, &l));
  touch_pages(context, f);
  factorize_without_openmp(&a, &l, common);
  if (l.minor < l.n) *singular = (int32_t)l.minor;
  return checked(context, common->status,
                 (double)(l.maxcsize + 2 * l.n + 5 * l.nsuper) * sizeof(double));
}
