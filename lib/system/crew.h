/* Independent jobs on threads. Each job has a context and an arena to itself, so it can use any
 * part of the library; its warnings are lost. */
#ifndef CT_CREW_H
#define CT_CREW_H

#include "core/base.h"

typedef struct ct_crew {
  contact_context *context;
  int32_t count;
  struct ct_worker *worker;
} ct_crew;

typedef contact_status ct_job(void *data, int32_t index, ct_arena *arena);

/* The jobs' arenas close with `arena`. */
contact_status ct_crew_create(ct_arena *arena, int32_t count, ct_crew *crew);

/* Runs `job` for each index, and returns the failure of the lowest. `stage` is for the progress
 * callback; NULL reports nothing. */
contact_status ct_crew_run(const ct_crew *crew, const char *stage, ct_job *job, void *data);

#endif
