/* Chooses among the orderings. */
#include "linalg/ordering/ordering.h"

#include "linalg/ordering/methods.h"

typedef contact_status method(contact_context *context, const ct_graph *graph, int32_t *order);

/* Below this many vertices, minimum degree is as good as any ordering. */
enum { FEW_VERTICES = 500 };

/* NULL if the build or the graph lacks what the ordering needs. */
static method *find_method(const ct_graph *graph, ct_ordering kind) {
#ifdef CONTACT_WITH_METIS
  if (kind == CT_ORDER_METIS) return ct_order_by_metis;
#endif
  if (kind == CT_ORDER_COORDINATES && graph->coordinates) return ct_order_by_dissection;
  return kind == CT_ORDER_AMD ? ct_order_by_degree : NULL;
}

static contact_status run(contact_context *context, const ct_graph *graph, method *ordering,
                          int32_t *order, ct_fill *fill) {
  const int32_t inner = graph->vertices - graph->border;
  if (inner > 0) TRY(ordering(context, graph, order));
  for (int32_t v = inner; v < graph->vertices; v++) order[v] = v;
  return ct_graph_postorder(context, graph, order, fill);
}

/* Tries another ordering if the factorisation takes more than `worth` flops for each edge, beside
 * the border's own, and keeps the better. */
static contact_status challenge(contact_context *context, const ct_graph *graph, method *ordering,
                                double worth, int32_t *order, ct_fill *fill) {
  ct_fill border = {0};
  ct_fill_add(&border, ct_graph_border_weight(graph), 0);
  const double size = (double)graph->start[graph->vertices] + graph->vertices;
  if (!ordering || fill->flops - border.flops <= worth * size) return CONTACT_OK;
  SCOPE(scratch, context);
  int32_t *other = NULL;
  ct_fill other_fill;
  NEW(scratch, other, graph->vertices);
  TRY(run(context, graph, ordering, other, &other_fill));
  if (other_fill.flops < fill->flops) {
    COPY(order, other, graph->vertices);
    *fill = other_fill;
  }
  return CONTACT_OK;
}

/* Each threshold is roughly the ordering's time for an edge, in flops, over the fraction of the
 * factorisation that it can be expected to save. */
static contact_status choose(contact_context *context, const ct_graph *graph, int32_t *order,
                             ct_fill *fill) {
  method *metis = find_method(graph, CT_ORDER_METIS);
  if (graph->vertices - graph->border < FEW_VERTICES) {
    return run(context, graph, ct_order_by_degree, order, fill);
  }
  if (graph->coordinates) {
    TRY(run(context, graph, ct_order_by_dissection, order, fill));
    TRY(challenge(context, graph, ct_order_by_degree, 5e5, order, fill));
  } else {
    TRY(run(context, graph, ct_order_by_degree, order, fill));
    TRY(challenge(context, graph, ct_order_by_dissection, 4e4, order, fill));
  }
  return challenge(context, graph, metis, 5e6, order, fill);
}

contact_status ct_order(contact_context *context, const ct_graph *graph, ct_ordering kind,
                        int32_t *order, ct_fill *fill) {
  if (kind == CT_ORDER_AUTO) return choose(context, graph, order, fill);
  method *ordering = find_method(graph, kind);
  if (ordering) return run(context, graph, ordering, order, fill);
  return FAIL(context, CONTACT_ERROR_UNSUPPORTED, "the ordering %s",
              kind == CT_ORDER_METIS ? "'metis' needs a build with METIS"
                                     : "'coordinates' needs the coordinates of the nodes");
}
