/* Symbolic factorisation in one pass over the columns: the rows of a column of L are its own in A
 * and those of its children in the elimination tree. */
#include "linalg/direct/supernodes.h"

#include "linalg/ordering/graph.h"
#include "linalg/sparse.h"

/* A branch has at most 1 / SHARES of the factor, and a factor under SMALL numbers has none. */
enum { SHARES = 48, SMALL = 200000 };

/* Columns of the pattern that share their rows. */
typedef struct run {
  int32_t begin, end;
  int32_t parent;      /* The least row below; the pattern's size if there is none. */
  int32_t sibling;     /* 1 + the next run with the same parent. */
  int32_t rows, below; /* The rows below, as indices of the pattern and as unknowns. */
  int64_t list;        /* Their place in the pool. */
} run;

typedef struct analysis {
  const ct_pattern *pattern;
  ct_panel_shape shape;
  int32_t runs;
  run *run;
  int32_t *child; /* For each column, 1 + the first run whose parent it is. */
  int32_t *mark;  /* For each row, 1 + the last run that has it. */
  int32_t *pool;
  int64_t used;
} analysis;

static int32_t unknown(const ct_pattern *p, int32_t index) {
  return p->first ? p->first[index] : index;
}

static bool all_marked(const analysis *a, const int32_t *row, int64_t count) {
  for (int64_t k = 0; k < count; k++) {
    if (a->mark[row[k]] != a->runs) return false;
  }
  return true;
}

/* Whether column j is in the newest run's rows and brings no others. */
static bool continues_run(const analysis *a, int32_t j) {
  const ct_pattern *p = a->pattern;
  bool same = j > 0 && a->mark[j] == a->runs &&
              all_marked(a, p->row + p->start[j], p->start[j + 1] - p->start[j]);
  for (int32_t c = a->child[j]; c && same; c = a->run[c - 1].sibling) {
    same = all_marked(a, a->pool + a->run[c - 1].list, a->run[c - 1].rows);
  }
  return same;
}

static void add_rows(analysis *a, const int32_t *row, int64_t count) {
  for (int64_t k = 0; k < count; k++) {
    if (a->mark[row[k]] == a->runs) continue;
    a->mark[row[k]] = a->runs;
    a->pool[a->used++] = row[k];
  }
}

static contact_status open_run(ct_arena *arena, analysis *a, int32_t j) {
  const ct_pattern *p = a->pattern;
  RESERVE(arena, a->pool, a->used + p->size - j);
  a->run[a->runs++] = (run){.begin = j, .parent = p->size, .list = a->used};
  for (int32_t c = a->child[j]; c; c = a->run[c - 1].sibling) {
    add_rows(a, a->pool + a->run[c - 1].list, a->run[c - 1].rows);
  }
  add_rows(a, p->row + p->start[j], p->start[j + 1] - p->start[j]);
  return CONTACT_OK;
}

static void close_run(analysis *a, int32_t end) {
  run *r = &a->run[a->runs - 1];
  r->end = end;
  for (int64_t k = r->list; k < a->used; k++) {
    const int32_t i = a->pool[k];
    if (i < end) continue;
    a->pool[r->list + r->rows++] = i;
    r->below += unknown(a->pattern, i + 1) - unknown(a->pattern, i);
    r->parent = MIN(r->parent, i);
  }
  a->used = r->list + r->rows;
  r->sibling = a->child[r->parent];
  a->child[r->parent] = a->runs;
}

static contact_status find_runs(ct_arena *arena, analysis *a) {
  const int32_t n = a->pattern->size;
  NEW(arena, a->run, n);
  NEW(arena, a->child, (int64_t)n + 1);
  NEW(arena, a->mark, n);
  for (int32_t j = 0; j < n;) {
    TRY(open_run(arena, a, j));
    do j++;
    while (j < n && continues_run(a, j));
    close_run(a, j);
  }
  return CONTACT_OK;
}

static int32_t width_of(const ct_pattern *p, const run *r) {
  return unknown(p, r->end) - unknown(p, r->begin);
}

static bool worth_joining(const analysis *a, const run *child, const run *parent) {
  static const double zero = 100; /* The price of storing one, and of reading it in the solves. */
  const ct_pattern *p = a->pattern;
  const double before = child->below;
  const double after = width_of(p, parent) + parent->below;
  return width_of(p, child) * (after - before) * (after + before + zero) <
         a->shape.scattered * before * before / 2 + a->shape.overhead;
}

static void join_runs(analysis *a) {
  int32_t kept = 0;
  for (int32_t k = 0; k < a->runs; k++) {
    run r = a->run[k];
    while (kept > 0 && a->run[kept - 1].parent < r.end && worth_joining(a, &a->run[kept - 1], &r)) {
      r.begin = a->run[--kept].begin;
    }
    a->run[kept++] = r;
  }
  a->runs = kept;
}

/* Makes supernodes of a run: counts them and their rows, or once those are allocated, lists them.
 */
static void lay_out(const analysis *a, const run *r, int32_t *rows, ct_supernodes *out) {
  const ct_pattern *p = a->pattern;
  const int32_t last = unknown(p, r->end);
  for (int32_t begin = r->begin, end = begin; begin < r->end; begin = end) {
    const int32_t first = unknown(p, begin);
    while (end < r->end && unknown(p, end + 1) - first <= a->shape.widest) end++;
    const int32_t height = last - first + r->below;
    if (rows) {
      int32_t *row = rows + out->rows;
      out->node[out->count] = (ct_supernode){first, unknown(p, end) - first, height, true, row, 0};
      for (int32_t i = first; i < last; i++) *row++ = i;
      for (const int32_t *b = a->pool + r->list; b < a->pool + r->list + r->rows; b++) {
        for (int32_t i = unknown(p, *b); i < unknown(p, *b + 1); i++) *row++ = i;
      }
    }
    out->count++;
    out->rows += height;
  }
}

static void place_panels(ct_supernodes *out) {
  ct_fill fill = {0};
  for (int32_t k = 0; k < out->count; k++) {
    ct_supernode *s = &out->node[k];
    s->value = out->values;
    out->values += (int64_t)s->width * s->height;
    out->widest = MAX(out->widest, s->width);
    ct_fill_add(&fill, s->width, s->height - s->width);
    for (int32_t j = 0; j < s->width; j++) out->owner[s->first + j] = k;
  }
  out->flops = fill.flops;
}

/* Takes the largest subtrees that are small enough and unbroken, as all are in a postorder. */
static contact_status find_branches(ct_arena *arena, ct_supernodes *out) {
  SCOPE(scratch, arena->context);
  struct {
    int32_t size, span;
  } *below = NULL; /* How many descendants a supernode has, and how far back they start. */
  NEW(scratch, below, out->count);
  for (int32_t k = 0; k < out->count; k++) {
    const ct_supernode *s = &out->node[k];
    if (s->height == s->width) continue;
    const int32_t parent = out->owner[s->row[s->width]];
    below[parent].size += below[k].size + 1;
    below[parent].span = MAX(below[parent].span, below[k].span + parent - k);
  }
  for (int32_t k = out->count - 1; k >= 0; k--) {
    const int32_t begin = k - below[k].span;
    const ct_supernode *s = &out->node[k];
    const int64_t values = s->value + (int64_t)s->width * s->height - out->node[begin].value;
    if (!s->shared || below[k].size != below[k].span || values > out->values / SHARES) continue;
    RESERVE(arena, out->branch, out->branches + 1);
    out->branch[out->branches++] = (ct_branch){begin, k + 1};
    for (int32_t i = begin; i <= k; i++) out->node[i].shared = false;
  }
  return CONTACT_OK;
}

contact_status ct_supernodes_analyse(ct_arena *arena, const ct_pattern *pattern,
                                     ct_panel_shape shape, ct_supernodes *out) {
  SCOPE(scratch, arena->context);
  analysis a = {.pattern = pattern, .shape = shape};
  TRY(find_runs(scratch, &a));
  join_runs(&a);
  ct_supernodes sizes = {0};
  for (int32_t k = 0; k < a.runs; k++) lay_out(&a, &a.run[k], NULL, &sizes);
  int32_t *rows = NULL;
  *out = (ct_supernodes){.order = unknown(pattern, pattern->size)};
  NEW(arena, rows, sizes.rows);
  NEW(arena, out->node, sizes.count);
  NEW(arena, out->owner, out->order);
  for (int32_t k = 0; k < a.runs; k++) {
    ct_sort(a.run[k].rows, a.pool + a.run[k].list, NULL);
    lay_out(&a, &a.run[k], rows, out);
  }
  place_panels(out);
  return out->values < SMALL ? CONTACT_OK : find_branches(arena, out);
}
