/* The multiscale LATIN solver in one process. */
#include "latin.h"

static contact_model *block(contact_cell kind, int32_t n) {
  return greco(kind, n, COULOMB(1), 100, 50);
}

static contact_options *with_constant_forces(contact_options *options) {
  OK(contact_options_choose(options, "interface_forces", "constant"));
  return options;
}

TEST(any_cells_and_any_cuts_give_the_answer_of_newton) {
  check_against_newton(block(CONTACT_QUA4, 12), latin(1));
  check_against_newton(block(CONTACT_QUA4, 6), latin(1000));
  check_against_newton(block(CONTACT_TRI6, 8), latin(7));
  check_against_newton(block(CONTACT_QUA8, 8), with(latin(4), "scales", 1));
  check_against_newton(block(CONTACT_QUA4, 8), with(latin(4), "anderson", 0));
  check_against_newton(greco(CONTACT_HEX8, 6, COULOMB(0.2), 100, 150), latin(27));
  check_against_newton(greco(CONTACT_TET10, 2, COULOMB(0.2), 100, 150), latin(5));
}

TEST(every_law_works_between_bodies_whose_cuts_do_not_match) {
  const contact_law *laws[] = {
      COULOMB(0.3), LAW(.kind = CONTACT_TIED), LAW(.kind = CONTACT_TRESCA, .shear_bound = 13),
      LAW(.kind = CONTACT_COULOMB, .friction = 0.3, .stiffness = 1e7, .exponent = 2), NULL};
  for (size_t k = 0; k < sizeof laws / sizeof laws[0]; k++)
    check_against_newton(two_blocks(laws[k], 1, 0), latin(9));
}

TEST(stiffnesses_may_differ_by_five_orders) {
  check_against_newton(two_blocks(COULOMB(0.3), 1e5, 0), latin(9));
  check_against_newton(two_blocks(COULOMB(0.3), 1e-5, 0), latin(9));
}

TEST(a_stiff_inclusion_may_be_a_substructure_or_be_cut_through) {
  contact_mesh *mesh = grid(CONTACT_QUA4, XYZ(0), XYZ(12, 12), CELLS(12, 12));
  for (int32_t k = 0; k < 25; k++)
    OK(contact_mesh_add_region(mesh, "core", 1, (int32_t[]){12 * (3 + k / 5) + 3 + k % 5}));
  contact_model *model = model_of(mesh, CONTACT_AXISYMMETRIC, 10, POISSON);
  OK(contact_model_add_material(model, &CONTACT_STRUCT(contact_material, .region = "core",
                                                       .young = 1e6, .poisson = POISSON)));
  hold(model, "top", CONTACT_Y, -0.01);
  on_floor(model, "bottom", COULOMB(0.1));
  contact_options *by_region = latin(0);
  OK(contact_options_choose(by_region, "partition", "regions"));
  check_against_newton(model, by_region);
  CONTAINS(logged, "the mesh is in 2 substructures");
  check_against_newton(model, latin(9));
}

static ct_vector lean(ct_vector x) { return XYZ(x.c[0] + 0.3 * x.c[1], x.c[1]); }

TEST(supports_may_be_oblique) {
  contact_model *model = model_of(warp(grid(CONTACT_QUA8, XYZ(0), XYZ(4, 4), CELLS(6, 6)), lean),
                                  CONTACT_PLANE_STRESS, YOUNG, POISSON);
  hold(model, "right", CONTACT_NORMAL, -1e-3);
  press(model, "top", 80);
  press(model, "left", 30);
  on_floor(model, "bottom", COULOMB(0.4));
  check_against_newton(model, latin(9));
  CLOSE(energy_of(solve(model, with_constant_forces(latin(4)))), energy_of(solve(model, NULL)),
        0.01);
}

TEST(a_loose_body_crosses_a_gap) {
  assert_in_range(check_against_newton(two_blocks(COULOMB(0.3), 1, 1), latin(9)).iterations, 1,
                  400);
}

TEST(a_slender_beam_bends_onto_the_floor) {
  contact_model *model = model_of(grid(CONTACT_QUA8, XYZ(0, 0.5), XYZ(200, 4.5), CELLS(50, 2)),
                                  CONTACT_PLANE_STRESS, YOUNG, POISSON);
  hold(model, "left", CONTACT_X, 0);
  hold(model, "left", CONTACT_Y, 0);
  press(model, "top", 0.5);
  on_floor(model, "bottom", COULOMB(0.3));
  assert_in_range(check_against_newton(model, latin(10)).iterations, 1, 600);
}

TEST(a_history_is_factored_once_and_starts_warm) {
  contact_model *model = block(CONTACT_QUA4, 12);
  OK(contact_model_set_steps(model, 2, (double[]){1, 2}, (int32_t[]){3, 1}));
  const contact_report held = check_against_newton(model, latin(9));
  assert_int_equal(held.factorisations, 0);
  assert_in_range(held.iterations, 0, 10);
}

static int32_t iterations_on(int32_t across, int32_t scales) {
  const contact_options *options =
      with(with(latin(across * across), "scales", scales), "tolerance", 1e-4);
  return advance(analyse(block(CONTACT_QUA4, 4 * across), options)).iterations;
}

TEST(the_second_scale_keeps_the_iterations_from_growing) {
  const int32_t many = iterations_on(12, 2);
  assert_in_range(many, 1, 2 * iterations_on(3, 2));
  assert_in_range(3 * many, 1, iterations_on(12, 1));
}

TEST(threads_change_nothing) {
  const contact_model *model = block(CONTACT_QUA4, 24);
  double energy[2];
  for (int32_t k = 0; k < 2; k++) {
    OK(contact_context_set_threads(context, 1 + 2 * k));
    energy[k] = energy_of(solve(model, latin(9)));
  }
  NEAR(energy[1], energy[0], 0);
}

TEST(constant_forces_pass_the_patch_test) {
  const contact_cell kinds[] = {CONTACT_QUA4, CONTACT_QUA8, CONTACT_HEX8};
  for (int32_t k = 0; k < COUNT_OF(kinds); k++) {
    const contact_analysis *a =
        solve(greco(kinds[k], 4, NULL, 0, 50), with_constant_forces(latin(4)));
    const bool solid = kinds[k] == CONTACT_HEX8;
    CLOSE(energy_of(a), 50 * 50 / 2.0 / 130000 * (solid ? 64000 : 1600 * (1 - 0.2 * 0.2)), 1e-8);
  }
}

/* Ladeveze, Nouy and Loiseau (2002), the reference of table 2, on 16 substructures of 8 x 8 QUA8.
 */
TEST(the_zones_of_the_papers_block_are_within_one_element) {
  static const double rows[][6] = {{1, 100, 50, 3.75, 18.75, 17.5},
                                   {1, 150, 50, 3.75, 26.25, 10},
                                   {0.2, 100, 50, 0, 40, 0},
                                   {0.2, 100, 150, 0, 23.75, 16.25},
                                   {0.2, 100, 250, 0, 3.75, 36.25}};
  const contact_options *options = with(with_constant_forces(latin(16)), "tolerance", 1e-6);
  for (int32_t r = 0; r < COUNT_OF(rows); r++) {
    const double *row = rows[r];
    const contact_totals zones =
        totals_of(solve(greco(CONTACT_QUA8, 32, COULOMB(row[0]), row[1], row[2]), options), 0);
    NEAR(zones.open, row[3], 1.25);
    NEAR(zones.slip, row[4], 1.25);
    NEAR(zones.stick, row[5], 1.25);
  }
}

TEST(a_load_that_nothing_holds_is_named) {
  contact_analysis *a = analyse(greco(CONTACT_QUA4, 8, COULOMB(1), 100, -50), latin(4));
  assert_int_equal(attempt(a).outcome, CONTACT_NO_EQUILIBRIUM);
  CONTAINS(contact_context_message(context), "along +y");
}

TEST(a_host_brings_its_own_substructures) { check_pulled_chain(); }

TEST(a_hosts_mistakes_are_named) {
  contact_system *system = NULL;
  contact_solver *solver = NULL;
  chain *c = chain_of_beads();
  OK(create_chain(c, &system));
  FAILS(contact_solver_create(system, NULL, &solver), CONTACT_ERROR_UNSUPPORTED, "use 'latin'");
  contact_matrix view = {.size = sizeof view};
  FAILS(contact_system_get_matrix(system, CONTACT_STIFFNESS, &view), CONTACT_ERROR_UNSUPPORTED,
        "in substructures");
  c->unknowns[4][0] = 1;
  REFUSED(create_chain(c, &system), "unknown 10 (from 0) is in no substructure");
  c->part[3].count = 3;
  REFUSED(create_chain(c, &system), "substructure 3 (from 0): it has 3 unknowns, but its");
  c->part[2].rank = 1;
  REFUSED(create_chain(c, &system), "it is for rank 1, but the team has 1");
  c->unknowns[1][0] = 3;
  REFUSED(create_chain(c, &system), "it lists unknown 3 twice");
  c->unknowns[0][0] = 0;
  REFUSED(create_chain(c, &system), "substructure 0 (from 0): unknowns");
  c->list[0] = NULL;
  REFUSED(create_chain(c, &system), "substructure 0");
  assert_null(system);
}

RUN_TESTS(CASE(any_cells_and_any_cuts_give_the_answer_of_newton),
          CASE(every_law_works_between_bodies_whose_cuts_do_not_match),
          CASE(stiffnesses_may_differ_by_five_orders),
          CASE(a_stiff_inclusion_may_be_a_substructure_or_be_cut_through),
          CASE(supports_may_be_oblique), CASE(a_loose_body_crosses_a_gap),
          CASE(a_slender_beam_bends_onto_the_floor),
          CASE(a_history_is_factored_once_and_starts_warm),
          CASE(the_second_scale_keeps_the_iterations_from_growing), CASE(threads_change_nothing),
          CASE(constant_forces_pass_the_patch_test),
          CASE(the_zones_of_the_papers_block_are_within_one_element),
          CASE(a_load_that_nothing_holds_is_named), CASE(a_host_brings_its_own_substructures),
          CASE(a_hosts_mistakes_are_named))
