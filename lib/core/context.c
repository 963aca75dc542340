#include "core/context.h"

#include <contact/team.h>
#include <stdlib.h>
#ifdef _OPENMP
#include <omp.h>
#endif

enum { MOST_THREADS = 1024 };

const char *contact_version(void) { return CONTACT_VERSION_TEXT; }

contact_status contact_context_create(contact_context **out) {
  REQUIRE_HANDLE(out);
  *out = calloc(1, sizeof **out);
  if (!*out) return CONTACT_ERROR_MEMORY;
  (*out)->arena.context = *out;
  return CONTACT_OK;
}

void contact_context_destroy(contact_context *context) {
  if (context) ct_arena_close(&context->arena);
  free(context);
}

contact_status contact_context_set_threads(contact_context *context, int32_t threads) {
  REQUIRE_HANDLE(context);
  REQUIRE(context, threads >= 0 && threads <= MOST_THREADS,
          "%d threads are asked for; use 1 to %d, or 0 for the default", threads, MOST_THREADS);
  context->threads = threads;
  return CONTACT_OK;
}

int32_t contact_context_threads(const contact_context *context) {
#ifdef _OPENMP
  return context && context->threads > 0 ? context->threads : omp_get_max_threads();
#else
  (void)context;
  return 1;
#endif
}

const char *contact_context_backend_used(const contact_context *context) {
  return context ? context->largest.backend : NULL;
}

static void mix(uint64_t *digest, uint64_t word) {
  *digest = (*digest ^ word) * 0x9E3779B97F4A7C15U;
  *digest ^= *digest >> 32U;
}

uint64_t contact_context_digest(contact_context *context, const void *bytes, size_t size) {
  if (!context) return 0;
  if (!bytes || size == 0) return context->digest;
  mix(&context->digest, size);
  for (size_t done = 0; done < size; done += sizeof(uint64_t)) {
    uint64_t word = 0;
    memcpy(&word, (const char *)bytes + done, MIN(size - done, sizeof word));
    mix(&context->digest, word);
  }
  return context->digest;
}
