/* A point on the sides of a contact: its place and its normal on the true surface, and its gap to
 * a point opposite. */
#ifndef CT_SIDE_POINT_H
#define CT_SIDE_POINT_H

#include "surface/sides.h"

/* A point of one facet of the sides. */
typedef struct ct_side_point {
  int32_t index;
  ct_placed facet;
  ct_facet_point at;
} ct_side_point;

/* Places the facet, and sets `at.xi` to its centre. */
void ct_sides_place(const ct_sides *sides, int32_t facet, ct_side_point *point);

/* The nodes' normals, interpolated; a little short of unit length on a curved facet. */
ct_vector ct_sides_normal(const ct_sides *sides, const ct_side_point *point);

/* The round surface of facet `other`, if its part nearest to x is the one with about this normal.
 * So it is not the near side of a hole that x looks across. Otherwise NULL. */
const ct_round *ct_sides_round_opposite(const ct_sides *sides, int32_t other, ct_vector x,
                                        ct_vector normal);

/* The point, moved onto its round surface if it has one. */
ct_vector ct_sides_true_point(const ct_sides *sides, const ct_side_point *point);

/* The gap from `own` to the point opposite, on the true surfaces as far as both are known, and
 * otherwise between the facets, along the unit vector `towards`. */
double ct_sides_gap(const ct_sides *sides, const ct_side_point *own, const ct_side_point *other,
                    ct_vector towards);

/* An estimate of how much that gap is too wide, where facets stand in for an unknown curve. */
double ct_sides_gap_error(const ct_sides *sides, const ct_side_point *own,
                          const ct_side_point *other);

#endif
