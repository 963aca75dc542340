/* A body that nothing presses may lie anywhere clear of the others, and a solver leaves it wherever
 * its last step ended. Of these solutions, the one to expect is where the body has moved least. */
#ifndef CT_REST_H
#define CT_REST_H

#include "system/bodies.h"

/* Takes back the rigid motion of a converged solve, as far as no force or law stands in the way.
 * The residual may then be too large, if the round-off of that motion had excused it. */
contact_status ct_rest_loose_bodies(contact_problem *problem);

#endif
