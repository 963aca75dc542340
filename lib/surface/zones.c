#include "surface/zones.h"

#include "core/disjoint_sets.h"

/* Faces that look at each other draw apart by less than this share of a facet along one facet.
 * More is a jump. */
static const double JUMP = 0.6;

/* Coarse multipliers would let the fine side sink in between them, so the points go to the side
 * whose facets are this many times smaller. */
static const double MUCH_FINER = 3;

/* The choice of a side looks at covers within this share of a facet of the zone's closest. */
static const double CLOSE = 0.05;

/* A node overhangs if more than this share of its facets is bare. Less is left by two polygons on
 * one round rim. */
static const double BARE = 0.1;

/* Overlaps below this share of a facet are round-off. */
static const double NO_OVERLAP = 1e-9;

/* A cover is a spill if it is below this share of what else lies as close on its facet. */
static const double SPILL = 0.05;

/* Sums over one view of a zone, weighted by area. */
typedef struct survey {
  ct_vector normal[2];
  double mismatch;   /* Of the square of the sum of the two normals. */
  double close_area; /* Of the covers that are CLOSE, as are the next two. */
  double coarseness; /* Of the logarithm of this side's size over the other's. */
  double overhang;   /* The length of rim along which this side reaches beyond the other. */
  bool second_side;
  int32_t part; /* The component of this side. */
} survey;

static bool are_continuous(const ct_sides *sides, const ct_cover *a, const ct_cover *b) {
  const double jump = JUMP * fmax(sides->form[a->facet].size, sides->form[b->facet].size);
  return sides->patch[a->facet] == sides->patch[b->facet] && a->other_patch == b->other_patch &&
         a->nearest < b->farthest + jump && b->nearest < a->farthest + jump;
}

static contact_status find_covers(ct_arena *arena, ct_zones *z) {
  const ct_sides *sides = z->sides;
  NEW(arena, z->start, sides->surface.facets + 1);
  for (int32_t f = 0; f < sides->surface.facets; f++) {
    FOR_ENTRIES(k, &z->pairs, f) {
      ct_facet_pair *pair = &z->pairs.pair[k];
      const ct_cover own = {f, sides->patch[pair->sight.other], .nearest = pair->gap, pair->gap};
      int32_t c = (int32_t)z->start[f];
      while (c < z->covers && !are_continuous(sides, &z->cover[c], &own)) c++;
      if (c == z->covers) {
        REQUIRE(arena->context, c < INT32_MAX / 2, "the sides overlap in too many places");
        RESERVE(arena, z->cover, ++z->covers);
        z->cover[c] = own;
      }
      z->cover[c].area += pair->area;
      z->cover[c].nearest = fmin(z->cover[c].nearest, pair->gap);
      z->cover[c].farthest = fmax(z->cover[c].farthest, pair->gap);
      pair->cover = c;
    }
    z->start[f + 1] = z->covers;
  }
  return CONTACT_OK;
}

/* Member 2 c of the sets is the view that cover c belongs to, and 2 c + 1 the reverse of that. */
static void join_views(int32_t *parent, int32_t a, int32_t b, bool reversed) {
  ct_sets_join(parent, 2 * a, 2 * b + reversed);
  ct_sets_join(parent, 2 * a + 1, 2 * b + !reversed);
}

static void join_neighbours(const ct_zones *z, int32_t f, int32_t *parent) {
  const ct_skin *skin = &z->sides->skin;
  for (int32_t i = 0; i < skin->surface->facet[f].element->corners; i++) {
    FOR_ENTRIES(k, skin, skin->local[CT_MAX_FACE_NODES * f + i]) {
      const int32_t g = ct_slot_facet(skin->slot[k]);
      if (g > f || (g < z->sides->split) != (f < z->sides->split)) continue;
      FOR_ENTRIES(a, z, f) {
        FOR_ENTRIES(b, z, g) {
          if (are_continuous(z->sides, &z->cover[a], &z->cover[b]))
            join_views(parent, (int32_t)a, (int32_t)b, false);
        }
      }
    }
  }
}

/* Searches the shorter of the two lists, so that one large facet over many stays cheap. */
static void join_reverse(const ct_zones *z, const ct_facet_pair *pair, int32_t *parent) {
  const int64_t *start = z->pairs.start;
  const ct_sight *s = &pair->sight;
  if (start[s->other + 1] - start[s->other] > start[s->facet + 1] - start[s->facet]) return;
  FOR_ENTRIES(k, &z->pairs, s->other) {
    const ct_facet_pair *back = &z->pairs.pair[k];
    if (back->sight.other == s->facet) join_views(parent, pair->cover, back->cover, true);
  }
}

static contact_status find_zones(ct_arena *arena, ct_zones *z) {
  SCOPE(scratch, arena->context);
  int32_t *parent = NULL;
  int32_t *number = NULL;
  NEW(scratch, parent, 2 * z->covers);
  NEW(scratch, number, 2 * z->covers);
  for (int32_t i = 0; i < 2 * z->covers; i++) parent[i] = i;
  for (int32_t f = 0; f < z->sides->surface.facets; f++) {
    if (z->start[f + 1] > z->start[f]) join_neighbours(z, f, parent);
    FOR_ENTRIES(k, &z->pairs, f) join_reverse(z, &z->pairs.pair[k], parent);
  }

  for (int32_t i = 0; i < 2 * z->covers; i++)
    number[i] = ct_set_of(parent, i) == i ? z->count++ : number[ct_set_of(parent, i)];
  NEW(arena, z->zone, z->count);
  for (int32_t i = 0; i < 2 * z->covers; i++) {
    z->zone[number[i]] =
        (ct_zone){.reverse = number[i % 2 ? i - 1 : i + 1], .nearest = INFINITY, -INFINITY};
  }
  for (int32_t c = 0; c < z->covers; c++) {
    ct_cover *cover = &z->cover[c];
    cover->zone = number[2 * c];
    ct_zone *zone = &z->zone[cover->zone];
    zone->area += cover->area;
    zone->nearest = fmin(zone->nearest, cover->nearest);
    zone->farthest = fmax(zone->farthest, cover->farthest);
  }
  return CONTACT_OK;
}

int32_t ct_zones_cover(const ct_zones *zones, int32_t facet, int32_t zone) {
  FOR_ENTRIES(c, zones, facet) {
    if (zones->cover[c].zone == zone) return (int32_t)c;
  }
  return -1;
}

/* One true gap or overlap vouches for its whole zone, also along the rim, where the shortest way
 * out is sideways. */
static void judge(const ct_zones *z, const ct_facet_pair *pair) {
  const ct_sides *sides = z->sides;
  ct_zone *zone = &z->zone[z->cover[pair->cover].zone];
  if (zone->real || pair->flush) return;
  const double depth = -pair->sight.distance;
  const double width = sides->surface.dimension == 3 ? sqrt(zone->area) : zone->area;
  zone->real = depth <= NO_OVERLAP * sides->form[pair->sight.facet].size ||
               ct_faces_overlap(sides, &pair->sight, width);
  z->zone[zone->reverse].real = zone->real;
}

static bool is_spill(const ct_zones *z, const ct_cover *cover) {
  const double close = CLOSE * z->sides->form[cover->facet].size;
  double beside = 0;
  FOR_ENTRIES(c, z, cover->facet) {
    const ct_cover *other = &z->cover[c];
    if (z->zone[other->zone].real && other->nearest < cover->farthest + close &&
        cover->nearest < other->farthest + close)
      beside += other->area;
  }
  return cover->area < SPILL * beside;
}

/* Where a blunt ridge lies in a groove, each flank sees a strip of the wrong flank opposite. Points
 * there would nearly repeat those of the flanks, and put a finite force on no area. */
static contact_status drop_spills(contact_context *context, const ct_zones *z) {
  SCOPE(scratch, context);
  bool *needed = NULL;
  NEW(scratch, needed, z->count);
  for (const ct_cover *cover = z->cover; cover != z->cover + z->covers; cover++) {
    if (!is_spill(z, cover)) needed[cover->zone] = needed[z->zone[cover->zone].reverse] = true;
  }
  for (int32_t k = 0; k < z->count; k++) z->zone[k].real &= needed[k];
  return CONTACT_OK;
}

/* Two flats are in it all over, even if they meet at an angle. */
static bool is_close(const ct_zones *z, const ct_cover *cover) {
  const ct_facet_form *form = z->sides->form;
  return (form[cover->facet].flat_patch && form[cover->other_patch].flat_patch) ||
         cover->nearest <= z->zone[cover->zone].nearest + CLOSE * z->sides->form[cover->facet].size;
}

static bool overhangs(const ct_zones *z, const ct_cover *cover) {
  const ct_sides *sides = z->sides;
  for (int32_t i = 0; i < sides->surface.facet[cover->facet].element->corners; i++) {
    double whole = 0;
    double covered = 0;
    FOR_ENTRIES(k, &sides->skin, sides->skin.local[CT_MAX_FACE_NODES * cover->facet + i]) {
      const int32_t f = ct_slot_facet(sides->skin.slot[k]);
      const int32_t c = ct_zones_cover(z, f, cover->zone);
      if (sides->patch[f] == sides->patch[cover->facet]) whole += sides->form[f].area;
      if (c >= 0) covered += z->cover[c].area;
    }
    if (covered < (1 - BARE) * whole) return true;
  }
  return false;
}

static void take_survey(const ct_zones *z, survey *surveys) {
  const ct_sides *sides = z->sides;
  for (int64_t k = 0; k < z->pairs.start[sides->surface.facets]; k++) {
    const ct_facet_pair *pair = &z->pairs.pair[k];
    survey *s = &surveys[z->cover[pair->cover].zone];
    const ct_vector sum = vec_add(pair->normal[0], 1, pair->normal[1]);
    for (int32_t i = 0; i < 2; i++)
      s->normal[i] = vec_add(s->normal[i], pair->area, pair->normal[i]);
    s->mismatch += pair->area * vec_dot(sum, sum);
    s->part = sides->component[pair->sight.facet];
    s->second_side = pair->sight.facet >= sides->split;
    if (!is_close(z, &z->cover[pair->cover])) continue;
    s->close_area += pair->area;
    s->coarseness +=
        pair->area * log(sides->form[pair->sight.facet].size / sides->form[pair->sight.other].size);
  }
  for (int32_t c = 0; c < z->covers; c++) {
    const ct_cover *cover = &z->cover[c];
    if (!z->zone[cover->zone].real || !is_close(z, cover) || !overhangs(z, cover)) continue;
    surveys[cover->zone].overhang +=
        sides->surface.dimension == 3 ? sides->form[cover->facet].size : 1;
  }
}

/* The flatter side has more say in the normal, so that a body slides freely on a flat one. Of two
 * flats, the nodes with the points touch the other one's face. Curved sides that conform take the
 * normal at those nodes, so that a round one spins freely. */
static double share_of_own_normal(const ct_zone *zone, const survey *s) {
  const double noise = 1e-12 * zone->area;
  const double own = fmax(zone->area - vec_length(s->normal[0]) - noise, 0);
  const double other = fmax(zone->area - vec_length(s->normal[1]) - noise, 0);
  if (own + other == 0) return 0;
  return s->mismatch < 0.1 * (own + other) ? 1 : other / (own + other);
}

/* Whether the first view should give way to the second. The side whose rim bounds the contact feels
 * that rim at its own nodes. Only if nothing else decides does the order of naming. */
static bool prefers_second(const ct_sides *sides, const survey *first, const survey *second) {
  const double coarseness =
      (first->coarseness / first->close_area - second->coarseness / second->close_area) / 2;
  if (sides->rules.nodal) return false;
  if (fabs(coarseness) > log(MUCH_FINER) - 1e-6) return coarseness > 0;
  if (first->overhang > 2 * second->overhang) return true;
  if (second->overhang > 2 * first->overhang) return false;
  return (sides->itself || first->overhang > 0) && coarseness > 1e-6;
}

static void join_at_node(const ct_zones *z, int32_t node, int32_t *group) {
  const ct_sides *s = z->sides;
  FOR_ENTRIES(i, &s->skin, node) {
    for (int64_t j = s->skin.start[node]; j <= i; j++) {
      const int32_t f = ct_slot_facet(s->skin.slot[i]);
      const int32_t g = ct_slot_facet(s->skin.slot[j]);
      if (s->component[f] != s->component[g] ||
          vec_dot(s->form[f].normal, s->form[g].normal) < -CT_FACING)
        continue;
      FOR_ENTRIES(a, z, f) {
        FOR_ENTRIES(b, z, g) {
          const int32_t zone[2] = {z->cover[a].zone, z->cover[b].zone};
          if (!z->zone[zone[0]].real || !z->zone[zone[1]].real ||
              s->component[z->cover[a].other_patch] != s->component[z->cover[b].other_patch])
            continue;
          ct_sets_join(group, zone[0], zone[1]);
          ct_sets_join(group, z->zone[zone[0]].reverse, z->zone[zone[1]].reverse);
        }
      }
    }
  }
}

/* Two tied zones that meet must have their points on one side, or each side would follow the other
 * there. So they are surveyed as one, under the lowest view. */
static void group_tied_zones(const ct_zones *z, survey *surveys, int32_t *group) {
  for (int32_t node = 0; node < z->sides->skin.nodes; node++) join_at_node(z, node, group);
  for (int32_t k = 0; k < z->count; k++) {
    group[k] = ct_set_of(group, k);
    if (group[k] == k) continue;
    surveys[group[k]].close_area += surveys[k].close_area;
    surveys[group[k]].coarseness += surveys[k].coarseness;
    surveys[group[k]].overhang += surveys[k].overhang;
  }
}

/* Where all that touches is tied, three parts must not follow each other in a ring. So the parts
 * are ranked, by the mean area of their tied facets. */
static contact_status rank_parts(ct_arena *arena, const ct_zones *z, double **rank) {
  const ct_sides *s = z->sides;
  double *facets = NULL;
  NEW(arena, *rank, s->surface.facets);
  NEW(arena, facets, s->surface.facets);
  for (const ct_cover *c = z->cover; c != z->cover + z->covers; c++) {
    if (!z->zone[c->zone].real) continue;
    (*rank)[s->component[c->facet]] += c->area;
    facets[s->component[c->facet]] += c->area / s->form[c->facet].area;
  }
  for (int32_t f = 0; f < s->surface.facets; f++) {
    if (facets[f] > 0) (*rank)[f] /= facets[f];
  }
  return CONTACT_OK;
}

static contact_status choose_sides(contact_context *context, const ct_zones *z) {
  SCOPE(scratch, context);
  survey *surveys = NULL;
  int32_t *group = NULL;
  double *rank = NULL;
  NEW(scratch, surveys, z->count);
  NEW(scratch, group, z->count);
  take_survey(z, surveys);
  for (int32_t k = 0; k < z->count; k++) group[k] = k;
  if (z->sides->rules.tied) group_tied_zones(z, surveys, group);
  if (z->sides->rules.tied && z->sides->itself) TRY(rank_parts(scratch, z, &rank));

  /* The covers of the first side come first, and so does its view. */
  for (int32_t k = 0; k < z->count; k++) {
    ct_zone *zone = &z->zone[k];
    zone->own_share = share_of_own_normal(zone, &surveys[k]);
    const int32_t own = group[k];
    const int32_t other = group[zone->reverse];
    if ((own == other ? zone->reverse < k : other < own) || !zone->real) continue;
    ct_zone *reverse = &z->zone[zone->reverse];
    const survey *first = &surveys[own];
    const survey *second = &surveys[other];
    const bool swap = second->close_area > 0 && (rank && first->part != second->part
                                                     ? rank[second->part] < rank[first->part]
                                                     : prefers_second(z->sides, first, second));
    (swap ? reverse : zone)->chosen = !(z->sides->rules.nodal && surveys[k].second_side);
  }
  return CONTACT_OK;
}

contact_status ct_zones_create(ct_arena *arena, const ct_sides *sides, ct_zones *zones) {
  *zones = (ct_zones){.sides = sides};
  TRY(ct_search_pairs(arena, sides, &zones->pairs));
  TRY(find_covers(arena, zones));
  TRY(find_zones(arena, zones));
  for (int64_t k = 0; k < zones->pairs.start[sides->surface.facets]; k++)
    judge(zones, &zones->pairs.pair[k]);
  TRY(drop_spills(arena->context, zones));
  return choose_sides(arena->context, zones);
}
