/* What lies between two points of the sides: whether they see each other across a gap, and whether
 * their solids overlap there or only turn their backs on each other. */
#ifndef CT_VISIBILITY_H
#define CT_VISIBILITY_H

#include "surface/sides.h"

/* Facets met within this share of its length from its start do not block a sight. */
#define CT_SIGHT_START 0.01

/* From a point of one facet to the point opposite on another. */
typedef struct ct_sight {
  int32_t facet, other;
  ct_vector x, direction; /* The unit direction leaves the first solid. */
  double distance;        /* Negative if the other point lies behind. */
} ct_sight;

/* The distance from x along a unit direction to the first facet; infinite if none is within
 * `limit`. */
double ct_sight_length(const ct_tree *tree, ct_vector x, ct_vector direction, double limit);

/* How far a facet's centre looks along its normal before it meets a facet that it may lie on, and,
 * as a negative number, how far back its own solid ends. Either may be infinite. */
void ct_sight_range(const ct_sides *sides, int32_t facet, double *behind, double *ahead);

/* For a positive distance: whether no facet of the sides stands in between. */
bool ct_sight_is_clear(const ct_sides *sides, const ct_sight *sight);

/* For a negative distance: whether the points are on the front and the back of one solid. */
bool ct_sight_is_own_back(const ct_sides *sides, const ct_sight *sight);

/* For a negative distance between faces that lie opposite over `width`: whether each point is
 * inside the other solid, and has no way out that is much shorter. */
bool ct_faces_overlap(const ct_sides *sides, const ct_sight *sight, double width);

/* The same for a point of an edge, from which its facets stretch to the `count` points `corner`. A
 * point just `inside` its solid must be inside the other too. */
bool ct_edge_overlaps(const ct_sides *sides, const ct_sight *sight, ct_vector inside, int32_t count,
                      const ct_vector *corner);

#endif
