/* What the versions of the MSH format share. */
#ifndef CT_IO_GMSH_FILE_H
#define CT_IO_GMSH_FILE_H

#include "io/mesh/draft.h"
#include "io/mesh/gmsh_scan.h"

/* A physical group. Its index is that of its group in the draft. */
typedef struct ct_physical {
  int32_t dimension;
  int64_t tag;
} ct_physical;

/* A point, curve, surface or volume of version 4. */
typedef struct ct_entity {
  int32_t group_count;
  int32_t *groups;
} ct_entity;

typedef struct ct_gmsh {
  ct_draft *draft;
  ct_scan scan;
  int32_t version; /* 2, 40 or 41. */
  bool binary;
  ct_physical *physicals;
  ct_entity *entities;
  int32_t entity_count;
  ct_lookup group_of_tag, entity_of_tag;
} ct_gmsh;

typedef struct ct_gmsh_type {
  int32_t number, kind, dimension;
  const int8_t *order; /* Where Gmsh lists each of our nodes; NULL if the orders agree. */
} ct_gmsh_type;

/* Tags count separately in each dimension. */
static inline uint64_t ct_gmsh_key(int64_t dimension, int64_t tag) {
  return (uint64_t)tag << 2U | (uint64_t)dimension;
}

/* Ends the line, after which the numbers of a binary file are bytes. */
contact_status ct_gmsh_begin_data(ct_gmsh *file);

contact_status ct_gmsh_read_dimension(ct_gmsh *file, int64_t *dimension);

/* Reads the number of an element type, and refuses by name one that has no contact_cell. */
contact_status ct_gmsh_read_type(ct_gmsh *file, const ct_gmsh_type **type);

/* The number of a node or an element. */
contact_status ct_gmsh_read_label(ct_gmsh *file, int64_t *label);

/* Reads the nodes of an element to the end of the line, and adds it to the draft. */
contact_status ct_gmsh_read_element(ct_gmsh *file, const ct_gmsh_type *type, int64_t label);

/* The draft's group for a physical tag, made at its first mention. The tag's sign is dropped. */
contact_status ct_gmsh_group(ct_gmsh *file, int64_t dimension, int64_t tag, int32_t *group);

/* Sections, each read from just after its name to just before its end. */
contact_status ct_gmsh2_read_nodes(ct_gmsh *file);
contact_status ct_gmsh2_read_elements(ct_gmsh *file);
contact_status ct_gmsh4_read_entities(ct_gmsh *file);
contact_status ct_gmsh4_read_nodes(ct_gmsh *file);
contact_status ct_gmsh4_read_elements(ct_gmsh *file);

#endif
