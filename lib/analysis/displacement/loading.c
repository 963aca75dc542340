/* The loads, prescribed displacements and gaps at one time. */
#include <inttypes.h>

#include "analysis/displacement/displacement.h"

void ct_displacement_turn(const ct_displacement *d,
                          void (*turn)(const ct_axes *, int32_t, double *), double *vectors) {
  const int32_t dim = d->system->dimension;
  for (int32_t node = 0; d->system->axes && node < d->solid.mesh->nodes; node++)
    turn(d->system->axes[node], dim, vectors + dim * node);
}

static contact_status fill_temperature(const void *solid, int32_t which, double *values) {
  (void)which;
  ct_nodal_temperatures(solid, values);
  return CONTACT_OK;
}

contact_status ct_displacement_prepare_heating(ct_arena *arena, ct_displacement *d) {
  const contact_model *model = d->model;
  const contact_mesh *mesh = model->solid.mesh;
  bool heated = false;
  bool expands = false;
  for (int32_t i = 0; i < model->loads; i++)
    heated = heated || model->load[i].given.kind == CONTACT_TEMPERATURE;
  for (int32_t i = 0; i < model->materials; i++)
    expands = expands || model->material[i].expansion != 0;
  d->solid = d->trial = model->solid;
  if (!heated) return CONTACT_OK;
  if (!expands) {
    contact_context_log(d->context, CONTACT_LOG_WARNING,
                        "the temperature has no effect, because no material has an expansion");
  }
  NEW(arena, d->solid.temperature, mesh->start[mesh->cells]);
  NEW(arena, d->trial.temperature, mesh->start[mesh->cells]);
  const contact_variable variable =
      CONTACT_STRUCT(contact_variable, .name = "temperature", .components = 1);
  return ct_results_add_variable(arena, d->results,
                                 (ct_variable){variable, fill_temperature, &d->solid, 0});
}

static contact_status apply_temperature(const ct_displacement *d, double time) {
  const contact_model *model = d->model;
  const contact_mesh *mesh = model->solid.mesh;
  ZERO(d->trial.temperature, mesh->start[mesh->cells]);
  for (const ct_load *load = model->load; load < model->load + model->loads; load++) {
    const double factor = ct_amplitude_at(&load->given.amplitude, &model->timeline, time);
    ct_heating_add(&load->heating, factor, &d->trial);
  }
  return ct_assemble_expansion(d->context, &d->trial, d->system->load);
}

static contact_status apply_loads(const ct_displacement *d, double time) {
  const contact_model *model = d->model;
  const contact_system *system = d->system;
  ZERO(system->load, system->unknowns);
  if (d->trial.temperature) TRY(apply_temperature(d, time));
  for (int32_t i = 0; i < model->loads; i++) {
    const ct_load *load = &model->load[i];
    const double factor = ct_amplitude_at(&load->given.amplitude, &model->timeline, time) *
                          (load->given.kind == CONTACT_POINT_FORCE ? 1 : model->solid.thickness);
    for (int64_t k = 0; k < load->forces.count; k++) {
      system->load[load->forces.entry[k].row] += factor * load->forces.entry[k].value;
    }
  }
  ct_displacement_turn(d, ct_to_axes, system->load);
  return CONTACT_OK;
}

static contact_status apply_supports(const ct_displacement *d, double time) {
  const contact_model *model = d->model;
  for (int32_t s = 0; s < model->supports; s++) {
    d->factors[s] = ct_amplitude_at(&model->support[s].given.amplitude, &model->timeline, time);
  }
  const ct_hold *clash = ct_supports_prescribe(&d->supports, d->factors, d->system->prescribed);
  if (!clash) return CONTACT_OK;
  const ct_hold *first = model->holds.hold;
  while (first->node != clash->node || fabs(vec_dot(first->direction, clash->direction)) < 1e-3)
    first++;
  return FAIL(model->arena.context, CONTACT_ERROR_INPUT,
              "the supports on '%s' and on '%s' conflict: at time %g they prescribe different "
              "displacements at node %" PRId64,
              model->place[model->support[first->support].place].name,
              model->place[model->support[clash->support].place].name, time,
              model->solid.mesh->node_label[clash->node]);
}

/* Friction opposes the slip of this increment alone. */
static void apply_gaps(const ct_displacement *d, const ct_joint *joint, double time) {
  const contact_interface *given = &joint->interface->given;
  const int32_t dim = d->system->dimension;
  const ct_vector move = vec_scale(ct_amplitude_at(&given->amplitude, &d->model->timeline, time),
                                   vec_load(3, given->move));
  for (int32_t p = 0; p < joint->pairing->points; p++) {
    double *gap = d->system->gap + dim * (joint->first + p);
    const double *slip = d->slip + dim * (joint->first + p);
    for (int32_t k = 0; k < dim; k++) {
      gap[k] = (k == 0 ? joint->gap[p] : -slip[k]) - vec_dot(joint->frame[p][k], move);
    }
  }
}

contact_status ct_displacement_load(ct_displacement *d, double time) {
  TRY(apply_loads(d, time));
  for (int32_t i = 0; i < d->model->interfaces; i++) apply_gaps(d, &d->joint[i], time);
  return apply_supports(d, time);
}

contact_status ct_displacement_check_supports(ct_displacement *d) {
  const ct_timeline *timeline = &d->model->timeline;
  for (int32_t s = 0; s < timeline->steps; s++) TRY(apply_supports(d, timeline->end[s]));
  return CONTACT_OK;
}

void ct_displacement_add_slip(const ct_displacement *d, double *slip) {
  const int32_t dimension = d->system->dimension;
  for (int32_t k = 0; k < dimension * d->system->points; k++)
    slip[k] = (k % dimension == 0 ? 0 : slip[k]) + d->solver->solution.gap[k];
}
