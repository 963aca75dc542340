#include "assembly/audit.h"

#include "linalg/dense.h"

/* A node can enter through a face whose normal has a cosine below minus this with its own. */
static const double OPPOSED = 0.1;

/* A node within this share of a facet of a wall is flush with it. */
static const double FLUSH = 1e-3;

/* The search goes no deeper than so many facets. A deeper node has neighbours that it finds. */
static const double DEEPEST = 10;

/* A node of one side of an interface, with the first of its faces there. */
typedef struct side_node {
  int32_t node, face;
  double size;
} side_node;

typedef struct node_list {
  int32_t count;
  side_node *item;
} node_list;

struct ct_audit {
  const ct_joint_set *set;
  const ct_joint *joints;
  const contact_mesh *mesh;
  node_list (*nodes)[2]; /* For each side of each interface. */
  const double *u;
  /* The rest is for contact between meshes. */
  double travel;            /* The largest displacement of the outer faces. */
  double *coordinates;      /* Deformed, at their nodes. */
  contact_surface deformed; /* The outer faces on those. */
  ct_tree tree;
  ct_vector *facet_normal, *node_normal; /* Undeformed; the second is a mean. */
};

static ct_vector displacement_of(const ct_audit *a, int32_t node) {
  return vec_load(a->mesh->dimension, a->u + a->mesh->dimension * node);
}

static ct_vector deformed_position(const ct_audit *a, int32_t node) {
  return vec_add(ct_mesh_position(a->mesh, node), 1, displacement_of(a, node));
}

/* `seen` holds a number other than `stamp` for every node. */
static contact_status list_nodes(ct_arena *arena, const contact_mesh *mesh, const ct_list *faces,
                                 int32_t stamp, int32_t *seen, node_list *list) {
  for (int32_t f = 0; f < faces->count; f++) {
    ct_placed face;
    ct_mesh_place_face(mesh, faces->item[f], &face);
    for (int32_t i = 0; i < face.element->nodes; i++) {
      if (seen[face.node[i]] == stamp) continue;
      seen[face.node[i]] = stamp;
      RESERVE(arena, list->item, list->count + 1);
      list->item[list->count++] = (side_node){face.node[i], faces->item[f], ct_diameter(&face)};
    }
  }
  return CONTACT_OK;
}

static contact_status prepare_search(ct_arena *arena, ct_audit *a) {
  const contact_mesh *mesh = a->mesh;
  a->deformed = *a->set->outer.surface;
  CLONE(arena, a->coordinates, mesh->coordinates, (int64_t)mesh->dimension * mesh->nodes);
  NEW(arena, a->facet_normal, a->deformed.facets);
  NEW(arena, a->node_normal, mesh->nodes);
  a->deformed.coordinates = a->coordinates;
  for (int32_t f = 0; f < a->deformed.facets; f++) {
    ct_placed facet;
    ct_surface_place(&a->deformed, f, &facet);
    const ct_map centre = ct_map_at_point(&facet, facet.element->centre);
    a->facet_normal[f] = vec_unit(ct_map_normal(&centre));
    for (int32_t i = 0; i < facet.element->nodes; i++)
      a->node_normal[facet.node[i]] = vec_add(a->node_normal[facet.node[i]], 1, a->facet_normal[f]);
  }
  return ct_tree_create(arena, &a->deformed, &a->tree);
}

contact_status ct_audit_create(ct_arena *arena, const ct_joint_set *set, const ct_joint *joints,
                               ct_audit **out) {
  SCOPE(scratch, arena->context);
  ct_audit *a = NULL;
  int32_t *seen = NULL;
  NEW(arena, a, 1);
  *a = (ct_audit){set, joints, .mesh = set->supports->solid->mesh};
  NEW(arena, a->nodes, set->interfaces);
  NEW(scratch, seen, a->mesh->nodes);
  for (int32_t k = 0; k < 2 * set->interfaces; k++) {
    TRY(list_nodes(arena, a->mesh, &set->interface[k / 2].faces[k % 2], k + 1, seen,
                   &a->nodes[k / 2][k % 2]));
  }
  *out = a;
  return set->outer.surface ? prepare_search(arena, a) : CONTACT_OK;
}

void ct_audit_deform(ct_audit *audit, const double *displacements) {
  ct_audit *a = audit;
  const int32_t d = a->mesh->dimension;
  a->u = displacements;
  a->travel = 0;
  for (int32_t f = 0; f < a->deformed.facets; f++) {
    const ct_facet *facet = &a->deformed.facet[f];
    for (int32_t i = 0; i < facet->element->nodes; i++) {
      COPY(a->coordinates + d * facet->node[i], deformed_position(a, facet->node[i]).c, d);
      a->travel = fmax(a->travel, vec_length(displacement_of(a, facet->node[i])));
    }
  }
  if (a->coordinates) ct_tree_refit(&a->tree);
}

/* A place of a face, in the undeformed mesh. */
typedef struct material_point {
  ct_placed face;
  const double *shape;
  ct_vector x, u;
} material_point;

static void find_material_point(const ct_audit *a, int32_t face, const ct_facet_point *spot,
                                material_point *m) {
  ct_mesh_place_face(a->mesh, face, &m->face);
  m->shape = spot->shape.value;
  m->x = ct_map_at(&m->face, &spot->shape).x;
  m->u = (ct_vector){{0}};
  for (int32_t i = 0; i < m->face.element->nodes; i++)
    m->u = vec_add(m->u, m->shape[i], displacement_of(a, m->face.node[i]));
}

static int32_t nearest_node(const material_point *m) {
  return m->face.node[ct_largest(m->face.element->nodes, m->shape)];
}

/* The height of x over the round surface that passes through the nodes of a face. */
static double height_over(const ct_round *round, const material_point *m, ct_vector x) {
  ct_vector normal;
  double height = ct_round_distance(round, x, &normal);
  for (int32_t i = 0; i < m->face.element->nodes; i++)
    height -= m->shape[i] * ct_round_distance(round, m->face.x[i], &normal);
  return height;
}

/* What the model adds to the gap at x, or puts in its place. */
static double prescribed_at(const contact_interface *given, ct_vector x) {
  double sum = 0;
  for (int32_t k = 0; k < (given->gap ? 2 : 1); k++) {
    const contact_field *field = k == 0 ? &given->offset : given->gap;
    sum += field->function ? field->function(x.c, field->data) : field->value;
  }
  return sum;
}

static double prescribed_on(const contact_interface *given, const material_point *m) {
  double sum = 0;
  for (int32_t i = 0; i < m->face.element->nodes; i++)
    sum += m->shape[i] * prescribed_at(given, m->face.x[i]);
  return sum;
}

/* Between meshes. */

typedef struct search {
  ct_ball ball;
  const ct_audit *audit;
  const ct_joint *joint;
  const side_node *from;
  ct_vector normal;     /* At that node. */
  const ct_list *faces; /* To look among; or NULL, and then among all of `body`. */
  int32_t body;
  int32_t facet; /* The nearest, or -1. */
  ct_facet_point spot;
  double height; /* Of the node over it. */
} search;

static bool is_wanted(const search *s, int32_t index) {
  const ct_audit *a = s->audit;
  const ct_facet *facet = &a->deformed.facet[index];
  const int32_t face = a->set->outer.faces.item[index];
  if (!s->faces) return facet->body == s->body;
  if (vec_dot(s->normal, a->facet_normal[index]) > -OPPOSED ||
      ct_search(s->faces->count, s->faces->item, face) < 0)
    return false;
  /* The back of the node's own body is no other side, and nor is a face that it belongs to. */
  const ct_vector x = ct_mesh_position(a->mesh, s->from->node);
  for (int32_t i = 0; facet->body == s->body && i < facet->element->nodes; i++) {
    const ct_vector offset = vec_minus(x, ct_mesh_position(a->mesh, facet->node[i]));
    if (facet->node[i] == s->from->node || vec_dot(offset, a->facet_normal[index]) < -facet->depth)
      return false;
  }
  return true;
}

/* Of two facets that meet in the closest point, the one that the node is more squarely over tells
 * whether it is inside. */
static void approach(ct_ball *ball, int32_t index) {
  search *s = (search *)ball;
  if (!is_wanted(s, index)) return;
  ct_placed facet;
  ct_facet_point spot;
  ct_surface_place(&s->audit->deformed, index, &facet);
  (void)ct_closest(&facet, ball->centre, &spot);
  const double distance = vec_distance(ball->centre, spot.x);
  const double height = vec_dot(vec_minus(ball->centre, spot.x), spot.normal);
  const double tie = 1e-9 * distance;
  if (distance > ball->radius) return;
  if (s->facet >= 0 && distance > ball->radius - 3 * tie && fabs(height) <= fabs(s->height)) return;
  ball->radius = distance + tie;
  s->facet = index;
  s->spot = spot;
  s->height = height;
}

/* A node behind a face may yet be outside its body, or only on one of its walls. So a point a
 * little way into the node's own cell must be inside too. */
static bool is_inside(const search *found) {
  const ct_audit *a = found->audit;
  search s = *found;
  s.body = a->deformed.facet[found->facet].body;
  if (s.body == found->body) return true;
  ct_placed cell;
  ct_mesh_place_cell(a->mesh, s.from->face / CT_MAX_FACES, &cell);
  ct_vector way = {{0}};
  for (int32_t i = 0; i < cell.element->corners; i++) {
    way = vec_add(way, 1.0 / cell.element->corners,
                  vec_minus(deformed_position(a, cell.node[i]), s.ball.centre));
  }
  s.ball.centre = vec_add(s.ball.centre, fmin(-s.height / 4 / vec_length(way), 1), way);
  s.ball.radius *= 2;
  s.faces = NULL;
  s.facet = -1;
  ct_tree_search_ball(&a->tree, &s.ball);
  return s.facet >= 0 && s.height < 0;
}

static ct_penetration penetration_of(const search *s, int32_t first_round, double least) {
  const ct_audit *a = s->audit;
  const contact_interface *given = &s->joint->interface->given;
  const int32_t face = a->set->outer.faces.item[s->facet];
  const ct_vector x = ct_mesh_position(a->mesh, s->from->node);
  const ct_vector beside = vec_reject(vec_minus(s->ball.centre, s->spot.x), s->spot.normal);
  if (vec_length(beside) > fmax(fabs(s->height), FLUSH * s->from->size) ||
      (given->gap && vec_dot(s->normal, s->spot.normal) > -CT_FACING))
    return (ct_penetration){0};

  material_point m;
  find_material_point(a, face, &s->spot, &m);
  const ct_round *round =
      s->joint->round[first_round + ct_search(s->faces->count, s->faces->item, face)];
  double height = round ? height_over(round, &m, vec_minus(s->ball.centre, m.u)) : s->height;
  if (given->gap)
    height = vec_dot(vec_minus(displacement_of(a, s->from->node), m.u), s->spot.normal);
  /* A field may be meant for the nodes of one side alone. */
  const double depth = -height - fmax(prescribed_at(given, x), prescribed_on(given, &m));
  if (!(depth > least) || ct_interface_yields(a->set, s->joint->interface, s->from->face, face) ||
      (s->height < 0 && !is_inside(s)))
    return (ct_penetration){0};
  return (ct_penetration){depth, x, s->from->node, nearest_node(&m),
                          fmax(s->from->size, ct_diameter(&m.face))};
}

static ct_penetration measure_meshes(const ct_audit *a, int32_t index) {
  const ct_joint *joint = &a->joints[index];
  const ct_interface *interface = joint->interface;
  double shift = 0; /* How far from touching the mesh may be where the model says that it does. */
  for (int32_t p = 0; p < joint->pairing->points; p++)
    shift = fmax(shift, fabs(joint->gap[p] - joint->pairing->point[p].gap));

  ct_penetration deepest = {0};
  for (int32_t side = 0; side < 2; side++) {
    const int32_t other = interface->given.itself ? 0 : !side;
    for (int32_t i = 0; i < a->nodes[index][side].count; i++) {
      const side_node *from = &a->nodes[index][side].item[i];
      const double radius = shift + fmin(from->size + 2 * a->travel, DEEPEST * from->size);
      search s = {{deformed_position(a, from->node), radius, approach, NULL},
                  a,
                  joint,
                  from,
                  vec_unit(a->node_normal[from->node]),
                  &interface->faces[other],
                  a->set->outer.body_of[from->node],
                  .facet = -1};
      ct_tree_search_ball(&a->tree, &s.ball);
      if (s.facet < 0) continue;
      const ct_penetration found =
          penetration_of(&s, other * interface->faces[0].count, deepest.depth);
      if (found.depth > deepest.depth) deepest = found;
    }
  }
  return deepest;
}

/* Against an obstacle. */

/* Where a ball or a cylinder is deepest in a face, which is seen along the axis. */
static ct_penetration measure_face(const ct_audit *a, const ct_joint *joint,
                                   const contact_obstacle *obstacle, int32_t f) {
  const int32_t face = joint->interface->faces[0].item[f];
  ct_placed seen;
  ct_mesh_place_face(a->mesh, face, &seen);
  const double size = ct_diameter(&seen);
  for (int32_t i = 0; i < seen.element->nodes; i++) {
    const ct_vector x = vec_minus(deformed_position(a, seen.node[i]), vec_load(3, obstacle->point));
    seen.x[i] = vec_reject(x, vec_load(3, obstacle->direction));
  }
  if (vec_length(seen.x[0]) > obstacle->radius + 2 * size) return (ct_penetration){0};

  ct_facet_point spot;
  material_point m;
  (void)ct_closest(&seen, (ct_vector){{0}}, &spot);
  find_material_point(a, face, &spot, &m);
  const double sag = joint->round[f] ? height_over(joint->round[f], &m, m.x) : 0;
  const double gap =
      vec_length(spot.x) - obstacle->radius + sag + prescribed_on(&joint->interface->given, &m);
  return (ct_penetration){-gap, m.x, nearest_node(&m), -1, size};
}

/* A prescribed gap leaves an obstacle no shape, so its points tell all. */
static ct_penetration measure_obstacle(const ct_audit *a, int32_t index, double factor) {
  const ct_joint *joint = &a->joints[index];
  const contact_interface *given = &joint->interface->given;
  contact_obstacle obstacle = *given->obstacle;
  ct_axpy(3, factor, given->move, obstacle.point);
  ct_penetration deepest = {0};
  if (given->gap) return deepest;
  for (int32_t i = 0; i < a->nodes[index][0].count; i++) {
    const side_node *n = &a->nodes[index][0].item[i];
    const ct_vector x = ct_mesh_position(a->mesh, n->node);
    ct_vector normal;
    const double gap = ct_obstacle_distance(&obstacle, deformed_position(a, n->node), &normal) +
                       prescribed_at(given, x);
    if (-gap > deepest.depth) deepest = (ct_penetration){-gap, x, n->node, -1, n->size};
  }
  const bool convex = obstacle.shape != CONTACT_SHAPE_PLANE && !obstacle.hollow;
  for (int32_t f = 0; convex && f < joint->interface->faces[0].count; f++) {
    const ct_penetration found = measure_face(a, joint, &obstacle, f);
    if (found.depth > deepest.depth) deepest = found;
  }
  return deepest;
}

ct_penetration ct_audit_measure(const ct_audit *audit, int32_t interface, double factor) {
  const contact_interface *given = &audit->set->interface[interface].given;
  if (given->law->kind == CONTACT_TIED) return (ct_penetration){0};
  return given->obstacle ? measure_obstacle(audit, interface, factor)
                         : measure_meshes(audit, interface);
}
