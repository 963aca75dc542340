/* Rigid motions, which a stress does not show. */
#include <inttypes.h>

#include "analysis/stress/stress.h"
#include "linalg/dense.h"

/* An eigenvalue of a Gram matrix below this fraction of the largest is round-off. */
static const double NEGLIGIBLE = 1e-13;

/* A row of size 1 is new if this much of it is left beside the earlier ones. */
static const double NEW_ROW = 1e-6;

/* The fraction of the loads that may be left unbalanced: by round-off, or where they were
 * approximated. */
static const double BALANCED = 1e-8;
static const double NEARLY_BALANCED = 1e-3;

void ct_rigid_row(const ct_rigid_body *body, ct_vector x, ct_vector direction, double row[3]) {
  COPY(row, direction.c, 2);
  row[2] = vec_cross(vec_minus(x, body->centre), direction).c[2] / body->radius;
}

static void measure_bodies(const ct_stress *s) {
  const ct_triangulation *mesh = &s->airy.mesh;
  for (int32_t t = 0; t < mesh->triangles; t++) { /* `radius` first sums the polar moment. */
    ct_rigid_body *body = &s->motions.body[mesh->triangle[t].body];
    const ct_hct hct = ct_airy_place(&s->airy, t);
    const ct_vector offset = vec_minus(hct.centroid, body->centre);
    const double share = hct.area / (body->area + hct.area);
    body->radius += body->area * share * vec_dot(offset, offset) +
                    hct.area * ct_dot(3, hct.length, hct.length) / 36;
    body->centre = vec_add(body->centre, share, offset);
    body->area += hct.area;
  }
  for (ct_rigid_body *body = s->motions.body; body < s->motions.body + mesh->bodies; body++)
    body->radius = sqrt(body->radius / body->area);
}

static void edge_row(const ct_stress *s, int32_t edge, int32_t end, ct_vector direction,
                     double row[3]) {
  ct_rigid_row(&s->motions.body[ct_body_of_edge(s, edge)], ct_third_point(s, edge, end), direction,
               row);
}

/* Adds factor a b' to a block of a matrix with n rows. */
static void add_product(int64_t n, double factor, const double a[3], const double b[3],
                        double *block) {
  for (int32_t j = 0; j < 3; j++) ct_axpy(3, factor * b[j], a, block + j * n);
}

static void add_holds(const ct_stress *s, const ct_rim *rim, int64_t n, double *block) {
  for (int32_t k = 0; k < 2 * rim->holds; k++) {
    double row[3];
    edge_row(s, rim->edge, k % 2, rim->held[k / 2], row);
    add_product(n, 1, row, row, block);
  }
}

static void add_link(const ct_stress *s, const ct_link *link, int64_t n, double *gram) {
  const bool rubs = s->model->interface[link->interface].given.law->kind != CONTACT_FRICTIONLESS;
  const int32_t sides = link->edge[1] < 0 ? 1 : 2;
  for (int32_t k = 0; k < (rubs ? 4 : 2); k++) {
    double row[2][3];
    for (int32_t a = 0; a < sides; a++)
      edge_row(s, link->edge[a], (k + a) % 2, ct_link_axis(link, k % 2, k / 2), row[a]);
    for (int32_t a = 0; a < sides; a++) {
      for (int32_t b = 0; b < sides; b++) {
        add_product(
            n, a == b ? 1 : -1, row[a], row[b],
            gram + 3 * (ct_body_of_edge(s, link->edge[a]) + n * ct_body_of_edge(s, link->edge[b])));
      }
    }
  }
}

/* Overwrites a Gram matrix with its eigenvectors, the first `*count` of which it annihilates. */
static contact_status null_space(contact_context *context, int32_t n, double *gram, double *values,
                                 int32_t *count) {
  TRY(ct_dense_eigen(context, n, gram, values));
  for (*count = 0; *count < n && values[*count] <= NEGLIGIBLE * values[n - 1];) ++*count;
  return CONTACT_OK;
}

contact_status ct_stress_unstrained(const ct_stress *s, int32_t body, int32_t *count,
                                    double modes[9]) {
  double values[3];
  ZERO(modes, 9);
  for (const ct_rim *rim = s->airy.rim; rim != s->airy.rim + s->airy.rims; rim++) {
    if (rim->port < 0 && ct_body_of_edge(s, rim->edge) == body) add_holds(s, rim, 3, modes);
  }
  return null_space(s->arena.context, 3, modes, values, count);
}

/* How far each free motion moves a point of a body along a direction. */
static void free_row(const ct_stress *s, int32_t body, ct_vector x, ct_vector direction,
                     double *row) {
  double own[3];
  ct_rigid_row(&s->motions.body[body], x, direction, own);
  for (int64_t f = 0; f < s->motions.count; f++)
    row[f] = ct_dot(3, own, s->motions.mode + 3 * (f * s->airy.mesh.bodies + body));
}

/* An edge that starts or ends at a node of a cell. */
static int32_t edge_at(const ct_triangulation *mesh, int32_t node) {
  int32_t edge = mesh->leaving[node];
  for (int32_t e = 0; edge < 0; e++) {
    if (mesh->edge[e].node[0] == node || mesh->edge[e].node[1] == node) edge = e;
  }
  return edge;
}

static void hold_row(const ct_stress *s, const ct_hold *hold, double *row) {
  free_row(s, ct_body_of_edge(s, edge_at(&s->airy.mesh, hold->node)),
           ct_mesh_position(s->airy.mesh.mesh, hold->node), hold->direction, row);
}

double ct_orthonormalise(int32_t n, int32_t rank, double *basis) {
  double *row = basis + (int64_t)rank * n;
  ct_orthogonalise(n, rank, basis, row, NULL);
  return ct_normalise(n, row);
}

static contact_status refuse_hold(const ct_stress *s, const ct_hold *hold) {
  const contact_model *model = s->model;
  return FAIL(s->arena.context, CONTACT_ERROR_UNSUPPORTED,
              "the stress formulation has no point forces, but the support on '%s' would take one "
              "at node %" PRId64 "; support outer edges instead",
              model->place[model->support[hold->support].place].name,
              model->solid.mesh->node_label[hold->node]);
}

static contact_status check_holds(const ct_stress *s, double *basis) {
  const ct_motions *m = &s->motions;
  for (int32_t k = 0; k < m->holds.count; k++) {
    const ct_hold *hold = &s->model->holds.hold[m->holds.item[k]];
    hold_row(s, hold, basis + (int64_t)k * m->count);
    if (k == m->count || ct_orthonormalise(m->count, k, basis) < NEW_ROW)
      return refuse_hold(s, hold);
  }
  return CONTACT_OK;
}

/* Fixes as many unknowns of the system as stop the free motions: each time the one that what is
 * left of them moves most. */
static void pin_ports(const ct_stress *s, double *basis) {
  const int32_t n = s->motions.count;
  const contact_system *system = s->system;
  for (int32_t rank = 0; rank < n; rank++) {
    double *row = basis + (int64_t)rank * n;
    double *best = row + n;
    double most = NEW_ROW;
    int32_t pin = -1;
    for (const ct_rim *rim = s->airy.rim; rim != s->airy.rim + s->airy.rims; rim++) {
      for (int32_t k = 0; k < 4 && rim->port >= 0; k++) {
        free_row(s, ct_body_of_edge(s, rim->edge), ct_third_point(s, rim->edge, k / 2),
                 vec_load(2, rim->axes.axis[k % 2]), row);
        const double left = ct_orthonormalise(n, rank, basis);
        if (left <= most) continue;
        most = left;
        pin = 4 * rim->port + k;
        COPY(best, row, n);
      }
    }
    if (pin < 0) return;
    system->fixed[pin] = true;
    COPY(row, best, n);
  }
}

/* The body that moves most under amplitudes of all the bodies' rigid motions. */
static int32_t name_moved_body(const ct_stress *s, const double *amplitude, char *name,
                               size_t size) {
  const int32_t largest = ct_largest(3 * s->airy.mesh.bodies, amplitude);
  ct_model_name_body(s->model, s->airy.mesh.edge[s->airy.mesh.root[largest / 3]].node[0], name,
                     size);
  return largest;
}

contact_status ct_stress_find_motions(ct_arena *arena, ct_stress *s) {
  SCOPE(scratch, arena->context);
  ct_motions *m = &s->motions;
  const int32_t n = 3 * s->airy.mesh.bodies;
  double *gram = NULL;
  double *values = NULL;
  double *basis = NULL;
  NEW(arena, m->body, s->airy.mesh.bodies);
  NEW(scratch, gram, (int64_t)n * n);
  NEW(scratch, values, n);
  measure_bodies(s);
  for (const ct_rim *rim = s->airy.rim; rim != s->airy.rim + s->airy.rims; rim++)
    add_holds(s, rim, n, gram + 3 * (n + (int64_t)1) * ct_body_of_edge(s, rim->edge));
  for (int32_t l = 0; l < s->links; l++) add_link(s, &s->link[l], n, gram);
  TRY(null_space(arena->context, n, gram, values, &m->count));
  CLONE(arena, m->mode, gram, (int64_t)n * m->count);
  NEW(scratch, basis, (m->count + (int64_t)1) * m->count);
  TRY(check_holds(s, basis));
  pin_ports(s, basis);
  if (m->count == m->holds.count) return CONTACT_OK;
  char name[256];
  (void)name_moved_body(s, m->mode, name, sizeof name);
  contact_context_log(arena->context, CONTACT_LOG_WARNING,
                      "nothing resists a rigid motion of %s; it is removed", name);
  return CONTACT_OK;
}

/* The sum of the magnitudes of the loads. */
static double gross_load(const ct_airy_field *field) {
  const ct_triangulation *mesh = &field->airy->mesh;
  double sum = 0;
  for (int32_t k = 0; k < 4 * mesh->edges; k++) sum += fabs(field->load[k]);
  for (int32_t t = 0; t < mesh->triangles; t++) {
    const double weight = ct_norm(2, field->load + 4 * mesh->edges + 2 * t);
    if (weight > 0) sum += weight * ct_airy_place(field->airy, t).area;
  }
  return sum;
}

/* The excess on each root balances the loads of its body. */
contact_status ct_stress_check_motions(const ct_stress *s, const ct_airy_field *field,
                                       bool *balanced) {
  SCOPE(scratch, s->arena.context);
  const ct_motions *m = &s->motions;
  const int32_t n = 3 * s->airy.mesh.bodies;
  double *work = NULL;
  double *driven = NULL;
  *balanced = true;
  if (m->count == 0) return CONTACT_OK;
  NEW(scratch, work, n);
  NEW(scratch, driven, n);
  for (int32_t k = 0; k < 2 * s->airy.mesh.bodies; k++) {
    double row[3];
    edge_row(s, s->airy.mesh.root[k / 2], k % 2, vec_load(2, s->excess + 2 * k), row);
    ct_axpy(3, -1, row, work + 3 * (k / 2));
  }
  for (int64_t f = 0; f < m->count; f++)
    ct_axpy(n, ct_dot(n, m->mode + f * n, work), m->mode + f * n, driven);
  *balanced = ct_norm(n, driven) <= (s->inexact ? NEARLY_BALANCED : BALANCED) * gross_load(field);
  if (*balanced) return CONTACT_OK;
  if (m->holds.count == m->count) return refuse_hold(s, &s->model->holds.hold[m->holds.item[0]]);
  char name[256];
  const int32_t k = name_moved_body(s, driven, name, sizeof name);
  contact_context_set_message(scratch->context,
                              "no equilibrium: the load drives %s %s %c%c, and nothing resists "
                              "that; add a support or friction",
                              name, k % 3 == 2 ? "in rotation about" : "along",
                              driven[k] > 0 ? '+' : '-', "xyz"[k % 3]);
  return CONTACT_OK;
}

static void move_bodies(const ct_stress *s, const double *amplitude, const ct_airy_field *field) {
  for (int32_t e = 0; e < s->airy.mesh.edges; e++) {
    const ct_rigid_body *body = &s->motions.body[ct_body_of_edge(s, e)];
    const double *a = amplitude + 3 * ct_body_of_edge(s, e);
    for (int32_t end = 0; end < 2; end++) {
      const ct_vector arm = vec_minus(ct_third_point(s, e, end), body->centre);
      field->displacement[e].at[end][0] += a[0] - a[2] / body->radius * arm.c[1];
      field->displacement[e].at[end][1] += a[1] + a[2] / body->radius * arm.c[0];
    }
  }
}

/* What is known of a rim's displacement. */
static ct_ends known_displacement(const ct_stress *s, const ct_rim *rim, double time) {
  if (rim->port < 0) return ct_stress_prescribed(s, rim, time);
  ct_ends u;
  memcpy(&u, s->solver->solution.displacement + 4 * rim->port, sizeof u);
  for (int32_t end = 0; end < 2; end++) ct_from_axes(&rim->axes, 2, u.at[end]);
  return u;
}

/* Least squares for each body. The fit is exact but for round-off. */
static contact_status fit_rims(const ct_stress *s, double time, const ct_airy_field *field,
                               double *amplitude) {
  SCOPE(scratch, s->arena.context);
  double(*gram)[9] = NULL;
  double(*misfit)[3] = NULL;
  NEW(scratch, gram, s->airy.mesh.bodies);
  NEW(scratch, misfit, s->airy.mesh.bodies);
  for (const ct_rim *rim = s->airy.rim; rim != s->airy.rim + s->airy.rims; rim++) {
    const ct_ends known = known_displacement(s, rim, time);
    const ct_ends *found = &field->displacement[rim->edge];
    for (int32_t k = 0; k < 2 * (rim->port < 0 ? rim->holds : 2); k++) {
      const double *axis = rim->axes.axis[k / 2];
      double row[3];
      edge_row(s, rim->edge, k % 2, vec_load(2, axis), row);
      add_product(3, 1, row, row, gram[ct_body_of_edge(s, rim->edge)]);
      ct_axpy(3, ct_dot(2, axis, known.at[k % 2]) - ct_dot(2, axis, found->at[k % 2]), row,
              misfit[ct_body_of_edge(s, rim->edge)]);
    }
  }
  for (int32_t b = 0; b < s->airy.mesh.bodies; b++) {
    double values[3];
    int32_t k = 0;
    TRY(null_space(scratch->context, 3, gram[b], values, &k));
    for (; k < 3; k++)
      ct_axpy(3, ct_dot(3, gram[b] + 3 * k, misfit[b]) / values[k], gram[b] + 3 * k,
              amplitude + 3 * b);
  }
  return CONTACT_OK;
}

/* The integral over each body of the displacement times each of its rigid motions. */
static void integrate_motion(const ct_stress *s, const ct_airy_field *field, double *integral) {
  const ct_triangulation *mesh = &s->airy.mesh;
  for (int32_t t = 0; t < mesh->triangles; t++) {
    const ct_triangle *triangle = &mesh->triangle[t];
    const double weight = ct_airy_place(&s->airy, t).area / 3;
    for (int32_t side = 0; side < 3; side++) {
      const ct_ends *u = &field->displacement[triangle->edge[side]];
      double row[3];
      ct_rigid_row(&s->motions.body[triangle->body], ct_edge_point(mesh, triangle->edge[side], 0.5),
                   vec_add(vec_load(2, u->at[0]), 1, vec_load(2, u->at[1])), row);
      ct_axpy(3, weight / 2, row, integral + 3 * triangle->body);
    }
  }
}

/* The free motions that meet the holds, and otherwise leave the least mean square displacement. */
static contact_status choose_free_motions(const ct_stress *s, double time,
                                          const ct_airy_field *field, double *amplitude) {
  SCOPE(scratch, s->arena.context);
  const ct_motions *m = &s->motions;
  const int32_t n = 3 * s->airy.mesh.bodies;
  const int32_t order = m->count + m->holds.count;
  double *matrix = NULL;
  double *x = NULL;
  double *nodal = NULL;
  ct_pivot *pivots = NULL;
  NEW(scratch, matrix, (int64_t)order * order);
  NEW(scratch, x, order);
  NEW(scratch, pivots, order);
  NEW(scratch, nodal, 2 * s->airy.mesh.mesh->nodes);
  ZERO(amplitude, n);
  integrate_motion(s, field, amplitude);
  ct_airy_field_at_nodes(field, nodal);
  for (int64_t f = 0; f < m->count; f++) {
    x[f] = -ct_dot(n, m->mode + f * n, amplitude) / m->body[0].area;
    for (int64_t k = 0; k < (int64_t)n * m->count; k++) {
      matrix[f * order + k / n] +=
          m->mode[f * n + k % n] * m->mode[k] * m->body[k % n / 3].area / m->body[0].area;
    }
  }
  for (int64_t k = m->count; k < order; k++) {
    const ct_hold *hold = &s->model->holds.hold[m->holds.item[k - m->count]];
    hold_row(s, hold, matrix + k * order);
    for (int64_t f = 0; f < m->count; f++) matrix[f * order + k] = matrix[k * order + f];
    x[k] =
        hold->value * ct_stress_factor(s, &s->model->support[hold->support].given.amplitude, time) -
        ct_dot(2, hold->direction.c, nodal + 2 * hold->node);
  }
  (void)ct_dense_lu(order, matrix, pivots); /* Regular, since the holds are independent. */
  ct_dense_lu_solve(order, matrix, pivots, 1, x);
  ct_dense_multiply(false, n, m->count, 1, m->mode, x, 0, amplitude);
  return CONTACT_OK;
}

contact_status ct_stress_place_bodies(const ct_stress *s, double time, const ct_airy_field *field) {
  SCOPE(scratch, s->arena.context);
  double *amplitude = NULL;
  NEW(scratch, amplitude, 3 * s->airy.mesh.bodies);
  TRY(fit_rims(s, time, field, amplitude));
  move_bodies(s, amplitude, field);
  for (const ct_rim *rim = s->airy.rim; rim != s->airy.rim + s->airy.rims; rim++) {
    if (rim->port >= 0) field->displacement[rim->edge] = known_displacement(s, rim, time);
  }
  if (s->motions.count == 0) return CONTACT_OK;
  TRY(choose_free_motions(s, time, field, amplitude));
  move_bodies(s, amplitude, field);
  return CONTACT_OK;
}
