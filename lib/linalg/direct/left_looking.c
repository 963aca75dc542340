/* Left-looking supernodal elimination: each supernode takes the updates of the earlier ones that
 * reach its columns, and is then factored. Threads take whole branches, and then share the rows of
 * each remaining supernode. Every sum keeps its order, so their number changes nothing. */
#ifdef _OPENMP
#include <omp.h>
#endif

#include "linalg/dense.h"
#include "linalg/direct/factor.h"
#include "linalg/sparse.h"

/* A panel takes its updates in slices of so many rows: few enough to stay in the cache, and enough
 * to repay packing each update's columns. */
enum { SLICE = 768 };

/* The rows of supernode `source` from `begin` up to `end` are columns of the one it updates. */
typedef struct update {
  int32_t source, begin, end;
} update;

typedef struct worker {
  int32_t *place; /* Of each row, in the supernode at hand. */
  double *work;
} worker;

struct ct_left_looking {
  const ct_factor *f;
  const ct_kernel *kernel;
  int64_t *start; /* Of each supernode's updates. */
  update *update;
  int32_t threads;
  worker *worker;
  const contact_matrix *matrix; /* In Cholesky only. */
  double tiny;
  int32_t failed, replaced; /* The least column that failed, or the order; and a count. */
};

/* Counts the updates, or once they are allocated, lists them. */
static void list_updates(const ct_left_looking *e) {
  const ct_supernodes *nodes = &e->f->nodes;
  for (int32_t k = 0; k < nodes->count; k++) {
    const ct_supernode *s = &nodes->node[k];
    for (int32_t begin = s->width, end = 0; begin < s->height; begin = end) {
      end = ct_update_end(nodes, s, begin);
      const int64_t at = e->start[nodes->owner[s->row[begin]] + 1]++;
      if (e->update) e->update[at] = (update){k, begin, end};
    }
  }
}

contact_status ct_left_looking_create(ct_arena *arena, const ct_factor *factor,
                                      const ct_kernel *kernel, ct_left_looking **out) {
  const ct_supernodes *nodes = &factor->nodes;
  const int32_t threads = kernel->threaded ? 1 : ct_supernodes_threads(nodes, arena->context);
  ct_left_looking *e = NULL;
  NEW(arena, e, 1);
  *e = (ct_left_looking){.f = factor, .kernel = kernel, .threads = threads};
  NEW(arena, e->start, (int64_t)nodes->count + 1);
  list_updates(e);
  NEW(arena, e->update, ct_counts_to_cursors(nodes->count, e->start));
  list_updates(e);
  NEW(arena, e->worker, e->threads);
  for (int32_t t = 0; t < e->threads; t++) {
    NEW(arena, e->worker[t].place, nodes->order);
    NEW(arena, e->worker[t].work, kernel->work * nodes->widest);
  }
  *out = e;
  return CONTACT_OK;
}

static worker *own_worker(const ct_left_looking *e) {
#ifdef _OPENMP
  return &e->worker[omp_get_thread_num()];
#else
  return e->worker;
#endif
}

static void place_rows(const ct_supernode *s, int32_t *place) {
  for (int32_t i = 0; i < s->height; i++) place[s->row[i]] = i;
}

static void load_column(const ct_left_looking *e, const ct_supernode *s, int32_t j,
                        const int32_t *place) {
  double *column = e->f->lower + s->value + (int64_t)j * s->height;
  FOR_ENTRIES(k, e->matrix, s->first + j)
    column[place[e->matrix->row_index[k]]] = e->matrix->values[k];
}

/* What an update subtracts from the rows of `s` from `begin` up to `end`; it may have no rows. */
static ct_product product_of(const ct_factor *f, const ct_supernode *s, const update *u,
                             int32_t begin, int32_t end, const worker *w) {
  const ct_supernode *d = &f->nodes.node[u->source];
  const int32_t from = begin == 0 ? u->begin : ct_supernode_find(d, u->begin, s->row[begin]);
  const int32_t to = end == s->height ? d->height : ct_supernode_find(d, from, s->row[end]);
  return (ct_product){.rows = to - from,
                      .columns = u->end - u->begin,
                      .depth = d->width,
                      .a = f->lower + d->value + from,
                      .b = f->upper + d->value + u->begin,
                      .c = f->lower + s->value,
                      .lead = d->height,
                      .c_lead = s->height,
                      .place = w->place,
                      .row = d->row + from,
                      .column = d->row + u->begin,
                      .lower = !f->pivot};
}

/* In LU, the same with L and U' exchanged, below the diagonal block. */
static void subtract_from_both(const ct_left_looking *e, ct_product p, const worker *w) {
  const ct_factor *f = e->f;
  e->kernel->subtract(&p, w->work);
  const int32_t above = (int32_t)MAX(p.column + p.columns - p.row, 0);
  if (!f->pivot || above >= p.rows) return;
  p.rows -= above;
  p.row += above;
  p.a = f->upper + (p.a - f->lower) + above;
  p.b = f->lower + (p.b - f->upper);
  p.c = f->upper + (p.c - f->lower);
  e->kernel->subtract(&p, w->work);
}

/* Applies every update to the rows of supernode k from `begin` up to `end`, each once the next is
 * known. */
static void update_rows(const ct_left_looking *e, int32_t k, int32_t begin, int32_t end,
                        const worker *w) {
  ct_product due = {0};
  for (const update *u = e->update + e->start[k]; u < e->update + e->start[k + 1]; u++) {
    const ct_product next = product_of(e->f, &e->f->nodes.node[k], u, begin, end, w);
    if (next.rows == 0) continue;
    due.next = &next;
    if (due.rows > 0) subtract_from_both(e, due, w);
    due = next;
  }
  if (due.rows > 0) subtract_from_both(e, due, w);
}

static int32_t first_half(int32_t columns) { return (columns / CT_STRIP + 1) / 2 * CT_STRIP; }

/* X <- X T'^-1 by halves, so that products do nearly all the work. */
static void divide(const ct_kernel *kernel, int32_t rows, int32_t columns, const double *t,
                   double *x, int32_t lead, double *work) {
  if (columns <= CT_STRIP) {
    kernel->divide(rows, columns, t, x, lead);
    return;
  }
  const int32_t half = first_half(columns);
  const int64_t right = (int64_t)half * lead;
  divide(kernel, rows, half, t, x, lead, work);
  kernel->subtract(
      &(ct_product){rows, columns - half, half, x, t + half, x + right, lead, lead, .lower = false},
      work);
  divide(kernel, rows, columns - half, t + half + right, x + right, lead, work);
}

/* Returns how many columns have a positive pivot before the first that has none. */
static int32_t dense_cholesky(const ct_kernel *kernel, int32_t n, double *a, int32_t lead,
                              double *work) {
  if (n > CT_STRIP) {
    const int32_t half = first_half(n);
    double *corner = a + half + (int64_t)half * lead;
    const int32_t done = dense_cholesky(kernel, half, a, lead, work);
    if (done < half) return done;
    divide(kernel, n - half, half, a, a + half, lead, work);
    kernel->subtract(&(ct_product){n - half, n - half, half, a + half, a + half, corner, lead, lead,
                                   .lower = true},
                     work);
    return half + dense_cholesky(kernel, n - half, corner, lead, work);
  }
  for (int32_t j = 0; j < n; j++) {
    double *column = a + (int64_t)j * lead;
    for (const double *earlier = a; earlier < column; earlier += lead) {
      for (int32_t i = j; i < n; i++) column[i] -= earlier[i] * earlier[j];
    }
    if (!(column[j] > 0)) return j;
    column[j] = sqrt(column[j]);
    for (int32_t i = j + 1; i < n; i++) column[i] /= column[j];
  }
  return n;
}

static void exchange(int64_t count, double *x, double *y, int64_t step) {
  for (int64_t k = 0; k < count * step; k += step) {
    const double kept = x[k];
    x[k] = y[k];
    y[k] = kept;
  }
}

/* Factors the diagonal block with partial pivoting, and moves U to the other panel. */
static int32_t dense_lu(const ct_factor *f, const ct_supernode *s, double tiny) {
  const int64_t lead = s->height;
  double *a = f->lower + s->value;
  int32_t replaced = 0;
  for (int32_t j = 0; j < s->width; j++) {
    double *column = a + j * lead;
    double *u = f->upper + s->value + j * lead;
    const int32_t pivot = f->pivot[s->first + j] = j + ct_largest(s->width - j, column + j);
    if (pivot != j) exchange(s->width, a + j, a + pivot, lead);
    replaced += fabs(column[j]) < tiny;
    u[j] = fabs(column[j]) < tiny ? copysign(tiny, column[j]) : column[j];
    column[j] = 1;
    ct_scale(s->width - j - 1, 1 / u[j], column + j + 1);
    for (int32_t k = j + 1; k < s->width; k++) {
      u[k] = a[j + k * lead];
      if (u[k] != 0) ct_axpy(s->width - j - 1, -u[k], column + j + 1, a + j + 1 + k * lead);
    }
  }
  return replaced;
}

static bool factor_diagonal(ct_left_looking *e, const ct_supernode *s, const worker *w) {
  if (e->f->pivot) {
    const int32_t replaced = dense_lu(e->f, s, e->tiny);
    if (replaced == 0) return true;
#pragma omp atomic
    e->replaced += replaced;
    return true;
  }
  const int32_t done =
      dense_cholesky(e->kernel, s->width, e->f->lower + s->value, s->height, w->work);
  if (done == s->width) return true;
#pragma omp critical(ct_left_looking)
  e->failed = MIN(e->failed, s->first + done);
  return false;
}

/* Completes the rows from `begin` up to `end`, which lie below the diagonal block. */
static void divide_rows(const ct_left_looking *e, const ct_supernode *s, int32_t begin, int32_t end,
                        const worker *w) {
  double *lower = e->f->lower + s->value;
  double *upper = e->f->upper + s->value;
  divide(e->kernel, end - begin, s->width, upper, lower + begin, s->height, w->work);
  if (!e->f->pivot) return;
  for (int64_t j = 0; j < s->width; j++) {
    const int64_t pivot = e->f->pivot[s->first + j];
    if (pivot != j)
      exchange(end - begin, upper + begin + j * s->height, upper + begin + pivot * s->height, 1);
  }
  divide(e->kernel, end - begin, s->width, lower, upper + begin, s->height, w->work);
}

/* One thread's way with a supernode. The first slice holds the diagonal block. */
static bool eliminate_alone(ct_left_looking *e, int32_t k, const worker *w) {
  const ct_supernode *s = &e->f->nodes.node[k];
  const int32_t slice = e->kernel->threaded ? s->height : SLICE;
  place_rows(s, w->place);
  for (int32_t j = 0; e->matrix && j < s->width; j++) load_column(e, s, j, w->place);
  for (int32_t begin = 0, end = 0; begin < s->height; begin = end) {
    end = s->height - begin < 1.5 * slice ? s->height : begin + slice;
    update_rows(e, k, begin, end, w);
    if (begin == 0 && !factor_diagonal(e, s, w)) return false;
    if (end > s->width) divide_rows(e, s, MAX(begin, s->width), end, w);
  }
  return true;
}

/* Every thread of the team calls this, and all get the same answer. */
static bool eliminate_together(ct_left_looking *e, int32_t k, const worker *w) {
  const ct_supernode *s = &e->f->nodes.node[k];
  const int32_t below = s->height - s->width;
  const int32_t slice = MIN(SLICE, (below / (4 * e->threads) / 48 + 1) * 48);
  place_rows(s, w->place);
#pragma omp for
  for (int32_t j = 0; j < (e->matrix ? s->width : 0); j++) load_column(e, s, j, w->place);
#pragma omp for schedule(dynamic)
  for (int32_t begin = s->width - slice; begin < s->height; begin += slice) {
    update_rows(e, k, begin < s->width ? 0 : begin, MIN(s->height, begin + slice), w);
    if (begin < s->width) factor_diagonal(e, s, w);
  }
  const bool sound = e->failed >= s->first + s->width;
#pragma omp for schedule(dynamic)
  for (int32_t begin = s->width; begin < s->height; begin += slice) {
    if (sound) divide_rows(e, s, begin, MIN(s->height, begin + slice), w);
  }
  return sound;
}

static void eliminate_in_team(ct_left_looking *e) {
  const ct_supernodes *nodes = &e->f->nodes;
  const worker *w = own_worker(e);
#pragma omp for schedule(dynamic)
  for (int32_t b = 0; b < nodes->branches; b++) {
    for (int32_t k = nodes->branch[b].begin; k < nodes->branch[b].end; k++) {
      if (!eliminate_alone(e, k, w)) break;
    }
  }
  /* Go as far as one thread would have, so that the same column is blamed. */
  const int32_t limit = e->failed;
#pragma omp barrier
  for (int32_t k = 0; k < nodes->count && nodes->node[k].first < limit; k++) {
    if (nodes->node[k].shared && !eliminate_together(e, k, w)) break;
  }
}

static void eliminate(ct_left_looking *e) {
  e->failed = e->f->nodes.order;
  e->replaced = 0;
  if (e->threads > 1) {
#pragma omp parallel num_threads(e->threads)
    eliminate_in_team(e);
    return;
  }
  for (int32_t k = 0; k < e->f->nodes.count; k++) {
    if (!eliminate_alone(e, k, e->worker)) break;
  }
}

int32_t ct_left_looking_cholesky(ct_left_looking *e, const contact_matrix *lower) {
  e->matrix = lower;
  eliminate(e);
  return e->failed < e->f->nodes.order ? e->failed : -1;
}

int32_t ct_left_looking_lu(ct_left_looking *e, double tiny) {
  e->tiny = tiny;
  eliminate(e);
  return e->replaced;
}
