#include "assembly/interface.h"

#include "linalg/dense.h"

enum { APPROACH_STEPS = 30 };

/* Tied facets are paired up to this fraction of their size beyond the closest approach. */
static const double TIE_SLACK = 0.5;

/* A mesh's normal within this sine of a plane of symmetry lies in it: it is tilted only because the
 * facets beyond the plane are missing. */
static const double TILTED = 0.25;

/* A tie at a supported node stays if this much weight is on free nodes: the patch test needs it. */
static const double WORTH_TYING = 0.05;

static double clearance(const contact_surface *surface, const contact_obstacle *obstacle) {
  double least = INFINITY;
  for (int32_t f = 0; f < surface->facets; f++) {
    ct_placed facet;
    ct_vector normal;
    ct_surface_place(surface, f, &facet);
    for (int32_t i = 0; i < facet.element->nodes; i++) {
      least = fmin(least, ct_obstacle_distance(obstacle, facet.x[i], &normal));
    }
  }
  return least;
}

/* The factor of its move, up to `limit`, at which an obstacle first touches; 0 if it never does.
 * A curved one is paired there, since its normals from afar would flatten it. */
static double first_touch(const contact_surface *surface, const contact_interface *given,
                          double limit) {
  const double speed = ct_norm(3, given->move);
  const double initial = clearance(surface, given->obstacle);
  double factor = 0;
  for (int32_t step = 0; step < APPROACH_STEPS && speed > 0 && initial > 0; step++) {
    contact_obstacle moved = *given->obstacle;
    ct_axpy(3, factor, given->move, moved.point);
    const double left = clearance(surface, &moved);
    if (left < 1e-3 * initial) return factor;
    factor += copysign(left / speed, limit);
    if (fabs(factor) > fabs(limit)) break;
  }
  return 0;
}

static contact_status pair_with_obstacle(const contact_surface *surface, ct_joint *joint) {
  const ct_interface *interface = joint->interface;
  const contact_interface *given = &interface->given;
  double factor = 0;
  if (given->obstacle->shape != CONTACT_SHAPE_PLANE && !given->gap) {
    factor = first_touch(surface, given, interface->most_move);
    if (factor == 0) factor = first_touch(surface, given, interface->least_move);
  }
  contact_obstacle touching = *given->obstacle;
  ct_axpy(3, factor, given->move, touching.point);
  TRY(ct_pairing_create_rigid(surface, &touching, &joint->pairing));
  for (int32_t p = 0; p < joint->pairing->points; p++) {
    ct_site *point = &joint->pairing->point[p];
    point->gap += factor * ct_dot(3, point->normal.c, given->move);
  }
  return CONTACT_OK;
}

/* Also marks the nodes of the side that has the points. */
static contact_status pair(ct_arena *arena, const ct_solid *solid, const int32_t *body_of,
                           ct_joint *joint, bool *own) {
  SCOPE(scratch, arena->context);
  const contact_interface *given = &joint->interface->given;
  contact_surface *side[2] = {NULL};
  TRY(ct_surface_of(scratch, solid, &joint->interface->faces[0], body_of, &side[0]));
  side[0]->compliant = given->law->stiffness > 0;
  if (given->obstacle) {
    TRY(pair_with_obstacle(side[0], joint));
  } else {
    const double slack = given->law->kind == CONTACT_TIED && given->reach == 0 ? TIE_SLACK : 0;
    TRY(ct_surface_of(scratch, solid, &joint->interface->faces[1], body_of, &side[1]));
    side[1]->compliant = side[0]->compliant;
    TRY(ct_pairing_create(side[0], side[1], given->reach, slack, &joint->pairing));
  }
  TRY(ct_defer(arena, ct_arena_release, joint->pairing));
  const contact_surface *surface = side[1] && joint->pairing->swapped ? side[1] : side[0];
  for (const ct_facet *facet = surface->facet; facet < surface->facet + surface->facets; facet++) {
    for (int32_t i = 0; i < facet->element->nodes; i++) own[facet->node[i]] = true;
  }
  return CONTACT_OK;
}

/* One point while its columns are written. */
typedef struct row_maker {
  const ct_supports *supports;
  const ct_joint *joint;
  const bool *own;
  int32_t point, shared;
  /* The directions in which both sides are supported, and in each the sum of the weights'
   * magnitudes on the supported nodes of the other side and of this one. */
  ct_vector direction[3];
  double held[3][2];
} row_maker;

static contact_status prescribed_gap(contact_context *context, const row_maker *m, double *gap) {
  const contact_interface *given = &m->joint->interface->given;
  const ct_sparse *w = &m->joint->pairing->weights;
  double total = 0;
  double sum = 0;
  FOR_ENTRIES(k, w, m->point) {
    if (!m->own[w->row[k]]) continue;
    const ct_vector x = ct_mesh_position(m->supports->solid->mesh, w->row[k]);
    double value[2] = {0};
    if (given->gap) TRY(ct_field_at(context, "gap", given->gap, x, &value[0]));
    TRY(ct_field_at(context, "offset", &given->offset, x, &value[1]));
    sum += w->value[k] * (value[0] + value[1]);
    total += w->value[k];
  }
  const bool measured = !given->gap && given->law->kind != CONTACT_TIED;
  const ct_site *site = &m->joint->pairing->point[m->point];
  *gap = (total != 0 ? site->bend * sum / total : 0) + (measured ? site->gap : 0);
  return CONTACT_OK;
}

/* Where both sides are supported in one direction, the supports win: the row then reads only the
 * supported nodes. Otherwise it would bind the free nodes next to them, with nothing to give. */
static void find_shared_supports(row_maker *m) {
  const ct_sparse *w = &m->joint->pairing->weights;
  const int32_t d = m->joint->pairing->dimension;
  const int32_t node = m->joint->pairing->point[m->point].node;
  for (int32_t axis = 0; axis < d; axis++) {
    if (!m->supports->fixed[d * node + axis]) continue;
    const ct_vector direction = ct_supports_axis(m->supports, node, axis);
    double held[2] = {0};
    double movable = 0;
    FOR_ENTRIES(k, w, m->point) {
      const bool holds = ct_supports_hold(m->supports, w->row[k], direction);
      *(holds ? &held[m->own[w->row[k]]] : &movable) += fabs(w->value[k]);
    }
    const bool tied = m->joint->interface->given.law->kind == CONTACT_TIED;
    if (held[0] == 0 || held[1] == 0 || (tied && movable > WORTH_TYING)) continue;
    m->direction[m->shared] = direction;
    COPY(m->held[m->shared], held, 2);
    m->shared++;
  }
}

/* The frame, with a tangent along each supported direction that lies in the surface. */
static void choose_frame(const row_maker *m, ct_vector frame[3]) {
  const contact_pairing *pairing = m->joint->pairing;
  const int32_t d = pairing->dimension;
  const int32_t node = pairing->point[m->point].node;
  const bool rubs = m->joint->interface->given.law->kind != CONTACT_FRICTIONLESS;
  frame[0] = pairing->point[m->point].normal;
  for (int32_t k = 0; k < m->shared && rubs; k++) {
    if (fabs(vec_dot(frame[0], m->direction[k])) > TILTED) continue;
    frame[0] = vec_unit(vec_reject(frame[0], m->direction[k]));
  }
  int32_t given = 1;
  for (int32_t axis = 0; axis < d && given < d; axis++) {
    const ct_vector direction = ct_supports_axis(m->supports, node, axis);
    if (m->supports->fixed[d * node + axis] && fabs(vec_dot(direction, frame[0])) < 1e-9) {
      frame[given++] = direction;
    }
  }
  vec_complete_frame(d, given, frame);
}

/* The force on a node for a unit force of the point along `along`, in the node's axes. */
static ct_vector nodal_share(const row_maker *m, int32_t node, double weight, ct_vector along) {
  ct_vector share = vec_scale(weight, along);
  const bool own = m->own[node];
  const double side = own != m->joint->pairing->swapped ? 1 : -1;
  for (int32_t k = 0; k < m->shared; k++) {
    const bool holds = ct_supports_hold(m->supports, node, m->direction[k]);
    const double instead = holds ? side * fabs(weight) / m->held[k][own] : 0;
    share = vec_add(share, (instead - weight) * vec_dot(along, m->direction[k]), m->direction[k]);
  }
  if (m->supports->axes) ct_to_axes(m->supports->axes[node], m->joint->pairing->dimension, share.c);
  return share;
}

static contact_status add_columns(const row_maker *m, ct_triplets *constraints) {
  const int32_t d = m->joint->pairing->dimension;
  const ct_sparse *w = &m->joint->pairing->weights;
  for (int32_t c = 0; c < d; c++, constraints->columns++) {
    FOR_ENTRIES(k, w, m->point) {
      const ct_vector share = nodal_share(m, w->row[k], w->value[k], m->joint->frame[m->point][c]);
      for (int32_t axis = 0; axis < d; axis++) {
        if (fabs(share.c[axis]) <= 1e-14 * fabs(w->value[k])) continue;
        TRY(ct_triplets_add(constraints, d * w->row[k] + axis, constraints->columns,
                            share.c[axis]));
      }
    }
  }
  return CONTACT_OK;
}

contact_status ct_joint_create(ct_arena *arena, const ct_supports *supports,
                               const ct_interface *interface, const int32_t *body_of,
                               ct_triplets *constraints, ct_joint *joint) {
  SCOPE(scratch, arena->context);
  const contact_mesh *mesh = supports->solid->mesh;
  bool *own = NULL;
  *joint = (ct_joint){.interface = interface, .first = constraints->columns / mesh->dimension};
  NEW(scratch, own, mesh->nodes);
  TRY(pair(arena, supports->solid, body_of, joint, own));
  NEW(arena, joint->frame, joint->pairing->points);
  NEW(arena, joint->gap, joint->pairing->points);
  for (int32_t p = 0; p < joint->pairing->points; p++) {
    row_maker m = {.supports = supports, .joint = joint, .own = own, .point = p};
    TRY(prescribed_gap(arena->context, &m, &joint->gap[p]));
    find_shared_supports(&m);
    choose_frame(&m, joint->frame[p]);
    TRY(add_columns(&m, constraints));
  }
  return CONTACT_OK;
}
