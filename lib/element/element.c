#include "element/element.h"

#include "linalg/dense.h"

static void add_node(ct_element *e, int32_t count, const int32_t *corners, int32_t *placed) {
  if (*placed == e->nodes) return;
  for (int32_t c = 0; c < count; c++) {
    ct_axpy(3, 1.0 / count, e->domain->corner[corners[c]], e->node[*placed]);
  }
  ++*placed;
}

static void place_nodes(ct_element *e) {
  static const int32_t all[] = {0, 1, 2, 3, 4, 5, 6, 7};
  const ct_domain *d = e->domain;
  int32_t placed = 0;
  for (int32_t c = 0; c < d->corners; c++) {
    add_node(e, 1, &c, &placed);
    ct_axpy(3, 1.0 / d->corners, d->corner[c], e->centre);
  }
  for (int32_t k = 0; k < d->edges; k++) add_node(e, 2, d->edge[k], &placed);
  for (int32_t f = 0; f < d->faces && d->dimension == 3; f++) {
    add_node(e, d->face[f][0], d->face[f] + 1, &placed);
  }
  add_node(e, d->corners, all, &placed);
}

static int32_t node_at(const ct_element *e, const double xi[3]) {
  int32_t i = 0;
  while (e->node[i][0] != xi[0] || e->node[i][1] != xi[1] || e->node[i][2] != xi[2]) i++;
  return i;
}

static void find_mirror(ct_element *e) {
  for (int32_t i = 0; i < e->nodes; i++) {
    const double *xi = e->node[i];
    e->mirror[i] = e->dimension == 1 ? node_at(e, (double[3]){1 - xi[0]})
                                     : node_at(e, (double[3]){xi[1], xi[0], xi[2]});
  }
}

/* A face's axes run from its first corner to its second and to its last. */
static void find_face_nodes(ct_element *e, int32_t f) {
  const int32_t *corner = e->domain->face[f] + 1;
  const ct_element *face = e->face[f];
  for (int32_t i = 0; i < face->nodes; i++) {
    const double *along = face->node[i];
    double xi[3] = {0};
    ct_axpy(3, 1 - along[0] - along[1], e->node[corner[0]], xi);
    ct_axpy(3, along[0], e->node[corner[1]], xi);
    ct_axpy(3, along[1], e->node[corner[face->corners - 1]], xi);
    e->face_node[f][i] = node_at(e, xi);
  }
}

static void read_monomials(ct_element *e, const char *text) {
  for (int32_t m = 0; *text; text++) {
    if (*text == ' ') m++;
    if (*text >= 'x') e->power[m][*text - 'x']++;
  }
}

static void monomials(const ct_element *e, int32_t count, const double xi[3], double *value) {
  for (int32_t m = 0; m < count; m++) {
    value[m] = 1;
    for (int32_t k = 0; k < 3; k++) value[m] *= pow(xi[k], e->power[m][k]);
  }
}

/* Inverts the Vandermonde matrix. The coefficients are whole numbers on these cells, so rounding
 * removes the error of the inversion. */
static void find_coefficients(ct_element *e) {
  const int32_t n = e->nodes;
  double vandermonde[CT_MAX_NODES * CT_MAX_NODES];
  ct_pivot pivots[CT_MAX_NODES];
  for (int32_t i = 0; i < n; i++) monomials(e, n, e->node[i], vandermonde + i * n);
  (void)ct_dense_lu(n, vandermonde, pivots);
  for (int32_t m = 0; m < n; m++) {
    e->coefficient[m][m] = 1;
    ct_dense_lu_solve(n, vandermonde, pivots, 1, e->coefficient[m]);
    for (int32_t i = 0; i < n; i++) e->coefficient[m][i] = round(e->coefficient[m][i]);
  }
}

/* Fits, by least squares, the richest of three spaces that the points can determine: the element's
 * own, that of its corners, and the constants. */
static void find_recovery(ct_element *e) {
  const ct_rule *rule = &e->stiffness.rule;
  const int32_t n = rule->count >= e->nodes ? e->nodes : rule->count >= e->corners ? e->corners : 1;
  double sample[CT_MAX_POINTS][CT_MAX_NODES];
  double gram[CT_MAX_NODES * CT_MAX_NODES] = {0};
  for (int32_t q = 0; q < rule->count; q++) {
    const double *xi = rule->point[q];
    monomials(e, n, (double[3]){2 * xi[0] - 1, 2 * xi[1] - 1, 2 * xi[2] - 1}, sample[q]);
    for (int32_t m = 0; m < n; m++) ct_axpy(n, sample[q][m], sample[q], gram + m * n);
  }
  (void)ct_dense_cholesky(n, gram);
  for (int32_t i = 0; i < e->nodes; i++) {
    const double *xi = e->node[i];
    double fit[CT_MAX_NODES];
    monomials(e, n, (double[3]){2 * xi[0] - 1, 2 * xi[1] - 1, 2 * xi[2] - 1}, fit);
    ct_dense_cholesky_solve(n, gram, 1, fit);
    for (int32_t q = 0; q < rule->count; q++) e->recovery[i][q] = ct_dot(n, fit, sample[q]);
  }
}

static void sample_at(const ct_element *e, int32_t degree, ct_sampling *sampling) {
  ct_rule_make(e->dimension, e->domain->simplex, degree, &sampling->rule);
  for (int32_t q = 0; q < sampling->rule.count; q++) {
    ct_element_shape(e, sampling->rule.point[q], &sampling->shape[q]);
  }
}

contact_status ct_elements_require(ct_arena *arena, ct_elements *elements, contact_cell kind) {
  const ct_element_table *table = ct_element_table_of(kind);
  REQUIRE(arena->context, table, "there is no kind of cell with the number %d", kind);
  if (elements->of[kind]) return CONTACT_OK;
  ct_element *e = NULL;
  NEW(arena, e, 1);
  e->kind = kind;
  e->domain = table->domain;
  e->dimension = e->domain->dimension;
  e->nodes = table->nodes;
  e->corners = e->domain->corners;
  e->order = e->nodes > e->corners ? 2 : 1;
  place_nodes(e);
  find_mirror(e);
  for (int32_t f = 0; f < e->domain->faces; f++) {
    const contact_cell face = table->face[e->domain->face[f][0] - 2];
    TRY(ct_elements_require(arena, elements, face));
    e->face[f] = elements->of[face];
    find_face_nodes(e, f);
  }
  read_monomials(e, table->monomials);
  find_coefficients(e);
  sample_at(e, table->degree, &e->stiffness);
  sample_at(e, 2 * e->order + (e->dimension < 3 ? 3 : 1), &e->fine);
  find_recovery(e);
  elements->of[kind] = e;
  return CONTACT_OK;
}

void ct_element_shape(const ct_element *element, const double xi[3], ct_shape *shape) {
  const int32_t n = element->nodes;
  const double power[3][3] = {
      {1, xi[0], xi[0] * xi[0]}, {1, xi[1], xi[1] * xi[1]}, {1, xi[2], xi[2] * xi[2]}};
  const double slope[3][3] = {{0, 1, 2 * xi[0]}, {0, 1, 2 * xi[1]}, {0, 1, 2 * xi[2]}};
  for (int32_t i = 0; i < n; i++) {
    shape->value[i] = shape->slope[0][i] = shape->slope[1][i] = shape->slope[2][i] = 0;
  }
  for (int32_t m = 0; m < n; m++) {
    const int32_t *p = element->power[m];
    const double x = power[0][p[0]];
    const double y = power[1][p[1]];
    const double z = power[2][p[2]];
    const double term[4] = {x * y * z, slope[0][p[0]] * y * z, x * slope[1][p[1]] * z,
                            x * y * slope[2][p[2]]};
    for (int32_t i = 0; i < n; i++) {
      const double c = element->coefficient[m][i];
      shape->value[i] += c * term[0];
      for (int32_t k = 0; k < 3; k++) shape->slope[k][i] += c * term[k + 1];
    }
  }
}

double ct_element_clamp(const ct_element *element, double xi[3]) {
  const int32_t simplex = element->domain->simplex;
  double outside = 0;
  double sum = 0;
  for (int32_t k = 0; k < element->dimension; k++) {
    const double inside = fmin(fmax(xi[k], 0), 1);
    outside = fmax(outside, fabs(xi[k] - inside));
    xi[k] = inside;
    if (k < simplex) sum += inside;
  }
  if (sum > 1) ct_scale(simplex, 1 / sum, xi);
  return fmax(outside, sum - 1);
}
