/* Loops over the solvers of the test's context. */
#ifndef TEST_SOLVERS_H
#define TEST_SOLVERS_H

#include "core/options.h"
#include "support/scene.h"

static inline contact_options *options_at(int32_t index) {
  const char *name = contact_context_solver_name(context, index, NULL);
  return name ? options_of(name) : NULL;
}

/* Declares `options`, the defaults of each solver in turn. */
#define FOR_SOLVERS(options)                                                                       \
  for (int32_t index_ = 0; index_ >= 0; index_ = -1)                                               \
    for (contact_options *options = NULL; (options = options_at(index_)); index_++)

static inline bool claims(const contact_options *options, uint32_t abilities) {
  return (options->method->abilities & abilities) == abilities;
}

#endif
