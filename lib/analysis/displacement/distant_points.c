/* Guesses which points cannot close. A wrong guess costs a factorisation, never the answer. */
#include "analysis/displacement/displacement.h"
#include "linalg/dense.h"

/* Any gap below this share of the mesh may close: it is the strain at which metals yield. */
static const double STRAIN = 1e-3;

/* A force moves its place of contact by about so many times what it would a block of the size of
 * the mesh. Slender parts move more, and pay for it. */
static const double CONCENTRATION = 10;

/* The most that a support or an obstacle ever moves. */
static double greatest_travel(const contact_model *model) {
  double travel = 0;
  for (int32_t s = 0, h = 0; s < model->supports; s++) {
    const double peak = ct_amplitude_peak(&model->support[s].given.amplitude);
    for (; h < model->holds.count && model->holds.hold[h].support == s; h++)
      travel = fmax(travel, peak * fabs(model->holds.hold[h].value));
  }
  for (int32_t i = 0; i < model->interfaces; i++) {
    const contact_interface *given = &model->interface[i].given;
    travel = fmax(travel, ct_norm(3, given->move) * ct_amplitude_peak(&given->amplitude));
  }
  return travel;
}

/* The strain of a block of the softest material and of that size, under all the forces. */
static double nominal_strain(const contact_model *model, double size) {
  double force = 0;
  double young = INFINITY;
  for (const ct_load *load = model->load; load != model->load + model->loads; load++) {
    const bool for_unit_thickness = load->given.kind != CONTACT_POINT_FORCE;
    const double factor = ct_amplitude_peak(&load->given.amplitude) /
                          (for_unit_thickness ? 1 : model->solid.thickness);
    for (int64_t k = 0; k < load->forces.count; k++)
      force += factor * fabs(load->forces.entry[k].value);
  }
  for (int32_t i = 0; i < model->materials; i++) young = fmin(young, model->material[i].young);
  return force / young / (model->solid.hypothesis <= CONTACT_PLANE_STRESS ? size : size * size);
}

/* Loose bodies cross the least gap of their contact for nothing. A tie and a shear bound act across
 * any gap. */
contact_status ct_displacement_mark_distant(ct_arena *arena, const ct_displacement *d) {
  const contact_model *model = d->model;
  const double size = ct_mesh_extent(model->solid.mesh);
  const double margin =
      2 * greatest_travel(model) + size * fmax(STRAIN, CONCENTRATION * nominal_strain(model, size));
  bool *distant = NULL;
  NEW(arena, distant, d->system->points);
  for (const ct_joint *joint = d->joint; joint < d->joint + model->interfaces; joint++) {
    const contact_law_kind kind = joint->interface->given.law->kind;
    if (kind == CONTACT_TIED || kind == CONTACT_TRESCA) continue;
    double closest = INFINITY;
    for (int32_t p = 0; p < joint->pairing->points; p++) closest = fmin(closest, joint->gap[p]);
    for (int32_t p = 0; p < joint->pairing->points; p++)
      distant[joint->first + p] = joint->gap[p] > fabs(closest) + margin;
  }
  d->system->distant = distant;
  return CONTACT_OK;
}
