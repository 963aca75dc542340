/* Decks for tests: a unit square with E = 100 and no Poisson's ratio, and a way to run them. */
#ifndef TEST_DECK_H
#define TEST_DECK_H

#include <contact/io.h>

#include "support/files.h"

#define MATERIAL                                                                                   \
  "*MATERIAL, NAME=m\n*ELASTIC\n100, 0\n*DENSITY\n2\n*EXPANSION, ZERO=5\n0.001\n"                  \
  "*SOLID SECTION, ELSET=e, MATERIAL=m\n"

/* 20 lines. */
#define SQUARE                                                                                     \
  "*NODE, NSET=all\n1, 0, 0\n2, 1, 0\n3, 1, 1\n4, 0, 1\n*ELEMENT, TYPE=CPE4, ELSET=e\n"            \
  "1, 1, 2, 3, 4\n*NSET, NSET=low\n1, 2\n*NSET, NSET=high\n3, 4\n** Material\n" MATERIAL

/* 25 lines. */
#define STANDING SQUARE "*SURFACE, NAME=top\n1, S3\n*BOUNDARY\nlow, 2\n1, 1\n"

#define STEP(cards) "*STEP\n*STATIC\n" cards "*END STEP\n"
#define HALVES(cards) "*STEP\n*STATIC, DIRECT\n0.5, 1\n" cards "*END STEP\n"

enum { MOST_TEST_INCREMENTS = 16 };

typedef struct deck_run {
  contact_case *input;
  contact_analysis *analysis; /* At the last increment. */
  int32_t increments;
  double time[MOST_TEST_INCREMENTS];
  const double *displacements[MOST_TEST_INCREMENTS];
} deck_run;

static inline void destroy_case(void *input) { contact_case_destroy(input); }
static inline void destroy_analysis(void *analysis) { contact_analysis_destroy(analysis); }

static inline deck_run run_deck(const char *text) {
  deck_run run = {0};
  OK(contact_case_read(context, write_text("a.INP", text), NULL, &run.input));
  OK(ct_defer(arena, destroy_case, run.input));
  const contact_model *model = contact_case_model(run.input);
  OK(contact_analysis_create(model, contact_case_options(run.input), &run.analysis));
  OK(ct_defer(arena, destroy_analysis, run.analysis));
  run.increments = contact_model_increments(model);
  assert_in_range(run.increments, 1, MOST_TEST_INCREMENTS);
  for (int32_t i = 0; i < run.increments; i++) {
    contact_report report = {.size = sizeof report};
    double *u = ARRAY(double, 3 * contact_mesh_nodes(contact_model_mesh(model)));
    OK(contact_analysis_advance(run.analysis, &report));
    assert_int_equal(report.outcome, CONTACT_CONVERGED);
    OK(contact_analysis_get_displacements(run.analysis, u));
    run.time[i] = contact_analysis_time(run.analysis);
    run.displacements[i] = u;
  }
  return run;
}

/* The last displacement of the file's n-th node, both counted from 1. */
static inline double moved(deck_run run, int32_t n, int32_t direction) {
  return run.displacements[run.increments - 1][3 * (n - 1) + direction - 1];
}

static inline contact_status read_deck(const char *text) {
  contact_case *input = NULL;
  const contact_status status = contact_case_read(context, write_text("a.inp", text), NULL, &input);
  contact_case_destroy(input);
  return status;
}

#define LACKS(text, words) FAILS(read_deck(text), CONTACT_ERROR_UNSUPPORTED, words)

#endif
