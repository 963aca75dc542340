/* Groups the facet pairs into zones, in each of which one patch lies opposite another without a
 * jump in distance. No weighted gap reaches beyond its zone. Each is seen from both its sides, and
 * one of the two views is chosen to carry the points. */
#ifndef CT_ZONES_H
#define CT_ZONES_H

#include "surface/search.h"

/* The part of one facet that lies in one zone. */
typedef struct ct_cover {
  int32_t facet, other_patch;
  int32_t zone;
  double area;
  double nearest, farthest; /* Of its pairs' gaps. */
} ct_cover;

/* A zone as seen from one side. */
typedef struct ct_zone {
  int32_t reverse;  /* The view from the other side, which may hold no cover. */
  bool real;        /* False if the sides only turn their backs, or are flush, and nothing else. */
  bool chosen;      /* Whether its facets carry the points. */
  double own_share; /* Of this side's normal in the contact normal. */
  double area, nearest, farthest;
} ct_zone;

typedef struct ct_zones {
  const ct_sides *sides;
  ct_facet_pairs pairs;
  int64_t *start; /* Of each facet's covers. */
  int32_t covers, count;
  ct_cover *cover;
  ct_zone *zone;
} ct_zones;

contact_status ct_zones_create(ct_arena *arena, const ct_sides *sides, ct_zones *zones);

/* The cover of a facet in a zone, or -1. */
int32_t ct_zones_cover(const ct_zones *zones, int32_t facet, int32_t zone);

#endif
