#include "linalg/direct/lu.h"

#include <float.h>

#include "linalg/direct/factor.h"
#include "linalg/ordering/ordering.h"

/* The diagonal block of a panel is factored without products, so panels are kept narrow. */
enum { WIDEST = 48 };

/* A pivot counts as tiny below this fraction of the largest entry. */
static const double TINY = 1e-14;

struct ct_lu {
  ct_factor factor;
  ct_left_looking *left_looking;
  int32_t *place; /* Of each unknown, in the order of elimination. */
  int64_t entries;
  int64_t *target; /* Of each entry, in the panels. */
  double *work;
};

/* Puts each edge of the blocks' graph from both ends, perhaps twice. */
static void put_edges(const ct_sparse *a, const int32_t *block, int32_t *seen, ct_sparse *edges) {
  for (int32_t b = 0; b < edges->columns; b++) seen[b] = -1;
  for (int32_t j = 0; j < a->columns; j++) {
    FOR_ENTRIES(k, a, j) {
      const int32_t b = block[a->row[k]];
      if (b == block[j] || seen[b] == block[j]) continue;
      seen[b] = block[j];
      ct_sparse_put(edges, b, block[j], 0);
      ct_sparse_put(edges, block[j], b, 0);
    }
  }
}

/* The graph of the blocks of A + A'. */
static contact_status find_graph(ct_arena *arena, const ct_sparse *a, int32_t blocks,
                                 const int32_t *first, ct_graph *graph) {
  int32_t *block = NULL;
  int32_t *seen = NULL;
  int32_t *weight = NULL;
  NEW(arena, block, a->columns);
  NEW(arena, seen, blocks);
  NEW(arena, weight, blocks);
  for (int32_t j = 0, b = 0; j < a->columns; j++) {
    b += j == (first ? first[b + 1] : b + 1);
    block[j] = b;
    REQUIRE(arena->context, ++weight[b] <= WIDEST, "a block has more than %d rows", WIDEST);
  }
  ct_sparse edges;
  TRY(ct_sparse_begin(arena, blocks, blocks, &edges));
  put_edges(a, block, seen, &edges);
  TRY(ct_sparse_allocate(arena, &edges));
  put_edges(a, block, seen, &edges);
  ct_sparse_end(&edges);
  *graph = (ct_graph){
      .vertices = blocks, .start = edges.start, .neighbour = edges.row, .weight = weight};
  return CONTACT_OK;
}

/* The lower triangle of the graph in the order of elimination, and the place of each unknown. */
static contact_status permute(ct_arena *arena, const ct_graph *graph, const int32_t *order,
                              const int32_t *first, int32_t *place, ct_pattern *pattern) {
  const int32_t n = graph->vertices;
  int32_t *step = NULL;
  int32_t *row = NULL;
  int32_t *new_first = NULL;
  int64_t *start = NULL;
  NEW(arena, step, n);
  NEW(arena, row, graph->start[n] / 2);
  NEW(arena, new_first, (int64_t)n + 1);
  NEW(arena, start, (int64_t)n + 1);
  for (int32_t k = 0; k < n; k++) step[order[k]] = k;
  for (int32_t k = 0; k < n; k++) {
    const int32_t b = order[k];
    new_first[k + 1] = new_first[k] + graph->weight[b];
    for (int32_t i = 0; i < graph->weight[b]; i++)
      place[(first ? first[b] : b) + i] = new_first[k] + i;
    start[k + 1] = start[k];
    FOR_EDGES(e, graph, b) {
      if (step[graph->neighbour[e]] > k) row[start[k + 1]++] = step[graph->neighbour[e]];
    }
  }
  *pattern = (ct_pattern){n, start, row, new_first};
  return CONTACT_OK;
}

/* Where entry (i, j) of the permuted matrix lies; U's panels follow L's. `*hint` is the position of
 * the last row looked for, which the next one often follows. */
static int64_t locate(const ct_supernodes *nodes, int32_t i, int32_t j, int32_t *hint) {
  const bool upper = nodes->owner[i] < nodes->owner[j];
  const int32_t row = upper ? j : i;
  const int32_t column = upper ? i : j;
  const ct_supernode *s = &nodes->node[nodes->owner[column]];
  *hint += !upper;
  if (*hint >= s->height || s->row[*hint] != row) *hint = ct_supernode_find(s, 0, row);
  return upper * nodes->values + s->value + (int64_t)(column - s->first) * s->height + *hint;
}

contact_status ct_lu_create(ct_arena *arena, const ct_sparse *a, int32_t blocks,
                            const int32_t *first, ct_lu **out) {
  SCOPE(scratch, arena->context);
  ct_lu *lu = NULL;
  int32_t *order = NULL;
  ct_graph graph;
  ct_fill fill;
  ct_pattern pattern;
  NEW(arena, lu, 1);
  lu->entries = a->start[a->columns];
  NEW(arena, lu->place, a->columns);
  NEW(arena, lu->work, a->columns);
  NEW(arena, lu->target, lu->entries);
  TRY(find_graph(scratch, a, first ? blocks : a->columns, first, &graph));
  NEW(scratch, order, graph.vertices);
  TRY(ct_order(arena->context, &graph, CT_ORDER_AUTO, order, &fill));
  TRY(permute(scratch, &graph, order, first, lu->place, &pattern));
  TRY(ct_factor_create(arena, &pattern, ct_builtin_shape(WIDEST), true, &lu->factor));
  TRY(ct_left_looking_create(arena, &lu->factor, ct_kernel_at(0), &lu->left_looking));
  for (int32_t j = 0, hint = 0; j < a->columns; j++) {
    FOR_ENTRIES(k, a, j) {
      lu->target[k] = locate(&lu->factor.nodes, lu->place[a->row[k]], lu->place[j], &hint);
    }
  }
  *out = lu;
  return CONTACT_OK;
}

double ct_lu_flops(const ct_lu *lu) { return 2 * lu->factor.nodes.flops; }

int32_t ct_lu_factor(ct_lu *lu, const double *values) {
  double largest = 0;
  ZERO(lu->factor.lower, 2 * lu->factor.nodes.values);
  for (int64_t k = 0; k < lu->entries; k++) {
    lu->factor.lower[lu->target[k]] = values[k];
    largest = MAX(largest, fabs(values[k]));
  }
  return ct_left_looking_lu(lu->left_looking, largest > 0 ? MAX(TINY * largest, DBL_MIN) : 1);
}

void ct_lu_solve(ct_lu *lu, double *x) {
  const int32_t n = lu->factor.nodes.order;
  for (int32_t j = 0; j < n; j++) lu->work[lu->place[j]] = x[j];
  ct_factor_forward(&lu->factor, 1, lu->work);
  ct_factor_backward(&lu->factor, 1, lu->work);
  for (int32_t j = 0; j < n; j++) x[j] = lu->work[lu->place[j]];
}
