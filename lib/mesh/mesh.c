/* Nodes and cells. */
#include "mesh/mesh.h"

#include <inttypes.h>

/* A cell is flat where its volume is below this fraction of the box of its tangents. */
static const double FLAT = 1e-10;

contact_status contact_mesh_create(contact_context *context, int32_t dimension,
                                   contact_mesh **out) {
  BEGIN_CREATE(context, out);
  REQUIRE(context, dimension == 2 || dimension == 3, "a mesh has 2 or 3 dimensions, not %d",
          dimension);
  SCOPE(arena, context);
  contact_mesh *mesh = NULL;
  NEW(arena, mesh, 1);
  NEW(arena, mesh->start, 1);
  mesh->dimension = dimension;
  mesh->arena = ct_arena_move(arena);
  *out = mesh;
  return CONTACT_OK;
}

void contact_mesh_destroy(contact_mesh *mesh) {
  if (mesh) ct_arena_close(&mesh->arena);
}

static void forget_incidence(contact_mesh *mesh) {
  ct_free(&mesh->arena, mesh->incidence.start);
  ct_free(&mesh->arena, mesh->incidence.cell);
  mesh->incidence = (ct_incidence){0};
}

contact_status contact_mesh_add_nodes(contact_mesh *mesh, int32_t count, const double *coordinates,
                                      const int64_t *labels) {
  REQUIRE_HANDLE(mesh);
  contact_context *context = mesh->arena.context;
  REQUIRE(context, count >= 0 && count <= CT_MOST_NODES - mesh->nodes,
          "cannot add %d nodes: a mesh holds from 0 to %d", count, CT_MOST_NODES);
  if (count == 0) return CONTACT_OK;
  TRY(ct_require_finite(context, "coordinates", mesh->dimension * count, coordinates));
  RESERVE(&mesh->arena, mesh->coordinates, mesh->dimension * (mesh->nodes + count));
  RESERVE(&mesh->arena, mesh->node_label, mesh->nodes + count);
  COPY(mesh->coordinates + mesh->dimension * mesh->nodes, coordinates, mesh->dimension * count);
  for (int32_t i = 0; i < count; i++) {
    mesh->node_label[mesh->nodes + i] = labels ? labels[i] : mesh->nodes + i + 1;
  }
  mesh->nodes += count;
  forget_incidence(mesh);
  return CONTACT_OK;
}

/* 1 or -1 if the volume has that sign at every integration point, or else 0. */
static int32_t orientation(const ct_placed *cell) {
  const ct_sampling *sampling = &cell->element->stiffness;
  int32_t sum = 0;
  for (int32_t q = 0; q < sampling->rule.count; q++) {
    const ct_map map = ct_map_at(cell, &sampling->shape[q]);
    const double volume = ct_map_volume(&map);
    double box = FLAT * FLAT;
    for (int32_t k = 0; k < 3; k++) box *= vec_dot(map.tangent[k], map.tangent[k]);
    if (volume * volume > box) sum += volume > 0 ? 1 : -1;
  }
  return sum / sampling->rule.count;
}

/* Writes cell `index`, past the end of the mesh. */
static contact_status store_cell(contact_mesh *mesh, const ct_element *element, int32_t index,
                                 const int32_t *nodes, int64_t label) {
  ct_placed cell;
  ct_place(element, mesh->dimension, mesh->coordinates, nodes, NULL, &cell);
  const int32_t sign = orientation(&cell);
  REQUIRE(mesh->arena.context, sign != 0,
          "element %" PRId64 " (%s, at node %" PRId64 ") is tangled or flat; mend the mesh there",
          label, contact_cell_name(element->kind), mesh->node_label[nodes[0]]);
  int32_t *stored = mesh->node + mesh->start[index];
  for (int32_t i = 0; i < element->nodes; i++) stored[i] = nodes[sign > 0 ? i : element->mirror[i]];
  mesh->start[index + 1] = mesh->start[index] + element->nodes;
  mesh->kind[index] = (uint8_t)element->kind;
  mesh->cell_label[index] = label;
  return CONTACT_OK;
}

contact_status contact_mesh_add_cells(contact_mesh *mesh, contact_cell kind, int32_t count,
                                      const int32_t *nodes, const int64_t *labels) {
  REQUIRE_HANDLE(mesh);
  ct_arena *arena = &mesh->arena;
  TRY(ct_elements_require(arena, &mesh->elements, kind));
  const ct_element *element = mesh->elements.of[kind];
  REQUIRE(arena->context, element->dimension == mesh->dimension,
          "a %s is not a cell of a mesh in %d dimensions", contact_cell_name(kind),
          mesh->dimension);
  REQUIRE(arena->context, count >= 0 && count <= CT_MOST_CELLS - mesh->cells,
          "cannot add %d cells: a mesh holds from 0 to %d", count, CT_MOST_CELLS);
  const int64_t n = element->nodes;
  TRY(ct_require_indices(arena->context, "the nodes of cells", count * n, nodes, 0, mesh->nodes));
  RESERVE(arena, mesh->kind, mesh->cells + count);
  RESERVE(arena, mesh->cell_label, mesh->cells + count);
  RESERVE(arena, mesh->start, mesh->cells + count + 1);
  RESERVE(arena, mesh->node, mesh->start[mesh->cells] + count * n);
  for (int32_t c = 0; c < count; c++) {
    const int32_t index = mesh->cells + c;
    TRY(store_cell(mesh, element, index, nodes + c * n, labels ? labels[c] : index + 1));
  }
  mesh->cells += count;
  forget_incidence(mesh);
  return CONTACT_OK;
}

void ct_mesh_place_cell(const contact_mesh *mesh, int32_t cell, ct_placed *placed) {
  ct_place(ct_mesh_element(mesh, cell), mesh->dimension, mesh->coordinates,
           mesh->node + mesh->start[cell], NULL, placed);
}

void ct_mesh_place_face(const contact_mesh *mesh, int32_t face, ct_placed *placed) {
  const int32_t cell = face / CT_MAX_FACES;
  const ct_element *element = ct_mesh_element(mesh, cell);
  ct_place(element->face[face % CT_MAX_FACES], mesh->dimension, mesh->coordinates,
           mesh->node + mesh->start[cell], element->face_node[face % CT_MAX_FACES], placed);
}

int32_t contact_mesh_dimension(const contact_mesh *mesh) { return mesh ? mesh->dimension : 0; }

int32_t contact_mesh_nodes(const contact_mesh *mesh) { return mesh ? mesh->nodes : 0; }

int32_t contact_mesh_cells(const contact_mesh *mesh) { return mesh ? mesh->cells : 0; }

const double *contact_mesh_coordinates(const contact_mesh *mesh) {
  return mesh ? mesh->coordinates : NULL;
}

const int64_t *contact_mesh_node_labels(const contact_mesh *mesh) {
  return mesh ? mesh->node_label : NULL;
}

const int32_t *contact_mesh_cell(const contact_mesh *mesh, int32_t index, contact_cell *kind) {
  if (!mesh || index < 0 || index >= mesh->cells) return NULL;
  if (kind) *kind = (contact_cell)mesh->kind[index];
  return mesh->node + mesh->start[index];
}

double ct_mesh_extent(const contact_mesh *mesh) {
  double extent = 0;
  for (int32_t node = 1; node < mesh->nodes; node++)
    extent = fmax(extent,
                  vec_length(vec_minus(ct_mesh_position(mesh, node), ct_mesh_position(mesh, 0))));
  return extent;
}
