#include <signal.h>
#include <stdlib.h>

#include "grids.h"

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

static bool has_metis(void) {
  const ct_graph g = random_graph(3, 0, 1, 1);
  int32_t order[3];
  ct_fill fill;
  return ct_order(context, &g, CT_ORDER_METIS, order, &fill) != CONTACT_ERROR_UNSUPPORTED;
}

static void check_ordering(const ct_graph *g, ct_ordering kind) {
  const int32_t n = g->vertices;
  int32_t *order = ARRAY(int32_t, n);
  bool *seen = ARRAY(bool, n);
  ct_fill fill;
  OK(ct_order(context, g, kind, order, &fill));
  for (int32_t k = 0; k < n; k++) {
    assert_false(seen[order[k]]);
    seen[order[k]] = true;
    if (k >= n - g->border) assert_int_equal(order[k], k);
  }
  const ct_fill expected = eliminate(g, order);
  NEAR(fill.entries, expected.entries, 0);
  NEAR(fill.flops, expected.flops, 0);
}

TEST(fill_is_that_of_the_elimination) {
  for (int32_t n = 0; n < 80; n++) {
    const ct_graph g = random_graph(n, n % 5 == 1 ? n : n % 3 * n / 8, 0.02 * (n % 7), n);
    check_ordering(&g, CT_ORDER_AUTO);
    if (has_metis()) check_ordering(&g, CT_ORDER_METIS);
  }
}

TEST(dissection_takes_any_graph_with_any_coordinates) {
  static const double densities[] = {0, 0.002, 0.01, 1};
  static const double scales[] = {1, 0, 1e308, NAN};
  for (int32_t k = 0; k < 16; k++) {
    ct_graph g = random_graph(k < 12 ? 450 : 230, k % 3 * 10, densities[k / 4], k);
    g.dimension = 2 + k % 2;
    g.coordinates = random_vector(3 * g.vertices, k);
    for (int32_t i = 0; i < 3 * g.vertices; i++) g.coordinates[i] *= scales[k % 4];
    check_ordering(&g, CT_ORDER_COORDINATES);
  }
}

TEST(an_ordering_by_coordinates_needs_them) {
  const ct_graph g = random_graph(3, 0, 1, 1);
  int32_t order[3];
  ct_fill fill;
  FAILS(ct_order(context, &g, CT_ORDER_COORDINATES, order, &fill), CONTACT_ERROR_UNSUPPORTED,
        "needs the coordinates");
}

static ct_plan plan_of(const ct_symmetric *a, ct_ordering kind) {
  ct_plan plan;
  OK(ct_cholesky_plan(arena, a, kind, &plan));
  return plan;
}

/* George's dissection of an n x n mesh takes 829 n^3 / 84 multiplications, less lower terms. A
 * multiplication is two flops, and two unknowns at a node make eight times as many. */
TEST(a_square_takes_no_more_than_the_classical_count) {
  const int32_t n = 64;
  const ct_symmetric a = grid_matrix((grid){n, n, 0, 1, false, 1});
  assert_true(plan_of(&a, CT_ORDER_AUTO).fill.flops < 16 * 829.0 / 84 * n * n * n);
}

/* Grades the mesh a hundredfold and winds it round an axis that is skew to all others. */
static ct_symmetric distorted(ct_symmetric a, double length) {
  const int32_t d = a.dimension;
  double *x = ARRAY(double, a.order);
  for (int32_t i = 0; i < a.order - a.border; i += d) {
    const double *from = a.coordinates + i;
    const double angle = 5 * from[0] / length;
    const double radius = 100 + pow(100, from[1] / length);
    x[i] = radius * cos(angle);
    x[i + 1] = radius * sin(angle);
    if (d == 3) x[i + 2] = from[2] + 0.5 * x[i] - 0.3 * x[i + 1];
  }
  a.coordinates = x;
  return a;
}

TEST(dissection_beats_minimum_degree_in_space_whatever_the_shape) {
  const ct_symmetric cube = grid_matrix((grid){14, 14, 14, 1, true, 1});
  const ct_symmetric wound = distorted(cube, 14);
  const double straight = plan_of(&cube, CT_ORDER_AUTO).fill.flops;
  assert_true(straight < 0.7 * plan_of(&cube, CT_ORDER_AMD).fill.flops);
  assert_true(plan_of(&wound, CT_ORDER_AUTO).fill.flops < 1.25 * straight);
}

/* The best first separator is one line of nodes along the cells' edges. It ends the order. */
TEST(separators_of_quadratic_cells_are_one_node_thick) {
  const ct_symmetric a = grid_matrix((grid){41, 31, 0, 2, false, 1});
  const ct_plan plan = plan_of(&a, CT_ORDER_COORDINATES);
  const double x = a.coordinates[plan.unknown[plan.count - 1] - 1];
  NEAR(fmod(x, 2), 0, 0);
  for (int32_t k = plan.count - 2 * 63; k < plan.count; k += 2) {
    NEAR(a.coordinates[plan.unknown[k]], x, 0);
  }
}

TEST(threads_do_not_change_the_order) {
  const ct_symmetric a = distorted(grid_matrix((grid){110, 110, 0, 1, true, 1}), 110);
  OK(contact_context_set_threads(context, 1));
  const ct_plan alone = plan_of(&a, CT_ORDER_COORDINATES);
  OK(contact_context_set_threads(context, 3));
  const ct_plan shared = plan_of(&a, CT_ORDER_COORDINATES);
  assert_memory_equal(alone.unknown, shared.unknown, a.order * sizeof *alone.unknown);
}

static void hosts_handler(int signal, siginfo_t *info, void *data) {
  (void)signal;
  (void)info;
  (void)data;
}

TEST(metis_leaves_random_numbers_and_signals_alone) {
  if (!has_metis()) skip();
  const ct_symmetric a = grid_matrix((grid){20, 20, 0, 1, false, 1});
  struct sigaction ours = {.sa_sigaction = hosts_handler, .sa_flags = SA_SIGINFO | SA_RESTART};
  struct sigaction old;
  struct sigaction after;
  sigaction(SIGTERM, &ours, &old);
  srandom(7); /* NOLINT(cert-msc32-c,cert-msc51-cpp): the sequence is to repeat. */
  const long expected = random();
  srandom(7); /* NOLINT(cert-msc32-c,cert-msc51-cpp) */
  plan_of(&a, CT_ORDER_METIS);
  sigaction(SIGTERM, &old, &after);
  assert_int_equal(random(), expected);
  assert_true(after.sa_sigaction == hosts_handler);
  assert_int_equal(after.sa_flags & ours.sa_flags, ours.sa_flags);
}

RUN_TESTS(CASE(fill_is_that_of_the_elimination),
          CASE(dissection_takes_any_graph_with_any_coordinates),
          CASE(an_ordering_by_coordinates_needs_them),
          CASE(a_square_takes_no_more_than_the_classical_count),
          CASE(dissection_beats_minimum_degree_in_space_whatever_the_shape),
          CASE(separators_of_quadratic_cells_are_one_node_thick),
          CASE(threads_do_not_change_the_order),
          CASE(metis_leaves_random_numbers_and_signals_alone))
