#include "surface/search.h"

#include "surface/overlap.h"
#include "surface/side_point.h"

/* Facets whose central normals have a cosine above minus this face each other nowhere. It also
 * bounds a tie, which needs no rotation to join faces at an angle. */
static const double OPPOSED = 0.2;

/* Without a reach, tied facets are paired up to this share of their size beyond the closest. */
static const double TIE_SLACK = 0.5;

/* Outlines that are flush may overlap by this share of a facet, as coordinates are rounded. Between
 * curves it is more, since their facets are tilted and look past the outline. */
static const double FLUSH = 1e-4;
static const double FLUSH_ON_CURVES = 0.01;

typedef struct searcher {
  ct_arena *arena, *scratch;
  const ct_sides *sides;
  ct_facet_pairs *out;
  int64_t count;
  ct_side_point own;
  ct_overlap overlap;
  double behind, ahead;
  int32_t only_patch;   /* That the view is for; -1 while it is along the facet's own normal. */
  int32_t flats, *flat; /* Patches that need a view of their own. */
} searcher;

static bool needs_own_view(const ct_sides *sides, int32_t facet, int32_t other) {
  const ct_vector sum =
      vec_add(sides->form[facet].normal, 1, sides->form[sides->patch[other]].normal);
  return sides->form[other].flat_patch && vec_dot(sum, sum) > 1e-24;
}

ct_vector ct_view_direction(const ct_sides *sides, int32_t facet, int32_t other) {
  return needs_own_view(sides, facet, other)
             ? vec_scale(-1, sides->form[sides->patch[other]].normal)
             : sides->form[facet].normal;
}

static void locate(const ct_overlap *o, const double at[2], ct_side_point *p) {
  const ct_element *e = p->facet.element;
  COPY(p->at.xi, e->centre, 3);
  if (!ct_locate(&p->facet, ct_overlap_point(o, at), &o->view.axis[2], p->at.xi, &p->at.shape))
    COPY(p->at.xi, e->centre, 3);
  ct_facet_point_update(&p->facet, &p->at);
}

/* Whether the overlap at hand, seen on the plane of a facet beside a round hole, is all in that. */
static bool is_in_hole(const ct_overlap *o, const ct_facet_form *rim, const ct_round *hole) {
  const double slope = vec_dot(o->view.axis[2], rim->normal);
  for (const ct_segment *g = o->segment; g < o->segment + o->segments; g++) {
    for (int32_t v = 0; v < g->polygon.count; v++) {
      ct_vector x = ct_overlap_point(o, g->polygon.vertex[v]);
      ct_vector normal;
      x = vec_add(x, vec_dot(vec_minus(rim->centre, x), rim->normal) / slope, o->view.axis[2]);
      if (ct_round_distance(hole, x, &normal) < -FLUSH * rim->size) return false;
    }
  }
  return true;
}

/* Straight edges reach into a round hole, where the true face has ended. The floor of a hole is in
 * it altogether, and no such face. */
static bool is_beyond_rim(const searcher *s, int32_t facet) {
  const ct_sides *sides = s->sides;
  const ct_facet_form *rim = &sides->form[facet];
  if (sides->rounds == 0 || sides->surface.dimension == 2) return false;
  for (int32_t i = 0; i < sides->surface.facet[facet].element->corners; i++) {
    FOR_ENTRIES(k, &sides->skin, sides->skin.local[CT_MAX_FACE_NODES * facet + i]) {
      const int32_t wall = ct_slot_facet(sides->skin.slot[k]);
      if (sides->form[wall].round < 0 || sides->patch[wall] == sides->patch[facet]) continue;
      const ct_round *hole = &sides->round[sides->form[wall].round];
      ct_vector normal;
      if (hole->hollow && ct_round_distance(hole, rim->centre, &normal) < -FLUSH * rim->size &&
          is_in_hole(&s->overlap, rim, hole))
        return true;
    }
  }
  return false;
}

static bool is_sliver(const ct_sides *sides, const ct_facet_pair *pair) {
  const ct_facet_form *a = &sides->form[pair->sight.facet];
  const ct_facet_form *b = &sides->form[pair->sight.other];
  return pair->area < (a->plane || b->plane ? FLUSH : FLUSH_ON_CURVES) * fmin(a->area, b->area);
}

/* Faces that are named for a tie are joined at almost any angle. */
static double least_facing(const ct_sides *sides) {
  return sides->rules.tied && !sides->itself ? OPPOSED : CT_FACING;
}

static contact_status try_pair(searcher *s, int32_t index) {
  const ct_sides *sides = s->sides;
  const ct_vector direction = s->overlap.view.axis[2];
  ct_side_point other;
  double centroid[2];
  ct_sides_place(sides, index, &other);
  ct_overlap_clip(&s->overlap, &other.facet);
  const double area = ct_overlap_area(&s->overlap, centroid);
  if (area <= 0) return CONTACT_OK;

  locate(&s->overlap, centroid, &s->own);
  locate(&s->overlap, centroid, &other);
  ct_facet_pair pair = {
      {s->own.index, index, s->own.at.x, direction,
       vec_dot(vec_minus(other.at.x, s->own.at.x), direction)},
      {vec_unit(ct_sides_normal(sides, &s->own)), vec_unit(ct_sides_normal(sides, &other))},
      .gap = ct_sides_gap(sides, &s->own, &other, direction),
      .area = area / vec_dot(s->own.at.normal, direction)};
  const double facing = -vec_dot(pair.normal[0], pair.normal[1]);
  if (!(pair.area > 0) || facing < least_facing(sides)) return CONTACT_OK;
  if (sides->rules.reach > 0 && fabs(pair.gap) > sides->rules.reach) return CONTACT_OK;
  if (pair.sight.distance < 0 ? ct_sight_is_own_back(sides, &pair.sight)
                              : !ct_sight_is_clear(sides, &pair.sight))
    return CONTACT_OK;
  pair.flush = is_sliver(sides, &pair) || is_beyond_rim(s, s->own.index) || is_beyond_rim(s, index);
  RESERVE(s->arena, s->out->pair, s->count + 1);
  s->out->pair[s->count++] = pair;
  return CONTACT_OK;
}

static contact_status note_flat(searcher *s, int32_t patch) {
  for (int32_t i = 0; i < s->flats; i++) {
    if (s->flat[i] == patch) return CONTACT_OK;
  }
  RESERVE(s->scratch, s->flat, s->flats + 1);
  s->flat[s->flats++] = patch;
  return CONTACT_OK;
}

static contact_status visit(void *data, int32_t index) {
  searcher *s = data;
  const ct_sides *sides = s->sides;
  const int32_t own = s->own.index;
  const double facing = -vec_dot(sides->form[own].normal, sides->form[index].normal);
  if (facing < OPPOSED || !ct_sides_may_touch(sides, own, index)) return CONTACT_OK;
  if (sides->form[own].flat_patch && sides->form[index].flat_patch && facing < least_facing(sides))
    return CONTACT_OK;
  if (s->only_patch >= 0)
    return sides->patch[index] == s->only_patch ? try_pair(s, index) : CONTACT_OK;
  return needs_own_view(sides, own, index) ? note_flat(s, sides->patch[index]) : try_pair(s, index);
}

static contact_status look(searcher *s, ct_vector direction) {
  ct_overlap_begin(&s->overlap, &s->own.facet, direction);
  ct_prism prism = s->overlap.view;
  prism.low[2] += s->behind;
  prism.high[2] += s->ahead;
  return ct_tree_search(&s->sides->tree, &prism, visit, s);
}

/* What lies more than a facet beyond the first partner is hidden by that, or touches much later. */
static contact_status search_from(searcher *s, int32_t facet) {
  const ct_sides *sides = s->sides;
  const double size = sides->form[facet].size;
  const double reach = sides->rules.reach > 0 ? sides->rules.reach : (double)INFINITY;
  ct_sides_place(sides, facet, &s->own);
  ct_sight_range(sides, facet, &s->behind, &s->ahead);
  s->behind = fmax(0.9 * s->behind, -reach - size);
  s->ahead = fmin(fmax(s->ahead, 0), reach) + size;
  s->flats = 0;
  s->only_patch = -1;
  TRY(look(s, sides->form[facet].normal));
  for (int32_t i = 0; i < s->flats; i++) {
    s->only_patch = s->flat[i];
    TRY(look(s, ct_view_direction(sides, facet, s->only_patch)));
  }
  return CONTACT_OK;
}

static void keep_closest(const ct_sides *sides, const ct_facet_pairs *pairs) {
  const int32_t facets = sides->surface.facets;
  double closest = INFINITY;
  for (int64_t k = 0; k < pairs->start[facets]; k++)
    closest = fmin(closest, fabs(pairs->pair[k].gap));
  int64_t kept = 0;
  int64_t k = 0;
  for (int32_t f = 0; f < facets; f++) {
    for (; k < pairs->start[f + 1]; k++) {
      const double size = fmax(sides->form[f].size, sides->form[pairs->pair[k].sight.other].size);
      if (fabs(pairs->pair[k].gap) <= closest + TIE_SLACK * size)
        pairs->pair[kept++] = pairs->pair[k];
    }
    pairs->start[f + 1] = kept;
  }
}

contact_status ct_search_pairs(ct_arena *arena, const ct_sides *sides, ct_facet_pairs *pairs) {
  SCOPE(scratch, arena->context);
  const int32_t facets = sides->surface.facets;
  searcher *s = NULL;
  NEW(scratch, s, 1);
  s->arena = arena;
  s->scratch = scratch;
  s->sides = sides;
  s->out = pairs;
  NEW(arena, pairs->start, facets + 1);
  NEW(arena, pairs->pair, 1);
  for (int32_t f = 0; f < facets; f++) {
    if (f % 4096 == 0) TRY(contact_context_progress(arena->context, "pair", 0.5 * f / facets));
    TRY(search_from(s, f));
    pairs->start[f + 1] = s->count;
  }
  if (sides->rules.tied && sides->rules.reach == 0) keep_closest(sides, pairs);
  return CONTACT_OK;
}
