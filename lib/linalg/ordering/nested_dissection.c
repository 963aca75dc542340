/* Nested dissection: cut a region in two, put the separator last, and go on in both parts. Threads
 * change nothing in the result. Arenas here have no context, whose message threads would share. */
#include "linalg/ordering/methods.h"
#include "linalg/ordering/separator_search.h"
#include "linalg/sparse.h"

/* Regions up to LEAF sites are ordered by minimum degree; those above TASK share out their parts.
 */
enum { LEAF = 200, TASK = 4000, AHEAD = 8 };

/* Numbers the vertices next to a leaf, by open addressing. */
typedef struct halo_table {
  uint32_t mask;
  struct halo_slot {
    int32_t vertex, number; /* The number is 0 in a free slot. */
  } * slot;
} halo_table;

static int32_t halo_number(const halo_table *table, int32_t vertex, ct_graph *leaf) {
  uint32_t i = ((uint32_t)vertex * 2654435761U >> 7U) & table->mask;
  while (table->slot[i].number && table->slot[i].vertex != vertex) i = (i + 1) & table->mask;
  if (!table->slot[i].number) table->slot[i] = (struct halo_slot){vertex, leaf->vertices++};
  return table->slot[i].number;
}

/* Lists the edges of the halo, which mirror those that lead to it. */
static void mirror_halo(ct_graph *leaf) {
  const int32_t inner = leaf->vertices - leaf->border;
  const int64_t edges = leaf->start[inner];
  for (int64_t e = 0; e < edges; e++) {
    if (leaf->neighbour[e] >= inner) leaf->start[leaf->neighbour[e] + 1]++;
  }
  ct_counts_to_cursors(leaf->border, leaf->start + inner);
  for (int32_t v = inner; v < leaf->vertices; v++) leaf->start[v + 1] += edges;
  for (int32_t v = 0; v < inner; v++) {
    FOR_EDGES(e, leaf, v) {
      if (leaf->neighbour[e] >= inner) leaf->neighbour[leaf->start[leaf->neighbour[e] + 1]++] = v;
    }
  }
}

/* The graph of a region, with the vertices next to it as its border. */
static contact_status extract(ct_arena *arena, const ct_region *r, ct_graph *leaf) {
  const ct_graph *g = r->graph;
  int64_t edges = 0;
  int64_t leaving = 0;
  for (int32_t i = 0; i < r->count; i++) {
    FOR_EDGES(e, g, r->site[i].vertex) {
      edges++;
      leaving += ct_across(r, e) >= (uint32_t)r->count;
    }
  }
  const int64_t most_halo = MIN(leaving, g->vertices);
  halo_table table = {0};
  while (table.mask < 2 * most_halo) table.mask = 2 * table.mask + 1;
  *leaf = (ct_graph){.vertices = r->count};
  NEW(arena, table.slot, (int64_t)table.mask + 1);
  NEW(arena, leaf->start, r->count + most_halo + 1);
  NEW(arena, leaf->neighbour, edges + leaving);
  int64_t used = 0;
  for (int32_t i = 0; i < r->count; i++) {
    FOR_EDGES(e, g, r->site[i].vertex) {
      const uint32_t j = ct_across(r, e);
      leaf->neighbour[used++] =
          j < (uint32_t)r->count ? (int32_t)j : halo_number(&table, g->neighbour[e], leaf);
    }
    leaf->start[i + 1] = used;
  }
  leaf->border = leaf->vertices - r->count;
  mirror_halo(leaf);
  return CONTACT_OK;
}

static contact_status order_leaf(const ct_region *r) {
  SCOPE(scratch, NULL);
  ct_graph leaf;
  int32_t *order = NULL;
  TRY(extract(scratch, r, &leaf));
  NEW(scratch, order, r->count);
  TRY(ct_order_by_degree(NULL, &leaf, order));
  for (int32_t k = 0; k < r->count; k++) r->place[r->site[order[k]].vertex] = r->first + k;
  return CONTACT_OK;
}

/* Spreads the weight of a vertex that comes later over its neighbours, once for each side. */
static void cast_halo(const ct_region *r, int32_t vertex, int32_t weight) {
  int32_t touched[3] = {0};
  FOR_EDGES(e, r->graph, vertex) {
    const uint32_t j = ct_across(r, e);
    if (j < (uint32_t)r->count) touched[r->side[j]]++;
  }
  FOR_EDGES(e, r->graph, vertex) {
    const uint32_t j = ct_across(r, e);
    if (j >= (uint32_t)r->count) continue;
    r->site[j].halo += (float)weight / (float)touched[r->side[j]];
  }
}

/* Moves the sites of one side to the end of the region, and returns how many others there are. */
static int32_t move_to_end(const ct_region *r, int32_t count, ct_side side) {
  for (int32_t i = 0;; i++) {
    while (i < count && r->side[i] != side) i++;
    while (i < count && r->side[count - 1] == side) count--;
    if (i == count) return count;
    const ct_site moved = r->site[i];
    r->site[i] = r->site[--count];
    r->side[i] = r->side[count];
    r->site[count] = moved;
    r->side[count] = (uint8_t)side;
    r->place[r->site[i].vertex] = r->first + i;
    r->place[moved.vertex] = r->first + count;
  }
}

static ct_region part_of(const ct_region *r, int32_t from, int32_t to) {
  return (ct_region){r->graph,  r->place,       r->first + from,
                     to - from, r->site + from, r->side + from};
}

static contact_status dissect(const ct_region *r) {
  bool found = false;
  if (r->count > LEAF) TRY(ct_region_cut(r, &found));
  if (!found) return order_leaf(r);
  for (int32_t i = 0; i < r->count; i++) {
    if (r->side[i] == CT_SEPARATOR) cast_halo(r, r->site[i].vertex, r->site[i].weight);
  }
  const int32_t end = move_to_end(r, r->count, CT_SEPARATOR);
  const int32_t middle = move_to_end(r, end, CT_RIGHT);
  const ct_region part[2] = {part_of(r, 0, middle), part_of(r, middle, end)};
  contact_status status[2] = {CONTACT_OK, CONTACT_OK};
  for (int32_t i = 0; i < 2; i++) {
#pragma omp task shared(part, status) if (r->count > TASK)
    status[i] = dissect(&part[i]);
  }
#pragma omp taskwait
  return status[0] != CONTACT_OK ? status[0] : status[1];
}

static void locate_sites(const ct_region *r) {
  const int32_t d = r->graph->dimension;
  const double *x = r->graph->coordinates;
  double size = 0;
  for (int64_t i = 0; i < r->count; i++) {
    for (int32_t k = 0; k < d; k++) size = MAX(size, fabs(x[d * i + k] - x[k]));
  }
  for (int64_t i = 0; i < r->count; i++) {
    for (int32_t k = 0; k < d; k++) {
      const double scaled = (x[d * i + k] - x[k]) / size;
      r->site[i].x[k] = isfinite(scaled) ? (float)scaled / 2 : 0;
    }
  }
}

static void enqueue(int32_t vertex, int32_t *origin, int32_t *number, int32_t *end) {
  origin[*end] = vertex;
  number[vertex] = ++*end;
}

/* Renumbers the vertices breadth first, without the border, so that neighbours lie close in memory
 * however the mesh was numbered. Vertex i of `local` is vertex origin[i] of `graph`. */
static contact_status renumber(ct_arena *arena, const ct_graph *graph, int32_t *origin,
                               ct_graph *local) {
  SCOPE(scratch, arena->context);
  const int32_t n = graph->vertices - graph->border;
  int32_t *number = NULL;
  *local = (ct_graph){.vertices = n, .dimension = graph->coordinates ? graph->dimension : 0};
  NEW(scratch, number, n);
  NEW(arena, local->start, (int64_t)n + 1);
  NEW(arena, local->neighbour, graph->start[n]);
  int32_t end = 0;
  int64_t edges = 0;
  for (int32_t i = 0, seed = 0; i < n; i++) {
    while (i == end && number[seed]) seed++;
    if (i == end) enqueue(seed, origin, number, &end);
    if (i + AHEAD < end) __builtin_prefetch(graph->neighbour + graph->start[origin[i + AHEAD]]);
    FOR_EDGES(e, graph, origin[i]) {
      const int32_t w = graph->neighbour[e];
      if (w >= n) continue;
      if (!number[w]) enqueue(w, origin, number, &end);
      local->neighbour[edges++] = number[w] - 1;
    }
    local->start[i + 1] = edges;
  }
  return CONTACT_OK;
}

contact_status ct_order_by_dissection(contact_context *context, const ct_graph *graph,
                                      int32_t *order) {
  SCOPE(scratch, context);
  ct_region all = {.graph = graph, .count = graph->vertices - graph->border};
  NEW(scratch, all.place, graph->vertices);
  NEW(scratch, all.site, all.count);
  NEW(scratch, all.side, all.count);
  for (int32_t v = 0; v < graph->vertices; v++) all.place[v] = v;
  for (int32_t v = 0; v < all.count; v++) {
    all.site[v] = (ct_site){.vertex = v, .weight = graph->weight[v]};
  }
  for (int32_t v = all.count; v < graph->vertices; v++) cast_halo(&all, v, graph->weight[v]);
  if (graph->coordinates) locate_sites(&all);
  ct_graph local;
  int32_t *origin = NULL;
  ct_site *given = all.site;
  NEW(scratch, origin, all.count);
  TRY(renumber(scratch, graph, origin, &local));
  NEW(scratch, all.site, all.count);
  for (int32_t i = 0; i < all.count; i++) {
    all.site[i] = given[origin[i]];
    all.site[i].vertex = i;
  }
  ct_free(scratch, given);
  all.graph = &local;
  contact_status status = CONTACT_OK;
#pragma omp parallel num_threads(contact_context_threads(context)) if (all.count > TASK)
#pragma omp single
  status = dissect(&all);
  if (status != CONTACT_OK) return FAIL(context, status, "out of memory in the ordering");
  for (int32_t v = 0; v < all.count; v++) order[all.place[v]] = origin[v];
  return CONTACT_OK;
}
