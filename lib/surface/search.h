/* The contact search: which facets lie opposite each other, seen from each of the two. */
#ifndef CT_SEARCH_H
#define CT_SEARCH_H

#include "surface/visibility.h"

typedef struct ct_facet_pair {
  ct_sight sight;      /* Through the middle of what the two have in common. */
  ct_vector normal[2]; /* There, of the first and of the other. */
  double gap;          /* There, between the true surfaces. */
  double area;         /* On the first, without the sweep of axisymmetry. */
  int32_t cover;       /* See zones.h. */
  bool flush; /* Whether the true faces only end on one outline there, and would pass each other. */
} ct_facet_pair;

/* The pairs seen from facet f are pair[start[f]] to pair[start[f + 1] - 1]. */
typedef struct ct_facet_pairs {
  int64_t *start;
  ct_facet_pair *pair;
} ct_facet_pairs;

/* Finds the facets that face each other within reach, and are in sight or behind each other. */
contact_status ct_search_pairs(ct_arena *arena, const ct_sides *sides, ct_facet_pairs *pairs);

/* The direction in which a facet looks at another: along the normal of a flat patch, which is the
 * way that it would come to touch it, and otherwise along its own. */
ct_vector ct_view_direction(const ct_sides *sides, int32_t facet, int32_t other);

#endif
