/* A hash table from names to indices, blind to letter case. Start with all zeros. */
#ifndef CT_CATALOGUE_H
#define CT_CATALOGUE_H

#include "core/base.h"

typedef struct ct_catalogue {
  struct ct_named *slot;
  int64_t slots, count;
} ct_catalogue;

/* Makes room for `more` entries, so that adding them cannot fail. */
contact_status ct_catalogue_reserve(ct_arena *arena, ct_catalogue *names, int32_t more);

/* Borrows the name, which may be there already. */
void ct_catalogue_add(ct_catalogue *names, const char *name, int32_t index);

/* The next index whose name equals this one but for letter case, or -1. `*cursor` starts as 0. */
int32_t ct_catalogue_next(const ct_catalogue *names, const char *name, int64_t *cursor);

/* An index with exactly this name, or -1. */
int32_t ct_catalogue_find(const ct_catalogue *names, const char *name);

#endif
