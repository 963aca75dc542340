/* The verdict on matrices as host codes bring them: penalties, weak springs, no coordinates. */
#include "solver/solvers.h"
#include "support/planted.h"

/* A square truss of SIDE x SIDE nodes and unit spacing, braced both ways, on a floor. */
enum { SIDE = 5, NODES = SIDE * SIDE, UNKNOWNS = 2 * NODES, TOP = NODES - SIDE };

typedef struct host {
  int32_t unknowns;
  double k[(UNKNOWNS + 1) * (UNKNOWNS + 1)], load[UNKNOWNS + 1], x[UNKNOWNS];
} host;

static double *entry(host *h, int32_t i, int32_t j) { return &h->k[i * h->unknowns + j]; }

static void add_bar(host *h, int32_t a, int32_t b) {
  const double along[2] = {h->x[2 * b] - h->x[2 * a], h->x[2 * b + 1] - h->x[2 * a + 1]};
  const int32_t unknown[4] = {2 * a, 2 * a + 1, 2 * b, 2 * b + 1};
  const double strain[4] = {-along[0], -along[1], along[0], along[1]};
  for (int32_t i = 0; i < 16; i++)
    *entry(h, unknown[i / 4], unknown[i % 4]) += YOUNG / 3 * strain[i / 4] * strain[i % 4];
}

static host *truss(int32_t extra) {
  host *h = ARRAY(host, 1);
  h->unknowns = UNKNOWNS + extra;
  for (int32_t j = 0; j < UNKNOWNS; j++) {
    const int32_t place = j % 2 ? j / 2 / SIDE : j / 2 % SIDE;
    h->x[j] = place;
  }
  for (int32_t a = 0; a < NODES; a++) {
    for (int32_t b = a + 1; b < NODES; b++) {
      if (hypot(h->x[2 * b] - h->x[2 * a], h->x[2 * b + 1] - h->x[2 * a + 1]) < 1.5)
        add_bar(h, a, b);
    }
  }
  return h;
}

static contact_system *system_of(const host *h, double friction, bool coordinates) {
  double *rows = ARRAY(double, h->unknowns * 2 * SIDE);
  for (int32_t c = 0; c < 2 * SIDE; c++) rows[c * h->unknowns + (c % 2 ? c - 1 : c + 1)] = 1;
  const contact_matrix k =
      CONTACT_STRUCT(contact_matrix, .format = CONTACT_DENSE, .rows = h->unknowns,
                     .columns = h->unknowns, .values = h->k);
  const contact_matrix constraints =
      CONTACT_STRUCT(contact_matrix, .format = CONTACT_DENSE, .rows = h->unknowns,
                     .columns = 2 * SIDE, .values = rows);
  contact_system *system = NULL;
  OK(contact_system_create(context, 2, &k, &constraints, &system));
  OK(ct_defer(arena, ct_arena_release, system));
  OK(contact_system_set_law(system, 0, SIDE, COULOMB(friction)));
  OK(contact_system_set_load(system, h->load));
  if (coordinates) OK(contact_system_set_coordinates(system, h->x));
  return system;
}

static contact_outcome outcome_of(contact_solver *solver) {
  contact_report report = {.size = sizeof report};
  OK(contact_solver_solve(solver, &report));
  return report.outcome;
}

static double *forces_of(contact_solver *solver) {
  double *forces = ARRAY(double, 2 * SIDE);
  assert_int_equal(outcome_of(solver), CONTACT_CONVERGED);
  OK(contact_solver_get_forces(solver, forces));
  return forces;
}

static const double MOVE[2] = {2e-3, -1e-3};

static double *forces_with_fixed_top(void) {
  contact_system *system = system_of(truss(0), 0.3, false);
  int32_t fixed[2 * SIDE];
  double values[2 * SIDE];
  for (int32_t k = 0; k < 2 * SIDE; k++) {
    fixed[k] = 2 * TOP + k;
    values[k] = MOVE[k % 2];
  }
  OK(contact_system_set_fixed(system, 2 * SIDE, fixed, 0, values));
  return forces_of(solver_of(system, NULL));
}

static host *truss_with_penalty(double penalty, bool uncoupled) {
  host *h = truss(0);
  for (int32_t j = 2 * TOP; j < UNKNOWNS; j++) {
    for (int32_t i = 0; uncoupled && i < UNKNOWNS; i++) {
      h->load[i] -= i < 2 * TOP ? *entry(h, i, j) * MOVE[j % 2] : 0;
      *entry(h, i, j) = *entry(h, j, i) = 0;
    }
    *entry(h, j, j) = penalty;
    h->load[j] = penalty * MOVE[j % 2];
  }
  return h;
}

TEST(a_penalty_on_the_diagonal_acts_as_a_support_for_every_solver) {
  const double *expected = forces_with_fixed_top();
  const double penalties[] = {1e30, 1e20, 1e8 * YOUNG};
  for (int32_t k = 0; k < 4 * COUNT_OF(penalties); k++) {
    const contact_system *system =
        system_of(truss_with_penalty(penalties[k / 4], k & 1), 0.3, k & 2);
    FOR_SOLVERS(options) {
      const double *forces = forces_of(solver_of(system, options));
      for (int32_t i = 0; i < 2 * SIDE; i++) NEAR(forces[i], expected[i], 1e-5 * expected[4]);
    }
  }
}

TEST(a_penalty_follows_the_load_and_gives_way_to_a_fixed_value) {
  host *h = truss_with_penalty(1e30, false);
  contact_system *system = system_of(h, 0.3, true);
  contact_solver *solver = solver_of(system, NULL);
  double u[UNKNOWNS];
  h->load[UNKNOWNS - 1] *= 2;
  OK(contact_system_set_fixed(system, 1, (int32_t[]){2 * TOP}, 0, (double[]){5e-4}));
  OK(contact_system_set_load(system, h->load));
  (void)forces_of(solver);
  OK(contact_solver_get_displacements(solver, u));
  CLOSE(u[2 * TOP], 5e-4, 1e-12);
  CLOSE(u[2 * TOP + 1], MOVE[1], 1e-12);
  CLOSE(u[UNKNOWNS - 1], 2 * MOVE[1], 1e-12);
}

static host *pushed_truss(double push) {
  host *h = truss(0);
  for (int32_t node = TOP; node < NODES; node++) {
    h->load[2 * node] = push;
    h->load[2 * node + 1] = -1;
  }
  return h;
}

TEST(the_limit_of_sliding_is_sharp_without_coordinates) {
  const double *forces = forces_of(solver_of(system_of(pushed_truss(0.2997), 0.3, false), NULL));
  double shear = 0;
  for (int32_t i = 0; i < SIDE; i++) shear += forces[2 * i + 1];
  CLOSE(shear, -0.2997 * SIDE, 1e-8);

  const contact_system *beyond = system_of(pushed_truss(0.3003), 0.3, false);
  assert_int_equal(outcome_of(solver_of(beyond, NULL)), CONTACT_NO_EQUILIBRIUM);
  FOR_SOLVERS(options)
  assert_int_not_equal(outcome_of(solver_of(beyond, options)), CONTACT_CONVERGED);
}

/* The springs alone hold the push, and the body is rigid beside them. */
TEST(weak_ground_springs_are_not_taken_for_round_off) {
  const double springs[] = {1e-13, 2e-13, 1e-12, 1e-10};
  for (int32_t k = 0; k < 2 * COUNT_OF(springs); k++) {
    host *h = pushed_truss(1e-3);
    double u[UNKNOWNS];
    for (int32_t j = 0; j < UNKNOWNS; j++) *entry(h, j, j) += springs[k / 2] * YOUNG;
    contact_solver *solver = solver_of(system_of(h, 0, k % 2), NULL);
    (void)forces_of(solver);
    OK(contact_solver_get_displacements(solver, u));
    CLOSE(u[0], 1e-3 * SIDE / (NODES * springs[k / 2] * YOUNG), 0.01);
  }
  assert_null(strstr(logged, "removed"));
}

TEST(a_multiplier_or_a_pressure_in_the_stiffness_is_named) {
  for (int32_t k = 0; k < 2; k++) {
    host *h = truss(1);
    for (int32_t j = 2 * TOP; j < UNKNOWNS; j++) {
      *entry(h, j, j) += YOUNG;
      *entry(h, j, UNKNOWNS) = *entry(h, UNKNOWNS, j) = k ? 0.9 * YOUNG : 1;
      h->load[j] = -1;
    }
    /* With this diagonal entry, no two unknowns alone show it. */
    *entry(h, UNKNOWNS, UNKNOWNS) = k * YOUNG;
    contact_report report = {.size = sizeof report};
    const contact_system *system = system_of(h, 0.3, false);
    REFUSED(contact_solver_solve(solver_of(system, NULL), &report), "Lagrange multiplier");
    if (k == 0) {
      FOR_SOLVERS(options)
      REFUSED(contact_solver_solve(solver_of(system, options), &report), "Lagrange multiplier");
    }
  }
  assert_null(strstr(logged, "removed"));
}

/* A method that claims a solution in which nothing touches and nothing is loaded. */
static contact_status claim_too_much(contact_problem *problem, const contact_options *options,
                                     void *state) {
  (void)options;
  (void)state;
  const double nothing[2 * SIDE] = {0};
  int32_t stop = 0;
  return contact_problem_submit(problem, nothing, nothing, &stop);
}

TEST(a_residual_of_zero_is_not_taken_on_trust) {
  const contact_method method =
      CONTACT_STRUCT(contact_method, .name = "careless", .summary = "wrong", .max_iterations = 5,
                     .abilities = CONTACT_CAN_COULOMB | CONTACT_CAN_2D | CONTACT_CAN_STIFFNESS,
                     .solve = claim_too_much);
  OK(contact_context_add_solver(context, &method));
  contact_solver *solver = solver_of(system_of(pushed_truss(0), 0.3, true), options_of("careless"));
  assert_int_equal(outcome_of(solver), CONTACT_NOT_CONVERGED);
  CONTAINS(contact_context_message(context), "met its tolerance, but");
}

RUN_TESTS(CASE(a_penalty_on_the_diagonal_acts_as_a_support_for_every_solver),
          CASE(a_penalty_follows_the_load_and_gives_way_to_a_fixed_value),
          CASE(the_limit_of_sliding_is_sharp_without_coordinates),
          CASE(weak_ground_springs_are_not_taken_for_round_off),
          CASE(a_multiplier_or_a_pressure_in_the_stiffness_is_named),
          CASE(a_residual_of_zero_is_not_taken_on_trust))
