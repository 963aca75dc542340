/* The graph of a symmetric pattern, and what eliminating its vertices in some order costs. */
#ifndef CT_GRAPH_H
#define CT_GRAPH_H

#include "core/base.h"

/* Undirected: each edge is listed from both ends, once, in any order, and there are no loops. */
typedef struct ct_graph {
  int32_t vertices;
  int32_t border; /* How many of the last vertices are eliminated last, as one dense block. */
  int64_t *start;
  int32_t *neighbour;
  int32_t *weight;     /* The unknowns in each vertex, at least 1. */
  int32_t dimension;   /* Of the coordinates. */
  double *coordinates; /* For each vertex before the border; NULL if there are none. */
} ct_graph;

/* Loops with `k` over the places in `neighbour` of a vertex's neighbours. */
#define FOR_EDGES(k, graph, vertex)                                                                \
  for (int64_t k = (graph)->start[vertex], k##_end = (graph)->start[(vertex) + 1]; k < k##_end; k++)

/* The unknowns in the border. */
double ct_graph_border_weight(const ct_graph *graph);

/* The size of a Cholesky factor, counted in unknowns: the sums of its columns' lengths and of their
 * squares. */
typedef struct ct_fill {
  double entries, flops;
} ct_fill;

/* Adds `width` columns that form a full triangle with `below` full rows under it. */
static inline void ct_fill_add(ct_fill *fill, double width, double below) {
  const double triangle = width * (width + 1) / 2;
  fill->entries += triangle + width * below;
  fill->flops += triangle * (2 * width + 1) / 3 + (2 * triangle + width * below) * below;
}

/* Rearranges `order`, where order[k] is the vertex eliminated k-th and the border is last, into a
 * postorder of its elimination tree, which changes no fill. The time is nearly linear in the edges.
 */
contact_status ct_graph_postorder(contact_context *context, const ct_graph *graph, int32_t *order,
                                  ct_fill *fill);

#endif
