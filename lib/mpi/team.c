/* The operations of a team, by MPI. */
#include <contact/mpi.h>

#include "core/base.h"

/* MPI's own buffers grow with a reduction, so a long one goes in pieces. */
enum { PIECE = 1 << 17 };

typedef struct mpi_team {
  ct_arena arena;
  MPI_Comm communicator;
  int ranks;
  bool owns_mpi;
  MPI_Request *request;
} mpi_team;

static contact_status checked(contact_context *context, int code) {
  if (code == MPI_SUCCESS) return CONTACT_OK;
  char text[MPI_MAX_ERROR_STRING] = "";
  int length = 0;
  (void)MPI_Error_string(code, text, &length);
  return FAIL(context, CONTACT_ERROR_BACKEND, "MPI failed: %s", text);
}

static contact_status reduce(void *data, contact_reduction how, int64_t count, double *values) {
  const mpi_team *t = data;
  for (int64_t done = 0; done < count; done += PIECE) {
    TRY(checked(t->arena.context,
                MPI_Allreduce(MPI_IN_PLACE, values + done, (int)MIN(count - done, PIECE),
                              MPI_DOUBLE, how == CONTACT_REDUCE_SUM ? MPI_SUM : MPI_MAX,
                              t->communicator)));
  }
  return CONTACT_OK;
}

static contact_status exchange(void *data, const int64_t *start, const double *sent,
                               double *received) {
  const mpi_team *t = data;
  contact_context *context = t->arena.context;
  int requests = 0;
  for (int rank = 0; rank < t->ranks; rank++) {
    const int count = (int)(start[rank + 1] - start[rank]);
    if (count == 0) continue;
    TRY(checked(context, MPI_Irecv(received + start[rank], count, MPI_DOUBLE, rank, 0,
                                   t->communicator, &t->request[requests++])));
    TRY(checked(context, MPI_Isend(sent + start[rank], count, MPI_DOUBLE, rank, 0, t->communicator,
                                   &t->request[requests++])));
  }
  return checked(context, MPI_Waitall(requests, t->request, MPI_STATUSES_IGNORE));
}

static bool is_running(void) {
  int started = 0;
  int ended = 0;
  (void)MPI_Initialized(&started);
  (void)MPI_Finalized(&ended);
  return started && !ended;
}

static void leave(void *data) {
  mpi_team *t = data;
  if (!is_running()) return;
  (void)MPI_Comm_free(&t->communicator);
  if (t->owns_mpi) (void)MPI_Finalize();
}

static contact_status join(contact_context *context, MPI_Comm communicator, bool owns_mpi) {
  SCOPE(arena, context);
  mpi_team *t = NULL;
  MPI_Comm own = MPI_COMM_NULL;
  int rank = 0;
  REQUIRE(context, communicator != MPI_COMM_NULL, "the communicator is MPI_COMM_NULL");
  TRY(checked(context, MPI_Comm_dup(communicator, &own)));
  NEW(arena, t, 1);
  *t = (mpi_team){.communicator = own, .owns_mpi = owns_mpi};
  TRY(ct_defer(arena, leave, t));
  TRY(checked(context, MPI_Comm_rank(own, &rank)));
  TRY(checked(context, MPI_Comm_size(own, &t->ranks)));
  NEW(arena, t->request, 2 * (int64_t)t->ranks);
  TRY(contact_context_set_team(context,
                               &CONTACT_STRUCT(contact_team, .rank = rank, .ranks = t->ranks,
                                               .data = t, .reduce = reduce, .exchange = exchange,
                                               .destroy = ct_arena_release)));
  t->arena = ct_arena_move(arena);
  return CONTACT_OK;
}

static contact_status require_running(contact_context *context) {
  REQUIRE_HANDLE(context);
  if (is_running()) return CONTACT_OK;
  return FAIL(context, CONTACT_ERROR_STATE, "MPI is not running; call MPI_Init first");
}

contact_status contact_mpi_join(contact_context *context, MPI_Comm communicator) {
  TRY(require_running(context));
  return join(context, communicator, false);
}

contact_status contact_mpi_join_fortran(contact_context *context, int32_t communicator) {
  TRY(require_running(context));
  return join(context, MPI_Comm_f2c(communicator), false);
}

contact_status contact_mpi_start(contact_context *context) {
  REQUIRE_HANDLE(context);
  int started = 0;
  int provided = 0;
  (void)MPI_Initialized(&started);
  if (started) {
    return FAIL(context, CONTACT_ERROR_STATE, "MPI was started before; use contact_mpi_join");
  }
  TRY(checked(context, MPI_Init_thread(NULL, NULL, MPI_THREAD_FUNNELED, &provided)));
  return join(context, MPI_COMM_WORLD, true);
}
