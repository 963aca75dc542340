/* A place on a sharp edge or at a corner, with the fan of facets that meet there. They tell in
 * which directions it can touch. */
#ifndef CT_EDGE_PLACE_H
#define CT_EDGE_PLACE_H

#include "surface/side_point.h"

/* Edges at an angle with a smaller sine are parallel, and their nodes do the work. */
#define CT_PARALLEL_SINE 0.05

typedef struct ct_edge_place {
  ct_side_point point;
  int32_t facets, corners;
  int32_t *fan;
  ct_vector *corner;
  ct_vector outwards, inwards; /* The mean normal, and a way into the solid or along the fan. */
  double size;                 /* Of the smallest facet. */
} ct_edge_place;

/* Sets `p` to the place at t, from 0 to 1, along an edge of a facet. `p` starts as all zeros, and
 * may be opened again with the same arena, whose memory it then reuses. */
contact_status ct_edge_place_open(ct_arena *arena, const ct_sides *s, int32_t facet, int32_t edge,
                                  double t, ct_edge_place *p);

/* Whether the place is foremost in a direction, or could become so by a small rotation. A cone with
 * the half angle of `spread` about the direction may do. */
bool ct_edge_place_leads(const ct_edge_place *p, ct_vector direction, double spread);

/* Moves the place to that facet of its fan which looks most in a direction. */
void ct_edge_place_turn(const ct_sides *s, ct_vector direction, ct_edge_place *p);

#endif
