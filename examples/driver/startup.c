/* Starts the program safely under `ulimit -v` or `ulimit -d`. OpenBLAS starts its threads as it is
 * loaded, before main, and each spins for ever if it cannot map its buffer. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "threads.h"

#ifdef __GLIBC__
#include <malloc.h>
#include <sys/auxv.h>

/* What the libraries take as they start, and what the deepest calls take of the stack. */
enum { LEAST_ROOM = 4 << 20, STACK = 1 << 20 };

static char one_blas_thread[] = "OPENBLAS_NUM_THREADS=1";

/* getenv does not work yet. */
static bool has_one_blas_thread(char **environment) {
  const size_t name = strlen(one_blas_thread) - 1;
  while (*environment && strncmp(*environment, one_blas_thread, name) != 0) environment++;
  return *environment && strcmp(*environment, one_blas_thread) == 0;
}

/* The C library has yet to take over the environment, and would undo a setenv. Of two settings, the
 * first counts. Returns only if it fails. */
static void restart_with_one_blas_thread(char **words, char **environment) {
  size_t count = 0;
  while (environment[count]) count++;
  char **changed = calloc(count + 2, sizeof *changed);
  if (!changed) return;
  changed[0] = one_blas_thread;
  memcpy((void *)(changed + 1), (const void *)environment, count * sizeof *changed);
  const char *path = (const char *)getauxval(AT_EXECFN); /* NOLINT(performance-no-int-to-ptr) */
  if (path) (void)execve(path, words, changed);
  free((void *)changed);
}

static void give_up(const char *cause) {
  (void)fprintf(stderr, "contact: out of memory: ulimit -v or -d leaves no room %s\n", cause);
  _exit(EXIT_OTHER);
}

/* A stack that cannot grow later ends the process without a word. */
static __attribute__((noinline)) void grow_stack(void) {
  volatile char depth[STACK];
  depth[0] = 0;
  (void)depth[0];
}

static void prepare_for_limit(int count, char **words, char **environment) {
  (void)count;
  if (mapping_limit() == RLIM_INFINITY) return;
  if (!can_map(LEAST_ROOM)) give_up("to start");
  if (!has_one_blas_thread(environment)) {
    restart_with_one_blas_thread(words, environment);
    give_up("for the threads of OpenBLAS; set OPENBLAS_NUM_THREADS=1");
  }
  struct rlimit stack = {0};
  if (getrlimit(RLIMIT_STACK, &stack) == 0 && stack.rlim_cur / 2 >= STACK) grow_stack();
  (void)mallopt(M_ARENA_MAX, 1); /* A heap for each thread would map 64 MB. */
}

/* Only this runs earlier than the libraries' constructors. */
__attribute__((used, section(".preinit_array"))) static void (*const before_libraries)(
    int, char **, char **) = prepare_for_limit;
#endif
