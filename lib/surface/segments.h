/* The mortar integrals of each cover that carries points, taken segment by segment. */
#ifndef CT_SEGMENTS_H
#define CT_SEGMENTS_H

#include "surface/zones.h"

/* A facet counts as whole if no more than this share of it is bare. */
#define CT_NEARLY_WHOLE 0.05

/* A row holds the integrals of one multiplier times each of these: 1, the gap, its error, the
 * contact normal out of the facet, and the shape function of each node, of the facet and then of
 * the other side.
 */
enum { CT_AREA = 0, CT_GAP = 1, CT_GAP_ERROR = 2, CT_NORMAL = 3, CT_WEIGHTS = 6 };

/* One cover's rows, one for each node of its facet. */
typedef struct ct_mortar_rows {
  int32_t nodes; /* The facet's, then the other side's; 0 if the cover carries no points. */
  int64_t first_node, first_value;
  bool whole;                      /* Whether the multipliers are dual to the shape functions. */
  bool covered[CT_MAX_FACE_NODES]; /* Whether each node itself has the other side opposite. */
  double full[CT_MAX_FACE_NODES];  /* Each multiplier's area, were all the facet covered. */
  double least_gap;
  double size;            /* The mean diameter of the other side's facets. */
  const ct_round *seated; /* The round part, if all of the cover is that or its curved seat. */
} ct_mortar_rows;

typedef struct ct_segments {
  const ct_zones *zones;
  ct_mortar_rows *rows; /* For each cover. */
  int32_t *node;
  double *value;
} ct_segments;

static inline double *ct_segments_row(const ct_segments *s, int32_t cover, int32_t i) {
  const ct_mortar_rows *rows = &s->rows[cover];
  return s->value + rows->first_value + (int64_t)i * (CT_WEIGHTS + rows->nodes);
}

contact_status ct_segments_integrate(ct_arena *arena, const ct_zones *zones, ct_segments *segments);

#endif
