/* While no point changes its state, a solution is a combination of the last two. This remembers
 * them, so that such an increment needs no back-substitution. */
#ifndef CT_SOLUTION_CACHE_H
#define CT_SOLUTION_CACHE_H

#include "core/base.h"

typedef struct ct_solution_cache {
  int32_t causes, effects;      /* The lengths of the two kinds of vector. */
  double *cause[2], *effect[2]; /* The newer first; zero until there are any. */
  double *work;
} ct_solution_cache;

contact_status ct_solution_cache_create(ct_arena *arena, int32_t causes, int32_t effects,
                                        ct_solution_cache **out);

/* If `cause` is, to round-off, a combination of those remembered, gives that of their effects. */
bool ct_solution_cache_recall(const ct_solution_cache *cache, const double *cause, double *effect);

void ct_solution_cache_remember(ct_solution_cache *cache, const double *cause,
                                const double *effect);

#endif
