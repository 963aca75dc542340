/* Supports and loads, from the model to edges and triangles. */
#include <inttypes.h>

#include "analysis/stress/stress.h"
#include "linalg/dense.h"

enum { DEGREE = 7 }; /* Of the rules that sample and integrate fields. */

/* Samples within this fraction of a polynomial lie on it. */
static const double EXACT = 1e-11;

/* A direction is new to an edge if this much of it is not yet held. */
static const double NEW_DIRECTION = 1e-6;

static bool agree(double a, double b, double size) { return fabs(a - b) <= EXACT * size; }

/* Whether a field is, along an edge, the parabola with these values at its start, middle and end.
 */
static contact_status follows(const ct_stress *s, const char *what, const contact_field *field,
                              int32_t edge, const double value[3], bool *same) {
  static const double samples[] = {0.047, 0.231, 0.5, 0.683, 0.953};
  for (int32_t q = 0; field->function && q < COUNT_OF(samples); q++) {
    const double f = samples[q];
    double sample = 0;
    TRY(ct_field_at(s->arena.context, what, field, ct_edge_point(&s->airy.mesh, edge, f), &sample));
    const double shape[3] = {(1 - f) * (1 - 2 * f), 4 * f * (1 - f), f * (2 * f - 1)};
    *same = *same && agree(sample, ct_dot(3, shape, value), ct_norm(3, value));
  }
  return CONTACT_OK;
}

contact_status ct_stress_is_linear(const ct_stress *s, const char *what, const contact_field *field,
                                   int32_t edge, bool *linear) {
  double value[3];
  for (int32_t end = 0; end < 2; end++) {
    TRY(ct_field_at(s->arena.context, what, field, ct_edge_point(&s->airy.mesh, edge, end),
                    &value[2 * end]));
  }
  value[1] = (value[0] + value[2]) / 2;
  return follows(s, what, field, edge, value, linear);
}

/* `nodal` has the support's value at its nodes, and zero elsewhere. */
static contact_status hold_edge(ct_arena *arena, ct_stress *s, int32_t support, int32_t edge,
                                const double *nodal) {
  const contact_support *given = &s->model->support[support].given;
  const ct_vector direction = given->direction == CONTACT_NORMAL
                                  ? ct_outward(vec_unit(ct_edge_vector(&s->airy.mesh, edge)))
                                  : vec_axis(given->direction);
  double value[3] = {0};
  for (int32_t k = 0; k < 3; k++) {
    ct_placed cell;
    ct_shape shape;
    ct_edge_sample(&s->airy.mesh, edge, k / 2.0, &cell, &shape);
    for (int32_t i = 0; i < cell.element->nodes; i++)
      value[k] += shape.value[i] * nodal[cell.node[i]];
  }
  bool exact = true;
  TRY(follows(s, "prescribed displacement", &given->displacement, edge, value, &exact));
  if (!exact) ct_stress_doubt(s, "the elements only approximate a prescribed displacement");
  ct_rim *rim = NULL;
  TRY(ct_airy_open_rim(arena, &s->airy, edge, &rim));
  if (rim->holds == 2) return CONTACT_OK;
  if (rim->holds == 0) {
    COPY(rim->axes.axis[0], direction.c, 3);
    COPY(rim->axes.axis[1], vec_cross(vec_axis(2), direction).c, 3);
  } else if (vec_length(vec_cross(direction, rim->held[0])) < NEW_DIRECTION) {
    return CONTACT_OK;
  }
  rim->support[rim->holds] = support;
  rim->held[rim->holds] = direction;
  COPY(rim->value[rim->holds], value, 3);
  rim->holds++;
  return CONTACT_OK;
}

/* The outer faces of a support: those of its group, or else those between its nodes. */
static contact_status list_held_edges(ct_arena *arena, const ct_stress *s, int32_t support,
                                      const bool *held, ct_list *edges) {
  const ct_triangulation *mesh = &s->airy.mesh;
  const ct_group *group = s->model->place[s->model->support[support].place].group;
  const ct_list faces = group ? group->members[CT_FACES] : (ct_list){0};
  for (int32_t f = 0; f < faces.count; f++) {
    ct_placed face;
    int32_t own[2];
    ct_mesh_place_face(mesh->mesh, faces.item[f], &face);
    for (int32_t k = ct_edges_of_face(mesh, &face, own) - 1; k >= 0; k--) {
      if (mesh->edge[own[k]].triangle[1] < 0) TRY(ct_list_add(arena, edges, own[k]));
    }
  }
  for (int32_t node = 0; faces.count == 0 && node < mesh->mesh->nodes; node++) {
    const int32_t edge = mesh->leaving[node];
    if (held[node] && edge >= 0 && held[mesh->edge[edge].node[1]])
      TRY(ct_list_add(arena, edges, edge));
  }
  return CONTACT_OK;
}

/* Marks in `on_edge` the holds of this support that are at an end of one of its edges. */
static contact_status read_support(ct_arena *arena, ct_stress *s, int32_t support, bool *on_edge) {
  SCOPE(scratch, arena->context);
  const ct_holds *holds = &s->model->holds;
  ct_list edges = {0};
  double *nodal = NULL;
  bool *held = NULL;
  NEW(scratch, nodal, s->airy.mesh.mesh->nodes);
  NEW(scratch, held, s->airy.mesh.mesh->nodes);
  for (const ct_hold *hold = holds->hold; hold < holds->hold + holds->count; hold++) {
    if (hold->support != support) continue;
    held[hold->node] = true;
    nodal[hold->node] = hold->value;
  }
  TRY(list_held_edges(scratch, s, support, held, &edges));
  for (int32_t e = 0; e < edges.count; e++) {
    TRY(hold_edge(arena, s, support, edges.item[e], nodal));
    for (int32_t end = 0; end < 2; end++) held[s->airy.mesh.edge[edges.item[e]].node[end]] = false;
  }
  for (int32_t h = 0; h < holds->count; h++)
    on_edge[h] = on_edge[h] || (holds->hold[h].support == support && !held[holds->hold[h].node]);
  return CONTACT_OK;
}

/* Whether a supported edge at its node already does what a hold does. */
static bool is_redundant(const ct_stress *s, const ct_hold *hold) {
  for (const ct_rim *rim = s->airy.rim; rim < s->airy.rim + s->airy.rims; rim++) {
    const int32_t *node = s->airy.mesh.edge[rim->edge].node;
    if (node[0] != hold->node && node[1] != hold->node) continue;
    if (rim->holds == 2 || vec_length(vec_cross(hold->direction, rim->held[0])) < NEW_DIRECTION)
      return true;
  }
  return false;
}

static contact_status check_supports(const ct_stress *s) {
  SCOPE(scratch, s->arena.context);
  const contact_model *model = s->model;
  double *factors = NULL;
  double *prescribed = NULL;
  NEW(scratch, factors, model->supports);
  NEW(scratch, prescribed, 2 * model->solid.mesh->nodes);
  for (const double *time = model->timeline.end; time < model->timeline.end + model->timeline.steps;
       time++) {
    for (int32_t i = 0; i < model->supports; i++)
      factors[i] = ct_stress_factor(s, &model->support[i].given.amplitude, *time);
    const ct_hold *clash = ct_supports_prescribe(&s->supports, factors, prescribed);
    REQUIRE(scratch->context, !clash,
            "at time %g the support on '%s' conflicts with another at node %" PRId64, *time,
            model->place[model->support[clash->support].place].name,
            model->solid.mesh->node_label[clash->node]);
  }
  return CONTACT_OK;
}

contact_status ct_stress_read_supports(ct_arena *arena, ct_stress *s) {
  SCOPE(scratch, arena->context);
  const ct_holds *holds = &s->model->holds;
  bool *on_edge = NULL;
  NEW(scratch, on_edge, holds->count);
  TRY(ct_supports_create(arena, &s->model->solid, holds, &s->supports));
  TRY(check_supports(s));
  for (int32_t i = 0; i < s->model->supports; i++) TRY(read_support(arena, s, i, on_edge));
  for (int32_t h = 0; h < holds->count; h++) {
    if (on_edge[h] || s->supports.unknown[h] < 0 || is_redundant(s, &holds->hold[h])) continue;
    TRY(ct_list_add(arena, &s->motions.holds, h));
  }
  return CONTACT_OK;
}

double ct_stress_factor(const ct_stress *s, const contact_amplitude *amplitude, double time) {
  return ct_amplitude_at(amplitude, &s->model->timeline, time);
}

ct_ends ct_stress_prescribed(const ct_stress *s, const ct_rim *rim, double time) {
  const ct_vector across = vec_load(2, rim->axes.axis[1]);
  ct_ends result;
  for (int32_t end = 0; end < 2; end++) {
    ct_vector u = {{0}};
    for (int32_t k = 0; k < rim->holds; k++) {
      const double value =
          (rim->value[k][2 * end] + 2 * rim->value[k][1]) / 3 *
          ct_stress_factor(s, &s->model->support[rim->support[k]].given.amplitude, time);
      const ct_vector axis = k == 0 ? rim->held[0] : across;
      u = vec_add(u, (value - vec_dot(u, rim->held[k])) / vec_dot(axis, rim->held[k]), axis);
    }
    COPY(result.at[end], u.c, 2);
  }
  return result;
}

/* The consistent forces of component `k` of a load, which acts along `direction`. */
static contact_status load_edge(ct_stress *s, const ct_rule *rule, const contact_field *field,
                                int32_t edge, ct_vector direction, ct_triplets *out) {
  const double length = vec_length(ct_edge_vector(&s->airy.mesh, edge));
  double force[2] = {0};
  bool linear = true;
  TRY(ct_stress_is_linear(s, "traction", field, edge, &linear));
  if (!linear) ct_stress_doubt(s, "a pressure or a traction is not linear along an edge");
  for (int32_t q = 0; q < rule->count; q++) {
    const double f = rule->point[q][0];
    double value = 0;
    TRY(ct_field_at(s->arena.context, "traction", field, ct_edge_point(&s->airy.mesh, edge, f),
                    &value));
    ct_axpy(2, rule->weight[q] * length * value, (const double[]){2 - 3 * f, 3 * f - 1}, force);
  }
  for (int32_t k = 0; k < 4; k++)
    TRY(ct_triplets_add(out, 4 * edge + k, 0, force[k / 2] * direction.c[k % 2]));
  return CONTACT_OK;
}

static contact_status load_faces(ct_stress *s, const contact_load *load, const ct_list *faces,
                                 ct_triplets *out) {
  const ct_triangulation *mesh = &s->airy.mesh;
  ct_rule rule;
  ct_rule_make(1, 0, DEGREE, &rule);
  for (int32_t f = 0; f < faces->count; f++) {
    ct_placed face;
    int32_t edges[2];
    ct_mesh_place_face(mesh->mesh, faces->item[f], &face);
    for (int32_t e = ct_edges_of_face(mesh, &face, edges) - 1; e >= 0; e--) {
      const ct_vector inwards = vec_scale(-1, ct_outward(vec_unit(ct_edge_vector(mesh, edges[e]))));
      const bool pressure = load->kind == CONTACT_PRESSURE;
      for (int32_t k = 0; k < 2 - pressure; k++)
        TRY(load_edge(s, &rule, &load->value[k], edges[e], pressure ? inwards : vec_axis(k), out));
    }
  }
  return CONTACT_OK;
}

static ct_vector point_in(const ct_hct *hct, const double *xi) {
  const ct_vector x = vec_add(hct->corner[0], xi[0], vec_minus(hct->corner[1], hct->corner[0]));
  return vec_add(x, xi[1], vec_minus(hct->corner[2], hct->corner[0]));
}

/* The mean of one component of a body force. */
static contact_status load_triangle(ct_stress *s, const ct_rule *rule, const contact_field *field,
                                    int32_t triangle, double *mean) {
  const ct_hct hct = ct_airy_place(&s->airy, triangle);
  double first = 0;
  *mean = field->function ? 0 : field->value;
  for (int32_t q = 0; field->function && q < rule->count; q++) {
    double value = 0;
    TRY(ct_field_at(s->arena.context, "body force", field, point_in(&hct, rule->point[q]), &value));
    if (q == 0) first = value;
    if (!agree(value, first, fabs(first)))
      ct_stress_doubt(s, "a body force varies within an element");
    *mean += 2 * rule->weight[q] * value;
  }
  return CONTACT_OK;
}

/* The stress takes a temperature as linear between the corners of each triangle. */
static contact_status check_temperature(ct_stress *s, const ct_rule *rule,
                                        const contact_field *field, const double *nodal,
                                        int32_t triangle) {
  const ct_triangle *t = &s->airy.mesh.triangle[triangle];
  const ct_hct hct = ct_airy_place(&s->airy, triangle);
  const double corner[3] = {nodal[t->local[0]], nodal[t->local[1]], nodal[t->local[2]]};
  ct_placed cell;
  ct_mesh_place_cell(s->airy.mesh.mesh, t->cell, &cell);
  for (int32_t q = 0; q < rule->count && !s->inexact; q++) {
    const double *p = rule->point[q];
    double xi[3];
    ct_shape shape;
    ct_triangle_reference(&s->airy.mesh, triangle, (const double[]){1 - p[0] - p[1], p[0], p[1]},
                          xi);
    ct_element_shape(cell.element, xi, &shape);
    const ct_vector x = ct_map_at(&cell, &shape).x;
    double value = ct_dot(cell.element->nodes, shape.value, nodal);
    if (field->function) TRY(ct_field_at(s->arena.context, "temperature", field, x, &value));
    for (int32_t i = 0; i < 3; i++) {
      const double height = vec_cross(hct.tangent[i], vec_minus(x, hct.corner[i])).c[2];
      value -= corner[(i + 2) % 3] * height * hct.length[i] / (2 * hct.area);
    }
    if (!agree(value, 0, 100 * ct_norm(3, corner)))
      ct_stress_doubt(s, "a temperature is not linear within an element");
  }
  return CONTACT_OK;
}

/* The cells rise, and so do those of the triangles. NULL stands for all. */
static contact_status load_cells(ct_stress *s, const ct_load *load, const ct_list *cells,
                                 ct_triplets *out) {
  const ct_triangulation *mesh = &s->airy.mesh;
  const double *nodal = load->heating.value;
  ct_rule rule;
  ct_rule_make(2, 2, DEGREE / 2, &rule);
  for (int32_t t = 0, next = 0; t < mesh->triangles; t++) {
    for (; cells && next < cells->count && cells->item[next] < mesh->triangle[t].cell; next++) {
      if (nodal) nodal += ct_mesh_element(mesh->mesh, cells->item[next])->nodes;
    }
    if (cells && (next == cells->count || cells->item[next] != mesh->triangle[t].cell)) continue;
    if (nodal) TRY(check_temperature(s, &rule, &load->given.value[0], nodal, t));
    for (int32_t k = 0; k < 2 && !nodal; k++) {
      double mean = 0;
      TRY(load_triangle(s, &rule, &load->given.value[k], t, &mean));
      if (mean != 0) TRY(ct_triplets_add(out, 4 * mesh->edges + 2 * t + k, 0, mean));
    }
  }
  return CONTACT_OK;
}

static contact_status read_load(ct_stress *s, const ct_load *load, ct_triplets *out) {
  SCOPE(scratch, s->arena.context);
  const contact_load *given = &load->given;
  const bool in_cells = given->kind == CONTACT_BODY_FORCE;
  ct_list members = {0};
  if (given->kind == CONTACT_TEMPERATURE) return load_cells(s, load, &load->heating.cells, out);
  if (given->groups) TRY(ct_model_select_loaded(scratch, s->model, given, &members));
  if (in_cells) return load_cells(s, load, given->groups ? &members : NULL, out);
  return load_faces(s, given, &members, out);
}

contact_status ct_stress_read_loads(ct_arena *arena, ct_stress *s) {
  NEW(arena, s->load, s->model->loads);
  for (int32_t i = 0; i < s->model->loads; i++) {
    s->load[i].arena = arena;
    TRY(read_load(s, &s->model->load[i], &s->load[i]));
  }
  return CONTACT_OK;
}

void ct_stress_apply_loads(const ct_stress *s, double time, const ct_airy_field *field) {
  const contact_mesh *mesh = field->solid.mesh;
  ZERO(field->load, ct_airy_load_size(&s->airy));
  if (field->solid.temperature) ZERO(field->solid.temperature, mesh->start[mesh->cells]);
  for (int32_t i = 0; i < s->model->loads; i++) {
    const ct_load *load = &s->model->load[i];
    const double factor = ct_stress_factor(s, &load->given.amplitude, time);
    ct_heating_add(&load->heating, factor, &field->solid);
    for (int64_t k = 0; k < s->load[i].count; k++)
      field->load[s->load[i].entry[k].row] += factor * s->load[i].entry[k].value;
  }
}
