/* An element placed in space: a solid cell, or a facet. */
#ifndef CT_GEOMETRY_H
#define CT_GEOMETRY_H

#include "element/element.h"
#include "element/vector.h"

typedef struct ct_placed {
  const ct_element *element;
  int32_t node[CT_MAX_NODES];
  ct_vector x[CT_MAX_NODES];
} ct_placed;

/* The position at a reference point, and its derivative along each reference axis. The z axis
 * stands in for the first missing one, so that 2D takes the formulas of 3D. */
typedef struct ct_map {
  ct_vector x, tangent[3];
} ct_map;

/* Node i is nodes[pick[i]], or nodes[i] if `pick` is NULL. */
void ct_place(const ct_element *element, int32_t dimension, const double *coordinates,
              const int32_t *nodes, const int32_t *pick, ct_placed *placed);

ct_map ct_map_at(const ct_placed *placed, const ct_shape *shape);
ct_map ct_map_at_point(const ct_placed *placed, const double xi[3]);

/* A facet's outward normal, with the ratio of true to reference area as its length. */
static inline ct_vector ct_map_normal(const ct_map *map) {
  return vec_cross(map->tangent[0], map->tangent[1]);
}

/* A solid's ratio of true to reference volume; negative if it is mirrored. */
static inline double ct_map_volume(const ct_map *map) {
  return vec_dot(ct_map_normal(map), map->tangent[2]);
}

/* The gradient of each shape function of a solid. */
void ct_map_gradients(const ct_map *map, int32_t nodes, const ct_shape *shape, ct_vector *gradient);

/* What an area or a volume of the plane is multiplied by at x: the full turn in axisymmetry. */
static inline double ct_hoop_factor(contact_hypothesis hypothesis, ct_vector x) {
  return hypothesis == CONTACT_AXISYMMETRIC ? 2 * CT_PI * x.c[0] : 1;
}

static inline int32_t ct_dimension_of(contact_hypothesis hypothesis) {
  return hypothesis == CONTACT_3D ? 3 : 2;
}

/* Improves xi until it maps to `target`: in a solid if `along` is NULL, or else on a facet, seen
 * along that direction. Also gives the shape functions there. False if it does not converge. */
bool ct_locate(const ct_placed *placed, ct_vector target, const ct_vector *along, double xi[3],
               ct_shape *shape);

/* A point of a facet. */
typedef struct ct_facet_point {
  double xi[3];
  ct_shape shape;
  ct_vector x, normal; /* The facet's own outward unit normal. */
} ct_facet_point;

/* Fills in the rest from spot->xi. */
void ct_facet_point_update(const ct_placed *facet, ct_facet_point *spot);

/* Sets xi to the share `t` of the way along edge `edge` of a facet, which runs from that corner to
 * the next. The edges of a line are its two ends. */
void ct_edge_coordinates(const ct_element *facet, int32_t edge, double t, double xi[3]);

/* The point of an edge at `t`, with its derivative by t. */
ct_vector ct_edge_at(const ct_placed *facet, int32_t edge, double t, ct_vector *tangent);

/* The point of a facet that is nearest to x. Returns whether x lies above or below the facet, and
 * not beyond an edge. */
bool ct_closest(const ct_placed *facet, ct_vector x, ct_facet_point *spot);

/* The longest distance between two corners. */
double ct_diameter(const ct_placed *placed);

#endif
