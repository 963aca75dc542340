/* Divides the cells of a mesh into compact parts of about equal size. */
#ifndef CT_PARTITION_H
#define CT_PARTITION_H

#include "mesh/mesh.h"

/* The cells of part e, rising, are cell[start[e]] to cell[start[e + 1] - 1]. Parts with close
 * numbers lie close together. */
typedef struct ct_partition {
  int32_t parts;
  int64_t *start;
  int32_t *cell;
  int32_t *part_of; /* For each cell. */
} ct_partition;

/* No part spans two bodies or, if `by_region`, two regions; a cell counts for the smallest region
 * that holds it. There are `wanted` parts, unless that needs more or the mesh has fewer cells. */
contact_status ct_mesh_partition(ct_arena *arena, const contact_mesh *mesh, int32_t wanted,
                                 bool by_region, ct_partition *out);

#endif
