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

/* Adds the integrals of one facet's multipliers times its shape functions. */
static contact_status integrate_facet(const ct_skin *skin, int32_t index, ct_site *point,
                                      ct_triplets *integrals) {
  ct_placed facet;
  ct_face_matrix mass;
  ct_face_matrix basis;
  ct_surface_place(skin->surface, index, &facet);
  ct_facet_mass(skin->surface->hypothesis, &facet, &mass);
  ct_multipliers(facet.element, &mass, true, skin->surface->compliant, &basis);
  const int32_t n = facet.element->nodes;
  for (int32_t i = 0; i < n; i++) {
    const int32_t p = skin->local[CT_MAX_FACE_NODES * index + i];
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

static void measure(const ct_skin *skin, const contact_obstacle *obstacle,
                    contact_pairing *pairing) {
  const int32_t d = pairing->dimension;
  const double *x = skin->surface->coordinates;
  const ct_sparse *w = &pairing->weights;
  for (int32_t p = 0; p < pairing->points; p++) {
    ct_site *point = &pairing->point[p];
    FOR_ENTRIES(k, w, p) {
      point->gap += w->value[k] *
                    ct_obstacle_distance(obstacle, vec_load(d, x + d * w->row[k]), &point->normal);
    }
    point->node = skin->node[p];
    point->size =
        obstacle->shape == CONTACT_SHAPE_PLANE ? (double)INFINITY : SMALL_ANGLE * obstacle->radius;
    (void)ct_obstacle_distance(obstacle, vec_load(d, x + d * point->node), &point->normal);
  }
}

static bool is_averted(const ct_skin *skin, const ct_site *point) {
  for (int32_t p = 0; p < skin->nodes; p++) {
    FOR_ENTRIES(k, skin, p) {
      if (vec_dot(skin->normal[skin->slot[k]], point[p].normal) < AVERTED) return false;
    }
  }
  return true;
}

contact_status ct_pairing_create_rigid(const contact_surface *surface,
                                       const contact_obstacle *obstacle, contact_pairing **out) {
  BEGIN_CREATE(surface, out);
  SCOPE(arena, surface->arena.context);
  SCOPE(scratch, arena->context);
  contact_obstacle checked;
  ct_skin skin;
  contact_pairing *pairing = NULL;
  TRY(ct_obstacle_read(arena->context, surface->dimension, obstacle, &checked));
  TRY(ct_skin_create(scratch, surface, &skin));
  NEW(arena, pairing, 1);
  *pairing = (contact_pairing){.dimension = surface->dimension, .points = skin.nodes};
  NEW(arena, pairing->point, skin.nodes);
  ct_triplets integrals = {.arena = scratch, .rows = surface->nodes, .columns = skin.nodes};
  for (int32_t f = 0; f < surface->facets; f++) {
    TRY(integrate_facet(&skin, f, pairing->point, &integrals));
  }
  TRY(weigh_bare_nodes(&skin, pairing->point, &integrals));
  TRY(ct_pairing_set_weights(arena, pairing, &integrals));
  measure(&skin, &checked, pairing);
  pairing->averted = is_averted(&skin, pairing->point);
  TRY(ct_pairing_set_bends(arena, pairing));
  for (int32_t p = 0; p < pairing->points; p++) pairing->point[p].gap *= pairing->point[p].bend;
  return ct_pairing_finish(arena, pairing, out);
}

contact_status contact_pairing_create_rigid(const contact_surface *surface,
                                            const contact_obstacle *obstacle,
                                            contact_pairing **out) {
  TRY(ct_pairing_create_rigid(surface, obstacle, out));
  ct_pairing_warn(*out, NULL);
  return CONTACT_OK;
}
