/* The fields of one increment, computed once for all the files that show them. */
#ifndef CT_IO_SNAPSHOT_H
#define CT_IO_SNAPSHOT_H

#include <contact/analysis.h>

#include "core/base.h"

/* Start with zeros, but for the arena's context. */
typedef struct ct_snapshot {
  ct_arena arena;
  const contact_analysis *analysis; /* NULL until the snapshot is whole. */
  const contact_model *model;       /* The analysis's own, which it may have refined. */
  const contact_mesh *mesh;
  double time;
  double *displacement, *stress, *von_mises; /* 3, 6 and 1 for each node. */
  int32_t variables;
  double **values; /* For each of contact_analysis_variable. */
} ct_snapshot;

/* Brings the snapshot up to the last converged increment, unless it is there already. */
contact_status ct_snapshot_take(ct_snapshot *snapshot, const contact_analysis *analysis);

#endif
