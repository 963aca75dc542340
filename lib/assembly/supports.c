#include "assembly/supports.h"

#include "assembly/faces.h"
#include "linalg/dense.h"

/* A direction is new to a node if this much of it is not yet held. Two normals need more, because
 * those of one smooth boundary, named in two pieces, differ by the angle between facets. */
static const double NEW_DIRECTION = 1e-6;
static const double NEW_NORMAL = 0.25;

static contact_status add_hold(ct_arena *arena, ct_holds *holds, const ct_solid *solid,
                               const contact_support *support, ct_hold hold) {
  const contact_field field =
      support->nodal ? (contact_field){.value = support->nodal[hold.node]} : support->displacement;
  TRY(ct_field_at(arena->context, "prescribed displacement", &field,
                  ct_mesh_position(solid->mesh, hold.node), &hold.value));
  REQUIRE(arena->context, holds->count < INT32_MAX, "there are too many supports");
  RESERVE(arena, holds->hold, holds->count + 1);
  holds->hold[holds->count++] = hold;
  return CONTACT_OK;
}

contact_status ct_holds_add(ct_arena *arena, ct_holds *holds, const ct_solid *solid,
                            const contact_support *support, int32_t index, const ct_list *members) {
  if (support->direction != CONTACT_NORMAL) {
    for (int32_t m = 0; m < members->count; m++) {
      const ct_hold hold = {members->item[m], index, false, vec_axis(support->direction), 0};
      TRY(add_hold(arena, holds, solid, support, hold));
    }
    return CONTACT_OK;
  }
  SCOPE(scratch, arena->context);
  contact_surface *surface = NULL;
  ct_skin skin;
  TRY(ct_surface_of(scratch, solid, members, NULL, &surface));
  TRY(ct_skin_create(scratch, surface, &skin));
  for (int32_t node = 0; node < skin.nodes; node++) {
    const int32_t first = holds->count;
    FOR_ENTRIES(k, &skin, node) {
      const ct_hold hold = {skin.node[node], index, true, skin.normal[skin.slot[k]], 0};
      int32_t h = first;
      while (h < holds->count && vec_dot(holds->hold[h].direction, hold.direction) < CT_SMOOTH) h++;
      if (h == holds->count) TRY(add_hold(arena, holds, solid, support, hold));
    }
  }
  return CONTACT_OK;
}

static bool is_oblique(ct_vector v) { return fabs(v.c[ct_largest(3, v.c)]) < 1 - 1e-15; }

/* The directions found so far at an obliquely held node. */
typedef struct oblique {
  ct_axes axes;
  int32_t held;
  bool has_normal;
} oblique;

/* Gram-Schmidt; returns the axis that the hold adds, or -1. */
static int32_t extend_axes(oblique *o, int32_t dimension, const ct_hold *hold) {
  ct_vector frame[3] = {{{0}}};
  ct_vector rest = hold->direction;
  for (int32_t k = 0; k < o->held; k++) {
    frame[k] = vec_load(3, o->axes.axis[k]);
    rest = vec_reject(rest, frame[k]);
  }
  const double needed = hold->along_normal && o->has_normal ? NEW_NORMAL : NEW_DIRECTION;
  if (o->held == dimension || vec_length(rest) < needed) return -1;
  o->has_normal = o->has_normal || hold->along_normal;
  frame[o->held] = vec_unit(rest);
  vec_complete_frame(dimension, o->held + 1, frame);
  for (int32_t k = 0; k < dimension; k++) COPY(o->axes.axis[k], frame[k].c, 3);
  return o->held++;
}

static void fix_implied(const ct_supports *s, oblique *const *own) {
  const contact_mesh *mesh = s->solid->mesh;
  const int32_t d = mesh->dimension;
  const bool round = s->solid->hypothesis == CONTACT_AXISYMMETRIC;
  double radius = 0;
  for (int32_t node = 0; round && node < mesh->nodes; node++)
    radius = fmax(radius, mesh->coordinates[d * node]);
  for (int32_t node = 0; node < mesh->nodes; node++) {
    const bool unused = s->solid->incidence.start[node] == s->solid->incidence.start[node + 1];
    for (int32_t k = 0; k < d && unused; k++) s->fixed[d * node + k] = true;
    if (!round || mesh->coordinates[d * node] > 1e-12 * radius) continue;
    const ct_hold radial = {.direction = vec_axis(0), .along_normal = true};
    const int32_t axis = own[node] ? extend_axes(own[node], d, &radial) : 0;
    if (axis >= 0) s->fixed[d * node + axis] = true;
  }
}

contact_status ct_supports_create(ct_arena *arena, const ct_solid *solid, const ct_holds *holds,
                                  ct_supports *supports) {
  SCOPE(scratch, arena->context);
  const int32_t d = solid->mesh->dimension;
  ct_supports *s = supports;
  oblique **own = NULL;
  *s = (ct_supports){.solid = solid, .holds = holds};
  NEW(scratch, own, solid->mesh->nodes);
  NEW(arena, s->fixed, d * solid->mesh->nodes);
  NEW(arena, s->unknown, holds->count);
  NEW(arena, s->direction, holds->count);
  for (int32_t h = 0; h < holds->count; h++) {
    const int32_t node = holds->hold[h].node;
    if (own[node] || !is_oblique(holds->hold[h].direction)) continue;
    if (!s->axes) NEW(arena, s->axes, solid->mesh->nodes);
    NEW(arena, own[node], 1);
    s->axes[node] = &own[node]->axes;
  }
  for (int32_t h = 0; h < holds->count; h++) {
    const ct_hold *hold = &holds->hold[h];
    const int32_t axis =
        own[hold->node] ? extend_axes(own[hold->node], d, hold) : ct_largest(3, hold->direction.c);
    s->unknown[h] = axis < 0 || s->fixed[d * hold->node + axis] ? -1 : d * hold->node + axis;
    if (s->unknown[h] >= 0) s->fixed[s->unknown[h]] = true;
  }
  fix_implied(s, own);
  for (int32_t h = 0; h < holds->count; h++) {
    s->direction[h] = holds->hold[h].direction;
    if (s->axes) ct_to_axes(s->axes[holds->hold[h].node], d, s->direction[h].c);
  }
  return CONTACT_OK;
}

const ct_hold *ct_supports_prescribe(const ct_supports *supports, const double *factors,
                                     double *prescribed) {
  const ct_supports *s = supports;
  const int32_t d = s->solid->mesh->dimension;
  const ct_hold *hold = s->holds->hold;
  double largest = 0;
  for (int32_t h = 0; h < s->holds->count; h++) {
    ZERO(prescribed + d * hold[h].node, d);
    largest = fmax(largest, fabs(hold[h].value * factors[hold[h].support]));
  }
  for (int32_t h = 0; h < s->holds->count; h++) {
    const double *u = prescribed + d * hold[h].node;
    const double missing =
        hold[h].value * factors[hold[h].support] - ct_dot(d, s->direction[h].c, u);
    if (s->unknown[h] >= 0) {
      prescribed[s->unknown[h]] = missing / s->direction[h].c[s->unknown[h] % d];
    } else if (fabs(missing) > 1e-9 * largest + (hold[h].along_normal ? 0.05 * ct_norm(d, u) : 0)) {
      return &hold[h];
    }
  }
  return NULL;
}

/* Backwards, because a hold pushes only along its own axis and those before it. */
void ct_supports_share(const ct_supports *supports, double *reactions, ct_vector *forces) {
  const ct_supports *s = supports;
  const int32_t d = s->solid->mesh->dimension;
  for (int32_t h = s->holds->count - 1; h >= 0; h--) {
    const ct_hold *hold = &s->holds->hold[h];
    if (s->unknown[h] < 0) continue;
    const double force = reactions[s->unknown[h]] / s->direction[h].c[s->unknown[h] % d];
    ct_axpy(d, -force, s->direction[h].c, reactions + d * hold->node);
    forces[hold->support] = vec_add(forces[hold->support], force, hold->direction);
  }
}

ct_vector ct_supports_axis(const ct_supports *supports, int32_t node, int32_t k) {
  const ct_axes *axes = supports->axes ? supports->axes[node] : NULL;
  return axes ? vec_load(3, axes->axis[k]) : vec_axis(k);
}

bool ct_supports_hold(const ct_supports *supports, int32_t node, ct_vector direction) {
  const int32_t d = supports->solid->mesh->dimension;
  for (int32_t k = 0; k < d; k++) {
    if (supports->fixed[d * node + k])
      direction = vec_reject(direction, ct_supports_axis(supports, node, k));
  }
  return vec_length(direction) < NEW_DIRECTION;
}
