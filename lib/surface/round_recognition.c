/* Finds the parts of a surface whose nodes lie on a cylinder, a cone, a sphere or a torus: a few
 * facets are fitted, and that region grows for as long as the nodes agree. */
#include "surface/side_point.h"

enum {
  FITTED_NODES = 240, /* The most that one fit reads. */
  /* Fewer directions of the normal fit by accident: any three points lie on a circle, and so do the
   * four of a symmetric chamfer. */
  DIRECTIONS = 5
};

/* The nodes of a seed, in each pass. Small ones fit into fillets, and large ones guess better on
 * rough triangles. The last takes what is left between the regions found. */
static const int32_t SEED_NODES[] = {16, 48, 160, 16};

/* A node fits within six digits, as short as mesh files come, and unless it is rounded, within
 * this share of the sag. */
static const double DIGITS = 1e-5;
static const double SAG_SHARE = 0.02;

/* The cosine of 25 degrees. A facet that is further off the true normal is a flat of its own. */
static const double FOLLOWS = 0.906;

typedef struct grower {
  ct_sides *sides;
  double extent; /* The largest coordinate. */
  int32_t count, *member;
  int32_t stamp, *facet_seen, *node_seen; /* Equal to `stamp` where seen in this search. */
  bool *tried;
  ct_round round;
  double tolerance;
  int32_t nodes;
  ct_vector x[FITTED_NODES];
} grower;

static bool is_free(const grower *g, int32_t facet) {
  const ct_facet_form *form = &g->sides->form[facet];
  return !form->plane && form->round < 0 && g->facet_seen[facet] != g->stamp;
}

static void add_member(grower *g, int32_t facet) {
  g->facet_seen[facet] = g->stamp;
  g->member[g->count++] = facet;
}

/* Collects the members' nodes, from facets evenly spaced if they are too many. */
static void collect_nodes(grower *g) {
  const ct_skin *skin = &g->sides->skin;
  const int32_t stride = 1 + g->count * 3 / FITTED_NODES;
  g->nodes = 0;
  for (int32_t pass = 0; pass < 2; pass++) {
    for (int32_t m = 0; m < g->count; m += stride) {
      const ct_facet *facet = &skin->surface->facet[g->member[m]];
      for (int32_t i = 0; i < (stride > 1 ? 2 : facet->element->nodes); i++) {
        const int32_t pick = stride > 1 ? i * (facet->element->nodes - 1) : i;
        int32_t *seen = &g->node_seen[skin->local[CT_MAX_FACE_NODES * g->member[m] + pick]];
        if (pass == 0 && !*seen && g->nodes < FITTED_NODES)
          g->x[g->nodes++] = ct_surface_position(skin->surface, facet->node[pick]);
        *seen = pass == 0;
      }
    }
  }
}

static bool lies_on(const grower *g, int32_t facet) {
  ct_side_point p;
  ct_sides_place(g->sides, facet, &p);
  const ct_element *e = p.facet.element;
  for (int32_t i = 0; i < e->nodes; i++) {
    ct_vector normal;
    if (!(fabs(ct_round_distance(&g->round, p.facet.x[i], &normal)) <= g->tolerance)) return false;
    if (e->order == 1 && vec_dot(normal, g->sides->form[facet].normal) < FOLLOWS) return false;
  }
  return true;
}

/* Adds the free neighbours of a member that join it without a sharp edge. */
static void add_neighbours(grower *g, int32_t facet, bool fitting) {
  const ct_sides *s = g->sides;
  const ct_element *e = s->surface.facet[facet].element;
  for (int32_t edge = 0; edge < e->corners; edge++) {
    const int32_t next = s->neighbours[facet].facet[edge];
    if (next < 0 || !is_free(g, next)) continue;
    const double least = e->order == 1 ? CT_SMOOTH : 0; /* Curved facets turn within themselves. */
    if (fitting ? lies_on(g, next) : vec_dot(s->form[facet].normal, s->form[next].normal) >= least)
      add_member(g, next);
  }
}

static void gather_seed(grower *g, int32_t facet, int32_t nodes) {
  g->stamp++;
  g->count = g->nodes = 0;
  add_member(g, facet);
  for (int32_t m = 0; m < g->count && g->nodes < nodes; m++) {
    add_neighbours(g, g->member[m], false);
    if (g->count * g->sides->surface.facet[facet].element->nodes >= nodes) collect_nodes(g);
  }
}

/* The largest distance of the middle of a member's corners from the round surface. */
static double largest_sag(const grower *g) {
  double most = 0;
  for (int32_t m = 0; m < g->count; m++) {
    ct_placed facet;
    ct_vector middle = {{0}};
    ct_vector normal;
    ct_surface_place(&g->sides->surface, g->member[m], &facet);
    for (int32_t i = 0; i < facet.element->corners; i++)
      middle = vec_add(middle, 1.0 / facet.element->corners, facet.x[i]);
    most = fmax(most, fabs(ct_round_distance(&g->round, middle, &normal)));
  }
  return most;
}

/* The unit in the last place of the largest coordinate of the nodes, as they were written. */
static double last_digit(const grower *g) {
  double largest = 0;
  int32_t digits = 1;
  for (int32_t k = 0; k < 3 * g->nodes; k++) {
    const double x = fabs(g->x[k / 3].c[k % 3]);
    largest = fmax(largest, x);
    digits = ct_digits_to_write(x, digits);
  }
  return pow(10, floor(log10(largest)) - digits + 1);
}

/* The mean normal at a node is much better than that of a flat facet, but only where the members
 * surround it. */
static int32_t sample_inner_nodes(const grower *g, ct_vector *x, ct_vector *normal) {
  const ct_sides *s = g->sides;
  int32_t count = 0;
  for (int32_t m = 0; m < g->count && count < FITTED_NODES; m++) {
    const int32_t slot = CT_MAX_FACE_NODES * g->member[m];
    bool inner = true;
    FOR_ENTRIES(k, &s->skin, s->skin.local[slot]) {
      const int32_t f = ct_slot_facet(s->skin.slot[k]);
      inner = inner && g->facet_seen[f] == g->stamp &&
              s->neighbours[f].facet[s->skin.slot[k] % CT_MAX_FACE_NODES % 4] >= 0;
    }
    x[count] = ct_surface_position(&s->surface, s->surface.facet[g->member[m]].node[0]);
    normal[count] = s->skin.normal[slot];
    count += inner;
  }
  return count;
}

static contact_status fit_seed(contact_context *context, grower *g, ct_round_kind kind,
                               const ct_round *coaxial, bool *fits) {
  ct_vector x[FITTED_NODES];
  ct_vector normal[FITTED_NODES];
  ct_round_samples samples = {kind == CT_TORUS ? sample_inner_nodes(g, x, normal) : 0, x, normal};
  if (samples.count < 4 * DIRECTIONS) {
    samples.count = MIN(g->count, FITTED_NODES);
    for (int32_t m = 0; m < samples.count; m++) {
      x[m] = g->sides->form[g->member[m]].centre;
      normal[m] = g->sides->form[g->member[m]].normal;
    }
  }
  TRY(ct_round_guess(context, kind, &samples, coaxial, &g->round));
  *fits = ct_round_fit(g->nodes, g->x, &g->round) <= DIGITS * g->extent;
  if (!*fits) return CONTACT_OK;
  const double sag = largest_sag(g);
  g->tolerance = fmin(DIGITS * g->extent, fmax(SAG_SHARE * sag, fmin(last_digit(g), sag / 2)));
  for (int32_t m = 0; *fits && m < g->count; m++) *fits = lies_on(g, g->member[m]);
  return CONTACT_OK;
}

/* Each new fit to more nodes reaches further. */
static void grow(grower *g) {
  for (int32_t before = 0; g->count > before + before / 8;) {
    before = g->count;
    for (int32_t m = 0; m < g->count; m++) add_neighbours(g, g->member[m], true);
    ct_round better = g->round;
    collect_nodes(g);
    if (ct_round_fit(g->nodes, g->x, &better) <= g->tolerance) g->round = better;
  }
}

/* Any profile of two straight lines, turned about an axis, lies on a torus. So there the directions
 * are counted along the meridian. */
static bool is_convincing(const grower *g) {
  ct_vector seen[DIRECTIONS];
  int32_t count = 0;
  for (int32_t i = 0; i < g->nodes && count < DIRECTIONS; i++) {
    ct_vector normal;
    (void)ct_round_distance(&g->round, g->x[i], &normal);
    if (g->round.kind == CT_TORUS) normal = (ct_vector){{vec_dot(normal, g->round.axis)}};
    int32_t k = 0;
    while (k < count && vec_distance(seen[k], normal) > 10 * DIGITS) k++;
    if (k == count) seen[count++] = normal;
  }
  return count == DIRECTIONS;
}

/* The normals of a few rough facets tell little of a torus, but a fillet or a groove has the axis
 * of its neighbour, or else most likely that of the last surface found. */
static const ct_round *round_nearby(const grower *g) {
  const ct_sides *s = g->sides;
  for (int32_t m = 0; m < g->count; m++) {
    for (int32_t edge = 0; edge < s->surface.facet[g->member[m]].element->corners; edge++) {
      const int32_t next = s->neighbours[g->member[m]].facet[edge];
      if (next >= 0 && s->form[next].round >= 0) return &s->round[s->form[next].round];
    }
  }
  return s->rounds > 0 ? &s->round[s->rounds - 1] : NULL;
}

static contact_status try_seed(ct_arena *arena, grower *g, int32_t facet, int32_t nodes) {
  ct_sides *s = g->sides;
  const bool plane = s->surface.dimension == 2;
  gather_seed(g, facet, plane ? DIRECTIONS : nodes);
  for (int32_t m = 0; !plane && m < g->count; m++) g->tried[g->member[m]] = true;
  if (g->nodes < (plane ? DIRECTIONS : 2 * DIRECTIONS)) return CONTACT_OK;

  bool fits = false;
  const ct_round_kind last = plane ? CT_CIRCLE : CT_TORUS;
  for (ct_round_kind kind = plane ? CT_CIRCLE : CT_CYLINDER; kind <= last && !fits; kind++)
    TRY(fit_seed(arena->context, g, kind, NULL, &fits));
  if (!fits && !plane && round_nearby(g))
    TRY(fit_seed(arena->context, g, CT_TORUS, round_nearby(g), &fits));
  if (!fits) return CONTACT_OK;
  grow(g);
  for (int32_t m = 0; m < g->count; m++) g->tried[g->member[m]] = true;
  if (!is_convincing(g)) return CONTACT_OK;

  ct_round best = g->round;
  g->round.rounded = ct_round_fit(g->nodes, g->x, &best) <= last_digit(g);
  RESERVE(arena, s->round, s->rounds + 1);
  for (int32_t m = 0; m < g->count; m++) s->form[g->member[m]].round = s->rounds;
  s->round[s->rounds++] = g->round;
  return CONTACT_OK;
}

contact_status ct_sides_find_rounds(ct_arena *arena, ct_sides *sides) {
  SCOPE(scratch, arena->context);
  const int32_t facets = sides->surface.facets;
  grower g = {.sides = sides};
  NEW(scratch, g.member, facets);
  NEW(scratch, g.facet_seen, facets);
  NEW(scratch, g.node_seen, sides->skin.nodes);
  NEW(scratch, g.tried, facets);
  for (int32_t node = 0; node < sides->skin.nodes; node++) {
    const ct_vector x = ct_surface_position(&sides->surface, sides->skin.node[node]);
    for (int32_t k = 0; k < 3; k++) g.extent = fmax(g.extent, fabs(x.c[k]));
  }

  for (int32_t pass = 0; pass < (sides->surface.dimension == 2 ? 1 : COUNT_OF(SEED_NODES));
       pass++) {
    ZERO(g.tried, facets);
    for (int32_t f = 0; f < facets; f++) {
      if (g.tried[f] || sides->form[f].plane || sides->form[f].round >= 0) continue;
      TRY(try_seed(arena, &g, f, SEED_NODES[pass]));
    }
  }
  return CONTACT_OK;
}
