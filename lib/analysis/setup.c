/* From a model to a system and its solver. */
#include <inttypes.h>

#include "analysis/analysis.h"

static contact_status check_materials(const contact_model *model) {
  const ct_solid *solid = &model->solid;
  for (int32_t c = 0; c < solid->mesh->cells; c++) {
    REQUIRE(model->arena.context, solid->material_of[c] >= 0,
            "element %" PRId64 " has no material; name its region, or add a material without one",
            solid->mesh->cell_label[c]);
  }
  return CONTACT_OK;
}

static contact_status pair_interface(ct_arena *arena, contact_analysis *a, int32_t index,
                                     const int32_t *body_of, ct_triplets *constraints) {
  contact_context *context = arena->context;
  const ct_interface *interface = &a->model->interface[index];
  const char *name = interface->given.name;
  ct_joint *joint = &a->joint[index];
  const contact_status status =
      ct_joint_create(arena, &a->supports, interface, body_of, constraints, joint);
  if (status != CONTACT_OK)
    return FAIL(context, status, "contact '%s': %s", name, contact_context_message(context));
  if (joint->pairing->points == 0) {
    contact_context_log(
        context, CONTACT_WARNING,
        "the two sides of contact '%s' nowhere face each other, so it carries nothing", name);
  }
  if (joint->pairing->swapped) {
    contact_context_log(
        context, CONTACT_NOTE,
        "contact '%s' has its points on the side it is against, which is much finer", name);
  }
  return CONTACT_OK;
}

static contact_status make_system(ct_arena *arena, contact_analysis *a) {
  SCOPE(scratch, arena->context);
  const contact_model *model = a->model;
  const contact_mesh *mesh = model->solid.mesh;
  const int32_t d = mesh->dimension;
  ct_triplets constraints = {.arena = scratch, .rows = d * mesh->nodes};
  int32_t *body_of = NULL;
  NEW(arena, a->joint, model->interfaces);
  for (int32_t i = 0; i < model->interfaces; i++) {
    if (model->interface[i].given.against && !body_of) TRY(ct_mesh_bodies(scratch, mesh, &body_of));
    TRY(pair_interface(arena, a, i, body_of, &constraints));
  }
  TRY(ct_system_create(arena->context, d, constraints.rows, constraints.columns / d, &a->system));
  TRY(ct_defer(arena, ct_arena_release, a->system));
  return ct_triplets_compress(&a->system->arena, &constraints, &a->system->constraints);
}

static void weigh_nodes(const void *model, double *volumes) {
  ct_solid_weigh_nodes(&((const contact_model *)model)->solid, volumes);
}

/* The system borrows from the mesh and the supports, which outlive it. */
static void describe_system(const contact_analysis *a) {
  const contact_model *model = a->model;
  contact_system *system = a->system;
  system->coordinates = model->solid.mesh->coordinates;
  system->fixed = a->supports.fixed;
  system->axes = a->supports.axes;
  system->expected_solves = model->timeline.increments;
  system->owner = model;
  system->name_body = ct_model_name_body;
  system->weigh_nodes = weigh_nodes;
  for (const ct_joint *joint = a->joint; joint < a->joint + model->interfaces; joint++) {
    for (int32_t p = 0; p < joint->pairing->points; p++) {
      system->law[joint->first + p] = *joint->interface->given.law;
      system->area[joint->first + p] = joint->pairing->areas[p] * model->solid.thickness;
    }
  }
}

static contact_status allocate_results(ct_arena *arena, contact_analysis *a) {
  const contact_system *system = a->system;
  NEW(arena, a->factors, a->model->supports);
  NEW(arena, a->watch.slid, a->model->interfaces);
  NEW(arena, a->slip, system->dimension * system->points);
  NEW(arena, a->results.displacement, system->unknowns);
  NEW(arena, a->results.reaction, a->model->supports);
  NEW(arena, a->results.force, system->dimension * system->points);
  NEW(arena, a->results.gap, system->dimension * system->points);
  NEW(arena, a->results.state, system->points);
  return CONTACT_OK;
}

contact_status contact_analysis_create(const contact_model *model, const contact_options *options,
                                       contact_analysis **out) {
  BEGIN_CREATE(model, out);
  SCOPE(arena, model->arena.context);
  const double begun = ct_now();
  contact_analysis *a = NULL;
  TRY(check_materials(model));
  NEW(arena, a, 1);
  a->model = model;
  TRY(ct_supports_create(arena, &model->solid, &model->holds, &a->supports));
  TRY(make_system(arena, a));
  describe_system(a);
  TRY(allocate_results(arena, a));
  TRY(ct_analysis_check_supports(a));
  TRY(contact_solver_create(a->system, options, &a->solver));
  TRY(ct_defer(arena, ct_arena_release, a->solver));
  TRY(ct_assemble_stiffness(&a->system->arena, &model->solid, a->supports.axes,
                            &a->system->stiffness));
  ct_analysis_watch_amplitudes(model);
  a->seconds_assemble = ct_now() - begun;
  a->arena = ct_arena_move(arena);
  *out = a;
  return CONTACT_OK;
}

void contact_analysis_destroy(contact_analysis *analysis) {
  if (analysis) ct_arena_close(&analysis->arena);
}
