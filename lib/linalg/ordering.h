/* Fill-reducing orderings of the graph of nodes, with a border that must come last. */
#ifndef CT_ORDERING_H
#define CT_ORDERING_H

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

/* In the order of CT_ORDERING_NAMES. */
typedef enum ct_ordering {
  CT_ORDER_AUTO,
  CT_ORDER_AMD,
  CT_ORDER_COORDINATES,
  CT_ORDER_METIS
} ct_ordering;

#define CT_ORDERING_NAMES "auto|amd|coordinates|metis"

/* The size of a Cholesky factor, counted in unknowns. */
typedef struct ct_fill {
  double entries, flops;
} ct_fill;

/* order[k] is the vertex eliminated k-th. The border keeps its place and its order; the rest is a
 * postorder of its elimination tree, so that supernodes are as large as they can be. An ordering
 * that needs what is not there, coordinates or METIS, is refused as unsupported. */
contact_status ct_order(contact_context *context, const ct_graph *graph, ct_ordering kind,
                        int32_t *order, ct_fill *fill);

#endif
