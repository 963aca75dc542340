/* Makes an analysis. */
#include "analysis/analysis.h"

#include <inttypes.h>

#include "analysis/error/adapt.h"
#include "analysis/error/bound.h"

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
  if (isnan(time) || ct_model_is_inelastic(model)) return; /* Whose time steps end at each turn. */
  contact_context_log(model->arena.context, CONTACT_LOG_WARNING,
                      "an amplitude turns at time %g, inside an increment, so its peak is never "
                      "applied; end a step there",
                      time);
}

/* Linear cells with triangular faces have too few nodes to keep their volume, smoothed or not. */
static void warn_of_locking(const ct_solid *solid) {
  const contact_mesh *mesh = solid->mesh;
  for (int32_t c = 0; solid->hypothesis != CONTACT_PLANE_STRESS && c < mesh->cells; c++) {
    const ct_flow *flow = &solid->flow[solid->material_of[c]];
    const bool flows = flow->plastic || flow->shear_rate > flow->bulk_rate;
    const ct_element *element = ct_mesh_element(mesh, c);
    if (element->order > 1 || element->domain->simplex == 0) continue;
    if (!flows && !solid->material[solid->material_of[c]].incompressible) continue;
    contact_context_log(mesh->arena.context, CONTACT_LOG_WARNING,
                        "element %" PRId64 " is %s %s, and these lock %s at constant volume, so "
                        "results may be far too stiff; use quadrilaterals, hexahedra or quadratic "
                        "cells",
                        mesh->cell_label[c], flows ? "an inelastic" : "a nearly incompressible",
                        contact_cell_name((contact_cell)mesh->kind[c]),
                        flows ? "under flow" : "under strain");
    return;
  }
}

static void note_loose_bound(const ct_solid *solid) {
  for (int32_t c = 0; c < solid->mesh->cells; c++) {
    if (!solid->material[solid->material_of[c]].incompressible ||
        ct_mesh_element(solid->mesh, c)->corners == 3)
      continue;
    contact_context_log(solid->mesh->arena.context, CONTACT_LOG_NOTE,
                        "on nearly incompressible quadrilaterals the error bound holds, but can be "
                        "many times the error of the stress; it is sharp on tri6");
    return;
  }
}

contact_status contact_analysis_create(const contact_model *model, const contact_options *options,
                                       contact_analysis **out) {
  BEGIN_CREATE(model, out);
  SCOPE(arena, model->arena.context);
  contact_analysis *a = NULL;
  int32_t refinements = 0;
  TRY(check_materials(model));
  if (model->accuracy && model->accuracy->request.target > 0)
    TRY(ct_adapt(arena, options, &model, &refinements));
  TRY(ct_analysis_open(arena, model, options, &a));
  warn_of_missed_turn(model);
  if (a->formulation == &ct_displacement_formulation) warn_of_locking(&model->solid);
  if (a->bound) note_loose_bound(&model->solid);
  if (a->bound) a->bound->error.refinements = refinements;
  a->arena = ct_arena_move(arena);
  *out = a;
  return CONTACT_OK;
}

void contact_analysis_destroy(contact_analysis *analysis) {
  if (analysis) ct_arena_close(&analysis->arena);
}

contact_context *contact_analysis_context(const contact_analysis *analysis) {
  return analysis ? analysis->arena.context : NULL;
}
