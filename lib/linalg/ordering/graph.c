/* The elimination tree after Liu, and column counts after Gilbert, Ng and Peyton. Arrays are
 * indexed by step of elimination. The whole border is one root, at step `inner`. */
#include "linalg/ordering/graph.h"

typedef struct tree {
  const ct_graph *graph;
  int32_t inner;
  int32_t *order, *step; /* Inverse permutations. */
  int32_t *parent, *ancestor;
} tree;

double ct_graph_border_weight(const ct_graph *graph) {
  double sum = 0;
  for (int32_t v = graph->vertices - graph->border; v < graph->vertices; v++)
    sum += graph->weight[v];
  return sum;
}

/* A mesh's numbering can scatter the lists of successive steps all over the memory. */
static inline __attribute__((always_inline)) void fetch_ahead(const tree *t, int32_t k) {
  enum { AHEAD = 6 };
  if (k + 2 * AHEAD >= t->inner) return;
  __builtin_prefetch(t->graph->start + t->order[k + 2 * AHEAD]);
  __builtin_prefetch(t->graph->neighbour + t->graph->start[t->order[k + AHEAD]]);
}

static void find_parents(const tree *t) {
  for (int32_t k = 0; k < t->inner; k++) {
    t->parent[k] = t->ancestor[k] = t->inner;
    fetch_ahead(t, k);
    FOR_EDGES(e, t->graph, t->order[k]) {
      for (int32_t i = t->step[t->graph->neighbour[e]]; i < k;) {
        const int32_t above = t->ancestor[i];
        t->ancestor[i] = k;
        if (above == t->inner) t->parent[i] = k;
        i = above;
      }
    }
  }
}

/* Each subtree gets a range of steps that ends with its root; siblings keep their order. */
static void renumber(const tree *t, int32_t *size) {
  int32_t *end = t->ancestor;
  for (int32_t k = 0; k < t->inner; k++) size[t->parent[k]] += ++size[k];
  end[t->inner] = t->inner;
  for (int32_t k = t->inner - 1; k >= 0; k--) {
    t->step[t->order[k]] = end[k] = end[t->parent[k]] - 1;
    end[t->parent[k]] -= size[k];
  }
  for (int32_t k = 0; k < t->inner; k++) {
    const int32_t above = t->parent[k];
    size[t->step[t->order[k]]] = above < t->inner ? t->step[t->order[above]] : above;
  }
  COPY(t->parent, size, t->inner);
  for (int32_t v = 0; v < t->inner; v++) t->order[t->step[v]] = v;
}

static int32_t find_root(int32_t *ancestor, int32_t i) {
  while (ancestor[i] != i) i = ancestor[i] = ancestor[ancestor[i]];
  return i;
}

/* A row of L covers the paths from its entries in A up to its diagonal. So its weight is added at
 * each entry, and taken off where two paths meet and at the diagonal; sums over subtrees then give
 * the rows below each vertex. `latest` is 1 + the step of the last entry seen in each row. */
static ct_fill count_columns(const tree *t, int32_t *latest, int64_t *below) {
  const ct_graph *g = t->graph;
  ct_fill fill = {0};
  for (int32_t k = 0; k <= t->inner; k++) t->ancestor[k] = k;
  for (int32_t k = 0; k < t->inner; k++) {
    const int32_t v = t->order[k];
    fetch_ahead(t, k);
    FOR_EDGES(e, g, v) {
      const int32_t w = g->neighbour[e];
      if (t->step[w] < k) continue;
      below[k] += g->weight[w];
      if (latest[w]) below[find_root(t->ancestor, latest[w] - 1)] -= g->weight[w];
      latest[w] = k + 1;
    }
    if (latest[v]) below[k] -= g->weight[v];
    ct_fill_add(&fill, g->weight[v], (double)below[k]);
    below[t->parent[k]] += below[k];
    t->ancestor[k] = t->parent[k];
  }
  ct_fill_add(&fill, ct_graph_border_weight(g), 0);
  return fill;
}

contact_status ct_graph_postorder(contact_context *context, const ct_graph *graph, int32_t *order,
                                  ct_fill *fill) {
  SCOPE(scratch, context);
  const int64_t slots = (int64_t)graph->vertices + 1;
  tree t = {.graph = graph, .inner = graph->vertices - graph->border};
  int32_t *work = NULL;
  int64_t *below = NULL;
  NEW(scratch, t.step, slots);
  NEW(scratch, t.parent, slots);
  NEW(scratch, t.ancestor, slots);
  NEW(scratch, work, slots);
  NEW(scratch, below, slots);
  t.order = order;
  for (int32_t k = 0; k < graph->vertices; k++) t.step[order[k]] = k;
  find_parents(&t);
  renumber(&t, work);
  ZERO(work, slots);
  *fill = count_columns(&t, work, below);
  return CONTACT_OK;
}
