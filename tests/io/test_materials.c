/* Temperatures and inelastic laws in a case file, each key held against a closed form. */
#include "io/block.h"
#include "io/solved.h"

static const char *with_law(const char *law) {
  return replaced(BLOCK_CASE, "    poisson: 0.25\n", text_of("    poisson: 0.25\n    %s\n", law));
}

static double strain_at(const char *text, double time) {
  contact_analysis *analysis = analyse_file(write_text("case.yaml", text));
  advance_to(analysis, time);
  return -probed(analysis, 0).c[1] / 2;
}

static const char HELD[] = "time: {points: [1e-9, 3], tolerance: 1e-5}\n";

TEST(a_temperature_expands) {
  const char *text =
      replaced(with_law("expansion: 1e-4"), "loads:\n", "loads:\n  - temperature: 30\n");
  CLOSE(strain_at(text, 1), 0.01 - 30e-4, 1e-9);
}

TEST(both_relaxation_times_are_read) {
  const char *text = text_of("%s%s", with_law("maxwell: {shear_time: 2, bulk_time: 5}"), HELD);
  CLOSE(strain_at(text, 3), 0.01 * (1 + 2.5 / 3 * 3 / 2 + 0.5 / 3 * 3 / 5), 1e-6);
}

TEST(the_constants_of_the_flow_are_read) {
  const char *law = "chaboche: {yield: 4, viscosity: 60, exponent: 2}";
  CLOSE(strain_at(text_of("%s%s", with_law(law), HELD), 3), 0.01 + 3 * 0.1 * 0.1, 1e-6);
  const double plastic =
      strain_at(
          with_law("chaboche: {yield: 4, kinematic: {a: 5, c: 100}, isotropic: {q: 7, b: 30}}"),
          1) -
      0.01;
  CLOSE(4 + 5 * (1 - exp(-100 * plastic)) + 7 * (1 - exp(-30 * plastic)), 10, 1e-6);
}

TEST(mistakes_are_named_with_their_line) {
  const char *const cases[][2] = {
      {"maxwell: {shear_time: 0}", "case.yaml:7: 'shear_time' is 0"},
      {"maxwell: {time: 1}", "time"},
      {"chaboche: {}", "neither a yield stress nor a viscosity"},
      {"chaboche: {yield: 1, kinematic: {a: 1}}", "'c'"},
      {"chaboche: {yield: 1, exponent: 0.5}", "1 or more"},
      {"expansion: 1\ntime: {tolerance: 0}", "case.yaml:8: the tolerance in time is 0"}};
  for (int32_t i = 0; i < COUNT_OF(cases); i++) {
    contact_case *input = NULL;
    REFUSED(
        contact_case_read(context, write_text("case.yaml", with_law(cases[i][0])), NULL, &input),
        cases[i][1]);
  }
}

RUN_TESTS(CASE(a_temperature_expands), CASE(both_relaxation_times_are_read),
          CASE(the_constants_of_the_flow_are_read), CASE(mistakes_are_named_with_their_line))
