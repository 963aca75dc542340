/* The two sides of a contact or a tie, and the gap between them. */
#ifndef CT_IO_SIDES_H
#define CT_IO_SIDES_H

#include "io/deck/deck.h"

typedef struct ct_side {
  int32_t surface;
  const char *group;
  ct_indices faces;
} ct_side;

/* A surface of nodes stands for the outer faces whose corners it holds. If a surface of nodes and
 * one of faces share the name, `by_nodes` chooses. */
contact_status ct_side_find(ct_deck *deck, const ct_scope *scope, const ct_place *place,
                            const char *name, bool by_nodes, ct_side *side);

/* The mean of the longest distances between the corners of its faces. */
double ct_side_face_size(const ct_deck *deck, const ct_side *side);

/* The area that the corners of its faces span; in 2D, the length. */
double ct_side_area(const ct_deck *deck, const ct_side *side);

/* Makes a flag for each node of the mesh, set for the members of `nodes`. */
contact_status ct_mark_nodes(ct_arena *arena, ct_deck *deck, const ct_place *place,
                             const ct_indices *nodes, bool **marked);

/* Replaces the measured gap by zero. */
void ct_close_gap(contact_interface *interface);

/* Closes the gap where the ADJUST of `card` asks for it, by setting `gap` or `offset`. It may move
 * faces from side[0] to `closed`; these then need an interface of their own, without a gap. */
contact_status ct_sides_adjust(ct_deck *deck, const ct_card *card, ct_side side[2],
                               contact_interface *interface, ct_indices *closed);

/* A tied interface measures no gap, but CalculiX's tied law pulls one shut. This makes the gaps
 * that the ADJUST of `card` does not close, if it has one, the interface's `offset`. */
contact_status ct_sides_keep_gaps(ct_deck *deck, const ct_card *card, const ct_side side[2],
                                  contact_interface *interface);

/* Whether the sides overlap by more than the digits of a file explain. */
contact_status ct_sides_overlap(ct_deck *deck, const ct_place *place, const ct_side side[2],
                                bool *overlap);

#endif
