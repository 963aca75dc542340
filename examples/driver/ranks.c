#include "ranks.h"

#include <contact/plugin.h>
#include <dlfcn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#ifdef __GLIBC__
#include <malloc.h>
#endif

enum { LONGEST_PATH = 4096 };

static int rank;

/* The variable of Open MPI if it is set, or else that of MPICH and its kin. */
static const char *variable(const char *open_mpi, const char *mpich) {
  return getenv(open_mpi) ? open_mpi : mpich;
}

static int count_in(const char *name) {
  const char *text = getenv(name);
  const long number = text ? strtol(text, NULL, 10) : 1;
  return number > 1 && number < INT32_MAX ? (int)number : 1;
}

int own_rank(void) { return rank; }

/* It lies beside libcontact. MPI's plug-ins need its symbols to be global, and it to stay loaded.
 */
static void *load_library(void) {
  Dl_info core = {0};
  char path[LONGEST_PATH];
  const char *slash = dladdr(contact_version(), &core) ? strrchr(core.dli_fname, '/') : NULL;
  (void)snprintf(path, sizeof path, "%.*s%s", slash ? (int)(slash + 1 - core.dli_fname) : 0,
                 slash ? core.dli_fname : "", MPI_LIBRARY);
  return dlopen(path, RTLD_NOW | RTLD_GLOBAL);
}

contact_status share_cores(contact_context *context, const arguments *given) {
  if (contact_context_ranks(context) == 1 || given->threads > 0 || getenv("OMP_NUM_THREADS"))
    return CONTACT_OK;
  const long neighbours = count_in(variable("OMPI_COMM_WORLD_LOCAL_SIZE", "MPI_LOCALNRANKS"));
  const long cores = sysconf(_SC_NPROCESSORS_ONLN) / neighbours;
  if (cores >= contact_context_threads(context)) return CONTACT_OK;
  return contact_context_set_threads(context, cores > 1 ? (int32_t)cores : 1);
}

/* Every rank makes and frees arrays as long as the whole mesh, which glibc would keep. */
static void return_large_blocks(void) {
#ifdef __GLIBC__
  (void)mallopt(M_MMAP_THRESHOLD, 1 << 18);
#endif
}

static contact_status start_mpi(contact_context *context, const char *size) {
  void *library = *MPI_LIBRARY ? load_library() : NULL;
  void *symbol = library ? dlsym(library, "contact_mpi_start") : NULL;
  contact_status (*start)(contact_context *) = NULL;
  memcpy(&start, &symbol, sizeof start);
  if (start) return start(context);
  contact_context_set_message(
      context, "cannot run on %d ranks: %s; run without mpirun, and with %s unset", count_in(size),
      *MPI_LIBRARY ? dlerror() : "this build has no MPI", size);
  return CONTACT_ERROR_UNSUPPORTED;
}

contact_status join_ranks(contact_context *context) {
  const char *size = variable("OMPI_COMM_WORLD_SIZE", "PMI_SIZE");
  const int named = count_in(size);
  if (named == 1) return CONTACT_OK;
  return_large_blocks();
  const contact_status status = start_mpi(context, size);
  if (status != CONTACT_OK) return status;
  rank = contact_context_rank(context);
  if (contact_context_ranks(context) > 1) return CONTACT_OK;
  contact_context_log(context, CONTACT_LOG_WARNING,
                      "%s names %d ranks, but MPI finds no other, so this process works alone; to "
                      "share the work, use the mpirun of the MPI that libcontact was built with",
                      size, named);
  return contact_context_set_team(context, NULL);
}

contact_status agree(contact_context *context, contact_status status) {
  if (status != CONTACT_OK && rank > 0) {
    contact_context_set_message(context, "%s (on rank %d)", contact_context_message(context), rank);
  }
  return contact_context_agree(context, status);
}

/* The first rank's text, which an agreement hands round as it would the message of a failure. */
static const char *broadcast(contact_context *context, const char *text) {
  contact_context_set_message(context, "%s", text);
  (void)contact_context_agree(context, rank == 0 ? CONTACT_CANCELLED : CONTACT_OK);
  return contact_context_message(context);
}

contact_status require_same(contact_context *context, const char *key, const char *shown,
                            const char *differ) {
  if (contact_context_ranks(context) == 1) return CONTACT_OK;
  const bool same = strcmp(broadcast(context, key), key) == 0;
  const char *first = broadcast(context, shown);
  if (strcmp(first, shown) == 0) {
    contact_context_set_message(
        context, "%s: '%s', or a file that it names, is not the same on ranks 0 and %d", differ,
        shown, rank);
  } else {
    contact_context_set_message(context, "%s: rank 0 has '%s', and rank %d has '%s'", differ, first,
                                rank, shown);
  }
  return contact_context_agree(context, same ? CONTACT_OK : CONTACT_ERROR_INPUT);
}

exit_code common_exit_code(contact_context *context, exit_code code) {
  if (contact_context_ranks(context) == 1) return code;
  const char digit[] = {(char)('0' + code), '\0'};
  const int first = *broadcast(context, digit) - '0';
  return first >= EXIT_DONE && first <= EXIT_UNSOLVED ? (exit_code)first : EXIT_OTHER;
}

bool work_alone(contact_context *context) {
  const int32_t ranks = contact_context_ranks(context);
  if (ranks == 1) return true;
  (void)contact_context_set_team(context, NULL);
  contact_context_log(
      context, CONTACT_LOG_WARNING,
      "only a case with solver 'latin' is shared among ranks, so one of the %d does all the work",
      ranks);
  return rank == 0;
}
