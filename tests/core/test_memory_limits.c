/* The limits on memory, read from a mock of /proc and /sys. */
#include <sys/stat.h>

#include "core/memory_limits.h"
#include "support/files.h"

static void put(const char *path, const char *text) {
  for (const char *slash = strchr(path, '/'); slash; slash = strchr(slash + 1, '/'))
    (void)mkdir(test_path(text_of("%.*s", (int)(slash - path), path)), 0700);
  write_text(path, text);
}

/* The mock's process has nothing resident, so no idle heap is added to the room. */
static void check_limit(const char *name, double room) {
  const ct_limit limit = ct_tightest_limit(test_path(""));
  if (limit.on_mappings) skip(); /* The tests themselves run under a ulimit. */
  CONTAINS(limit.name, name);
  assert_true(limit.room == room);
}

TEST(the_machine_has_its_available_memory_and_swap) {
  check_limit("the system", INFINITY);
  put("proc/meminfo", "MemTotal: 9000 kB\nMemAvailable:    700 kB\nSwapFree: 50 kB\n");
  check_limit("the machine", 750 * 1024);
}

TEST(the_tightest_control_group_binds_less_its_cached_files) {
  put("proc/self/cgroup", "0::/jobs/7\n");
  put("sys/fs/cgroup/jobs/7/memory.max", "max\n");
  put("sys/fs/cgroup/jobs/memory.max", "9000\n");
  put("sys/fs/cgroup/jobs/memory.current", "5000\n");
  put("sys/fs/cgroup/jobs/memory.stat", "anon 4700\ninactive_file 200\nactive_file 100\n");
  check_limit("control group", 9000 - 5000 + 200 + 100);
  put("sys/fs/cgroup/jobs/7/memory.max", "3000\n");
  check_limit("control group", 3000);
}

TEST(a_container_of_the_first_version_shows_only_its_own_group) {
  put("proc/self/cgroup", "5:cpu:/other\n4:memory:/docker/abc\n");
  put("sys/fs/cgroup/memory/memory.limit_in_bytes", "8000\n");
  put("sys/fs/cgroup/memory/memory.usage_in_bytes", "1000\n");
  check_limit("control group", 7000);
}

TEST(a_block_beyond_any_machine_is_refused_with_the_total) {
  assert_null(ct_allocate(arena, 1000000000, 1000000));
  CLOSE(number_after(contact_context_message(context), "at least", 0), 1e9, 0.1);
}

RUN_TESTS(CASE(the_machine_has_its_available_memory_and_swap),
          CASE(the_tightest_control_group_binds_less_its_cached_files),
          CASE(a_container_of_the_first_version_shows_only_its_own_group),
          CASE(a_block_beyond_any_machine_is_refused_with_the_total))
