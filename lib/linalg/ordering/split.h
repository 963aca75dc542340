/* A region in two sides and a separator, and the flops that its elimination will take. */
#ifndef CT_SPLIT_H
#define CT_SPLIT_H

#include "linalg/ordering/region.h"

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

/* Estimates the flops of eliminating a region split like this, if the separators of its parts will
 * be like one of `typical` unknowns for the whole. Infinite if a side is nearly empty. */
double ct_split_flops(const ct_region *r, const ct_split *split, double typical);

/* A guess at the flops of a region not yet split, for each of its edges. */
double ct_region_flops_per_edge(const ct_region *r);

#endif
