#include "surface/surface.h"

enum { MOST_FACETS = INT32_MAX / CT_MAX_FACE_NODES, MOST_DIGITS = 10 };

contact_status contact_surface_create(contact_context *context, contact_hypothesis hypothesis,
                                      int32_t nodes, const double *coordinates,
                                      contact_surface **out) {
  BEGIN_CREATE(context, out);
  REQUIRE(context, (uint32_t)hypothesis <= CONTACT_3D, "there is no hypothesis number %d",
          hypothesis);
  REQUIRE(context, nodes >= 0 && nodes <= INT32_MAX / 3 && coordinates,
          "a surface needs coordinates, of at most %d nodes", INT32_MAX / 3);
  SCOPE(arena, context);
  contact_surface *surface = NULL;
  NEW(arena, surface, 1);
  *surface = (contact_surface){.hypothesis = hypothesis,
                               .dimension = ct_dimension_of(hypothesis),
                               .nodes = nodes,
                               .coordinates = coordinates};
  surface->arena = ct_arena_move(arena);
  *out = surface;
  return CONTACT_OK;
}

void contact_surface_destroy(contact_surface *surface) {
  if (surface) ct_arena_close(&surface->arena);
}

void ct_surface_place(const contact_surface *surface, int32_t facet, ct_placed *placed) {
  ct_place(surface->facet[facet].element, surface->dimension, surface->coordinates,
           surface->facet[facet].node, NULL, placed);
}

contact_status ct_surface_append(contact_surface *surface, const ct_facet *facet) {
  REQUIRE(surface->arena.context, surface->facets < MOST_FACETS,
          "a surface holds at most %d facets", MOST_FACETS);
  RESERVE(&surface->arena, surface->facet, surface->facets + 1);
  surface->facet[surface->facets++] = *facet;
  return CONTACT_OK;
}

int32_t ct_digits_to_write(double x, int32_t least) {
  int32_t digits = least;
  for (; x != 0 && digits < MOST_DIGITS; digits++) {
    const double units = x / pow(10, floor(log10(fabs(x))) - digits + 1);
    if (fabs(units - round(units)) < 1e-4 / pow(10, MOST_DIGITS - digits)) break;
  }
  return digits;
}

/* Whether the normal turns over somewhere inside the facet. */
static bool is_folded(const ct_placed *facet, ct_vector normal) {
  const ct_sampling *fine = &facet->element->fine;
  for (int32_t q = 0; q < fine->rule.count; q++) {
    const ct_map map = ct_map_at(facet, &fine->shape[q]);
    if (!(vec_dot(ct_map_normal(&map), normal) > 0)) return true;
  }
  return false;
}

/* Checks the facet just stored at `index`, and turns it away from `inside`. */
static contact_status orient(const contact_surface *surface, int32_t index, const double *inside) {
  contact_context *context = surface->arena.context;
  ct_facet *facet = &surface->facet[index];
  ct_placed placed;
  ct_surface_place(surface, index, &placed);
  const ct_map centre = ct_map_at_point(&placed, facet->element->centre);
  const double area = vec_length(ct_map_normal(&centre));
  REQUIRE(context, area > 0 && isfinite(area),
          "facet %d has no area, or a coordinate is not finite", index);
  REQUIRE(context, !is_folded(&placed, ct_map_normal(&centre)),
          "facet %d is folded; a %s takes its corners first, in turn, and then any middle nodes",
          index, contact_cell_name(facet->element->kind));
  REQUIRE(context, ct_hoop_factor(surface->hypothesis, centre.x) >= -1e-9 * area,
          "facet %d has a negative radius x", index);
  if (!inside) return CONTACT_OK;
  const ct_vector outwards = vec_minus(centre.x, vec_load(surface->dimension, inside));
  const double depth = vec_dot(outwards, ct_map_normal(&centre)) / area;
  REQUIRE(context, fabs(depth) > 0, "the point inside the solid lies on facet %d itself", index);
  facet->depth = fabs(depth);
  for (int32_t i = 0; depth < 0 && i < facet->element->nodes; i++) {
    facet->node[i] = placed.node[facet->element->mirror[i]];
  }
  return CONTACT_OK;
}

contact_status contact_surface_add_facets(contact_surface *surface, contact_cell kind,
                                          int32_t count, const int32_t *nodes, int32_t base,
                                          const double *inside) {
  REQUIRE_HANDLE(surface);
  ct_arena *arena = &surface->arena;
  TRY(ct_elements_require(arena, &surface->elements, kind));
  const ct_element *element = surface->elements.of[kind];
  REQUIRE(arena->context, element->dimension == surface->dimension - 1,
          "a %s is not a facet in %d dimensions", contact_cell_name(kind), surface->dimension);
  REQUIRE(arena->context, count >= 0 && count <= MOST_FACETS - surface->facets,
          "cannot add %d facets: a surface holds from 0 to %d", count, MOST_FACETS);
  const int32_t n = element->nodes;
  TRY(ct_require_indices(arena->context, "the nodes of facets", count * n, nodes, base,
                         surface->nodes));
  RESERVE(arena, surface->facet, surface->facets + count);
  for (int32_t f = 0; f < count; f++) {
    ct_facet *facet = &surface->facet[surface->facets + f];
    *facet = (ct_facet){.element = element, .body = -1};
    for (int32_t i = 0; i < n; i++) facet->node[i] = nodes[f * n + i] - base;
    TRY(orient(surface, surface->facets + f, inside ? inside + surface->dimension * f : NULL));
  }
  surface->facets += count;
  return CONTACT_OK;
}
