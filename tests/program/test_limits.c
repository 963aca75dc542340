/* The program under `ulimit -v` and `ulimit -d`. One that spins is ended by the alarm, and fails.
 */
#include <stdlib.h>

#include "io/block.h"
#include "program/run.h"

#if defined(__has_feature)
#if __has_feature(address_sanitizer)
#define SANITIZED
#endif
#endif

enum { MB = 1000000, NOT_LOADED = 127 };

#define RUN_UNDER(resource, megabytes, ...)                                                        \
  finish(start_under(WORDS(__VA_ARGS__), resource, (rlim_t)(megabytes)*MB))

static void require_limits(void) {
#if defined(SANITIZED) || defined(__SANITIZE_ADDRESS__) || !defined(__linux__)
  skip(); /* The sanitizer maps terabytes, and other systems do not enforce these limits. */
#endif
}

static void sweep_limit(int resource, const char *threads) {
  for (int32_t megabytes = 75; megabytes < 400; megabytes += 20) {
    const outcome run =
        threads ? RUN_UNDER(resource, megabytes, "solve", "a.yaml", "--threads", threads)
                : RUN_UNDER(resource, megabytes, "solve", "a.yaml");
    if (run.code == NOT_LOADED)
      CONTAINS(run.err, "shared libraries");
    else if (run.code != 0)
      check_failure(run, 1, "out of memory");
  }
  assert_int_equal(RUN_UNDER(resource, 1000, "solve", "a.yaml").code, 0);
}

TEST(a_tight_limit_ends_the_run_with_a_message) {
  require_limits();
  write_text("a.yaml", BLOCK_CASE);
  assert_int_equal(unsetenv("OPENBLAS_NUM_THREADS"), 0);
  sweep_limit(RLIMIT_AS, NULL);
  sweep_limit(RLIMIT_DATA, NULL);
  assert_int_equal(setenv("OPENBLAS_NUM_THREADS", "4", 1), 0);
  sweep_limit(RLIMIT_AS, "4");
  assert_int_equal(setenv("OPENBLAS_NUM_THREADS", "1", 1), 0);
  sweep_limit(RLIMIT_AS, NULL);
}

static void write_block(int32_t cells) {
  write_text("a.yaml", replaced(BLOCK_CASE, "[2, 2]}", text_of("[%d, %d]}", cells, cells)));
}

/* The limit on data leaves out the libraries' code, whose size differs between machines. */
TEST(the_total_in_a_refusal_is_what_the_model_needs) {
  require_limits();
  write_block(300);
  const outcome refused = RUN_UNDER(RLIMIT_DATA, 200, "solve", "a.yaml");
  check_failure(refused, 1, "ulimit -d");
  const double total = number_after(refused.err, "about", 0);
  check_failure(RUN_UNDER(RLIMIT_DATA, 0.8 * total, "solve", "a.yaml"), 1, "needed in all");
  assert_int_equal(RUN_UNDER(RLIMIT_DATA, 1.2 * total, "solve", "a.yaml").code, 0);
}

/* The stiffness of a million nodes takes 216 MB, and would fit. This test comes first, because the
 * peak is that of all children so far. */
TEST(a_refusal_comes_before_the_memory_is_filled) {
  require_limits();
  write_block(1000);
  check_failure(RUN_UNDER(RLIMIT_DATA, 1500, "solve", "a.yaml"), 1, "about");
  struct rusage usage;
  assert_int_equal(getrusage(RUSAGE_CHILDREN, &usage), 0);
  assert_in_range(usage.ru_maxrss * 1024, 0, 400 * MB);

  write_block(7000);
  check_failure(RUN_UNDER(RLIMIT_DATA, 1500, "solve", "a.yaml"), 1, "49000000 cells alone");
}

RUN_TESTS(CASE(a_refusal_comes_before_the_memory_is_filled),
          CASE(a_tight_limit_ends_the_run_with_a_message),
          CASE(the_total_in_a_refusal_is_what_the_model_needs))
