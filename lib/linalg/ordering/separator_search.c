/* Where to cut a region. A key is a number for each site: its height along a direction, or its
 * distance in the graph from a landmark. A cut parts the sites at one level of one key. One pass
 * over the edges prices every level of every key, and the more flops are at stake, the more are
 * tried. */
#include "linalg/ordering/separator_search.h"

#include "linalg/dense.h"
#include "linalg/ordering/separator_refinement.h"
#include "linalg/sparse.h"

enum { KEYS = 16, BATCH = 16, LEVELS = 15, SAMPLES = 255, LANDMARKS = 4 };

/* What is tried, from a given number of flops for each edge of the region on. The steps keep the
 * search to a small part of the factorisation that it shortens. */
static const struct effort {
  double stake;
  int32_t levels;
  bool frame, distances;
  int32_t cuts, rounds; /* How many cuts are thinned, and how often at most. */
} EFFORTS[] = {
    {0, 3, false, false, 1, 0},       {500, 3, false, false, 1, 1},
    {6e3, LEVELS, true, false, 1, 3}, {2e4, LEVELS, true, true, 1, 3},
    {1e5, LEVELS, true, true, 2, 3},  {4e5, LEVELS, true, true, 4, 3},
};

/* For each key, how many of its levels lie below a site. */
typedef struct ranks {
  uint8_t of[KEYS];
} ranks;

/* The separator has the sites up to the level that have a neighbour above it. */
typedef struct cut {
  int32_t level;
  ct_split split;
} cut;

typedef struct search {
  const ct_region *r;
  const struct effort *effort;
  int32_t keys;
  float *key;           /* The one being added. */
  ranks *own, *highest; /* The latter over a site and its neighbours. */
} search;

/* Sample k of a sequence that spreads evenly over the sites, whatever their numbering. */
static int32_t sample(const ct_region *r, int32_t k) {
  return (int32_t)((uint64_t)((uint32_t)(k + 1) * 2654435769U) * (uint64_t)r->count >> 32U);
}

/* Ranks the sites by s->key, which lies within 1 of zero. Its levels are quantiles, each moved just
 * past its site so that round-off does not part a plane of sites. */
static void add_key(search *s) {
  const int32_t n = s->r->count;
  const int32_t samples = MIN(SAMPLES, 4 * s->effort->levels + n / 32);
  int32_t sorted[SAMPLES];
  for (int32_t k = 0; k < samples; k++) sorted[k] = (int32_t)(1e9F * s->key[sample(s->r, k)]);
  ct_sort(samples, sorted, NULL);
  float level[LEVELS];
  const int32_t levels = s->effort->levels;
  for (int32_t l = 0; l < levels; l++) {
    const int32_t quantile = sorted[(l + 4) * samples / (levels + 7)];
    level[l] = 1e-9F * (float)quantile + 3e-7F;
  }
  ranks *own = s->own;
  const float *key = s->key;
  const int32_t lane = s->keys;
  for (int32_t first = 0; first < n; first += BATCH) {
    int32_t rank[BATCH] = {0};
    for (int32_t l = 0; l < levels; l++) {
#pragma omp simd
      for (int32_t i = 0; i < BATCH; i++) rank[i] += key[first + i] > level[l];
    }
    for (int32_t i = 0; i < MIN(BATCH, n - first); i++) own[first + i].of[lane] = (uint8_t)rank[i];
  }
  s->keys++;
}

static void add_direction(search *s, const double *direction) {
  const float d[3] = {(float)direction[0], (float)direction[1], (float)direction[2]};
  for (int32_t i = 0; i < s->r->count; i++) {
    const float *x = s->r->site[i].x;
    s->key[i] = d[0] * x[0] + d[1] * x[1] + d[2] * x[2];
  }
  add_key(s);
}

/* Adds the axes that the shortest edges at a site span. They follow the cells of a mapped mesh,
 * however it is turned or bent, and in a free mesh they are as good as any. */
static void add_frame(search *s, int32_t i) {
  const ct_region *r = s->r;
  double axis[3][3] = {{0}};
  for (int32_t a = 0; a < r->graph->dimension && s->keys < KEYS; a++) {
    double shortest = INFINITY;
    FOR_NEIGHBOURS(j, r, i) {
      double edge[3];
      for (int32_t k = 0; k < 3; k++) edge[k] = r->site[j].x[k] - r->site[i].x[k];
      const double length = ct_normalise(3, edge);
      for (int32_t b = 0; b < a; b++) ct_axpy(3, -ct_dot(3, axis[b], edge), axis[b], edge);
      if (length >= shortest || ct_normalise(3, edge) < 0.5) continue;
      shortest = length;
      COPY(axis[a], edge, 3);
    }
    if (isinf(shortest)) return;
    add_direction(s, axis[a]);
  }
}

/* Distances follow a body round its bends and through its grading, and need no coordinates. Each
 * landmark is as far as can be from those before. Differences of distances have flatter levels. */
static contact_status add_distances(search *s) {
  SCOPE(scratch, NULL);
  const int32_t n = s->r->count;
  int32_t *queue = NULL;
  int32_t *nearest = NULL;
  int32_t *distance[LANDMARKS];
  NEW(scratch, queue, n);
  NEW(scratch, nearest, n);
  int32_t landmark = 0;
  for (int32_t a = 0; a < LANDMARKS; a++) {
    NEW(scratch, distance[a], n);
    ct_region_distances(s->r, landmark, distance[a], queue);
    for (int32_t i = 0; i < n; i++)
      nearest[i] = a > 0 ? MIN(nearest[i], distance[a][i]) : distance[a][i];
    for (int32_t i = 0; i < n; i++) landmark = nearest[i] > nearest[landmark] ? i : landmark;
    const float scale = 1 / (float)n;
    for (int32_t b = 0; b <= a; b++) {
      for (int32_t i = 0; i < n; i++)
        s->key[i] = scale * (float)(distance[a][i] - (b < a ? distance[b][i] : 0));
      add_key(s);
    }
  }
  return CONTACT_OK;
}

static void find_highest(const search *s) {
  const ct_region r = *s->r;
  const ranks *own = s->own;
  for (int32_t i = 0; i < r.count; i++) {
    ranks highest = own[i];
    FOR_NEIGHBOURS(j, &r, i) {
#pragma omp simd
      for (int32_t k = 0; k < KEYS; k++) highest.of[k] = MAX(highest.of[k], own[j].of[k]);
    }
    s->highest[i] = highest;
  }
}

/* As the level rises, a site goes from the right to the separator at its own rank, and on to the
 * left at its highest. */
static void split_at_levels(const search *s, ct_split split[KEYS][LEVELS]) {
  struct sum {
    double weight, halo;
  } by_own[KEYS][LEVELS + 1], by_highest[KEYS][LEVELS + 1], all = {0, 0};
  ZERO(by_own, s->keys);
  ZERO(by_highest, s->keys);
  for (int32_t i = 0; i < s->r->count; i++) {
    const struct sum site = {s->r->site[i].weight, s->r->site[i].halo};
    for (int32_t k = 0; k < s->keys; k++) {
      struct sum *a = &by_own[k][s->own[i].of[k]];
      struct sum *b = &by_highest[k][s->highest[i].of[k]];
      *a = (struct sum){a->weight + site.weight, a->halo + site.halo};
      *b = (struct sum){b->weight + site.weight, b->halo + site.halo};
    }
    all = (struct sum){all.weight + site.weight, all.halo + site.halo};
  }
  for (int32_t k = 0; k < s->keys; k++) {
    ct_split now = {{[CT_RIGHT] = all.weight}, {[CT_RIGHT] = all.halo}};
    for (int32_t l = 0; l < s->effort->levels; l++) {
      ct_split_move(&now, by_own[k][l].weight, by_own[k][l].halo, CT_RIGHT, CT_SEPARATOR);
      ct_split_move(&now, by_highest[k][l].weight, by_highest[k][l].halo, CT_SEPARATOR, CT_LEFT);
      split[k][l] = now;
    }
  }
}

/* Finds the best level of each key and its flops. */
static void price_cuts(const search *s, cut *cuts, double *flops) {
  ct_split split[KEYS][LEVELS] = {0};
  find_highest(s);
  split_at_levels(s, split);
  double typical = INFINITY;
  for (int32_t k = 0; k < s->keys; k++) {
    const double *weight = split[k][s->effort->levels / 2].weight;
    if (weight[CT_LEFT] > 0 && weight[CT_RIGHT] > 0) typical = MIN(typical, weight[CT_SEPARATOR]);
  }
  for (int32_t k = 0; k < s->keys; k++) {
    flops[k] = INFINITY;
    for (int32_t l = 0; l < s->effort->levels; l++) {
      const double price = ct_split_flops(s->r, &split[k][l], typical);
      if (!(price < flops[k])) continue;
      flops[k] = price;
      cuts[k] = (cut){l, split[k][l]};
    }
  }
}

static contact_status thin(const ct_region *r, int32_t rounds, ct_split *split) {
  for (int32_t k = 0; k < rounds; k++) {
    const double before = split->weight[CT_SEPARATOR];
    TRY(ct_region_thin(r, split));
    if (split->weight[CT_SEPARATOR] >= 0.97 * before) break;
  }
  return CONTACT_OK;
}

/* Thins the most promising cuts, and leaves the best in r->side. */
static contact_status choose_cut(const search *s, bool *found) {
  SCOPE(scratch, NULL);
  cut cuts[KEYS] = {{0}};
  double flops[KEYS] = {0};
  ct_region trial = *s->r;
  ct_split best = {{0}, {0}};
  NEW(scratch, trial.side, trial.count);
  price_cuts(s, cuts, flops);
  for (int32_t tries = s->effort->cuts; tries > 0; tries--) {
    int32_t key = 0;
    for (int32_t k = 1; k < s->keys; k++) key = flops[k] < flops[key] ? k : key;
    if (isinf(flops[key])) break;
    flops[key] = INFINITY;
    cut *c = &cuts[key];
    for (int32_t i = 0; i < trial.count; i++) {
      trial.side[i] = s->own[i].of[key] > c->level       ? CT_RIGHT
                      : s->highest[i].of[key] > c->level ? CT_SEPARATOR
                                                         : CT_LEFT;
    }
    const double priced = c->split.weight[CT_SEPARATOR];
    TRY(thin(&trial, s->effort->rounds, &c->split));
    /* As in a mapped mesh: the prices are true, so the first is the best. */
    if (!*found && c->split.weight[CT_SEPARATOR] == priced) tries = 0;
    if (*found && !ct_split_beats(&trial, &c->split, &best)) continue;
    *found = true;
    best = c->split;
    COPY(s->r->side, trial.side, trial.count);
  }
  return CONTACT_OK;
}

contact_status ct_region_cut(const ct_region *r, bool *found) {
  static const double axes[3][3] = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}};
  SCOPE(scratch, NULL);
  const double stake = ct_region_flops_per_edge(r);
  search s = {.r = r, .effort = &EFFORTS[COUNT_OF(EFFORTS) - 1]};
  while (stake < s.effort->stake) s.effort--;
  NEW(scratch, s.key, (int64_t)r->count + BATCH);
  NEW(scratch, s.own, r->count);
  NEW(scratch, s.highest, r->count);
  *found = false;
  if (r->graph->dimension > 0) {
    for (int32_t a = 0; a < r->graph->dimension; a++) add_direction(&s, axes[a]);
    if (s.effort->distances) TRY(add_distances(&s));
    if (s.effort->frame) add_frame(&s, sample(r, 0));
    TRY(choose_cut(&s, found));
  }
  if (*found) return CONTACT_OK;
  s.keys = 0;
  TRY(add_distances(&s));
  return choose_cut(&s, found);
}
