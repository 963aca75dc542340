/* The keys `formulation` and `error`. */
#include <contact/accuracy.h>

#include "io/case/case.h"

contact_status ct_case_formulation(ct_reading *reading, const ct_node *node) {
  int32_t formulation = CONTACT_DISPLACEMENT_FORMULATION;
  TRY(ct_read_keyword(node, WORDS("displacement", "stress"), &formulation));
  TRY_AT(&node->place,
         contact_model_set_formulation(reading->input->model, (contact_formulation)formulation));
  return CONTACT_OK;
}

contact_status ct_case_error(ct_reading *reading, const ct_node *node) {
  contact_error_request request = {.size = sizeof request};
  bool wanted = true;
  if (node->kind == CT_MAP) {
    TRY(ct_check_keys(node, WORDS("target", "max_unknowns")));
    TRY(ct_require_keys(node, WORDS("target")));
    TRY(ct_read_number(ct_child(node, "target"), &request.target));
    int32_t most = 0;
    TRY(ct_read_count(ct_child(node, "max_unknowns"), &most));
    request.max_unknowns = most;
    REQUIRE_AT(&node->place, request.target > 0,
               "the target of the error is %g; it must be positive", request.target);
  } else {
    REQUIRE_AT(&node->place, ct_read_flag(node, &wanted) == CONTACT_OK,
               "'error' takes true, false or a target, as in {target: 0.02}");
  }
  TRY_AT(&node->place,
         contact_model_request_error(reading->input->model, wanted ? &request : NULL));
  return CONTACT_OK;
}
