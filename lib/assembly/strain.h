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

/* The strain and the rotation vector of displacements u, given along x, y, z, at one sample. */
void ct_distortion(int32_t dimension, const ct_placed *cell, const ct_sample *sample,
                   const double *u, double strain[6], double rotation[3]);

/* The strain of u, less the thermal strain, at each point. NULL `u` means no displacement. In plane
 * stress, zz is left at zero. */
void ct_cell_strains(const ct_solid *solid, const ct_cell *cell, const double *u,
                     double (*strain)[6]);

/* The forces along x, y, z that must act on the cell's nodes to balance a stress at each point. */
void ct_cell_forces(const ct_solid *solid, const ct_cell *cell, const double *stress,
                    double *forces);

/* Adds a cell's forces to those of the mesh's nodes from `first` up to `end`. */
void ct_cell_scatter(const contact_mesh *mesh, int32_t index, const double *forces, int32_t first,
                     int32_t end, double *total);

#endif
