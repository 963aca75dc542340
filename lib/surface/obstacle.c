/* Contact with rigid planes, spheres and cylinders. */
#include "linalg/dense.h"
#include "surface/multipliers.h"
#include "surface/pairing.h"

/* The slip, as a fraction of the radius, within which a curved obstacle's normal stays true. */
static const double SMALL_ANGLE = 0.1;

/* A facet has its back to an obstacle if the cosine between their normals is above this. */
static const double AVERTED = 0.1;

contact_status ct_obstacle_read(contact_context *context, int32_t dimension,
                                const contact_obstacle *theirs, contact_obstacle *obstacle) {
  contact_obstacle *o = obstacle;
  TRY(ct_struct_read(context, "obstacle", theirs, o, sizeof *o));
  REQUIRE(context, (uint32_t)o->shape <= CONTACT_SHAPE_CYLINDER, "there is no shape number %d",
          o->shape);
  REQUIRE(context, o->shape != CONTACT_SHAPE_CYLINDER || dimension == 3,
          "a cylinder needs three dimensions; in two, use a circle");
  if (dimension == 2) o->point[2] = o->direction[2] = 0;
  if (o->shape == CONTACT_SHAPE_SPHERE) ZERO(o->direction, 3);
  TRY(ct_require_finite(context, "the obstacle's point", 3, o->point));
  TRY(ct_require_finite(context, "the obstacle's direction", 3, o->direction));
  REQUIRE(context, o->shape == CONTACT_SHAPE_SPHERE || ct_normalise(3, o->direction) > 0,
          "the obstacle's %s is zero", o->shape == CONTACT_SHAPE_PLANE ? "normal" : "axis");
  REQUIRE(context, o->shape == CONTACT_SHAPE_PLANE || (o->radius > 0 && isfinite(o->radius)),
          "the obstacle's radius is %g; it must be positive", o->radius);
  REQUIRE(context, o->shape != CONTACT_SHAPE_PLANE || !o->hollow,
          "a plane cannot be hollow; turn its normal round");
  return CONTACT_OK;
}

double ct_obstacle_distance(const contact_obstacle *obstacle, ct_vector x, ct_vector *normal) {
  const ct_vector offset = vec_minus(x, vec_load(3, obstacle->point));
  ct_vector frame[3] = {vec_load(3, obstacle->direction)};
  *normal = frame[0];
  if (obstacle->shape == CONTACT_SHAPE_PLANE) return vec_dot(offset, *normal);
  const ct_vector radial = vec_reject(offset, frame[0]);
  const double sign = obstacle->hollow ? -1 : 1;
  vec_complete_frame(2, 1, frame); /* At the very centre, any direction serves. */
  *normal = vec_scale(sign, vec_length(radial) > 0 ? vec_unit(radial) : frame[1]);
  return sign * (vec_length(radial) - obstacle->radius);
}

/* Whether the facet in a slot could come to lie on the obstacle at that node. */
static bool faces_obstacle(const ct_sides *side, const ct_site *point, int32_t slot) {
  return vec_dot(side->normal[slot], point[side->skin.local[slot]].normal) < -CT_FACING;
}

/* A node on a crease takes its area from the patches that face the obstacle, if any does. So a wall
 * that is named too does not dilute the pressure along its foot. */
static bool bears(const ct_sides *side, const ct_site *point, int32_t slot) {
  if (faces_obstacle(side, point, slot)) return true;
  FOR_ENTRIES(k, &side->skin, side->skin.local[slot]) {
    const int32_t other = side->skin.slot[k];
    if (faces_obstacle(side, point, other) &&
        side->patch[ct_slot_facet(other)] != side->patch[ct_slot_facet(slot)])
      return false;
  }
  return true;
}

/* Adds the integrals of one facet's multipliers times its shape functions. */
static contact_status integrate_facet(const ct_sides *side, int32_t index, ct_site *point,
                                      ct_triplets *integrals) {
  ct_placed facet;
  ct_face_matrix mass;
  ct_face_matrix basis;
  ct_surface_place(&side->surface, index, &facet);
  ct_facet_mass(side->surface.hypothesis, &facet, &mass);
  ct_multipliers(facet.element, &mass, true, side->rules.compliant, &basis);
  const int32_t n = facet.element->nodes;
  for (int32_t i = 0; i < n; i++) {
    const int32_t p = side->skin.local[CT_MAX_FACE_NODES * index + i];
    if (!bears(side, point, CT_MAX_FACE_NODES * index + i)) continue;
    for (int32_t j = 0; j < n; j++) {
      const double integral = ct_dot(n, basis.at[i], mass.at[j]);
      TRY(ct_triplets_add(integrals, facet.node[j], p, integral));
      point[p].area += integral;
    }
  }
  return CONTACT_OK;
}

/* A node on the axis that only facets along the axis reach has no area. */
static contact_status weigh_bare_nodes(const ct_skin *skin, ct_site *point,
                                       ct_triplets *integrals) {
  double most = 0;
  for (int32_t p = 0; p < skin->nodes; p++) most = fmax(most, point[p].area);
  REQUIRE(integrals->arena->context, most > 0, "the surface has no area");
  for (int32_t p = 0; p < skin->nodes; p++) {
    if (point[p].area > 0) continue;
    point[p].area = 1e-30 * most;
    TRY(ct_triplets_add(integrals, skin->node[p], p, point[p].area));
  }
  return CONTACT_OK;
}

/* Leaves the distance of each node as its gap. */
static void place_points(const ct_sides *side, const contact_obstacle *obstacle, ct_site *point) {
  for (int32_t p = 0; p < side->skin.nodes; p++) {
    point[p].node = side->skin.node[p];
    point[p].x = ct_surface_position(&side->surface, point[p].node);
    point[p].gap = ct_obstacle_distance(obstacle, point[p].x, &point[p].normal);
    point[p].size =
        obstacle->shape == CONTACT_SHAPE_PLANE ? (double)INFINITY : SMALL_ANGLE * obstacle->radius;
  }
}

/* A weight may be negative, so the gap is kept from falling below that of every node. */
static contact_status weigh_gaps(const ct_skin *skin, contact_pairing *pairing) {
  SCOPE(scratch, skin->surface->arena.context);
  const ct_sparse *w = &pairing->weights[0];
  ct_site *node = NULL;
  CLONE(scratch, node, pairing->point, pairing->points);
  for (int32_t p = 0; p < pairing->points; p++) {
    ct_site *point = &pairing->point[p];
    double mean = 0;
    double least = INFINITY;
    point->bend = 1;
    FOR_ENTRIES(k, w, p) {
      const ct_site *other = &node[ct_search(skin->nodes, skin->node, w->row[k])];
      const double cosine = vec_dot(point->normal, other->normal);
      mean += w->value[k] * other->gap;
      least = fmin(least, other->gap);
      if (cosine >= CT_SMOOTH) point->bend += w->value[k] * (cosine - 1);
    }
    point->gap = point->bend * fmax(mean, least);
  }
  return CONTACT_OK;
}

static bool is_averted(const ct_skin *skin, const ct_site *point) {
  for (int32_t p = 0; p < skin->nodes; p++) {
    FOR_ENTRIES(k, skin, p) {
      if (vec_dot(skin->normal[skin->slot[k]], point[p].normal) < AVERTED) return false;
    }
  }
  return true;
}

contact_status ct_pairing_create_rigid(const ct_sides *side, const contact_obstacle *obstacle,
                                       contact_pairing **out) {
  const contact_surface *surface = &side->surface;
  const ct_skin *skin = &side->skin;
  SCOPE(arena, surface->arena.context);
  SCOPE(scratch, arena->context);
  contact_pairing *pairing = NULL;
  NEW(arena, pairing, 1);
  *pairing = (contact_pairing){.dimension = surface->dimension, .points = skin->nodes};
  NEW(arena, pairing->point, skin->nodes);
  place_points(side, obstacle, pairing->point);

  ct_triplets integrals[2] = {{.arena = scratch, .rows = surface->nodes, .columns = skin->nodes}};
  integrals[1] = integrals[0];
  for (int32_t f = 0; f < surface->facets; f++)
    TRY(integrate_facet(side, f, pairing->point, &integrals[0]));
  TRY(weigh_bare_nodes(skin, pairing->point, &integrals[0]));
  TRY(ct_pairing_set_weights(arena, side, integrals, pairing));
  TRY(weigh_gaps(skin, pairing));
  if (is_averted(skin, pairing->point)) pairing->fault = CT_OBSTACLE_BEHIND;
  return ct_pairing_finish(arena, surface, pairing, out);
}

contact_status contact_pairing_create_rigid(const contact_surface *surface,
                                            const contact_obstacle *obstacle,
                                            contact_pairing **out) {
  BEGIN_CREATE(surface, out);
  ct_sides side; /* It must outlive the scope that releases it. */
  SCOPE(scratch, surface->arena.context);
  contact_obstacle checked;
  TRY(ct_obstacle_read(scratch->context, surface->dimension, obstacle, &checked));
  TRY(ct_sides_create(scratch, surface, NULL, &(ct_pairing_rules){.faceted = true}, &side));
  TRY(ct_pairing_create_rigid(&side, &checked, out));
  ct_pairing_log(*out, NULL);
  return CONTACT_OK;
}
