/* report.html: one page, with nothing outside it, that stays under 5 MB. */
#ifndef CT_IO_REPORT_H
#define CT_IO_REPORT_H

#include "io/report/history.h"
#include "io/results/snapshot.h"

/* The texts may be NULL, but for `status`. */
typedef struct ct_account {
  const contact_analysis *analysis;
  const ct_snapshot *now; /* NULL if no increment has converged. */
  const ct_history *history;
  const char *title, *solver;
  const char *status; /* As in summary.json. */
  const char *message;
  const char *const *warnings; /* Ending in NULL. */
} ct_account;

contact_status ct_report_write(ct_sink *sink, const ct_account *account);

#endif
