/* result-NNNN.vtu, and result.pvd, which lists those with their times. */
#ifndef CT_IO_FIELDS_H
#define CT_IO_FIELDS_H

#include "io/results/sink.h"
#include "io/results/snapshot.h"

void ct_series_begin(ct_sink *series);

/* Writes the fields as increment `number`, beside `series`, and lists them. */
contact_status ct_series_add(ct_sink *series, const ct_snapshot *now, int32_t number);

void ct_series_end(ct_sink *series);

#endif
