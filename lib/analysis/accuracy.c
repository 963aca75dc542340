/* What a model asks of its discretisation. */
#include "analysis/analysis.h"

enum { DEFAULT_MOST_UNKNOWNS = 200000 };

contact_status contact_model_set_formulation(contact_model *model,
                                             contact_formulation formulation) {
  REQUIRE_HANDLE(model);
  REQUIRE(model->arena.context, (uint32_t)formulation <= CONTACT_STRESS_FORMULATION,
          "there is no formulation number %d", formulation);
  if (!model->accuracy) NEW(&model->arena, model->accuracy, 1);
  model->accuracy->formulation = formulation;
  return CONTACT_OK;
}

contact_status contact_model_request_error(contact_model *model,
                                           const contact_error_request *request) {
  REQUIRE_HANDLE(model);
  contact_context *context = model->arena.context;
  contact_error_request r = {0};
  if (request) TRY(ct_struct_read(context, "request for the error", request, &r, sizeof r));
  REQUIRE(context, r.target >= 0 && r.target < 1,
          "the target of the error is %g; it is a fraction below 1, such as 0.02", r.target);
  REQUIRE(context, r.max_unknowns >= 0, "the limit of unknowns is negative");
  if (r.max_unknowns == 0) r.max_unknowns = DEFAULT_MOST_UNKNOWNS;
  if (!model->accuracy) NEW(&model->arena, model->accuracy, 1);
  model->accuracy->measured = request != NULL;
  model->accuracy->request = r;
  return CONTACT_OK;
}
