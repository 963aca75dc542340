/* What the parts of nested dissection share: dissection.c recurses, cut.c finds where to cut a
 * region, and separator.c thins the separator there. */
#ifndef CT_DISSECTION_H
#define CT_DISSECTION_H

#include "linalg/graph.h"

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

/* The totals of each side. */
typedef struct ct_split {
  double weight[3], halo[3];
} ct_split;

static inline void ct_split_move(ct_split *split, double weight, double halo, ct_side from,
                                 ct_side to) {
  split->weight[from] -= weight;
  split->halo[from] -= halo;
  split->weight[to] += weight;
  split->halo[to] += halo;
}

/* Whether eliminating the region promises fewer flops if it is split like `a` than like `b`. */
bool ct_split_beats(const ct_region *r, const ct_split *a, const ct_split *b);

/* Counts the edges from `origin` to each site, and lists the sites in `queue` by that distance.
 * Each further piece of a disconnected region continues the count, after a gap. */
void ct_region_distances(const ct_region *r, int32_t origin, int32_t *distance, int32_t *queue);

/* Sets the sides so that no edge joins left and right, or clears `*found`. */
contact_status ct_region_cut(const ct_region *r, bool *found);

/* Moves the separator to the smallest one in a band round it, if that saves flops, and updates
 * `split`. */
contact_status ct_region_thin(const ct_region *r, ct_split *split);

#endif
