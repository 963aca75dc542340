#include "analysis/displacement/forecast.h"

#include <contact/team.h>

#include "core/memory_estimate.h"
#include "core/memory_limits.h"
#include "linalg/ordering/ordering.h"
#include "solver/method.h"

/* Bytes in an entry of a sparse matrix, and in a value of the factor. */
enum { ENTRY = sizeof(double) + sizeof(int32_t), VALUE = sizeof(double) };

/* From the peaks of whole runs: values stored for each entry of the factor, and bytes of vectors
 * and indices for each unknown. They enter the total that is reported, and refuse nothing. */
static const double PADDING = 1.25, PER_UNKNOWN = 250;

/* Entries of the lower triangles of the stiffness, of its part that no support holds, and of that
 * part's factor. */
typedef struct sizes {
  double stiffness, free, factor;
} sizes;

/* Counts the edges between nodes that share a cell and have some `weight`, and lists them if the
 * graph has a place for that. */
static int64_t visit_edges(const ct_solid *solid, int32_t *seen, const ct_graph *graph, sizes *s) {
  const contact_mesh *mesh = solid->mesh;
  const int32_t *weight = graph->weight;
  int64_t edges = 0;
  *s = (sizes){0};
  ZERO(seen, mesh->nodes);
  for (int32_t node = 0; node < mesh->nodes; node++) {
    FOR_ENTRIES(c, &solid->incidence, node) {
      FOR_ENTRIES(k, mesh, solid->incidence.cell[c]) {
        const int32_t other = mesh->node[k];
        if (seen[other] == node + 1) continue;
        seen[other] = node + 1;
        s->stiffness += mesh->dimension * mesh->dimension / 2.0;
        s->free += weight[node] * weight[other] / 2.0;
        if (other == node || weight[node] == 0 || weight[other] == 0) continue;
        if (graph->neighbour) graph->neighbour[edges] = other;
        edges++;
      }
    }
    if (graph->neighbour) graph->start[node + 1] = edges;
  }
  return edges;
}

/* If the ordering itself lacks memory, `s` is left without a factor. */
static contact_status measure(contact_context *context, const ct_solid *solid, const bool *fixed,
                              bool with_factor, sizes *s) {
  SCOPE(scratch, context);
  const contact_mesh *mesh = solid->mesh;
  ct_graph graph = {
      .vertices = mesh->nodes, .dimension = mesh->dimension, .coordinates = mesh->coordinates};
  int32_t *work = NULL;
  NEW(scratch, work, mesh->nodes);
  NEW(scratch, graph.weight, mesh->nodes);
  for (int32_t j = 0; j < mesh->dimension * mesh->nodes; j++)
    graph.weight[j / mesh->dimension] += !fixed[j];
  const int64_t edges = visit_edges(solid, work, &graph, s);
  if (!with_factor) return CONTACT_OK;

  NEW(scratch, graph.start, (int64_t)mesh->nodes + 1);
  NEW(scratch, graph.neighbour, edges);
  (void)visit_edges(solid, work, &graph, s);
  for (int32_t node = 0; node < mesh->nodes; node++)
    graph.weight[node] = MAX(graph.weight[node], 1);
  ct_fill fill = {0};
  TRY(ct_order(context, &graph, CT_ORDER_AUTO, work, &fill));
  s->factor = fill.entries;
  return CONTACT_OK;
}

/* The entries in the factor of a square or a cube of so many nodes, in nested dissection. */
static double compact_factor(const contact_mesh *mesh) {
  const double n = mesh->nodes;
  return mesh->dimension == 2 ? 4 * 3 * n * log2(n + 1) : 9 * 8 * n * cbrt(n);
}

static double total_bytes(const contact_mesh *mesh, sizes s) {
  return ENTRY * (s.stiffness + s.free) + PADDING * VALUE * s.factor +
         PER_UNKNOWN * mesh->dimension * mesh->nodes;
}

contact_status ct_forecast_memory(ct_arena *arena, const ct_solid *solid, const bool *fixed,
                                  const contact_options *options) {
  const contact_mesh *mesh = solid->mesh;
  const contact_method *method = options ? options->method : NULL;
  /* An ordering takes time, so a model that is far from any limit is spared it. */
  const double ample = 4 * total_bytes(mesh, (sizes){.factor = compact_factor(mesh)});
  if (ample < CT_LARGE_BLOCK || contact_context_ranks(arena->context) > 1 ||
      ample < ct_tightest_limit("").room)
    return CONTACT_OK;

  sizes s = {0};
  const contact_status status =
      measure(arena->context, solid, fixed, method != &ct_relaxation_method, &s);
  if (status != CONTACT_OK && status != CONTACT_ERROR_MEMORY) return status;
  /* The factors of substructures are smaller than that of the whole. */
  const double certain =
      ENTRY * s.stiffness + (method == &ct_latin_method ? 0 : ENTRY * s.free + VALUE * s.factor);
  if (status != CONTACT_OK) s.factor = compact_factor(mesh);
  TRY(ct_expect_memory(arena, total_bytes(mesh, s)));
  return contact_context_require_memory(arena->context, certain);
}
