/* A tree of bounding boxes over the facets of a surface. */
#ifndef CT_TREE_H
#define CT_TREE_H

#include "surface/surface.h"

typedef struct ct_tree {
  const contact_surface *surface;
  struct ct_branch *branch;
  int32_t *facet;
} ct_tree;

/* The points whose offset from `origin` along each axis is between `low` and `high`. */
typedef struct ct_prism {
  ct_vector origin, axis[3];
  double low[3], high[3];
} ct_prism;

contact_status ct_tree_create(ct_arena *arena, const contact_surface *surface, ct_tree *tree);

/* Visits every facet that meets the prism, and a few near it. */
contact_status ct_tree_search(const ct_tree *tree, const ct_prism *prism,
                              contact_status (*visit)(void *data, int32_t facet), void *data);

/* The distance from x to the surface: exact above a flat facet, and slightly more elsewhere. */
double ct_tree_distance(const ct_tree *tree, ct_vector x);

#endif
