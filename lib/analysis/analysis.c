/* Makes an analysis. */
#include "analysis/analysis.h"

#include <inttypes.h>

static contact_status check_materials(const contact_model *model) {
  const ct_solid *solid = &model->solid;
  for (int32_t c = 0; c < solid->mesh->cells; c++) {
    REQUIRE(model->arena.context, solid->material_of[c] >= 0,
            "element %" PRId64 " has no material; name its region, or add a material without one",
            solid->mesh->cell_label[c]);
  }
  return CONTACT_OK;
}

static void warn_of_missed_turn(const contact_model *model) {
  const ct_timeline *t = &model->timeline;
  double time = NAN; /* Which fmin ignores. */
  for (int32_t i = 0; i < model->supports; i++)
    time = fmin(time, ct_amplitude_missed_turn(&model->support[i].given.amplitude, t));
  for (int32_t i = 0; i < model->loads; i++)
    time = fmin(time, ct_amplitude_missed_turn(&model->load[i].given.amplitude, t));
  for (int32_t i = 0; i < model->interfaces; i++)
    time = fmin(time, ct_amplitude_missed_turn(&model->interface[i].given.amplitude, t));
  if (isnan(time)) return;
  contact_context_log(model->arena.context, CONTACT_WARNING,
                      "an amplitude turns at time %g, inside an increment, so its peak is never "
                      "applied; end a step there",
                      time);
}

contact_status ct_results_add_variable(ct_arena *arena, ct_results *results, ct_variable variable) {
  RESERVE(arena, results->variable, results->variables + 1);
  results->variable[results->variables++] = variable;
  return CONTACT_OK;
}

contact_status contact_analysis_create(const contact_model *model, const contact_options *options,
                                       contact_analysis **out) {
  BEGIN_CREATE(model, out);
  SCOPE(arena, model->arena.context);
  const contact_mesh *mesh = model->solid.mesh;
  const double begun = ct_now();
  contact_analysis *a = NULL;
  TRY(check_materials(model));
  NEW(arena, a, 1);
  *a = (contact_analysis){.model = model, .formulation = &ct_displacement_formulation};
  NEW(arena, a->results.displacement, mesh->dimension * mesh->nodes);
  NEW(arena, a->results.reaction, model->supports);
  NEW(arena, a->results.interface, model->interfaces);
  TRY(a->formulation->create(arena, model, options, &a->results, &a->self));
  warn_of_missed_turn(model);
  a->seconds_assemble = ct_now() - begun;
  a->arena = ct_arena_move(arena);
  *out = a;
  return CONTACT_OK;
}

void contact_analysis_destroy(contact_analysis *analysis) {
  if (analysis) ct_arena_close(&analysis->arena);
}
