/* Contact between two meshes: gathers the facets' mortar integrals into points. */
#include "linalg/dense.h"
#include "surface/pairing.h"
#include "surface/segments.h"

/* Coarse multipliers would let the fine side sink in between them, so the points go to the second
 * surface if its facets are this many times smaller. */
static const double MUCH_FINER = 3;

/* The same when they all lie on one facet, whose multipliers cannot reach a small patch's edge. */
static const double FINER = 1.5;

/* A node needs this share of one facet's worth of area to be a point. With less, it would carry a
 * finite force on a sliver, and show a pressure that is not there. */
static const double LEAST_COVER = 0.25;

/* Below this share, the cover of a node is taken for the round-off of two edges that meet. */
static const double LEAST_TOUCH = 1e-4;

typedef struct survey {
  double coarseness; /* The first side's facets over the second's, where they overlap. */
  double closest;
  int32_t facing; /* How many facets of the first side face the second. */
} survey;

typedef struct gatherer {
  ct_arena *arena;
  contact_pairing *pairing;
  ct_segments segments;
  bool *is_point;   /* For each node of the skin. */
  double own_share; /* Of this side's normal in the contact normal. */
  ct_triplets integrals;
} gatherer;

static contact_status take_survey(const contact_surface *surface, const ct_tree *tree, double reach,
                                  survey *out) {
  SCOPE(scratch, surface->arena.context);
  ct_overlap o = {.arena = scratch, .tree = tree, .reach = reach};
  double sum = 0;
  double count = 0;
  *out = (survey){.closest = INFINITY};
  for (int32_t f = 0; f < surface->facets; f++) {
    TRY(ct_overlap_find(&o, surface, f));
    const double before = count;
    for (int32_t k = 0; k < o.pieces; k++) {
      if (!o.piece[k].faces) continue;
      out->closest = fmin(out->closest, fabs(o.piece[k].distance));
      sum += log(o.size / o.piece[k].size);
      count++;
    }
    out->facing += count > before;
  }
  out->coarseness = count > 0 ? exp(sum / count) : 1;
  return CONTACT_OK;
}

static double covered_area(const ct_segments *s, int32_t slot) {
  return ct_segments_row(s, slot)[CT_AREA];
}

static double whole_area(const ct_segments *s, int32_t slot) {
  return s->rows[slot / CT_MAX_FACE_NODES].whole[slot % CT_MAX_FACE_NODES];
}

/* A node of both sides, such as the tip of a crack, cannot move against itself. */
static bool is_shared(const ct_segments *s, int32_t node) {
  return ct_search(s->other.nodes, s->other.node, s->skin.node[node]) >= 0;
}

static bool is_well_covered(const ct_segments *s, int32_t node) {
  double covered = 0;
  double needed = 0;
  FOR_ENTRIES(k, &s->skin, node) {
    const int32_t slot = s->skin.slot[k];
    covered += covered_area(s, slot);
    if (covered_area(s, slot) > 0) needed = fmax(needed, LEAST_COVER * whole_area(s, slot));
  }
  return covered > needed;
}

static bool is_touched(const ct_segments *s, int32_t node) {
  FOR_ENTRIES(k, &s->skin, node) {
    if (covered_area(s, s->skin.slot[k]) > LEAST_TOUCH * whole_area(s, s->skin.slot[k]))
      return true;
  }
  return false;
}

typedef enum quorum { ANY_NODE, EVERY_NODE } quorum;

/* Sets `to` at all the nodes of each facet that has `from` set at enough of them. */
static void spread(const ct_skin *skin, const bool *from, quorum needed, bool *to) {
  for (int32_t f = 0; f < skin->surface->facets; f++) {
    const int32_t n = skin->surface->facet[f].element->nodes;
    const int32_t *node = skin->local + CT_MAX_FACE_NODES * f;
    int32_t count = 0;
    for (int32_t i = 0; i < n; i++) count += from[node[i]];
    if (count < (needed == EVERY_NODE ? n : 1)) continue;
    for (int32_t i = 0; i < n; i++) to[node[i]] = true;
  }
}

/* A poorly covered node is spared only next to a well covered facet. Away from one, the nodes left
 * could lie at one point or on one line, and make a hinge of a contact that has an area. */
static contact_status choose_points(gatherer *g) {
  const ct_segments *s = &g->segments;
  const ct_skin *skin = &s->skin;
  bool *covered = NULL;
  bool *backed = NULL;
  bool *spared = NULL;
  NEW(g->integrals.arena, g->is_point, skin->nodes);
  NEW(g->integrals.arena, covered, skin->nodes);
  NEW(g->integrals.arena, backed, skin->nodes);
  NEW(g->integrals.arena, spared, skin->nodes);
  for (int32_t node = 0; node < skin->nodes; node++) covered[node] = is_well_covered(s, node);
  spread(skin, covered, EVERY_NODE, backed);
  spread(skin, backed, ANY_NODE, spared);
  for (int32_t node = 0; node < skin->nodes; node++) {
    g->is_point[node] =
        !is_shared(s, node) && (covered[node] || (!spared[node] && is_touched(s, node)));
  }
  return CONTACT_OK;
}

/* Gives the multipliers of a facet's other nodes to its points, so that they still sum to 1. If it
 * has no point, its best covered node becomes one. */
static void merge_rows(const gatherer *g, int32_t facet) {
  const ct_segments *s = &g->segments;
  const int32_t n = s->skin.surface->facet[facet].element->nodes;
  const int32_t first = CT_MAX_FACE_NODES * facet;
  const int32_t *node = s->skin.local + first;
  double area[CT_MAX_FACE_NODES] = {0};
  double kept = 0;
  for (int32_t i = 0; i < n; i++) {
    area[i] = is_shared(s, node[i]) ? 0 : fmax(covered_area(s, first + i), 0);
    if (g->is_point[node[i]]) kept += area[i];
  }
  const int32_t best = ct_largest(n, area);
  if (kept == 0 && area[best] > 1e-6 * whole_area(s, first + best)) {
    g->is_point[node[best]] = true;
    kept = area[best];
  }
  const int32_t width = CT_WEIGHTS + s->rows[facet].nodes;
  for (int32_t i = 0; i < n; i++) {
    if (g->is_point[node[i]] && area[i] > 0 && kept > 0) continue;
    for (int32_t j = 0; j < n && kept > 0; j++) {
      if (!g->is_point[node[j]] || area[j] == 0) continue;
      ct_axpy(width, area[j] / kept, ct_segments_row(s, first + i), ct_segments_row(s, first + j));
    }
    s->rows[facet].whole[i] -= covered_area(s, first + i);
    ZERO(ct_segments_row(s, first + i), width);
  }
}

/* The flatter side has more say in the normal, so that a body slides freely on a flat one, and the
 * order of naming does not matter. */
static double share_of_own_normal(const ct_segments *s) {
  double total[CT_WEIGHTS] = {0};
  for (int32_t k = 0; k < s->skin.start[s->skin.nodes]; k++) {
    ct_axpy(CT_WEIGHTS, 1, ct_segments_row(s, s->skin.slot[k]), total);
  }
  const double noise = 1e-12 * total[CT_AREA];
  const double own = fmax(total[CT_AREA] - ct_norm(3, total + CT_OWN_NORMAL) - noise, 0);
  const double other = fmax(total[CT_AREA] - ct_norm(3, total + CT_OTHER_NORMAL) - noise, 0);
  return own + other > 0 ? other / (own + other) : 0.5;
}

/* Adds one row to the node's point that has a like normal, or to a new one. */
static contact_status add_row(gatherer *g, int32_t slot, int32_t first_of_node) {
  const ct_segments *s = &g->segments;
  const ct_mortar_rows *rows = &s->rows[slot / CT_MAX_FACE_NODES];
  const double *row = ct_segments_row(s, slot);
  contact_pairing *pairing = g->pairing;
  const double sign = pairing->swapped ? -1 : 1;
  const ct_vector normal =
      vec_add(vec_scale(-sign * g->own_share, vec_load(3, row + CT_OWN_NORMAL)),
              sign * (1 - g->own_share), vec_load(3, row + CT_OTHER_NORMAL));
  int32_t p = first_of_node;
  while (p < pairing->points &&
         vec_dot(vec_unit(pairing->point[p].normal), vec_unit(normal)) < CT_SMOOTH) {
    p++;
  }
  if (p == pairing->points) {
    RESERVE(g->arena, pairing->point, ++pairing->points);
    pairing->point[p] = (ct_site){.node = s->skin.node[s->skin.local[slot]]};
  }
  ct_site *point = &pairing->point[p];
  point->normal = vec_add(point->normal, 1, normal);
  point->area += row[CT_AREA];
  point->size = fmax(point->size, rows->size);
  for (int32_t j = 0; j < rows->nodes; j++) {
    TRY(ct_triplets_add(&g->integrals, s->node[rows->first_node + j], p,
                        sign * row[CT_WEIGHTS + j]));
  }
  return CONTACT_OK;
}

static contact_status add_node(gatherer *g, int32_t node) {
  const ct_segments *s = &g->segments;
  const contact_surface *surface = s->skin.surface;
  contact_pairing *pairing = g->pairing;
  const int32_t first = pairing->points;
  ct_site idle = {.node = s->skin.node[node]};
  FOR_ENTRIES(k, &s->skin, node) {
    const int32_t slot = s->skin.slot[k];
    if (covered_area(s, slot) > 0) TRY(add_row(g, slot, first));
    idle.area += fmax(whole_area(s, slot), 0);
    idle.normal = vec_scale(pairing->swapped ? 1 : -1, s->skin.normal[slot]);
  }
  if (pairing->points > first) return CONTACT_OK;
  const int32_t d = surface->dimension;
  idle.gap = ct_tree_distance(&s->tree, vec_load(d, surface->coordinates + d * idle.node));
  RESERVE(g->arena, pairing->idle, pairing->idle_count + 1);
  pairing->idle[pairing->idle_count++] = idle;
  return CONTACT_OK;
}

/* The gap is the rows applied to the coordinates. It was spanned along each facet's one normal,
 * which divides it by the bend where it should be multiplied. */
static void measure_gaps(const contact_surface *surface, contact_pairing *pairing) {
  const int32_t d = surface->dimension;
  const ct_sparse *w = &pairing->weights;
  for (int32_t p = 0; p < pairing->points; p++) {
    ct_site *point = &pairing->point[p];
    const ct_vector origin = vec_load(d, surface->coordinates + d * point->node);

    FOR_ENTRIES(k, w, p) {
      const ct_vector x = vec_minus(vec_load(d, surface->coordinates + d * w->row[k]), origin);
      point->gap += w->value[k] * vec_dot(point->normal, x);
    }
    point->gap *= point->bend * point->bend;
  }
}

static contact_status gather(gatherer *g) {
  const ct_skin *skin = &g->segments.skin;
  TRY(choose_points(g));
  for (int32_t f = 0; f < skin->surface->facets; f++) merge_rows(g, f);
  g->own_share = share_of_own_normal(&g->segments);
  for (int32_t node = 0; node < skin->nodes; node++) TRY(add_node(g, node));
  g->integrals.rows = skin->surface->nodes;
  g->integrals.columns = g->pairing->points;
  TRY(ct_pairing_set_weights(g->arena, g->pairing, &g->integrals));
  for (int32_t p = 0; p < g->pairing->points; p++)
    g->pairing->point[p].normal = vec_unit(g->pairing->point[p].normal);
  TRY(ct_pairing_set_bends(g->arena, g->pairing));
  measure_gaps(skin->surface, g->pairing);
  return CONTACT_OK;
}

contact_status ct_pairing_create(const contact_surface *surface, const contact_surface *against,
                                 double reach, double slack, contact_pairing **out) {
  BEGIN_CREATE(surface, out);
  SCOPE(arena, surface->arena.context);
  SCOPE(scratch, arena->context);
  REQUIRE(arena->context,
          against && against->coordinates == surface->coordinates &&
              against->nodes == surface->nodes && against->hypothesis == surface->hypothesis,
          "two surfaces must have the same hypothesis and the same array of coordinates");
  REQUIRE(arena->context, surface->facets > 0 && against->facets > 0, "a surface has no facets");
  REQUIRE(arena->context, reach >= 0, "the reach is %g; it must not be negative", reach);
  if (reach == 0) reach = INFINITY;
  gatherer g = {.arena = arena, .integrals = {.arena = scratch}};
  survey found;
  NEW(arena, g.pairing, 1);
  TRY(ct_tree_create(scratch, against, &g.segments.tree));
  TRY(take_survey(surface, &g.segments.tree, reach, &found));
  g.pairing->dimension = surface->dimension;
  g.pairing->swapped = found.coarseness > (found.facing == 1 ? FINER : MUCH_FINER);
  if (g.pairing->swapped) TRY(ct_tree_create(scratch, surface, &g.segments.tree));
  TRY(ct_segments_integrate(scratch, g.pairing->swapped ? against : surface,
                            slack > 0 ? found.closest : reach, slack, &g.segments));
  TRY(gather(&g));
  return ct_pairing_finish(arena, g.pairing, out);
}

contact_status contact_pairing_create(const contact_surface *surface,
                                      const contact_surface *against, double reach,
                                      contact_pairing **out) {
  TRY(ct_pairing_create(surface, against, reach, 0, out));
  ct_pairing_warn(*out, NULL);
  return CONTACT_OK;
}
