/* Facets, and what is derived from them alone. */
#ifndef CT_SURFACE_H
#define CT_SURFACE_H

#include <contact/surface.h>

#include "element/geometry.h"
#include "linalg/sparse.h"

/* Normals that differ by more than this cosine, 40 degrees, meet at a sharp edge. */
#define CT_SMOOTH 0.766

typedef struct ct_facet {
  const ct_element *element;
  int32_t node[CT_MAX_FACE_NODES]; /* Turned so that the normal points out of the solid. */
  int32_t body;                    /* Equal for facets of one solid; -1 if unknown. */
  double depth;                    /* Of the point given inside the solid; 0 if none was. */
} ct_facet;

struct contact_surface {
  ct_arena arena;
  contact_hypothesis hypothesis;
  int32_t dimension, nodes, facets;
  const double *coordinates;
  ct_facet *facet;
  ct_elements elements;
  bool compliant; /* Whether its law is; see ct_multipliers. */
};

void ct_surface_place(const contact_surface *surface, int32_t facet, ct_placed *placed);

/* The nodes of a surface, numbered from 0, with the facets round each. A slot is node i of facet f:
 * CT_MAX_FACE_NODES * f + i. */
typedef struct ct_skin {
  const contact_surface *surface;
  int32_t nodes;
  int32_t *node;  /* Their numbers in the mesh, rising. */
  int32_t *local; /* The node in each slot. */
  int64_t *start; /* Of each node's slots in `slot`. */
  int32_t *slot;
  /* In each slot, the outward unit normal, averaged over the facets that join this one smoothly.
   * It is exact for nodes on a circle or a sphere, however they are spaced. */
  ct_vector *normal;
} ct_skin;

contact_status ct_skin_create(ct_arena *arena, const contact_surface *surface, ct_skin *skin);

#endif
