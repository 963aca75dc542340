/* summary.json, from top to bottom: what is known at the start, the steps, then the outcome. */
#ifndef CT_IO_SUMMARY_H
#define CT_IO_SUMMARY_H

#include <contact/io.h>

#include "io/results/table.h"

typedef struct ct_seconds {
  double read, assemble, factor, contact, write, total;
} ct_seconds;

/* The first lines, up to the first entry of `tables`. */
void ct_summary_head(ct_sink *sink, const contact_output *output, int32_t unknowns);

/* The `status` of a run, from its last call and that call's report, which may be all zero. */
const char *ct_verdict(bool complete, contact_status status, const contact_report *report);

void ct_summary_begin(ct_sink *sink, const contact_analysis *analysis, const contact_output *output,
                      const ct_tables *tables);

contact_status ct_summary_add(ct_sink *sink, const contact_analysis *analysis,
                              const contact_report *report, bool first);

/* `message` and `warnings` may be NULL. */
void ct_summary_end(ct_sink *sink, const char *status, const char *message,
                    const char *const *warnings, const ct_seconds *seconds);

#endif
