/* Matrices with the patterns of finite element meshes. */
#ifndef TEST_GRIDS_H
#define TEST_GRIDS_H

#include "linalg/direct/cholesky.h"
#include "support/check.h"

/* A box of cells with `degree` + 1 nodes along each edge; nz is 0 in the plane. */
typedef struct grid {
  int32_t nx, ny, nz, degree;
  bool bordered; /* Whether each unknown on the side y = 0 has a partner in the border. */
  double shift;  /* Added to the diagonal; without it the matrix is singular. */
} grid;

/* A spring of random stiffness between two unknowns. */
static inline void add_spring(ct_triplets *t, int32_t i, int32_t j, uint64_t *seed) {
  const double stiffness = 0.5 + uniform(seed);
  OK(ct_triplets_add(t, i, i, stiffness));
  OK(ct_triplets_add(t, j, j, stiffness));
  OK(ct_triplets_add(t, MAX(i, j), MIN(i, j), -stiffness));
}

static inline bool share_cell(int32_t a, int32_t b, int32_t degree) {
  return MAX(a, b) <= (MIN(a, b) / degree + 1) * degree;
}

/* Springs join all the unknowns of each cell. */
static inline ct_symmetric grid_matrix(grid g) {
  const int32_t d = g.nz > 0 ? 3 : 2;
  const int32_t size[3] = {g.nx * g.degree + 1, g.ny * g.degree + 1, g.nz * g.degree + 1};
  const int32_t nodes = size[0] * size[1] * size[2];
  const int32_t span = 2 * g.degree + 1;
  const int32_t order = d * (nodes + g.bordered * size[0] * size[2]);
  ct_triplets t = {arena, order, order, 0, NULL};
  double *x = ARRAY(double, d *nodes);
  uint64_t seed = 1;
  int32_t partner = d * nodes;
  for (int32_t v = 0; v < nodes; v++) {
    const int32_t at[3] = {v % size[0], v / size[0] % size[1], v / size[0] / size[1]};
    for (int32_t near = 0; near < span * span * span; near++) {
      const int32_t to[3] = {at[0] + near % span - g.degree, at[1] + near / span % span - g.degree,
                             at[2] + near / span / span - g.degree};
      const int32_t w = to[0] + size[0] * (to[1] + size[1] * to[2]);
      bool joined = w >= v;
      for (int32_t k = 0; k < 3; k++) {
        joined = joined && to[k] >= 0 && to[k] < size[k] && share_cell(at[k], to[k], g.degree);
      }
      for (int32_t k = 0; joined && k < d * d; k++) {
        if (d * w + k / d > d * v + k % d) add_spring(&t, d * w + k / d, d * v + k % d, &seed);
      }
    }
    for (int32_t k = 0; k < d; k++) {
      x[d * v + k] = at[k];
      OK(ct_triplets_add(&t, d * v + k, d * v + k, g.shift));
      if (g.bordered && at[1] == 0) add_spring(&t, partner++, d * v + k, &seed);
    }
  }
  ct_sparse *lower = ARRAY(ct_sparse, 1);
  OK(ct_triplets_compress(arena, &t, lower));
  return (ct_symmetric){order, {lower, NULL}, order - d * nodes, NULL, x, d};
}

static inline double *random_vector(int32_t n, uint64_t seed) {
  double *x = ARRAY(double, n);
  for (int32_t i = 0; i < n; i++) x[i] = 2 * uniform(&seed) - 1;
  return x;
}

static inline double largest_difference(int32_t n, const double *x, const double *y) {
  double largest = 0;
  for (int32_t i = 0; i < n; i++) {
    assert_true(isfinite(x[i] - y[i]));
    largest = fmax(largest, fabs(x[i] - y[i]));
  }
  return largest;
}

#endif
