/* The key `materials`. */
#include "io/case/case.h"

contact_status ct_case_material(ct_reading *reading, const ct_node *entry) {
  contact_material material = {.size = sizeof material};
  TRY(ct_check_keys(entry, WORDS("young", "poisson", "region", "expansion"),
                    WORDS("maxwell", "chaboche")));
  TRY(ct_require_keys(entry, WORDS("young", "poisson")));
  TRY(ct_case_group(reading, ct_child(entry, "region"), &material.region));
  TRY(ct_read_number(ct_child(entry, "young"), &material.young));
  TRY(ct_read_number(ct_child(entry, "poisson"), &material.poisson));
  TRY(ct_read_number(ct_child(entry, "expansion"), &material.expansion));
  TRY_AT(&entry->place, contact_model_add_material(reading->input->model, &material));
  return CONTACT_OK;
}
