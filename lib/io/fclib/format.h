/* The names and codes of an FCLIB file. */
#ifndef CT_IO_FCLIB_FORMAT_H
#define CT_IO_FCLIB_FORMAT_H

#include <contact/fclib.h>

#include "io/fclib/store.h"

#define CT_LOCAL "fclib_local"
#define CT_GLOBAL "fclib_global"

/* A matrix's `nz`; any other value counts triplets. */
enum { CT_BY_COLUMNS = -1, CT_BY_ROWS = -2 };

static inline void ct_destroy_system(void *system) { contact_system_destroy(system); }

static inline contact_status ct_fclib_check(contact_context *context, const char *path,
                                            contact_fclib_form form) {
  REQUIRE(context, path && *path, "the path of the FCLIB file is empty");
  REQUIRE(context, (uint32_t)form <= CONTACT_FCLIB_GLOBAL, "there is no FCLIB form number %d",
          form);
  return CONTACT_OK;
}

#endif
