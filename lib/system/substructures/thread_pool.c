#include "system/substructures/thread_pool.h"

#ifdef _OPENMP
#include <omp.h>
#endif

#include "core/context.h"
#include "linalg/direct/cholesky.h"

typedef struct ct_worker {
  ct_arena arena;
  contact_context context;
  contact_status status;
} ct_worker;

contact_status ct_thread_pool_create(ct_arena *arena, int32_t count, ct_thread_pool *pool) {
  *pool = (ct_thread_pool){.context = arena->context, .count = count};
  NEW(arena, pool->worker, count);
  for (ct_worker *w = pool->worker; w < pool->worker + count; w++) {
    w->arena.context = w->context.arena.context = &w->context;
    w->context.backend = *ct_backend(arena->context);
    w->context.expected_bytes = arena->context->expected_bytes;
    TRY(ct_defer(arena, ct_arena_release, w));
  }
  return CONTACT_OK;
}

/* Another back end may have threads of its own, or may not bear ours. */
static bool may_run_side_by_side(const ct_thread_pool *pool) {
  return pool->count > 1 &&
         pool->worker->context.backend.factor == ct_backend_find("builtin")->factor;
}

static bool is_calling_thread(void) {
#ifdef _OPENMP
  return omp_get_thread_num() == 0;
#else
  return true;
#endif
}

/* The region keeps the job's own OpenMP constructs from binding to the pool's. */
static void work(ct_worker *w, int32_t index, ct_job *job, void *data) {
#pragma omp parallel num_threads(1)
  w->status = job(data, index, &w->arena);
}

contact_status ct_thread_pool_run(const ct_thread_pool *pool, const char *stage, ct_job *job,
                                  void *data) {
  const int32_t threads = contact_context_threads(pool->context);
  const int32_t outer = may_run_side_by_side(pool) ? MIN(threads, pool->count) : 1;
  contact_status progress = CONTACT_OK;
#pragma omp parallel for schedule(dynamic, 1 + pool->count / (32 * outer)) num_threads(outer)
  for (int32_t i = 0; i < pool->count; i++) {
    contact_status so_far = CONTACT_OK;
#pragma omp atomic read
    so_far = progress;
    if (so_far != CONTACT_OK) continue;
    pool->worker[i].context.threads = outer > 1 ? 1 : threads;
    work(&pool->worker[i], i, job, data);
    if (!stage || !is_calling_thread()) continue;
    so_far = contact_context_progress(pool->context, stage, (i + 1.0) / pool->count);
#pragma omp atomic write
    progress = so_far;
  }
  TRY(progress);
  for (const ct_worker *w = pool->worker; w < pool->worker + pool->count; w++) {
    ct_record_factorisation(pool->context, w->context.largest);
    if (w->status != CONTACT_OK) return FAIL(pool->context, w->status, "%s", w->context.message);
  }
  return CONTACT_OK;
}
