#include "assembly/interface.h"

#include "linalg/dense.h"
#include "surface/shared_side.h"

enum { APPROACH_STEPS = 30 };

/* A mesh's normal within this sine of a plane of symmetry lies in it: it is tilted only because the
 * facets beyond the plane are missing. */
static const double TILTED = 0.25;

/* A tie at a supported node stays if this much weight is on free nodes: the patch test needs it. */
static const double WORTH_TYING = 0.05;

typedef struct ct_shared_side {
  int32_t uses;
  ct_sides *prepared; /* With `round`, made when it is first the larger side of a pair. */
  const ct_round **round;
} ct_shared_side;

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

static contact_status pair_with_obstacle(const ct_sides *side, ct_joint *joint) {
  const contact_surface *surface = &side->surface;
  const ct_interface *interface = joint->interface;
  const contact_interface *given = &interface->given;
  double factor = 0;
  if (given->obstacle->shape != CONTACT_SHAPE_PLANE && !given->gap) {
    factor = first_touch(surface, given, interface->most_move);
    if (factor == 0) factor = first_touch(surface, given, interface->least_move);
  }
  contact_obstacle touching = *given->obstacle;
  ct_axpy(3, factor, given->move, touching.point);
  TRY(ct_pairing_create_rigid(side, &touching, &joint->pairing));
  for (int32_t p = 0; p < joint->pairing->points; p++) {
    ct_site *point = &joint->pairing->point[p];
    point->gap += factor * ct_dot(3, point->normal.c, given->move);
  }
  return CONTACT_OK;
}

static bool names(const ct_list *faces, int32_t face) {
  return ct_search(faces->count, faces->item, face) >= 0;
}

static bool has_rival_at(const ct_joint_set *set, const ct_interface *interface, int32_t face,
                         int32_t other) {
  FOR_ENTRIES(k, &set->rivals, face / CT_MAX_FACES) {
    const ct_interface *rival = &set->interface[set->rivals.row[k]];
    const ct_list *second = &rival->faces[!rival->given.itself];
    if (rival->given.itself && interface->given.boundary) continue;
    if ((names(rival->faces, face) && names(second, other)) ||
        (names(second, face) && names(rival->faces, other)))
      return true;
  }
  return false;
}

bool ct_interface_yields(const ct_joint_set *set, const ct_interface *interface, int32_t face,
                         int32_t other) {
  return interface->given.itself &&
         (has_rival_at(set, interface, face, other) || has_rival_at(set, interface, other, face));
}

static contact_status list_rivals(ct_arena *arena, ct_joint_set *set) {
  SCOPE(scratch, arena->context);
  ct_triplets rivals = {
      .arena = scratch, .rows = set->interfaces, .columns = set->supports->solid->mesh->cells};
  for (int32_t i = 0; i < set->interfaces; i++) {
    const ct_interface *rival = &set->interface[i];
    if (rival->given.obstacle || !rival->given.boundary) continue;
    const ct_list *faces = &rival->faces[rival->given.against && !ct_larger_side(rival)];
    for (int32_t f = 0; f < faces->count; f++)
      TRY(ct_triplets_add(&rivals, i, faces->item[f] / CT_MAX_FACES, 1));
  }
  return ct_triplets_compress(arena, &rivals, &set->rivals);
}

contact_status ct_joint_set_create(ct_arena *arena, const ct_supports *supports, int32_t interfaces,
                                   const ct_interface *interface, bool nodal, ct_joint_set *set) {
  *set = (ct_joint_set){supports, interfaces, interface, .nodal = nodal};
  bool any_itself = false;
  NEW(arena, set->side, 2 * interfaces);
  for (int32_t i = 0; i < interfaces; i++) {
    for (int32_t k = 0; k < 2; k++) set->side[interface[i].origin[k]].uses++;
    any_itself = any_itself || interface[i].given.itself;
  }
  return any_itself ? list_rivals(arena, set) : CONTACT_OK;
}

typedef struct precedence {
  const ct_joint_set *set;
  const ct_interface *interface;
} precedence;

static bool is_left_to_another(const void *data, int32_t facet, int32_t other) {
  const precedence *p = data;
  const int32_t *face = p->interface->faces[0].item;
  return ct_interface_yields(p->set, p->interface, face[facet], face[other]);
}

static contact_status keep_rounds(ct_arena *arena, const ct_sides *sides, const ct_round ***round) {
  const ct_round *rounds = NULL;
  CLONE(arena, rounds, sides->round, sides->rounds);
  NEW(arena, *round, sides->surface.facets);
  for (int32_t f = 0; f < sides->surface.facets; f++) {
    if (sides->form[f].round >= 0) (*round)[f] = &rounds[sides->form[f].round];
  }
  return CONTACT_OK;
}

/* `against` is NULL for one side alone. */
static contact_status prepare(ct_arena *arena, const ct_joint_set *set, const ct_list *faces,
                              const ct_list *against, const ct_pairing_rules *rules,
                              ct_sides *sides) {
  const ct_solid *solid = set->supports->solid;
  contact_surface *side[2] = {NULL};
  TRY(ct_surface_of(arena, solid, faces, set->outer.body_of, &side[0]));
  if (against) TRY(ct_surface_of(arena, solid, against, set->outer.body_of, &side[1]));
  return ct_sides_create(arena, side[0], side[1], rules, sides);
}

static contact_status pair_whole(ct_arena *arena, const ct_joint_set *set,
                                 const ct_pairing_rules *rules, ct_joint *joint) {
  ct_sides sides; /* It must outlive the scope that releases it. */
  SCOPE(scratch, arena->context);
  const contact_interface *given = &joint->interface->given;
  const ct_list *faces = joint->interface->faces;
  TRY(prepare(scratch, set, &faces[0], given->against ? &faces[1] : NULL, rules, &sides));
  TRY(keep_rounds(arena, &sides, &joint->round[0]));
  joint->round[1] = joint->round[0] + sides.split;
  return given->obstacle ? pair_with_obstacle(&sides, joint)
                         : ct_pairing_create(&sides, &joint->pairing);
}

static contact_status pair_shared(ct_arena *arena, const ct_joint_set *set,
                                  const ct_pairing_rules *rules, ct_joint *joint) {
  ct_sides small; /* Likewise. */
  SCOPE(scratch, arena->context);
  const ct_interface *interface = joint->interface;
  const int32_t large = ct_larger_side(interface);
  ct_shared_side *shared = &set->side[interface->origin[large]];
  if (!shared->prepared) {
    const ct_pairing_rules common = {.faceted = rules->faceted, .solids = rules->solids};
    NEW(arena, shared->prepared, 1);
    TRY(prepare(arena, set, &interface->faces[large], NULL, &common, shared->prepared));
    TRY(keep_rounds(arena, shared->prepared, &shared->round));
  }

  TRY(prepare(scratch, set, &interface->faces[!large], NULL, rules, &small));
  if (ct_sides_meet(&small, shared->prepared)) return pair_whole(arena, set, rules, joint);
  const ct_sides *side[2] = {&small, &small};
  side[large] = shared->prepared;
  joint->round[large] = shared->round;
  TRY(keep_rounds(arena, &small, &joint->round[!large]));
  return ct_pairing_create_shared(side, large, &joint->pairing);
}

static contact_status pair(ct_arena *arena, ct_joint_set *set, ct_joint *joint) {
  const ct_solid *solid = set->supports->solid;
  const ct_interface *interface = joint->interface;
  const contact_interface *given = &interface->given;
  if (!given->obstacle && !set->outer.surface)
    TRY(ct_outer_faces_create(arena, solid, &set->outer));
  const ct_pairing_rules rules = {.reach = given->reach,
                                  .tied = given->law->kind == CONTACT_TIED,
                                  .compliant = given->law->stiffness > 0,
                                  .faceted = given->faceted != 0,
                                  .given_gap = given->gap != NULL,
                                  .nodal = set->nodal,
                                  .solids = given->obstacle ? NULL : &set->outer.tree,
                                  .excludes = set->interfaces > 1 ? is_left_to_another : NULL,
                                  .data = &(precedence){set, interface}};
  const bool shared =
      given->against && set->side[interface->origin[ct_larger_side(interface)]].uses > 1;
  TRY(shared ? pair_shared(arena, set, &rules, joint) : pair_whole(arena, set, &rules, joint));
  return ct_defer(arena, ct_arena_release, joint->pairing);
}

/* One point while its columns are written. */
typedef struct row_maker {
  const ct_supports *supports;
  const ct_joint *joint;
  int32_t point, shared;
  /* The directions in which both sides are supported, and in each the sum of the weights'
   * magnitudes on the supported nodes of this side and of the other. */
  ct_vector direction[3];
  double held[3][2];
} row_maker;

static contact_status prescribed_gap(contact_context *context, const row_maker *m, double *gap) {
  const contact_interface *given = &m->joint->interface->given;
  const ct_sparse *w = &m->joint->pairing->weights[0];
  double sum = 0;
  FOR_ENTRIES(k, w, m->point) {
    const ct_vector x = ct_mesh_position(m->supports->solid->mesh, w->row[k]);
    double value[2] = {0};
    if (given->gap) TRY(ct_field_at(context, "gap", given->gap, x, &value[0]));
    TRY(ct_field_at(context, "offset", &given->offset, x, &value[1]));
    sum += w->value[k] * (value[0] + value[1]);
  }
  const bool measured = !given->gap && given->law->kind != CONTACT_TIED;
  const ct_site *site = &m->joint->pairing->point[m->point];
  *gap = site->bend * sum + (measured ? site->gap : 0);
  return CONTACT_OK;
}

/* Where both sides are supported in one direction, the supports win: the row then reads only the
 * supported nodes. Otherwise it would bind the free nodes next to them, with nothing to give. */
static void find_shared_supports(row_maker *m) {
  const contact_pairing *pairing = m->joint->pairing;
  const int32_t d = pairing->dimension;
  const int32_t node = pairing->point[m->point].node;
  const ct_vector x = ct_mesh_position(m->supports->solid->mesh, node);
  if (vec_distance(x, pairing->point[m->point].x) > 1e-9 * pairing->point[m->point].size) return;
  for (int32_t axis = 0; axis < d; axis++) {
    if (!m->supports->fixed[d * node + axis]) continue;
    const ct_vector direction = ct_supports_axis(m->supports, node, axis);
    double held[2] = {0};
    double movable = 0;
    for (int32_t side = 0; side < 2; side++) {
      const ct_sparse *w = &pairing->weights[side];
      FOR_ENTRIES(k, w, m->point) {
        const bool holds = ct_supports_hold(m->supports, w->row[k], direction);
        *(holds ? &held[side] : &movable) += fabs(w->value[k]);
      }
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

/* The force on a node of one side, in the node's axes, for a force on the point's own side. */
static ct_vector nodal_share(const row_maker *m, int32_t side, int32_t node, double weight,
                             ct_vector force) {
  const contact_pairing *pairing = m->joint->pairing;
  ct_vector unsupported = force;
  ct_vector share = {{0}};
  for (int32_t k = 0; k < m->shared; k++) {
    const double part = vec_dot(force, m->direction[k]);
    unsupported = vec_add(unsupported, -part, m->direction[k]);
    if (ct_supports_hold(m->supports, node, m->direction[k]))
      share = vec_add(share, part * fabs(weight) / m->held[k][side], m->direction[k]);
  }
  share = vec_add(share, weight, unsupported);
  if (side == 1) {
    const ct_vector x = ct_mesh_position(m->supports->solid->mesh, node);
    share = vec_minus(ct_lever_force(&pairing->point[m->point], x, unsupported), share);
  }
  if (m->supports->axes) ct_to_axes(m->supports->axes[node], pairing->dimension, share.c);
  return share;
}

static contact_status add_column(const row_maker *m, ct_vector direction,
                                 ct_triplets *constraints) {
  const contact_pairing *pairing = m->joint->pairing;
  const int32_t d = pairing->dimension;
  const ct_vector force = vec_scale(pairing->point[m->point].reversed ? -1 : 1, direction);
  for (int32_t side = 0; side < 2; side++) {
    const ct_sparse *w = &pairing->weights[side];
    FOR_ENTRIES(k, w, m->point) {
      const ct_vector share = nodal_share(m, side, w->row[k], w->value[k], force);
      for (int32_t axis = 0; axis < d; axis++) {
        if (fabs(share.c[axis]) <= 1e-14 * fabs(w->value[k])) continue;
        TRY(ct_triplets_add(constraints, d * w->row[k] + axis, constraints->columns,
                            share.c[axis]));
      }
    }
  }
  constraints->columns++;
  return CONTACT_OK;
}

contact_status ct_joint_create(ct_arena *arena, ct_joint_set *set, int32_t index,
                               ct_triplets *constraints, ct_joint *joint) {
  const int32_t d = set->supports->solid->mesh->dimension;
  *joint = (ct_joint){.interface = &set->interface[index], .first = constraints->columns / d};
  TRY(pair(arena, set, joint));
  NEW(arena, joint->frame, joint->pairing->points);
  NEW(arena, joint->gap, joint->pairing->points);
  for (int32_t p = 0; p < joint->pairing->points; p++) {
    row_maker m = {.supports = set->supports, .joint = joint, .point = p};
    TRY(prescribed_gap(arena->context, &m, &joint->gap[p]));
    find_shared_supports(&m);
    choose_frame(&m, joint->frame[p]);
    for (int32_t k = 0; k < d; k++) TRY(add_column(&m, joint->frame[p][k], constraints));
  }
  return CONTACT_OK;
}
