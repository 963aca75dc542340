/** @file
 * A system whose stiffness is a sum of the host's own substructure matrices, for the solver
 * "latin". Substructures that list the same unknown are joined there.
 */
#ifndef CONTACT_SUBSTRUCTURES_H
#define CONTACT_SUBSTRUCTURES_H

#include <contact/system.h>

typedef struct contact_substructure {
  size_t size;
  int32_t count;           /**< Of its unknowns. */
  int32_t base;            /**< The number of the system's first unknown in `unknowns`: 0 or 1. */
  int32_t rank;            /**< The rank of the context's team that holds it; see contact/team.h. */
  const int32_t *unknowns; /**< The system's number of each, in any order and without repeats. */
  /** count x count, symmetric and positive semi-definite: it may float. Only `rank` reads it. */
  const contact_matrix *stiffness;
} contact_substructure;

/** Like contact_system_create. Every unknown belongs to at least one substructure. In a team, every
 * rank lists all substructures, but needs the stiffness only of its own.
 *
 * Coordinates, if they are set, give the macro problem its moments, and save many iterations.
 * Such a system has no assembled K: contact_system_get_matrix cannot give that, and
 * contact_system_eliminate_fixed and the natural-map measure are refused. */
CONTACT_API contact_status
contact_system_create_substructured(contact_context *context, int32_t dimension, int32_t count,
                                    const contact_substructure *const *substructures,
                                    const contact_matrix *constraints, contact_system **out);

#endif
