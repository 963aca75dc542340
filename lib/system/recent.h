/* While no point changes its state, a solution is a combination of the last two. This remembers
 * them, so that such an increment needs no backward sweep. */
#ifndef CT_RECENT_H
#define CT_RECENT_H

#include "core/base.h"

typedef struct ct_recent {
  int32_t causes, effects;      /* The lengths of the two kinds of vector. */
  double *cause[2], *effect[2]; /* The newer first; zero until there are any. */
  double *work;
} ct_recent;

contact_status ct_recent_create(ct_arena *arena, int32_t causes, int32_t effects, ct_recent **out);

/* If `cause` is, to round-off, a combination of those remembered, gives that of their effects. */
bool ct_recent_recall(const ct_recent *recent, const double *cause, double *effect);

void ct_recent_remember(ct_recent *recent, const double *cause, const double *effect);

#endif
