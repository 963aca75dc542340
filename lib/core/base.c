#include "core/base.h"

#include <inttypes.h>
#include <time.h>

enum { LARGEST_STRUCT = 4096 };

static contact_status struct_size(contact_context *context, const char *what, const void *theirs,
                                  size_t *size) {
  REQUIRE(context, theirs, "the %s is NULL", what);
  memcpy(size, theirs, sizeof *size);
  REQUIRE(context, *size > sizeof *size && *size <= LARGEST_STRUCT,
          "the %s has size %zu; set its member `size` to the size of the struct", what, *size);
  return CONTACT_OK;
}

contact_status ct_struct_read(contact_context *context, const char *what, const void *theirs,
                              void *ours, size_t size) {
  size_t given = 0;
  memset(ours, 0, size);
  TRY(struct_size(context, what, theirs, &given));
  for (size_t i = size; i < given; i++) {
    if (((const unsigned char *)theirs)[i] == 0) continue;
    return FAIL(context, CONTACT_ERROR_UNSUPPORTED, "the %s needs a newer libcontact", what);
  }
  memcpy(ours, theirs, MIN(given, size));
  memcpy(ours, &size, sizeof size);
  return CONTACT_OK;
}

contact_status ct_struct_write(contact_context *context, const char *what, const void *ours,
                               size_t size, void *theirs) {
  size_t given = 0;
  TRY(struct_size(context, what, theirs, &given));
  memset(theirs, 0, given);
  memcpy(theirs, ours, MIN(given, size));
  memcpy(theirs, &given, sizeof given);
  return CONTACT_OK;
}

contact_status ct_require_finite(contact_context *context, const char *what, int64_t count,
                                 const double *values) {
  REQUIRE(context, values || count == 0, "%s: the array is NULL", what);
  for (int64_t i = 0; i < count; i++) {
    REQUIRE(context, isfinite(values[i]), "%s: entry %" PRId64 " is %g", what, i, values[i]);
  }
  return CONTACT_OK;
}

contact_status ct_require_indices(contact_context *context, const char *what, int64_t count,
                                  const int32_t *indices, int32_t base, int32_t limit) {
  REQUIRE(context, base == 0 || base == 1, "%s: the base is %d; it must be 0 or 1", what, base);
  REQUIRE(context, count >= 0, "%s: the count is negative", what);
  REQUIRE(context, indices || count == 0, "%s: the array is NULL", what);
  for (int64_t i = 0; i < count; i++) {
    REQUIRE(context, indices[i] >= base && indices[i] - base < limit,
            "%s: entry %" PRId64 " is %d, outside %d to %d", what, i, indices[i], base,
            limit - 1 + base);
  }
  return CONTACT_OK;
}

double ct_now(void) {
  struct timespec now = {0};
  (void)clock_gettime(CLOCK_MONOTONIC, &now);
  return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}
