#include "surface/points.h"

#include "linalg/dense.h"

/* A node needs this share of one facet's worth of area to be a point. With less, it would carry a
 * finite force on a sliver, and show a pressure that is not there. */
static const double LEAST_COVER = 0.25;

/* Below this share, the cover of a node is taken for the round-off of two edges that meet. */
static const double LEAST_TOUCH = 1e-4;

/* An edge contact takes the place of a node whose shape function is above this there. */
static const double AT_NODE = 0.75;

/* A shape function below this is the round-off of a place on the rim of its facet. */
static const double ON_RIM = 1e-9;

/* What decides whether a multiplier becomes a point. */
typedef struct evidence {
  double needed; /* The area that would cover it well. */
  bool touched, covered;
  bool shared; /* With the other side, as the tip of a crack, which cannot move against itself. */
  bool displaced; /* By an edge contact. */
  bool backed;    /* A node of a facet whose nodes are all well covered. */
  bool spared;    /* Next to such a node. */
} evidence;

static int32_t nodes_of(const ct_face_points *p, int32_t cover) {
  const ct_zones *z = p->segments->zones;
  if (p->segments->rows[cover].nodes == 0) return 0;
  return z->sides->surface.facet[z->cover[cover].facet].element->nodes;
}

static double area_of(const ct_face_points *p, int32_t cover, int32_t i) {
  return ct_segments_row(p->segments, cover, i)[CT_AREA];
}

static contact_status add_row(ct_arena *arena, ct_face_points *p, int32_t node, int32_t cover,
                              int32_t i) {
  const ct_cover *covers = p->segments->zones->cover;
  int32_t m = (int32_t)p->start[node];
  while (m < p->count && covers[p->multiplier[m].cover].zone != covers[cover].zone) m++;
  if (m == p->count) {
    RESERVE(arena, p->multiplier, ++p->count);
    p->multiplier[m] = (ct_multiplier){.cover = cover, .leader = m};
  }
  const double *row = ct_segments_row(p->segments, cover, i);
  p->multiplier[m].area += row[CT_AREA];
  p->multiplier[m].normal = vec_add(p->multiplier[m].normal, 1, vec_load(3, row + CT_NORMAL));
  p->of_cover[cover][i] = m;
  return CONTACT_OK;
}

static contact_status list_multipliers(ct_arena *arena, ct_face_points *p) {
  const ct_zones *z = p->segments->zones;
  const ct_skin *skin = &z->sides->skin;
  NEW(arena, p->start, skin->nodes + 1);
  NEW(arena, p->of_cover, z->covers);
  NEW(arena, p->multiplier, 1);
  for (int32_t node = 0; node < skin->nodes; node++) {
    FOR_ENTRIES(k, skin, node) {
      FOR_ENTRIES(c, z, ct_slot_facet(skin->slot[k])) {
        if (nodes_of(p, (int32_t)c) > 0)
          TRY(add_row(arena, p, node, (int32_t)c, skin->slot[k] % CT_MAX_FACE_NODES));
      }
    }
    p->start[node + 1] = p->count;
  }
  return CONTACT_OK;
}

static void examine(const ct_face_points *p, int32_t cover, evidence *evidences) {
  const ct_mortar_rows *rows = &p->segments->rows[cover];
  const int32_t n = nodes_of(p, cover);
  for (int32_t i = 0; i < n; i++) {
    const int32_t *node = p->segments->node + rows->first_node;
    evidence *e = &evidences[p->of_cover[cover][i]];
    e->needed = fmax(e->needed, LEAST_COVER * rows->full[i]);
    e->touched |= area_of(p, cover, i) > LEAST_TOUCH * rows->full[i];
    e->covered |= rows->covered[i];
    e->shared |= ct_search(rows->nodes - n, node + n, node[i]) >= 0;
  }
}

/* Gives `seat` the weights of a bearing on another cover, if that has all the nodes with weight. */
static bool carry_over(const ct_face_points *p, const ct_bearing *bearing, ct_bearing *seat) {
  const int32_t *from = p->of_cover[bearing->cover];
  const int32_t n = nodes_of(p, seat->cover);
  for (int32_t i = 0; i < nodes_of(p, bearing->cover); i++) {
    if (fabs(bearing->weight[i]) <= ON_RIM) continue;
    int32_t j = 0;
    while (j < n && p->of_cover[seat->cover][j] != from[i]) j++;
    if (j == n) return false;
    seat->weight[j] = bearing->weight[i];
  }
  return true;
}

ct_seats ct_face_points_seats(const ct_face_points *points, const ct_bearing *bearing) {
  const ct_zones *z = points->segments->zones;
  const ct_skin *skin = &z->sides->skin;
  const ct_cover *cover = &z->cover[bearing->cover];
  ct_seats seats = {0};
  if (nodes_of(points, bearing->cover) == 0) return seats;
  const int32_t nearest = ct_largest(nodes_of(points, bearing->cover), bearing->weight);
  FOR_ENTRIES(k, skin, skin->local[CT_MAX_FACE_NODES * cover->facet + nearest]) {
    ct_bearing seat = {
        ct_zones_cover(z, ct_slot_facet(skin->slot[k]), cover->zone), bearing->own, {0}};
    if (seat.cover >= 0 && seats.count < CT_MAX_SEATS && carry_over(points, bearing, &seat))
      seats.seat[seats.count++] = seat;
  }
  return seats;
}

/* An edge contact stands for the nodes that overhang it. If they kept their points too, there would
 * be more constraints than the facet has motions. */
static void displace(const ct_face_points *p, const ct_bearing *bearing, evidence *evidences) {
  const ct_seats seats = ct_face_points_seats(p, bearing);
  for (const ct_bearing *b = seats.seat; b < seats.seat + seats.count; b++) {
    for (int32_t i = 0; i < nodes_of(p, b->cover); i++) {
      evidence *e = &evidences[p->of_cover[b->cover][i]];
      e->displaced |= !e->covered || b->weight[i] > AT_NODE;
    }
  }
}

static bool is_well_covered(const ct_face_points *p, const evidence *evidences, int32_t m) {
  return p->multiplier[m].area > evidences[m].needed;
}

/* A poorly covered node is spared only next to a well covered facet. Away from one, the nodes left
 * could lie at one point or on one line, and make a hinge of a contact that has an area. */
static void spare(const ct_face_points *p, evidence *e) {
  for (int32_t pass = 0; pass < 2; pass++) {
    for (int32_t c = 0; c < p->segments->zones->covers; c++) {
      const int32_t *m = p->of_cover[c];
      bool all_well = true;
      bool any_backed = false;
      for (int32_t i = 0; i < nodes_of(p, c); i++) {
        all_well = all_well && is_well_covered(p, e, m[i]);
        any_backed = any_backed || e[m[i]].backed;
      }
      for (int32_t i = 0; i < nodes_of(p, c); i++) {
        e[m[i]].backed |= all_well;
        e[m[i]].spared |= pass == 1 && any_backed;
      }
    }
  }
}

/* A tie would hold a node that overhangs by extrapolation, with tractions that swing widely. */
static bool deserves_point(const ct_face_points *p, const evidence *evidences, int32_t m) {
  const evidence *e = &evidences[m];
  if (e->shared || e->displaced) return false;
  if (!e->spared) return e->touched;
  return is_well_covered(p, evidences, m) && (e->covered || !p->segments->zones->sides->rules.tied);
}

ct_heirs ct_face_points_heirs(const ct_face_points *points, int32_t cover, int32_t i) {
  const ct_face_points *p = points;
  const int32_t *m = p->of_cover[cover];
  if (p->multiplier[m[i]].is_point) return (ct_heirs){1, {m[i]}, {1}};
  ct_heirs heirs = {0};
  double total = 0;
  for (int32_t pass = 0; pass < 2 && heirs.count == 0; pass++) {
    for (int32_t j = 0; j < nodes_of(p, cover); j++) {
      const int32_t heir = pass == 1                      ? p->neighbour[m[j]]
                           : p->multiplier[m[j]].is_point ? m[j]
                                                          : -1;
      if (heir < 0 || !(area_of(p, cover, j) > 0)) continue;
      heirs.multiplier[heirs.count] = heir;
      total += heirs.share[heirs.count++] = area_of(p, cover, j);
    }
  }
  for (int32_t k = 0; k < heirs.count; k++) heirs.share[k] /= total;
  return heirs;
}

/* On a regular mesh areas are equal, and round-off must not choose between them. */
static bool is_larger(const ct_face_points *p, int32_t m, int32_t than) {
  return than < 0 || p->multiplier[m].area > (1 + 1e-6) * p->multiplier[than].area;
}

/* Makes the largest point of a cover, if it has any, the neighbour of its other nodes. */
static void offer_neighbour(const ct_face_points *p, int32_t cover) {
  const int32_t *m = p->of_cover[cover];
  for (int32_t i = 0; i < nodes_of(p, cover); i++) {
    for (int32_t j = 0; p->multiplier[m[i]].is_point && j < nodes_of(p, cover); j++) {
      int32_t *neighbour = &p->neighbour[m[j]];
      if (is_larger(p, m[i], *neighbour)) *neighbour = m[i];
    }
  }
}

static int32_t zone_of(const ct_face_points *p, int64_t m) {
  return p->segments->zones->cover[p->multiplier[m].cover].zone;
}

static int32_t part_opposite(const ct_face_points *p, int64_t m) {
  const ct_zones *z = p->segments->zones;
  return z->sides->component[z->cover[p->multiplier[m].cover].other_patch];
}

/* The point of a node in the largest zone: of all, or of those opposite one part. */
static int32_t leader_at(const ct_face_points *p, int32_t node, int32_t part) {
  const ct_zone *zone = p->segments->zones->zone;
  int32_t leader = -1;
  FOR_ENTRIES(m, p, node) {
    if (!p->multiplier[m].is_point || (part >= 0 && part_opposite(p, m) != part)) continue;
    if (leader < 0 || zone[zone_of(p, m)].area > zone[zone_of(p, leader)].area) leader = (int32_t)m;
  }
  return leader;
}

/* Where all that touches is tied, the parts round a junction are tied to each other too, so a node
 * needs to follow only one. A zone that would be left without a whole facet of points keeps them
 * all, lest it become a hinge. */
static contact_status thin_junctions(contact_context *context, const ct_face_points *p) {
  SCOPE(scratch, context);
  const ct_zones *z = p->segments->zones;
  bool *spare = NULL;
  bool *firm = NULL;
  NEW(scratch, spare, p->count);
  NEW(scratch, firm, z->count);
  for (int32_t node = 0; node < z->sides->skin.nodes; node++) {
    const int32_t leader = leader_at(p, node, -1);
    FOR_ENTRIES(m, p, node)
      spare[m] = leader >= 0 && part_opposite(p, m) != part_opposite(p, leader);
  }
  for (int32_t c = 0; c < z->covers; c++) {
    bool whole = nodes_of(p, c) > 0;
    for (int32_t i = 0; i < nodes_of(p, c); i++)
      whole = whole && p->multiplier[p->of_cover[c][i]].is_point && !spare[p->of_cover[c][i]];
    firm[z->cover[c].zone] |= whole;
  }
  for (int32_t m = 0; m < p->count; m++)
    p->multiplier[m].is_point &= !(spare[m] && firm[zone_of(p, m)]);
  return CONTACT_OK;
}

/* A tie holds a node in every direction, so a second point there would bind the other side to
 * itself. Over a blunt edge the two are merged. Over a sharp one, where the traction jumps, the
 * second leaves its share to its neighbours, as at the cross points of the mortar method. */
static void tie_once(const ct_face_points *p, int32_t node) {
  FOR_ENTRIES(m, p, node) {
    ct_multiplier *own = &p->multiplier[m];
    if (!own->is_point) continue;
    own->leader = leader_at(p, node, part_opposite(p, m));
    own->is_point =
        vec_dot(vec_unit(own->normal), vec_unit(p->multiplier[own->leader].normal)) >= CT_SMOOTH;
  }
}

/* Where a tied face is too narrow to have a point of its own, it joins those of its neighbours. */
static void follow_leaders(const ct_face_points *p, int32_t cover) {
  const int32_t *m = p->of_cover[cover];
  if (nodes_of(p, cover) == 0 || ct_face_points_heirs(p, cover, 0).count > 0) return;
  for (int32_t i = 0; i < nodes_of(p, cover); i++) {
    if (p->multiplier[m[i]].leader != m[i]) p->neighbour[m[i]] = p->multiplier[m[i]].leader;
  }
}

/* A cover with no point in or next to it makes one of its best covered node. */
static void promote(const ct_face_points *p, const evidence *e, int32_t cover) {
  const int32_t *m = p->of_cover[cover];
  int32_t best = -1;
  if (nodes_of(p, cover) == 0 || ct_face_points_heirs(p, cover, 0).count > 0) return;
  for (int32_t i = 0; i < nodes_of(p, cover); i++) {
    if (e[m[i]].shared || !e[m[i]].touched) continue;
    if (is_larger(p, m[i], best)) best = m[i];
  }
  if (best < 0) return;
  p->multiplier[best].is_point = true;
  offer_neighbour(p, cover);
}

contact_status ct_face_points_choose(ct_arena *arena, const ct_segments *segments,
                                     const ct_edge_contacts *edges, ct_face_points *points) {
  SCOPE(scratch, arena->context);
  const int32_t covers = segments->zones->covers;
  ct_face_points *p = points;
  evidence *e = NULL;
  *p = (ct_face_points){.segments = segments};
  TRY(list_multipliers(arena, p));
  NEW(scratch, e, p->count);
  NEW(arena, p->neighbour, p->count);

  for (int32_t c = 0; c < covers; c++) examine(p, c, e);
  for (int32_t k = 0; k < edges->count; k++) {
    for (int32_t b = 0; b < edges->contact[k].bearings; b++)
      displace(p, &edges->contact[k].bearing[b], e);
  }
  spare(p, e);
  for (int32_t m = 0; m < p->count; m++) {
    p->multiplier[m].is_point = deserves_point(p, e, m);
    p->neighbour[m] = -1;
  }

  const ct_sides *sides = segments->zones->sides;
  if (sides->rules.tied && sides->itself) TRY(thin_junctions(arena->context, p));
  for (int32_t node = 0; sides->rules.tied && node < sides->skin.nodes; node++) tie_once(p, node);
  for (int32_t c = 0; c < covers; c++) offer_neighbour(p, c);
  for (int32_t c = 0; sides->rules.tied && c < covers; c++) follow_leaders(p, c);
  for (int32_t c = 0; c < covers; c++) promote(p, e, c);
  return CONTACT_OK;
}
