#include "surface/multipliers.h"

#include "linalg/dense.h"

/* A node needs at least this share of the facet's area. The corners of TRI6 and QUA8, and the node
 * of a quadratic edge on the axis, have none of their own, and borrow from the middle nodes. */
static const double LEAST_SHARE = 0.01;
static const double BORROWED = 0.2;

enum { SCHULZ_STEPS = 16 };

void ct_facet_mass(contact_hypothesis hypothesis, const ct_placed *facet, ct_face_matrix *mass) {
  const ct_sampling *s = &facet->element->fine;
  const int32_t n = facet->element->nodes;
  *mass = (ct_face_matrix){0};
  for (int32_t q = 0; q < s->rule.count; q++) {
    const ct_map map = ct_map_at(facet, &s->shape[q]);
    const double weight = s->rule.weight[q] * vec_length(ct_map_normal(&map)) *
                          fabs(ct_hoop_factor(hypothesis, map.x));
    for (int32_t i = 0; i < n; i++) {
      ct_axpy(n, weight * s->shape[q].value[i], s->shape[q].value, mass->at[i]);
    }
  }
}

double ct_multiplier_areas(int32_t nodes, const ct_face_matrix *basis, const ct_face_matrix *mass,
                           double *area) {
  double total = 0;
  ZERO(area, nodes);
  for (int32_t j = 0; j < nodes; j++) {
    double integral = 0;
    for (int32_t k = 0; k < nodes; k++) integral += mass->at[j][k];
    for (int32_t i = 0; i < nodes; i++) area[i] += basis->at[i][j] * integral;
    total += integral;
  }
  return total;
}

/* The shape functions, with `share` of each middle one moved to both ends of its edge. */
static void lend_to_corners(const ct_element *e, double share, ct_face_matrix *basis) {
  *basis = (ct_face_matrix){0};
  for (int32_t i = 0; i < e->nodes; i++) basis->at[i][i] = 1;
  for (int32_t k = 0; e->order == 2 && k < e->domain->edges; k++) {
    const int32_t middle = e->corners + k;
    basis->at[e->domain->edge[k][0]][middle] = basis->at[e->domain->edge[k][1]][middle] = share;
    basis->at[middle][middle] = 1 - 2 * share;
  }
}

/* Bernstein's polynomials. QUA8 has none, and 3/8 is the least share that keeps it positive. */
static void nowhere_negative(const ct_element *e, ct_face_matrix *basis) {
  lend_to_corners(e, e->kind == CONTACT_QUA8 ? 3.0 / 8 : 1.0 / 4, basis);
  for (int32_t i = 0; e->kind == CONTACT_QUA9 && i < 9; i++) {
    basis->at[i][8] = i < 4 ? 1.0 / 16 : i < 8 ? 1.0 / 8 : 1.0 / 4;
  }
}

static bool shares_suffice(const ct_element *e, const ct_face_matrix *basis,
                           const ct_face_matrix *mass, double *area) {
  const double total = ct_multiplier_areas(e->nodes, basis, mass, area);
  for (int32_t i = 0; i < e->nodes; i++) {
    if (!(area[i] > LEAST_SHARE * total)) return false;
  }
  return true;
}

/* Replaces the functions T N by their duals D (T M)^-T N, D being their integrals. */
static bool make_dual(int32_t n, const ct_face_matrix *mass, const double *area,
                      ct_face_matrix *basis) {
  double moments[CT_MAX_FACE_NODES * CT_MAX_FACE_NODES];
  ct_pivot pivots[CT_MAX_FACE_NODES];
  for (int32_t j = 0; j < n; j++) {
    for (int32_t i = 0; i < n; i++) moments[j * n + i] = ct_dot(n, basis->at[i], mass->at[j]);
  }
  if (!ct_dense_lu(n, moments, pivots)) return false;
  *basis = (ct_face_matrix){0};
  for (int32_t i = 0; i < n; i++) {
    basis->at[i][i] = area[i];
    ct_dense_lu_solve(n, moments, pivots, 1, basis->at[i]);
  }
  return true;
}

static ct_face_matrix product(int32_t n, const ct_face_matrix *a, const ct_face_matrix *b) {
  ct_face_matrix c = {0};
  for (int32_t i = 0; i < n; i++) {
    for (int32_t k = 0; k < n; k++) ct_axpy(n, a->at[i][k], b->at[k], c.at[i]);
  }
  return c;
}

/* Replaces the functions T N by the nearest ones that keep their integrals D and are orthogonal to
 * each other: S^-1/2 T N, for S = T M T' D^-1. The root comes from the iteration of Schulz. */
static void make_orthogonal(int32_t n, const ct_face_matrix *mass, const double *area,
                            ct_face_matrix *basis) {
  for (int32_t step = 0; step < SCHULZ_STEPS; step++) {
    const ct_face_matrix moments = product(n, basis, mass);
    ct_face_matrix correction = {0};
    for (int32_t i = 0; i < n; i++) {
      for (int32_t j = 0; j < n; j++) {
        correction.at[i][j] = (3 * (i == j) - ct_dot(n, moments.at[i], basis->at[j]) / area[j]) / 2;
      }
    }
    *basis = product(n, &correction, basis);
  }
}

void ct_multipliers(const ct_element *element, const ct_face_matrix *mass, bool whole,
                    bool compliant, ct_face_matrix *basis) {
  double area[CT_MAX_FACE_NODES];
  for (int32_t attempt = 0; whole && attempt < 2; attempt++) {
    lend_to_corners(element, attempt * BORROWED, basis);
    if (!shares_suffice(element, basis, mass, area)) continue;
    if (compliant && attempt > 0 && element->dimension == 2) {
      make_orthogonal(element->nodes, mass, area, basis);
      return;
    }
    if (make_dual(element->nodes, mass, area, basis)) return;
  }
  nowhere_negative(element, basis);
}
