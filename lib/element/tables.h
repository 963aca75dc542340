/* Reference cells and Lagrange elements as data. Everything else about them is derived. */
#ifndef CT_TABLES_H
#define CT_TABLES_H

#include <contact/element.h>

enum { CT_CELL_KINDS = CONTACT_WEDGE15 + 1, CT_MAX_FACES = 6 };

/* The unit simplex in the first `simplex` axes, times [0, 1] in the others. */
typedef struct ct_domain {
  int32_t dimension, simplex;
  int32_t corners, edges, faces;
  double corner[8][3];
  int32_t edge[12][2];
  /* The number of corners, then the corners, turning anticlockwise seen from outside. */
  int32_t face[CT_MAX_FACES][5];
} ct_domain;

/* The nodes are the first `nodes` of: corners, middles of edges, of faces (3D), of the cell. */
typedef struct ct_element_table {
  const char *name;
  const ct_domain *domain;
  int32_t nodes;
  int32_t degree;        /* Of the quadrature rule for the stiffness. */
  contact_cell face[3];  /* The kinds of its faces with 2, 3 and 4 corners. */
  const char *monomials; /* One for each node; the first span the element of the corners alone. */
} ct_element_table;

/* NULL if there is no such kind. */
const ct_element_table *ct_element_table_of(contact_cell kind);

#endif
