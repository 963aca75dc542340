/* Case files, solved step by step. */
#ifndef TEST_SOLVED_H
#define TEST_SOLVED_H

#include <contact/io.h>

#include "support/files.h"
#include "support/scene.h"

static inline void release_case(void *input) { contact_case_destroy(input); }

static inline contact_analysis *analyse_file(const char *path) {
  contact_case *input = NULL;
  OK(contact_case_read(context, path, NULL, &input));
  OK(ct_defer(arena, release_case, input));
  return analyse(contact_case_model(input), contact_case_options(input));
}

static inline void advance_to(contact_analysis *analysis, double time) {
  while (contact_analysis_time(analysis) < time * (1 - 1e-12)) (void)advance(analysis);
}

static inline ct_vector probed(const contact_analysis *analysis, int32_t probe) {
  ct_vector u;
  OK(contact_analysis_get_probe(analysis, probe, u.c, NULL));
  return u;
}

#endif
