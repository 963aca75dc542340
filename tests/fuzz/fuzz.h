/* What the fuzzers share. They keep their files in memory, so no input can reach one on disk. */
#ifndef FUZZ_H
#define FUZZ_H

#include <contact/io.h>
#include <stdlib.h>

#include "io/text/source.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* Each fuzzer that reads files defines this, and the linker puts it in place of ct_load. */
/* NOLINTNEXTLINE(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */
__typeof__(ct_load) __wrap_ct_load;

/* Ends the run, so that libFuzzer keeps the input. */
#define EXPECT(condition) ((condition) ? (void)0 : abort())

static inline contact_context *fresh_context(void) {
  contact_context *context = NULL;
  EXPECT(contact_context_create(&context) == CONTACT_OK);
  return context;
}

/* An input is taken, or refused with a reason. No small one may exhaust the memory. */
static inline void expect_verdict(const contact_context *context, contact_status status) {
  if (status == CONTACT_OK) return;
  EXPECT(status == CONTACT_ERROR_INPUT || status == CONTACT_ERROR_UNSUPPORTED);
  EXPECT(*contact_context_message(context));
}

/* The bytes as ct_load would give them. */
static inline contact_status as_file(ct_arena *arena, const void *data, size_t size,
                                     ct_bytes *bytes) {
  NEW(arena, bytes->data, (int64_t)size + 1);
  memcpy(bytes->data, data, size);
  bytes->size = (int64_t)size;
  return CONTACT_OK;
}

#endif
