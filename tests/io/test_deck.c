/* Whole decks: elements, materials, loads, constraints, and what is refused. */
#include "io/deck.h"

static const double EXACT = 1e-11;

static double reaction(deck_run run, int32_t direction) {
  double sum = 0;
  for (int32_t i = 0; contact_model_supported_name(contact_case_model(run.input), i); i++) {
    double force[3];
    OK(contact_analysis_get_reaction(run.analysis, i, force));
    sum += force[direction - 1];
  }
  return sum;
}

TEST(each_way_to_pull_gives_the_same_stretch) {
  const char *const loads[] = {"*CLOAD\nhigh, 2, 0.25\n3, 2, 0.25\n4, 2, 0.25\n",
                               "*DLOAD\n1, P3, -0.5\ne, P3, -0.5\n",
                               "*DLOAD\ntop, P, -1\n",
                               "*DSLOAD\ntop, P, -1\n",
                               "*DSLOAD, FOLLOWER=NO\ntop, TRVEC, 1, 0, 5, 0\n",
                               "*DLOAD\ne, TRVEC3, -1, 0, -1\n",
                               "*DLOAD\ne, GRAV, 1, 0, 1, 0\n",
                               "*DLOAD\n, BY, 2\n",
                               "*TEMPERATURE\nall, 10\n",
                               "*BOUNDARY\nhigh, 2, 2, 0.01\n"};
  for (int32_t i = 0; i < COUNT_OF(loads); i++) {
    const deck_run run = run_deck(text_of(STANDING STEP("%s"), loads[i]));
    NEAR(moved(run, 3, 2), 0.01, EXACT);
    NEAR(moved(run, 4, 2), 0.01, EXACT);
  }
  assert_int_equal(occurrences(logged, "\n"), 2); /* TRVEC is Abaqus's, whose CPE4 differs. */
  assert_int_equal(occurrences(logged, "not averaged as in Abaqus"), 2);
}

TEST(the_element_type_decides_the_hypothesis) {
  const char *deck = replaced(STANDING STEP("*DLOAD\n1, P3, -1\n"), "100, 0", "100, 0.25");
  NEAR(moved(run_deck(deck), 3, 2), 0.01 * (1 - 0.25 * 0.25), EXACT);
  NEAR(moved(run_deck(replaced(deck, "CPE4", "CPS4")), 3, 2), 0.01, EXACT);
  const deck_run round = run_deck(replaced(deck, "CPE4", "CAX4"));
  NEAR(moved(round, 3, 1), -0.0025, EXACT);
  NEAR(reaction(round, 2), -CT_PI, EXACT);
}

TEST(forces_are_for_the_thickness_or_the_full_turn) {
  const char *deck = STANDING STEP("*CLOAD\n3, 2, 2\n4, 2, 1\n");
  NEAR(moved(run_deck(replaced(deck, "CPE4", "CAX4")), 3, 2), 3 / CT_PI / 100, EXACT);
  deck = replaced(replaced(deck, "4, 2, 1", "4, 2, 2"), "MATERIAL=m\n", "MATERIAL=m\n8.,\n");
  NEAR(moved(run_deck(deck), 3, 2), 0.005, EXACT);
}

TEST(a_spin_pulls_away_from_its_axis) {
  const char *deck =
      SQUARE "*BOUNDARY\nall, PINNED\n" STEP("*DLOAD\ne, CENTRIF, 3, -1, 2, 0, 0, 0, 7\n");
  const deck_run run = run_deck(deck);
  NEAR(reaction(run, 1), -2 * 3 * 1.5, EXACT);
  NEAR(reaction(run, 2), 2 * 3 * 1.5, EXACT);
  NEAR(reaction(run_deck(replaced(deck, "CENTRIF", "CENT")), 1), -3 * 1.5, EXACT);
  REFUSED(read_deck(replaced(deck, "CPE4", "CAX4")), "a spin about this axis");
  REFUSED(read_deck(replaced(deck, "*DENSITY\n2\n", "")), "needs a *DENSITY");
}

/* A pressure of 1 on face k of a cell with its nodes at `x` has the force `push`. */
static void check_faces(const char *type, int32_t nodes, const char *x, int32_t faces,
                        const double (*push)[3]) {
  const char *deck = "*NODE, NSET=all\n";
  const char *element = "1";
  for (int32_t n = 0; n < nodes; n++, x += 4) {
    deck = text_of("%s%d, %c, %c, %c\n", deck, n + 1, x[0], x[1], x[2]);
    element = text_of("%s,%s%d", element, n == 15 ? "\n" : "", n + 1);
  }
  for (int32_t k = 0; k < faces; k++) {
    const deck_run run = run_deck(text_of("%s*ELEMENT, TYPE=%s, ELSET=e\n%s\n" MATERIAL
                                          "*BOUNDARY\nall, 1, 6\n" STEP("*DLOAD\n1, P%d, 1\n"),
                                          deck, type, element, k + 1));
    for (int32_t i = 0; i < 3; i++) NEAR(reaction(run, i + 1), -push[k][i], EXACT);
  }
}

TEST(faces_are_numbered_as_in_the_manuals) {
  const char *tetrahedron = "000 200 020 002 100 110 010 001 101 011";
  const char *wedge = "000 200 020 002 202 022 100 110 010 102 112 012 001 201 021";
  const char *cube = "000 200 220 020 002 202 222 022 100 210 120 010 102 212 122 012 001 201 221 "
                     "021 111 110 112 101 211 121 011";
  const double on_tetrahedron[][3] = {{0, 0, 2}, {0, 2, 0}, {-2, -2, -2}, {2, 0, 0}};
  const double on_wedge[][3] = {{0, 0, 2}, {0, 0, -2}, {0, 4, 0}, {-4, -4, 0}, {4, 0, 0}};
  const double on_cube[][3] = {{0, 0, 4}, {0, 0, -4}, {0, 4, 0}, {-4, 0, 0}, {0, -4, 0}, {4, 0, 0}};
  check_faces("C3D4", 4, tetrahedron, 4, on_tetrahedron);
  check_faces("C3D10", 10, tetrahedron, 4, on_tetrahedron);
  check_faces("C3D6", 6, wedge, 5, on_wedge);
  check_faces("C3D15", 15, wedge, 5, on_wedge);
  check_faces("C3D8", 8, cube, 6, on_cube);
  check_faces("C3D20", 20, cube, 6, on_cube);
  check_faces("C3D27", 27, cube, 6, on_cube);
  check_faces("CPE6", 6, "000 200 020 100 110 010", 3,
              (const double[][3]){{0, 2, 0}, {-2, -2, 0}, {2, 0, 0}});
  check_faces("CPE4", 4, "000 020 220 200", 4, /* Clockwise. */
              (const double[][3]){{2, 0, 0}, {0, -2, 0}, {-2, 0, 0}, {0, 2, 0}});
}

TEST(equations_join_nodes_and_sets) {
  const deck_run even =
      run_deck(STANDING "*EQUATION\n2\n3, 2, 2.\n4, 2, -2.\n" STEP("*CLOAD\n3, 2, 1\n"));
  NEAR(moved(even, 3, 2), 0.01, EXACT);
  NEAR(moved(even, 4, 2), 0.01, EXACT);
  const char *deck = SQUARE "*NSET, NSET=b\n2, 1\n*EQUATION\n2\nhigh, 2, 1, b, 2, -3\n"
                            "*BOUNDARY\nall, 1\n1, 2, 2, 1e-3\n2, 2, 2, 2e-3\n" STEP("");
  NEAR(moved(run_deck(deck), 3, 2), 0.003, EXACT);
  NEAR(moved(run_deck(replaced(deck, "NSET=b", "NSET=b, UNSORTED")), 3, 2), 0.006, EXACT);
}

TEST(a_transform_turns_supports_and_forces) {
  const char *deck = STANDING "*TRANSFORM, NSET=high\n0, -1, 0, 1, 0, 0\n";
  NEAR(moved(run_deck(text_of("%s" STEP("*CLOAD\nhigh, 1, -0.5\n"), deck)), 3, 2), 0.01, EXACT);
  NEAR(moved(run_deck(text_of("%s" STEP("*BOUNDARY\nhigh, 1, 1, 0.01\n"), deck)), 3, 2), -0.01,
       EXACT);
  deck = STANDING "*NSET, NSET=c\n3\n*TRANSFORM, NSET=c, TYPE=C\n0, 0, 0, 0, 0, 1\n"
                  "*BOUNDARY\nc, 2\n" STEP("*CLOAD\nc, 1, 1\n");
  const deck_run radial = run_deck(deck);
  assert_true(moved(radial, 3, 1) > 1e-3);
  NEAR(moved(radial, 3, 1), moved(radial, 3, 2), EXACT);
  LACKS(replaced(deck, "c, 2\n", "c, 2, 2, 1\n"), "oblique axis");
}

TEST(constants_are_taken_at_a_steady_temperature) {
  const char *deck = replaced(
      STANDING "*INITIAL CONDITIONS, TYPE=TEMPERATURE\nall, 30\n" STEP("*DLOAD\n1, P3, -1\n"),
      "100, 0", "100, 0, 0\n80, 0, 20\n20, 0, 40\n10, 0, 60");
  NEAR(moved(run_deck(deck), 3, 2), 1.0 / 50, EXACT);
  LACKS(replaced(deck, "*DLOAD\n1, P3, -1", "*TEMPERATURE\n1, 5"), "*ELASTIC that depends on");
}

TEST(approximations_are_warned_of_once) {
  const deck_run run =
      run_deck(replaced("junk\n*Heading\nMy job\n" STANDING "*Step, nlgeom\n*Static, stabilize\n"
                        "*Node Print, nset=all\nU\n*El File\nS\n*Controls, reset\n*End Step\n"
                        "*Step, nlgeom=YES\n*Static\n*End Step\n",
                        "CPE4", "CPS4RH"));
  assert_string_equal(contact_case_title(run.input), "My job");
  assert_string_equal(contact_model_supported_name(contact_case_model(run.input), 0), "low");
  assert_string_equal(contact_model_supported_name(contact_case_model(run.input), 1), "line 26 x");
  const char *const said[] = {"a.INP:29: NLGEOM",   "STABILIZE",           "output requests",
                              "numerical controls", "reduced integration", "hybrid",
                              "true plane stress",  "first keyword"};
  for (int32_t i = 0; i < COUNT_OF(said); i++) assert_int_equal(occurrences(logged, said[i]), 1);
  assert_int_equal(occurrences(logged, "\n"), COUNT_OF(said));
}

TEST(what_would_change_the_answer_is_refused) {
  LACKS(STANDING "*STEP\n*FREQUENCY\n5\n*END STEP\n", "a.inp:27: *FREQUENCY is not supported");
  LACKS(STANDING "*PLASTIC\n1, 0\n" STEP(""), "*PLASTIC is not supported; a deck may");
  LACKS(STANDING STEP("*BOUNDRY\n"), "did you mean 'BOUNDARY'");
  LACKS(STANDING STEP("*CLOAD, USER\n"), "a.inp:28: the parameter USER of *CLOAD");
  LACKS(STANDING STEP("*CLOAD\n3, 6, 1\n"), "degree of freedom 6");
  LACKS(STANDING STEP("*DLOAD\n1, P3NU, 1\n"), "'P3NU' of *DLOAD");
  LACKS(STANDING STEP("*BOUNDARY\n3, 11, 11, 1\n"), "degrees of freedom 1 to 6");
  LACKS(STANDING STEP("*FRICTION\n0.1\n"), "*FRICTION is not supported inside a step");
  LACKS(STANDING "*CLOAD\n3, 1, 1\n" STEP(""), "outside a step");
  LACKS(STANDING "*RESTART, READ\n" STEP(""), "*RESTART, READ");
  LACKS(STANDING STEP("") "*STEP, PERTURBATION\n*STATIC\n*END STEP\n", "only as the only step");
  LACKS(STANDING "*INITIAL CONDITIONS, TYPE=STRESS\n" STEP(""), "TYPE=STRESS");
  LACKS(STANDING "*ELEMENT, TYPE=SPRINGA\n2, 1, 3\n" STEP(""), "TYPE=SPRINGA");
  LACKS(STANDING "*ELEMENT, TYPE=T2D2, ELSET=e\n2, 1, 3\n" STEP(""), "fewer dimensions");
  LACKS(STANDING "*ELEMENT, TYPE=CPS3, ELSET=e\n2, 1, 2, 3\n" STEP(""), "in one model with CPE4");
  LACKS(STANDING "*SOLID SECTION, ELSET=e, MATERIAL=m\n2\n" STEP(""), "only one thickness");
  LACKS(replaced(STANDING STEP(""), "CPE4", "S4"), "TYPE=S4");
  LACKS(replaced(STANDING STEP(""), "*ELASTIC", "*ELASTIC, TYPE=ORTHO"), "TYPE=ORTHO");
}

TEST(mistakes_are_named) {
  REFUSED(read_deck(STANDING), "there is no *STEP");
  REFUSED(read_deck(STANDING "*STEP\n*STATIC\n"), "a.inp:26: *STEP lacks its *END STEP");
  REFUSED(read_deck(STANDING "*STEP\n*END STEP\n"), "exactly one *STATIC");
  REFUSED(read_deck(STANDING STEP("*CLOAD\nhigher, 2, 1\n")), "a.inp:29: there is no node set");
  REFUSED(read_deck(STANDING STEP("*CLOAD\n3, 2, 1,5\n")), "too many fields");
  REFUSED(read_deck(STANDING "*NODE\n9\n" STEP("*CLOAD\n9, 2, 1\n")),
          "node 9, which is in no solid");
  REFUSED(read_deck(STANDING "*ELEMENT, TYPE=CPE3\n2, 1, 2, 3\n" STEP("")), "in no *SOLID SECTION");
  REFUSED(read_deck(STANDING "*EQUATION\n999999999\n3, 1, 1\n" STEP("")), "1 of its 999999999");
  REFUSED(read_deck(replaced(STANDING STEP(""), "100, 0", "100, 0.5")), "a.inp:14: *ELASTIC: ");
}

TEST(settings_reach_only_the_solver_and_the_output) {
  const char *path = write_text("a.inp", STANDING STEP(""));
  const char *settings[] = {"solver.tolerance=1e-5", "output.fields=none", NULL};
  const contact_overrides overrides = CONTACT_STRUCT(contact_overrides, .settings = settings);
  contact_case *input = NULL;
  OK(contact_case_read(context, path, &overrides, &input));
  NEAR(contact_options_value(contact_case_options(input), "tolerance"), 1e-5, 0);
  assert_int_equal(contact_case_fields(input), CONTACT_FIELDS_NONE);
  contact_case_destroy(input);
  settings[1] = "thickness=2";
  REFUSED(contact_case_read(context, path, &overrides, &input), "thickness");
}

TEST(text_that_is_not_utf8_is_read_as_windows_1252) {
  const deck_run run = run_deck("*HEADING\nTr\xE4ger \x80\n" STANDING STEP("*DLOAD\n1, P3, -1\n"));
  assert_string_equal(contact_case_title(run.input), "Tr\xC3\xA4ger \xE2\x82\xAC");
  NEAR(moved(run, 3, 2), 0.01, EXACT);
  CONTAINS(logged, "a.INP:2:");
}

TEST(a_node_on_the_axis_of_a_cylindrical_transform_can_be_pinned) {
  const deck_run run =
      run_deck(SQUARE "*NSET, NSET=c\n1\n*TRANSFORM, NSET=c, TYPE=C\n0, 0, 0, 0, 0, 1\n"
                      "*BOUNDARY\nc, 1, 2\n2, 2\n" STEP("*DLOAD\n1, P3, -1\n"));
  NEAR(moved(run, 4, 1), 0, EXACT);
  NEAR(moved(run, 4, 2), 0.01, EXACT);
}

TEST(body_loads_of_one_step_add_up_and_one_of_zero_needs_no_direction) {
  const deck_run run = run_deck(STANDING STEP("*DLOAD\ne, BY, 0.5\ne, BY, 1.5\ne, GRAV, 0\n"));
  NEAR(reaction(run, 2), -2, EXACT);
  assert_string_equal(logged, "");
  REFUSED(read_deck(STANDING STEP("*DLOAD\ne, GRAV, 9.81\n")), "the load needs a direction");
}

TEST(a_body_load_passes_over_elements_that_are_no_solids) {
  const deck_run run =
      run_deck(STANDING "*ELEMENT, TYPE=T2D2, ELSET=rim\n2, 3, 4\n"
                        "*ELSET, ELSET=both\n1, 2\n" STEP("*DLOAD\nboth, BY, 2\n"));
  NEAR(reaction(run, 2), -2, EXACT);
}

TEST(motions_that_no_solid_has_are_refused) {
  LACKS(STANDING STEP("*BOUNDARY\n3, 3, 3, 0.1\n"), "a degree of freedom that the solids lack");
  LACKS(STANDING "*EQUATION\n2\n3, 6, 1, 4, 2, -1\n" STEP(""), "degrees of freedom 1 to 3");
  LACKS(STANDING "*NODE\n9, 5, 5\n*EQUATION\n2\n3, 2, 1, 9, 2, -1\n" STEP(""),
        "node 9, which is in no solid");
}

RUN_TESTS(CASE(each_way_to_pull_gives_the_same_stretch),
          CASE(the_element_type_decides_the_hypothesis),
          CASE(forces_are_for_the_thickness_or_the_full_turn),
          CASE(a_spin_pulls_away_from_its_axis), CASE(faces_are_numbered_as_in_the_manuals),
          CASE(equations_join_nodes_and_sets), CASE(a_transform_turns_supports_and_forces),
          CASE(constants_are_taken_at_a_steady_temperature),
          CASE(approximations_are_warned_of_once), CASE(what_would_change_the_answer_is_refused),
          CASE(mistakes_are_named), CASE(settings_reach_only_the_solver_and_the_output),
          CASE(text_that_is_not_utf8_is_read_as_windows_1252),
          CASE(a_node_on_the_axis_of_a_cylindrical_transform_can_be_pinned),
          CASE(body_loads_of_one_step_add_up_and_one_of_zero_needs_no_direction),
          CASE(a_body_load_passes_over_elements_that_are_no_solids),
          CASE(motions_that_no_solid_has_are_refused))
