/* The faces S1 to S6 of elements. */
#include <inttypes.h>

#include "io/deck/geometry.h"

/* The nodes of each face as letters from a, corners first. A cell of a lower order has the first
 * few of them. */
typedef struct shape {
  int32_t sides;
  const char *face[CT_SIDES - 1];
} shape;

static const shape TRIANGLE = {3, {"abd", "bce", "caf"}};
static const shape QUADRILATERAL = {4, {"abe", "bcf", "cdg", "dah"}};
static const shape TETRAHEDRON = {4, {"abcefg", "adbhie", "bdcijf", "cdajhg"}};
static const shape WEDGE = {5, {"abcghi", "defjkl", "abedgnjm", "bcfehokn", "cadfimlo"}};
static const shape HEXAHEDRON = {
    6, {"abcdijkly", "ehgfponmz", "aefbqmriw", "bfgcrnsjv", "cghdsotkx", "dheatpqlu"}};

static const shape *shape_of(int32_t kind) {
  switch (kind) {
  case CONTACT_TRI3:
  case CONTACT_TRI6: return &TRIANGLE;
  case CONTACT_QUA4:
  case CONTACT_QUA8:
  case CONTACT_QUA9: return &QUADRILATERAL;
  case CONTACT_TET4:
  case CONTACT_TET10: return &TETRAHEDRON;
  case CONTACT_WEDGE6:
  case CONTACT_WEDGE15: return &WEDGE;
  default: return &HEXAHEDRON;
  }
}

static int32_t dimension_of(const ct_geometry *g, int32_t element) {
  return contact_cell_dimension((contact_cell)g->draft->elements[element].kind);
}

bool ct_is_solid(const ct_geometry *g, int32_t element) {
  return dimension_of(g, element) == MAX(g->draft->dimension, 2);
}

/* 0 for an element that is no solid. */
static int32_t count_sides(const ct_geometry *g, int32_t element) {
  return ct_is_solid(g, element) ? shape_of(g->draft->elements[element].kind)->sides : 0;
}

contact_status ct_face_require(const ct_geometry *g, const ct_place *place, int32_t element,
                               int64_t side, int32_t *face) {
  const bool is_facet = dimension_of(g, element) == g->draft->dimension - 1;
  REQUIRE_AT(place, is_facet || (side >= 1 && side <= count_sides(g, element)),
             "element %" PRId64 " has no such face", g->draft->elements[element].label);
  *face = CT_SIDES * element + (is_facet ? 0 : (int32_t)side);
  return CONTACT_OK;
}

ct_face ct_face_of(const ct_geometry *g, int32_t face) {
  const ct_draft_element *element = &g->draft->elements[face / CT_SIDES];
  const int32_t *nodes = g->draft->connectivity + element->first_node;
  const int32_t count = ct_draft_nodes_of(element->kind);
  const char *letter =
      face % CT_SIDES ? shape_of(element->kind)->face[face % CT_SIDES - 1] : "abcdefghi";
  ct_face f = {0};
  for (; *letter && *letter - 'a' < count; letter++) f.node[f.nodes++] = nodes[*letter - 'a'];
  f.kind = (contact_cell)ct_kind_with(g->draft->dimension - 1, f.nodes);
  f.corners = g->draft->dimension == 2 ? 2 : 4 - (f.nodes == 3 || f.nodes == 6);
  return f;
}

uint64_t ct_face_key(const ct_geometry *g, int32_t face) {
  const ct_face f = ct_face_of(g, face);
  uint64_t key = 0;
  for (int32_t i = 0; i < f.corners; i++) key += ct_scatter(ct_scatter((uint64_t)f.node[i]));
  return key;
}

contact_status ct_find_outer_faces(ct_geometry *g) {
  if (g->outer) return CONTACT_OK;
  SCOPE(scratch, g->arena->context);
  ct_lookup first_with = {0};
  NEW(g->arena, g->outer, CT_SIDES * g->draft->element_count);
  for (int32_t e = 0; e < g->draft->element_count; e++) {
    for (int32_t face = CT_SIDES * e + count_sides(g, e); face > CT_SIDES * e; face--) {
      const uint64_t key = ct_face_key(g, face);
      const int32_t twin = ct_lookup_get(&first_with, key);
      g->outer[twin < 0 ? face : twin] = twin < 0;
      if (twin < 0) TRY(ct_lookup_set(scratch, &first_with, key, face));
    }
  }
  return CONTACT_OK;
}

contact_status ct_add_faces_to_mesh(const ct_geometry *g, const ct_indices *faces, const char *name,
                                    contact_mesh *mesh) {
  for (int32_t i = 0; i < faces->count; i++) {
    const ct_face f = ct_face_of(g, faces->item[i]);
    TRY(contact_mesh_add_boundary(mesh, name, f.kind, 1, f.node));
  }
  return CONTACT_OK;
}
