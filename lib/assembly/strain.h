/* Strains at the integration points of one cell, and the nodal forces of stresses there. */
#ifndef CT_STRAIN_H
#define CT_STRAIN_H

#include "assembly/solid.h"

/* The most points of any element's rule for the stiffness. */
enum { CT_CELL_POINTS = 27 };

typedef struct ct_cell {
  ct_placed placed;
  int32_t index, points;
  const ct_elastic *material;
  ct_sample sample[CT_CELL_POINTS];
} ct_cell;

void ct_cell_open(const ct_solid *solid, int32_t index, ct_cell *cell);

/* Whether the cell smooths its change of volume. Triangles and tetrahedra have too few points. */
static inline bool ct_cell_is_mixed(const ct_cell *cell) {
  return cell->material->mixed && cell->points > cell->placed.element->dimension + 1;
}

/* Takes from `count` fields, each given at the points, their best fit by a constant in a linear
 * cell, or by a linear function in a quadratic one. What is left is what smoothing drops. */
void ct_cell_remove_fit(const ct_cell *cell, int32_t count, double (*field)[CT_CELL_POINTS]);

/* The strain and the rotation vector of displacements u, given along x, y, z, at one sample. */
void ct_distortion(int32_t dimension, const ct_placed *cell, const ct_sample *sample,
                   const double *u, double strain[6], double rotation[3]);

/* The elastic strain at each point: that of u, less the thermal strain, and less the inelastic
 * strain if the solid has states. NULL `u` means no displacement. In plane stress, zz is zero. */
void ct_cell_strains(const ct_solid *solid, const ct_cell *cell, const double *u,
                     double (*strain)[6]);

/* The forces along x, y, z that must act on the cell's nodes to balance a stress at each point. */
void ct_cell_forces(const ct_solid *solid, const ct_cell *cell, const double *stress,
                    double *forces);

/* Adds a cell's forces to those of the mesh's nodes from `first` up to `end`. */
void ct_cell_scatter(const contact_mesh *mesh, int32_t index, const double *forces, int32_t first,
                     int32_t end, double *total);

#endif
