/* Searches for a witness that there is no equilibrium. Each function sets `*refuted` only if one
 * passes the test of witness.h, and then the context's message names the body and the motion. */
#ifndef CT_WITNESS_SEARCH_H
#define CT_WITNESS_SEARCH_H

#include "system/rigid/bodies.h"

/* Before iterating: the searches that cost little beside a solve. */
contact_status ct_refute_before(const contact_problem *problem, bool *refuted);

/* From the last iterate: a body that slides on without end, or a hinge that the load turns. */
contact_status ct_refute_from_iterate(contact_problem *problem, bool *refuted);

/* After a failure: the searches that were too dear before, or need the flexibility. */
contact_status ct_refute_after(const contact_problem *problem, bool *refuted);

#endif
