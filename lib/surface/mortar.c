/* Contact between meshes: gathers the mortar integrals and the edge contacts into points. */
#include "linalg/dense.h"
#include "surface/pairing_summary.h"
#include "surface/points.h"

/* The share of a face point's area that edge contacts beside it may take. On an even mesh it gives
 * the rim what its own nodes would have had. */
static const double EDGE_SHARE = 1.0 / 3;

/* Zones meet in one point at a node if they bear on one patch with normals this much alike, as the
 * flanks of a blunt wedge on a flat do. */
static const double SAME_NORMAL = 1 - 1e-4;

/* What is gathered for a point beside its site. Until the point is finished, the site's normal and
 * gap are integrals, and the normal leaves its own side. */
typedef struct tally {
  double least_gap;
  double face_area, claims; /* Before edge contacts take from it; the sum of their weights. */
  ct_vector moment;         /* Of the weights of its own side, about its node. */
  const ct_round *seated;   /* If it is the same for all its rows. */
} tally;

typedef struct gatherer {
  ct_arena *arena, *scratch;
  const ct_sides *sides;
  ct_zones zones;
  ct_segments segments;
  ct_edge_contacts edges;
  ct_face_points faces;
  contact_pairing *pairing;
  int32_t *face_point, *edge_point; /* The point of each multiplier, and of each edge contact. */
  tally *tally;
  ct_triplets integrals[2];
} gatherer;

static bool is_reversed(const ct_sides *s, int32_t facet, int32_t other) {
  if (!s->itself) return facet >= s->split;
  return s->rules.solids && s->surface.facet[facet].body < s->surface.facet[other].body;
}

static contact_status add_point(const gatherer *g, ct_site site, int32_t *number) {
  contact_pairing *pairing = g->pairing;
  RESERVE(g->arena, pairing->point, pairing->points + 1);
  *number = pairing->points++;
  pairing->point[*number] = site;
  return CONTACT_OK;
}

static bool share_a_point(const gatherer *g, const ct_multiplier *a, const ct_multiplier *b) {
  const ct_sides *s = g->sides;
  const ct_cover *cover[2] = {&g->zones.cover[a->cover], &g->zones.cover[b->cover]};
  const double cosine = vec_dot(vec_unit(a->normal), vec_unit(b->normal));
  if (s->rules.tied) return a->leader == b->leader;
  return cosine >= SAME_NORMAL && cover[0]->other_patch == cover[1]->other_patch &&
         s->patch[cover[0]->facet] != s->patch[cover[1]->facet];
}

static contact_status number_face_points(const gatherer *g, int32_t node) {
  const ct_multiplier *multiplier = g->faces.multiplier;
  const int32_t label = g->sides->skin.node[node];
  FOR_ENTRIES(m, &g->faces, node) {
    if (!multiplier[m].is_point) continue;
    int64_t twin = g->faces.start[node];
    while (twin < m &&
           !(multiplier[twin].is_point && share_a_point(g, &multiplier[twin], &multiplier[m])))
      twin++;
    g->face_point[m] = g->face_point[twin];
    if (twin < m) continue;
    const ct_cover *cover = &g->zones.cover[multiplier[m].cover];
    const ct_site site = {label, is_reversed(g->sides, cover->facet, cover->other_patch),
                          .x = ct_surface_position(&g->sides->surface, label)};
    TRY(add_point(g, site, &g->face_point[m]));
  }
  return CONTACT_OK;
}

static int32_t nodes_of(const gatherer *g, int32_t facet) {
  return g->sides->surface.facet[facet].element->nodes;
}

static contact_status number_points(gatherer *g) {
  const ct_skin *skin = &g->sides->skin;
  int32_t *last = NULL; /* Lists of the edge contacts at each node, which count from 1. */
  int32_t *earlier = NULL;
  NEW(g->scratch, last, skin->nodes);
  NEW(g->scratch, earlier, g->edges.count);
  NEW(g->scratch, g->face_point, g->faces.count);
  NEW(g->scratch, g->edge_point, g->edges.count);
  for (int32_t k = 0; k < g->edges.count; k++) {
    const ct_edge_contact *c = &g->edges.contact[k];
    const int32_t nearest = ct_largest(nodes_of(g, c->facet[0]), c->weight[0]);
    int32_t *head = &last[skin->local[CT_MAX_FACE_NODES * c->facet[0] + nearest]];
    earlier[k] = *head;
    *head = k + 1;
  }

  for (int32_t node = 0; node < skin->nodes; node++) {
    TRY(number_face_points(g, node));
    for (int32_t k = last[node] - 1; k >= 0; k = earlier[k] - 1) {
      const ct_edge_contact *c = &g->edges.contact[k];
      const ct_site site = {skin->node[node], is_reversed(g->sides, c->facet[0], c->facet[1]),
                            .x = c->x};
      TRY(add_point(g, site, &g->edge_point[k]));
    }
  }
  NEW(g->scratch, g->tally, g->pairing->points);
  for (int32_t p = 0; p < g->pairing->points; p++) g->tally[p].least_gap = INFINITY;
  return CONTACT_OK;
}

static contact_status add_weight(gatherer *g, int32_t p, int32_t side, int32_t node,
                                 double weight) {
  const ct_vector offset =
      vec_minus(ct_surface_position(&g->sides->surface, node), g->pairing->point[p].x);
  if (side == 0) g->tally[p].moment = vec_add(g->tally[p].moment, weight, offset);
  return ct_triplets_add(&g->integrals[side], node, p, weight);
}

static contact_status add_row(gatherer *g, int32_t cover, int32_t i, int32_t p, double share) {
  const ct_mortar_rows *rows = &g->segments.rows[cover];
  const double *row = ct_segments_row(&g->segments, cover, i);
  const int32_t own = nodes_of(g, g->zones.cover[cover].facet);
  ct_site *point = &g->pairing->point[p];
  point->normal = vec_add(point->normal, share, vec_load(3, row + CT_NORMAL));
  point->area += share * row[CT_AREA];
  point->gap += share * row[CT_GAP];
  point->gap_error += share * row[CT_GAP_ERROR];
  g->tally[p].seated = point->size == 0 || g->tally[p].seated == rows->seated ? rows->seated : NULL;
  point->size = fmax(point->size, rows->size);
  g->tally[p].face_area = point->area;
  g->tally[p].least_gap = fmin(g->tally[p].least_gap, rows->least_gap);
  for (int32_t j = 0; j < rows->nodes; j++) {
    TRY(add_weight(g, p, j >= own, g->segments.node[rows->first_node + j],
                   share * row[CT_WEIGHTS + j]));
  }
  return CONTACT_OK;
}

static contact_status add_cover(gatherer *g, int32_t cover) {
  for (int32_t i = 0; i < nodes_of(g, g->zones.cover[cover].facet); i++) {
    const ct_heirs heirs = ct_face_points_heirs(&g->faces, cover, i);
    for (int32_t k = 0; k < heirs.count; k++)
      TRY(add_row(g, cover, i, g->face_point[heirs.multiplier[k]], heirs.share[k]));
  }
  return CONTACT_OK;
}

/* Adds `area` times the row of an edge contact to point p, whose side is that of the edge if `own`.
 */
static contact_status add_edge_row(gatherer *g, const ct_edge_contact *c, int32_t p, bool own,
                                   double area) {
  g->pairing->point[p].area += area;
  g->pairing->point[p].gap += area * c->gap;
  for (int32_t side = 0; side < 2; side++) {
    const ct_facet *facet = &g->sides->surface.facet[c->facet[side]];
    for (int32_t j = 0; j < facet->element->nodes; j++)
      TRY(add_weight(g, p, own ? side : !side, facet->node[j], area * c->weight[side][j]));
  }
  return CONTACT_OK;
}

/* An edge contact takes its area from the face points that it bears on, and leaves them its row
 * with the opposite sign. The sum of all rows stays the same, so an even pressure on all points is
 * still exact, as are a compliance and a shear bound. A first pass, with a NULL `area`, only adds
 * up the claims. */
static contact_status take_from_seat(gatherer *g, const ct_edge_contact *c, const ct_bearing *b,
                                     double part, double *area) {
  for (int32_t i = 0; i < nodes_of(g, g->zones.cover[b->cover].facet); i++) {
    const ct_heirs heirs = ct_face_points_heirs(&g->faces, b->cover, i);
    for (int32_t k = 0; b->weight[i] > 0 && k < heirs.count; k++) {
      const int32_t p = g->face_point[heirs.multiplier[k]];
      const double claim = part * b->weight[i] * heirs.share[k];
      if (!area) g->tally[p].claims += claim;
      if (!area) continue;
      const double taken = EDGE_SHARE * g->tally[p].face_area * claim / fmax(g->tally[p].claims, 1);
      TRY(add_edge_row(g, c, p, b->own, -taken));
      *area += taken;
    }
  }
  return CONTACT_OK;
}

static contact_status take_area(gatherer *g, const ct_edge_contact *c, double *area) {
  for (const ct_bearing *b = c->bearing; b < c->bearing + c->bearings; b++) {
    const ct_seats seats = ct_face_points_seats(&g->faces, b);
    for (int32_t k = 0; k < seats.count; k++)
      TRY(take_from_seat(g, c, &seats.seat[k], 1.0 / seats.count, area));
  }
  return CONTACT_OK;
}

/* Where no faces lie on each other, the area is only nominal: a node's share of the smaller facet.
 */
static double nominal_area(const gatherer *g, const ct_edge_contact *c) {
  double least = INFINITY;
  for (int32_t side = 0; side < 2; side++) {
    const ct_facet_form *form = &g->sides->form[c->facet[side]];
    const double area =
        form->area * fabs(ct_hoop_factor(g->sides->surface.hypothesis, form->centre));
    if (area > 0) least = fmin(least, area / nodes_of(g, c->facet[side]));
  }
  return isfinite(least) ? least : c->spacing * c->spacing;
}

static contact_status add_edge_contacts(gatherer *g) {
  for (int32_t k = 0; k < g->edges.count; k++) TRY(take_area(g, &g->edges.contact[k], NULL));
  for (int32_t k = 0; k < g->edges.count; k++) {
    const ct_edge_contact *c = &g->edges.contact[k];
    const int32_t p = g->edge_point[k];
    double area = 0;
    TRY(take_area(g, c, &area));
    if (area <= 0) area = nominal_area(g, c);
    TRY(add_edge_row(g, c, p, true, area));
    ct_site *point = &g->pairing->point[p];
    point->normal = vec_scale(area, c->normal);
    point->size = g->sides->form[c->facet[1]].size;
    point->gap_error = area * c->gap_error;
    g->tally[p].face_area = area;
    g->tally[p].least_gap = c->gap;
  }
  return CONTACT_OK;
}

/* Multipliers that are negative in places can put a mean below all its values. It is kept to the
 * least, so that there is no contact while there is clearance. The pressure on a round part in its
 * seat passes through its centre or axis, so that a pin or a ball spins freely whatever its play.
 */
static void finish_point(const gatherer *g, int32_t p) {
  ct_site *point = &g->pairing->point[p];
  point->bend = vec_length(point->normal) / g->tally[p].face_area;
  if (g->tally[p].seated) {
    ct_vector radial;
    (void)ct_round_distance(g->tally[p].seated,
                            vec_add(point->x, 1 / point->area, g->tally[p].moment), &radial);
    point->normal = vec_scale(vec_dot(radial, point->normal), radial);
  }
  point->normal = vec_scale(point->reversed ? 1 : -1, vec_unit(point->normal));
  point->gap = point->bend * fmax(point->gap / point->area, g->tally[p].least_gap);
  point->gap_error = fabs(point->gap_error) / g->tally[p].face_area;
}

contact_status ct_pairing_create(const ct_sides *sides, contact_pairing **out) {
  SCOPE(arena, sides->surface.arena.context);
  SCOPE(scratch, arena->context);
  gatherer g = {.arena = arena, .scratch = scratch, .sides = sides};
  NEW(arena, g.pairing, 1);
  g.pairing->dimension = sides->surface.dimension;
  TRY(ct_zones_create(scratch, sides, &g.zones));
  TRY(ct_segments_integrate(scratch, &g.zones, &g.segments));
  if (!sides->rules.tied && !sides->rules.nodal)
    TRY(ct_find_edge_contacts(scratch, &g.segments, &g.edges));
  TRY(ct_face_points_choose(scratch, &g.segments, &g.edges, &g.faces));
  TRY(number_points(&g));

  g.integrals[0] = g.integrals[1] =
      (ct_triplets){.arena = scratch, .rows = sides->surface.nodes, .columns = g.pairing->points};
  for (int32_t c = 0; c < g.zones.covers; c++) {
    if (g.segments.rows[c].nodes > 0) TRY(add_cover(&g, c));
  }
  TRY(add_edge_contacts(&g));
  for (int32_t p = 0; p < g.pairing->points; p++) finish_point(&g, p);

  TRY(ct_pairing_set_weights(arena, sides, g.integrals, g.pairing));
  TRY(ct_pairing_summarise(arena, &g.segments, g.pairing));
  return ct_pairing_finish(arena, &sides->surface, g.pairing, out);
}

contact_status contact_pairing_create_with(const contact_surface *surface,
                                           const contact_pairing_request *request,
                                           contact_pairing **out) {
  BEGIN_CREATE(surface, out);
  ct_sides sides; /* It must outlive the scope that releases it. */
  SCOPE(scratch, surface->arena.context);
  contact_context *context = scratch->context;
  contact_pairing_request r;
  TRY(ct_struct_read(context, "request", request, &r, sizeof r));
  REQUIRE(context,
          !r.against ||
              (r.against->coordinates == surface->coordinates &&
               r.against->nodes == surface->nodes && r.against->hypothesis == surface->hypothesis),
          "two surfaces must have the same hypothesis and the same array of coordinates");
  REQUIRE(context, surface->facets > 0 && (!r.against || r.against->facets > 0),
          "a surface has no facets");
  REQUIRE(context, r.reach >= 0, "the reach is %g; it must not be negative", r.reach);
  const ct_pairing_rules rules = {.reach = r.reach,
                                  .tied = r.tied != 0,
                                  .compliant = r.compliant != 0,
                                  .faceted = r.faceted != 0};
  TRY(ct_sides_create(scratch, surface, r.against, &rules, &sides));
  TRY(ct_pairing_create(&sides, out));
  ct_pairing_log(*out, NULL);
  return CONTACT_OK;
}

contact_status contact_pairing_create(const contact_surface *surface,
                                      const contact_surface *against, double reach,
                                      contact_pairing **out) {
  BEGIN_CREATE(surface, out);
  REQUIRE(surface->arena.context, against, "the second surface is NULL");
  return contact_pairing_create_with(
      surface, &CONTACT_STRUCT(contact_pairing_request, .against = against, .reach = reach), out);
}
