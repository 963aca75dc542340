/* The stiffness of a mesh as a decomposition. */
#ifndef CT_SUBSTRUCTURES_H
#define CT_SUBSTRUCTURES_H

#include "assembly/solid.h"
#include "mesh/partition.h"
#include "system/substructures/decomposition.h"

/* One part for each of the partition's. Only this rank's are assembled. */
contact_status ct_assemble_parts(ct_arena *arena, const ct_solid *solid, const ct_axes *const *axes,
                                 const ct_partition *partition, ct_decomposition **out);

/* Ties that carry a constant traction on each face between two parts, and so make only the mean
 * displacements of the face agree. */
contact_status ct_ties_on_faces(ct_arena *arena, const ct_solid *solid, const ct_axes *const *axes,
                                const int32_t *part_of, ct_ties *out);

#endif
