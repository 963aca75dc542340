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

contact_status ct_skin_normals(ct_arena *arena, const ct_skin *skin, const int32_t *patch,
                               double cosine, ct_vector **normal) {
  SCOPE(scratch, arena->context);
  const contact_surface *surface = skin->surface;
  ct_vector *own = NULL;
  NEW(scratch, own, CT_MAX_FACE_NODES * surface->facets);
  NEW(arena, *normal, CT_MAX_FACE_NODES * surface->facets);
  for (int32_t f = 0; f < surface->facets; f++) {
    ct_placed facet;
    ct_surface_place(surface, f, &facet);
    for (int32_t i = 0; i < facet.element->nodes; i++) {
      own[CT_MAX_FACE_NODES * f + i] = weighted_normal(&facet, i);
    }
  }

  for (int32_t node = 0; node < skin->nodes; node++) {
    FOR_ENTRIES(a, skin, node) {
      const int32_t slot = skin->slot[a];
      const ct_vector direction = vec_unit(own[slot]);
      ct_vector sum = {{0}};
      FOR_ENTRIES(b, skin, node) {
        const ct_vector other = own[skin->slot[b]];
        if (patch && patch[ct_slot_facet(slot)] != patch[ct_slot_facet(skin->slot[b])]) continue;
        if (vec_dot(direction, other) >= cosine * vec_length(other)) sum = vec_add(sum, 1, other);
      }
      (*normal)[slot] = vec_unit(sum);
    }
  }
  return CONTACT_OK;
}

contact_status ct_skin_create(ct_arena *arena, const contact_surface *surface, ct_skin *skin) {
  *skin = (ct_skin){.surface = surface};
  TRY(number_nodes(arena, skin));
  return ct_skin_normals(arena, skin, NULL, CT_SMOOTH, &skin->normal);
}

static bool same_corners(const ct_facet *a, const ct_facet *b) {
  for (int32_t i = 0; i < a->element->corners; i++) {
    bool found = false;
    for (int32_t j = 0; j < b->element->corners; j++) found = found || a->node[i] == b->node[j];
    if (!found) return false;
  }
  return true;
}

/* For messages: a facet's number in the surface that it was added to. */
static int32_t number_of(int32_t facet, int32_t split) {
  return facet < split ? facet : facet - split;
}

static const char *owner_of(int32_t facet, int32_t split) {
  return facet < split ? "" : " of the second surface";
}

static contact_status refuse_repeat(contact_context *context, const ct_skin *skin, int32_t split,
                                    int32_t f) {
  const ct_facet *facet = skin->surface->facet;
  FOR_ENTRIES(k, skin, skin->local[CT_MAX_FACE_NODES * f]) {
    const int32_t g = ct_slot_facet(skin->slot[k]);
    if (g >= f || !same_corners(&facet[f], &facet[g]) || !same_corners(&facet[g], &facet[f]))
      continue;
    REQUIRE(context, (f < split) == (g < split),
            "the two sides share a facet; give each side faces and nodes of its own, or let one "
            "surface touch itself");
    return FAIL(context, CONTACT_ERROR_INPUT, "facet %d%s repeats facet %d", number_of(f, split),
                owner_of(f, split), number_of(g, split));
  }
  return CONTACT_OK;
}

/* -1 if the facet in `slot` runs against edge `edge` of another that starts at the same node, as a
 * neighbour should; 1 if it runs along it; 0 if it does not have that edge. */
static int32_t sense_along(const ct_facet *facets, int32_t slot, const ct_facet *own,
                           int32_t edge) {
  const ct_facet *other = &facets[ct_slot_facet(slot)];
  const int32_t i = slot % CT_MAX_FACE_NODES;
  const int32_t corners = other->element->corners;
  if (other == own || i >= corners) return 0;
  if (corners == 2) return i == edge ? 1 : -1;
  const int32_t end = own->node[(edge + 1) % own->element->corners];
  if (end == own->node[edge]) return 0; /* Collapsed. */
  return (other->node[(i + 1) % corners] == end) -
         (other->node[(i + corners - 1) % corners] == end);
}

/* An edge that more than two facets share has no one neighbour. */
static contact_status find_neighbour(contact_context *context, const ct_skin *skin, int32_t split,
                                     int32_t f, int32_t edge, int32_t *neighbour) {
  const ct_facet *facet = skin->surface->facet;
  int32_t count = 0;
  int32_t sense = 0;
  int32_t g = -1;
  FOR_ENTRIES(k, skin, skin->local[CT_MAX_FACE_NODES * f + edge]) {
    const int32_t found = sense_along(facet, skin->slot[k], &facet[f], edge);
    if (found == 0 || (ct_slot_facet(skin->slot[k]) < split) != (f < split)) continue;
    count++;
    sense = found;
    g = ct_slot_facet(skin->slot[k]);
  }
  *neighbour = count == 1 && sense < 0 ? g : -1;
  /* Facets that know their solids may belong to two that meet in this edge alone. */
  REQUIRE(context, count != 1 || sense < 0 || (facet[f].depth > 0 && facet[g].depth > 0),
          "facets %d and %d%s are neighbours but turn opposite ways; reverse one, or give points "
          "inside the solid",
          number_of(f, split), number_of(g, split), owner_of(f, split));
  return CONTACT_OK;
}

contact_status ct_skin_neighbours(ct_arena *arena, const ct_skin *skin, int32_t split,
                                  ct_neighbours **out) {
  const contact_surface *surface = skin->surface;
  NEW(arena, *out, surface->facets);
  for (int32_t f = 0; f < surface->facets; f++) TRY(refuse_repeat(arena->context, skin, split, f));
  for (int32_t f = 0; f < surface->facets; f++) {
    for (int32_t edge = 0; edge < surface->facet[f].element->corners; edge++)
      TRY(find_neighbour(arena->context, skin, split, f, edge, &(*out)[f].facet[edge]));
  }
  return CONTACT_OK;
}
