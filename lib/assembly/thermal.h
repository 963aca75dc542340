/* Changes of temperature. They are kept at each node of each cell, so that they may jump between
 * regions. */
#ifndef CT_THERMAL_H
#define CT_THERMAL_H

#include "assembly/solid.h"

/* One temperature load. */
typedef struct ct_heating {
  ct_list cells;
  double *value; /* At the nodes of these cells, one cell after the other. */
} ct_heating;

contact_status ct_heating_create(ct_arena *arena, const contact_mesh *mesh,
                                 const contact_load *load, const ct_list *cells,
                                 ct_heating *heating);

/* Adds a multiple of it to the temperature of a solid. */
void ct_heating_add(const ct_heating *heating, double factor, const ct_solid *solid);

/* Adds the forces along x, y, z that stand for the solid's thermal strain. */
contact_status ct_assemble_expansion(contact_context *context, const ct_solid *solid,
                                     double *forces);

/* For each node, the mean over its cells. */
void ct_nodal_temperatures(const ct_solid *solid, double *temperatures);

#endif
