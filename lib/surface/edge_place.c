#include "surface/edge_place.h"

/* The angle that a facet takes up round one of its corners; 1 elsewhere, and for a line. Its
 * corners lie just before `end`. */
static double angle_at(const ct_facet *facet, ct_vector x, const ct_vector *end) {
  const int32_t n = facet->element->corners;
  const ct_vector *corner = end - n;
  for (int32_t i = 0; n > 2 && i < n; i++) {
    const ct_vector next = vec_minus(corner[(i + 1) % n], x);
    const ct_vector last = vec_minus(corner[(i + n - 1) % n], x);
    if (vec_distance(corner[i], x) < 1e-6 * vec_length(next))
      return atan2(vec_length(vec_cross(next, last)), vec_dot(next, last));
  }
  return 1;
}

static contact_status add_to_fan(ct_arena *arena, const ct_sides *s, ct_edge_place *p,
                                 int32_t index) {
  const ct_facet *facet = &s->surface.facet[index];
  const ct_facet_form *form = &s->form[index];
  RESERVE(arena, p->fan, p->facets + 1);
  RESERVE(arena, p->corner, p->corners + facet->element->corners);
  for (int32_t i = 0; i < facet->element->corners; i++)
    p->corner[p->corners++] = ct_surface_position(&s->surface, facet->node[i]);
  p->fan[p->facets++] = index;
  p->outwards =
      vec_add(p->outwards, angle_at(facet, p->point.at.x, p->corner + p->corners), form->normal);
  p->inwards = vec_add(p->inwards, 1, vec_unit(vec_minus(form->centre, p->point.at.x)));
  p->size = fmin(p->size, form->size);
  return CONTACT_OK;
}

/* The corner of the facet at which the place lies, or -1. */
static int32_t corner_at(const ct_element *e, int32_t edge, double t) {
  return t < 1e-9 || e->dimension == 1 ? edge : t > 1 - 1e-9 ? (edge + 1) % e->corners : -1;
}

/* Facets that close round a place have their solid opposite their mean normal. Where the selection
 * ends, the solid is towards their middles, unless they are the walls of a hollow. */
static ct_vector way_inwards(const ct_edge_place *p, bool closed) {
  if (closed) return vec_scale(-1, p->outwards);
  return vec_unit(vec_add(p->inwards, -2 * fmax(vec_dot(p->inwards, p->outwards), 0), p->outwards));
}

contact_status ct_edge_place_open(ct_arena *arena, const ct_sides *s, int32_t facet, int32_t edge,
                                  double t, ct_edge_place *p) {
  *p = (ct_edge_place){.fan = p->fan, .corner = p->corner, .size = INFINITY};
  ct_sides_place(s, facet, &p->point);
  ct_edge_coordinates(p->point.facet.element, edge, t, p->point.at.xi);
  ct_facet_point_update(&p->point.facet, &p->point.at);

  const int32_t corner = corner_at(p->point.facet.element, edge, t);
  bool closed = s->neighbours[facet].facet[edge] >= 0;
  if (corner < 0) {
    TRY(add_to_fan(arena, s, p, facet));
    if (closed) TRY(add_to_fan(arena, s, p, s->neighbours[facet].facet[edge]));
  } else {
    FOR_ENTRIES(k, &s->skin, s->skin.local[CT_MAX_FACE_NODES * facet + corner]) {
      const int32_t next = ct_slot_facet(s->skin.slot[k]);
      if (s->component[next] != s->component[facet]) continue;
      TRY(add_to_fan(arena, s, p, next));
      closed = closed && s->neighbours[next].facet[s->skin.slot[k] % CT_MAX_FACE_NODES % 4] >= 0;
    }
  }
  p->outwards = vec_unit(p->outwards);
  p->inwards = way_inwards(p, closed);
  return CONTACT_OK;
}

bool ct_edge_place_leads(const ct_edge_place *p, ct_vector direction, double spread) {
  for (int32_t i = 0; i < p->corners; i++) {
    const ct_vector along = vec_minus(p->corner[i], p->point.at.x);
    if (vec_dot(along, direction) > (CT_FACING_SINE + spread) * vec_length(along) + 1e-9 * p->size)
      return false;
  }
  return vec_dot(p->outwards, direction) > CT_PARALLEL_SINE - spread;
}

void ct_edge_place_turn(const ct_sides *s, ct_vector direction, ct_edge_place *p) {
  int32_t best = p->point.index;
  for (int32_t i = 0; i < p->facets; i++) {
    if (vec_dot(s->form[p->fan[i]].normal, direction) > vec_dot(s->form[best].normal, direction))
      best = p->fan[i];
  }
  if (best == p->point.index) return;
  const ct_vector x = p->point.at.x;
  ct_sides_place(s, best, &p->point);
  (void)ct_closest(&p->point.facet, x, &p->point.at);
}
