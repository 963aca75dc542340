#ifndef CT_CONTEXT_H
#define CT_CONTEXT_H

#include "core/base.h"

enum { CT_MESSAGE_SIZE = 2048 };

struct contact_context {
  ct_arena arena;
  char message[CT_MESSAGE_SIZE];
  contact_log_callback log;
  contact_progress_callback progress;
  void *log_data, *progress_data;
  int32_t threads;
  struct ct_team *team;    /* NULL until one is set. */
  contact_backend backend; /* The host's, if its `factor` is set. */
  int32_t method_count;    /* The host's solvers. */
  const contact_method **methods;
};

#endif
