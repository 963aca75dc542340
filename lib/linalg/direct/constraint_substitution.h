/* Eliminates homogeneous sparse equations one by one: each makes one unknown a combination of the
 * others. */
#ifndef CT_CONSTRAINT_SUBSTITUTION_H
#define CT_CONSTRAINT_SUBSTITUTION_H

#include "core/base.h"

typedef struct ct_term {
  int32_t unknown;
  double coefficient;
} ct_term;

typedef struct ct_terms {
  int32_t count;
  ct_term *term;
} ct_terms;

contact_status ct_terms_add(ct_arena *arena, ct_terms *terms, int32_t unknown, double coefficient);

typedef struct ct_substitution {
  ct_arena *arena;
  /* For each unknown, a typical size, by which pivots are compared. One of size 0 is a parameter,
   * and is never eliminated. */
  const double *size;
  int32_t *rule_of; /* For each unknown, its entry in `rule`; -1 if it is not eliminated. */
  int32_t rules;
  ct_terms *rule;
  ct_terms row;  /* The equation at hand, */
  double *gross; /* for each of its terms the sum of the magnitudes added to it, */
  int32_t *slot; /* and for each unknown its term + 1. */
} ct_substitution;

/* Borrows `arena` and `size` until ct_substitution_finish. */
contact_status ct_substitution_begin(ct_arena *arena, int32_t unknowns, const double *size,
                                     ct_substitution *s);

/* Requires that the terms add up to zero, and solves for the `preferred` unknown where that is
 * safe. `*independent` is false, and nothing changes, if earlier equations leave only parameters
 * in it. */
contact_status ct_substitution_add(ct_substitution *s, const ct_terms *equation, int32_t preferred,
                                   bool *independent);

/* Leaves in the rules only unknowns that are not eliminated. */
contact_status ct_substitution_finish(ct_substitution *s);

#endif
