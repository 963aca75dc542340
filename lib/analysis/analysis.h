/* A model on its way through its history. */
#ifndef CT_ANALYSIS_H
#define CT_ANALYSIS_H

#include <contact/accuracy.h>

#include "analysis/formulation.h"
#include "core/context.h"

struct ct_accuracy {
  contact_formulation formulation;
  bool measured; /* Whether there is a request. */
  contact_error_request request;
};

struct contact_analysis {
  ct_arena arena;
  const contact_model *model;
  const ct_formulation *formulation;
  void *self;   /* The formulation's. */
  int32_t done; /* Increments. */
  ct_results results;
  /* If the error is measured: the model in the other formulation, and the difference. */
  contact_analysis *partner;
  struct ct_bound *bound;
};

/* An analysis of the model on its own mesh, which lives in `arena`. */
contact_status ct_analysis_open(ct_arena *arena, const contact_model *model,
                                const contact_options *options, contact_analysis **out);

typedef struct ct_silence {
  contact_context *context;
  contact_log_callback log;
} ct_silence;

static inline void ct_silence_end(const ct_silence *silence) {
  silence->context->log = silence->log;
}

/* Logs nothing until the enclosing block is left: for work whose warnings are given elsewhere. */
#define QUIETLY(owner)                                                                             \
  __attribute__((cleanup(ct_silence_end), unused))                                                 \
  const ct_silence silence_ = {(owner), (owner)->log};                                             \
  (owner)->log = NULL

#endif
