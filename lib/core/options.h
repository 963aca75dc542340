#ifndef CT_OPTIONS_H
#define CT_OPTIONS_H

#include "core/base.h"

struct contact_options {
  ct_arena arena;
  const contact_method *method;
  int32_t count;
  contact_option *option;
  double *value;
};

/* The defaults of `method`: the `count` options of `common`, then its own. */
contact_status ct_options_create(contact_context *context, const contact_method *method,
                                 int32_t count, const contact_option *common,
                                 contact_options **out);

/* A copy that belongs to `arena`. */
contact_status ct_options_copy(ct_arena *arena, const contact_options *options,
                               contact_options *copy);

#endif
