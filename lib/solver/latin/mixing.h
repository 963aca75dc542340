/* Anderson's acceleration of x <- x + relaxation * change(x), for vectors spread over a team. */
#ifndef CT_MIXING_H
#define CT_MIXING_H

#include "core/base.h"

typedef struct ct_mixing {
  contact_context *context;
  int32_t size, memory;
  double relaxation;

  int32_t count, next; /* The differences in use, and the one to replace. */
  double *steps;       /* size x memory: differences of x + relaxation * change. */
  double *effects;     /* The same of the change. */
  double *gram, *products, *matrix;

  double *plain,
      *change;  /* The step that was due from the last iterate accepted, and its change. */
  double least; /* The least norm of a change; -1 before the first. */
} ct_mixing;

/* With a memory of 0, it only relaxes. */
contact_status ct_mixing_create(ct_arena *arena, int32_t size, int32_t memory, double relaxation,
                                ct_mixing *out);

/* Forgets all iterates. */
void ct_mixing_restart(ct_mixing *a);

/* Replaces x by the next iterate. */
contact_status ct_mixing_step(ct_mixing *a, double *x, const double *change);

#endif
