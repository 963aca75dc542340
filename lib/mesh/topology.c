#include "mesh/topology.h"

#include "core/disjoint_sets.h"
#include "linalg/sparse.h"

contact_status ct_mesh_incidence(ct_arena *arena, const contact_mesh *mesh, ct_incidence *out) {
  int64_t *start = NULL;
  int32_t *cell = NULL;
  NEW(arena, start, mesh->nodes + 1);
  for (int64_t k = 0; k < mesh->start[mesh->cells]; k++) start[mesh->node[k] + 1]++;
  NEW(arena, cell, ct_counts_to_cursors(mesh->nodes, start));
  for (int32_t c = 0; c < mesh->cells; c++) {
    FOR_ENTRIES(k, mesh, c) cell[start[mesh->node[k] + 1]++] = c;
  }
  *out = (ct_incidence){start, cell};
  return CONTACT_OK;
}

contact_status ct_mesh_bodies(ct_arena *arena, const contact_mesh *mesh, int32_t **body_of) {
  int32_t *parent = NULL;
  NEW(arena, parent, mesh->nodes);
  for (int32_t node = 0; node < mesh->nodes; node++) parent[node] = node;
  for (int32_t c = 0; c < mesh->cells; c++) {
    FOR_ENTRIES(k, mesh, c) ct_sets_join(parent, mesh->node[mesh->start[c]], mesh->node[k]);
  }
  for (int32_t node = 0; node < mesh->nodes; node++) parent[node] = ct_set_of(parent, node);
  *body_of = parent;
  return CONTACT_OK;
}

int32_t ct_mesh_face_corners(const contact_mesh *mesh, int32_t face, int32_t corners[4]) {
  const int32_t cell = face / CT_MAX_FACES;
  const int32_t *table = ct_mesh_element(mesh, cell)->domain->face[face % CT_MAX_FACES];
  for (int32_t i = 0; i < table[0]; i++) corners[i] = mesh->node[mesh->start[cell] + table[i + 1]];
  return ct_sort_unique(table[0], corners);
}

int32_t ct_mesh_face_with(const contact_mesh *mesh, const ct_incidence *incidence, int32_t corners,
                          const int32_t *nodes, int32_t except) {
  int32_t wanted[4] = {0};
  COPY(wanted, nodes, corners);
  const int32_t count = ct_sort_unique(corners, wanted);
  FOR_ENTRIES(k, incidence, wanted[0]) {
    const int32_t cell = incidence->cell[k];
    for (int32_t f = 0; cell != except && f < ct_mesh_element(mesh, cell)->domain->faces; f++) {
      int32_t found[4];
      if (ct_mesh_face_corners(mesh, CT_MAX_FACES * cell + f, found) == count &&
          memcmp(found, wanted, count * sizeof *found) == 0) {
        return CT_MAX_FACES * cell + f;
      }
    }
  }
  return -1;
}

bool ct_mesh_face_is_outer(const contact_mesh *mesh, const ct_incidence *incidence, int32_t face) {
  int32_t corners[4] = {0};
  const int32_t count = ct_mesh_face_corners(mesh, face, corners);
  return count >= mesh->dimension &&
         ct_mesh_face_with(mesh, incidence, count, corners, face / CT_MAX_FACES) < 0;
}

/* Marks each face of `cell` whose corners all belong to one other cell. `corners_in` is zero for
 * every cell before and after. This is several times as fast as a search for each face. */
static uint32_t shared_faces(const contact_mesh *mesh, const ct_incidence *round, int32_t cell,
                             uint8_t *corners_in) {
  const ct_domain *domain = ct_mesh_element(mesh, cell)->domain;
  const int32_t *node = mesh->node + mesh->start[cell];
  for (uint32_t i = 0; i < (uint32_t)domain->corners; i++) {
    FOR_ENTRIES(k, round, node[i]) corners_in[round->cell[k]] |= (uint8_t)(1U << i);
  }
  corners_in[cell] = 0;
  uint32_t shared = 0;
  for (uint32_t f = 0; f < (uint32_t)domain->faces; f++) {
    uint32_t wanted = 0;
    for (int32_t i = 1; i <= domain->face[f][0]; i++) wanted |= 1U << (uint32_t)domain->face[f][i];
    FOR_ENTRIES(k, round, node[domain->face[f][1]]) {
      shared |= (uint32_t)((corners_in[round->cell[k]] & wanted) == wanted) << f;
    }
  }
  for (int32_t i = 0; i < domain->corners; i++) {
    FOR_ENTRIES(k, round, node[i]) corners_in[round->cell[k]] = 0;
  }
  return shared;
}

contact_status ct_mesh_outer_faces(ct_arena *arena, const contact_mesh *mesh,
                                   const ct_incidence *incidence, ct_list *faces) {
  SCOPE(scratch, arena->context);
  uint8_t *corners_in = NULL;
  NEW(scratch, corners_in, mesh->cells);
  for (int32_t c = 0; c < mesh->cells; c++) {
    const uint32_t shared = shared_faces(mesh, incidence, c, corners_in);
    for (int32_t f = 0; f < ct_mesh_element(mesh, c)->domain->faces; f++) {
      const int32_t face = CT_MAX_FACES * c + f;
      if (!(shared >> (uint32_t)f & 1U) && ct_mesh_face_is_outer(mesh, incidence, face))
        TRY(ct_list_add(arena, faces, face));
    }
  }
  return CONTACT_OK;
}

int32_t ct_mesh_nearest_node(const contact_mesh *mesh, const ct_incidence *incidence, ct_vector x) {
  int32_t nearest = -1;
  double least = 0;
  for (int32_t node = 0; node < mesh->nodes; node++) {
    const ct_vector to = vec_minus(ct_mesh_position(mesh, node), x);
    if (!ct_node_is_used(incidence, node) || (nearest >= 0 && vec_dot(to, to) >= least)) continue;
    nearest = node;
    least = vec_dot(to, to);
  }
  return nearest;
}

/* Whether x is within the cell's own width of its bounding box, along every axis. */
static bool is_near(const contact_mesh *mesh, int32_t cell, ct_vector x) {
  for (int32_t axis = 0; axis < mesh->dimension; axis++) {
    double low = INFINITY;
    double high = -INFINITY;
    FOR_ENTRIES(k, mesh, cell) {
      const double c = mesh->coordinates[mesh->dimension * mesh->node[k] + axis];
      low = MIN(low, c);
      high = MAX(high, c);
    }
    if (x.c[axis] < 2 * low - high || x.c[axis] > 2 * high - low) return false;
  }
  return true;
}

int32_t ct_mesh_locate(const contact_mesh *mesh, ct_vector x, double margin, double xi[3]) {
  int32_t best = -1;
  for (int32_t c = 0; c < mesh->cells && margin > 1e-10; c++) {
    if (!is_near(mesh, c, x)) continue;
    ct_placed cell;
    ct_shape shape;
    double at[3];
    ct_mesh_place_cell(mesh, c, &cell);
    COPY(at, cell.element->centre, 3);
    if (!ct_locate(&cell, x, NULL, at, &shape)) continue;
    const double outside = ct_element_clamp(cell.element, at);
    if (outside >= margin) continue;
    best = c;
    margin = outside;
    COPY(xi, at, 3);
  }
  return best;
}
