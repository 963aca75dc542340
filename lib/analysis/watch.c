/* Warnings for answers that are converged, yet may not be what the user means. */
#include "analysis/analysis.h"
#include "assembly/stress.h"
#include "linalg/dense.h"

/* Past this strain, or this rotation in radians, linear kinematics err by about 5 % or more. */
static const double SMALL = 0.1;

static void watch_slip(contact_analysis *a, int32_t index) {
  const ct_joint *joint = &a->joint[index];
  const int32_t d = a->system->dimension;
  for (int32_t p = 0; p < joint->pairing->points && !a->watch.slid[index]; p++) {
    const double slip = ct_norm(d - 1, a->results.gap + d * (joint->first + p) + 1);
    const double size = joint->pairing->point[p].size;
    if (a->results.state[joint->first + p] == CONTACT_OPEN || slip <= size) continue;
    a->watch.slid[index] = true;
    contact_context_log(a->arena.context, CONTACT_WARNING,
                        "at time %g contact '%s' has a slip of %.3g, more than %s (%.3g): too large "
                        "for small-sliding theory, which pairs the two sides once",
                        a->results.time, joint->interface->given.name, slip,
                        joint->interface->given.obstacle ? "a tenth of the radius" : "one facet", size);
  }
}

/* The cells are scanned only when the solution has grown enough since the last scan to matter. */
static void watch_distortion(contact_analysis *a) {
  ct_watch *w = &a->watch;
  const ct_results *r = &a->results;
  const double displacement = ct_norm(a->system->unknowns, r->displacement);
  const double growth = fmax(sqrt(r->energy / w->energy), displacement / w->displacement);
  if (w->distorted || displacement == 0 || growth * w->distortion < SMALL / 4) return;
  double strain = 0;
  double rotation = 0;
  ct_largest_distortion(&a->model->solid, r->displacement, &strain, &rotation);
  w->distortion = fmax(strain, rotation);
  w->energy = r->energy;
  w->displacement = displacement;
  w->distorted = w->distortion > SMALL;
  if (!w->distorted) return;
  contact_context_log(a->arena.context, CONTACT_WARNING,
                      "at time %g the %s reaches %.2g: too large for the theory of small strain and "
                      "small sliding",
                      r->time, strain > rotation ? "strain" : "rotation in radians", w->distortion);
}

void ct_analysis_watch(contact_analysis *analysis) {
  for (int32_t i = 0; i < analysis->model->interfaces; i++) watch_slip(analysis, i);
  watch_distortion(analysis);
}

static bool warn_of_missed_turn(const contact_model *model, const contact_amplitude *amplitude) {
  const double time = ct_amplitude_missed_turn(amplitude, &model->timeline);
  if (isnan(time)) return false;
  contact_context_log(model->arena.context, CONTACT_WARNING,
                      "an amplitude turns at time %g, inside an increment, so its peak is never "
                      "applied; end a step there", time);
  return true;
}

void ct_analysis_watch_amplitudes(const contact_model *model) {
  bool warned = false;
  for (int32_t i = 0; i < model->supports && !warned; i++) warned = warn_of_missed_turn(model, &model->support[i].given.amplitude);
  for (int32_t i = 0; i < model->loads && !warned; i++) warned = warn_of_missed_turn(model, &model->load[i].given.amplitude);
  for (int32_t i = 0; i < model->interfaces && !warned; i++) warned = warn_of_missed_turn(model, &model->interface[i].given.amplitude);
}
