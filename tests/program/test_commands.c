/* Runs the program as a user would, in the test's folder. */
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#include "io/block.h"
#include "program/run.h"

TEST(solve_writes_results_and_a_summary) {
  write_text("my.case.yaml", BLOCK_CASE "title: \"Block\\e[2J\"\n");
  const outcome run = RUN("solve", "./my.case.yaml");
  assert_string_equal(run.err, "");
  assert_int_equal(run.code, 0);
  CONTAINS(run.out, "Block?[2J\nconverged: 15 unknowns, 1 increment");
  CONTAINS(run.out, "contact base: force (0, 40), peak pressure 10");
  CONTAINS(run.out, "probe A: displacement (0.01, -0.02)");
  assert_string_equal(listing("my.case.out"),
                      "contact-base.csv report.html result-0001.vtu result.pvd summary.json");
}

TEST(options_change_the_run) {
  write_text("a.yaml", BLOCK_CASE);
  const outcome run = RUN("solve", "--quiet", "--out=deep/er", "a.yaml", "--threads", "1", "--set",
                          "loads.0.pressure=5", "--set=thickness=3", "--solver=NEWTON");
  assert_int_equal(run.code, 0);
  assert_string_equal(run.out, "");
  CLOSE(number_after(read_bytes("deep/er/summary.json", NULL), "\"force\"", 1), 60, 1e-9);
}

TEST(the_summary_names_the_back_end_that_ran) {
  write_text("a.yaml", BLOCK_CASE);
  static const char *const rows[][3] = {{"auto", "newton", "\"backend\": \"builtin\""},
                                        {"auto", "relaxation", "\"backend\": null"},
                                        {"cholmod", "newton", "\"backend\": \"cholmod\""},
                                        {"cholmod", "latin", "\"backend\": \"cholmod\""}};
  for (int32_t i = 0; i < COUNT_OF(rows); i++) {
    if (contact_context_choose_backend(context, rows[i][0]) != CONTACT_OK) continue;
    assert_int_equal(RUN("solve", "a.yaml", "--backend", rows[i][0], "--solver", rows[i][1]).code,
                     0);
    CONTAINS(read_bytes("a.out/summary.json", NULL), rows[i][2]);
  }
}

TEST(warnings_go_to_standard_error_and_the_summary) {
  write_text("a.yaml", BLOCK_CASE);
  const outcome run = RUN("solve", "a.yaml", "--quiet", "--set", "supports=");
  assert_int_equal(run.code, 0);
  CONTAINS(run.err, "warning: ");
  CONTAINS(read_bytes("a.out/summary.json", NULL), text_of("%.20s", run.err + strlen("warning: ")));
}

TEST(bad_input_leaves_nothing_behind) {
  write_text("a.yaml", replaced(BLOCK_CASE, "friction", "frction"));
  check_failure(RUN("solve", "a.yaml"), 2, "a.yaml:15: unknown key");
  write_text("a.yaml", BLOCK_CASE);
  check_failure(RUN("solve", "a.yaml", "--set", "version=2"), 2, "not supported");
  check_failure(RUN("solve", "a.yaml", "--set", "loads.0.pressure=sqrt(-y)"), 2, "a.yaml");
  check_failure(RUN("solve", "a.yaml", "--solver", "newtn"), 2, "newton");
  check_failure(RUN("solve", "b.yaml"), 2, "b.yaml: cannot open");
  check_failure(RUN("solve", "a.MSH"), 2, "this is a mesh");
  assert_string_equal(listing(""), "a.yaml stderr stdout");
}

TEST(a_wrong_command_line_is_bad_input) {
  check_failure(RUN(NULL), 2, "contact solve CASE");
  check_failure(RUN("slove"), 2, "unknown command 'slove'");
  check_failure(RUN("solve"), 2, "takes a case file");
  check_failure(RUN("solve", "a", "b"), 2, "a second file");
  check_failure(RUN("solve", "a", "--json"), 2, "no option '--json'");
  check_failure(RUN("solve", "a", "--out"), 2, "a value must follow");
  check_failure(RUN("solve", "a", "--threads", "two"), 2, "whole number");
}

TEST(no_equilibrium_keeps_the_increments_before_it) {
  write_text("a.yaml", BLOCK_CASE "time: {points: [1, 2]}\n");
  check_failure(RUN("solve", "a.yaml", "--set", "loads.0.amplitude=[[1, 1], [2, -1]]"), 3,
                "no equilibrium");
  const char *summary = read_bytes("a.out/summary.json", NULL);
  CONTAINS(summary, "\"status\": \"no_equilibrium\", \"message\": ");
  assert_int_equal(occurrences(summary, "\"time\""), 1);
}

TEST(a_file_that_does_not_fit_does_not_appear) {
  write_text("a.yaml", replaced(BLOCK_CASE, "[2, 2]", "[12, 12]"));
  check_failure(finish(start(WORDS("solve", "a.yaml"), 8000)), 1, "result-0001.vtu: cannot write");
  assert_string_equal(listing("a.out"), "(none)");
  check_failure(RUN("solve", "a.yaml", "--out", "a.yaml/out"), 1, "a.yaml/out: cannot write");
}

TEST(a_report_that_does_not_fit_costs_no_other_file) {
  write_text("a.yaml", BLOCK_CASE);
  check_failure(finish(start(WORDS("solve", "a.yaml"), 8000)), 1, "report.html: cannot write");
  assert_string_equal(listing("a.out"), "contact-base.csv result-0001.vtu result.pvd summary.json");
}

TEST(an_interrupt_keeps_the_finished_increments) {
  write_text("a.yaml", BLOCK_CASE "time: {increments: 999999}\n");
  const char *second = test_path("a.out/result-000002.vtu");
  const pid_t child = start(WORDS("solve", "a.yaml"), RLIM_INFINITY);
  const double deadline = ct_now() + PATIENCE_SECONDS;
  while (access(second, F_OK) != 0 && ct_now() < deadline) {
    (void)nanosleep(&(struct timespec){.tv_nsec = 1000000}, NULL);
  }
  assert_int_equal(kill(child, SIGINT), 0);
  check_failure(finish(child), 1, "interrupted");
  const char *summary = read_bytes("a.out/summary.json", NULL);
  const int32_t steps = occurrences(summary, "\"time\"");
  CONTAINS(summary, "\"status\": \"cancelled\"");
  assert_true(steps >= 2);
  assert_int_equal(occurrences(listing("a.out"), " ") + 1, steps + 4);
  assert_int_equal(occurrences(read_bytes("a.out/result.pvd", NULL), ".vtu"), steps);
  assert_int_equal(occurrences(read_bytes("a.out/contact-base.csv", NULL), "\n"), 3 * steps + 1);
}

TEST(info_describes_a_mesh) {
  write_text("a.msh", "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$PhysicalNames\n1\n1 4 \"a\\b\"\n"
                      "$EndPhysicalNames\n$Nodes\n3\n1 0 0 0\n2 5 0 0\n3 0 1 0\n$EndNodes\n"
                      "$Elements\n2\n1 1 1 4 1 2\n2 2 1 7 1 2 3\n$EndElements\n");
  assert_string_equal(RUN("info", "--json", "a.msh").out,
                      "{\"dimension\": 2, \"nodes\": 3, \"cells\": {\"tri3\": 1}, "
                      "\"groups\": [\"a\\u005cb\", \"7\"]}\n");
  assert_string_equal(RUN("info", "a.msh").out,
                      "nodes: 3\n  x from 0 to 5\n  y from 0 to 1\ncells: 1\n  tri3: 1\n"
                      "groups:\n  a\\b: 1 face\n  7: 1 cell\n");
}

TEST(the_program_describes_itself) {
  CONTAINS(RUN("--version").out, contact_version());
  CONTAINS(RUN("solve", "--help").out, "--set KEY.PATH=VALUE");
  const outcome run = RUN("solvers");
  CONTAINS(run.out, "newton: ");
  CONTAINS(run.out, "\n  max_iterations: ");
}

/* A build with MPI finds that it is alone, and one without cannot tell. */
TEST(a_rank_without_a_launcher_solves_or_says_why_not) {
  write_text("a.yaml", BLOCK_CASE);
  assert_int_equal(setenv("PMI_SIZE", "2", 1) | setenv("PMI_RANK", "1", 1), 0);
  assert_int_equal(setenv("LSAN_OPTIONS", "detect_leaks=0", 1), 0); /* MPI keeps its memory. */
  const outcome run = RUN("solve", "a.yaml");
  assert_int_equal(unsetenv("PMI_SIZE") | unsetenv("PMI_RANK") | unsetenv("LSAN_OPTIONS"), 0);
  CONTAINS(run.err, "PMI_SIZE");
  if (run.code == 0)
    CONTAINS(read_bytes("a.out/summary.json", NULL), "converged");
  else
    check_failure(run, 2, "this build has no MPI");
}

RUN_TESTS(CASE(solve_writes_results_and_a_summary), CASE(options_change_the_run),
          CASE(the_summary_names_the_back_end_that_ran),
          CASE(warnings_go_to_standard_error_and_the_summary),
          CASE(bad_input_leaves_nothing_behind), CASE(a_wrong_command_line_is_bad_input),
          CASE(no_equilibrium_keeps_the_increments_before_it),
          CASE(a_file_that_does_not_fit_does_not_appear),
          CASE(a_report_that_does_not_fit_costs_no_other_file),
          CASE(an_interrupt_keeps_the_finished_increments), CASE(info_describes_a_mesh),
          CASE(the_program_describes_itself),
          CASE(a_rank_without_a_launcher_solves_or_says_why_not))
