/* OpenBLAS gives each of its threads, and each call in progress, a buffer from a pool that never
 * shrinks. If it cannot map a new one, it tries again for ever. So under a limit the pool is filled
 * first, and no more threads run than it has buffers for. */
#include "threads.h"

#include <contact/plugin.h>
#include <dlfcn.h>
#include <string.h>
#include <sys/mman.h>

/* The size of a buffer on x86-64, with a margin, and the number that the pool can hold. */
enum { BUFFER = 129 << 20, MOST_BUFFERS = 128 };

/* Threads beyond the first may take one part in so many of the limit from the model. */
enum { SPARE_PART = 8 };

/* With another BLAS these are NULL. */
typedef struct openblas {
  void (*set_threads)(int count);
  void *(*take_buffer)(int position);
  void (*return_buffer)(void *buffer);
} openblas;

static void find_function(const char *name, void *function) {
  void *symbol = dlsym(RTLD_DEFAULT, name);
  memcpy(function, (const void *)&symbol, sizeof symbol);
}

rlim_t mapping_limit(void) {
  struct rlimit space = {RLIM_INFINITY, RLIM_INFINITY};
  struct rlimit data = space;
  (void)getrlimit(RLIMIT_AS, &space);
  (void)getrlimit(RLIMIT_DATA, &data);
  return space.rlim_cur < data.rlim_cur ? space.rlim_cur : data.rlim_cur;
}

bool can_map(size_t bytes) {
  void *trial = mmap(NULL, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  return trial != MAP_FAILED && munmap(trial, bytes) == 0;
}

/* The pool grows only while all its buffers are held. */
static contact_status fill_pool(contact_context *context, const openblas *blas, int32_t buffers) {
  void *held[MOST_BUFFERS];
  int32_t count = 0;
  while (count < buffers && can_map(BUFFER)) held[count++] = blas->take_buffer(0);
  for (int32_t i = 0; i < count; i++) blas->return_buffer(held[i]);
  if (count == buffers) return CONTACT_OK;
  const contact_status status =
      contact_context_lack_memory(context, (double)(buffers - count) * BUFFER);
  contact_context_set_message(context, "%s; OpenBLAS alone maps %.0f MB, whatever the model",
                              contact_context_message(context), buffers * (BUFFER / 1e6));
  return status;
}

/* Each further thread may need two buffers: one in the library, and one in OpenBLAS. */
static contact_status fit_to_limit(contact_context *context, const openblas *blas, int32_t asked) {
  const rlim_t spare = mapping_limit() / SPARE_PART / BUFFER / 2;
  const int32_t most = spare < MOST_BUFFERS / 2 ? (int32_t)spare + 1 : MOST_BUFFERS / 2;
  if (contact_context_threads(context) > most) (void)contact_context_set_threads(context, most);
  if (asked > most) {
    contact_context_log(context, CONTACT_LOG_NOTE,
                        "ulimit -v or -d leaves room for %d of the %d threads", most, asked);
  }
  const int32_t helpers = asked == 0 ? 0 : (asked < most ? asked : most) - 1;
  const contact_status status =
      fill_pool(context, blas, contact_context_threads(context) + helpers);
  if (status == CONTACT_OK) blas->set_threads(1 + helpers);
  return status;
}

/* The library leaves the threads of the BLAS to its host. Other BLAS read their environment. */
contact_status set_threads(contact_context *context, int32_t asked) {
  openblas blas = {0};
  find_function("openblas_set_num_threads", (void *)&blas.set_threads);
  find_function("blas_memory_alloc", (void *)&blas.take_buffer);
  find_function("blas_memory_free", (void *)&blas.return_buffer);
  const contact_status status = contact_context_set_threads(context, asked);
  if (status != CONTACT_OK || !blas.set_threads) return status;
  if (mapping_limit() != RLIM_INFINITY && blas.take_buffer && blas.return_buffer)
    return fit_to_limit(context, &blas, asked);
  if (asked > 0) blas.set_threads(asked);
  return CONTACT_OK;
}
