/* Refuses work that cannot fit in memory, and says what it needs. Nothing here allocates, so an
 * arena can ask. The contracts are in the public headers. */
#include "core/context.h"
#include "core/memory_limits.h"

static const double MB = 1e6;

contact_status contact_context_lack_memory(contact_context *context, double bytes) {
  REQUIRE_HANDLE(context);
  const ct_limit limit = ct_tightest_limit("");
  const double least = limit.used + bytes;
  const double total = ceil(fmax(least, context->expected_bytes) / MB);
  const char *how = context->expected_bytes > least ? "about" : "at least";
  /* An allocation also fails if the room is in pieces, or under a limit that is not known here. */
  if (isinf(limit.room) || (bytes < limit.room && !limit.on_mappings)) {
    return FAIL(context, CONTACT_ERROR_MEMORY,
                "out of memory: %s %.0f MB are needed in all, and the system refuses them", how,
                total);
  }
  const double allowed = floor((limit.used + limit.room) / MB);
  return FAIL(context, CONTACT_ERROR_MEMORY,
              "out of memory: %s %.0f MB are needed in all, and %s allows %.0f MB", how,
              fmax(total, allowed + 1), limit.name, allowed);
}

contact_status contact_context_require_memory(contact_context *context, double bytes) {
  REQUIRE_HANDLE(context);
  return bytes > ct_tightest_limit("").room ? contact_context_lack_memory(context, bytes)
                                            : CONTACT_OK;
}
