/* A body that nothing presses may lie anywhere clear of the others, and a solver leaves it wherever
 * its last step ended. Of these solutions, the one to expect is where the body has moved least. */
#ifndef CT_LEAST_MOTION_H
#define CT_LEAST_MOTION_H

#include "system/rigid/bodies.h"

/* Takes back the rigid motion of a converged solve, as far as no force or law stands in the way.
 * That may leave some of the motion's round-off as an error, and then sets `*rough`: the problem
 * must be solved again from there. With a NULL `rough`, the bodies stay in that case. */
contact_status ct_choose_least_motion(contact_problem *problem, bool *rough);

#endif
