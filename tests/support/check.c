#include "support/check.h"

#include <stdio.h>
#include <stdlib.h>

enum { LOG_SIZE = 16384 };

contact_context *context;
static ct_arena storage;
ct_arena *arena = &storage;
char logged[LOG_SIZE];

static void keep_line(contact_level level, const char *text, void *data) {
  (void)data;
  if (getenv("CONTACT_TEST_VERBOSE")) print_message("%s\n", text);
  if (getenv("CONTACT_DEBUG")) (void)fprintf(stderr, "%s\n", text);
  if (level == CONTACT_LOG_DEBUG) return;
  const size_t used = strlen(logged);
  (void)snprintf(logged + used, LOG_SIZE - used, "%s\n", text);
}

int begin_test(void **state) {
  (void)state;
  logged[0] = '\0';
  if (contact_context_create(&context) != CONTACT_OK) return -1;
  contact_context_set_log(context, keep_line, NULL);
  storage = (ct_arena){.context = context};
  return 0;
}

int end_test(void **state) {
  (void)state;
  ct_arena_close(arena);
  contact_context_destroy(context);
  return 0;
}

void check_contains(const char *text, const char *words, const char *file, int line) {
  if (text && strstr(text, words)) return;
  print_error("\"%s\" is not in \"%s\"\n", words, text ? text : "(NULL)");
  _fail(file, line);
}

void check_status(contact_status actual, contact_status expected, const char *words,
                  const char *file, int line) {
  if (actual != expected) {
    print_error("%s instead of %s: %s\n", contact_status_text(actual),
                contact_status_text(expected), contact_context_message(context));
    _fail(file, line);
  }
  check_contains(contact_context_message(context), words, file, line);
}

void check_near(const char *what, double actual, double expected, double tolerance,
                const char *file, int line) {
  if (fabs(actual - expected) <= tolerance) return;
  print_error("%s is %.12g, not %.12g: off by %.3g where %.3g is allowed\n", what, actual, expected,
              fabs(actual - expected), tolerance);
  _fail(file, line);
}

void check_figure(const char *what, double actual, double expected, double fraction,
                  const char *file, int line) {
  print_message("| %s | %.7g | %.7g |\n", what, expected, actual);
  check_near(what, actual, expected, fraction * fabs(expected), file, line);
}

void *test_array(int64_t count, size_t size) {
  void *items = ct_allocate(arena, count, size);
  if (!items) abort();
  return items;
}

double uniform(uint64_t *seed) {
  *seed = *seed * 6364136223846793005U + 1442695040888963407U;
  return ldexp((double)(*seed >> 11U), -53);
}
