/* Version 1 of the formats stays as it is. The cases in version-1/ are never edited, and neither
 * are the keys expected here. */
#include "program/run.h"

static const char *summary_of(const char *name) {
  const outcome run =
      RUN("solve", text_of("%s/tests/program/version-1/%s", SOURCE_DIR, name), "--out", "out");
  assert_string_equal(run.err, "");
  assert_int_equal(run.code, 0);
  return read_bytes("out/summary.json", NULL);
}

static double force_of(const char *text, const char *contact, int32_t axis) {
  return number_after(text, text_of("\"%s\": {\"force\":", contact), axis);
}

TEST(a_plane_case_with_every_key) {
  const char *last = strstr(summary_of("plane.yaml"), "{\"time\": 2,");
  assert_non_null(last);
  CONTAINS(listing("out"), "contact-warm.csv result-0003.vtu result.pvd summary.json");
  CLOSE(force_of(last, "rough", 0), -0.1 * 20, 1e-6);
  CLOSE(number_after(last, "\"displacement\":", 1), -sqrt(4 / 40000.0), 1e-6);
  CLOSE(force_of(last, "warm", 1), 2 * 1000 * (100 * 1e-5 - 0.0005), 1e-6);
  CLOSE(force_of(last, "glue", 1), -(2 * 3 + 1), 1e-6);
  CLOSE(force_of(last, "anvil", 1), 2 * 5, 1e-6);
}

TEST(a_solid_case) {
  const char *summary = summary_of("solid.yaml");
  CLOSE(force_of(summary, "ball", 2), 10, 1e-6);
  CLOSE(force_of(summary, "bore", 2), 1000 * 0.01, 1e-4);
}

TEST(the_results_keep_their_keys_and_columns) {
  static const char *const keys[] = {
      "format",     "title",        "solver",          "unknowns",      "ranks",
      "tables",     "file",         "contact",         "steps",         "time",
      "iterations", "cuts",         "residual",        "strain_energy", "probes",
      "reactions",  "contacts",     "force",           "open",          "slip",
      "stick",      "max_pressure", "max_penetration", "error",         "bound",
      "relative",   "guaranteed",   "seconds",         "read",          "assemble",
      "factor",     "write",        "total",           "warnings",      "status"};
  const char *summary = summary_of("stress.yaml");
  for (int32_t k = 0; k < COUNT_OF(keys); k++) CONTAINS(summary, text_of("\"%s\": ", keys[k]));
  CONTAINS(summary, "\"format\": 1,");
  CLOSE(number_after(summary, "\"strain_energy\":", 0), 10 * 10 / 2000.0, 1e-9);
  CONTAINS(read_bytes("out/contact-floor.csv", NULL),
           "time,x,y,z,area,gap,pressure,shear_x,shear_y,shear_z,slip_x,slip_y,slip_z,state\n");
}

RUN_TESTS(CASE(a_plane_case_with_every_key), CASE(a_solid_case),
          CASE(the_results_keep_their_keys_and_columns))
