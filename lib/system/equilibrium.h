/* Whether any contact forces can balance the load on bodies that supports do not hold. */
#ifndef CT_EQUILIBRIUM_H
#define CT_EQUILIBRIUM_H

#include "system/bodies.h"

/* Sets `*exists`; if false, the context's message names the body and the direction. It is false
 * only on proof: a rigid motion on which the load works and which no allowed force opposes.
 * Without coordinates, it needs the dense flexibility, and so serves only after a solve. */
contact_status ct_equilibrium_check(const contact_problem *problem, bool *exists);

#endif
