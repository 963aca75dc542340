/* The results of the stress formulation, at the nodes of the mesh. */
#include "analysis/stress/stress.h"
#include "linalg/dense.h"

/* What is left of a rim's forces after the contact's goes to its supports. */
static void share_reaction(const ct_stress *s, const ct_rim *rim) {
  const ct_ends ends = ct_airy_field_reaction(&s->kept->field, rim->edge);
  ct_vector force = vec_scale(s->model->solid.thickness,
                              vec_add(vec_load(2, ends.at[0]), 1, vec_load(2, ends.at[1])));
  if (rim->port >= 0) {
    const double *own = s->solver->solution.reaction + 4 * rim->port;
    force = vec_add(vec_load(2, own), 1, vec_load(2, own + 2));
    ct_from_axes(&rim->axes, 2, force.c);
  }
  for (int32_t k = rim->holds - 1; k >= 0; k--) {
    const ct_vector axis = vec_load(2, rim->axes.axis[k]);
    const double amount = vec_dot(force, axis) / vec_dot(rim->held[k], axis);
    ct_vector *reaction = &s->results->reaction[rim->support[k]];
    *reaction = vec_add(*reaction, amount, rim->held[k]);
    force = vec_add(force, -amount, rim->held[k]);
  }
}

/* The multipliers meet the supports in the mean over each edge; the nodes meet them exactly. */
static void meet_supports(const ct_stress *s) {
  const ct_holds *holds = &s->model->holds;
  for (const ct_hold *hold = holds->hold; hold != holds->hold + holds->count; hold++) {
    double *u = s->results->displacement + 2 * hold->node;
    const double factor =
        ct_stress_factor(s, &s->model->support[hold->support].given.amplitude, s->kept->time);
    ct_axpy(2, factor * hold->value - ct_dot(2, hold->direction.c, u), hold->direction.c, u);
  }
}

static contact_point *point_of(const ct_stress *s, int32_t p) {
  const ct_link *link = &s->link[p / 2];
  return &s->results->interface[link->interface].point[link->point[p % 2]];
}

/* The ends that meet at a node add their forces. The node has the state of the one that is most
 * firmly held, and that one's gap and slip, or their mean if both are alike. So it obeys the law as
 * they do. For now `shear` holds the whole traction, and `pressure` the area in that state. */
static void merge_ends(const ct_stress *s) {
  const ct_stress_state *state = s->kept;
  for (int32_t p = 0; p < 2 * s->links; p++) {
    const ct_link *link = &s->link[p / 2];
    contact_point *point = point_of(s, p);
    const double *force = state->force + 2 * p;
    for (int32_t k = 0; k < 2; k++)
      ct_axpy(2, force[k] / point->area, ct_link_axis(link, p % 2, k).c, point->shear);
    ct_axpy(2, fabs(force[0]) + 1e-100 * link->area, link->normal[p % 2].c, point->normal);
    if (state->state[p] < (int32_t)point->state) continue;
    if (state->state[p] > (int32_t)point->state) point->pressure = 0;
    point->state = (contact_state)state->state[p];
    point->pressure += link->area;
    const double share = link->area / point->pressure;
    point->gap += share * (link->gap[p % 2] + state->motion[2 * p] - point->gap);
    ct_scale(2, 1 - share, point->slip);
    ct_axpy(2, share * state->motion[2 * p + 1], ct_link_axis(link, p % 2, 1).c, point->slip);
  }
}

static void fill_points(const ct_stress *s) {
  for (int32_t p = 0; p < 2 * s->links; p++) {
    contact_point *point = point_of(s, p);
    point->state = CONTACT_OPEN;
    point->pressure = 0;
    ZERO(point->normal, 3);
    ZERO(point->shear, 3);
  }
  merge_ends(s);
  for (int32_t i = 0; i < s->model->interfaces; i++) {
    const ct_points *points = &s->results->interface[i];
    for (contact_point *point = points->point; point != points->point + points->count; point++) {
      (void)ct_normalise(2, point->normal);
      point->pressure = ct_dot(2, point->shear, point->normal);
      ct_axpy(2, -point->pressure, point->normal, point->shear);
    }
  }
}

void ct_stress_fill_results(const ct_stress *s) {
  s->results->energy = s->kept->energy;
  ct_airy_field_at_nodes(&s->kept->field, s->results->displacement);
  meet_supports(s);
  ZERO(s->results->reaction, s->model->supports);
  for (const ct_rim *rim = s->airy.rim; rim != s->airy.rim + s->airy.rims; rim++) {
    if (rim->holds > 0) share_reaction(s, rim);
  }
  fill_points(s);
}

/* Adds a triangle's share to the stress of one of its corners, or of all if `only` is -1. */
static void add_corners(const ct_airy_field *field, int32_t t, int32_t only, double *stresses) {
  const ct_triangulation *mesh = &field->airy->mesh;
  const ct_hct hct = ct_airy_place(field->airy, t);
  ct_hct_tensors plane;
  double change[4];
  ct_airy_field_stress(field, t, &hct, &plane);
  ct_airy_field_temperature(field, t, change);
  for (int32_t k = 0; k < 6; k++) {
    const int32_t corner = (k / 2 + k % 2) % 3;
    const int32_t node = mesh->triangle[t].node[corner];
    double stress[6];
    if (only >= 0 && node != only) continue;
    ct_complete_stress(ct_airy_material(field->airy, t), plane.at[k / 2][k % 2], change[corner],
                       stress);
    ct_axpy(6, 0.5 / mesh->valence[node], stress, stresses + (only < 0 ? 6 * node : 0));
  }
}

contact_status ct_stress_at_nodes(const void *self, int32_t node, double *stress) {
  const ct_stress *s = self;
  const ct_triangulation *mesh = &s->airy.mesh;
  ZERO(stress, node < 0 ? 6 * mesh->mesh->nodes : 6);
  for (int32_t t = 0; t < mesh->triangles; t++) {
    const int32_t *own = mesh->triangle[t].node;
    if (node < 0 || own[0] == node || own[1] == node || own[2] == node)
      add_corners(&s->kept->field, t, node, stress);
  }
  return CONTACT_OK;
}
