/* The loads, prescribed displacements and gaps at one time. */
#include <inttypes.h>

#include "analysis/displacement/displacement.h"

static void apply_loads(const ct_displacement *d, double time) {
  const contact_model *model = d->model;
  const contact_system *system = d->system;
  const int32_t dim = system->dimension;
  ZERO(system->load, system->unknowns);
  for (int32_t i = 0; i < model->loads; i++) {
    const ct_load *load = &model->load[i];
    const double factor = ct_amplitude_at(&load->given.amplitude, &model->timeline, time) *
                          (load->given.kind == CONTACT_POINT_FORCE ? 1 : model->solid.thickness);
    for (int64_t k = 0; k < load->forces.count; k++) {
      system->load[load->forces.entry[k].row] += factor * load->forces.entry[k].value;
    }
  }
  for (int32_t node = 0; system->axes && node < system->unknowns / dim; node++) {
    ct_to_axes(system->axes[node], dim, system->load + dim * node);
  }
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
  apply_loads(d, time);
  for (int32_t i = 0; i < d->model->interfaces; i++) apply_gaps(d, &d->joint[i], time);
  return apply_supports(d, time);
}

contact_status ct_displacement_check_supports(ct_displacement *d) {
  const ct_timeline *timeline = &d->model->timeline;
  for (int32_t s = 0; s < timeline->steps; s++) TRY(apply_supports(d, timeline->end[s]));
  return CONTACT_OK;
}
