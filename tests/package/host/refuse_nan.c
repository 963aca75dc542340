/* Succeeds if the library refuses a stiffness that is not a number. */
#include <contact/contact.h>
#include <stdlib.h>

int main(void) {
  double values[] = {strtod("nan", NULL), 0, 0, 1};
  const contact_matrix k = {
      .size = sizeof k, .format = CONTACT_DENSE, .rows = 2, .columns = 2, .values = values};
  contact_matrix h = k;
  h.values = (double[]){0, 1, 1, 0};
  contact_context *context = NULL;
  contact_system *system = NULL;
  if (contact_context_create(&context)) return EXIT_FAILURE;

  const contact_status bad = contact_system_create(context, 2, &k, &h, &system);
  values[0] = 1;
  const contact_status good = contact_system_create(context, 2, &k, &h, &system);

  contact_system_destroy(system);
  contact_context_destroy(context);
  return bad == CONTACT_ERROR_INPUT && good == CONTACT_OK ? EXIT_SUCCESS : EXIT_FAILURE;
}
