#include "linalg/ordering.h"

#include <camd.h>

static contact_status minimum_degree(contact_context *context, const ct_graph *graph,
                                     int32_t *order) {
  SCOPE(scratch, context);
  const int32_t n = graph->vertices;
  const int32_t inner = n - graph->border;
  int32_t *start = NULL;
  int32_t *set = NULL;
  if (graph->start[n] > INT32_MAX / 2) {
    return FAIL(context, CONTACT_ERROR_MEMORY, "the matrix is too large to order");
  }
  NEW(scratch, start, (int64_t)n + 1);
  NEW(scratch, set, n);
  for (int32_t v = 0; v <= n; v++) start[v] = (int32_t)graph->start[v];
  for (int32_t v = inner; v < n; v++) set[v] = 1;
  if (inner > 0 && camd_order(n, start, graph->neighbour, order, NULL, NULL, set) < CAMD_OK) {
    return FAIL(context, CONTACT_ERROR_MEMORY, "out of memory in the ordering");
  }
  /* CAMD puts dense and empty rows last, whatever their set. */
  int32_t count = 0;
  for (int32_t k = 0; k < n && inner > 0; k++) {
    if (order[k] < inner) order[count++] = order[k];
  }
  for (int32_t v = inner; v < n; v++) order[v] = v;
  return CONTACT_OK;
}

contact_status ct_order(contact_context *context, const ct_graph *graph, ct_ordering kind,
                        int32_t *order, ct_fill *fill) {
  if (kind != CT_ORDER_AUTO && kind != CT_ORDER_AMD) {
    return FAIL(context, CONTACT_ERROR_UNSUPPORTED, "this build has only the ordering 'amd'");
  }
  TRY(minimum_degree(context, graph, order));
  return ct_graph_postorder(context, graph, order, fill);
}
