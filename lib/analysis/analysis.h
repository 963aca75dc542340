/* A model on its way through its history. */
#ifndef CT_ANALYSIS_H
#define CT_ANALYSIS_H

#include "analysis/formulation.h"

struct contact_analysis {
  ct_arena arena;
  const contact_model *model;
  const ct_formulation *formulation;
  void *self;   /* The formulation's. */
  int32_t done; /* Increments. */
  double seconds_assemble;
  ct_results results;
};

#endif
