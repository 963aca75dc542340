/* Rectangles and boxes, for every kind of cell. */
#include "core/memory_estimate.h"
#include "mesh/mesh.h"

/* How a division is cut into cells: corners of the unit cube, with bit k for axis k. The six
 * tetrahedra share the main diagonal, so neighbouring divisions match. */
typedef struct cut {
  int32_t dimension, corners, cells;
  uint8_t corner[6][8];
} cut;

static const cut CUTS[] = {
    {2, 3, 2, {{0, 1, 3}, {0, 3, 2}}},
    {2, 4, 1, {{0, 1, 3, 2}}},
    {3, 4, 6, {{0, 1, 3, 7}, {0, 3, 2, 7}, {0, 2, 6, 7}, {0, 6, 4, 7}, {0, 4, 5, 7}, {0, 5, 1, 7}}},
    {3, 6, 2, {{0, 1, 3, 4, 5, 7}, {0, 3, 2, 4, 7, 6}}},
    {3, 8, 1, {{0, 1, 3, 2, 4, 5, 7, 6}}},
};

/* Nodes lie on a lattice with `order` steps to a division; some of its sites stay empty. */
typedef struct grid {
  const ct_element *element;
  const cut *cut;
  const double *low, *high;
  int32_t divisions[3], sites[3], cells;
  int32_t *nodes; /* Of each cell: first as sites, then as nodes. */
} grid;

/* The step through the lattice from a division's lowest corner to node i of its piece-th cell. */
static int32_t site_offset(const grid *g, int32_t piece, int32_t i) {
  const ct_element *e = g->element;
  const uint8_t *corner = g->cut->corner[piece];
  int32_t offset = 0;
  for (int32_t c = 1; c < e->corners; c++) {
    const double *end = e->node[c];
    if (end[0] + end[1] + end[2] != 1) continue; /* Not the end of a reference axis. */
    const double along = end[0] * e->node[i][0] + end[1] * e->node[i][1] + end[2] * e->node[i][2];
    for (int32_t k = 0, stride = 1; k < e->dimension; stride *= g->sites[k++]) {
      offset += (int32_t)(along * e->order) * (corner[c] / (1 << k) % 2) * stride;
    }
  }
  return offset;
}

static void list_sites(const grid *g) {
  const int32_t per_division = g->cut->cells * g->element->nodes;
  int32_t offset[6 * CT_MAX_NODES] = {0};
  for (int32_t i = 0; i < per_division; i++) {
    offset[i] = site_offset(g, i / g->element->nodes, i % g->element->nodes);
  }
  for (int32_t d = 0; d < g->cells / g->cut->cells; d++) {
    const int32_t x = d % g->divisions[0];
    const int32_t y = d / g->divisions[0] % g->divisions[1];
    const int32_t z = d / g->divisions[0] / g->divisions[1];
    const int32_t origin = g->element->order * (x + g->sites[0] * (y + g->sites[1] * z));
    int32_t *nodes = g->nodes + (int64_t)d * per_division;
    for (int32_t i = 0; i < per_division; i++) nodes[i] = origin + offset[i];
  }
}

static contact_status add_nodes(contact_mesh *mesh, const grid *g) {
  SCOPE(scratch, mesh->arena.context);
  const int64_t entries = (int64_t)g->cells * g->element->nodes;
  const int32_t sites = g->sites[0] * g->sites[1] * g->sites[2];
  int32_t *node_at = NULL;
  double *x = NULL;
  NEW(scratch, node_at, sites);
  NEW(scratch, x, mesh->dimension * sites);
  for (int64_t k = 0; k < entries; k++) node_at[g->nodes[k]] = 1;
  int32_t count = 0;
  for (int32_t site = 0; site < sites; site++) {
    if (!node_at[site]) continue;
    for (int32_t k = 0, rest = site; k < mesh->dimension; rest /= g->sites[k++]) {
      const double t = (double)(rest % g->sites[k]) / (g->sites[k] - 1);
      x[mesh->dimension * count + k] =
          t == 1 ? g->high[k] : g->low[k] + t * (g->high[k] - g->low[k]);
    }
    node_at[site] = count++;
  }
  for (int64_t k = 0; k < entries; k++) g->nodes[k] = node_at[g->nodes[k]];
  return contact_mesh_add_nodes(mesh, count, x, NULL);
}

static contact_status add_side(contact_mesh *mesh, const char *name, int32_t axis, double at) {
  ct_group *side = NULL;
  TRY(ct_mesh_open_group(mesh, name, &side));
  for (int32_t c = 0; c < mesh->cells; c++) {
    const ct_domain *domain = ct_mesh_element(mesh, c)->domain;
    const int32_t *nodes = mesh->node + mesh->start[c];
    for (int32_t f = 0; f < domain->faces; f++) {
      int32_t left = domain->face[f][0];
      while (left > 0 &&
             mesh->coordinates[mesh->dimension * nodes[domain->face[f][left]] + axis] == at) {
        left--;
      }
      if (left == 0) TRY(ct_list_add(&mesh->arena, &side->members[CT_FACES], CT_MAX_FACES * c + f));
    }
  }
  return CONTACT_OK;
}

static contact_status measure(contact_context *context, const int32_t *cells, grid *g) {
  const ct_element *e = g->element;
  TRY(ct_require_finite(context, "the low corner", e->dimension, g->low));
  TRY(ct_require_finite(context, "the high corner", e->dimension, g->high));
  REQUIRE(context, cells, "the numbers of cells are NULL");
  for (g->cut = CUTS; g->cut->dimension != e->dimension || g->cut->corners != e->corners;) g->cut++;
  double total = g->cut->cells;
  double sites = 1;
  for (int32_t k = 0; k < e->dimension; k++) {
    REQUIRE(context, cells[k] > 0, "%d cells along %c; at least 1 is needed", cells[k], "xyz"[k]);
    REQUIRE(context, g->low[k] < g->high[k], "along %c the minimum %g is not below the maximum %g",
            "xyz"[k], g -> low[k], g -> high[k]);
    total *= cells[k];
    sites *= (double)e->order * cells[k] + 1;
  }
  REQUIRE(context, total <= CT_MOST_CELLS && sites <= CT_MOST_NODES,
          "%.3g cells are too many: a mesh holds at most %d cells and %d nodes", total,
          CT_MOST_CELLS, CT_MOST_NODES);
  g->cells = (int32_t)total;
  for (int32_t k = 0; k < 3; k++) {
    g->divisions[k] = k < e->dimension ? cells[k] : 1;
    g->sites[k] = k < e->dimension ? e->order * cells[k] + 1 : 1;
  }
  return CONTACT_OK;
}

/* The cells twice, and the nodes, of which the corners of the divisions are the fewest. */
static contact_status require_memory(contact_context *context, const grid *g) {
  const double corners = (g->divisions[0] + 1.0) * (g->divisions[1] + 1.0) * g->divisions[2];
  const double cell = 2.0 * g->element->nodes * sizeof(int32_t) + 2 * sizeof(int64_t) + 1;
  const double node = (double)g->element->dimension * sizeof(double) + sizeof(int64_t);
  const double bytes = cell * g->cells + node * corners;
  if (bytes < CT_LARGE_BLOCK || contact_context_require_memory(context, bytes) == CONTACT_OK)
    return CONTACT_OK;
  return FAIL(context, CONTACT_ERROR_MEMORY,
              "%s; that is for the mesh of %d cells alone, and a solve takes many times more",
              contact_context_message(context), g->cells);
}

static contact_status fill(contact_mesh *mesh, contact_cell kind, const int32_t *cells, grid *g) {
  static const char *const names[2][3][2] = {
      {{"left", "right"}, {"bottom", "top"}},
      {{"left", "right"}, {"front", "back"}, {"bottom", "top"}}};
  SCOPE(scratch, mesh->arena.context);
  TRY(ct_elements_require(&mesh->arena, &mesh->elements, kind));
  g->element = mesh->elements.of[kind];
  TRY(measure(scratch->context, cells, g));
  TRY(require_memory(scratch->context, g));
  NEW(scratch, g->nodes, (int64_t)g->cells * g->element->nodes);
  list_sites(g);
  TRY(add_nodes(mesh, g));
  TRY(contact_mesh_add_cells(mesh, kind, g->cells, g->nodes, NULL));
  for (int32_t k = 0; k < mesh->dimension; k++) {
    TRY(add_side(mesh, names[mesh->dimension - 2][k][0], k, g->low[k]));
    TRY(add_side(mesh, names[mesh->dimension - 2][k][1], k, g->high[k]));
  }
  return CONTACT_OK;
}

contact_status contact_mesh_create_grid(contact_context *context, contact_cell kind,
                                        const double *low, const double *high, const int32_t *cells,
                                        contact_mesh **out) {
  BEGIN_CREATE(context, out);
  REQUIRE(context, contact_cell_dimension(kind) >= 2, "a grid needs cells of 2 or 3 dimensions");
  contact_mesh *mesh = NULL;
  TRY(contact_mesh_create(context, contact_cell_dimension(kind), &mesh));
  const contact_status status = fill(mesh, kind, cells, &(grid){.low = low, .high = high});
  if (status == CONTACT_OK) *out = mesh;
  if (status != CONTACT_OK) contact_mesh_destroy(mesh);
  return status;
}
