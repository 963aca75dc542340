/* Solver options for a file that has none: the settings are read as those of an empty case. */
#include <contact/fclib.h>

#include "io/case/case.h"

static const double USUAL_TOLERANCE = 1e-8;

contact_status contact_fclib_options(contact_context *context, const contact_overrides *overrides,
                                     contact_options **out) {
  BEGIN_CREATE(context, out);
  contact_overrides changes = {0};
  if (overrides) TRY(ct_struct_read(context, "overrides", overrides, &changes, sizeof changes));
  SCOPE(scratch, context);
  ct_node root = {.kind = CT_MAP, .place = {context, "--set", 0}, .key = "", .text = ""};
  for (const char *const *setting = changes.settings; setting && *setting; setting++) {
    TRY(ct_tree_set(scratch, &root, *setting));
  }
  TRY(ct_check_keys(&root, WORDS("solver")));
  contact_case input = {0};
  ct_reading reading = {.input = &input,
                        .kept = scratch,
                        .scratch = scratch,
                        .root = &root,
                        .solver = changes.solver};
  const ct_node *solver = ct_child(&root, "solver");
  contact_status status = ct_case_options(&reading, solver);
  if (status == CONTACT_OK && !ct_child(solver, "tolerance")) {
    status = contact_options_set(input.options, "tolerance", USUAL_TOLERANCE);
  }
  if (status == CONTACT_OK) {
    *out = input.options;
  } else {
    contact_options_destroy(input.options);
  }
  return status;
}
