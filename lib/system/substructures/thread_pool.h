/* Independent jobs on threads. Each job has a context and an arena to itself, so it can use any
 * part of the library; its warnings are lost. */
#ifndef CT_THREAD_POOL_H
#define CT_THREAD_POOL_H

#include "core/base.h"

typedef struct ct_thread_pool {
  contact_context *context;
  int32_t count;
  struct ct_worker *worker;
} ct_thread_pool;

typedef contact_status ct_job(void *data, int32_t index, ct_arena *arena);

/* The jobs' arenas close with `arena`. */
contact_status ct_thread_pool_create(ct_arena *arena, int32_t count, ct_thread_pool *pool);

/* Runs `job` for each index, and returns the failure of the lowest. `stage` is for the progress
 * callback; NULL reports nothing. */
contact_status ct_thread_pool_run(const ct_thread_pool *pool, const char *stage, ct_job *job,
                                  void *data);

#endif
