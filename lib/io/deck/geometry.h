/* The mesh of an .inp file: nodes, elements, sets and surfaces, with every instance placed. */
#ifndef CT_IO_GEOMETRY_H
#define CT_IO_GEOMETRY_H

#include "io/deck/cards.h"
#include "io/deck/numbering.h"
#include "io/mesh/draft.h"

/* Nodes and elements go by their index in the draft. Face Sk of element e is CT_SIDES * e + k, and
 * k = 0 is an element that is itself a facet. */
typedef enum ct_set_kind { CT_NODE_SET, CT_ELEMENT_SET, CT_SURFACE, CT_SET_KINDS } ct_set_kind;
enum { CT_SIDES = 7, CT_MOST_FACET_NODES = 9 };

typedef struct ct_set {
  ct_indices members; /* Each once, when the geometry is read. */
  ct_indices listed;  /* Then, as they were given, repeats and all. */
  int32_t nodal_twin; /* One more than the surface of nodes that has the same name, or 0. */
  bool of_nodes;      /* A surface of nodes rather than faces. */
  bool unsorted;      /* The order of the members matters. */
  const char *group;  /* Its name in the mesh, once it is there. */
} ct_set;

/* Where labels and names have their meaning: an instance, or, as number 0, all that is outside.
 * A lone part without an instance is outside too. */
typedef struct ct_scope {
  int32_t number;
  const ct_card *part, *instance; /* Each has its own cards behind it. NULL for number 0. */
  ct_draft_run nodes, elements;
} ct_scope;

typedef struct ct_element_type {
  int32_t kind;       /* Of the draft. */
  bool structural;    /* A shell, a membrane, a beam or their kin. */
  int32_t hypothesis; /* -1 unless it is a solid with displacements as its only unknowns. */
  const char *suffix; /* The letters after the number of nodes, such as R. */
} ct_element_type;

/* The elements of one card, in one scope. */
typedef struct ct_element_block {
  const ct_card *card;
  ct_element_type type;
} ct_element_block;

typedef struct ct_geometry {
  ct_arena *arena;
  ct_draft *draft;
  ct_cards cards;
  bool whole;   /* It is read for a deck, so no element may be left out. */
  int64_t work; /* How much more a few bytes may still ask for. */
  const char *assembly;
  ct_names instances; /* Instance i is scope i + 1. */
  ct_scope *scope;
  ct_lookup element_of_label;
  int32_t blocks;
  ct_element_block *block;
  ct_names names[CT_SET_KINDS];
  ct_set *set[CT_SET_KINDS];
  bool *outer; /* For each face, once it is needed. */
  bool warned_of_members, warned_of_nodes;
} ct_geometry;

/* `start` is the file's text after any spaces. */
bool ct_inp_recognise(const char *start);

/* Reads an .inp file as a mesh, passing over the cards that do not shape it. On failure, `*mesh`
 * may be left for the caller to destroy. */
contact_status ct_inp_read_mesh(ct_draft *draft, ct_bytes file, contact_mesh **mesh);

/* Needs `arena`, `draft`, `cards` and `whole`. Each set becomes a group of the mesh. */
contact_status ct_geometry_read(ct_geometry *g, contact_mesh **mesh);

/* Whether an element set of this name gives its group in the mesh faces or nodes. */
bool ct_names_facets(const ct_geometry *g, const char *name);

/* scopes.c */

/* Finds the parts and the instances, and sets the limit on work. It comes before any visit. */
contact_status ct_find_scopes(ct_geometry *g);

/* Counts work that the size of the file does not bound, and refuses too much of it. */
contact_status ct_geometry_spend(ct_geometry *g, const ct_place *place, int64_t amount);

/* Calls `visit` for the cards of a scope that have one of the keywords, in their order. */
typedef contact_status ct_card_visitor(void *reader, const ct_scope *scope, const ct_card *card);
contact_status ct_scope_visit(ct_geometry *g, const ct_scope *scope, const char *keywords,
                              ct_card_visitor *visit, void *reader);

/* The same, for each instance and then for what is outside. */
contact_status ct_geometry_visit(ct_geometry *g, const char *keywords, ct_card_visitor *visit,
                                 void *reader);

static inline uint64_t ct_label_space(const ct_scope *scope) {
  return (uint64_t)scope->number << 40U;
}

/* element_types.c */

enum { CT_NO_KIND = -2 };

/* The kind of cell with so many nodes, or CT_NO_KIND. */
int32_t ct_kind_with(int32_t dimension, int32_t nodes);

/* Reads a name such as C3D8R, which `type` borrows. False if the family is unknown. */
bool ct_parse_element_type(const char *name, ct_element_type *type);

/* nodes.c and elements.c */

contact_status ct_read_nodes(ct_geometry *g, const ct_scope *scope);
contact_status ct_read_elements(void *geometry, const ct_scope *scope, const ct_card *card);

/* Scales to unit length. False if that cannot be done. */
bool ct_normalise(double v[3]);

/* Turns two directions into three orthonormal axes: the first along axis[0], the second in their
 * plane. False if they span none. */
bool ct_make_axes(double (*axis)[3]);

/* sets.c */

/* The set that a card defines or extends. */
contact_status ct_set_open(ct_geometry *g, const ct_scope *scope, const ct_card *card,
                           ct_set_kind kind, int32_t *set);

/* What a field names: a set, or a run of nodes or elements from `first` on. */
typedef struct ct_selection {
  int32_t set; /* -1 for a run. */
  int32_t count, first;
  bool listed; /* It takes the set's members with their repeats. */
} ct_selection;

contact_status ct_select(ct_geometry *g, const ct_scope *scope, const ct_place *place,
                         ct_set_kind kind, const char *text, ct_selection *selection);

/* Starts `row` on a line, and selects what its first field names. */
contact_status ct_row_select(ct_geometry *g, const ct_scope *scope, const ct_line *line,
                             ct_set_kind kind, ct_row *row, ct_selection *selection);

static inline int32_t ct_selected(const ct_geometry *g, ct_set_kind kind,
                                  const ct_selection *selection, int32_t i) {
  if (selection->set < 0) return selection->first + i;
  const ct_set *set = &g->set[kind][selection->set];
  return (selection->listed ? set->listed : set->members).item[i];
}

contact_status ct_read_set(void *geometry, const ct_scope *scope, const ct_card *card);
contact_status ct_read_surface(void *geometry, const ct_scope *scope, const ct_card *card);

/* Leaves the first of each repeated member. */
contact_status ct_sets_tidy(ct_geometry *g);

/* faces.c */

typedef struct ct_face {
  contact_cell kind;
  int32_t corners, nodes;
  int32_t node[CT_MOST_FACET_NODES];
} ct_face;

bool ct_is_solid(const ct_geometry *g, int32_t element);

/* Face `side` of an element, or an error if it has none. */
contact_status ct_face_require(const ct_geometry *g, const ct_place *place, int32_t element,
                               int64_t side, int32_t *face);

ct_face ct_face_of(const ct_geometry *g, int32_t face);

/* The same for all faces with the same corners, in any order. */
uint64_t ct_face_key(const ct_geometry *g, int32_t face);

/* Makes sure of `g->outer`. */
contact_status ct_find_outer_faces(ct_geometry *g);

contact_status ct_add_faces_to_mesh(const ct_geometry *g, const ct_indices *faces, const char *name,
                                    contact_mesh *mesh);

#endif
