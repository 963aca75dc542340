/* What every test needs: cmocka, a context for each test, and checks that say what went wrong. */
#ifndef TEST_CHECK_H
#define TEST_CHECK_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>
#include <contact/contact.h>

#include "core/base.h"

/* Made anew for each test, and released after it. */
extern contact_context *context;
extern ct_arena *arena;

/* The warnings and notes of this test so far, one to a line. */
extern char logged[];

int begin_test(void **state);
int end_test(void **state);

#define TEST(name) static void name(void **state __attribute__((unused)))
#define CASE(name) cmocka_unit_test_setup_teardown(name, begin_test, end_test)
#define RUN_TESTS(...)                                                                             \
  int main(void) {                                                                                 \
    const struct CMUnitTest tests[] = {__VA_ARGS__};                                               \
    return cmocka_run_group_tests(tests, NULL, NULL);                                              \
  }

/* The call succeeds. */
#define OK(call) check_status(call, CONTACT_OK, "", __FILE__, __LINE__)

/* The call fails with `status`, and the message holds `words`. */
#define FAILS(call, status, words) check_status(call, status, words, __FILE__, __LINE__)
#define REFUSED(call, words) FAILS(call, CONTACT_ERROR_INPUT, words)

/* |actual - expected| <= tolerance; NaN fails. */
#define NEAR(actual, expected, tolerance)                                                          \
  check_near(#actual, actual, expected, tolerance, __FILE__, __LINE__)

/* The same, with the tolerance as a fraction of |expected|. */
#define CLOSE(actual, expected, fraction)                                                          \
  NEAR(actual, expected, (fraction)*fabs((double)(expected)))

/* CLOSE, for a figure of docs/verification.md, which it prints. */
#define VERIFY(what, actual, expected, fraction)                                                   \
  check_figure(what, actual, expected, fraction, __FILE__, __LINE__)

#define CONTAINS(text, words) check_contains(text, words, __FILE__, __LINE__)

/* Zeroed items that live until the test ends. */
#define ARRAY(type, count) ((type *)test_array(count, sizeof(type)))

void check_status(contact_status actual, contact_status expected, const char *words,
                  const char *file, int line);
void check_near(const char *what, double actual, double expected, double tolerance,
                const char *file, int line);
void check_figure(const char *what, double actual, double expected, double fraction,
                  const char *file, int line);
void check_contains(const char *text, const char *words, const char *file, int line);
void *test_array(int64_t count, size_t size);

/* The next number in [0, 1) of a sequence that depends only on the first `*seed`. */
double uniform(uint64_t *seed);

#endif
