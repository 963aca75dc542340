/* Interfaces, edge by edge. Gaps and normals are those that the displacement formulation has at the
 * nodes, so that the two solve one problem. */
#include <inttypes.h>

#include "analysis/stress/stress.h"
#include "surface/surface.h"

/* Nodes match if they are less than this fraction of an edge apart along the interface. */
static const double MATCHING = 0.1;

/* What the bound allows of that, and of the angle between normals. */
static const double EXACT = 1e-9;

typedef struct linker {
  ct_arena *arena;
  ct_stress *s;
  int32_t index;
  ct_joint joint;
  int32_t *first, *next; /* The pairing's points at each node, as lists; -1 ends one. */
  int32_t *face_against; /* For each edge, its face if it is on the other side; or -1. */
  int32_t *reported;     /* For each of the pairing's points, its place in the results, or -1. */
} linker;

/* Of the points at a node, that which faces most like an edge; -1 if there is none. */
static int32_t point_at(const linker *l, int32_t node, ct_vector inwards) {
  int32_t best = l->first[node];
  for (int32_t p = best; p >= 0; p = l->next[p]) {
    if (vec_dot(l->joint.frame[p][0], inwards) > vec_dot(l->joint.frame[best][0], inwards))
      best = p;
  }
  return best;
}

static contact_status refuse_mismatch(const linker *l, int32_t node) {
  return FAIL(l->arena->context, CONTACT_ERROR_UNSUPPORTED,
              "the stress formulation needs matching meshes on its two sides, and they differ at "
              "node %" PRId64,
              l->s->airy.mesh.mesh->node_label[node]);
}

/* How far, along the interface, the ends of another edge are from those of a link. */
static double mismatch(const ct_triangulation *mesh, const ct_link *link, int32_t other,
                       const ct_vector normal[2]) {
  double most = 0;
  for (int32_t end = 0; end < 2; end++) {
    const ct_vector offset =
        vec_minus(ct_edge_point(mesh, other, 1 - end), ct_edge_point(mesh, link->edge[0], end));
    most = fmax(most, vec_length(vec_reject(offset, normal[end])));
  }
  return most / vec_length(ct_edge_vector(mesh, link->edge[0]));
}

/* Takes the edge that leaves a node as the link's twin, if it matches better than `*least`. */
static void offer_twin(const linker *l, int32_t node, const ct_vector normal[2], double *least,
                       ct_link *link) {
  const ct_triangulation *mesh = &l->s->airy.mesh;
  const int32_t other = mesh->leaving[node];
  if (other < 0 || other == link->edge[0] || l->face_against[other] < 0) return;
  const double distance = mismatch(mesh, link, other, normal);
  if (distance >= *least) return;
  *least = distance;
  link->edge[1] = other;
  link->face[1] = l->face_against[other];
}

/* The twin runs backwards, so it leaves a node that the second end is paired with, or at the tip of
 * a crack, that end itself. */
static contact_status find_twin(const linker *l, const int32_t point[2], const ct_vector normal[2],
                                ct_link *link) {
  const ct_triangulation *mesh = &l->s->airy.mesh;
  const ct_sparse *weights = &l->joint.pairing->weights[1];
  double least = MATCHING;
  offer_twin(l, mesh->edge[link->edge[0]].node[1], normal, &least, link);
  FOR_ENTRIES(k, weights, point[1]) offer_twin(l, weights->row[k], normal, &least, link);
  if (link->edge[1] < 0) return refuse_mismatch(l, mesh->edge[link->edge[0]].node[0]);
  if (least > EXACT) ct_stress_doubt(l->s, "the meshes of a contact do not quite match");
  return CONTACT_OK;
}

static contact_status review_link(const linker *l, const ct_link *link) {
  const contact_interface *given = &l->joint.interface->given;
  const ct_vector tangent = vec_unit(ct_edge_vector(&l->s->airy.mesh, link->edge[0]));
  bool linear = true;
  TRY(ct_stress_is_linear(l->s, "offset", &given->offset, link->edge[0], &linear));
  if (given->gap) TRY(ct_stress_is_linear(l->s, "gap", given->gap, link->edge[0], &linear));
  if (!linear) ct_stress_doubt(l->s, "a gap is not linear along an edge");
  const double tilt =
      fabs(vec_dot(link->normal[0], tangent)) + fabs(vec_dot(link->normal[1], tangent));
  const bool seamless = given->law->kind == CONTACT_TIED && link->gap[0] == 0 && link->gap[1] == 0;
  if (given->obstacle ? given->obstacle->shape != CONTACT_SHAPE_PLANE : tilt > EXACT && !seamless)
    ct_stress_doubt(l->s, "a contact is curved");
  return CONTACT_OK;
}

static contact_status add_result(const linker *l, int32_t node, contact_point point) {
  ct_points *points = &l->s->results->interface[l->index];
  RESERVE(l->arena, points->point, points->count + 1);
  point.size = sizeof point;
  point.node = node;
  COPY(point.position, ct_mesh_position(l->s->airy.mesh.mesh, node).c, 3);
  points->point[points->count++] = point;
  return CONTACT_OK;
}

static contact_status keep_link(const linker *l, const int32_t point[2], ct_link link) {
  ct_stress *s = l->s;
  ct_points *points = &s->results->interface[l->index];
  for (int32_t k = 0; k < 2; k++) {
    ct_rim *rim = NULL;
    if (link.edge[k] >= 0) TRY(ct_airy_open_rim(l->arena, &s->airy, link.edge[k], &rim));
    if (rim) rim->touches = true;
    if (l->reported[point[k]] < 0) {
      l->reported[point[k]] = points->count;
      TRY(add_result(l, l->joint.pairing->point[point[k]].node, (contact_point){0}));
    }
    link.point[k] = l->reported[point[k]];
    points->point[link.point[k]].area += link.area;
  }
  RESERVE(l->arena, s->link, s->links + 1);
  s->link[s->links++] = link;
  return CONTACT_OK;
}

/* Whether a node belongs to the other side too, as the tip of a crack does. */
static bool is_shared(const linker *l, int32_t edge, int32_t end) {
  const ct_triangulation *mesh = &l->s->airy.mesh;
  if (end == 1) return l->face_against[mesh->leaving[mesh->edge[edge].node[1]]] >= 0;
  const ct_list *faces = &l->joint.interface->faces[1];
  for (int32_t f = 0; f < faces->count; f++) {
    ct_placed face;
    ct_mesh_place_face(mesh->mesh, faces->item[f], &face);
    if (face.node[1] == mesh->edge[edge].node[0]) return true;
  }
  return false;
}

/* An edge with an end that faces nothing is free. */
static contact_status link_edge(const linker *l, int32_t face, int32_t edge) {
  const ct_triangulation *mesh = &l->s->airy.mesh;
  const ct_vector along = ct_edge_vector(mesh, edge);
  const ct_vector inwards = vec_scale(-1, ct_outward(along));
  int32_t point[2];
  double gap[2] = {0};
  ct_vector normal[2];
  for (int32_t end = 0; end < 2; end++)
    point[end] = point_at(l, mesh->edge[edge].node[end], inwards);
  if (point[0] < 0 && point[1] < 0) return CONTACT_OK;
  for (int32_t end = 0; end < 2; end++) {
    if (point[end] >= 0) gap[end] = l->joint.gap[point[end]];
    if (point[end] < 0 && !is_shared(l, edge, end)) return CONTACT_OK;
    if (point[end] < 0) point[end] = point[1 - end];
    normal[end] = l->joint.frame[point[end]][0];
  }
  ct_link link = {.interface = l->index,
                  .edge = {edge, -1},
                  .face = {face, -1},
                  .range = l->joint.pairing->point[point[0]].size,
                  .area = vec_length(along) * l->s->model->solid.thickness / 2};
  for (int32_t end = 0; end < 2; end++) {
    link.normal[end] = vec_unit(vec_add(normal[1 - end], 2, normal[end]));
    link.gap[end] = (2 * gap[end] + gap[1 - end]) / 3;
  }
  if (l->joint.interface->given.against) TRY(find_twin(l, point, normal, &link));
  TRY(review_link(l, &link));
  return keep_link(l, point, link);
}

static contact_status visit_side(const linker *l, int32_t side) {
  const ct_list *faces = &l->joint.interface->faces[side];
  for (int32_t f = 0; f < faces->count; f++) {
    ct_placed face;
    int32_t edges[2];
    ct_mesh_place_face(l->s->airy.mesh.mesh, faces->item[f], &face);
    const int32_t count = ct_edges_of_face(&l->s->airy.mesh, &face, edges);
    for (int32_t k = 0; k < count; k++) {
      if (side == 0) TRY(link_edge(l, faces->item[f], edges[k]));
      if (side == 1) l->face_against[edges[k]] = faces->item[f];
    }
  }
  return CONTACT_OK;
}

static contact_status new_unset(ct_arena *arena, int32_t count, int32_t **out) {
  NEW(arena, *out, count);
  for (int32_t k = 0; k < count; k++) (*out)[k] = -1;
  return CONTACT_OK;
}

static contact_status read_interface(ct_arena *arena, ct_stress *s, int32_t index) {
  SCOPE(scratch, arena->context);
  if (s->model->interface[index].given.itself) {
    return FAIL(arena->context, CONTACT_ERROR_UNSUPPORTED,
                "the stress formulation does not let a boundary touch itself; name its two sides");
  }
  ct_joint_set set;
  TRY(ct_joint_set_create(scratch, &s->supports, s->model->interfaces, s->model->interface, true,
                          &set));
  linker l = {.arena = arena, .s = s, .index = index};
  ct_triplets unused = {.arena = scratch};
  TRY(ct_joint_create(scratch, &set, index, &unused, &l.joint));
  const contact_pairing *pairing = l.joint.pairing;
  TRY(new_unset(scratch, s->airy.mesh.mesh->nodes, &l.first));
  TRY(new_unset(scratch, pairing->points, &l.next));
  TRY(new_unset(scratch, pairing->points, &l.reported));
  TRY(new_unset(scratch, s->airy.mesh.edges, &l.face_against));
  for (int32_t p = 0; p < pairing->points; p++) {
    l.next[p] = l.first[pairing->point[p].node];
    l.first[pairing->point[p].node] = p;
  }
  TRY(visit_side(&l, 1));
  TRY(visit_side(&l, 0));
  for (int32_t p = 0; p < pairing->points; p++) {
    if (l.reported[p] < 0) return refuse_mismatch(&l, pairing->point[p].node);
  }
  for (const ct_site *site = pairing->idle; site != pairing->idle + pairing->idle_count; site++) {
    contact_point point = {.gap = site->gap, .area = site->area * s->model->solid.thickness};
    COPY(point.normal, site->normal.c, 3);
    TRY(add_result(&l, site->node, point));
  }
  return CONTACT_OK;
}

contact_status ct_stress_read_interfaces(ct_arena *arena, ct_stress *s) {
  for (int32_t i = 0; i < s->model->interfaces; i++) {
    const char *name = s->model->interface[i].given.name;
    const int32_t before = s->links;
    const contact_status status = read_interface(arena, s, i);
    if (status != CONTACT_OK)
      return FAIL(arena->context, status, "contact '%s': %s", name,
                  contact_context_message(arena->context));
    if (s->links == before)
      contact_context_log(arena->context, CONTACT_LOG_WARNING,
                          "no edge of contact '%s' faces the other side", name);
  }
  return CONTACT_OK;
}

ct_vector ct_link_move(const ct_stress *s, const ct_link *link, double time) {
  const contact_interface *given = &s->model->interface[link->interface].given;
  return vec_scale(ct_stress_factor(s, &given->amplitude, time), vec_load(2, given->move));
}
