/* A plane mesh cut into straight triangles whose corners are all its nodes. */
#ifndef CT_TRIANGULATION_H
#define CT_TRIANGULATION_H

#include "linalg/sparse.h"
#include "mesh/mesh.h"

typedef struct ct_triangle {
  int32_t cell, body;
  int32_t node[3], edge[3]; /* Anticlockwise; edge i starts at node i. */
  uint8_t local[3];         /* The nodes' numbers in the cell. */
  uint8_t up;               /* The side that leads to the root of its body. */
} ct_triangle;

typedef struct ct_edge {
  int32_t node[2];     /* As its first triangle runs through it. */
  int32_t triangle[2]; /* The second is -1 on the boundary. */
} ct_edge;

typedef struct ct_triangulation {
  const contact_mesh *mesh;
  int32_t triangles, edges, bodies;
  ct_triangle *triangle;
  ct_edge *edge;
  ct_sparse lookup; /* Entry k, in the column of the lower node, is edge k. */
  int32_t *leaving; /* For each node, the boundary edge that starts there, or -1. */
  int32_t *valence; /* For each node, how many triangles have it. */
  int32_t *root;    /* For each body, one of its boundary edges. */
  int32_t *order;   /* The triangles, each after the one that its side `up` leads to. */
} ct_triangulation;

/* Leaves the bodies and their trees to ct_triangulation_root. Cells that overlap, or that touch at
 * a node alone, are refused. */
contact_status ct_triangulate(ct_arena *arena, const contact_mesh *mesh, ct_triangulation *out);

/* Finds the bodies, and spans each by a tree of triangles. Its root is one of the `preferred`
 * edges, if the body has any. */
contact_status ct_triangulation_root(ct_arena *arena, ct_triangulation *t,
                                     const ct_list *preferred);

/* Of the two ways to halve a quadrilateral, the first corner of the better diagonal: 0 or 1. */
int32_t ct_better_diagonal(ct_vector a, ct_vector b, ct_vector c, ct_vector d);

/* The edge between two nodes, or -1. */
static inline int32_t ct_edge_between(const ct_triangulation *t, int32_t a, int32_t b) {
  return (int32_t)ct_sparse_find(&t->lookup, MAX(a, b), MIN(a, b));
}

/* The one or two edges of a face, in its direction. Returns how many. */
int32_t ct_edges_of_face(const ct_triangulation *t, const ct_placed *face, int32_t edges[2]);

/* The side of a triangle that is this edge. */
static inline int32_t ct_side_of(const ct_triangle *triangle, int32_t edge) {
  return triangle->edge[0] == edge ? 0 : triangle->edge[1] == edge ? 1 : 2;
}

/* The triangle beyond a side, or -1. */
static inline int32_t ct_neighbour(const ct_triangulation *t, int32_t triangle, int32_t side) {
  const ct_edge *edge = &t->edge[t->triangle[triangle].edge[side]];
  return edge->triangle[edge->triangle[0] == triangle];
}

/* The point at a fraction of the way along an edge. */
static inline ct_vector ct_edge_point(const ct_triangulation *t, int32_t edge, double fraction) {
  const ct_vector a = ct_mesh_position(t->mesh, t->edge[edge].node[0]);
  return vec_add(a, fraction, vec_minus(ct_mesh_position(t->mesh, t->edge[edge].node[1]), a));
}

/* From its first node to its second. */
static inline ct_vector ct_edge_vector(const ct_triangulation *t, int32_t edge) {
  return vec_minus(ct_mesh_position(t->mesh, t->edge[edge].node[1]),
                   ct_mesh_position(t->mesh, t->edge[edge].node[0]));
}

/* The reference coordinates in its cell of the mean of a triangle's corners with these weights. */
void ct_triangle_reference(const ct_triangulation *t, int32_t triangle, const double weight[3],
                           double xi[3]);

/* The cell of an edge's first triangle, and its shape functions at a point along the edge. */
void ct_edge_sample(const ct_triangulation *t, int32_t edge, double fraction, ct_placed *cell,
                    ct_shape *shape);

#endif
