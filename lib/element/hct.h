/* The Hsieh-Clough-Tocher triangle as an equilibrium element.
 *
 * An Airy function phi gives the stress xx = phi_yy, yy = phi_xx, xy = -phi_xy. It is cubic on each
 * third of the triangle, so stresses are linear there, and tractions are linear on each side.
 *
 * Corners turn anticlockwise, and side i runs from corner i to the next. The unknowns are phi,
 * phi_x and phi_y at each corner, then the outward slope at the middle of each side. Third i has
 * the two ends of side i, and then the centroid, as its corners. */
#ifndef CT_HCT_H
#define CT_HCT_H

#include "element/vector.h"

enum { CT_HCT_UNKNOWNS = 12, CT_HCT_SLOPES = 9 };

typedef struct ct_hct {
  ct_vector corner[3], centroid;
  ct_vector tangent[3];
  double length[3], area;
} ct_hct;

/* xx, yy and xy at each corner of each third. For a strain, the last is the engineering shear. */
typedef struct ct_hct_tensors {
  double at[3][3][3];
} ct_hct_tensors;

/* A vector for each end of a side, x and y. A traction is given by its two consistent forces, each
 * half the length times the value at that end. What does work with them is the displacement at a
 * third and at two thirds of the side. */
typedef struct ct_ends {
  double at[2][2];
} ct_ends;

static inline ct_vector ct_outward(ct_vector tangent) {
  return (ct_vector){{tangent.c[1], -tangent.c[0]}};
}

/* The same, for a side that is run through the other way. */
static inline ct_ends ct_ends_swapped(ct_ends e) {
  return (ct_ends){{{e.at[1][0], e.at[1][1]}, {e.at[0][0], e.at[0][1]}}};
}

ct_hct ct_hct_place(ct_vector a, ct_vector b, ct_vector c);

static inline ct_vector ct_hct_point(const ct_hct *hct, int32_t third, int32_t corner) {
  return corner == 2 ? hct->centroid : hct->corner[(third + corner) % 3];
}

void ct_hct_stress(const ct_hct *hct, const double *phi, ct_hct_tensors *stress);

/* The stress of each unknown. */
void ct_hct_basis(const ct_hct *hct, ct_hct_tensors basis[CT_HCT_UNKNOWNS]);

/* Overwrites a strain with the numbers whose dot product with a stress is their integral. */
void ct_hct_weigh(const ct_hct *hct, ct_hct_tensors *strain);

ct_ends ct_hct_forces(const ct_hct *hct, const double *phi, int32_t side);

/* Unknowns that give `forces` on the two sides other than `open`, which takes their resultant and
 * their moment. */
void ct_hct_balance(const ct_hct *hct, const ct_ends forces[3], int32_t open, double *phi);

#endif
