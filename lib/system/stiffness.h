/* A system's stiffness K, whether it is assembled or decomposed. If it is decomposed, all ranks
 * must call these together. */
#ifndef CT_STIFFNESS_H
#define CT_STIFFNESS_H

#include "system/system.h"

contact_status ct_stiffness_diagonal(const contact_system *system, double *diagonal);

/* forces = K u */
contact_status ct_stiffness_multiply(const contact_system *system, const double *u, double *forces);

/* Makes the disjoint sets of the nodes that K connects. A node is `width` unknowns in a row. */
contact_status ct_stiffness_connect(const contact_system *system, int32_t width, int32_t *parent);

#endif
