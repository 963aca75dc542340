/* Solves cases into the folder "out" of the test. */
#ifndef TEST_WRITING_H
#define TEST_WRITING_H

#include <contact/io.h>

#include "support/files.h"

static inline void destroy_case(void *input) { contact_case_destroy(input); }
static inline void destroy_analysis(void *analysis) { contact_analysis_destroy(analysis); }

static inline contact_analysis *analysis_of(const char *text, contact_output *output) {
  contact_case *input = NULL;
  contact_analysis *analysis = NULL;
  OK(contact_case_read(context, write_text("case.yaml", text), NULL, &input));
  OK(ct_defer(arena, destroy_case, input));
  OK(contact_analysis_create(contact_case_model(input), NULL, &analysis));
  OK(ct_defer(arena, destroy_analysis, analysis));
  *output =
      CONTACT_STRUCT(contact_output, .folder = test_path("out"), .solver = "newton",
                     .title = contact_case_title(input), .fields = contact_case_fields(input));
  return analysis;
}

static inline void write_increments(contact_analysis *analysis, const contact_output *output,
                                    int32_t count, const contact_ending *ending) {
  contact_writer *writer = NULL;
  OK(contact_writer_create(analysis, output, &writer));
  for (int32_t i = 0; i < count; i++) {
    contact_report report = {.size = sizeof report};
    OK(contact_analysis_advance(analysis, &report));
    OK(contact_writer_add_increment(writer, &report));
    FAILS(contact_writer_add_increment(writer, &report), CONTACT_ERROR_STATE, "no new increment");
  }
  OK(contact_writer_finish(writer, ending));
  FAILS(contact_writer_finish(writer, ending), CONTACT_ERROR_STATE, "finished");
  contact_writer_destroy(writer);
}

/* The first `count` increments. */
static inline void run(const char *text, int32_t count, const contact_ending *ending) {
  contact_output output;
  contact_analysis *analysis = analysis_of(text, &output);
  write_increments(analysis, &output, count, ending);
}

#endif
