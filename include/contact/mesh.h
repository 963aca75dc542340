/** @file
 * Meshes with named groups.
 *
 * A group is a name with any of: cells (a region), faces of cells (a boundary), and nodes. Adding
 * to a name that exists extends its group, and what is added twice counts once. A group of nodes
 * alone serves as a boundary too: it stands for the outer faces whose nodes it holds.
 */
#ifndef CONTACT_MESH_H
#define CONTACT_MESH_H

#include <contact/element.h>

typedef struct contact_mesh contact_mesh;

/** An empty mesh of `dimension` 2 or 3. */
CONTACT_API contact_status contact_mesh_create(contact_context *context, int32_t dimension,
                                               contact_mesh **out);

/** A rectangle or a box, as `kind` decides, with `cells` divisions along each axis from `low` to
 * `high`. Its boundaries are left and right (x), bottom and top (y in 2D, z in 3D), and front and
 * back (y in 3D). A division holds 2 triangles, 2 wedges or 6 tetrahedra. The three arrays have
 * one number for each axis. */
CONTACT_API contact_status contact_mesh_create_grid(contact_context *context, contact_cell kind,
                                                    const double *low, const double *high,
                                                    const int32_t *cells, contact_mesh **out);
CONTACT_API void contact_mesh_destroy(contact_mesh *mesh);

/** Appends nodes, `dimension` coordinates each. Nodes that no cell uses are kept, and do not move.
 * @param labels  their numbers in messages and results; NULL means index + 1 */
CONTACT_API contact_status contact_mesh_add_nodes(contact_mesh *mesh, int32_t count,
                                                  const double *coordinates, const int64_t *labels);

/** Appends cells of the mesh's dimension. A mirrored (clockwise) cell is turned round; a flat or
 * tangled one is an error.
 * @param nodes   contact_cell_nodes indices for each cell, in the order of contact_cell
 * @param labels  their numbers in messages; NULL means index + 1 */
CONTACT_API contact_status contact_mesh_add_cells(contact_mesh *mesh, contact_cell kind,
                                                  int32_t count, const int32_t *nodes,
                                                  const int64_t *labels);

/** Adds cells, by index, to the group `name`. */
CONTACT_API contact_status contact_mesh_add_region(contact_mesh *mesh, const char *name,
                                                   int32_t count, const int32_t *cells);

/** Adds faces to the group `name`, after the cells are in. Each facet lists its nodes, corners
 * first, turning either way; the corners decide which face it is. A facet that is the face of no
 * cell is an error when the group is used. */
CONTACT_API contact_status contact_mesh_add_boundary(contact_mesh *mesh, const char *name,
                                                     contact_cell kind, int32_t count,
                                                     const int32_t *nodes);

/** Adds nodes, by index, to the group `name`. */
CONTACT_API contact_status contact_mesh_add_node_set(contact_mesh *mesh, const char *name,
                                                     int32_t count, const int32_t *nodes);

/** Appends a copy of `part`, sharing no node. With a `name`, its cells form the region `name` and
 * its groups become "name.group"; with NULL, the groups keep their names. Labels are kept. */
CONTACT_API contact_status contact_mesh_add_part(contact_mesh *mesh, const contact_mesh *part,
                                                 const char *name);

/** 2 or 3; and how many nodes and cells there are. */
CONTACT_API int32_t contact_mesh_dimension(const contact_mesh *mesh);
CONTACT_API int32_t contact_mesh_nodes(const contact_mesh *mesh);
CONTACT_API int32_t contact_mesh_cells(const contact_mesh *mesh);

/** @name Reading a mesh
 * The arrays and names below belong to the mesh, and live until it changes.
 * @{ */

/** `dimension` numbers for each node. */
CONTACT_API const double *contact_mesh_coordinates(const contact_mesh *mesh);

/** One for each node. */
CONTACT_API const int64_t *contact_mesh_node_labels(const contact_mesh *mesh);

/** The nodes of cell `index` and its kind, or NULL if there is no such cell. */
CONTACT_API const int32_t *contact_mesh_cell(const contact_mesh *mesh, int32_t index,
                                             contact_cell *kind);

/** The name of group `index`, or NULL past the last.
 * @param[out] counts  how many cells, faces and nodes were added to it; may be NULL */
CONTACT_API const char *contact_mesh_group(const contact_mesh *mesh, int32_t index,
                                           int32_t counts[3]);

/** @} */

#endif
