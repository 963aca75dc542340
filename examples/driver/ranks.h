/* Runs under mpirun. MPI is loaded only then, so the program does not need it otherwise. */
#ifndef RANKS_H
#define RANKS_H

#include <contact/team.h>

#include "program.h"

/* What the launcher's environment says; 0 and 1 without one. */
int launched_rank(void);
int launched_ranks(void);

/* Makes a team of all ranks, if there are several, and shares out the cores unless the user has
 * chosen the threads. Every rank calls it. */
contact_status join_ranks(contact_context *context, const arguments *given);

/* Leaves the team, warns that the work is not shared out, and returns whether this rank is the one
 * that does the work. Every rank calls it. */
bool work_alone(contact_context *context);

#endif
