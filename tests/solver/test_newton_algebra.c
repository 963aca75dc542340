/* The default solver on given matrices: its central path, condensed systems and FCLIB's measure. */
#include "linalg/dense.h"
#include "solver/newton/interior.h"
#include "support/planted.h"
#include "support/scene.h"

#define DENSE(m, n, a)                                                                             \
  (&CONTACT_STRUCT(contact_matrix, .format = CONTACT_DENSE, .rows = (m), .columns = (n),           \
                   .values = (a)))

static contact_system *kept(contact_system *system) {
  OK(ct_defer(arena, ct_arena_release, system));
  return system;
}

static double *forces_of(const contact_system *system, const contact_options *options,
                         contact_report *report) {
  contact_solver *solver = solver_of(system, options);
  double *force = ARRAY(double, contact_system_dimension(system) * contact_system_points(system));
  *report = (contact_report){.size = sizeof *report};
  OK(contact_solver_solve(solver, report));
  OK(contact_solver_get_forces(solver, force));
  return force;
}

static contact_status follow_path_alone(contact_problem *p, const contact_options *options,
                                        void *state) {
  (void)options;
  (void)state;
  ct_tangent *tangent = NULL;
  ct_interior *interior = NULL;
  ct_iterate at = {0};
  OK(ct_tangent_create(arena, p, &tangent));
  OK(ct_iterate_create(arena, p->rows, &at));
  OK(contact_problem_respond(p, at.x, at.force, at.gap));
  OK(ct_interior_create(arena, tangent, &at, 10, 10, &interior));
  double length = 1;
  for (int32_t stop = 0; !stop && length > 0;) {
    OK(ct_interior_step(interior, &at, &length));
    OK(contact_problem_submit(p, at.force, at.gap, &stop));
  }
  return CONTACT_OK;
}

TEST(the_central_path_leads_to_the_solution_of_every_law) {
  OK(contact_context_add_solver(context,
                                &CONTACT_STRUCT(contact_method, .name = "path", .summary = "",
                                                .abilities = UINT32_MAX, .max_iterations = 25,
                                                .solve = follow_path_alone)));
  contact_options *options = options_of("path");
  OK(contact_options_set(options, "tolerance", 1e-6));
  const contact_law laws[] = {
      *COULOMB(0.3),
      *COULOMB(0),
      *LAW(.kind = CONTACT_TRESCA, .shear_bound = 0.4),
      *LAW(.kind = CONTACT_TIED),
      *LAW(.kind = CONTACT_COULOMB, .friction = 0.2, .stiffness = 3, .exponent = 2),
      *LAW(.stiffness = 3, .exponent = 0.5)};
  for (int32_t k = 0; k < 8; k++) {
    const planted *problem =
        PLANT(.seed = 1 + k, .dimension = 2 + k % 2, .points = 24, .laws = laws,
              .law_count = COUNT_OF(laws), .condensed = k < 4, .floating = k >= 6);
    (void)check_planted(problem, solver_of(problem->system, options), 1e-3);
  }
}

/* A node on springs of 2 and 4 is held 0.5 inside a compliant floor, and pushed along it by 5. */
TEST(the_central_path_finds_the_force_of_a_held_compliance) {
  OK(contact_context_add_solver(context,
                                &CONTACT_STRUCT(contact_method, .name = "path", .summary = "",
                                                .abilities = UINT32_MAX, .max_iterations = 25,
                                                .solve = follow_path_alone)));
  const contact_matrix k = CONTACT_STRUCT(contact_matrix, .format = CONTACT_DENSE, .rows = 2,
                                          .columns = 2, .values = (double[]){2, 0, 0, 4});
  contact_matrix h = k;
  h.values = (double[]){0, 1, 1, 0};
  contact_system *system = NULL;
  contact_report report = {.size = sizeof report};
  double u[2];
  OK(contact_system_create(context, 2, &k, &h, &system));
  OK(ct_defer(arena, ct_arena_release, system));
  OK(contact_system_set_law(system, 0, 1,
                            LAW(.kind = CONTACT_COULOMB, .friction = 0.2, .stiffness = 30)));
  OK(contact_system_set_load(system, (double[]){5, 0}));
  OK(contact_system_set_fixed(system, 1, (int32_t[]){1}, 0, (double[]){-0.5}));
  contact_solver *solver = solver_of(system, options_of("path"));
  OK(contact_solver_solve(solver, &report));
  OK(contact_solver_get_displacements(solver, u));
  NEAR(u[0], (5 - 0.2 * 30 * 0.5) / 2, 1e-8);
}

TEST(a_singular_dense_flexibility_is_solved) {
  for (int32_t k = 0; k < 6; k++) {
    const planted *problem = PLANT(.seed = 20 + k, .dimension = 2 + k % 2, .points = 40,
                                   .laws = LAW(.kind = CONTACT_TRESCA, .shear_bound = 0.4),
                                   .condensed = true, .repeated = 12);
    (void)check_planted(problem, solver_of(problem->system, NULL), 1e-6);
  }
}

/* A column of unit masses, each with the weight 1 and pushed sideways by 0.1. */
TEST(thousands_of_contacts_stay_sparse) {
  enum { N = 3 * 5000 };
  ct_triplets masses = {.arena = arena, .rows = N, .columns = N};
  ct_triplets contacts = masses;
  double *load = ARRAY(double, N);
  for (int32_t j = 0; j < N; j++) {
    OK(ct_triplets_add(&masses, j, j, 1));
    OK(ct_triplets_add(&contacts, j, j, 1));
    if (j >= 3) OK(ct_triplets_add(&contacts, j - 3, j, -1));
    load[j] = j % 3 == 0 ? -1 : 0.1;
  }
  ct_sparse m;
  ct_sparse h;
  OK(ct_triplets_compress(arena, &masses, &m));
  OK(ct_triplets_compress(arena, &contacts, &h));
  const contact_matrix views[] = {ct_sparse_view(&m, CONTACT_WHOLE),
                                  ct_sparse_view(&h, CONTACT_WHOLE)};
  contact_system *system = NULL;
  OK(contact_system_create_by_condensing(context,
                                         &CONTACT_STRUCT(contact_condensation_input, .dimension = 3,
                                                         .optional = 1, .stiffness = &views[0],
                                                         .constraints = &views[1], .load = load,
                                                         .gaps = ARRAY(double, N)),
                                         &system));
  contact_matrix w = {.size = sizeof w};
  OK(contact_system_get_matrix(kept(system), CONTACT_FLEXIBILITY, &w));
  assert_int_equal(w.start[N], 3 * N - 6);
  OK(contact_system_set_law(system, 0, N / 3, COULOMB(0.5)));
  contact_report report;
  const double *force = forces_of(system, NULL, &report);
  for (int32_t j = 0; j < N; j++) {
    const int32_t above = N / 3 - j / 3;
    NEAR(force[j], -load[j] * above, 1e-2);
  }
}

/* One slipping point, with the projection on the plane cone written out. */
TEST(the_natural_map_is_that_of_the_reported_forces) {
  contact_system *system = NULL;
  const double q[] = {-3, 4};
  OK(contact_system_create_condensed(context, 2, DENSE(2, 2, ((double[]){2, 1, 1, 2})), &system));
  OK(contact_system_set_gaps(kept(system), q));
  OK(contact_system_set_law(system, 0, 1, COULOMB(0.5)));
  OK(contact_system_set_measure(system, CONTACT_MEASURE_NATURAL_MAP));
  contact_options *options = options_of(NULL);
  OK(contact_options_set(options, "tolerance", 1e-2));
  contact_report report;
  const double *r = forces_of(system, options, &report);
  const double slip = r[0] + 2 * r[1] + q[1];
  const double z[] = {r[0] - (2 * r[0] + r[1] + q[0]) - 0.5 * fabs(slip), r[1] - slip};
  const double normal = (z[0] + 0.5 * fabs(z[1])) / 1.25;
  CLOSE(report.residual, hypot(r[0] - normal, r[1] + 0.5 * normal) / 5, 1e-6);
  CLOSE(r[0], 2, 1e-2);

  OK(contact_system_set_law(system, 0, 1, LAW(.kind = CONTACT_TIED)));
  FAILS(contact_solver_solve(solver_of(system, NULL), &report), CONTACT_ERROR_UNSUPPORTED,
        "natural map");
  REFUSED(contact_system_set_measure(system, (contact_measure)7), "no measure");
}

TEST(the_natural_map_serves_a_stiffness_unless_it_floats) {
  for (int32_t floating = 0; floating < 2; floating++) {
    const planted *problem =
        PLANT(.seed = 5, .dimension = 3, .points = 12, .laws = COULOMB(0.3), .floating = floating);
    OK(contact_system_set_measure(problem->system, CONTACT_MEASURE_NATURAL_MAP));
    (void)check_planted(problem, solver_of(problem->system, NULL), 1e-7);
    assert_int_equal(strstr(logged, "singular") != NULL, floating);
  }
}

TEST(an_unsymmetric_stiffness_is_condensed_and_a_singular_one_refused) {
  contact_condensation_input e =
      CONTACT_STRUCT(contact_condensation_input, .dimension = 2,
                     .stiffness = DENSE(2, 2, ((double[]){2, -1, 1, 2})),
                     .constraints = DENSE(2, 2, ((double[]){1, 0, 0, 1})), .load = (double[]){5, 0},
                     .gaps = (double[]){1, 0});
  contact_system *system = NULL;
  contact_matrix w = {.size = sizeof w};
  OK(contact_system_create_by_condensing(context, &e, &system));
  OK(contact_system_get_matrix(kept(system), CONTACT_FLEXIBILITY, &w));
  for (int32_t k = 0; k < 4; k++) NEAR(w.values[k], ((double[]){0.4, 0.2, -0.2, 0.4})[k], 1e-14);
  NEAR(contact_system_gaps(system)[0], 3, 1e-14);
  NEAR(contact_system_gaps(system)[1], 1, 1e-14);
  REFUSED(contact_system_get_matrix(system, CONTACT_STIFFNESS, &w), "only W");
  REFUSED(contact_system_get_law(system, 1, LAW(.friction = 0)), "no point 1");

  e.stiffness = DENSE(2, 2, ((double[]){1, 2, 1, 2}));
  FAILS(contact_system_create_by_condensing(context, &e, &system), CONTACT_ERROR_UNSUPPORTED,
        "unsymmetric and singular");
  e.stiffness = DENSE(2, 2, ((double[]){1, -1, -1, 1}));
  FAILS(contact_system_create_by_condensing(context, &e, &system), CONTACT_ERROR_UNSUPPORTED,
        "not positive definite");
  e.optional = 1;
  OK(contact_system_create_by_condensing(context, &e, &system));
  assert_false(contact_system_is_condensed(kept(system)));
  NEAR(contact_system_load(system)[0], 5, 0);
  NEAR(contact_system_gaps(system)[0], 1, 0);
}

RUN_TESTS(CASE(the_central_path_leads_to_the_solution_of_every_law),
          CASE(the_central_path_finds_the_force_of_a_held_compliance),
          CASE(a_singular_dense_flexibility_is_solved), CASE(thousands_of_contacts_stay_sparse),
          CASE(the_natural_map_is_that_of_the_reported_forces),
          CASE(the_natural_map_serves_a_stiffness_unless_it_floats),
          CASE(an_unsymmetric_stiffness_is_condensed_and_a_singular_one_refused))
