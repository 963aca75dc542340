/* A mesh as a file gives it: labelled nodes, elements of every dimension, and groups of elements.
 * Each format fills a draft, and ct_draft_finish decides what is a cell, a face or a node set. */
#ifndef CT_IO_DRAFT_H
#define CT_IO_DRAFT_H

#include <contact/mesh.h>

#include "io/text/lookup.h"
#include "io/text/source.h"

/* CT_POINT is the kind of an element of one node, beside those of contact_cell. */
enum { CT_POINT = -1, CT_MOST_ELEMENT_NODES = 27, CT_MOST_GROUPS = 20000 };

typedef struct ct_draft_element {
  int32_t kind;
  int32_t cell; /* Its index in the mesh, once it is there. */
  int64_t label, line;
  const char *path;
  int64_t first_node; /* In `connectivity`. */
} ct_draft_element;

/* Consecutive elements. */
typedef struct ct_draft_run {
  int32_t first, count;
} ct_draft_run;

typedef struct ct_draft_group {
  const char *name; /* Set before finishing. Groups of one name merge. */
  int32_t run_count;
  ct_draft_run *runs;
} ct_draft_group;

typedef struct ct_draft {
  ct_arena *arena;
  ct_place place;       /* The reader keeps it up to date. */
  bool repeats;         /* Elements on the same nodes are one element. */
  uint64_t label_space; /* Added to labels in `node_of_label`, to keep instances apart. */
  int32_t dimension, node_count, element_count, group_count;
  int64_t connectivity_size, memberships;
  double *coordinates; /* Three for each node. */
  int64_t *node_labels;
  ct_lookup node_of_label;
  int32_t *connectivity;
  ct_draft_element *elements;
  ct_draft_group *groups;
} ct_draft;

static inline int32_t ct_draft_nodes_of(int32_t kind) {
  return kind == CT_POINT ? 1 : contact_cell_nodes((contact_cell)kind);
}

/* The word in front of a group's name, if a group of another dimension has that name too. */
static inline const char *ct_entity_kind(int32_t dimension) {
  return (const char *const[]){"point", "curve", "surface", "volume"}[dimension];
}

contact_status ct_draft_add_node(ct_draft *draft, int64_t label, const double x[3]);

/* `nodes` are labels of nodes that are in already, in the order of contact_cell. */
contact_status ct_draft_add_element(ct_draft *draft, int32_t kind, int64_t label,
                                    const int64_t *nodes);

/* Appends an empty group without a name. */
contact_status ct_draft_add_group(ct_draft *draft, int32_t *group);

contact_status ct_draft_join(ct_draft *draft, int32_t group, ct_draft_run run);

/* The elements of the highest dimension become cells, and those one lower, faces. Lower ones give
 * their nodes to their groups. On failure, `*mesh` may be left for the caller to destroy. */
contact_status ct_draft_finish(ct_draft *draft, contact_mesh **mesh);

#endif
