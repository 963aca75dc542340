/* Fill-reducing orderings of the graph of nodes, with a border that must come last. */
#ifndef CT_ORDERING_H
#define CT_ORDERING_H

#include "linalg/ordering/graph.h"

/* In the order of CT_ORDERING_NAMES. */
typedef enum ct_ordering {
  CT_ORDER_AUTO,
  CT_ORDER_AMD,
  CT_ORDER_COORDINATES,
  CT_ORDER_METIS
} ct_ordering;

#define CT_ORDERING_NAMES "auto|amd|coordinates|metis"

/* order[k] is the vertex eliminated k-th. The border keeps its place and its order; the rest is a
 * postorder of its elimination tree, so that supernodes are as large as they can be. An ordering
 * that needs what is not there, coordinates or METIS, is refused as unsupported. */
contact_status ct_order(contact_context *context, const ct_graph *graph, ct_ordering kind,
                        int32_t *order, ct_fill *fill);

#endif
