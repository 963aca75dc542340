/* Warnings for answers that are converged, yet may not be what the user means. */
#include <float.h>
#include <inttypes.h>

#include "analysis/displacement/displacement.h"
#include "assembly/audit.h"
#include "assembly/stress.h"
#include "linalg/dense.h"

/* Past this strain, or this rotation in radians, linear kinematics err by about 5 % or more. */
static const double SMALL = 0.1;

/* An error of the geometry spoils the pressure from this share of the local elastic displacement.
 */
static const double SIZEABLE = 0.25;

/* For a penetration, that is the strain over the width of the contact, but at most so many facets.
 */
static const double LOCAL_FACETS = 3;

/* Mesh files keep at least six digits, and those with many may have passed through a float. */
enum { LEAST_DIGITS = 6, FLOAT_DIGITS = 8, ALL_DIGITS = 10 };

/* Curved facets that do not match are never truer to each other than this share of their size. */
static const double MISMATCH = 1e-4;

/* Judged by a sample of the coordinates. */
static int32_t digits_of(const contact_mesh *mesh) {
  const int64_t count = (int64_t)mesh->dimension * mesh->nodes;
  int32_t digits = LEAST_DIGITS;
  bool floats = true;
  for (int64_t k = 0; k < count && (floats || digits < ALL_DIGITS); k += 1 + 6 * (count / 6000)) {
    const double x = mesh->coordinates[k];
    digits = ct_digits_to_write(x, digits);
    floats = floats && fabs(x) < (double)FLT_MAX && fabs((double)(float)x - x) <= 1e-12 * fabs(x);
  }
  return floats ? MIN(digits, FLOAT_DIGITS) : digits;
}

contact_status ct_displacement_prepare_validity(ct_arena *arena, ct_displacement *d) {
  NEW(arena, d->validity.warned, d->model->interfaces);
  const int32_t digits = digits_of(d->model->solid.mesh);
  d->validity.noise = pow(10, 1 - MIN(digits, FLOAT_DIGITS));
  d->system->exact_coordinates = digits >= ALL_DIGITS;
  return ct_audit_create(arena, &d->joints, d->joint, &d->validity.audit);
}

/* The least error of the geometry at a node that matters, beside the closure of the solids there
 * and the overlap that a compliance allows. */
static double sizeable_error(const ct_displacement *d, int32_t index, int32_t node,
                             double closure) {
  const ct_points *points = &d->results->interface[index];
  double overlap = 0;
  for (int32_t p = 0; p < points->count; p++) overlap = fmax(overlap, -points->point[p].gap);
  return overlap + SIZEABLE * (overlap + closure) +
         d->validity.noise * vec_length(ct_mesh_position(d->model->solid.mesh, node));
}

static double closure_near(const ct_displacement *d, int32_t index, const ct_penetration *found) {
  const ct_solid *solid = &d->model->solid;
  const ct_points *points = &d->results->interface[index];
  double closed = 0;
  for (int32_t p = 0; p < points->count; p++) closed += points->point[p].state != CONTACT_OPEN;
  double edge = 0;
  double strain = ct_largest_strain_at(solid, d->results->displacement, found->node, &edge);
  if (found->other >= 0)
    strain =
        fmax(strain, ct_largest_strain_at(solid, d->results->displacement, found->other, &edge));
  const double width = pow(fmax(closed, 1), 1.0 / (solid->mesh->dimension - 1));
  return strain * found->size * fmin(width, LOCAL_FACETS);
}

static bool is_sizeable(const ct_displacement *d, int32_t index, const ct_penetration *found) {
  return found->depth > MISMATCH * found->size &&
         found->depth > sizeable_error(d, index, found->node, closure_near(d, index, found));
}

/* A round surface always bulges a little between the nodes that touch. That is a penetration only
 * where the mesh misses the contact. */
static void check_penetration(ct_displacement *d, int32_t index) {
  const contact_interface *given = &d->joint[index].interface->given;
  const double factor = ct_amplitude_at(&given->amplitude, &d->model->timeline, d->results->time);
  const ct_penetration bulge = ct_audit_measure_bulges(d->validity.audit, index, factor);
  ct_penetration found = ct_audit_measure(d->validity.audit, index, factor);
  if (bulge.depth > found.depth && is_sizeable(d, index, &bulge)) found = bulge;
  d->results->interface[index].penetration = found.depth;
  if (d->validity.warned[index].penetration || !is_sizeable(d, index, &found)) return;
  d->validity.warned[index].penetration = true;
  contact_context_log(
      d->context, CONTACT_LOG_WARNING,
      "at time %g contact '%s' has a penetration of %.3g at (%g, %g, %g), near node "
      "%" PRId64 ", that its points do not feel; refine the mesh there, or name the "
      "faces that touch",
      d->results->time, given->name, found.depth, found.x.c[0], found.x.c[1], found.x.c[2],
      d->model->solid.mesh->node_label[found.node]);
}

/* Looks at the point with the largest error of those that it could have closed or opened. The error
 * itself strains the solid, so only the closure of one cell is set against it. */
static void check_facets(ct_displacement *d, int32_t index) {
  const ct_joint *joint = &d->joint[index];
  const contact_interface *given = &joint->interface->given;
  const ct_site *worst = NULL;
  if (d->validity.warned[index].facets || given->gap || given->law->kind == CONTACT_TIED) return;
  for (int32_t p = 0; p < joint->pairing->points; p++) {
    const ct_site *site = &joint->pairing->point[p];
    if (site->gap_error <= fmax(d->results->interface[index].point[p].gap, 0)) continue;
    if (!worst || site->gap_error > worst->gap_error) worst = site;
  }
  if (!worst) return;
  double edge = 0;
  const double strain =
      ct_largest_strain_at(&d->model->solid, d->results->displacement, worst->node, &edge);
  if (worst->gap_error <= sizeable_error(d, index, worst->node, strain * edge)) return;
  d->validity.warned[index].facets = true;
  contact_context_log(
      d->context, CONTACT_LOG_WARNING,
      "at time %g the facets of contact '%s' sag by about %.2g from a smooth surface "
      "at (%g, %g, %g), near node %" PRId64 ", which rivals the elastic closure, so "
      "the pressure is unreliable; use finer or quadratic elements, prescribe 'gap', "
      "or if the facets are the true shape, set 'smooth: false'",
      d->results->time, given->name, worst->gap_error, worst->x.c[0], worst->x.c[1], worst->x.c[2],
      d->model->solid.mesh->node_label[worst->node]);
}

static void check_slip(ct_displacement *d, int32_t index) {
  const ct_joint *joint = &d->joint[index];
  const contact_point *points = d->results->interface[index].point;
  for (int32_t p = 0; p < joint->pairing->points && !d->validity.warned[index].slip; p++) {
    const double slip = ct_norm(3, points[p].slip);
    const double size = joint->pairing->point[p].size;
    if (points[p].state == CONTACT_OPEN || slip <= size) continue;
    d->validity.warned[index].slip = true;
    contact_context_log(
        d->context, CONTACT_LOG_WARNING,
        "at time %g contact '%s' has a slip of %.3g, more than %s (%.3g): too large "
        "for small-sliding theory, which pairs the two sides once",
        d->results->time, joint->interface->given.name, slip,
        joint->interface->given.obstacle ? "a tenth of the radius" : "one facet", size);
  }
}

/* The cells are scanned only when the solution has grown enough since the last scan to matter. */
static void check_distortion(ct_displacement *d) {
  ct_validity *w = &d->validity;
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

void ct_displacement_check_validity(ct_displacement *d) {
  ct_audit_deform(d->validity.audit, d->results->displacement);
  for (int32_t i = 0; i < d->model->interfaces; i++) {
    check_slip(d, i);
    check_facets(d, i);
    check_penetration(d, i);
  }
  check_distortion(d);
}
