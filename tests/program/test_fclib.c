/* `contact export`, and `contact solve` on what it writes. */
#include "io/block.h"
#include "program/run.h"

#ifndef CONTACT_WITH_HDF5

TEST(a_build_without_hdf5_says_so) {
  write_text("a.yaml", BLOCK_CASE);
  check_failure(RUN("export", "a.yaml", "a.hdf5"), 2, "need HDF5");
  check_failure(RUN("solve", "a.hdf5"), 2, "need HDF5");
}

RUN_TESTS(CASE(a_build_without_hdf5_says_so))

#else

static const char CLAMP[] = "supports.1={boundary: top, uy: -0.02}";

/* A uniform pressure of 10 on two edges of length 2. */
static void check_forces(const char *folder) {
  const char *table = read_bytes(text_of("%s/solution.csv", folder), NULL);
  assert_int_equal(occurrences(table, "\n"), 7);
  for (int32_t point = 0; point < 3; point++) {
    NEAR(number_after(table, "r,u", 4 * point), point == 1 ? 20 : 10, 1e-6);
    NEAR(number_after(table, "r,u", 4 * point + 1), 0, 1e-9);
    NEAR(fabs(number_after(table, "r,u", 4 * point + 3)), 0.005 * point, 1e-9);
  }
}

TEST(an_exported_case_solves_to_its_forces) {
  write_text("a.yaml", BLOCK_CASE);
  assert_int_equal(RUN("export", "a.yaml", "a.hdf5").code, 0);
  const outcome run = RUN("solve", "a.hdf5");
  CONTAINS(run.out, "converged: 3 contacts in 2D");
  check_forces("a.out");
  assert_int_equal(RUN("export", "--local", "a.yaml", "a.hdf5", "--set", CLAMP).code, 0);
  assert_int_equal(
      RUN("solve", "a.hdf5", "--solver", "lemke", "--set", "solver.tolerance=1e-11").code, 0);
  check_forces("a.out");
  assert_string_equal(listing("a.out"), "solution.csv summary.json");
  const char *summary = read_bytes("a.out/summary.json", NULL);
  CONTAINS(summary, "\"solver\": \"lemke\"");
  CONTAINS(summary, "\"status\": \"converged\"");
  NEAR(number_after(summary, "\"residual\":", 0), 0, 1e-11);
}

TEST(a_solver_gets_the_form_that_it_needs) {
  write_text("a.yaml", BLOCK_CASE);
  assert_int_equal(RUN("export", "a.yaml", "a.hdf5", "--set", CLAMP).code, 0);
  assert_int_equal(
      RUN("solve", "a.hdf5", "--solver", "relaxation", "--set", "solver.tolerance=1e-10").code, 0);
  check_forces("a.out");
}

TEST(no_convergence_leaves_no_solution) {
  write_text("a.yaml", BLOCK_CASE);
  assert_int_equal(RUN("export", "a.yaml", "a.hdf5").code, 0);
  assert_int_equal(RUN("solve", "a.hdf5").code, 0);
  check_failure(RUN("solve", "a.hdf5", "--set", "solver.max_iterations=1"), 3,
                "a.hdf5: no convergence");
  assert_string_equal(listing("a.out"), "summary.json");
  CONTAINS(read_bytes("a.out/summary.json", NULL), "\"status\": \"not_converged\"");
}

TEST(mistakes_are_named_and_leave_no_files) {
  write_text("a.yaml", BLOCK_CASE);
  write_text("b.hdf5", "text");
  check_failure(RUN("export", "a.yaml"), 2, "the file to write");
  check_failure(RUN("export", "a.yaml", "a.hdf5", "--local", "--global"), 2, "--local or --global");
  check_failure(RUN("export", "a.yaml", "a.hdf5", "--local"), 2, "only contact holds");
  check_failure(RUN("export", "a.yaml", "a.yaml"), 1, "in the way");
  check_failure(finish(start(WORDS("export", "a.yaml", "a.hdf5"), 1000)), 1, "cannot write");
  check_failure(RUN("solve", "b.hdf5"), 2, "b.hdf5: this is no HDF5 file");
  check_failure(RUN("solve", "b.hdf5", "--solver", "newtn"), 2, "newton");
  assert_string_equal(listing(""), "a.yaml b.hdf5 stderr stdout");
}

TEST(a_history_is_exported_as_its_first_increment_with_a_warning) {
  write_text("a.yaml",
             replaced(BLOCK_CASE "time: {increments: 3}\n", "pressure: 10", "pressure: 30"));
  const outcome run = RUN("export", "a.yaml", "a.hdf5");
  assert_int_equal(run.code, 0);
  CONTAINS(run.err, "this is the first of 3");
  assert_int_equal(RUN("solve", "a.hdf5").code, 0);
  check_forces("a.out");
}

RUN_TESTS(CASE(an_exported_case_solves_to_its_forces), CASE(a_solver_gets_the_form_that_it_needs),
          CASE(no_convergence_leaves_no_solution), CASE(mistakes_are_named_and_leave_no_files),
          CASE(a_history_is_exported_as_its_first_increment_with_a_warning))

#endif
