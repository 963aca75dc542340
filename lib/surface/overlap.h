/* Where one facet overlaps the facets of another surface, seen along its normal.
 *
 * All is done in the facet's plane. A line in 2D is given a height along z, so that it is a
 * rectangle there, and both dimensions clip polygons. */
#ifndef CT_OVERLAP_H
#define CT_OVERLAP_H

#include "surface/tree.h"

enum { CT_MAX_VERTICES = 12, CT_MAX_PATCHES = 6 };

typedef struct ct_polygon {
  int32_t count;
  double vertex[CT_MAX_VERTICES][2];
} ct_polygon;

/* A facet's outline: one polygon, or, if it is curved in 3D, triangles through its middle nodes. */
typedef struct ct_outline {
  int32_t patches;
  ct_polygon patch[CT_MAX_PATCHES];
  int32_t node[CT_MAX_PATCHES][4]; /* The facet's node at each vertex. */
} ct_outline;

typedef struct ct_piece {
  int32_t other, patch; /* The other surface's facet, and the patch of this one's outline. */
  ct_polygon polygon;   /* Anticlockwise. */
  double centre[2];
  double distance; /* From this facet to the other at the centre; negative if they interfere. */
  double size;     /* The other facet's diameter. */
  bool faces;      /* Whether the other facet looks towards this one. */
} ct_piece;

/* Start with {arena, tree, reach}; it can then serve one facet after another. */
typedef struct ct_overlap {
  ct_arena *arena;
  const ct_tree *tree;
  double reach; /* May be infinite. */
  const ct_facet *source;
  ct_placed facet;
  ct_prism view; /* Its axes are two tangents and the normal. */
  double size;
  ct_outline outline;
  int32_t pieces;
  ct_piece *piece;
} ct_overlap;

/* Finds the pieces of facet `index`, facing it or not, hidden or not. */
contact_status ct_overlap_find(ct_overlap *overlap, const contact_surface *surface, int32_t index);

/* Keeps the pieces that face the facet and lie behind no other. */
void ct_overlap_keep_visible(ct_overlap *overlap);

/* The point of the facet's plane at these coordinates. */
ct_vector ct_overlap_point(const ct_overlap *overlap, const double at[2]);

/* Twice the signed area of a triangle. */
static inline double ct_turn(const double a[2], const double b[2], const double c[2]) {
  return (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);
}

#endif
