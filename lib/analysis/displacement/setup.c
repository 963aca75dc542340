/* From a model to a system and its solver. */

#include "analysis/displacement/evolution.h"
#include "analysis/displacement/forecast.h"
#include "linalg/dense.h"

static contact_status pair_interface(ct_arena *arena, ct_displacement *d, int32_t index,
                                     ct_triplets *constraints) {
  contact_context *context = arena->context;
  const ct_interface *interface = &d->model->interface[index];
  const char *name = interface->given.name;
  ct_joint *joint = &d->joint[index];
  const contact_status status = ct_joint_create(arena, &d->joints, index, constraints, joint);
  if (status != CONTACT_OK)
    return FAIL(context, status, "contact '%s': %s", name, contact_context_message(context));
  ct_pairing_log(joint->pairing, name);
  if (joint->pairing->swapped) {
    contact_context_log(
        context, CONTACT_LOG_NOTE,
        "contact '%s' has its points on the side it is against, which is much finer or bounds "
        "the contact",
        name);
  }
  return CONTACT_OK;
}

/* An equation is the first row of a tied point, whose other rows are empty. */
static contact_status add_equation(const ct_displacement *d, const contact_equation *equation,
                                   ct_triplets *constraints) {
  const int32_t dim = d->model->solid.mesh->dimension;
  const double length = ct_norm(equation->terms, equation->coefficients);
  for (int32_t t = 0; t < equation->terms; t++) {
    const int32_t node = equation->nodes[t];
    ct_vector share =
        vec_scale(equation->coefficients[t] / length, vec_axis(equation->directions[t]));
    if (d->supports.axes) ct_to_axes(d->supports.axes[node], dim, share.c);
    for (int32_t k = 0; k < dim; k++) {
      if (share.c[k] != 0)
        TRY(ct_triplets_add(constraints, dim * node + k, constraints->columns, share.c[k]));
    }
  }
  constraints->columns += dim;
  return CONTACT_OK;
}

static contact_status make_system(ct_arena *arena, ct_displacement *d) {
  SCOPE(scratch, arena->context);
  const contact_model *model = d->model;
  const contact_mesh *mesh = model->solid.mesh;
  const int32_t dim = mesh->dimension;
  ct_triplets constraints = {.arena = scratch, .rows = dim * mesh->nodes};
  TRY(ct_joint_set_create(arena, &d->supports, model->interfaces, model->interface, false,
                          &d->joints));
  NEW(arena, d->joint, model->interfaces);
  for (int32_t i = 0; i < model->interfaces; i++) TRY(pair_interface(arena, d, i, &constraints));
  for (int32_t i = 0; i < model->equations; i++)
    TRY(add_equation(d, &model->equation[i], &constraints));
  TRY(ct_system_create(arena->context, dim, constraints.rows, constraints.columns / dim,
                       &d->system));
  TRY(ct_defer(arena, ct_arena_release, d->system));
  return ct_triplets_compress(&d->system->arena, &constraints, &d->system->constraints);
}

static void weigh_nodes(const void *model, double *volumes) {
  ct_solid_weigh_nodes(&((const contact_model *)model)->solid, volumes);
}

/* The system borrows from the mesh and the supports, which outlive it. */
static void describe_system(const ct_displacement *d) {
  const contact_model *model = d->model;
  contact_system *system = d->system;
  system->coordinates = model->solid.mesh->coordinates;
  system->fixed = d->supports.fixed;
  system->axes = d->supports.axes;
  system->expected_solves = model->timeline.increments;
  system->owner = model;
  system->name_body = ct_model_name_body;
  system->weigh_nodes = weigh_nodes;
  for (int32_t p = system->points - model->equations; p < system->points; p++)
    system->law[p].kind = CONTACT_TIED;
  for (const ct_joint *joint = d->joint; joint < d->joint + model->interfaces; joint++) {
    for (int32_t p = 0; p < joint->pairing->points; p++) {
      system->law[joint->first + p] = *joint->interface->given.law;
      system->area[joint->first + p] = joint->pairing->areas[p] * model->solid.thickness;
    }
  }
}

/* The points of the system come first, then the nodes that face nothing. */
static contact_status list_points(ct_arena *arena, const ct_solid *solid, const ct_joint *joint,
                                  ct_points *out) {
  const contact_pairing *pairing = joint->pairing;
  out->count = pairing->points + pairing->idle_count;
  NEW(arena, out->point, out->count);
  for (int32_t p = 0; p < out->count; p++) {
    const bool idle = p >= pairing->points;
    const ct_site *site = idle ? &pairing->idle[p - pairing->points] : &pairing->point[p];
    out->point[p] = CONTACT_STRUCT(contact_point, .node = site->node, .gap = site->gap,
                                   .area = site->area * solid->thickness);
    COPY(out->point[p].position, site->x.c, 3);
    COPY(out->point[p].normal, idle ? site->normal.c : joint->frame[p][0].c, 3);
  }
  return CONTACT_OK;
}

static contact_status prepare_results(ct_arena *arena, ct_displacement *d) {
  const contact_system *system = d->system;
  NEW(arena, d->factors, d->model->supports);
  TRY(ct_displacement_prepare_validity(arena, d));
  NEW(arena, d->slip, system->dimension * system->points);
  NEW(arena, d->kept_slip, system->dimension * system->points);
  for (int32_t j = 0; j < system->unknowns; j++) d->results->unknowns += !system->fixed[j];
  for (int32_t i = 0; i < d->model->interfaces; i++) {
    TRY(list_points(arena, &d->model->solid, &d->joint[i], &d->results->interface[i]));
  }
  return CONTACT_OK;
}

contact_status ct_displacement_create(ct_arena *arena, const contact_model *model,
                                      const contact_options *options, ct_results *results,
                                      void **self) {
  ct_displacement *d = NULL;
  NEW(arena, d, 1);
  *d = (ct_displacement){.context = arena->context, .model = model, .results = results};
  *self = d;
  TRY(ct_supports_create(arena, &model->solid, &model->holds, &d->supports));
  TRY(ct_forecast_memory(arena, &model->solid, d->supports.fixed, options));
  TRY(make_system(arena, d));
  describe_system(d);
  TRY(ct_displacement_mark_distant(arena, d));
  TRY(prepare_results(arena, d));
  TRY(ct_displacement_prepare_heating(arena, d));
  TRY(ct_evolution_create(arena, d));
  TRY(ct_displacement_check_supports(d));
  if (options) TRY(ct_method_accepts(options->method, d->system)); /* Before the dear part. */
  TRY(ct_displacement_assemble(d, options));
  TRY(contact_solver_create(d->system, options, &d->solver));
  return ct_defer(arena, ct_arena_release, d->solver);
}
