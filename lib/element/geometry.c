#include "element/geometry.h"

enum { LOCATE_STEPS = 20 };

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

double ct_diameter(const ct_placed *placed) {
  double longest = 0;
  for (int32_t i = 0; i < placed->element->corners; i++) {
    for (int32_t j = 0; j < i; j++) {
      longest = fmax(longest, vec_length(vec_minus(placed->x[i], placed->x[j])));
    }
  }
  return longest;
}
