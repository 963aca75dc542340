/* The mortar integrals of each facet, taken segment by segment. */
#ifndef CT_SEGMENTS_H
#define CT_SEGMENTS_H

#include "surface/overlap.h"

/* A row holds the integrals of one multiplier times each of these: 1, the facet's normal, the other
 * side's normal, and the shape function of each node, with a minus sign on the other side. */
enum { CT_AREA = 0, CT_OWN_NORMAL = 1, CT_OTHER_NORMAL = 4, CT_WEIGHTS = 7 };

/* One facet's rows, one for each of its nodes. */
typedef struct ct_mortar_rows {
  int32_t nodes; /* The facet's, then the other side's; 0 if it faces nothing. */
  int64_t first_node, first_value;
  double whole[CT_MAX_FACE_NODES]; /* Each multiplier's area, were all the facet covered. */
  double size;                     /* The mean diameter of the facets that it faces. */
} ct_mortar_rows;

typedef struct ct_segments {
  ct_skin skin, other;
  ct_tree tree; /* Of the other side. */
  ct_mortar_rows *rows;
  int32_t *node;
  double *value;
} ct_segments;

static inline double *ct_segments_row(const ct_segments *s, int32_t slot) {
  const ct_mortar_rows *rows = &s->rows[slot / CT_MAX_FACE_NODES];
  return s->value + rows->first_value +
         (int64_t)(slot % CT_MAX_FACE_NODES) * (CT_WEIGHTS + rows->nodes);
}

/* Integrates where facets are at most `reach`, plus `slack` times their size, apart. With a finite
 * reach the search is local. `segments` comes with its tree. */
contact_status ct_segments_integrate(ct_arena *arena, const contact_surface *surface, double reach,
                                     double slack, ct_segments *segments);

#endif
