/* The mesh as the layers above read it. */
#ifndef CT_MESH_H
#define CT_MESH_H

#include <contact/mesh.h>

#include "element/geometry.h"
#include "mesh/catalogue.h"
#include "mesh/list.h"

/* These keep 6 * node, for stresses, and 6 * cell, for faces, within 32 bits. */
enum { CT_MOST_NODES = 300000000, CT_MOST_CELLS = 300000000 };

/* What a group can hold. Face f of cell c is CT_MAX_FACES * c + f. */
typedef enum ct_member { CT_CELLS, CT_FACES, CT_NODES, CT_MEMBER_KINDS } ct_member;

typedef struct ct_group {
  const char *name;
  ct_list members[CT_MEMBER_KINDS]; /* As added: in any order, perhaps repeated. */
  int32_t strays;                   /* Facets that are the face of no cell. */
} ct_group;

/* The cells round node i, rising, are cell[start[i]] to cell[start[i + 1] - 1]. */
typedef struct ct_incidence {
  int64_t *start;
  int32_t *cell;
} ct_incidence;

struct contact_mesh {
  ct_arena arena;
  int32_t dimension, nodes, cells;
  double *coordinates;
  int64_t *node_label, *cell_label;
  uint8_t *kind;
  int64_t *start; /* Of each cell in `node`. */
  int32_t *node;
  ct_elements elements;
  int32_t groups;
  ct_group *group;
  ct_catalogue group_names;
  ct_incidence incidence; /* Kept between additions of boundaries; `cell` is NULL when stale. */
};

static inline const ct_element *ct_mesh_element(const contact_mesh *mesh, int32_t cell) {
  return mesh->elements.of[mesh->kind[cell]];
}

static inline ct_vector ct_mesh_position(const contact_mesh *mesh, int32_t node) {
  return vec_load(mesh->dimension, mesh->coordinates + mesh->dimension * node);
}

/* The greatest distance from the first node: between half the diameter of the mesh and all of it.
 */
double ct_mesh_extent(const contact_mesh *mesh);

void ct_mesh_place_cell(const contact_mesh *mesh, int32_t cell, ct_placed *placed);
void ct_mesh_place_face(const contact_mesh *mesh, int32_t face, ct_placed *placed);

/* The group with exactly this name, made if need be. It may move when another is made. */
contact_status ct_mesh_open_group(contact_mesh *mesh, const char *name, ct_group **group);

/* The group that a user means by `name`, or an error that suggests one. */
contact_status ct_mesh_find_group(const contact_mesh *mesh, const char *name,
                                  const ct_group **group);

/* Appends what the group `name` stands for to `list`, rising and without repeats of its own. Its
 * nodes are those of its faces and nodes, or failing those, of its cells. Its faces are those
 * added, or failing those, the outer faces within its nodes. A group that gives nothing is an
 * error. */
contact_status ct_mesh_select(ct_arena *arena, const contact_mesh *mesh,
                              const ct_incidence *incidence, const char *name, ct_member member,
                              ct_list *list);

#endif
