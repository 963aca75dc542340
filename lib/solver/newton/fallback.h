/* The methods that `newton` turns to. They guess the states in other ways, and so finish problems
 * on which its own steps cycle. */
#ifndef CT_FALLBACK_H
#define CT_FALLBACK_H

#include "system/problem.h"

/* Tries those that suit the problem's size from its start, for longer in each `round` from 0. They
 * submit their iterates, and `*stop` is as for contact_problem_submit. */
contact_status ct_fall_back(contact_problem *problem, int32_t round, bool *stop);

#endif
