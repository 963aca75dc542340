/* Pairs a side with a larger one that many contacts share. That is prepared once, and each pairing
 * takes only the part of it that can matter. */
#ifndef CT_SHARED_SIDE_H
#define CT_SHARED_SIDE_H

#include "surface/pairing.h"

/* Whether two sides that were prepared apart have a node in common. The time is that of `small`. */
bool ct_sides_meet(const ct_sides *small, const ct_sides *large);

/* What ct_pairing_create makes of two sides that were prepared apart, with the solids, and that do
 * not meet. side[large] is the shared one; the rules are those of the other. */
contact_status ct_pairing_create_shared(const ct_sides *side[2], int32_t large,
                                        contact_pairing **out);

#endif
