#include "linalg/ordering/split.h"

/* The levels of dissection that an estimate counts; deeper ones add little. */
enum { MODEL_LEVELS = 8 };

/* No side may have less than this fraction of a region, which bounds the depth of the recursion. */
static const double LEAST_SHARE = 0.05;

static bool is_plane(const ct_region *r) { return r->graph->dimension == 2; }

/* How a separator grows with the part of a uniform mesh that it halves. */
static double section(const ct_region *r, double volume) {
  return is_plane(r) ? sqrt(volume) : cbrt(volume * volume);
}

/* A part is taken to halve again and again. */
static double part_flops(const ct_region *r, double separator, double halo) {
  const double shrink = section(r, 0.5);
  double flops = 0;
  for (uint32_t level = 0; level < MODEL_LEVELS; level++) {
    flops += (1U << level) * separator * (halo * (halo + separator) + separator * separator / 3);
    halo = halo / 2 + separator;
    separator *= shrink;
  }
  return flops;
}

double ct_split_flops(const ct_region *r, const ct_split *split, double typical) {
  const double *weight = split->weight;
  const double total = weight[CT_LEFT] + weight[CT_RIGHT] + weight[CT_SEPARATOR];
  ct_fill fill = {0};
  ct_fill_add(&fill, weight[CT_SEPARATOR], split->halo[0] + split->halo[1] + split->halo[2]);
  for (int32_t side = CT_LEFT; side <= CT_RIGHT; side++) {
    const double share = weight[side] / total;
    if (share < LEAST_SHARE) return INFINITY;
    fill.flops += part_flops(r, MAX(1, typical) * section(r, share),
                             split->halo[side] + weight[CT_SEPARATOR]);
  }
  return fill.flops;
}

/* The separator, grown to that of a cut into halves. One that only takes off a corner is small, but
 * leaves the large ones still to come. */
static double halving_separator(const ct_region *r, const ct_split *split) {
  const double *w = split->weight;
  return w[CT_SEPARATOR] /
         section(r, 2 * MIN(w[CT_LEFT], w[CT_RIGHT]) / (w[CT_LEFT] + w[CT_RIGHT]));
}

bool ct_split_beats(const ct_region *r, const ct_split *a, const ct_split *b) {
  const double typical = fmin(halving_separator(r, a), halving_separator(r, b));
  return ct_split_flops(r, a, typical) < ct_split_flops(r, b, typical);
}

double ct_region_flops_per_edge(const ct_region *r) {
  const ct_graph *g = r->graph;
  double weight = 0;
  double halo = 0;
  for (int32_t i = 0; i < r->count; i++) {
    weight += r->site[i].weight;
    halo += r->site[i].halo;
  }
  return part_flops(r, weight / r->count * section(r, r->count), halo) /
         (r->count * (1 + (double)g->start[g->vertices] / g->vertices));
}
