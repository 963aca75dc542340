#include "assembly/audit.h"

#include "linalg/dense.h"

/* A node can enter through a face whose normal has a cosine below minus this with its own. */
static const double OPPOSED = 0.1;

/* A node within this share of a facet of a wall is flush with it. */
static const double FLUSH = 1e-3;

/* The search goes no deeper than so many facets. A deeper node has neighbours that it finds. */
static const double DEEPEST = 10;

/* A round face whose middle is within this share of its size is probed all over. */
static const double NEAR = 0.1;

/* A node of one side of an interface, with the first of its faces there. */
typedef struct side_node {
  int32_t node, face;
  double size;
} side_node;

typedef struct node_list {
  int32_t *start; /* Of the nodes that each face is the first to have. */
  side_node *item;
  double size; /* Of the largest face. */
} node_list;

struct ct_audit {
  const ct_joint_set *set;
  const ct_joint *joints;
  const contact_mesh *mesh;
  node_list *nodes; /* For each side, by origin. */
  int32_t *near;    /* Room for the faces of any side. */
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
  int32_t count = 0;
  NEW(arena, list->start, faces->count + 1);
  for (int32_t f = 0; f < faces->count; f++) {
    ct_placed face;
    ct_mesh_place_face(mesh, faces->item[f], &face);
    const double size = ct_diameter(&face);
    for (int32_t i = 0; i < face.element->nodes; i++) {
      if (seen[face.node[i]] == stamp) continue;
      seen[face.node[i]] = stamp;
      RESERVE(arena, list->item, count + 1);
      list->item[count++] = (side_node){face.node[i], faces->item[f], size};
    }
    list->start[f + 1] = count;
    list->size = fmax(list->size, size);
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
  NEW(arena, a->nodes, 2 * set->interfaces);
  NEW(scratch, seen, a->mesh->nodes);
  int32_t most = 0;
  for (int32_t k = 0; k < 2 * set->interfaces; k++) {
    const ct_list *faces = &set->interface[k / 2].faces[k % 2];
    if (set->interface[k / 2].origin[k % 2] != k) continue;
    TRY(list_nodes(arena, a->mesh, faces, k + 1, seen, &a->nodes[k]));
    most = MAX(most, faces->count);
  }
  NEW(arena, a->near, most);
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

static void find_material_point(const ct_audit *a, int32_t face, const ct_shape *shape,
                                material_point *m) {
  ct_mesh_place_face(a->mesh, face, &m->face);
  m->shape = shape->value;
  m->x = ct_map_at(&m->face, shape).x;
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

/* A place of one side that is tested: a node, or a point of a round surface between its nodes. */
typedef struct probe {
  side_node near;
  ct_vector x, u, normal;
} probe;

static probe probe_at_node(const ct_audit *a, const side_node *n) {
  return (probe){*n, ct_mesh_position(a->mesh, n->node), displacement_of(a, n->node),
                 a->node_normal ? vec_unit(a->node_normal[n->node]) : (ct_vector){{0}}};
}

static probe probe_on_round(const ct_audit *a, const ct_round *round, int32_t face,
                            const ct_shape *shape) {
  material_point m;
  find_material_point(a, face, shape, &m);
  probe p = {{nearest_node(&m), face, ct_diameter(&m.face)}, .u = m.u};
  (void)ct_round_distance(round, m.x, &p.normal);
  p.x = vec_add(m.x, -height_over(round, &m, m.x), p.normal);
  return p;
}

/* One interface while it is measured. */
typedef struct inspection {
  const ct_audit *audit;
  const ct_joint *joint;
  double shift; /* How far from touching the mesh may be where the model says that it does. */
  contact_obstacle obstacle; /* Where it is now. */
  ct_penetration deepest;
  bool seated; /* Whether the last probe was opposite a hollow round surface. */
} inspection;

/* Between meshes. */

typedef struct search {
  ct_ball ball;
  const ct_audit *audit;
  const ct_list *faces; /* To look among, with the round surface of each. */
  const ct_round *const *rounds;
  bool holes_only;
  const probe *from;
  int32_t body;  /* Of the probe. */
  int32_t facet; /* The nearest, or -1. */
  ct_facet_point point;
} search;

static bool is_wanted(const search *s, int32_t index) {
  const ct_audit *a = s->audit;
  const ct_facet *facet = &a->deformed.facet[index];
  if (vec_dot(s->from->normal, a->facet_normal[index]) > -OPPOSED) return false;
  const int32_t k = ct_search(s->faces->count, s->faces->item, a->set->outer.faces.item[index]);
  if (k < 0 || (s->holes_only && !(s->rounds[k] && s->rounds[k]->hollow))) return false;
  if (facet->body != s->body) return true;
  /* The back of its own body is no other side, and nor is a face that it belongs to. */
  bool in_front = false;
  for (int32_t i = 0; i < facet->element->nodes; i++) {
    const ct_vector offset = vec_minus(s->from->x, ct_mesh_position(a->mesh, facet->node[i]));
    if (facet->node[i] == s->from->near.node) return false;
    in_front = in_front || vec_dot(offset, a->facet_normal[index]) > -FLUSH * s->from->near.size;
  }
  return in_front;
}

static void approach(ct_ball *ball, int32_t index) {
  search *s = (search *)ball;
  if (!is_wanted(s, index)) return;
  ct_placed facet;
  ct_facet_point point;
  ct_surface_place(&s->audit->deformed, index, &facet);
  (void)ct_closest(&facet, ball->centre, &point);
  const double distance = vec_distance(ball->centre, point.x);
  if (distance >= ball->radius) return;
  ball->radius = distance;
  s->facet = index;
  s->point = point;
}

/* The height of the probe over the true surface at the facet that was found. */
static double true_height(const search *s, material_point *m, const ct_round **round) {
  const int32_t face = s->audit->set->outer.faces.item[s->facet];
  const double height = vec_dot(vec_minus(s->ball.centre, s->point.x), s->point.normal);
  find_material_point(s->audit, face, &s->point.shape, m);
  *round = s->rounds[ct_search(s->faces->count, s->faces->item, face)];
  if (!*round || fabs(height) > ct_diameter(&m->face) / 2) return height;
  return height_over(*round, m, vec_minus(s->ball.centre, m->u));
}

/* The facets round a hole reach into it, so what lies behind one may be in the hole all the same.
 */
static bool is_in_hole(search s, double depth) {
  material_point m;
  const ct_round *round = NULL;
  s.holes_only = true;
  s.facet = -1;
  s.ball.radius = s.from->near.size / 4;
  ct_tree_search_ball(&s.audit->tree, &s.ball);
  return s.facet >= 0 && true_height(&s, &m, &round) > -depth / 2;
}

/* A place behind a face may yet be outside its body, or only on one of its walls. So a point a
 * little way into its own cell must be inside too. */
static bool is_inside(const search *s, const material_point *opposite) {
  const ct_audit *a = s->audit;
  const int32_t body = a->deformed.facet[s->facet].body;
  if (body == s->body) {
    return vec_dot(vec_minus(s->from->x, opposite->x), s->point.normal) >
           -FLUSH * s->from->near.size;
  }
  ct_placed cell;
  ct_mesh_place_cell(a->mesh, s->from->near.face / CT_MAX_FACES, &cell);
  ct_vector way = {{0}};
  for (int32_t i = 0; i < cell.element->corners; i++) {
    way = vec_add(way, 1.0 / cell.element->corners,
                  vec_minus(deformed_position(a, cell.node[i]), s->ball.centre));
  }
  const ct_vector x = vec_add(s->ball.centre, fmin(s->ball.radius / 4 / vec_length(way), 1), way);
  return ct_tree_encloses(&a->tree, body, x, 2 * s->ball.radius);
}

static double search_radius(const inspection *in, double size) {
  return in->shift + fmin(size + 2 * in->audit->travel, DEEPEST * size);
}

/* These two return the gap of a probe, which is infinite if it has none, and keep the deepest. */

static double probe_mesh(inspection *in, int32_t side, const probe *from) {
  const ct_audit *a = in->audit;
  const ct_interface *interface = in->joint->interface;
  const contact_interface *given = &interface->given;
  const int32_t other = given->itself ? 0 : !side;
  const double size = from->near.size;
  search s = {.ball = {vec_add(from->x, 1, from->u), search_radius(in, size), approach, NULL},
              .audit = a,
              .faces = &interface->faces[other],
              .rounds = in->joint->round[other],
              .from = from,
              .body = a->set->outer.body_of[from->near.node],
              .facet = -1};
  ct_tree_search_ball(&a->tree, &s.ball);
  if (s.facet < 0) return INFINITY;
  const int32_t face = a->set->outer.faces.item[s.facet];
  const ct_vector offset = vec_minus(s.ball.centre, s.point.x);
  const double height = vec_dot(offset, s.point.normal);
  if (vec_length(vec_reject(offset, s.point.normal)) > fmax(fabs(height), FLUSH * size) ||
      (given->gap && vec_dot(from->normal, s.point.normal) > -CT_FACING))
    return INFINITY;

  material_point m;
  const ct_round *round = NULL;
  double gap = true_height(&s, &m, &round);
  in->seated = round && round->hollow;
  if (given->gap) gap = vec_dot(vec_minus(from->u, m.u), s.point.normal);
  /* A field may be meant for the nodes of one side alone. */
  gap += fmax(prescribed_at(given, from->x), prescribed_on(given, &m));
  if (!(-gap > in->deepest.depth) || ct_interface_yields(a->set, interface, from->near.face, face))
    return gap;
  if (height < 0 && (!is_inside(&s, &m) || (!in->seated && is_in_hole(s, -height)))) return gap;
  in->deepest = (ct_penetration){-gap, from->x, from->near.node, nearest_node(&m),
                                 fmax(size, ct_diameter(&m.face))};
  return gap;
}

static double probe_obstacle(inspection *in, const probe *from) {
  ct_vector normal;
  const double gap = ct_obstacle_distance(&in->obstacle, vec_add(from->x, 1, from->u), &normal) +
                     prescribed_at(&in->joint->interface->given, from->x);
  if (-gap > in->deepest.depth)
    in->deepest = (ct_penetration){-gap, from->x, from->near.node, -1, from->near.size};
  return gap;
}

/* Where a ball or a cylinder is deepest in a face, which is seen along the axis. */
static void press_into_face(inspection *in, int32_t f) {
  const ct_audit *a = in->audit;
  const contact_obstacle *obstacle = &in->obstacle;
  const int32_t face = in->joint->interface->faces[0].item[f];
  ct_placed seen;
  ct_mesh_place_face(a->mesh, face, &seen);
  const double size = ct_diameter(&seen);
  for (int32_t i = 0; i < seen.element->nodes; i++) {
    const ct_vector x = vec_minus(deformed_position(a, seen.node[i]), vec_load(3, obstacle->point));
    seen.x[i] = vec_reject(x, vec_load(3, obstacle->direction));
  }
  if (vec_length(seen.x[0]) > obstacle->radius + 2 * size) return;

  ct_facet_point point;
  material_point m;
  (void)ct_closest(&seen, (ct_vector){{0}}, &point);
  find_material_point(a, face, &point.shape, &m);
  const ct_round *round = in->joint->round[0][f];
  const probe p = round && round->hollow ? probe_on_round(a, round, face, &point.shape)
                                         : (probe){{nearest_node(&m), face, size}, m.x, .u = m.u};
  (void)probe_obstacle(in, &p);
}

/* Whether anything is to be measured. A prescribed gap leaves an obstacle no shape. */
static bool begin(const ct_audit *a, int32_t index, double factor, inspection *in) {
  const ct_joint *joint = &a->joints[index];
  const contact_interface *given = &joint->interface->given;
  *in = (inspection){.audit = a, .joint = joint};
  if (given->obstacle) {
    in->obstacle = *given->obstacle;
    ct_axpy(3, factor, given->move, in->obstacle.point);
  }
  for (int32_t p = 0; !given->obstacle && p < joint->pairing->points; p++)
    in->shift = fmax(in->shift, fabs(joint->gap[p] - joint->pairing->point[p].gap));
  return given->law->kind != CONTACT_TIED && !(given->obstacle && given->gap);
}

static double gap_of(inspection *in, int32_t side, probe p) {
  return in->joint->interface->given.obstacle ? probe_obstacle(in, &p) : probe_mesh(in, side, &p);
}

typedef struct face_search {
  ct_ball ball;
  const ct_list *outer, *side;
  ct_list found; /* As positions in `side`. */
} face_search;

static void note_face(ct_ball *ball, int32_t index) {
  face_search *s = (face_search *)ball;
  const int32_t k = ct_search(s->side->count, s->side->item, s->outer->item[index]);
  if (k >= 0) s->found.item[s->found.count++] = k;
}

/* The positions of the faces of a side whose probes can find anything, until the next call. Of the
 * larger side of a pair, those are the ones near the smaller. */
static ct_list faces_to_probe(const inspection *in, int32_t side) {
  const ct_audit *a = in->audit;
  const ct_interface *interface = in->joint->interface;
  face_search s = {.outer = &a->set->outer.faces, &interface->faces[side], {0, a->near}};
  if (!interface->given.against || side != ct_larger_side(interface)) {
    for (; s.found.count < s.side->count; s.found.count++) a->near[s.found.count] = s.found.count;
    return s.found;
  }
  const node_list *small = &a->nodes[interface->origin[!side]];
  const int32_t nodes = small->start[interface->faces[!side].count];
  const double size = a->nodes[interface->origin[side]].size;
  s.ball = (ct_ball){deformed_position(a, small->item[nodes / 2].node), .visit = note_face};
  for (int32_t i = 0; i < nodes; i++) {
    const ct_vector x = deformed_position(a, small->item[i].node);
    s.ball.radius = fmax(s.ball.radius, vec_distance(x, s.ball.centre));
  }
  s.ball.radius += search_radius(in, size) + (small->size + size) / 2; /* Curved faces bulge. */
  ct_tree_search_ball(&a->tree, &s.ball);
  s.found.count = ct_sort_unique(s.found.count, s.found.item);
  return s.found;
}

ct_penetration ct_audit_measure(const ct_audit *audit, int32_t interface, double factor) {
  inspection in;
  if (!begin(audit, interface, factor, &in)) return in.deepest;
  for (int32_t side = 0; side < 2; side++) {
    const node_list *nodes = &audit->nodes[in.joint->interface->origin[side]];
    const ct_list faces = faces_to_probe(&in, side);
    for (const int32_t *f = faces.item; f < faces.item + faces.count; f++) {
      for (int32_t i = nodes->start[*f]; i < nodes->start[*f + 1]; i++)
        (void)gap_of(&in, side, probe_at_node(audit, &nodes->item[i]));
    }
  }
  const bool convex = in.obstacle.shape != CONTACT_SHAPE_PLANE && !in.obstacle.hollow;
  for (int32_t f = 0; convex && f < in.joint->interface->faces[0].count; f++)
    press_into_face(&in, f);
  return in.deepest;
}

static void probe_bulge(inspection *in, int32_t side, int32_t face, const ct_round *round) {
  const ct_element *element =
      ct_mesh_element(in->audit->mesh, face / CT_MAX_FACES)->face[face % CT_MAX_FACES];
  ct_shape centre;
  ct_element_shape(element, element->centre, &centre);
  const probe middle = probe_on_round(in->audit, round, face, &centre);
  if (!(gap_of(in, side, middle) < NEAR * middle.near.size) || in->seated) return;
  for (int32_t q = 0; q < element->fine.rule.count; q++)
    (void)gap_of(in, side, probe_on_round(in->audit, round, face, &element->fine.shape[q]));
}

ct_penetration ct_audit_measure_bulges(const ct_audit *audit, int32_t interface, double factor) {
  inspection in;
  if (!begin(audit, interface, factor, &in) || in.joint->interface->given.gap) return in.deepest;
  for (int32_t side = 0; side < 2; side++) {
    const ct_list faces = faces_to_probe(&in, side);
    for (const int32_t *f = faces.item; f < faces.item + faces.count; f++) {
      const ct_round *round = in.joint->round[side][*f];
      if (round && !round->hollow)
        probe_bulge(&in, side, in.joint->interface->faces[side].item[*f], round);
    }
  }
  return in.deepest;
}
