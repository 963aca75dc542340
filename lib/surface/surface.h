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
};

/* Appends a facet that is known to be sound, and whose element outlives the surface. */
contact_status ct_surface_append(contact_surface *surface, const ct_facet *facet);

void ct_surface_place(const contact_surface *surface, int32_t facet, ct_placed *placed);

static inline ct_vector ct_surface_position(const contact_surface *surface, int32_t node) {
  return vec_load(surface->dimension, surface->coordinates + surface->dimension * node);
}

/* The significant digits that a coordinate was written with, from `least` to 10. With so many it is
 * as good as exact. */
int32_t ct_digits_to_write(double x, int32_t least);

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

static inline int32_t ct_slot_facet(int32_t slot) { return slot / CT_MAX_FACE_NODES; }

contact_status ct_skin_create(ct_arena *arena, const contact_surface *surface, ct_skin *skin);

/* Like skin->normal, but averaged only over facets with the same number in `patch`, whose normals
 * agree to within `cosine`. */
contact_status ct_skin_normals(ct_arena *arena, const ct_skin *skin, const int32_t *patch,
                               double cosine, ct_vector **normal);

/* The facet beyond each edge, or -1. The edges of a line are its two ends. */
typedef struct ct_neighbours {
  int32_t facet[4];
} ct_neighbours;

/* The facets from `split` on are a second side, which joins none of the first. Refuses a facet that
 * is repeated, and neighbours that turn opposite ways. */
contact_status ct_skin_neighbours(ct_arena *arena, const ct_skin *skin, int32_t split,
                                  ct_neighbours **out);

#endif
