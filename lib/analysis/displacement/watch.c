/* Warnings for answers that are converged, yet may not be what the user means. */
#include "analysis/displacement/displacement.h"
#include "assembly/stress.h"
#include "linalg/dense.h"

/* Past this strain, or this rotation in radians, linear kinematics err by about 5 % or more. */
static const double SMALL = 0.1;

static void watch_slip(ct_displacement *d, int32_t index) {
  const ct_joint *joint = &d->joint[index];
  const contact_point *points = d->results->interface[index].point;
  for (int32_t p = 0; p < joint->pairing->points && !d->watch.slid[index]; p++) {
    const double slip = ct_norm(3, points[p].slip);
    const double size = joint->pairing->point[p].size;
    if (points[p].state == CONTACT_OPEN || slip <= size) continue;
    d->watch.slid[index] = true;
    contact_context_log(
        d->context, CONTACT_LOG_WARNING,
        "at time %g contact '%s' has a slip of %.3g, more than %s (%.3g): too large "
        "for small-sliding theory, which pairs the two sides once",
        d->results->time, joint->interface->given.name, slip,
        joint->interface->given.obstacle ? "a tenth of the radius" : "one facet", size);
  }
}

/* The cells are scanned only when the solution has grown enough since the last scan to matter. */
static void watch_distortion(ct_displacement *d) {
  ct_watch *w = &d->watch;
  const ct_results *r = d->results;
  const double displacement = ct_norm(d->system->unknowns, r->displacement);
  const double growth = fmax(sqrt(r->energy / w->energy), displacement / w->displacement);
  if (w->distorted || displacement == 0 || growth * w->distortion < SMALL / 4) return;
  double strain = 0;
  double rotation = 0;
  ct_largest_distortion(&d->model->solid, r->displacement, &strain, &rotation);
  w->distortion = fmax(strain, rotation);
  w->energy = r->energy;
  w->displacement = displacement;
  w->distorted = w->distortion > SMALL;
  if (!w->distorted) return;
  contact_context_log(
      d->context, CONTACT_LOG_WARNING,
      "at time %g the %s reaches %.2g: too large for the theory of small strain and "
      "small sliding",
      r->time, strain > rotation ? "strain" : "rotation in radians", w->distortion);
}

void ct_displacement_watch(ct_displacement *d) {
  for (int32_t i = 0; i < d->model->interfaces; i++) watch_slip(d, i);
  watch_distortion(d);
}
