#ifndef CT_CONTEXT_H
#define CT_CONTEXT_H

#include "core/base.h"

enum { CT_MESSAGE_SIZE = 2048 };

typedef struct ct_factorisation {
  const char *backend;
  double flops;
} ct_factorisation;

struct contact_context {
  ct_arena arena;
  char message[CT_MESSAGE_SIZE];
  uint64_t messages; /* How often that was set. */
  contact_log_callback log;
  contact_progress_callback progress;
  void *log_data, *progress_data;
  int32_t threads;
  uint64_t digest;          /* Of the input so far. */
  double expected_bytes;    /* See ct_expect_memory. */
  struct ct_team *team;     /* NULL until one is set. */
  contact_backend backend;  /* The host's choice, if its `factor` is set; otherwise `auto`. */
  ct_factorisation largest; /* So far. */
  bool noted_fallback;      /* Whether `auto` has said why it does without CHOLMOD. */
  int32_t method_count;     /* The host's solvers. */
  const contact_method **methods;
};

static inline void ct_record_factorisation(contact_context *owner, ct_factorisation done) {
  if (done.backend && done.flops >= owner->largest.flops) owner->largest = done;
}

/* TRY, for an operation of the plug-in `name`, which may fail without a word. */
#define TRY_PLUGIN(context, name, call)                                                            \
  do {                                                                                             \
    const uint64_t messages_ = (context)->messages;                                                \
    const contact_status tried_ = (call);                                                          \
    if (tried_ != CONTACT_OK && (context)->messages == messages_)                                  \
      return FAIL(context, tried_, "'%s' failed: %s", name, contact_status_text(tried_));          \
    if (tried_ != CONTACT_OK) return tried_;                                                       \
  } while (0)

#endif
