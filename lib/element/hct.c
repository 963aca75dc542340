#include "element/hct.h"

ct_hct ct_hct_place(ct_vector a, ct_vector b, ct_vector c) {
  ct_hct hct = {.corner = {a, b, c},
                .centroid = vec_scale(1.0 / 3, vec_add(vec_add(a, 1, b), 1, c)),
                .area = vec_cross(vec_minus(b, a), vec_minus(c, a)).c[2] / 2};
  for (int32_t i = 0; i < 3; i++) {
    const ct_vector side = vec_minus(hct.corner[(i + 1) % 3], hct.corner[i]);
    hct.length[i] = vec_length(side);
    hct.tangent[i] = vec_scale(1 / hct.length[i], side);
  }
  return hct;
}

static double slope(const double *phi, int32_t corner, ct_vector along) {
  return phi[3 * corner + 1] * along.c[0] + phi[3 * corner + 2] * along.c[1];
}

/* The Bezier ordinates of phi. */
typedef struct net {
  double side[3][4]; /* Along each side. */
  double face[3];    /* In the middle of each third. */
  double ray[3][2];  /* Between each corner and the centroid. */
  double centre;
} net;

/* The ordinates next to a corner lie in its tangent plane. That in a third gives the slope of its
 * side, and those round the centroid make phi smooth across the rays. */
static net make_net(const ct_hct *hct, const double *phi) {
  net n = {.centre = 0};
  for (int32_t i = 0; i < 3; i++)
    n.ray[i][0] = phi[3 * i] + slope(phi, i, vec_minus(hct->centroid, hct->corner[i])) / 3;
  for (int32_t i = 0; i < 3; i++) {
    const int32_t j = (i + 1) % 3;
    const ct_vector t = hct->tangent[i];
    const double length = hct->length[i];
    const ct_vector inwards = vec_add(vec_minus(hct->centroid, hct->corner[i]), -length / 2, t);
    double *b = n.side[i];
    b[0] = phi[3 * i];
    b[1] = b[0] + length * slope(phi, i, t) / 3;
    b[3] = phi[3 * j];
    b[2] = b[3] - length * slope(phi, j, t) / 3;
    const double rise = vec_dot(inwards, ct_outward(t)) * phi[CT_HCT_SLOPES + i] +
                        vec_dot(inwards, t) * 0.75 * (b[3] + b[2] - b[1] - b[0]) / length;
    n.face[i] =
        2 * rise / 3 + (b[0] + 3 * (b[1] + b[2]) + b[3]) / 4 - (n.ray[i][0] + n.ray[j][0]) / 2;
  }
  for (int32_t i = 0; i < 3; i++) {
    n.ray[i][1] = (n.ray[i][0] + n.face[i] + n.face[(i + 2) % 3]) / 3;
    n.centre += n.ray[i][1] / 3;
  }
  return n;
}

void ct_hct_stress(const ct_hct *hct, const double *phi, ct_hct_tensors *stress) {
  const net n = make_net(hct, phi);
  const double scale = 13.5 / (hct->area * hct->area); /* 6 / (twice the area of a third)^2 */
  for (int32_t i = 0; i < 3; i++) {
    const int32_t j = (i + 1) % 3;
    const double *b = n.side[i];
    const double *p = n.ray[i];
    const double *q = n.ray[j];
    /* Second differences at each corner: twice towards i, towards both, and twice towards j. */
    const double second[3][3] = {
        {b[0] - 2 * p[0] + p[1], b[1] - p[0] - n.face[i] + p[1], b[2] - 2 * n.face[i] + p[1]},
        {b[1] - 2 * n.face[i] + q[1], b[2] - n.face[i] - q[0] + q[1], b[3] - 2 * q[0] + q[1]},
        {p[0] - 2 * p[1] + n.centre, n.face[i] - p[1] - q[1] + n.centre,
         q[0] - 2 * q[1] + n.centre}};
    const ct_vector u = vec_minus(hct->centroid, hct->corner[j]);
    const ct_vector v = vec_minus(hct->corner[i], hct->centroid);
    for (int32_t k = 0; k < 3; k++) {
      for (int32_t c = 0; c < 3; c++) {
        const int32_t r = c == 1;
        const int32_t s = c > 0;
        stress->at[i][k][c] =
            scale * (second[k][0] * u.c[r] * u.c[s] + second[k][2] * v.c[r] * v.c[s] +
                     second[k][1] * (u.c[r] * v.c[s] + v.c[r] * u.c[s]));
      }
    }
  }
}

void ct_hct_basis(const ct_hct *hct, ct_hct_tensors basis[CT_HCT_UNKNOWNS]) {
  for (int32_t k = 0; k < CT_HCT_UNKNOWNS; k++) {
    double phi[CT_HCT_UNKNOWNS] = {0};
    phi[k] = 1;
    ct_hct_stress(hct, phi, &basis[k]);
  }
}

void ct_hct_weigh(const ct_hct *hct, ct_hct_tensors *strain) {
  const double weight = hct->area / 36;
  for (int32_t i = 0; i < 3; i++) {
    double(*at)[3] = strain->at[i];
    for (int32_t c = 0; c < 3; c++) {
      const double sum = at[0][c] + at[1][c] + at[2][c];
      for (int32_t k = 0; k < 3; k++) at[k][c] = weight * (at[k][c] + sum);
    }
  }
}

/* The normal traction is phi_ss, and the shear is -phi_ns. */
ct_ends ct_hct_forces(const ct_hct *hct, const double *phi, int32_t side) {
  const int32_t next = (side + 1) % 3;
  const ct_vector t = hct->tangent[side];
  const ct_vector n = ct_outward(t);
  const double chord = 3 * (phi[3 * next] - phi[3 * side]) / hct->length[side];
  const double along[2] = {slope(phi, side, t), slope(phi, next, t)};
  const double across[2] = {slope(phi, side, n), slope(phi, next, n)};
  ct_ends forces;
  for (int32_t end = 0; end < 2; end++) {
    const double sign = 1 - 2 * end;
    const double normal = sign * (chord - 2 * along[end] - along[1 - end]);
    const double shear =
        sign * (1.5 * across[end] + 0.5 * across[1 - end] - 2 * phi[CT_HCT_SLOPES + side]);
    for (int32_t k = 0; k < 2; k++) forces.at[end][k] = normal * n.c[k] + shear * t.c[k];
  }
  return forces;
}

/* The reverse of ct_hct_forces: carries phi from the start of a side to its end. */
static void integrate(const ct_hct *hct, const ct_ends *forces, int32_t side, double *phi) {
  const int32_t next = (side + 1) % 3;
  const ct_vector t = hct->tangent[side];
  const ct_vector n = ct_outward(t);
  const ct_vector first = vec_load(2, forces->at[0]);
  phi[3 * next + 1] = phi[3 * side + 1] - (first.c[1] + forces->at[1][1]);
  phi[3 * next + 2] = phi[3 * side + 2] + (first.c[0] + forces->at[1][0]);
  const double mean_slope = (vec_dot(first, n) + 2 * slope(phi, side, t) + slope(phi, next, t)) / 3;
  phi[3 * next] = phi[3 * side] + hct->length[side] * mean_slope;
  phi[CT_HCT_SLOPES + side] =
      (3 * slope(phi, side, n) + slope(phi, next, n) - 2 * vec_dot(first, t)) / 4;
}

void ct_hct_balance(const ct_hct *hct, const ct_ends forces[3], int32_t open, double *phi) {
  ZERO(phi, CT_HCT_UNKNOWNS);
  for (int32_t k = 1; k < 3; k++) integrate(hct, &forces[(open + k) % 3], (open + k) % 3, phi);
  phi[CT_HCT_SLOPES + open] = slope(phi, open, ct_outward(hct->tangent[open])) / 2;
}
