/* A stiffness as a sum of parts, each held by one rank. */
#ifndef CT_DECOMPOSITION_H
#define CT_DECOMPOSITION_H

#include "system/system.h"

typedef struct ct_part {
  int32_t rank, count;
  int32_t *unknown;    /* The system's number of each of its own. */
  ct_sparse stiffness; /* The lower triangle; only on its rank. */
} ct_part;

/* Tie t makes column t of `weights` read the same displacement in its two parts. */
typedef struct ct_ties {
  ct_sparse weights;
  int32_t (*part)[2];
} ct_ties;

typedef struct ct_decomposition {
  int32_t count;
  ct_part *part;
  int32_t rank, ranks; /* Of the team that it was made in. */
  int32_t owned, *own; /* The parts of this rank. */
  /* If set, these alone join the parts. Otherwise the parts agree at every unknown. */
  const ct_ties *ties;
} ct_decomposition;

/* Empty parts, which the caller fills before it calls one of the next two. */
contact_status ct_decomposition_create(ct_arena *arena, int32_t count, ct_decomposition **out);

/* Lists this rank's parts. */
contact_status ct_decomposition_claim(ct_arena *arena, ct_decomposition *decomposition);

/* The same, after giving each rank a run of parts with about as many unknowns as the others. */
contact_status ct_decomposition_deal(ct_arena *arena, ct_decomposition *decomposition);

/* Makes it the system's stiffness, and leaves `stiffness` without entries. */
contact_status ct_system_decompose(contact_system *system, const ct_decomposition *decomposition);

/* One part for each connected body of an assembled stiffness; tiny bodies share a part. */
contact_status ct_decomposition_of_bodies(ct_arena *arena, const contact_system *system,
                                          const ct_decomposition **out);

/* The copies of unknown j, by rising part, are copy[start[j]] to copy[start[j + 1] - 1]. */
typedef struct ct_sharing {
  int64_t *start;
  struct ct_copy {
    int32_t part, local;
  } * copy;
} ct_sharing;

contact_status ct_sharing_create(ct_arena *arena, const ct_decomposition *decomposition,
                                 int32_t unknowns, ct_sharing *out);

/* Ties that make the copies of each free unknown equal. Where many parts meet, those that merely
 * touch along an edge or at a corner are tied through the others. */
contact_status ct_ties_at_unknowns(ct_arena *arena, const contact_system *system, int32_t parts,
                                   const ct_sharing *sharing, ct_ties *out);

#endif
