/* The functions that interpolate the contact traction on one facet, one for each node. They always
 * sum to 1, which is what passes the patch test, and each has a positive integral. */
#ifndef CT_MULTIPLIERS_H
#define CT_MULTIPLIERS_H

#include "element/geometry.h"

typedef struct ct_face_matrix {
  double at[CT_MAX_FACE_NODES][CT_MAX_FACE_NODES];
} ct_face_matrix;

/* The integrals of N_i N_j over the whole facet. */
void ct_facet_mass(contact_hypothesis hypothesis, const ct_placed *facet, ct_face_matrix *mass);

/* Multiplier i is the sum over j of basis[i][j] N_j. `mass` is taken over the part that faces the
 * other side. If that is (nearly) `whole`, the multipliers are dual to the shape functions, so each
 * constrains one node. If not, they are nowhere negative: duals would extrapolate the gap into the
 * overhang, and find contact where there is none.
 *
 * A `compliant` law acts on each point by itself, which with dual multipliers would make a TRI6 or
 * QUA8 face up to seven times too stiff against a curved penetration. There they are orthogonal to
 * each other instead, so that a linear law is integrated exactly over the face. */
void ct_multipliers(const ct_element *element, const ct_face_matrix *mass, bool whole,
                    bool compliant, ct_face_matrix *basis);

/* The integral of each multiplier over the part that `mass` covers; returns their sum. */
double ct_multiplier_areas(int32_t nodes, const ct_face_matrix *basis, const ct_face_matrix *mass,
                           double *area);

#endif
