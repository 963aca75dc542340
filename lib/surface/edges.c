/* Finds where corners and edges touch. */
#include "surface/edges.h"

#include "surface/edge_place.h"

enum {
  MOST_FEET = 8,    /* Patches that one place may touch. */
  DEEPEST_SPLIT = 8 /* An edge is halved at most so many times over. */
};

/* A corner counts as over a face only if its own facets are, so that it does not catch on the rim
 * of a hole that it fits. So it is tested this share of a facet towards them. */
static const double INWARDS = 1e-3;

/* An edge is found inside the other body down to so many facets, beyond the overlap of faces. */
static const double DEEPEST = 4;

/* An edge gets a point between two others if they are so many node spacings of the face apart. */
static const double WIDE = 1.5;

typedef struct finder {
  ct_ball ball;
  ct_arena *arena, *scratch;
  const ct_segments *segments;
  const ct_sides *sides;
  ct_edge_contacts *out;
  double reach, overlap; /* The deepest of the faces. */
  bool *done;            /* For each node of the skin. */
  ct_edge_place own, other;
  int32_t edge; /* Of the own facet. */

  /* What the last search from `own` found. */
  int32_t feet;
  struct foot {
    int32_t facet;
    double distance;
  } foot[MOST_FEET];
  double finest;
} finder;

static double spacing_of(const ct_sides *s, int32_t facet) {
  return s->form[facet].size / s->surface.facet[facet].element->order;
}

static bool may_touch(const finder *f, const ct_edge_place *p, int32_t other) {
  const ct_facet *facet = &f->sides->surface.facet[other];
  const ct_side_point *own = &p->point;
  for (int32_t i = 0; i < p->facets; i++) {
    if (!ct_sides_may_touch(f->sides, p->fan[i], other)) return false;
  }
  for (int32_t i = 0; i < own->facet.element->nodes; i++) {
    for (int32_t j = 0; fabs(own->at.shape.value[i]) > 1e-9 && j < facet->element->nodes; j++) {
      if (own->facet.node[i] == facet->node[j]) return false; /* As at the front of a crack. */
    }
  }
  return true;
}

static double deepest(const finder *f) { return f->overlap + DEEPEST * f->own.size; }

/* It starts a little inwards too, and more so the longer it is, or it would run along the walls of
 * bodies that are flush. Looking ahead, it stays out of its own solid. */
static ct_sight sight_of(const finder *f, const ct_side_point *other, ct_vector direction) {
  const ct_side_point *own = &f->own.point;
  const double distance = vec_dot(vec_minus(other->at.x, own->at.x), direction);
  const double step = fmin(CT_SIGHT_START * fabs(distance), f->own.size / 4);
  const ct_vector x = distance < 0 ? vec_add(own->at.x, step, f->own.inwards)
                                   : vec_add(own->at.x, fmax(step, INWARDS * f->own.size),
                                             vec_reject(f->own.inwards, direction));
  return (ct_sight){own->index, other->index, x, direction,
                    vec_dot(vec_minus(other->at.x, x), direction)};
}

/* A bearing vouches for an overlap. Without one, and without the solids, it must be shallow. */
static bool is_real(const finder *f, const ct_sight *sight, const ct_edge_contact *c) {
  const ct_sides *s = f->sides;
  if (sight->distance >= -1e-9 * c->spacing) return ct_sight_is_clear(s, sight);
  if (c->bearings > 0) return true;
  if (!s->rules.solids && -sight->distance > c->spacing) return false;
  const ct_vector inside = vec_add(c->x, fmin(-sight->distance, f->own.size) / 4, f->own.inwards);
  return ct_edge_overlaps(s, sight, inside, f->own.corners, f->own.corner);
}

static contact_status add_contact(finder *f, const ct_side_point *other, const ct_sight *sight,
                                  ct_edge_contact c) {
  const ct_side_point *own = &f->own.point;
  c.facet[0] = own->index;
  c.facet[1] = other->index;
  c.x = own->at.x;
  c.gap_error = ct_sides_gap_error(f->sides, own, other);
  c.spacing = fmin(f->own.size / own->facet.element->order, spacing_of(f->sides, other->index));
  COPY(c.weight[0], own->at.shape.value, own->facet.element->nodes);
  COPY(c.weight[1], other->at.shape.value, other->facet.element->nodes);
  if (fabs(c.gap) > f->reach) return CONTACT_OK;
  if (ct_find_bearings(f->segments, f->own.facets, f->own.fan, other->at.x, &c) != CT_UNFELT)
    return CONTACT_OK;
  if ((f->sides->rules.given_gap && c.bearings == 0) || !is_real(f, sight, &c)) return CONTACT_OK;
  REQUIRE(f->arena->context, f->out->count < INT32_MAX, "the sides touch in too many places");
  RESERVE(f->arena, f->out->contact, f->out->count + 1);
  f->out->contact[f->out->count++] = c;
  return CONTACT_OK;
}

/* An edge against a face. */

static bool lies_ahead(const ct_ball *ball, ct_vector middle, ct_vector half) {
  const finder *f = (const finder *)ball;
  const double radius = vec_length(half);
  const ct_vector offset = vec_minus(middle, ball->centre);
  const double distance = vec_length(offset);
  return distance <= radius + deepest(f) ||
         ct_edge_place_leads(&f->own, vec_scale(1 / distance, offset), 2 * radius / distance);
}

/* Between the facets of a curved patch there are places that lie over none of them. */
static bool is_over_patch(const ct_sides *s, ct_vector x, ct_side_point *p) {
  if (ct_closest(&p->facet, x, &p->at)) return true;
  double on_rim = 0;
  for (int32_t i = 0; i < p->facet.element->nodes; i++) {
    if (s->node_kind[s->skin.local[CT_MAX_FACE_NODES * p->index + i]] != CT_FACE_NODE)
      on_rim += p->at.shape.value[i];
  }
  const ct_vector way = vec_unit(vec_minus(x, p->at.x));
  return !s->form[p->index].flat_patch && on_rim < 1 - 1e-9 &&
         fabs(vec_dot(way, p->at.normal)) > CT_FACING;
}

/* Keeps the nearest facet of each patch. */
static void note_foot(finder *f, int32_t facet, double distance) {
  const int32_t *patch = f->sides->patch;
  int32_t k = 0;
  while (k < f->feet && patch[f->foot[k].facet] != patch[facet]) k++;
  if (k == MOST_FEET || (k < f->feet && fabs(f->foot[k].distance) <= fabs(distance))) return;
  f->feet += k == f->feet;
  f->foot[k] = (struct foot){facet, distance};
}

static void try_foot(ct_ball *ball, int32_t index) {
  finder *f = (finder *)ball;
  const ct_sides *s = f->sides;
  const ct_facet_form *form = &s->form[index];
  const double bending = form->flat_patch ? 0 : CT_FACING_SINE;
  if (!ct_sides_may_touch(s, f->own.point.index, index) ||
      !ct_edge_place_leads(&f->own, vec_scale(-1, form->normal), bending))
    return;
  const ct_vector offset = vec_minus(ball->centre, form->centre);
  const double height = vec_dot(offset, form->normal);
  const bool own_body = s->surface.facet[index].body == s->surface.facet[f->own.point.index].body;
  if (height > 0 || !own_body) f->finest = fmin(f->finest, spacing_of(s, index));
  if (vec_length(vec_reject(offset, form->normal)) > form->size + bending * fabs(height)) return;

  ct_side_point p;
  ct_sides_place(s, index, &p);
  if (!may_touch(f, &f->own, index) || !is_over_patch(s, ball->centre, &p)) return;
  const ct_sight sight = sight_of(f, &p, vec_scale(-1, p.at.normal));
  if (sight.distance < -deepest(f) || ct_sight_is_own_back(s, &sight) ||
      !ct_edge_place_leads(&f->own, vec_unit(vec_scale(-1, ct_sides_normal(s, &p))), 0))
    return;
  note_foot(f, index, sight.distance);
  if (sight.distance >= 0)
    ball->radius = fmin(ball->radius, sight.distance + form->size + f->own.size);
}

static contact_status touch_faces(finder *f, ct_edge_rank rank, double radius) {
  const ct_vector x = f->own.point.at.x;
  f->ball =
      (ct_ball){vec_add(x, INWARDS * f->own.size, f->own.inwards), radius, try_foot, lies_ahead};
  f->feet = 0;
  f->finest = INFINITY;
  ct_tree_search_ball(&f->sides->tree, &f->ball);

  for (int32_t k = 0; k < f->feet; k++) {
    if (rank == CT_BETWEEN_NODES && radius < WIDE * spacing_of(f->sides, f->foot[k].facet))
      continue;
    ct_side_point other;
    ct_sides_place(f->sides, f->foot[k].facet, &other);
    (void)ct_closest(&other.facet, x, &other.at);
    ct_vector normal = ct_sides_normal(f->sides, &other);
    const ct_round *round = ct_sides_round_opposite(f->sides, other.index, x, normal);
    if (round) (void)ct_round_distance(round, x, &normal);
    ct_edge_contact c = {rank, .normal = vec_unit(vec_scale(-1, normal))};
    ct_edge_place_turn(f->sides, c.normal, &f->own);
    c.gap = ct_sides_gap(f->sides, &f->own.point, &other, c.normal);
    const ct_sight sight = sight_of(f, &other, vec_scale(-1, other.at.normal));
    TRY(add_contact(f, &other, &sight, c));
  }
  return CONTACT_OK;
}

/* Halves a piece of an edge for as long as it is long beside the facets near it. */
static contact_status touch_between(finder *f, int32_t facet, double from, double to, double length,
                                    int32_t depth) {
  TRY(ct_edge_place_open(f->scratch, f->sides, facet, f->edge, (from + to) / 2, &f->own));
  TRY(touch_faces(f, CT_BETWEEN_NODES, length));
  if (length / 2 < WIDE * f->finest || depth == DEEPEST_SPLIT) return CONTACT_OK;
  TRY(touch_between(f, facet, from, (from + to) / 2, length / 2, depth + 1));
  return touch_between(f, facet, (from + to) / 2, to, length / 2, depth + 1);
}

static contact_status touch_at_node(finder *f, int32_t facet, int32_t i, double t) {
  const int32_t node = f->sides->skin.local[CT_MAX_FACE_NODES * facet + i];
  if (f->done[node]) return CONTACT_OK;
  f->done[node] = true;
  TRY(ct_edge_place_open(f->scratch, f->sides, facet, f->edge, t, &f->own));
  return touch_faces(f, f->sides->node_kind[node] == CT_CORNER_NODE ? CT_AT_CORNER : CT_AT_NODE,
                     f->reach + f->own.size);
}

/* An edge across an edge. */

static bool is_sharp(const ct_sides *s, int32_t facet, int32_t edge) {
  return s->form[facet].edge[edge] == CT_CONVEX_EDGE && s->neighbours[facet].facet[edge] < facet;
}

/* Where two edges are closest, by Gauss and Newton; false unless that is within both. An edge that
 * only ends on another is left to its corner. */
static bool cross(const ct_sides *s, const ct_side_point *side[2], const int32_t edge[2],
                  double t[2], ct_vector *normal) {
  t[0] = t[1] = 0.5;
  for (int32_t step = 0; step < 3; step++) {
    ct_vector along[2];
    const ct_vector offset = vec_minus(ct_edge_at(&side[1]->facet, edge[1], t[1], &along[1]),
                                       ct_edge_at(&side[0]->facet, edge[0], t[0], &along[0]));
    *normal = vec_cross(along[0], along[1]);
    const double square = vec_dot(*normal, *normal);
    if (!(sqrt(square) > CT_PARALLEL_SINE * vec_length(along[0]) * vec_length(along[1])))
      return false;
    for (int32_t k = 0; k < 2; k++) {
      t[k] += vec_dot(vec_cross(offset, along[1 - k]), *normal) / square;
      if (fabs(t[k] - 0.5) > 1) return false;
    }
  }
  for (int32_t k = 0; k < 2; k++) {
    const int32_t end = (edge[k] + (t[k] > 0.5)) % side[k]->facet.element->corners;
    const bool corner =
        s->node_kind[s->skin.local[CT_MAX_FACE_NODES * side[k]->index + end]] == CT_CORNER_NODE;
    if (fabs(t[k] - 0.5) > 0.5 + (corner ? -INWARDS : 1e-9)) return false;
    t[k] = fmin(fmax(t[k], 0), 1);
  }
  return true;
}

static contact_status touch_edge(finder *f, const ct_side_point *side[2], int32_t other_edge) {
  const ct_sides *s = f->sides;
  double t[2];
  ct_edge_contact c = {.rank = CT_AT_CROSSING};
  if (!cross(s, side, (int32_t[]){f->edge, other_edge}, t, &c.normal)) return CONTACT_OK;
  TRY(ct_edge_place_open(f->scratch, f->sides, side[0]->index, f->edge, t[0], &f->own));
  TRY(ct_edge_place_open(f->scratch, f->sides, side[1]->index, other_edge, t[1], &f->other));
  c.normal = vec_scale(copysign(1, vec_dot(c.normal, f->own.outwards)), vec_unit(c.normal));
  const ct_vector back = vec_scale(-1, c.normal);
  if (!ct_edge_place_leads(&f->own, c.normal, 0) || !ct_edge_place_leads(&f->other, back, 0))
    return CONTACT_OK;
  for (int32_t i = 0; i < f->other.facets; i++) {
    if (!may_touch(f, &f->own, f->other.fan[i])) return CONTACT_OK;
  }

  ct_edge_place_turn(s, c.normal, &f->own);
  ct_edge_place_turn(s, back, &f->other);
  const ct_side_point *other = &f->other.point;
  const ct_sight sight = sight_of(f, other, c.normal);
  if (sight.distance < -deepest(f) || ct_sight_is_own_back(s, &sight)) return CONTACT_OK;
  const bool flush = vec_dot(other->at.normal, back) > CT_FACING;
  c.gap = flush ? ct_sides_gap(s, &f->own.point, other, c.normal) : sight.distance;
  return add_contact(f, other, &sight, c);
}

typedef struct crossing_search {
  finder *finder;
  ct_side_point own;
} crossing_search;

static contact_status try_edges(void *data, int32_t index) {
  const crossing_search *search = data;
  const ct_sides *s = search->finder->sides;
  if (index < search->own.index || !ct_sides_may_touch(s, search->own.index, index))
    return CONTACT_OK;
  for (int32_t edge = 0; edge < s->surface.facet[index].element->corners; edge++) {
    if (!is_sharp(s, index, edge)) continue;
    ct_side_point other;
    ct_sides_place(s, index, &other);
    TRY(touch_edge(search->finder, (const ct_side_point *[]){&search->own, &other}, edge));
  }
  return CONTACT_OK;
}

/* Whatever crosses an edge lies in the slab between its ends. */
static contact_status touch_along(finder *f, int32_t facet) {
  crossing_search search = {.finder = f};
  ct_sides_place(f->sides, facet, &search.own);
  const ct_placed *placed = &search.own.facet;
  const ct_element *e = placed->element;
  const ct_vector chord = vec_minus(placed->x[(f->edge + 1) % e->corners], placed->x[f->edge]);
  const double length = vec_length(chord);
  const double width = f->reach + length;
  ct_prism slab = {
      placed->x[f->edge], {vec_unit(chord)}, {0, -width, -width}, {length, width, width}};
  vec_complete_frame(3, 1, slab.axis);
  TRY(ct_tree_search(&f->sides->tree, &slab, try_edges, &search));

  TRY(touch_at_node(f, facet, (f->edge + 1) % e->corners, 1));
  if (e->order == 2) TRY(touch_at_node(f, facet, e->corners + f->edge, 0.5));
  for (int32_t k = 0; k < e->order; k++)
    TRY(touch_between(f, facet, (double)k / e->order, (k + 1.0) / e->order, length / e->order, 1));
  return CONTACT_OK;
}

contact_status ct_find_edge_contacts(ct_arena *arena, const ct_segments *segments,
                                     ct_edge_contacts *out) {
  SCOPE(scratch, arena->context);
  const ct_zones *z = segments->zones;
  const ct_sides *s = z->sides;
  finder f = {.arena = arena,
              scratch,
              segments,
              s,
              out,
              .reach = s->rules.reach > 0 ? s->rules.reach : (double)INFINITY};
  *out = (ct_edge_contacts){0};
  NEW(scratch, f.done, s->skin.nodes);
  for (int32_t k = 0; k < z->count; k++) {
    if (z->zone[k].chosen) f.overlap = fmax(f.overlap, -z->zone[k].nearest);
  }
  for (int32_t facet = 0; facet < s->surface.facets; facet++) {
    for (f.edge = 0; f.edge < s->surface.facet[facet].element->corners; f.edge++) {
      const bool sharp = is_sharp(s, facet, f.edge);
      if (sharp ||
          s->node_kind[s->skin.local[CT_MAX_FACE_NODES * facet + f.edge]] == CT_CORNER_NODE)
        TRY(touch_at_node(&f, facet, f.edge, 0));
      if (sharp && s->surface.dimension == 3) TRY(touch_along(&f, facet));
    }
  }
  return ct_thin_edge_contacts(arena->context, s, out);
}
