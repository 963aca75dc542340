/* The orderings themselves. Each fills `order` for the vertices before the border, of which there
 * must be some, and may spoil the rest. */
#ifndef CT_METHODS_H
#define CT_METHODS_H

#include "linalg/ordering/graph.h"

contact_status ct_order_by_degree(contact_context *context, const ct_graph *graph, int32_t *order);
contact_status ct_order_by_dissection(contact_context *context, const ct_graph *graph,
                                      int32_t *order);
contact_status ct_order_by_metis(contact_context *context, const ct_graph *graph, int32_t *order);

#endif
