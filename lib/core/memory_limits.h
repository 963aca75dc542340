/* How much more memory the process may take, as far as the system tells. */
#ifndef CT_MEMORY_LIMITS_H
#define CT_MEMORY_LIMITS_H

#include "core/base.h"

/* In bytes. Any doubt is settled in favour of `room`, so what exceeds it cannot fit. */
typedef struct ct_limit {
  const char *name;
  double used;      /* By this process, in the measure of this limit. */
  double room;      /* Infinite if no limit is known. */
  bool on_mappings; /* It also counts what is mapped and never touched. */
} ct_limit;

/* The one that leaves the least room, of the limits on address space and on data, those of the
 * control groups, and the machine's available memory. /proc and /sys are sought under `root`. */
ct_limit ct_tightest_limit(const char *root);

#endif
