/* Each allocation of an arena fails in turn. This program has its own copy of the arenas, which
 * the linker takes in place of the library's. */
#include <contact/io.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>

static int64_t until_failure = -1, live_blocks;

static void *failing_calloc(size_t count, size_t size) {
  if (until_failure-- == 0) return NULL;
  live_blocks++;
  return calloc(count, size);
}

static void *failing_realloc(void *block, size_t size) {
  return until_failure-- == 0 ? NULL : realloc(block, size);
}

static void counting_free(void *block) {
  live_blocks--;
  free(block);
}

#define calloc failing_calloc
#define realloc failing_realloc
#define free counting_free
#include "core/arena.c" /* NOLINT(bugprone-suspicious-include) */
#undef calloc
#undef realloc
#undef free

#include "io/block.h"
#include "io/writing.h"

static void fail_each_allocation(contact_status (*work)(const void *data), const void *data) {
  const int64_t before = live_blocks;
  int64_t failures = 0;
  for (;; failures++) {
    until_failure = failures;
    const contact_status status = work(data);
    const bool failed = until_failure < 0;
    until_failure = -1;
    assert_int_equal(live_blocks, before);
    if (!failed) {
      OK(status);
      break;
    }
    FAILS(status, CONTACT_ERROR_MEMORY, "out of memory");
  }
  assert_true(failures > 10);
}

static contact_status read_case(const void *path) {
  contact_case *input = NULL;
  const char *const settings[] = {"solver.tolerance=1e-9", "loads.0.pressure=1 + x", NULL};
  const contact_status status = contact_case_read(
      context, path, &CONTACT_STRUCT(contact_overrides, .settings = settings), &input);
  assert_int_equal(input != NULL, status == CONTACT_OK);
  contact_case_destroy(input);
  return status;
}

TEST(reading_survives_a_lack_of_memory) {
  write_text("a.msh", "$MeshFormat\n4.1 0 8\n$EndMeshFormat\n$PhysicalNames\n1\n2 8 \"a\"\n"
                      "$EndPhysicalNames\n$Entities\n0 0 1 0\n1 0 0 0 1 1 0 2 8 9 0\n$EndEntities\n"
                      "$Nodes\n1 3 1 3\n2 1 0 3\n1 2 3\n0 0 0\n1 0 0\n1 1 0\n$EndNodes\n"
                      "$Elements\n1 1 1 1\n2 1 2 1\n1 1 2 3\n$EndElements\n");
  fail_each_allocation(read_case, write_text("block.yaml", BLOCK_CASE));
  fail_each_allocation(read_case,
                       write_text("parts.yaml",
                                  "model: plane_strain\nloads: {boundary: b.top, pressure: 1}\n"
                                  "mesh: [{name: a, file: a.msh}, {name: b, rectangle:\n"
                                  "       {min: [2, 0], max: &m [3, 1], cells: *m}}]\n"
                                  "materials: {<<: {young: 1}, poisson: 0}\n"));
}

/* Two bodies with meshes that do not match. Only the contact holds the upper one. */
#define STACK_2D                                                                                   \
  "model: plane_strain\n"                                                                          \
  "mesh: [{name: a, rectangle: {min: [0, -1], max: [9, 0], cells: [3, 1]}},\n"                     \
  "       {name: b, rectangle: {min: [0, 0], max: [9, 1], cells: [2, 1]}, element: tri3}]\n"       \
  "supports: [{boundary: a.bottom, ux: 0, uy: 0}, {boundary: b.left, un: 0}]\n"                    \
  "probes: {A: [1, 1]}\n" STACK
#define STACK_3D                                                                                   \
  "mesh: [{name: a, box: {min: [0, 0, -1], max: [2, 1, 0], cells: [2, 1, 1]}},\n"                  \
  "       {name: b, box: {min: [0, 0, 0], max: [2, 1, 1], cells: [1, 1, 1]}, element: tet4}]\n"    \
  "supports: [{boundary: a.bottom, ux: 0, uy: 0, uz: 0}]\n" STACK
#define STACK                                                                                      \
  "materials: {young: 1000, poisson: 0.3}\n"                                                       \
  "loads: {boundary: b.top, pressure: 1, amplitude: [[0, 0], [1, 1], [2, 1.5]]}\n"                 \
  "contacts: {boundary: b.bottom, against: a.top, friction: 0.3}\n"                                \
  "time: {points: [1, 2]}\n"

typedef struct job {
  contact_model *model;
  const char *solver;
} job;

static contact_status solve_history(const void *data) {
  const job *j = data;
  contact_options *options = NULL;
  contact_analysis *analysis = NULL;
  contact_status status = contact_options_create(context, j->solver, &options);
  if (status == CONTACT_OK) status = contact_analysis_create(j->model, options, &analysis);
  for (int32_t i = 0; status == CONTACT_OK && i < contact_model_increments(j->model); i++) {
    contact_report report = {.size = sizeof report};
    status = contact_analysis_advance(analysis, &report);
    assert_true(status != CONTACT_OK || report.outcome == CONTACT_CONVERGED);
  }
  contact_analysis_destroy(analysis);
  contact_options_destroy(options);
  return status;
}

static contact_model *model_in(const char *text) {
  contact_case *input = NULL;
  const char *path = write_text("case.yaml", text);
  OK(contact_context_set_threads(context, 1)); /* The count of allocations is not atomic. */
  OK(contact_case_read(context, path, NULL, &input));
  OK(ct_defer(arena, destroy_case, input));
  return contact_case_model(input);
}

TEST(every_solver_survives_a_lack_of_memory) {
  job j = {.model = model_in(STACK_2D)};
  for (int32_t i = 0; (j.solver = contact_context_solver_name(context, i, NULL)); i++) {
    fail_each_allocation(solve_history, &j);
  }
}

TEST(a_model_in_3d_survives_a_lack_of_memory) {
  fail_each_allocation(read_case, write_text("case.yaml", STACK_3D));
  fail_each_allocation(solve_history, &(job){.model = model_in(STACK_3D)});
}

/* The error bound solves the stress formulation too. */
TEST(other_formulations_and_materials_survive_a_lack_of_memory) {
  const char *triangles = replaced(BLOCK_CASE, "[2, 2]}", "[1, 1]}\n  element: tri3");
  const char *const cases[] = {
      text_of("%serror: true\n", triangles),
      replaced(triangles, "poisson: 0.25", "poisson: 0.25\n    maxwell: {shear_time: 1}")};
  for (int32_t i = 0; i < COUNT_OF(cases); i++) {
    fail_each_allocation(solve_history, &(job){.model = model_in(cases[i])});
  }
}

typedef struct results {
  contact_analysis *analysis;
  contact_report report;
  contact_output output;
} results;

static contact_status write_results(const void *data) {
  const results *r = data;
  contact_writer *writer = NULL;
  contact_status status = contact_writer_create(r->analysis, &r->output, &writer);
  if (status == CONTACT_OK) status = contact_writer_add_increment(writer, &r->report);
  if (status == CONTACT_OK) status = contact_writer_finish(writer, NULL);
  contact_writer_destroy(writer);
  char report[PATH_MAX];
  (void)snprintf(report, sizeof report, "%s/report.html", r->output.folder);
  assert_int_equal(access(report, F_OK) == 0, status == CONTACT_OK);
  return status;
}

TEST(writing_survives_a_lack_of_memory) {
  const char *const cases[] = {STACK_2D, STACK_3D};
  for (int32_t i = 0; i < COUNT_OF(cases); i++) {
    results r = {.report = {.size = sizeof r.report}};
    r.analysis = analysis_of(cases[i], &r.output);
    r.output.folder = test_path(text_of("%d", i));
    OK(contact_analysis_advance(r.analysis, &r.report));
    fail_each_allocation(write_results, &r);
  }
}

RUN_TESTS(CASE(reading_survives_a_lack_of_memory), CASE(every_solver_survives_a_lack_of_memory),
          CASE(a_model_in_3d_survives_a_lack_of_memory),
          CASE(other_formulations_and_materials_survive_a_lack_of_memory),
          CASE(writing_survives_a_lack_of_memory))
