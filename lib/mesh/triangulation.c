#include "mesh/triangulation.h"

#include <inttypes.h>

/* Keeps 12 numbers for each triangle within 32 bits. */
enum { MOST_TRIANGLES = 100000000 };

static double double_area(ct_vector a, ct_vector b, ct_vector c) {
  return vec_cross(vec_minus(b, a), vec_minus(c, a)).c[2];
}

/* The area over the sum of the squared sides. */
static double plumpness(ct_vector a, ct_vector b, ct_vector c) {
  const ct_vector u = vec_minus(b, a);
  const ct_vector v = vec_minus(c, a);
  return double_area(a, b, c) / (vec_dot(u, u) + vec_dot(v, v) - vec_dot(u, v));
}

int32_t ct_better_diagonal(ct_vector a, ct_vector b, ct_vector c, ct_vector d) {
  return fmin(plumpness(b, c, d), plumpness(b, d, a)) >
         fmin(plumpness(a, b, c), plumpness(a, c, d)) + 1e-6;
}

static contact_status add_triangle(ct_arena *arena, ct_triangulation *t, int32_t index,
                                   const ct_placed *cell, int32_t a, int32_t b, int32_t c) {
  const int32_t *node = cell->node;
  if (node[a] == node[b] || node[b] == node[c] || node[c] == node[a]) return CONTACT_OK;
  REQUIRE(arena->context, double_area(cell->x[a], cell->x[b], cell->x[c]) > 0,
          "element %" PRId64 " is too curved or too distorted to be cut into straight triangles",
          t->mesh->cell_label[index]);
  REQUIRE(arena->context, t->triangles < MOST_TRIANGLES, "the mesh has too many triangles");
  RESERVE(arena, t->triangle, t->triangles + 1);
  t->triangle[t->triangles++] = (ct_triangle){.cell = index,
                                              .body = -1,
                                              .node = {node[a], node[b], node[c]},
                                              .local = {(uint8_t)a, (uint8_t)b, (uint8_t)c}};
  return CONTACT_OK;
}

/* A quadratic cell loses its corners first, which leaves the polygon of its middle nodes. */
static contact_status cut_cell(ct_arena *arena, ct_triangulation *t, int32_t index) {
  ct_placed cell;
  ct_mesh_place_cell(t->mesh, index, &cell);
  const int32_t n = cell.element->corners;
  const int32_t m = cell.element->order == 2 ? n : 0;
  for (int32_t i = 0; i < m; i++)
    TRY(add_triangle(arena, t, index, &cell, i, m + i, m + (i + n - 1) % n));
  if (n == 3) return add_triangle(arena, t, index, &cell, m, m + 1, m + 2);
  if (cell.element->nodes > 2 * n) {
    for (int32_t i = 0; i < n; i++)
      TRY(add_triangle(arena, t, index, &cell, m + i, m + (i + 1) % n, 2 * n));
    return CONTACT_OK;
  }
  const int32_t d = ct_better_diagonal(cell.x[m], cell.x[m + 1], cell.x[m + 2], cell.x[m + 3]);
  TRY(add_triangle(arena, t, index, &cell, m + d, m + d + 1, m + d + 2));
  return add_triangle(arena, t, index, &cell, m + d, m + d + 2, m + (d + 3) % n);
}

static contact_status number_edges(ct_arena *arena, ct_triangulation *t) {
  TRY(ct_sparse_begin(arena, t->mesh->nodes, t->mesh->nodes, &t->lookup));
  for (int32_t pass = 0; pass < 2; pass++) {
    if (pass == 1) TRY(ct_sparse_allocate(arena, &t->lookup));
    for (int32_t k = 0; k < 3 * t->triangles; k++) {
      const int32_t a = t->triangle[k / 3].node[k % 3];
      const int32_t b = t->triangle[k / 3].node[(k + 1) % 3];
      ct_sparse_put(&t->lookup, MAX(a, b), MIN(a, b), 1);
    }
  }
  ct_sparse_end(&t->lookup);
  t->edges = (int32_t)t->lookup.start[t->mesh->nodes];
  return CONTACT_OK;
}

static contact_status join_triangles(ct_arena *arena, ct_triangulation *t) {
  NEW(arena, t->edge, t->edges);
  NEW(arena, t->valence, t->mesh->nodes);
  for (int32_t k = 0; k < 3 * t->triangles; k++) {
    ct_triangle *triangle = &t->triangle[k / 3];
    const int32_t a = triangle->node[k % 3];
    const int32_t b = triangle->node[(k + 1) % 3];
    t->valence[a]++;
    triangle->edge[k % 3] = ct_edge_between(t, a, b);
    ct_edge *edge = &t->edge[triangle->edge[k % 3]];
    if (edge->node[0] == edge->node[1]) {
      *edge = (ct_edge){{a, b}, {k / 3, -1}};
      continue;
    }
    REQUIRE(arena->context, edge->triangle[1] < 0 && edge->node[0] == b,
            "element %" PRId64 " overlaps another", t->mesh->cell_label[triangle->cell]);
    edge->triangle[1] = k / 3;
  }
  return CONTACT_OK;
}

static contact_status follow_boundary(ct_arena *arena, ct_triangulation *t) {
  NEW(arena, t->leaving, t->mesh->nodes);
  for (int32_t node = 0; node < t->mesh->nodes; node++) t->leaving[node] = -1;
  for (int32_t e = 0; e < t->edges; e++) {
    const int32_t node = t->edge[e].node[0];
    if (t->edge[e].triangle[1] >= 0) continue;
    if (t->leaving[node] >= 0) {
      return FAIL(arena->context, CONTACT_ERROR_UNSUPPORTED,
                  "cells touch at node %" PRId64 " alone, and no stress can carry a force through "
                  "a point; join them along an edge, or part them",
                  t->mesh->node_label[node]);
    }
    t->leaving[node] = e;
  }
  return CONTACT_OK;
}

contact_status ct_triangulate(ct_arena *arena, const contact_mesh *mesh, ct_triangulation *out) {
  *out = (ct_triangulation){.mesh = mesh};
  for (int32_t cell = 0; cell < mesh->cells; cell++) TRY(cut_cell(arena, out, cell));
  TRY(number_edges(arena, out));
  TRY(join_triangles(arena, out));
  return follow_boundary(arena, out);
}

static void reach(ct_triangulation *t, int32_t index, int32_t edge, int32_t *reached) {
  if (index < 0 || t->triangle[index].body >= 0) return;
  t->triangle[index].body = t->bodies;
  t->triangle[index].up = (uint8_t)ct_side_of(&t->triangle[index], edge);
  t->order[(*reached)++] = index;
}

/* Breadth first, which keeps the paths to the root short. */
static contact_status grow_tree(ct_arena *arena, ct_triangulation *t, int32_t root,
                                int32_t *reached) {
  int32_t next = *reached;
  reach(t, t->edge[root].triangle[0], root, reached);
  if (next == *reached) return CONTACT_OK;
  for (; next < *reached; next++) {
    const int32_t index = t->order[next];
    for (int32_t side = 0; side < 3; side++)
      reach(t, ct_neighbour(t, index, side), t->triangle[index].edge[side], reached);
  }
  RESERVE(arena, t->root, t->bodies + 1);
  t->root[t->bodies++] = root;
  return CONTACT_OK;
}

contact_status ct_triangulation_root(ct_arena *arena, ct_triangulation *t,
                                     const ct_list *preferred) {
  int32_t reached = 0;
  NEW(arena, t->order, t->triangles);
  for (int32_t i = 0; i < preferred->count; i++)
    TRY(grow_tree(arena, t, preferred->item[i], &reached));
  for (int32_t node = 0; node < t->mesh->nodes; node++) {
    if (t->leaving[node] >= 0) TRY(grow_tree(arena, t, t->leaving[node], &reached));
  }
  return CONTACT_OK;
}

int32_t ct_edges_of_face(const ct_triangulation *t, const ct_placed *face, int32_t edges[2]) {
  const int32_t *node = face->node;
  if (node[0] == node[1]) return 0;
  const int32_t count = face->element->order;
  edges[0] = ct_edge_between(t, node[0], node[count]);
  edges[1] = ct_edge_between(t, node[count], node[1]);
  return count;
}

void ct_triangle_reference(const ct_triangulation *t, int32_t triangle, const double weight[3],
                           double xi[3]) {
  const ct_element *element = ct_mesh_element(t->mesh, t->triangle[triangle].cell);
  ZERO(xi, 3);
  for (int32_t i = 0; i < 3; i++) {
    for (int32_t k = 0; k < 2; k++)
      xi[k] += weight[i] * element->node[t->triangle[triangle].local[i]][k];
  }
}

void ct_edge_sample(const ct_triangulation *t, int32_t edge, double fraction, ct_placed *cell,
                    ct_shape *shape) {
  const int32_t index = t->edge[edge].triangle[0];
  const int32_t side = ct_side_of(&t->triangle[index], edge);
  double xi[3];
  double weight[3] = {0};
  weight[side] = 1 - fraction;
  weight[(side + 1) % 3] = fraction;
  ct_triangle_reference(t, index, weight, xi);
  ct_mesh_place_cell(t->mesh, t->triangle[index].cell, cell);
  ct_element_shape(cell->element, xi, shape);
}
