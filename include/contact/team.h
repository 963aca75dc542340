/** @file
 * Several processes that solve one problem together. contact/mpi.h makes a team from an MPI
 * communicator; a host with other means of communication fills in the table itself.
 *
 * Only the solver "latin" works in a team. Every rank makes the same calls with the same arguments,
 * keeps only its own substructures, and gets the whole solution.
 */
#ifndef CONTACT_TEAM_H
#define CONTACT_TEAM_H

#include <contact/context.h>

typedef enum contact_reduction {
  CONTACT_REDUCE_SUM = 0,
  CONTACT_REDUCE_MAXIMUM = 1
} contact_reduction;

/** The operations are called on the thread that called the library, by all ranks in one order. */
typedef struct contact_team {
  size_t size;
  int32_t rank, ranks;
  void *data;

  /** Replaces each value by its sum or maximum over the ranks. All must get the same bits. */
  contact_status (*reduce)(void *data, contact_reduction how, int64_t count, double *values);

  /** Sends entries start[r] to start[r + 1] - 1 of `sent` to rank r, and puts as many from rank r
   * in the same places of `received`. `start` has `ranks` + 1 items, and only neighbours have any
   * entries. */
  contact_status (*exchange)(void *data, const int64_t *start, const double *sent,
                             double *received);

  /** Optional. Called when the context leaves the team or is destroyed. */
  void (*destroy)(void *data);
} contact_team;

/** Makes the context one rank of a team; with NULL, it works alone again. The table is copied.
 * Systems and analyses serve only the team in which they were made. */
CONTACT_API contact_status contact_context_set_team(contact_context *context,
                                                    const contact_team *team);

/** 0 and 1 for a context that works alone. */
CONTACT_API int32_t contact_context_rank(const contact_context *context);
CONTACT_API int32_t contact_context_ranks(const contact_context *context);

/** Gives every rank the same status and message: those of the lowest rank that has failed.
 *
 * Each rank passes it the status of every call or step that may fail on that rank alone. It meets
 * the others wherever they next communicate, even inside a solve, so none waits for ever. After a
 * failure, a rank's solves fail in the same way until it has called this. Without a team it returns
 * `status`. */
CONTACT_API contact_status contact_context_agree(contact_context *context, contact_status status);

/** Adds `size` bytes, which may be none, to the context's checksum of its input, and returns that.
 * libcontact-io adds the contents of every case, deck and mesh file that it reads, so ranks can
 * tell whether they have read the same. It guards against accidents, not against forgery. */
CONTACT_API uint64_t contact_context_digest(contact_context *context, const void *bytes,
                                            size_t size);

#endif
