/* The keys `formulation` and `error`, from the case to the files. */
#include <contact/io.h>

#include "io/block.h"
#include "support/files.h"
#include "support/scene.h"

static contact_status read_with(const char *lines, const char *friction, contact_case **input) {
  const char *text = replaced(BLOCK_CASE, "friction: 0", text_of("friction: %s", friction));
  TRY(contact_case_read(context, write_text("case.yaml", text_of("%s%s", lines, text)), NULL,
                        input));
  return ct_defer(arena, ct_arena_release, *input);
}

static const char *summary_with(const char *lines, const char *friction) {
  contact_case *input = NULL;
  contact_writer *writer = NULL;
  OK(read_with(lines, friction, &input));
  contact_analysis *analysis = analyse(contact_case_model(input), NULL);
  OK(contact_writer_create(analysis, &CONTACT_STRUCT(contact_output, .folder = test_path("out")),
                           &writer));
  const contact_report report = advance(analysis);
  OK(contact_writer_add_increment(writer, &report));
  OK(contact_writer_finish(writer, &(contact_ending){.size = sizeof(contact_ending)}));
  contact_writer_destroy(writer);
  return read_bytes("out/summary.json", NULL);
}

TEST(the_summary_has_the_error_only_when_asked) {
  const char *summary = summary_with("formulation: stress\nerror: false\n", "0");
  assert_null(strstr(summary, "\"error\""));
  CLOSE(number_after(summary, "\"strain_energy\": ", 0), 20 * BLOCK_SETTLEMENT, 1e-9);
  summary = summary_with("error: true\n", "0");
  CONTAINS(summary, "\"guaranteed\": true}");
  NEAR(number_after(summary, "\"relative\": ", 0), 0, 1e-6);
}

TEST(the_files_are_those_of_the_refined_mesh) {
  const char *summary = summary_with("error: {target: 0.03}\n", "0.5");
  CONTAINS(summary, "\"guaranteed\": false, \"reason\": \"Coulomb");
  assert_true(number_after(summary, "\"relative\": ", 0) <= 0.03);
  const char *fields = read_bytes("out/result-0001.vtu", NULL);
  CONTAINS(fields, "Name=\"error\"");
  assert_true(number_after(fields, "NumberOfCells=\"", 0) > 8);
}

TEST(mistakes_are_named_with_their_line) {
  contact_case *input = NULL;
  REFUSED(read_with("error: {target: 2}\n", "0", &input), "case.yaml:1: the target");
  REFUSED(read_with("error: {target: 0}\n", "0", &input), "positive");
  REFUSED(read_with("error: {traget: 0.1}\n", "0", &input), "target");
  REFUSED(read_with("error: 0.02\n", "0", &input), "{target: 0.02}");
  REFUSED(read_with("formulation: stres\n", "0", &input), "stress");
}

RUN_TESTS(CASE(the_summary_has_the_error_only_when_asked),
          CASE(the_files_are_those_of_the_refined_mesh), CASE(mistakes_are_named_with_their_line))
