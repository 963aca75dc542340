/* Tables that number what is put into them, from 0. Start with all zeros. */
#ifndef CT_IO_DECK_NUMBERING_H
#define CT_IO_DECK_NUMBERING_H

#include "io/text/lookup.h"
#include "io/text/source.h"

typedef struct ct_indices {
  int32_t count;
  int32_t *item;
} ct_indices;

contact_status ct_indices_add(ct_arena *arena, ct_indices *list, int32_t item);

/* Names, without regard to blanks and letter case. */
typedef struct ct_names {
  int32_t count;
  const char **name; /* As first written. */
  ct_lookup lookup;
} ct_names;

/* The index of `name`, or -1. */
int32_t ct_names_find(const ct_names *names, const char *name);

/* The same, but a name that is missing is an error, which calls it a `what`. */
contact_status ct_names_require(const ct_names *names, const ct_place *place, const char *what,
                                const char *name, int32_t *index);

/* The index of `name`, which is copied if it is new. */
contact_status ct_names_add(ct_arena *arena, ct_names *names, const char *name, int32_t *index);

/* The same, but a name that is not new is an error. */
contact_status ct_names_define(ct_arena *arena, ct_names *names, const ct_place *place,
                               const char *what, const char *name, int32_t *index);

/* Mixes a number into a key. */
uint64_t ct_mix_real(uint64_t key, double value);

static inline uint64_t ct_pair_key(int32_t first, int32_t second) {
  return (uint64_t)first << 32U | (uint64_t)second;
}

typedef struct ct_tuple {
  double at[8];
} ct_tuple;

/* Tuples of finite numbers. They sort things into classes that share some properties. */
typedef struct ct_tuples {
  int32_t count;
  ct_tuple *tuple;
  ct_lookup lookup;
} ct_tuples;

/* The index of `tuple`, which is added if it is new. */
contact_status ct_tuples_add(ct_arena *arena, ct_tuples *tuples, ct_tuple tuple, int32_t *index);

#endif
