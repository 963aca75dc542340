/* Recursive bisection by coordinates. Each cut falls where it would in a lattice of cubes, so a
 * square grid asked for k x k parts gets squares for any k. */
#include "mesh/partition.h"

#include "linalg/sparse.h"
#include "mesh/topology.h"

/* A cut may move by this fraction of a part's cells to pass between two layers of a grid. */
static const double SLACK = 0.15;

/* Centres closer than this fraction of the extent are in one layer. */
static const double LEVEL = 1e-6;

typedef struct item {
  float x[3]; /* The centre of the cell, from the first node of the mesh. */
  int32_t cell;
} item;

typedef struct cutter {
  int32_t dimension;
  ct_partition *out;
} cutter;

static void swap(item *a, item *b) {
  const item kept = *a;
  *a = *b;
  *b = kept;
}

/* Along the axis, and among equals along the next ones, so that a cut through a layer is neat. */
static bool precedes(const item *a, const item *b, int32_t axis) {
  for (int32_t k = 0; k < 3; k++, axis = (axis + 1) % 3) {
    if (a->x[axis] != b->x[axis]) return a->x[axis] < b->x[axis];
  }
  return a->cell < b->cell;
}

/* Puts at `place` the item that sorting would, with the earlier ones before it. */
static void select_item(item *items, int32_t count, int32_t place, int32_t axis) {
  uint64_t random = 1;
  for (int32_t low = 0, high = count - 1; low < high;) {
    random = random * 6364136223846793005U + 1442695040888963407U;
    const item pivot = items[low + (int32_t)((random >> 33U) % (uint64_t)(high - low + 1))];
    int32_t i = low;
    int32_t j = high;
    while (i <= j) {
      while (precedes(&items[i], &pivot, axis)) i++;
      while (precedes(&pivot, &items[j], axis)) j--;
      if (i <= j) swap(&items[i++], &items[j--]);
    }
    if (j < place) low = i;
    if (place < i) high = j;
  }
}

/* The nearest place at which a layer begins or ends. */
static int32_t nearest_layer(const item *items, int32_t count, int32_t place, int32_t axis,
                             double thickness) {
  const double level = items[place].x[axis];
  int32_t below = 0;
  int32_t through = 0;
  for (int32_t i = 0; i < count; i++) {
    below += items[i].x[axis] < level - thickness;
    through += items[i].x[axis] <= level + thickness;
  }
  return place - below <= through - place ? below : through;
}

/* Returns the longest axis. */
static int32_t measure(const item *items, int32_t count, double extent[3]) {
  int32_t longest = 0;
  for (int32_t k = 0; k < 3; k++) {
    float low = items->x[k];
    float high = low;
    for (int32_t i = 1; i < count; i++) {
      low = MIN(low, items[i].x[k]);
      high = MAX(high, items[i].x[k]);
    }
    extent[k] = (double)high - low;
    if (extent[k] > (1 + LEVEL) * extent[longest]) longest = k;
  }
  return longest;
}

/* The edge of `count` equal cubes that fill a box. They span any axis that is shorter. */
static double cube_edge(int32_t dimension, const double *extent, double count) {
  double edge = 0;
  for (int32_t pass = 0; pass < dimension; pass++) {
    double volume = 1;
    int32_t axes = 0;
    for (int32_t k = 0; k < dimension; k++) {
      if (extent[k] <= edge) continue;
      volume *= extent[k];
      axes++;
    }
    if (axes > 0) edge = pow(volume / count, 1.0 / axes);
  }
  return edge;
}

/* How many of the parts lie before the cut. */
static int32_t parts_before(int32_t dimension, double *extent, int32_t axis, int32_t cells,
                            int32_t parts) {
  const double cell = cube_edge(dimension, extent, cells);
  if (!(cell > 0 && isfinite(cell))) return parts / 2;
  for (int32_t k = 0; k < dimension; k++) extent[k] += cell; /* Centres lie inside the box. */
  const double ideal = extent[axis] / cube_edge(dimension, extent, parts);
  const int32_t slabs = (int32_t)fmax(fmin(round(ideal), parts), 2);
  const int32_t half = slabs / 2;
  return (int32_t)lround((double)parts * half / slabs);
}

static void cut(const cutter *c, item *items, int32_t count, int32_t parts) {
  if (parts == 1) {
    for (int32_t i = 0; i < count; i++) c->out->part_of[items[i].cell] = c->out->parts;
    c->out->parts++;
    return;
  }
  double extent[3];
  const int32_t axis = measure(items, count, extent);
  const int32_t before = parts_before(c->dimension, extent, axis, count, parts);
  int32_t place = (int32_t)((int64_t)count * before / parts);
  select_item(items, count, place, axis);
  const int32_t layer = nearest_layer(items, count, place, axis, LEVEL * extent[axis]);
  const double slack = SLACK * count / parts * MIN(before, parts - before);
  if (layer != place && fabs((double)layer - place) <= slack && layer >= before &&
      count - layer >= parts - before) {
    select_item(items, count, place = layer, axis);
  }
  cut(c, items, place, before);
  cut(c, items + place, count - place, parts - before);
}

/* For each cell, one more than the smallest region that holds it; 0 if none does. */
static void find_regions(const contact_mesh *mesh, int32_t *region_of) {
  for (int32_t g = 0; g < mesh->groups; g++) {
    const ct_list *cells = &mesh->group[g].members[CT_CELLS];
    for (int32_t k = 0; k < cells->count; k++) {
      int32_t *region = &region_of[cells->item[k]];
      if (*region == 0 || cells->count < mesh->group[*region - 1].members[CT_CELLS].count)
        *region = g + 1;
    }
  }
}

/* A domain is a body, or what one region has of a body. Gives each cell its domain's number. */
static contact_status find_domains(contact_context *context, const contact_mesh *mesh,
                                   bool by_region, int32_t *domain_of, int32_t *domains) {
  SCOPE(scratch, context);
  int32_t *body_of = NULL;
  ct_sparse pairs;
  TRY(ct_mesh_bodies(scratch, mesh, &body_of));
  if (by_region) find_regions(mesh, domain_of);
  TRY(ct_sparse_begin(scratch, mesh->nodes, mesh->groups + 1, &pairs));
  for (int32_t pass = 0; pass < 2; pass++) {
    if (pass == 1) TRY(ct_sparse_allocate(scratch, &pairs));
    for (int32_t c = 0, body = -1; c < mesh->cells; c++) {
      const int32_t next = body_of[mesh->node[mesh->start[c]]];
      if (next != body || domain_of[c] != domain_of[c - 1])
        ct_sparse_put(&pairs, body = next, domain_of[c], 1);
    }
  }
  ct_sparse_end(&pairs);
  for (int32_t c = 0; c < mesh->cells; c++)
    domain_of[c] =
        (int32_t)ct_sparse_find(&pairs, body_of[mesh->node[mesh->start[c]]], domain_of[c]);
  *domains = (int32_t)pairs.start[pairs.columns];
  return CONTACT_OK;
}

/* Lists the cells of each part, from `part_of`. */
static contact_status list_cells(ct_arena *arena, int32_t cells, ct_partition *p) {
  NEW(arena, p->start, p->parts + 1);
  NEW(arena, p->cell, cells);
  for (int32_t c = 0; c < cells; c++) p->start[p->part_of[c] + 1]++;
  (void)ct_counts_to_cursors(p->parts, p->start);
  for (int32_t c = 0; c < cells; c++) p->cell[p->start[p->part_of[c] + 1]++] = c;
  return CONTACT_OK;
}

static double cells_in(const ct_partition *p, int32_t part) {
  return (double)(p->start[part + 1] - p->start[part]);
}

/* Each domain gets one part, and each further part goes where the parts are largest. */
static void apportion(const ct_partition *domains, int32_t wanted, int32_t *parts) {
  const int32_t spare = MAX(wanted - domains->parts, 0);
  int32_t given = 0;
  for (int32_t k = 0; k < domains->parts; k++) {
    parts[k] =
        MAX((int32_t)(spare * cells_in(domains, k) / (double)domains->start[domains->parts]), 1);
    given += parts[k];
  }
  for (; given < wanted; given++) {
    int32_t best = 0;
    for (int32_t k = 1; k < domains->parts; k++) {
      if (cells_in(domains, k) * parts[best] > cells_in(domains, best) * parts[k]) best = k;
    }
    parts[best]++;
  }
}

static item item_of(const contact_mesh *mesh, int32_t cell) {
  const int32_t corners = ct_mesh_element(mesh, cell)->corners;
  const int32_t *node = mesh->node + mesh->start[cell];
  const int32_t d = mesh->dimension;
  item result = {.cell = cell};
  for (int32_t k = 0; k < d; k++) {
    double sum = 0;
    for (int32_t i = 0; i < corners; i++) sum += mesh->coordinates[d * node[i] + k];
    result.x[k] = (float)(sum / corners - mesh->coordinates[k]);
  }
  return result;
}

contact_status ct_mesh_partition(ct_arena *arena, const contact_mesh *mesh, int32_t wanted,
                                 bool by_region, ct_partition *out) {
  SCOPE(scratch, arena->context);
  ct_partition domains = {0};
  int32_t *parts = NULL;
  item *items = NULL;
  *out = (ct_partition){0};
  NEW(arena, out->part_of, mesh->cells);
  NEW(scratch, domains.part_of, mesh->cells);
  TRY(find_domains(arena->context, mesh, by_region, domains.part_of, &domains.parts));
  TRY(list_cells(scratch, mesh->cells, &domains));
  NEW(scratch, parts, domains.parts);
  NEW(scratch, items, mesh->cells);
  apportion(&domains, MIN(wanted, mesh->cells), parts);
  for (int32_t k = 0; k < mesh->cells; k++) items[k] = item_of(mesh, domains.cell[k]);
  for (int32_t k = 0; k < domains.parts; k++) {
    cut(&(cutter){mesh->dimension, out}, items + domains.start[k], (int32_t)cells_in(&domains, k),
        parts[k]);
  }
  return list_cells(arena, mesh->cells, out);
}
