/* Gives an analysis its formulation, and the other one too if the error is measured. */
#include "analysis/analysis.h"
#include "analysis/error/bound.h"

static contact_status discretise(ct_arena *arena, const contact_model *model,
                                 const contact_options *options, bool in_stress,
                                 contact_analysis **out) {
  const contact_mesh *mesh = model->solid.mesh;
  contact_analysis *a = NULL;
  NEW(arena, a, 1);
  *out = a;
  *a = (contact_analysis){.arena = {.context = arena->context},
                          .model = model,
                          .formulation =
                              in_stress ? &ct_stress_formulation : &ct_displacement_formulation};
  NEW(arena, a->results.displacement, mesh->dimension * mesh->nodes);
  NEW(arena, a->results.reaction, model->supports);
  NEW(arena, a->results.interface, model->interfaces);
  return a->formulation->create(arena, model, options, &a->results, &a->self);
}

static contact_status fill_error(const void *source, int32_t cells, double *values) {
  for (int32_t c = 0; c < cells; c++) values[c] = sqrt(((const ct_bound *)source)->share[c]);
  return CONTACT_OK;
}

/* The partner has the default solver, since the chosen one may not suit it. */
static contact_status add_partner(ct_arena *arena, contact_analysis *a, bool in_stress) {
  QUIETLY(arena->context);
  const contact_status status = discretise(arena, a->model, NULL, in_stress, &a->partner);
  if (status != CONTACT_OK) {
    return FAIL(arena->context, status, "the error cannot be measured: %s",
                contact_context_message(arena->context));
  }
  TRY(ct_bound_create(arena, in_stress ? a->partner->self : a->self,
                      in_stress ? &a->results : &a->partner->results, &a->bound));
  const contact_variable error =
      CONTACT_STRUCT(contact_variable, .name = "error", .components = 1, .on_cells = 1);
  return ct_results_add_variable(
      arena, &a->results, (ct_variable){error, fill_error, a->bound, a->model->solid.mesh->cells});
}

contact_status ct_analysis_open(ct_arena *arena, const contact_model *model,
                                const contact_options *options, contact_analysis **out) {
  const struct ct_accuracy accuracy = model->accuracy ? *model->accuracy : (struct ct_accuracy){0};
  const bool in_stress = accuracy.formulation == CONTACT_STRESS_FORMULATION;
  TRY(discretise(arena, model, options, in_stress, out));
  return accuracy.measured ? add_partner(arena, *out, !in_stress) : CONTACT_OK;
}
