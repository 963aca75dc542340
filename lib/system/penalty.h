/* Some hosts impose a support by a huge diagonal entry, with that times the displacement as the
 * load. Such an unknown is treated as fixed, which is the same to ten digits. */
#ifndef CT_PENALTY_H
#define CT_PENALTY_H

#include "system/system.h"

/* Fixes such unknowns of a new system with an assembled stiffness. */
contact_status ct_penalties_find(contact_system *system);

/* After the host has listed its fixed unknowns in `fixed`: adds the others that have a penalty. */
void ct_penalties_add(const contact_system *system, bool *fixed);

/* After the load or the fixed unknowns have changed: moves those that only a penalty holds. */
void ct_penalties_move(const contact_system *system);

#endif
