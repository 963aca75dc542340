/** @file
 * Kinds of cells, and the modelling hypothesis.
 */
#ifndef CONTACT_ELEMENT_H
#define CONTACT_ELEMENT_H

#include <contact/context.h>

typedef enum contact_hypothesis {
  CONTACT_PLANE_STRAIN = 0,
  CONTACT_PLANE_STRESS = 1,
  CONTACT_AXISYMMETRIC = 2, /**< x is the radius; forces and areas are for the full turn. */
  CONTACT_3D = 3
} contact_hypothesis;

/** Nodes come as corners, then the middles of edges, of faces, and of the cell. Edges are in the
 * order of VTK and Abaqus:
 *  - triangle 01 12 20; quadrilateral 01 12 23 30; tetrahedron 01 12 20 03 13 23;
 *  - hexahedron 01 12 23 30 45 56 67 74 04 15 26 37, then faces 0374 1265 0154 3267 0123 4567;
 *  - wedge 01 12 20 34 45 53 03 14 25.
 *
 * In a cell that is not mirrored, corners 0, 1, 2 turn anticlockwise seen from +z in 2D, and seen
 * from the last corner in 3D. */
typedef enum contact_cell {
  CONTACT_LINE2 = 0,
  CONTACT_LINE3 = 1,
  CONTACT_TRI3 = 2,
  CONTACT_TRI6 = 3,
  CONTACT_QUA4 = 4,
  CONTACT_QUA8 = 5,
  CONTACT_QUA9 = 6,
  CONTACT_TET4 = 7,
  CONTACT_TET10 = 8,
  CONTACT_HEX8 = 9,
  CONTACT_HEX20 = 10,
  CONTACT_HEX27 = 11,
  CONTACT_WEDGE6 = 12,
  CONTACT_WEDGE15 = 13
} contact_cell;

/** The name in lower case, such as "tri3", or NULL if there is no such kind. */
CONTACT_API const char *contact_cell_name(contact_cell kind);

/** The number of nodes, or 0 if there is no such kind. */
CONTACT_API int32_t contact_cell_nodes(contact_cell kind);

/** 1, 2 or 3, or 0 if there is no such kind. */
CONTACT_API int32_t contact_cell_dimension(contact_cell kind);

#endif
