#include "core/memory_limits.h"

#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <unistd.h>
#ifdef __GLIBC__
#include <malloc.h>
#if __GLIBC_PREREQ(2, 33)
#define HAS_MALLINFO2
#endif
#endif

enum { LONGEST_PATH = 1024, LONGEST_TEXT = 8192, KB = 1024 };

typedef struct text {
  char bytes[LONGEST_TEXT];
} text;

/* Empty if it cannot be read. It allocates nothing, since there may be nothing left. */
static const char *load(const char *folder, const char *name, text *t) {
  char path[2 * LONGEST_PATH];
  (void)snprintf(path, sizeof path, "%s/%s", folder, name);
  const int file = open(path, O_RDONLY | O_CLOEXEC);
  const ssize_t size = file < 0 ? 0 : read(file, t->bytes, sizeof t->bytes - 1);
  if (file >= 0) (void)close(file);
  t->bytes[MAX(size, 0)] = '\0';
  return t->bytes;
}

/* The number after `key` at the start of a line. */
static double entry(const char *lines, const char *key, double otherwise) {
  const char *at = strstr(lines, key);
  while (at && at > lines && at[-1] != '\n') at = strstr(at + 1, key);
  if (!at) return otherwise;
  char *end = NULL;
  const double value = (double)strtoull(at + strlen(key), &end, 10);
  return end > at + strlen(key) ? value : otherwise;
}

static double number_in(const char *folder, const char *name, double otherwise) {
  text t;
  return entry(load(folder, name, &t), "", otherwise);
}

static void tighten(ct_limit *tightest, const char *name, double used, double room) {
  if (room < tightest->room)
    *tightest = (ct_limit){.name = name, .used = used, .room = fmax(room, 0)};
}

/* The files of one version of control groups, and how /proc/self/cgroup names its hierarchy. */
static const struct hierarchy {
  const char *mark, *mount, *limit, *usage, *reclaimable[3];
} HIERARCHIES[] = {{"0::/",
                    "",
                    "memory.max",
                    "memory.current",
                    {"active_file ", "inactive_file ", "slab_reclaimable "}},
                   {":memory:/",
                    "/memory",
                    "memory.limit_in_bytes",
                    "memory.usage_in_bytes",
                    {"total_active_file ", "total_inactive_file "}}};

/* The kernel drops cached files, and swaps, before it ends a process. */
static double room_in_group(const struct hierarchy *h, const char *folder, double swap) {
  double room = number_in(folder, h->limit, INFINITY);
  if (isinf(room)) return room;
  text t;
  const char *statistics = load(folder, "memory.stat", &t);
  for (int32_t i = 0; i < COUNT_OF(h->reclaimable) && h->reclaimable[i]; i++)
    room += entry(statistics, h->reclaimable[i], 0);
  const double own_swap =
      number_in(folder, "memory.swap.max", INFINITY) - number_in(folder, "memory.swap.current", 0);
  return room - number_in(folder, h->usage, 0) + fmax(fmin(swap, own_swap), 0);
}

/* Every ancestor binds too. In a container, only the last may be there. */
static double room_in_hierarchy(const char *root, const struct hierarchy *h, double swap) {
  text t;
  const char *group = strstr(load(root, "proc/self/cgroup", &t), h->mark);
  if (!group) return INFINITY;
  group += strlen(h->mark) - 1;
  double room = INFINITY;
  for (int length = (int)strcspn(group, "\n"); length >= 0; length--) {
    if (!strchr("/\n", group[length])) continue;
    char folder[LONGEST_PATH];
    (void)snprintf(folder, sizeof folder, "%s/sys/fs/cgroup%s%.*s", root, h->mount, length, group);
    room = fmin(room, room_in_group(h, folder, swap));
  }
  return room;
}

static double soft_limit(int resource) {
  struct rlimit limit;
  if (getrlimit(resource, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY) return INFINITY;
  return (double)limit.rlim_cur;
}

/* The system counts what malloc keeps for reuse as taken. */
static double idle_heap(void) {
#ifdef HAS_MALLINFO2
  return (double)mallinfo2().fordblks;
#else
  return 0;
#endif
}

ct_limit ct_tightest_limit(const char *root) {
  text t;
  const char *lines = load(root, "proc/self/status", &t);
  const double mapped = KB * entry(lines, "VmSize:", 0);
  const double data = KB * entry(lines, "VmData:", 0);
  const double resident = KB * entry(lines, "VmRSS:", 0);
  lines = load(root, "proc/meminfo", &t);
  const double swap = KB * entry(lines, "SwapFree:", 0);
  ct_limit tightest = {.name = "the system", .used = resident, .room = INFINITY};
  tighten(&tightest, "the machine's available memory", resident,
          KB * entry(lines, "MemAvailable:", INFINITY) + swap);
  for (const struct hierarchy *h = HIERARCHIES; h < HIERARCHIES + COUNT_OF(HIERARCHIES); h++)
    tighten(&tightest, "the control group's limit", resident, room_in_hierarchy(root, h, swap));
  const double physical = tightest.room;
  tighten(&tightest, "the limit on data (ulimit -d)", data, soft_limit(RLIMIT_DATA) - data);
  tighten(&tightest, "the limit on address space (ulimit -v)", mapped,
          soft_limit(RLIMIT_AS) - mapped);
  const double idle = fmin(idle_heap(), tightest.used);
  return (ct_limit){tightest.name, tightest.used - idle, tightest.room + idle,
                    tightest.room < physical};
}
