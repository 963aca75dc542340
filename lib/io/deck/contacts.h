/* What the readers of contact pairs and of general contact share. */
#ifndef CT_IO_CONTACTS_H
#define CT_IO_CONTACTS_H

#include "io/deck/sides.h"

/* Two surfaces that may touch, or the same one twice. */
typedef struct ct_couple {
  const ct_place *place;
  ct_side side[2];
} ct_couple;

/* Higher values are kinds of mortar. */
enum ct_pair_type { CT_NODE_TO_SURFACE, CT_SURFACE_TO_SURFACE };

typedef struct ct_contact_reader {
  ct_deck *deck;
  ct_names interactions, names;
  contact_law *law;  /* Of each interaction. */
  double area_ratio; /* The last interaction's area of contact over the true one. */
  int32_t type;      /* The ct_pair_type of the pairs or the tie being read. */
  int32_t clearances, couples;
  struct ct_clearance *clearance;
  ct_lookup clearance_of; /* Two surfaces. */
  ct_couple *couple;      /* Those of the pairs and the ties. */
} ct_contact_reader;

static inline bool ct_is_self_contact(const ct_side side[2]) {
  return side[0].surface == side[1].surface;
}

/* interactions.c */
contact_status ct_read_interactions(ct_contact_reader *r);

/* surface_pairs.c */

/* Reads the two surfaces of a line. Without a second, it is the first again. For the first,
 * `by_nodes` is as in ct_side_find. */
contact_status ct_read_couple(ct_deck *deck, const ct_scope *scope, const ct_line *line,
                              bool by_nodes, ct_couple *couple);

/* "first-second", or "first-self". */
contact_status ct_couple_name(ct_deck *deck, const ct_couple *couple, const char **name);

/* Takes the name for an interface, after changing it if another has it. */
contact_status ct_claim_interface_name(ct_contact_reader *r, const char **name);

/* The interface is called `name`, or else after its surfaces. A side without a group stands for
 * every outer face. */
contact_status ct_start_interface(ct_contact_reader *r, const ct_couple *couple, const char *name,
                                  ct_request *request);

/* general_contact.c: comes after the pairs and the ties, which take precedence. */
contact_status ct_read_general_contact(ct_contact_reader *r);

#endif
