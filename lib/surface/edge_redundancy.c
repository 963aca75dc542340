/* Which edge contacts are needed: those that neither the faces nor another edge contact repeat. */
#include <stdlib.h>

#include "surface/edges.h"
#include "surface/side_point.h"

/* A difference in gap, as a share of the spacing of the nodes, that is not worth a point. */
static const double SAME_GAP = 1e-4;

/* Contacts crowd each other within this share of the spacing, if their normals are alike. */
static const double CROWDED = 0.3;

/* One zone that the contact may bear on. */
typedef struct candidate {
  int32_t zone;
  bool felt;
  double offset; /* Of the contact from the bearing's facet, as a share of that. */
} candidate;

typedef struct survey {
  const ct_segments *segments;
  ct_edge_contact *contact;
  candidate candidate[CT_MAX_BEARINGS];
} survey;

/* The number of the bearing in a zone, which is new if need be; -1 if there is no room. */
static int32_t bearing_in(survey *s, int32_t zone, bool own) {
  ct_edge_contact *c = s->contact;
  int32_t k = 0;
  while (k < c->bearings && s->candidate[k].zone != zone) k++;
  if (k == CT_MAX_BEARINGS) return -1;
  if (k == c->bearings) s->candidate[c->bearings++] = (candidate){zone, own, INFINITY};
  return k;
}

/* Makes a cover the bearing if x is nearer to it than to the last. Returns that offset. */
static double offer_cover(survey *s, int32_t k, int32_t cover, bool own, ct_vector x) {
  const ct_zones *z = s->segments->zones;
  ct_side_point p;
  ct_sides_place(z->sides, z->cover[cover].facet, &p);
  (void)ct_closest(&p.facet, x, &p.at);
  const double offset = vec_distance(p.at.x, x) / z->sides->form[p.index].size;
  if (offset >= s->candidate[k].offset) return offset;
  s->candidate[k].offset = offset;
  s->contact->bearing[k] = (ct_bearing){.cover = cover, .own = own};
  COPY(s->contact->bearing[k].weight, p.at.shape.value, p.facet.element->nodes);
  return offset;
}

/* On the side with the points, the edge is felt if all the multipliers there are dual. */
static void bear_on_own(survey *s, const ct_facet_pair *pair) {
  const int32_t k = bearing_in(s, s->segments->zones->cover[pair->cover].zone, true);
  if (k < 0) return;
  s->candidate[k].felt &= s->segments->rows[pair->cover].whole;
  if (isinf(s->candidate[k].offset)) (void)offer_cover(s, k, pair->cover, true, s->contact->x);
}

/* On the other side, it is felt if it lies in a facet with dual multipliers, or just beside one. */
static void bear_on_other(survey *s, const ct_facet_pair *pair, int32_t zone, ct_vector foot) {
  const int32_t cover = ct_zones_cover(s->segments->zones, pair->sight.other, zone);
  const ct_facet_form *form = &s->segments->zones->sides->form[pair->sight.other];
  if (cover < 0 || vec_distance(form->centre, foot) > 1.5 * form->size) return;
  const int32_t k = bearing_in(s, zone, false);
  if (k < 0 || s->candidate[k].felt) return;
  const double offset = offer_cover(s, k, cover, false, foot);
  const double tilt = vec_length(vec_add(pair->normal[0], 1, pair->normal[1]));
  s->candidate[k].felt =
      s->segments->rows[cover].whole && offset <= CT_NEARLY_WHOLE && offset * tilt <= SAME_GAP;
}

ct_face_verdict ct_find_bearings(const ct_segments *segments, int32_t facets, const int32_t *fan,
                                 ct_vector foot, ct_edge_contact *contact) {
  const ct_zones *z = segments->zones;
  const ct_sides *sides = z->sides;
  survey s = {.segments = segments, .contact = contact};
  bool refuted = false;
  for (int32_t i = 0; i < facets; i++) {
    FOR_ENTRIES(k, &z->pairs, fan[i]) {
      const ct_facet_pair *pair = &z->pairs.pair[k];
      const ct_zone *zone = &z->zone[z->cover[pair->cover].zone];
      if (sides->patch[pair->sight.other] != sides->patch[contact->facet[1]] ||
          fabs(pair->gap - contact->gap) > sides->form[fan[i]].size)
        continue;
      refuted = refuted || !zone->real;
      if (zone->chosen) {
        bear_on_own(&s, pair);
      } else if (zone->real) {
        bear_on_other(&s, pair, zone->reverse, foot);
      }
    }
  }
  for (int32_t k = 0; k < contact->bearings; k++) {
    if (s.candidate[k].felt) return CT_FELT;
  }
  return refuted && contact->bearings == 0 ? CT_REFUTED : CT_UNFELT;
}

/* Along a direction in which no mesh is regular. */
static double key_of(const ct_edge_contact *c) {
  return vec_dot(c->x, (ct_vector){{0.48, 0.6, 0.64}});
}

static int compare(const void *a, const void *b) {
  const ct_edge_contact *c[2] = {a, b};
  if (key_of(c[0]) != key_of(c[1])) return key_of(c[0]) < key_of(c[1]) ? -1 : 1;
  return c[0]->facet[0] != c[1]->facet[0] ? c[0]->facet[0] - c[1]->facet[0]
                                          : c[0]->facet[1] - c[1]->facet[1];
}

static bool is_at_node(const ct_edge_contact *c) {
  return c->rank == CT_AT_CORNER || c->rank == CT_AT_NODE;
}

/* Two nodes of one side never repeat each other, since each has its own motion. */
static bool repeats(const ct_sides *s, const ct_edge_contact *c, const ct_edge_contact *kept) {
  const int32_t *component = s->component;
  const bool reversed = vec_dot(c->normal, kept->normal) < 0;
  const double spacing = fmin(c->spacing, kept->spacing);
  const double apart = vec_length(vec_reject(vec_minus(c->x, kept->x), c->normal));
  const bool two_nodes =
      !reversed && is_at_node(c) && is_at_node(kept) && apart > SAME_GAP * spacing;
  return component[c->facet[0]] == component[kept->facet[reversed]] &&
         component[c->facet[1]] == component[kept->facet[!reversed]] &&
         fabs(vec_dot(c->normal, kept->normal)) > 1 - CROWDED * CROWDED / 2 && !two_nodes &&
         apart < CROWDED * spacing && c->gap > kept->gap - SAME_GAP * spacing;
}

static bool repeats_any(const ct_sides *s, const ct_edge_contacts *all, const bool *kept,
                        int32_t i) {
  const ct_edge_contact *c = &all->contact[i];
  for (int32_t step = -1; step <= 1; step += 2) {
    for (int32_t j = i + step; j >= 0 && j < all->count; j += step) {
      if (fabs(key_of(&all->contact[j]) - key_of(c)) > c->spacing) break;
      if (kept[j] && repeats(s, c, &all->contact[j])) return true;
    }
  }
  return false;
}

contact_status ct_thin_edge_contacts(contact_context *context, const ct_sides *sides,
                                     ct_edge_contacts *contacts) {
  SCOPE(scratch, context);
  bool *kept = NULL;
  NEW(scratch, kept, contacts->count);
  if (contacts->count > 0)
    qsort(contacts->contact, contacts->count, sizeof *contacts->contact, compare);
  for (ct_edge_rank rank = CT_AT_CORNER; rank <= CT_BETWEEN_NODES; rank++) {
    for (int32_t i = 0; i < contacts->count; i++) {
      if (contacts->contact[i].rank == rank) kept[i] = !repeats_any(sides, contacts, kept, i);
    }
  }
  int32_t count = 0;
  for (int32_t i = 0; i < contacts->count; i++) {
    if (kept[i]) contacts->contact[count++] = contacts->contact[i];
  }
  contacts->count = count;
  return CONTACT_OK;
}
