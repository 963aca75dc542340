/* Contact at the corners and sharp edges of either side, where the weighted gaps of the faces
 * cannot feel them. Every constraint is at a point: a node against a face, an edge across an edge,
 * or a place along an edge that is much coarser than the face under it. */
#ifndef CT_EDGES_H
#define CT_EDGES_H

#include "surface/segments.h"

enum { CT_MAX_BEARINGS = 4 };

/* In the order in which they are kept when they crowd each other. */
typedef enum ct_edge_rank {
  CT_AT_CORNER,
  CT_AT_CROSSING,
  CT_AT_NODE,
  CT_BETWEEN_NODES
} ct_edge_rank;

/* Where an edge contact lies in a zone of face contact. */
typedef struct ct_bearing {
  int32_t cover;
  bool own;                         /* Whether the cover is on the side of the edge. */
  double weight[CT_MAX_FACE_NODES]; /* The shape functions of its facet there. */
} ct_bearing;

typedef struct ct_edge_contact {
  ct_edge_rank rank;
  int32_t facet[2]; /* One that has the edge, and the one that it touches. */
  double weight[2][CT_MAX_FACE_NODES];
  ct_vector x, normal; /* The normal leaves the solid of the edge. */
  double gap, gap_error;
  double spacing; /* Of the nodes there, on the finer side. */
  int32_t bearings;
  ct_bearing bearing[CT_MAX_BEARINGS];
} ct_edge_contact;

typedef struct ct_edge_contacts {
  int32_t count;
  ct_edge_contact *contact;
} ct_edge_contacts;

contact_status ct_find_edge_contacts(ct_arena *arena, const ct_segments *segments,
                                     ct_edge_contacts *out);

/* What the zones of face contact make of a place where an edge touches. */
typedef enum ct_face_verdict {
  CT_UNFELT,
  CT_FELT,   /* The faces' points read the gap there already. */
  CT_REFUTED /* The faces there only turn their backs on each other. */
} ct_face_verdict;

/* Sets the bearings. `fan` lists the facets that meet at the contact, on the side of the edge, and
 * `foot` is the place that it touches. */
ct_face_verdict ct_find_bearings(const ct_segments *segments, int32_t facets, const int32_t *fan,
                                 ct_vector foot, ct_edge_contact *contact);

/* Drops contacts that repeat one of a better rank next to them. */
contact_status ct_thin_edge_contacts(contact_context *context, const ct_sides *sides,
                                     ct_edge_contacts *contacts);

#endif
