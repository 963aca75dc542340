/* Triangular solves with a supernodal factor. They are bound by memory, so each number of the
 * factor is read once for a batch of vectors, and threads read side by side: first whole branches,
 * then slices of each large panel that remains. Their number changes nothing in the result. */
#include "linalg/dense.h"
#include "linalg/direct/factor.h"

/* Vectors in a batch; rows in a slice; numbers in a panel worth threads. */
enum { BATCH = 8, SLICE = 512, LARGE = 60000 };

typedef struct batch {
  const ct_factor *f;
  int32_t count;
  double *x;
  int32_t threads; /* For one panel. */
} batch;

static const ct_supernode *root_of(const ct_factor *f, int32_t branch) {
  return &f->nodes.node[f->nodes.branch[branch].end - 1];
}

static int32_t *slots_of(const ct_factor *f, const ct_supernode *s) {
  return s->shared ? s->row : f->slot + (s->row - f->nodes.node->row);
}

/* All that a branch reaches beyond itself is among the rows of its root. */
static contact_status assign_slots(ct_arena *arena, ct_factor *f) {
  SCOPE(scratch, arena->context);
  const ct_supernodes *nodes = &f->nodes;
  int32_t *slot = NULL;
  NEW(scratch, slot, nodes->order);
  NEW(arena, f->slot, nodes->rows);
  for (int32_t b = 0; b < nodes->branches; b++) {
    const ct_supernode *root = root_of(f, b);
    if (nodes->order + f->spills + root->height > INT32_MAX) {
      return FAIL(arena->context, CONTACT_ERROR_MEMORY, "the factor has too many rows");
    }
    for (int32_t i = root->width; i < root->height; i++) {
      slot[root->row[i]] = (int32_t)(nodes->order + f->spills++);
    }
    for (const ct_supernode *s = nodes->node + nodes->branch[b].begin; s <= root; s++) {
      int32_t *own = slots_of(f, s);
      for (int32_t i = 0; i < s->height; i++) {
        own[i] = s->row[i] < root->first + root->width ? s->row[i] : slot[s->row[i]];
      }
    }
  }
  NEW(arena, f->spill, BATCH * f->spills);
  return CONTACT_OK;
}

contact_status ct_factor_create(ct_arena *arena, const ct_pattern *pattern, ct_panel_shape shape,
                                bool unsymmetric, ct_factor *out) {
  *out = (ct_factor){.context = arena->context};
  TRY(ct_supernodes_analyse(arena, pattern, shape, &out->nodes));
  NEW(arena, out->lower, (1 + unsymmetric) * out->nodes.values + CT_OVERREAD);
  out->upper = out->lower + unsymmetric * out->nodes.values;
  if (unsymmetric) NEW(arena, out->pivot, out->nodes.order);
  return out->nodes.branches > 0 ? assign_slots(arena, out) : CONTACT_OK;
}

/* The part of vector v that belongs to a supernode's columns. */
static double *own_part(const batch *b, const ct_supernode *s, int64_t v) {
  return b->x + v * b->f->nodes.order + s->first;
}

static bool is_zero(int32_t n, const double *x) {
  for (int32_t i = 0; i < n; i++) {
    if (x[i] != 0) return false;
  }
  return true;
}

static void forward_triangle(const ct_factor *f, const ct_supernode *s, double *x) {
  for (int32_t j = 0; f->pivot && j < s->width; j++) {
    const double kept = x[j];
    x[j] = x[f->pivot[s->first + j]];
    x[f->pivot[s->first + j]] = kept;
  }
  const double *column = f->lower + s->value;
  for (int32_t j = 0; j < s->width; j++, column += s->height) {
    x[j] /= column[j];
    ct_axpy(s->width - j - 1, -x[j], column + j + 1, x + j + 1);
  }
}

static void forward_slice(const batch *b, const ct_supernode *s, int32_t begin) {
  const ct_factor *f = b->f;
  const int32_t n = f->nodes.order;
  const int32_t rows = MIN(SLICE, s->height - begin);
  const int32_t *slot = slots_of(f, s) + begin;
  double y[SLICE];
  for (int64_t v = 0; v < b->count; v++) {
    ZERO(y, rows);
    ct_subtract_product(rows, s->width, f->lower + s->value + begin, s->height, own_part(b, s, v),
                        y);
    int32_t i = 0;
    for (; i < rows && slot[i] < n; i++) b->x[v * n + slot[i]] += y[i];
    for (; i < rows; i++) f->spill[v * f->spills + slot[i] - n] += y[i];
  }
}

static bool worth_threads(const batch *b, const ct_supernode *s) {
  return b->threads > 1 && (int64_t)s->width * (s->height - s->width) > LARGE;
}

/* Loads on a small part of a body leave most supernodes with nothing to do. */
static void forward_node(const batch *b, const ct_supernode *s) {
  bool idle = true;
  for (int32_t v = 0; v < b->count; v++) idle = idle && is_zero(s->width, own_part(b, s, v));
  if (idle) return;
  for (int32_t v = 0; v < b->count; v++) forward_triangle(b->f, s, own_part(b, s, v));
  if (worth_threads(b, s)) {
#pragma omp parallel for schedule(dynamic) num_threads(b->threads)
    for (int32_t begin = s->width; begin < s->height; begin += SLICE) forward_slice(b, s, begin);
    return;
  }
  for (int32_t begin = s->width; begin < s->height; begin += SLICE) forward_slice(b, s, begin);
}

static void backward_columns(const batch *b, const ct_supernode *s, int32_t first, int32_t count) {
  const double *panel = b->f->upper + s->value + (int64_t)first * s->height;
  double known[SLICE];
  for (int32_t begin = s->width; begin < s->height; begin += SLICE) {
    const int32_t rows = MIN(SLICE, s->height - begin);
    for (int64_t v = 0; v < b->count; v++) {
      const double *x = b->x + v * b->f->nodes.order;
      for (int32_t i = 0; i < rows; i++) known[i] = x[s->row[begin + i]];
      ct_subtract_transposed(rows, count, panel + begin, s->height, known,
                             own_part(b, s, v) + first);
    }
  }
}

static void backward_node(const batch *b, const ct_supernode *s) {
  enum { SHARE = 6 * CT_GROUP };
  if (worth_threads(b, s)) {
#pragma omp parallel for num_threads(b->threads)
    for (int32_t j = 0; j < s->width; j += SHARE)
      backward_columns(b, s, j, MIN(SHARE, s->width - j));
  } else {
    backward_columns(b, s, 0, s->width);
  }
  for (int32_t v = 0; v < b->count; v++) {
    double *x = own_part(b, s, v);
    for (int32_t j = s->width - 1; j >= 0; j--) {
      const double *column = b->f->upper + s->value + (int64_t)j * s->height;
      x[j] = (x[j] - ct_dot(s->width - j - 1, column + j + 1, x + j + 1)) / column[j];
    }
  }
}

/* Small panels are over before the hardware has seen where the reading goes. */
static inline __attribute__((always_inline)) void fetch(const double *panels,
                                                        const ct_supernode *s) {
  enum { LINE = 8, MOST = 2048 };
  const int64_t size = MIN(MOST, (int64_t)s->width * s->height);
  for (int64_t i = 0; i < size; i += LINE) __builtin_prefetch(panels + s->value + i, 0, 2);
}

static void solve_branches(const batch *b, bool forward) {
  const ct_supernodes *nodes = &b->f->nodes;
  const batch alone = {b->f, b->count, b->x, 1};
  if (nodes->branches == 0) return;
#pragma omp parallel for schedule(dynamic) num_threads(b->threads)
  for (int32_t i = 0; i < nodes->branches; i++) {
    const ct_branch branch = nodes->branch[i];
    for (int32_t k = 0; k < branch.end - branch.begin; k++) {
      if (forward) {
        forward_node(&alone, &nodes->node[branch.begin + k]);
      } else {
        if (k + 1 < branch.end - branch.begin) fetch(b->f->upper, &nodes->node[branch.end - 2 - k]);
        backward_node(&alone, &nodes->node[branch.end - 1 - k]);
      }
    }
  }
}

/* Leaves the spills zero for the next solve. */
static void collect_spills(const batch *b) {
  double *spill = b->f->spill;
  for (int64_t v = 0; v < b->count; v++) {
    for (int32_t k = 0; k < b->f->nodes.branches; k++) {
      const ct_supernode *root = root_of(b->f, k);
      for (int32_t i = root->width; i < root->height; i++) {
        b->x[v * b->f->nodes.order + root->row[i]] += *spill;
        *spill++ = 0;
      }
    }
  }
}

static batch batch_from(const ct_factor *f, int32_t v, int32_t count, double *x) {
  return (batch){f, MIN(BATCH, count - v), x + (int64_t)v * f->nodes.order,
                 ct_supernodes_threads(&f->nodes, f->context)};
}

void ct_factor_forward(const ct_factor *f, int32_t count, double *x) {
  for (int32_t v = 0; v < count; v += BATCH) {
    const batch b = batch_from(f, v, count, x);
    solve_branches(&b, true);
    collect_spills(&b);
    for (int32_t k = 0; k < f->nodes.count; k++) {
      if (f->nodes.node[k].shared) forward_node(&b, &f->nodes.node[k]);
    }
  }
}

void ct_factor_backward(const ct_factor *f, int32_t count, double *x) {
  for (int32_t v = 0; v < count; v += BATCH) {
    const batch b = batch_from(f, v, count, x);
    for (int32_t k = f->nodes.count - 1; k >= 0; k--) {
      if (f->nodes.node[k].shared) backward_node(&b, &f->nodes.node[k]);
    }
    solve_branches(&b, false);
  }
}
