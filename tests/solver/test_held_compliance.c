/* A compliance between nodes that supports hold: its force is stiffness x overlap x area. */
#include "solver/solvers.h"
#include "support/planted.h"

static const double OVERLAP = 0.01;

static contact_law soft(double friction, double stiffness, double exponent) {
  return *LAW(.kind = CONTACT_COULOMB, .friction = friction, .stiffness = stiffness,
              .exponent = exponent);
}

/* Two unit blocks with their facing sides held. The upper is pushed in, and dragged along x. */
static contact_model *blocks(contact_cell kind, int32_t n, const contact_law *law) {
  const int32_t d = contact_cell_dimension(kind);
  const ct_vector up = vec_axis(d - 1);
  const ct_vector one = XYZ(1, 1, 1);
  contact_model *model = model_of(stack(grid(kind, XYZ(0), one, CELLS(n, n, n)),
                                        grid(kind, up, vec_add(one, 1, up), CELLS(n, n, n))),
                                  d == 3 ? CONTACT_3D : CONTACT_PLANE_STRAIN, YOUNG, POISSON);
  const char *const sides[] = {"lower.top", "upper.bottom", "lower.bottom", "upper.top"};
  for (int32_t s = 0; s < 4; s++) {
    const ct_vector move = vec_scale(s % 2, vec_add(XYZ(0.002), -OVERLAP, up));
    for (int32_t k = 0; k < d; k++) hold(model, sides[s], (contact_direction)k, move.c[k]);
  }
  touch(model, "upper.bottom", "lower.top", law);
  return model;
}

static void check_blocks(contact_cell kind, int32_t n, contact_law law,
                         const contact_options *options) {
  const int32_t up = contact_cell_dimension(kind) - 1;
  const contact_analysis *analysis = solve(blocks(kind, n, &law), options);
  const double force = law.stiffness * pow(OVERLAP, law.exponent);
  const contact_totals totals = totals_of(analysis, 0);
  CLOSE(totals.force[up], force, 1e-8);
  NEAR(totals.force[0], -law.friction * force, 1e-8 * force);
  CLOSE(reaction_of(analysis, 0).c[up], force, 1e-8);
  CLOSE(reaction_of(analysis, 1).c[up], -force, 1e-8);
  NEAR(reaction_of(analysis, 1).c[0], law.friction * force, 1e-8 * force);
  CLOSE(point_of(analysis, 0, 0).gap, -OVERLAP, 1e-9);
}

TEST(every_solver_finds_the_force_with_or_without_free_unknowns) {
  FOR_SOLVERS(options) {
    for (int32_t n = 1; n <= 2 && claims(options, CONTACT_CAN_COMPLIANCE); n++) {
      check_blocks(CONTACT_QUA4, n, soft(0, 1e4, 1), options);
      check_blocks(CONTACT_QUA4, n, soft(0.3, 1e15, 1.5), options);
      check_blocks(CONTACT_HEX8, n, soft(0.3, 1e4, 0.5), options);
    }
  }
  assert_null(strstr(logged, "the supports win"));
}

/* A loose block, whose base is held only across the floor, hangs on the friction of that overlap.
 */
TEST(its_friction_holds_a_loose_body_up_to_the_limit) {
  const contact_law law = soft(0.3, 1e4, 1);
  FOR_SOLVERS(options) {
    for (int32_t over = 0; over < 2; over++) {
      contact_model *model = model_of(grid(CONTACT_QUA4, XYZ(0), XYZ(1, 1), CELLS(3, 3)),
                                      CONTACT_PLANE_STRAIN, YOUNG, POISSON);
      hold(model, "bottom", CONTACT_Y, -OVERLAP);
      press(model, "left", over ? 33 : 27);
      on_floor(model, "bottom", &law);
      contact_analysis *analysis = analyse(model, options);
      if (over) {
        if (index_ == 0) assert_int_not_equal(attempt(analysis).outcome, CONTACT_CONVERGED);
        continue;
      }
      (void)advance(analysis);
      CLOSE(totals_of(analysis, 0).force[0], -27, 1e-7);
      CLOSE(totals_of(analysis, 0).force[1], 100, 1e-7);
    }
  }
}

/* Two nodes on springs of 2 along x and 4 along y, each above a floor, with areas of 3. The first
 * is held 0.5 inside it. */
static contact_system *two_nodes(void) {
  const contact_matrix k =
      CONTACT_STRUCT(contact_matrix, .format = CONTACT_DENSE, .rows = 4, .columns = 4,
                     .values = (double[]){2, 0, 0, 0, 0, 4, 0, 0, 0, 0, 2, 0, 0, 0, 0, 4});
  contact_matrix h = k;
  h.values = (double[]){0, 1, 0, 0, 1, 0, 0, 0, 0, 0, 0, 1, 0, 0, 1, 0};
  contact_system *system = NULL;
  OK(contact_system_create(context, 2, &k, &h, &system));
  OK(ct_defer(arena, ct_arena_release, system));
  OK(contact_system_set_areas(system, (double[]){3, 3}));
  OK(contact_system_set_load(system, (double[]){5, 0, 0, -17}));
  OK(contact_system_set_fixed(system, 1, (int32_t[]){1}, 0, (double[]){-0.5}));
  return system;
}

static void check_nodes(contact_solver *solver, double stiffness, double *u) {
  contact_report report = {.size = sizeof report};
  double force[4];
  OK(contact_solver_solve(solver, &report));
  OK(contact_solver_get_forces(solver, force));
  OK(contact_solver_get_displacements(solver, u));
  const double held = stiffness * 0.5 * 3;
  NEAR(force[0], held, 1e-7);
  NEAR(force[1], -fmin(0.2 * held, 5), 1e-7);
  NEAR(force[2], stiffness > 0 ? 17 * 3 * stiffness / (4 + 3 * stiffness) : 17, 1e-7);
  NEAR(u[0], fmax(5 - 0.2 * held, 0) / 2, 1e-7);
}

TEST(a_host_switches_it_on_and_off_between_solves) {
  const double stiffness[] = {0, 10, 40, 0, 10};
  FOR_SOLVERS(options) {
    contact_system *system = two_nodes();
    contact_solver *solver = solver_of(system, options);
    for (int32_t i = 0; i < COUNT_OF(stiffness); i++) {
      const contact_law law = soft(0.2, stiffness[i], 1);
      double values[4];
      OK(contact_system_set_law(system, 0, 2, &law));
      check_nodes(solver, stiffness[i], values);
      OK(contact_solver_get_reactions(solver, values));
      NEAR(values[1], -0.5 * (4 + 3 * stiffness[i]), 1e-7);
    }
  }
}

TEST(it_outlasts_the_elimination_of_the_supports) {
  const contact_law law = soft(0.2, 10, 1);
  contact_system *system = two_nodes();
  contact_system *reduced = NULL;
  double u[3];
  OK(contact_system_set_law(system, 0, 2, &law));
  OK(contact_system_eliminate_fixed(system, &reduced));
  OK(ct_defer(arena, ct_arena_release, reduced));
  check_nodes(solver_of(reduced, NULL), 10, u);
}

RUN_TESTS(CASE(every_solver_finds_the_force_with_or_without_free_unknowns),
          CASE(its_friction_holds_a_loose_body_up_to_the_limit),
          CASE(a_host_switches_it_on_and_off_between_solves),
          CASE(it_outlasts_the_elimination_of_the_supports))
