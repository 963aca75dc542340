/* Conforming refinement of plane meshes. */
#ifndef CT_BISECTION_H
#define CT_BISECTION_H

#include "mesh/topology.h"

/* Where a new node lies in the old mesh. */
typedef struct ct_origin {
  int32_t cell;
  double xi[3];
} ct_origin;

typedef struct ct_refinement {
  contact_mesh *mesh; /* The old nodes come first, with their labels. A cell has its parent's. */
  ct_origin *origin;  /* For each of the other nodes. */
} ct_refinement;

/* Halves each marked cell across its longest side, and as many others as keep the mesh conforming.
 * Quadrilaterals are first cut into triangles of their order. New nodes follow the geometry of the
 * old cells, and groups are kept. `twins` lists pairs of faces that are halved together. The result
 * lives in `arena`. */
contact_status ct_mesh_bisect(ct_arena *arena, const contact_mesh *mesh,
                              const ct_incidence *incidence, const bool *marked,
                              const ct_list *twins, ct_refinement *out);

#endif
