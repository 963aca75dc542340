#include "surface/pairing_summary.h"

#include "linalg/dense.h"
#include "surface/multipliers.h"
#include "surface/side_point.h"

/* An interference is a few thousandths of the size of a fit. Sides that overlap everywhere by more
 * than this share of their width more likely have their facets turned inwards. */
static const double DEEP = 5e-3;

static bool is_mostly_reversed(const ct_zones *z) {
  double area[2] = {0};
  for (int32_t c = 0; c < z->covers; c++) {
    if (z->zone[z->cover[c].zone].chosen)
      area[z->cover[c].facet >= z->sides->split] += z->cover[c].area;
  }
  return area[1] > area[0];
}

static ct_pairing_fault find_fault(const ct_zones *z, int32_t points) {
  const ct_sides *s = z->sides;
  bool refuted = false;
  bool deep = !s->rules.solids && !s->itself && !s->rules.tied;
  for (int32_t f = 0; deep && f < s->surface.facets; f++) deep = s->surface.facet[f].depth == 0;
  bool any = false;
  for (int32_t k = 0; k < z->count; k++) {
    const ct_zone *zone = &z->zone[k];
    const double width = s->surface.dimension == 3 ? sqrt(zone->area) : zone->area;
    refuted = refuted || (zone->area > 0 && !zone->real);
    any = any || zone->chosen;
    deep = deep && (!zone->chosen || zone->farthest < -DEEP * width);
  }
  if (points == 0) return refuted ? CT_BACK_TO_BACK : CT_NOTHING_FACED;
  return any && deep ? CT_DEEP_OVERLAP : CT_SOUND;
}

/* A round surface opposite a plane changes no gap, since its nodes lie on it anyhow. */
static contact_status list_rounds(const ct_zones *z, contact_pairing *pairing) {
  const ct_sides *s = z->sides;
  SCOPE(scratch, s->surface.arena.context);
  double *area = NULL;
  NEW(scratch, area, s->rounds);
  for (int64_t k = 0; k < z->pairs.start[s->surface.facets]; k++) {
    const ct_facet_pair *pair = &z->pairs.pair[k];
    const int32_t own = s->form[pair->sight.facet].round;
    const int32_t other = s->form[pair->sight.other].round;
    if (!z->zone[z->cover[pair->cover].zone].chosen ||
        !ct_sides_round_opposite(s, pair->sight.other, pair->sight.x, pair->normal[1]))
      continue;
    area[other] += pair->area;
    if (own >= 0) area[own] += pair->area;
  }
  for (int32_t r = 0; r < s->rounds; r++) pairing->rounds += area[r] > 0;
  for (int32_t k = 0; k < MIN(pairing->rounds, CT_NAMED_ROUNDS); k++) {
    const int32_t largest = ct_largest(s->rounds, area);
    pairing->round[k] = s->round[largest];
    area[largest] = 0;
  }
  return CONTACT_OK;
}

typedef struct distance_search {
  ct_ball ball;
  const ct_sides *sides;
  int32_t facet;
} distance_search;

static void approach(ct_ball *ball, int32_t index) {
  const distance_search *search = (distance_search *)ball;
  const ct_facet_form *form = &search->sides->form[index];
  if (!ct_sides_may_touch(search->sides, search->facet, index) ||
      vec_distance(form->centre, ball->centre) > ball->radius + form->size)
    return;
  ct_side_point p;
  ct_sides_place(search->sides, index, &p);
  (void)ct_closest(&p.facet, ball->centre, &p.at);
  ball->radius = fmin(ball->radius, vec_distance(p.at.x, ball->centre));
}

/* The area of a facet's multiplier that no point has taken; negative if points of the other side
 * bear on the facet. */
static double bare_area(const ct_segments *segments, int32_t slot) {
  const ct_zones *z = segments->zones;
  const int32_t i = slot % CT_MAX_FACE_NODES;
  ct_placed facet;
  ct_face_matrix mass;
  ct_face_matrix basis;
  double area[CT_MAX_FACE_NODES];
  ct_surface_place(&z->sides->surface, ct_slot_facet(slot), &facet);
  ct_facet_mass(z->sides->surface.hypothesis, &facet, &mass);
  ct_multipliers(facet.element, &mass, false, false, &basis);
  (void)ct_multiplier_areas(facet.element->nodes, &basis, &mass, area);
  FOR_ENTRIES(c, z, ct_slot_facet(slot)) {
    if (z->zone[z->zone[z->cover[c].zone].reverse].chosen) return -1;
    if (segments->rows[c].whole) return 0;
    if (segments->rows[c].nodes > 0) area[i] -= ct_segments_row(segments, (int32_t)c, i)[CT_AREA];
  }
  return fmax(area[i], 0);
}

static contact_status add_if_idle(ct_arena *arena, const ct_segments *segments, int32_t node,
                                  contact_pairing *pairing) {
  const ct_sides *s = segments->zones->sides;
  ct_site idle = {s->skin.node[node], pairing->swapped,
                  .x = ct_surface_position(&s->surface, s->skin.node[node])};
  distance_search search = {{idle.x, INFINITY, approach, NULL}, s, -1};
  FOR_ENTRIES(k, &s->skin, node) {
    const int32_t slot = s->skin.slot[k];
    if ((ct_slot_facet(slot) >= s->split) != pairing->swapped) continue;
    const double area = bare_area(segments, slot);
    if (area < 0) return CONTACT_OK;
    idle.area += area;
    idle.normal = vec_scale(pairing->swapped ? 1 : -1, s->normal[slot]);
    search.facet = ct_slot_facet(slot);
  }
  if (search.facet < 0) return CONTACT_OK;
  ct_tree_search_ball(&s->tree, &search.ball);
  idle.gap = search.ball.radius;
  RESERVE(arena, pairing->idle, pairing->idle_count + 1);
  pairing->idle[pairing->idle_count++] = idle;
  return CONTACT_OK;
}

contact_status ct_pairing_summarise(ct_arena *arena, const ct_segments *segments,
                                    contact_pairing *pairing) {
  const ct_zones *z = segments->zones;
  const ct_skin *skin = &z->sides->skin;
  pairing->swapped = is_mostly_reversed(z);
  pairing->fault = find_fault(z, pairing->points);
  TRY(list_rounds(z, pairing));
  for (int32_t node = 0, p = 0; node < skin->nodes && !z->sides->itself; node++) {
    while (p < pairing->points && pairing->point[p].node < skin->node[node]) p++;
    if (p == pairing->points || pairing->point[p].node != skin->node[node])
      TRY(add_if_idle(arena, segments, node, pairing));
  }
  return CONTACT_OK;
}
