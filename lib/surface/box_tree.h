/* A tree of bounding boxes over the facets of a surface. */
#ifndef CT_BOX_TREE_H
#define CT_BOX_TREE_H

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

/* Brings the boxes up to date after the coordinates have changed. */
void ct_tree_refit(const ct_tree *tree);

/* Visits every facet that meets the prism, and a few near it. */
contact_status ct_tree_search(const ct_tree *tree, const ct_prism *prism,
                              contact_status (*visit)(void *data, int32_t facet), void *data);

/* A search outwards from a point. Make it the first member of what the callbacks need. */
typedef struct ct_ball {
  ct_vector centre;
  double radius; /* `visit` may shrink it. If it makes it negative, the search ends. */
  void (*visit)(struct ct_ball *ball, int32_t facet);
  /* NULL, or whether anything in the box from middle - half to middle + half is of interest. */
  bool (*admits)(const struct ct_ball *ball, ct_vector middle, ct_vector half);
} ct_ball;

/* Visits every facet that meets the ball, and a few near it, roughly the nearest first. */
void ct_tree_search_ball(const ct_tree *tree, ct_ball *ball);

/* Lists those facets, rising. The callbacks are ignored. */
contact_status ct_tree_gather(ct_arena *arena, const ct_tree *tree, const ct_ball *ball,
                              int32_t *count, int32_t **facets);

/* A ball round all the facets, without callbacks. */
ct_ball ct_tree_bounds(const ct_tree *tree);

/* The distance from x to the nearest facet. */
double ct_tree_distance(const ct_tree *tree, ct_vector x);

/* Whether x is behind the nearest facet of a body, which must be within `radius`. */
bool ct_tree_encloses(const ct_tree *tree, int32_t body, ct_vector x, double radius);

#endif
