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

/* From the variable of Open MPI, or else from that of MPICH and its kin. */
static int launcher_says(const char *open_mpi, const char *mpich, int least) {
  const char *text = getenv(open_mpi) ? getenv(open_mpi) : getenv(mpich);
  const long number = text ? strtol(text, NULL, 10) : least;
  return number > least && number < INT32_MAX ? (int)number : least;
}

int launched_ranks(void) { return launcher_says("OMPI_COMM_WORLD_SIZE", "PMI_SIZE", 1); }

int launched_rank(void) {
  return launched_ranks() > 1 ? launcher_says("OMPI_COMM_WORLD_RANK", "PMI_RANK", 0) : 0;
}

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

static contact_status share_cores(contact_context *context) {
  const long neighbours = launcher_says("OMPI_COMM_WORLD_LOCAL_SIZE", "MPI_LOCALNRANKS", 1);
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

contact_status join_ranks(contact_context *context, const arguments *given) {
  if (launched_ranks() == 1) return CONTACT_OK;
  return_large_blocks();
  void *library = *MPI_LIBRARY ? load_library() : NULL;
  void *symbol = library ? dlsym(library, "contact_mpi_start") : NULL;
  contact_status (*start)(contact_context *) = NULL;
  memcpy(&start, &symbol, sizeof start);
  if (!start) {
    contact_context_set_message(context, "cannot run on %d ranks: %s; run without mpirun",
                                launched_ranks(),
                                *MPI_LIBRARY ? dlerror() : "this build has no MPI");
    return CONTACT_ERROR_UNSUPPORTED;
  }
  const contact_status status = start(context);
  if (status != CONTACT_OK || given->threads > 0 || getenv("OMP_NUM_THREADS")) return status;
  return share_cores(context);
}

bool work_alone(contact_context *context) {
  if (launched_ranks() == 1) return true;
  (void)contact_context_set_team(context, NULL);
  contact_context_log(
      context, CONTACT_LOG_WARNING,
      "only a case with solver 'latin' is shared among ranks, so one of the %d does all the work",
      launched_ranks());
  return launched_rank() == 0;
}
