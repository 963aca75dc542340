/* Where one facet overlaps another, seen along a direction.
 *
 * All is done in the plane at right angles to that. A line in 2D is given a height along z, so that
 * it is a rectangle there, and both dimensions clip polygons. */
#ifndef CT_OVERLAP_H
#define CT_OVERLAP_H

#include "surface/box_tree.h"

enum { CT_MAX_VERTICES = 12, CT_MAX_PARTS = 6 };

typedef struct ct_polygon {
  int32_t count;
  double vertex[CT_MAX_VERTICES][2];
} ct_polygon;

/* A facet's outline: one polygon, or, if it is curved in 3D, triangles through its middle nodes. */
typedef struct ct_outline {
  int32_t parts;
  ct_polygon part[CT_MAX_PARTS];
  int32_t node[CT_MAX_PARTS][4]; /* The facet's node at each vertex. */
} ct_outline;

/* What one part of each outline have in common. */
typedef struct ct_segment {
  int32_t part;       /* Of the first facet. */
  ct_polygon polygon; /* Anticlockwise. */
} ct_segment;

typedef struct ct_overlap {
  const ct_placed *facet;
  double size;
  ct_prism view; /* Its third axis is the direction. It holds the facet, and has no depth. */
  ct_outline outline;
  int32_t segments;
  ct_segment segment[CT_MAX_PARTS * CT_MAX_PARTS];
} ct_overlap;

/* Borrows the facet. `direction` is a unit vector that leaves its outer side. */
void ct_overlap_begin(ct_overlap *overlap, const ct_placed *facet, ct_vector direction);

/* Sets the segments to those with another facet. */
void ct_overlap_clip(ct_overlap *overlap, const ct_placed *other);

/* The area of the segments in the plane, and their centroid. In 2D the area is a length. */
double ct_overlap_area(const ct_overlap *overlap, double centroid[2]);

/* Whether a segment holds x, or misses it by round-off. */
bool ct_overlap_holds(const ct_overlap *overlap, ct_vector x);

/* The point of the plane at these coordinates. */
ct_vector ct_overlap_point(const ct_overlap *overlap, const double at[2]);

/* Twice the signed area of a triangle. */
static inline double ct_turn(const double a[2], const double b[2], const double c[2]) {
  return (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);
}

#endif
