/* Takes the place of read.c, write.c and store.c in a build without HDF5. */
#include <contact/fclib.h>

#include "core/base.h"

static contact_status refuse(contact_context *context, const char *path) {
  return FAIL(context, CONTACT_ERROR_UNSUPPORTED,
              "%s: FCLIB files need HDF5, and this libcontact was built without it",
              path ? path : "");
}

contact_status contact_fclib_read(contact_context *context, const char *path,
                                  contact_fclib_form form, contact_system **out) {
  (void)form;
  BEGIN_CREATE(context, out);
  return refuse(context, path);
}

contact_status contact_fclib_write(const contact_system *system, const char *path,
                                   contact_fclib_form form, const char *title) {
  (void)form;
  (void)title;
  REQUIRE_HANDLE(system);
  return refuse(contact_system_context(system), path);
}
