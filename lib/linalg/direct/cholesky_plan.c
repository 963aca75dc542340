/* From a matrix to its graph of nodes, and from that graph's ordering back to unknowns. */
#include "linalg/direct/cholesky.h"

/* Whether column j of `a` has the pattern of column j - 1, less that one's diagonal. */
static bool continues_node(const ct_sparse *a, int32_t j) {
  if (j == 0 || j >= a->columns) return false;
  const int64_t count = a->start[j + 1] - a->start[j];
  return count > 0 && a->start[j] - a->start[j - 1] == count + 1 &&
         memcmp(a->row + a->start[j - 1] + 1, a->row + a->start[j], count * sizeof *a->row) == 0;
}

/* Gives each unknown its vertex, or -1 if it is skipped. Vertices rise with the unknowns. */
static contact_status find_vertices(ct_arena *arena, const ct_symmetric *a, int32_t *vertex,
                                    ct_graph *graph) {
  const int32_t inner = a->order - a->border;
  const int32_t dimension = a->coordinates ? a->dimension : 0;
  *graph = (ct_graph){.border = a->border, .dimension = dimension};
  NEW(arena, graph->weight, a->order);
  if (dimension > 0) NEW(arena, graph->coordinates, inner);
  bool fresh = true;
  for (int32_t j = 0; j < a->order; j++) {
    fresh |= j >= inner || (dimension > 0 ? j % dimension == 0 : !continues_node(a->term[0], j));
    vertex[j] = -1;
    if (j < inner && a->skip && a->skip[j]) continue;
    if (fresh && j < inner && dimension > 0) {
      COPY(graph->coordinates + dimension * graph->vertices, a->coordinates + j - j % dimension,
           dimension);
    }
    graph->vertices += fresh;
    vertex[j] = graph->vertices - 1;
    graph->weight[vertex[j]]++;
    fresh = false;
  }
  return CONTACT_OK;
}

/* Counts each edge at both ends, or once `neighbour` is allocated, stores it. */
static void visit_edges(const ct_symmetric *a, const int32_t *vertex, int32_t *seen,
                        ct_graph *graph) {
  for (int32_t v = 0; v < graph->vertices; v++) seen[v] = -1;
  for (int32_t j = 0; j < a->order; j++) {
    const int32_t v = vertex[j];
    for (int32_t t = 0; t < CT_TERMS && v >= 0; t++) {
      if (!a->term[t] || j >= a->term[t]->columns) continue;
      FOR_ENTRIES(k, a->term[t], j) {
        const int32_t w = vertex[a->term[t]->row[k]];
        if (w <= v || seen[w] == v) continue;
        seen[w] = v;
        const int64_t from = graph->start[v + 1]++;
        const int64_t to = graph->start[w + 1]++;
        if (!graph->neighbour) continue;
        graph->neighbour[from] = w;
        graph->neighbour[to] = v;
      }
    }
  }
}

static contact_status find_edges(ct_arena *arena, const ct_symmetric *a, const int32_t *vertex,
                                 ct_graph *graph) {
  int32_t *seen = NULL;
  NEW(arena, seen, graph->vertices);
  NEW(arena, graph->start, (int64_t)graph->vertices + 1);
  visit_edges(a, vertex, seen, graph);
  NEW(arena, graph->neighbour, ct_counts_to_cursors(graph->vertices, graph->start));
  visit_edges(a, vertex, seen, graph);
  return CONTACT_OK;
}

contact_status ct_cholesky_plan(ct_arena *arena, const ct_symmetric *a, ct_ordering ordering,
                                ct_plan *plan) {
  SCOPE(scratch, arena->context);
  ct_graph graph;
  int32_t *vertex = NULL;
  int32_t *order = NULL;
  int32_t *next = NULL;
  NEW(scratch, vertex, a->order);
  TRY(find_vertices(scratch, a, vertex, &graph));
  TRY(find_edges(scratch, a, vertex, &graph));
  NEW(scratch, order, graph.vertices);
  NEW(scratch, next, graph.vertices);
  *plan = (ct_plan){0};
  TRY(ct_order(arena->context, &graph, ordering, order, &plan->fill));
  for (int32_t k = 0; k < graph.vertices; k++) {
    next[order[k]] = plan->count;
    plan->count += graph.weight[order[k]];
  }
  NEW(arena, plan->unknown, plan->count);
  for (int32_t j = 0; j < a->order; j++) {
    if (vertex[j] >= 0) plan->unknown[next[vertex[j]]++] = j;
  }
  return CONTACT_OK;
}
