/* Reference elements, ready to evaluate. */
#ifndef CT_ELEMENT_H
#define CT_ELEMENT_H

#include "element/quadrature.h"
#include "element/tables.h"

enum { CT_MAX_NODES = 27, CT_MAX_FACE_NODES = 9 };

/* The shape functions at one point, and their slopes along each reference axis. */
typedef struct ct_shape {
  double value[CT_MAX_NODES];
  double slope[3][CT_MAX_NODES];
} ct_shape;

/* A quadrature rule with the shape functions at its points. */
typedef struct ct_sampling {
  ct_rule rule;
  ct_shape shape[CT_MAX_POINTS];
} ct_sampling;

typedef struct ct_element {
  contact_cell kind;
  const ct_domain *domain;
  int32_t dimension, nodes, corners;
  int32_t order; /* 1 or 2. */
  double node[CT_MAX_NODES][3], centre[3];
  int32_t mirror[CT_MAX_NODES]; /* The order of nodes that turns the cell inside out. */
  const struct ct_element *face[CT_MAX_FACES];
  int32_t face_node[CT_MAX_FACES][CT_MAX_FACE_NODES];
  int32_t power[CT_MAX_NODES][3];                 /* Of x, y and z in each monomial. */
  double coefficient[CT_MAX_NODES][CT_MAX_NODES]; /* [monomial][node] */
  ct_sampling stiffness;
  ct_sampling fine;                             /* For loads, areas and mass matrices. */
  double recovery[CT_MAX_NODES][CT_MAX_POINTS]; /* From the points of `stiffness` to the nodes. */
} ct_element;

/* Elements are built when first needed, and belong to the arena. Start with zeros. */
typedef struct ct_elements {
  const ct_element *of[CT_CELL_KINDS];
} ct_elements;

/* Makes sure of elements->of[kind], and of its faces. An unknown kind is an error. */
contact_status ct_elements_require(ct_arena *arena, ct_elements *elements, contact_cell kind);

void ct_element_shape(const ct_element *element, const double xi[3], ct_shape *shape);

/* Moves xi into the reference cell, and returns how far outside it was. */
double ct_element_clamp(const ct_element *element, double xi[3]);

#endif
