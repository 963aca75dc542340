/* The part of a graph that one step of nested dissection works on. */
#ifndef CT_REGION_H
#define CT_REGION_H

#include "linalg/ordering/graph.h"

typedef struct ct_site {
  float x[3]; /* Scaled to lie within 1 of the origin. */
  float halo; /* This vertex's share of the unknowns next to its region, which come later. */
  int32_t vertex, weight;
} ct_site;

/* A run of the array of all sites, which ends as the order. Only separators and the border, whose
 * places are final, are next to a region, so regions can be worked on side by side. */
typedef struct ct_region {
  const ct_graph *graph;
  int32_t *place; /* Of each vertex, in the array of all sites. */
  int32_t first, count;
  ct_site *site; /* The region's own, from 0. */
  uint8_t *side; /* A ct_side for each. */
} ct_region;

typedef enum ct_side { CT_LEFT, CT_RIGHT, CT_SEPARATOR } ct_side;

/* Which site of the region an edge leads to; r->count or more if it leads out. */
static inline uint32_t ct_across(const ct_region *r, int64_t edge) {
  return (uint32_t)(r->place[r->graph->neighbour[edge]] - r->first);
}

/* Loops with `j` over the sites of the region that are next to site `i`. */
#define FOR_NEIGHBOURS(j, region, i)                                                               \
  FOR_EDGES(j##_edge, (region)->graph, (region)->site[i].vertex)                                   \
  for (uint32_t j = ct_across(region, j##_edge); j < (uint32_t)(region)->count; j = UINT32_MAX)

/* Counts the edges from `origin` to each site, and lists the sites in `queue` by that distance.
 * Each further piece of a disconnected region continues the count, after a gap. */
void ct_region_distances(const ct_region *r, int32_t origin, int32_t *distance, int32_t *queue);

#endif
