#include "core/memory_estimate.h"

#include "core/context.h"
#include "core/memory_limits.h"

static void expect_nothing(void *context) { ((contact_context *)context)->expected_bytes = 0; }

contact_status ct_expect_memory(ct_arena *arena, double bytes) {
  arena->context->expected_bytes = ct_tightest_limit("").used + bytes;
  return ct_defer(arena, expect_nothing, arena->context);
}
