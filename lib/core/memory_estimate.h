/* How much memory a task is expected to take, and from what size on that is worth checking. */
#ifndef CT_MEMORY_ESTIMATE_H
#define CT_MEMORY_ESTIMATE_H

#include "core/base.h"

/* Below this many bytes, asking the system for its limits would add to the time of filling them. */
enum { CT_LARGE_BLOCK = 8 << 20 };

/* Until `arena` closes, a lack of memory is reported with a total of about `bytes` more than is in
 * use now. That is an estimate, so it refuses nothing. */
contact_status ct_expect_memory(ct_arena *arena, double bytes);

#endif
