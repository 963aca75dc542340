/* Runs under mpirun. MPI is loaded only then, so the program does not need it otherwise. */
#ifndef RANKS_H
#define RANKS_H

#include <contact/team.h>

#include "program.h"

/* Makes a team of all ranks, if the environment names several. It may have been left by some other
 * launch, so MPI has the last word on how many there are. */
contact_status join_ranks(contact_context *context);

/* 0 until a team is joined. It stays when the team is left. */
int own_rank(void);

/* Shares out the cores among the ranks of a machine, unless the user has chosen the threads. */
contact_status share_cores(contact_context *context, const arguments *given);

/* contact_context_agree, with a message that names the rank unless the first has failed too. */
contact_status agree(contact_context *context, contact_status status);

/* Fails on every rank unless all have the same `key`. The message says that they `differ`, and
 * sets what one rank has, `shown`, against what the first has. */
contact_status require_same(contact_context *context, const char *key, const char *shown,
                            const char *differ);

/* The exit code of the first rank, once that has said all it has to say. Every rank calls it. */
exit_code common_exit_code(contact_context *context, exit_code code);

/* Leaves the team, warns that the work is not shared out, and returns whether this rank is the one
 * that does the work. Every rank calls it. */
bool work_alone(contact_context *context);

#endif
