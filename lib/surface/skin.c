#include "surface/surface.h"

static contact_status number_nodes(ct_arena *arena, ct_skin *skin) {
  const contact_surface *surface = skin->surface;
  NEW(arena, skin->node, CT_MAX_FACE_NODES * surface->facets);
  for (int32_t f = 0; f < surface->facets; f++) {
    COPY(skin->node + skin->nodes, surface->facet[f].node, surface->facet[f].element->nodes);
    skin->nodes += surface->facet[f].element->nodes;
  }
  NEW(arena, skin->slot, skin->nodes);
  skin->nodes = ct_sort_unique(skin->nodes, skin->node);
  NEW(arena, skin->local, CT_MAX_FACE_NODES * surface->facets);
  NEW(arena, skin->start, skin->nodes + 1);
  for (int32_t pass = 0; pass < 2; pass++) {
    if (pass == 1) (void)ct_counts_to_cursors(skin->nodes, skin->start);
    for (int32_t f = 0; f < surface->facets; f++) {
      for (int32_t i = 0; i < surface->facet[f].element->nodes; i++) {
        const int32_t slot = CT_MAX_FACE_NODES * f + i;
        if (pass == 0)
          skin->local[slot] = ct_search(skin->nodes, skin->node, surface->facet[f].node[i]);
        const int64_t k = skin->start[skin->local[slot] + 1]++;
        if (pass == 1) skin->slot[k] = slot;
      }
    }
  }
  return CONTACT_OK;
}

/* A facet's normal at one of its nodes, with the weight that Max found to be exact on a sphere: the
 * sine of the corner's angle over the lengths of its two edges. */
static ct_vector weighted_normal(const ct_placed *facet, int32_t i) {
  const ct_element *e = facet->element;
  double xi[3];
  /* A hair inside, because a collapsed corner or a quarter-point edge has no normal. */
  for (int32_t k = 0; k < 3; k++) xi[k] = e->node[i][k] + 1e-9 * (e->centre[k] - e->node[i][k]);
  const ct_map map = ct_map_at_point(facet, xi);
  const ct_vector normal = vec_unit(ct_map_normal(&map));
  if (i >= e->corners) return normal;
  const ct_vector next = vec_minus(facet->x[(i + 1) % e->corners], facet->x[i]);
  const ct_vector last = e->dimension == 1
                             ? vec_axis(2)
                             : vec_minus(facet->x[(i + e->corners - 1) % e->corners], facet->x[i]);
  const double weight =
      vec_length(vec_cross(next, last)) / vec_dot(next, next) / vec_dot(last, last);
  return vec_scale(weight > 0 && isfinite(weight) ? weight : 1 / pow(ct_diameter(facet), 2),
                   normal);
}

contact_status ct_skin_create(ct_arena *arena, const contact_surface *surface, ct_skin *skin) {
  SCOPE(scratch, arena->context);
  ct_vector *own = NULL;
  *skin = (ct_skin){.surface = surface};
  TRY(number_nodes(arena, skin));
  NEW(scratch, own, CT_MAX_FACE_NODES * surface->facets);
  NEW(arena, skin->normal, CT_MAX_FACE_NODES * surface->facets);
  for (int32_t f = 0; f < surface->facets; f++) {
    ct_placed facet;
    ct_surface_place(surface, f, &facet);
    for (int32_t i = 0; i < facet.element->nodes; i++) {
      own[CT_MAX_FACE_NODES * f + i] = weighted_normal(&facet, i);
    }
  }
  for (int32_t node = 0; node < skin->nodes; node++) {
    FOR_ENTRIES(a, skin, node) {
      const ct_vector direction = vec_unit(own[skin->slot[a]]);
      ct_vector sum = {{0}};
      FOR_ENTRIES(b, skin, node) {
        const ct_vector other = own[skin->slot[b]];
        if (vec_dot(direction, other) >= CT_SMOOTH * vec_length(other))
          sum = vec_add(sum, 1, other);
      }
      skin->normal[skin->slot[a]] = vec_unit(sum);
    }
  }
  return CONTACT_OK;
}
