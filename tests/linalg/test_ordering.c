#include "linalg/ordering.h"
#include "support/check.h"

static ct_graph random_graph(int32_t n, int32_t border, double density, uint64_t seed) {
  ct_graph g = {n, border, ARRAY(int64_t, n + 1), ARRAY(int32_t, n * n), ARRAY(int32_t, n),
                0, NULL};
  bool *edge = ARRAY(bool, n *n);
  for (int32_t i = 0; i < n; i++) {
    for (int32_t j = 0; j < i; j++) edge[i * n + j] = edge[j * n + i] = uniform(&seed) < density;
  }
  for (int32_t i = 0; i < n; i++) {
    g.weight[i] = 1 + (int32_t)(3 * uniform(&seed));
    g.start[i + 1] = g.start[i];
    for (int32_t j = 0; j < n; j++) {
      if (edge[i * n + j]) g.neighbour[g.start[i + 1]++] = j;
    }
  }
  return g;
}

/* Plays the elimination on a table of edges. */
static ct_fill eliminate(const ct_graph *g, const int32_t *order) {
  const int32_t n = g->vertices;
  bool *edge = ARRAY(bool, n *n);
  ct_fill fill = {0};
  for (int32_t v = 0; v < n; v++) {
    FOR_EDGES(e, g, v) edge[v * n + g->neighbour[e]] = true;
  }
  for (int32_t k = 0; k < n; k++) {
    const bool *row = edge + order[k] * n;
    double length = 0;
    for (int32_t i = k + 1; i < n; i++) {
      if (!row[order[i]] && k < n - g->border) continue;
      length += g->weight[order[i]];
      for (int32_t j = 0; j < n; j++) edge[order[i] * n + j] |= row[j];
    }
    for (int32_t i = 1; i <= g->weight[order[k]]; i++) {
      fill.entries += length + i;
      fill.flops += (length + i) * (length + i);
    }
  }
  return fill;
}

TEST(fill_is_that_of_the_elimination) {
  for (int32_t n = 0; n < 80; n++) {
    const ct_graph g = random_graph(n, n % 5 == 1 ? n : n % 3 * n / 8, 0.02 * (n % 7), n);
    int32_t *order = ARRAY(int32_t, n);
    bool *seen = ARRAY(bool, n);
    ct_fill fill;
    OK(ct_order(context, &g, CT_ORDER_AUTO, order, &fill));
    for (int32_t k = 0; k < n; k++) {
      assert_false(seen[order[k]]);
      seen[order[k]] = true;
      if (k >= n - g.border) assert_int_equal(order[k], k);
    }
    const ct_fill expected = eliminate(&g, order);
    NEAR(fill.entries, expected.entries, 0);
    NEAR(fill.flops, expected.flops, 0);
  }
}

RUN_TESTS(CASE(fill_is_that_of_the_elimination))
