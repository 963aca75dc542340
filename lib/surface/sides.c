#include "surface/sides.h"

#include "core/disjoint_sets.h"
#include "surface/side_point.h"

/* Normals that differ by less than this angle are those of one plane, with rounded coordinates. */
static const double COPLANAR = 3e-4;

/* The least angle of a crease: between two surfaces that are known to be plane or round, and
 * between facets of an unknown one, where a smaller angle is taken for curvature. */
static const double KNOWN_CREASE = 0.01;
static const double UNKNOWN_CREASE = 0.25;

/* The cosine of the sharpest kink that may stand for a curve, 56 degrees. Gmsh gives a small circle
 * seven sides, while a hexagon is meant as one. */
static const double COARSEST_CURVE = 0.56;

/* A crease has a corner where it turns by more than about this angle. */
static const double CORNER_TURN = 0.5;

static bool are_parallel(ct_vector a, ct_vector b) { return vec_distance(a, b) < COPLANAR; }

static int32_t corners_of(const ct_sides *s, int32_t facet) {
  return s->surface.facet[facet].element->corners;
}

/* `*straight` tells whether its normals are all alike. */
static ct_facet_form measure_facet(const ct_sides *s, int32_t f, bool *straight) {
  ct_side_point p;
  ct_sides_place(s, f, &p);
  ct_facet_point_update(&p.facet, &p.at);
  const ct_element *e = p.facet.element;
  ct_facet_form form = {p.at.x, p.at.normal, .size = ct_diameter(&p.facet), .round = -1};
  for (int32_t q = 0; q < e->stiffness.rule.count; q++) {
    const ct_map map = ct_map_at(&p.facet, &e->stiffness.shape[q]);
    form.area += e->stiffness.rule.weight[q] * vec_length(ct_map_normal(&map));
  }
  *straight = true;
  for (int32_t i = 0; i < e->corners; i++) {
    COPY(p.at.xi, e->node[i], 3);
    ct_facet_point_update(&p.facet, &p.at);
    *straight = *straight && are_parallel(p.at.normal, form.normal);
  }
  return form;
}

/* Whether a corner node is surrounded by facets of one plane. */
static bool is_inside_plane(const ct_sides *s, const bool *straight, int32_t node) {
  const ct_vector normal = s->form[ct_slot_facet(s->skin.slot[s->skin.start[node]])].normal;
  FOR_ENTRIES(k, &s->skin, node) {
    const int32_t f = ct_slot_facet(s->skin.slot[k]);
    const int32_t i = s->skin.slot[k] % CT_MAX_FACE_NODES;
    if (i >= corners_of(s, f) || s->neighbours[f].facet[i] < 0) return false;
    if (!straight[f] || !are_parallel(normal, s->form[f].normal)) return false;
  }
  return true;
}

static contact_status new_sets(ct_arena *arena, int32_t count, int32_t **parent) {
  NEW(arena, *parent, count);
  for (int32_t i = 0; i < count; i++) (*parent)[i] = i;
  return CONTACT_OK;
}

/* A strip of coplanar facets without a node inside may just as well be a facet of a cylinder. */
static contact_status find_planes(ct_arena *arena, ct_sides *s) {
  SCOPE(scratch, arena->context);
  const int32_t facets = s->surface.facets;
  bool *straight = NULL;
  int32_t *plane = NULL;
  NEW(arena, s->form, facets);
  NEW(scratch, straight, facets);
  TRY(new_sets(scratch, facets, &plane));
  for (int32_t f = 0; f < facets; f++) s->form[f] = measure_facet(s, f, &straight[f]);

  for (int32_t f = 0; f < facets; f++) {
    for (int32_t edge = 0; straight[f] && edge < corners_of(s, f); edge++) {
      const int32_t g = s->neighbours[f].facet[edge];
      if (g > f && straight[g] && are_parallel(s->form[f].normal, s->form[g].normal))
        ct_sets_join(plane, f, g);
    }
  }
  for (int32_t node = 0; node < s->skin.nodes; node++) {
    if (!is_inside_plane(s, straight, node)) continue;
    s->form[ct_set_of(plane, ct_slot_facet(s->skin.slot[s->skin.start[node]]))].plane = true;
  }
  for (int32_t f = 0; f < facets; f++) {
    s->form[f].plane = s->form[ct_set_of(plane, f)].plane;
    s->form[f].flat_patch = straight[f];
  }
  return CONTACT_OK;
}

/* A smooth surface would have the mean normal of the facets at each corner. A plane neighbour is no
 * sign of curvature, and has no say. */
static contact_status find_turns(ct_arena *arena, ct_sides *s) {
  SCOPE(scratch, arena->context);
  int32_t *plane = NULL;
  NEW(scratch, plane, s->surface.facets);
  for (int32_t f = 0; f < s->surface.facets; f++) plane[f] = s->form[f].plane;
  TRY(ct_skin_normals(arena, &s->skin, plane, COARSEST_CURVE, &s->turn));
  for (int32_t f = 0; f < s->surface.facets; f++) {
    ct_side_point p;
    ct_sides_place(s, f, &p);
    for (int32_t i = 0; !plane[f] && i < corners_of(s, f); i++) {
      ct_vector *turn = &s->turn[CT_MAX_FACE_NODES * f + i];
      COPY(p.at.xi, p.facet.element->node[i], 3);
      ct_facet_point_update(&p.facet, &p.at);
      *turn = vec_minus(*turn, p.at.normal);
    }
  }
  return CONTACT_OK;
}

/* The normal of a facet at a point of its outline: that of its round surface, or its own. */
static ct_vector normal_at(const ct_sides *s, int32_t f, ct_vector x) {
  ct_side_point p;
  if (s->form[f].round >= 0) {
    (void)ct_round_distance(&s->round[s->form[f].round], x, &p.at.normal);
  } else if (s->form[f].flat_patch) {
    return s->form[f].normal;
  } else {
    ct_sides_place(s, f, &p);
    (void)ct_closest(&p.facet, x, &p.at);
  }
  return p.at.normal;
}

static ct_edge_kind classify_edge(const ct_sides *s, int32_t f, int32_t edge) {
  const int32_t g = s->neighbours[f].facet[edge];
  ct_placed facet;
  ct_vector along;
  ct_surface_place(&s->surface, f, &facet);
  const ct_vector x = ct_edge_at(&facet, edge, 0.5, &along);
  if (s->surface.dimension == 2) along = vec_scale(2 * edge - 1, vec_axis(2));
  if (g < 0) return vec_length(along) > 0 ? CT_CONVEX_EDGE : CT_SMOOTH_EDGE;

  const ct_vector own = normal_at(s, f, x);
  const ct_vector other = normal_at(s, g, x);
  const bool known = ct_form_is_known(&s->form[f]) && ct_form_is_known(&s->form[g]);
  if (vec_distance(own, other) < (known ? KNOWN_CREASE : UNKNOWN_CREASE)) return CT_SMOOTH_EDGE;
  return vec_dot(vec_cross(own, other), along) > 0 ? CT_CONVEX_EDGE : CT_CONCAVE_EDGE;
}

static contact_status find_patches(ct_arena *arena, ct_sides *s) {
  const int32_t facets = s->surface.facets;
  TRY(new_sets(arena, facets, &s->patch));
  TRY(new_sets(arena, facets, &s->component));
  for (int32_t f = 0; f < facets; f++) {
    for (int32_t edge = 0; edge < corners_of(s, f); edge++) {
      const int32_t g = s->neighbours[f].facet[edge];
      s->form[f].edge[edge] = (uint8_t)classify_edge(s, f, edge);
      if (g >= 0) ct_sets_join(s->component, f, g);
      if (g >= 0 && s->form[f].edge[edge] == CT_SMOOTH_EDGE) ct_sets_join(s->patch, f, g);
    }
  }

  for (int32_t f = 0; f < facets; f++) {
    s->component[f] = ct_set_of(s->component, f);
    s->patch[f] = ct_set_of(s->patch, f);
    ct_facet_form *first = &s->form[s->patch[f]];
    first->flat_patch &= s->form[f].flat_patch && are_parallel(first->normal, s->form[f].normal);
  }
  for (int32_t f = 0; f < facets; f++) s->form[f].flat_patch = s->form[s->patch[f]].flat_patch;
  return CONTACT_OK;
}

static contact_status find_normals(ct_arena *arena, ct_sides *s) {
  TRY(ct_skin_normals(arena, &s->skin, s->patch, CT_SMOOTH, &s->normal));
  for (int32_t f = 0; f < s->surface.facets; f++) {
    const ct_facet *facet = &s->surface.facet[f];
    for (int32_t i = 0; ct_form_is_known(&s->form[f]) && i < facet->element->nodes; i++) {
      ct_vector *normal = &s->normal[CT_MAX_FACE_NODES * f + i];
      if (s->form[f].round >= 0) {
        /* The tip of a cone has no normal but that of each facet. */
        const ct_vector x = ct_surface_position(&s->surface, facet->node[i]);
        const ct_round *round = &s->round[s->form[f].round];
        const bool on_axis = vec_length(vec_reject(vec_minus(x, round->centre), round->axis)) <
                             1e-2 * s->form[f].size;
        *normal = normal_at(s, f, round->kind == CT_CONE && on_axis ? s->form[f].centre : x);
      } else if (!are_parallel(*normal, s->form[f].normal)) {
        *normal = s->form[f].normal; /* The mean has taken in a fillet. */
      }
    }
  }
  return CONTACT_OK;
}

/* The tip of a cone is sharp although none of its edges is. */
static bool is_tip(const ct_sides *s, int32_t node) {
  const ct_facet_form *first = NULL;
  FOR_ENTRIES(k, &s->skin, node) {
    const ct_facet_form *form = &s->form[ct_slot_facet(s->skin.slot[k])];
    if (form->round >= 0 && s->round[form->round].kind != CT_CONE) continue;
    if (!first) first = form;
    if (vec_dot(first->normal, form->normal) < CT_SMOOTH) return true;
  }
  return false;
}

/* The directions in which creases leave a node cancel unless it is a corner. */
static contact_status classify_nodes(ct_arena *arena, ct_sides *s) {
  SCOPE(scratch, arena->context);
  ct_vector *sum = NULL;
  NEW(scratch, sum, s->skin.nodes);
  NEW(arena, s->node_kind, s->skin.nodes);
  for (int32_t f = 0; f < s->surface.facets; f++) {
    const int32_t *local = s->skin.local + CT_MAX_FACE_NODES * f;
    ct_placed facet;
    ct_surface_place(&s->surface, f, &facet);
    const ct_element *e = facet.element;
    for (int32_t edge = 0; edge < e->corners; edge++) {
      if (s->form[f].edge[edge] == CT_SMOOTH_EDGE || s->neighbours[f].facet[edge] > f) continue;
      if (e->dimension == 2 && e->order == 2) s->node_kind[local[e->corners + edge]] = CT_EDGE_NODE;
      for (int32_t end = 0; end < e->dimension; end++) {
        const int32_t node = local[(edge + end) % e->corners];
        ct_vector along;
        (void)ct_edge_at(&facet, edge, end, &along);
        sum[node] = vec_add(sum[node], 1 - 2 * end, vec_unit(along));
        const bool turns = e->dimension == 1 || vec_length(sum[node]) > CORNER_TURN;
        s->node_kind[node] = turns ? CT_CORNER_NODE : CT_EDGE_NODE;
      }
    }
  }
  for (int32_t node = 0; s->surface.dimension == 3 && node < s->skin.nodes; node++) {
    if (s->node_kind[node] == CT_FACE_NODE && is_tip(s, node)) s->node_kind[node] = CT_CORNER_NODE;
  }
  return CONTACT_OK;
}

/* Without the solids, each side is taken for one body. Of a surface that touches itself, a closed
 * component is a body, while the open ones may all be the fronts and backs of one. */
static contact_status guess_bodies(contact_context *context, const ct_sides *s) {
  SCOPE(scratch, context);
  bool *open = NULL;
  NEW(scratch, open, s->surface.facets);
  for (int32_t f = 0; f < s->surface.facets; f++) {
    for (int32_t edge = 0; edge < corners_of(s, f); edge++)
      open[s->component[f]] |= s->neighbours[f].facet[edge] < 0 && s->form[f].edge[edge];
  }
  for (int32_t f = 0; f < s->surface.facets; f++) {
    const int32_t component = s->component[f];
    s->surface.facet[f].body = !s->itself ? f >= s->split : open[component] ? 0 : 1 + component;
  }
  return CONTACT_OK;
}

contact_status ct_sides_create(ct_arena *arena, const contact_surface *surface,
                               const contact_surface *against, const ct_pairing_rules *rules,
                               ct_sides *sides) {
  ct_sides *s = sides;
  *s = (ct_sides){*rules, *surface, .split = surface->facets, .itself = !against};
  s->surface.arena = (ct_arena){.context = arena->context};
  s->surface.facet = NULL;
  s->surface.facets = 0;
  TRY(ct_defer(arena, ct_arena_release, &s->surface.arena));
  for (int32_t f = 0; f < surface->facets; f++)
    TRY(ct_surface_append(&s->surface, &surface->facet[f]));
  for (int32_t f = 0; against && f < against->facets; f++)
    TRY(ct_surface_append(&s->surface, &against->facet[f]));

  TRY(ct_skin_create(arena, &s->surface, &s->skin));
  TRY(ct_skin_neighbours(arena, &s->skin, s->split, &s->neighbours));
  TRY(ct_tree_create(arena, &s->surface, &s->tree));
  TRY(find_planes(arena, s));
  TRY(find_turns(arena, s));
  if (!rules->faceted) TRY(ct_sides_find_rounds(arena, s));
  TRY(find_patches(arena, s));
  TRY(find_normals(arena, s));
  TRY(classify_nodes(arena, s));
  return rules->solids ? CONTACT_OK : guess_bodies(arena->context, s);
}

bool ct_sides_may_touch(const ct_sides *sides, int32_t facet, int32_t other) {
  const ct_pairing_rules *rules = &sides->rules;
  if (!sides->itself) return (facet < sides->split) != (other < sides->split);
  return facet != other && !(rules->excludes && rules->excludes(rules->data, facet, other));
}
