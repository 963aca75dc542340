/* A host may have set a locale that writes decimals with a comma. */
#include <locale.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

#include "io/block.h"
#include "io/writing.h"

/* Builds one from nothing, so that none need be installed. False without glibc's localedef. */
static bool use_decimal_comma(void) {
  const char *rules =
      write_text("rules", "LC_NUMERIC\ndecimal_point \"<U002C>\"\nthousands_sep \"\"\n"
                          "grouping -1\nEND LC_NUMERIC\n");
  const char *map = write_text(
      "map", "<code_set_name> ASCII\n<escape_char> /\nCHARMAP\n<U002C> /x2c\nEND CHARMAP\n");
  const char *locale = test_path("comma");
  const pid_t child = fork();
  if (child == 0) {
    (void)execlp("localedef", "localedef", "-c", "--quiet", "-i", rules, "-f", map, locale, NULL);
    _exit(127);
  }
  assert_int_equal(waitpid(child, NULL, 0), child);
  assert_int_equal(setenv("LOCPATH", test_path(""), 1), 0);
  return setlocale(LC_NUMERIC, "comma") != NULL;
}

/* All that a run writes, up to the times that it took. */
static const char *results_of(const char *text) {
  run(text, 2, NULL);
  const char *summary = read_bytes("out/summary.json", NULL);
  return text_of("%.*s%s%s%s", (int)(strstr(summary, "\"seconds\"") - summary), summary,
                 read_bytes("out/contact-base.csv", NULL), read_bytes("out/result.pvd", NULL),
                 read_bytes("out/report.html", NULL));
}

TEST(files_are_the_same_under_a_decimal_comma) {
  write_text("a.msh",
             "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n4\n1 0 0 0\n2 4.5 0 0\n"
             "3 4.50000000000000000001 2.5 0\n4 0 2.5e0 0\n$EndNodes\n$Elements\n4\n1 1 2 1 1 1 2\n"
             "2 1 2 2 2 3 4\n3 1 2 3 3 4 1\n4 3 2 9 1 1 2 3 4\n$EndElements\n");
  const char *text = BLOCK_CASE "time: {increments: 2}\nthickness: 1.2345678901234567890e-30\n";
  const char *const changes[][2] = {
      {"rectangle: {min: [0, 0], max: [4, 2], cells: [2, 2]}", "file: a.msh"},
      {"bottom", "1"},
      {"top", "2"},
      {"left", "3"},
      {"pressure: 10", "pressure: 10.5 + 0.25 * x"}};
  for (int32_t i = 0; i < COUNT_OF(changes); i++)
    text = replaced(text, changes[i][0], changes[i][1]);
  const char *usual = results_of(text);
  if (!use_decimal_comma()) skip();
  assert_string_equal(text_of("%.1f", 0.5), "0,5");
  assert_true(strcmp(results_of(text), usual) == 0);
  assert_string_equal(text_of("%.1f", 0.5), "0,5");
  assert_non_null(setlocale(LC_NUMERIC, "C"));
}

RUN_TESTS(CASE(files_are_the_same_under_a_decimal_comma))
