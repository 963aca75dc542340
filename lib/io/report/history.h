/* What the report keeps of each increment, in bounded memory, and the charts made of it. */
#ifndef CT_IO_HISTORY_H
#define CT_IO_HISTORY_H

#include <contact/analysis.h>

#include "io/report/curve.h"
#include "io/results/sink.h"

/* The first so many contacts, supported places and probes are followed. */
enum { CT_FOLLOWED = 6 };

/* Start with zeros. */
typedef struct ct_history {
  int32_t increments;
  double iterations, cuts;
  ct_curve work;                     /* The iterations of each increment. */
  ct_curve force[2][CT_FOLLOWED][3]; /* Of contacts and of supports, along each axis. */
} ct_history;

/* Records the increment that has just converged. */
contact_status ct_history_add(ct_arena *arena, ct_history *history,
                              const contact_analysis *analysis, const contact_report *report);

void ct_history_put_forces(ct_sink *sink, const ct_history *history, const contact_model *model);

contact_status ct_history_put_convergence(ct_sink *sink, const ct_history *history,
                                          const contact_analysis *analysis);

#endif
