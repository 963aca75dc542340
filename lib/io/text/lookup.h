/* A hash table from the numbers and names in a file to indices. Start with all zeros. */
#ifndef CT_IO_LOOKUP_H
#define CT_IO_LOOKUP_H

#include "core/base.h"

typedef struct ct_lookup {
  struct ct_lookup_slot *slots;
  int64_t capacity, count;
} ct_lookup;

/* The index stored for `key`, or -1. */
int32_t ct_lookup_get(const ct_lookup *lookup, uint64_t key);

/* Stores an index, which is not negative, in place of any other for `key`. */
contact_status ct_lookup_set(ct_arena *arena, ct_lookup *lookup, uint64_t key, int32_t index);

/* Scatters the bits of a number. */
uint64_t ct_scatter(uint64_t number);

/* A key for a text. Different texts may share one. */
uint64_t ct_text_key(const char *text);

/* The same, whatever the case of its ASCII letters. */
uint64_t ct_name_key(const char *name);

#endif
