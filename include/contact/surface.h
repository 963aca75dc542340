/** @file
 * Contact geometry for a host code: from surface facets to constraint rows, gaps and areas.
 *
 * Pairing is done once, on the undeformed coordinates (small sliding). It is for the host to check
 * that slip stays small beside the facets: only an analysis warns of that.
 */
#ifndef CONTACT_SURFACE_H
#define CONTACT_SURFACE_H

#include <contact/element.h>
#include <contact/system.h>

typedef enum contact_shape {
  CONTACT_SHAPE_PLANE = 0,
  CONTACT_SHAPE_SPHERE = 1,  /**< A circle in 2D. */
  CONTACT_SHAPE_CYLINDER = 2 /**< Endless; in 3D only. */
} contact_shape;

/** A rigid obstacle. In 2D the third components are ignored. */
typedef struct contact_obstacle {
  size_t size;
  contact_shape shape;
  int32_t hollow;      /**< Non-zero for a socket: the body is inside the sphere or cylinder. */
  double point[3];     /**< On the plane, at the centre, or on the axis. */
  double direction[3]; /**< The plane's normal, out of the obstacle, or the axis; of any length. */
  double radius;
} contact_obstacle;

/** Facets on the skin of solids. */
typedef struct contact_surface contact_surface;

/** An empty surface on a host's nodes.
 * @param coordinates  2 or 3 for each of the `nodes`; borrowed until the surface is destroyed */
CONTACT_API contact_status contact_surface_create(contact_context *context,
                                                  contact_hypothesis hypothesis, int32_t nodes,
                                                  const double *coordinates, contact_surface **out);
CONTACT_API void contact_surface_destroy(contact_surface *surface);

/** Appends facets: lines in 2D, triangles or quadrilaterals in 3D. One that is folded is refused.
 * @param nodes   contact_cell_nodes of `kind` for each facet, in the order of contact_cell
 * @param base    the number of the first node in `nodes`: 0 or 1
 * @param inside  for each facet, the 2 or 3 coordinates of a point of the solid behind it, such as
 *                its cell's centre. If NULL, the solid is on the left of a line, and corners turn
 *                anticlockwise seen from outside. */
CONTACT_API contact_status contact_surface_add_facets(contact_surface *surface, contact_cell kind,
                                                      int32_t count, const int32_t *nodes,
                                                      int32_t base, const double *inside);

/** The contact points between a surface and what it may touch. It may outlive the surfaces. */
typedef struct contact_pairing contact_pairing;

/** Pairs two surfaces by segment-integrated mortar, with points of their own for the corners and
 * edges that this cannot feel. Both were created with one hypothesis and on one array of
 * coordinates, not on equal copies.
 *
 * The points are at nodes of `surface` that face `against`. They are on `against` where that is
 * much the finer, where its rim bounds the contact, and at its corners and edges. Either way, l is
 * the force on `surface`, and y its motion relative to `against`.
 *
 * A facet that is repeated, and neighbours that turn opposite ways, are refused here and by the two
 * functions below. Messages count a surface's facets from 0, in the order of adding.
 * @param reach  facets farther apart than this are not paired; 0 means any distance */
CONTACT_API contact_status contact_pairing_create(const contact_surface *surface,
                                                  const contact_surface *against, double reach,
                                                  contact_pairing **out);

/** All the choices of a pairing. Zeros are those of contact_pairing_create. */
typedef struct contact_pairing_request {
  size_t size;
  /** NULL: the surface may touch itself, and l is the force on the side of each point's node. A
   * closed skin is then taken for a body. Other parts might be the front and the back of one, so
   * they may overlap only as deep as their `inside` points lie, or without those, by a hundredth of
   * a facet. */
  const contact_surface *against;
  /** Facets farther apart are not paired. 0 means any distance, or, when tied, half a facet beyond
   * the closest approach. */
  double reach;
  /** Non-zero for CONTACT_TIED. The rows then carry the lever arm across a gap, so that a rigid
   * rotation strains nothing and moments balance. Leave the system's gaps at zero. */
  int32_t tied;
  int32_t compliant; /**< Non-zero for a law with a compliance; it matters on TRI6 and QUA8. */
  /** Non-zero takes the facets as they are. Otherwise, where nodes lie on a circle, cylinder, cone,
   * sphere or torus, gaps and normals are those of that surface. */
  int32_t faceted;
} contact_pairing_request;

/** contact_pairing_create, with more choices. */
CONTACT_API contact_status contact_pairing_create_with(const contact_surface *surface,
                                                       const contact_pairing_request *request,
                                                       contact_pairing **out);

/** Pairs each node of `surface` with a rigid obstacle. */
CONTACT_API contact_status contact_pairing_create_rigid(const contact_surface *surface,
                                                        const contact_obstacle *obstacle,
                                                        contact_pairing **out);
CONTACT_API void contact_pairing_destroy(contact_pairing *pairing);

CONTACT_API int32_t contact_pairing_points(const contact_pairing *pairing);

/** @name Reading a pairing
 * The arrays below belong to the pairing.
 * @{ */

/** A view of H, as CSC from 0, for contact_system_create. Row dimension * i + k is node i along
 * axis k. The caller sets `size`. */
CONTACT_API contact_status contact_pairing_get_constraints(const contact_pairing *pairing,
                                                           contact_matrix *view);

/** g, for contact_system_set_gaps: each point's gap, followed by a zero for each tangent. */
CONTACT_API const double *contact_pairing_gaps(const contact_pairing *pairing);

/** One area for each point: for unit thickness in the plane, for the full turn in axisymmetry. */
CONTACT_API const double *contact_pairing_areas(const contact_pairing *pairing);

/** Each point's node, from 0; for a point along an edge, the nearest. A node has one point for each
 * face or edge that it may touch. */
CONTACT_API const int32_t *contact_pairing_point_nodes(const contact_pairing *pairing);

/** `dimension` unit vectors of `dimension` numbers for each point: the direction in which pressure
 * pushes `surface`, then the tangents. Those have no set sense or handedness: turn l and y into
 * vectors with these. */
CONTACT_API const double *contact_pairing_frames(const contact_pairing *pairing);

/** @} */

#endif
