/* Which multipliers become points, and which points take the area of the others. */
#ifndef CT_POINTS_H
#define CT_POINTS_H

#include "surface/edges.h"

/* The multiplier of one node in one zone. */
typedef struct ct_multiplier {
  int32_t cover; /* Any one of its covers. */
  double area;
  ct_vector normal; /* Its integral. */
  bool is_point;
  int32_t leader; /* Of a tie, the multiplier that holds its node; otherwise itself. */
} ct_multiplier;

/* The points that take one row of a cover. Their shares add up to 1, unless there is none. */
typedef struct ct_heirs {
  int32_t count;
  int32_t multiplier[CT_MAX_FACE_NODES];
  double share[CT_MAX_FACE_NODES];
} ct_heirs;

typedef struct ct_face_points {
  const ct_segments *segments;
  int64_t *start; /* Of the multipliers of each node of the skin. */
  int32_t count;
  ct_multiplier *multiplier;
  int32_t (*of_cover)[CT_MAX_FACE_NODES]; /* The multiplier at each node of each cover. */
  int32_t *neighbour; /* For each multiplier that is no point, one nearby that is; or -1. */
} ct_face_points;

contact_status ct_face_points_choose(ct_arena *arena, const ct_segments *segments,
                                     const ct_edge_contacts *edges, ct_face_points *points);

enum { CT_MAX_SEATS = 12 };

/* A bearing, as seen from each cover of its zone that it lies on. On a facet's rim there are
 * several, and all count alike, so that the numbering of the mesh decides nothing. */
typedef struct ct_seats {
  int32_t count;
  ct_bearing seat[CT_MAX_SEATS];
} ct_seats;

ct_seats ct_face_points_seats(const ct_face_points *points, const ct_bearing *bearing);

/* Where row `i` of a cover goes. So the multipliers of the points still add up to 1. */
ct_heirs ct_face_points_heirs(const ct_face_points *points, int32_t cover, int32_t i);

#endif
