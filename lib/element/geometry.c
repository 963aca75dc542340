#include "element/geometry.h"

enum { LOCATE_STEPS = 20 };

/* Towards the closest point of a curved facet. Each gains the ratio of its radius to the distance,
 * so they are exact near the facet, where it matters. */
enum { CLOSEST_STEPS = 4 };

void ct_place(const ct_element *element, int32_t dimension, const double *coordinates,
              const int32_t *nodes, const int32_t *pick, ct_placed *placed) {
  placed->element = element;
  for (int32_t i = 0; i < element->nodes; i++) {
    placed->node[i] = nodes[pick ? pick[i] : i];
    placed->x[i] = vec_load(dimension, coordinates + dimension * placed->node[i]);
  }
}

/* Measured from the first node, so that a small cell far from the origin loses no digits. */
static ct_map relative_map(const ct_placed *placed, const ct_shape *shape) {
  const ct_element *element = placed->element;
  ct_map map = {0};
  for (int32_t i = 1; i < element->nodes; i++) {
    const ct_vector x = vec_minus(placed->x[i], placed->x[0]);
    map.x = vec_add(map.x, shape->value[i], x);
    for (int32_t k = 0; k < 3; k++) map.tangent[k] = vec_add(map.tangent[k], shape->slope[k][i], x);
  }
  if (element->dimension < 3) map.tangent[element->dimension] = vec_axis(2);
  return map;
}

ct_map ct_map_at(const ct_placed *placed, const ct_shape *shape) {
  ct_map map = relative_map(placed, shape);
  map.x = vec_add(map.x, 1, placed->x[0]);
  return map;
}

ct_map ct_map_at_point(const ct_placed *placed, const double xi[3]) {
  ct_shape shape;
  ct_element_shape(placed->element, xi, &shape);
  return ct_map_at(placed, &shape);
}

/* The gradients of the reference coordinates. */
static void invert(const ct_map *map, ct_vector dual[3]) {
  const double scale = 1 / ct_map_volume(map);
  for (int32_t k = 0; k < 3; k++) {
    dual[k] = vec_scale(scale, vec_cross(map->tangent[(k + 1) % 3], map->tangent[(k + 2) % 3]));
  }
}

void ct_map_gradients(const ct_map *map, int32_t nodes, const ct_shape *shape,
                      ct_vector *gradient) {
  ct_vector dual[3];
  invert(map, dual);
  for (int32_t i = 0; i < nodes; i++) {
    gradient[i] = vec_scale(shape->slope[0][i], dual[0]);
    for (int32_t k = 1; k < 3; k++) gradient[i] = vec_add(gradient[i], shape->slope[k][i], dual[k]);
  }
}

bool ct_locate(const ct_placed *placed, ct_vector target, const ct_vector *along, double xi[3],
               ct_shape *shape) {
  const ct_vector goal = vec_minus(target, placed->x[0]);
  for (int32_t step = 0; step < LOCATE_STEPS; step++) {
    ct_element_shape(placed->element, xi, shape);
    ct_map map = relative_map(placed, shape);
    if (along) map.tangent[2] = *along;
    ct_vector dual[3];
    invert(&map, dual);
    double moved = 0;
    for (int32_t k = 0; k < placed->element->dimension; k++) {
      const double change = vec_dot(dual[k], vec_minus(goal, map.x));
      xi[k] += change;
      moved += fabs(change);
      for (int32_t i = 0; i < placed->element->nodes; i++)
        shape->value[i] += change * shape->slope[k][i];
    }
    /* What is left is of the order of the square of the step, or nothing in a linear simplex. */
    if (moved < 1e-8 ||
        (placed->element->nodes == placed->element->dimension + 1 && isfinite(moved)))
      return true;
    if (!(moved < 10)) return false;
  }
  return false;
}

void ct_facet_point_update(const ct_placed *facet, ct_facet_point *spot) {
  ct_element_shape(facet->element, spot->xi, &spot->shape);
  const ct_map map = ct_map_at(facet, &spot->shape);
  spot->x = map.x;
  spot->normal = vec_unit(ct_map_normal(&map));
  if (vec_dot(spot->normal, spot->normal) > 0) return;
  /* A collapsed corner or a quarter-point edge has no normal of its own. */
  const ct_map centre = ct_map_at_point(facet, facet->element->centre);
  spot->normal = vec_unit(ct_map_normal(&centre));
}

void ct_edge_coordinates(const ct_element *facet, int32_t edge, double t, double xi[3]) {
  const double *to = facet->node[facet->dimension == 1 ? edge : (edge + 1) % facet->corners];
  for (int32_t k = 0; k < 3; k++) xi[k] = (1 - t) * facet->node[edge][k] + t * to[k];
}

ct_vector ct_edge_at(const ct_placed *facet, int32_t edge, double t, ct_vector *tangent) {
  const ct_element *e = facet->element;
  *tangent = (ct_vector){{0}};
  if (e->dimension == 1) return facet->x[edge];
  const ct_vector chord = vec_minus(facet->x[(edge + 1) % e->corners], facet->x[edge]);
  const ct_vector bulge =
      e->order == 1 ? *tangent
                    : vec_add(vec_minus(facet->x[e->corners + edge], facet->x[edge]), -0.5, chord);
  *tangent = vec_add(chord, 4 - 8 * t, bulge);
  return vec_add(vec_add(facet->x[edge], t, chord), 4 * t * (1 - t), bulge);
}

static void closest_on_edges(const ct_placed *facet, ct_vector x, ct_facet_point *spot) {
  double least = INFINITY;
  for (int32_t edge = 0; edge < facet->element->corners; edge++) {
    double t = 0.5;
    ct_vector tangent;
    ct_vector offset = vec_minus(x, ct_edge_at(facet, edge, t, &tangent));
    for (int32_t step = 0; step < (facet->element->order == 1 ? 1 : CLOSEST_STEPS); step++) {
      if (vec_dot(tangent, tangent) == 0) break;
      t = fmin(fmax(t + vec_dot(offset, tangent) / vec_dot(tangent, tangent), 0), 1);
      offset = vec_minus(x, ct_edge_at(facet, edge, t, &tangent));
    }
    if (!(vec_dot(offset, offset) < least)) continue;
    least = vec_dot(offset, offset);
    ct_edge_coordinates(facet->element, edge, t, spot->xi);
  }
  ct_facet_point_update(facet, spot);
}

bool ct_closest(const ct_placed *facet, ct_vector x, ct_facet_point *spot) {
  COPY(spot->xi, facet->element->centre, 3);
  ct_facet_point_update(facet, spot);
  bool above = true;
  for (int32_t step = 0; above && step < CLOSEST_STEPS; step++) {
    const ct_vector normal = spot->normal;
    const bool located = ct_locate(facet, x, &normal, spot->xi, &spot->shape);
    const double outside = located ? ct_element_clamp(facet->element, spot->xi) : 1;
    if (outside > 0.25) above = false;
    if (!above) break;
    ct_facet_point_update(facet, spot);
    const bool settled = step + 1 == CLOSEST_STEPS || vec_dot(normal, spot->normal) > 1 - 1e-12;
    if (settled && outside <= 1e-9) return true;
    above = !settled;
  }
  closest_on_edges(facet, x, spot);
  return false;
}

double ct_diameter(const ct_placed *placed) {
  double longest = 0;
  for (int32_t i = 0; i < placed->element->corners; i++) {
    for (int32_t j = 0; j < i; j++) {
      longest = fmax(longest, vec_length(vec_minus(placed->x[i], placed->x[j])));
    }
  }
  return longest;
}
