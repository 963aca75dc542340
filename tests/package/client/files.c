/* Calls the readers, so that a static link needs all that they do. */
#include <contact/fclib.h>
#include <contact/io.h>

int main(void) {
  contact_context *context = NULL;
  contact_case *input = NULL;
  contact_system *system = NULL;
  const int failed = contact_context_create(&context) ||
                     contact_case_read(context, "absent.yaml", NULL, &input) == CONTACT_OK ||
                     contact_fclib_read(context, "absent.hdf5", 0, &system) == CONTACT_OK;
  contact_context_destroy(context);
  return failed;
}
