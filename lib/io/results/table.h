/* contact-NAME.csv: the points of one interface at every increment. */
#ifndef CT_IO_TABLE_H
#define CT_IO_TABLE_H

#include <contact/analysis.h>

#include "io/results/sink.h"

typedef struct ct_tables {
  int32_t count;
  ct_sink **sinks; /* One for each interface. */
} ct_tables;

/* File names are safe, and differ in more than letter case. */
contact_status ct_tables_open(ct_arena *arena, const ct_folder *folder, const contact_model *model,
                              ct_tables *tables);

contact_status ct_tables_add(const ct_tables *tables, const contact_analysis *analysis);

#endif
