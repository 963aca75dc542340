/* A system's stiffness K, whether it is assembled or decomposed. If it is decomposed, all ranks
 * must call these together. */
#ifndef CT_STIFFNESS_H
#define CT_STIFFNESS_H

#include "system/substructures/decomposition.h"

contact_status ct_stiffness_diagonal(const contact_system *system, double *diagonal);

/* forces = K u */
contact_status ct_stiffness_multiply(const contact_system *system, const double *u, double *forces);

/* The largest entry off the diagonal that is not small beside both of its diagonal entries. It is
 * the stiffness of the stiffest elements, whatever penalties or masses the diagonal holds. */
contact_status ct_stiffness_coupling(const contact_system *system, const double *diagonal,
                                     double *coupling);

/* u'K u, and the same with only the diagonal of K. */
typedef struct ct_energy {
  double strain, diagonal;
} ct_energy;

/* A motion strains nothing if the first is at most this times the second: the round-off of K. */
static const double CT_UNSTRAINED = 5e-15;

contact_status ct_stiffness_energy(const contact_system *system, const double *diagonal,
                                   const double *u, ct_energy *energy);

/* These refuse an assembled K, or one part of any, in which two free unknowns alone show that it is
 * indefinite. They need no other rank. */
contact_status ct_stiffness_check(const contact_system *system);
contact_status ct_stiffness_check_part(contact_context *context, const contact_system *system,
                                       const ct_part *part);

/* Makes the disjoint sets of the nodes that K connects. A node is `width` unknowns in a row. */
contact_status ct_stiffness_connect(const contact_system *system, int32_t width, int32_t *parent);

#endif
