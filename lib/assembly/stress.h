/* Strains and stresses from displacements u, given along x, y, z. */
#ifndef CT_STRESS_H
#define CT_STRESS_H

#include "assembly/solid.h"

/* Six numbers for each node: the mean, over its cells, of their extrapolated stresses. */
contact_status ct_nodal_stresses(contact_context *context, const ct_solid *solid, const double *u,
                                 double *stresses);

/* The same for one node. */
void ct_nodal_stress(const ct_solid *solid, const double *u, int32_t node, double stress[6]);

/* That of the elastic strain. */
double ct_strain_energy(const ct_solid *solid, const double *u);

/* The largest strain component and the largest rotation, at one point of each cell. */
void ct_largest_distortion(const ct_solid *solid, const double *u, double *strain,
                           double *rotation);

/* The largest component of strain in the cells round a node. Also gives their shortest edge. */
double ct_largest_strain_at(const ct_solid *solid, const double *u, int32_t node, double *edge);

#endif
