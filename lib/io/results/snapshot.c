#include "io/results/snapshot.h"

static contact_status take_stresses(ct_snapshot *s, const contact_analysis *analysis) {
  const int64_t nodes = contact_mesh_nodes(s->mesh);
  NEW(&s->arena, s->stress, 6 * nodes);
  NEW(&s->arena, s->von_mises, nodes);
  TRY(contact_analysis_get_stresses(analysis, s->stress));
  for (int64_t i = 0; i < nodes; i++) s->von_mises[i] = contact_von_mises(s->stress + 6 * i);
  return CONTACT_OK;
}

static contact_status take_variables(ct_snapshot *s, const contact_analysis *analysis) {
  while (contact_analysis_variable(analysis, s->variables)) s->variables++;
  NEW(&s->arena, s->values, s->variables);
  for (int32_t i = 0; i < s->variables; i++) {
    const contact_variable *v = contact_analysis_variable(analysis, i);
    const int64_t places = v->on_cells ? contact_mesh_cells(s->mesh) : contact_mesh_nodes(s->mesh);
    NEW(&s->arena, s->values[i], places * v->components);
    TRY(contact_analysis_get_variable(analysis, i, s->values[i]));
  }
  return CONTACT_OK;
}

contact_status ct_snapshot_take(ct_snapshot *snapshot, const contact_analysis *analysis) {
  ct_snapshot *s = snapshot;
  const contact_model *model = contact_analysis_model(analysis);
  const double time = contact_analysis_time(analysis);
  if (s->analysis && s->model == model && s->time == time) return CONTACT_OK;
  ct_arena_close(&s->arena);
  *s = (ct_snapshot){
      .arena = s->arena, .model = model, .mesh = contact_model_mesh(model), .time = time};
  NEW(&s->arena, s->displacement, 3 * (int64_t)contact_mesh_nodes(s->mesh));
  TRY(contact_analysis_get_displacements(analysis, s->displacement));
  TRY(take_stresses(s, analysis));
  TRY(take_variables(s, analysis));
  s->analysis = analysis;
  return CONTACT_OK;
}
