/* Cards that CalculiX and Abaqus read differently, or otherwise than one might expect. Each value
 * is a closed form for the rule that the code's manual or a run of CalculiX 2.20 shows. */
#include "io/deck.h"

static const double EXACT = 1e-10;

#define ABAQUS "*PREPRINT\n"
#define PULL "*DLOAD\n1, P3, -1\n"

/* The mean stress in the square at the end. `logged` then holds only what this deck gave. */
static double stress(const char *deck) {
  logged[0] = '\0';
  const deck_run run = run_deck(deck);
  return 50 * (moved(run, 3, 2) + moved(run, 4, 2));
}

static const char *log_of(const char *deck) {
  logged[0] = '\0';
  OK(read_deck(deck));
  return logged;
}

/* Only in Abaqus does a *DLOAD add to the *DSLOAD before it. */
static bool follows_abaqus(const char *model) {
  return stress(text_of(STANDING "%s" STEP("*DSLOAD\ntop, P, -2\n") STEP(PULL), model)) > 2;
}

TEST(what_only_abaqus_reads_decides_the_dialect) {
  assert_false(follows_abaqus("*AMPLITUDE, NAME=a, DEFINITION=TABULAR\n0, 0\n"));
  assert_string_equal(logged, "");
  assert_true(follows_abaqus("*BOUNDARY\nlow, YSYMM\n"));
  assert_null(strstr(logged, "read as Abaqus's"));
  assert_true(follows_abaqus("*NSET, NSET=n, ELSET=e\n"));
  CONTAINS(logged, "CalculiX would pass over *NSET, ELSET");
  assert_true(follows_abaqus("*SYSTEM\n"));
  CONTAINS(logged, "CalculiX would pass over *SYSTEM");
}

TEST(calculix_replaces_gravity_of_the_same_direction) {
#define TWICE(second) STEP("*DLOAD\ne, GRAV, 1, 0, 3, 0\n") STEP("*DLOAD\n" second "\n")
  NEAR(stress(STANDING TWICE("e, GRAV, 2, 1e-5, 1, 0")), 2, 1e-4);
  NEAR(stress(STANDING TWICE("e, GRAV, 2, 2e-5, 1, 0")), 3, 1e-4);
  NEAR(stress(STANDING TWICE("e, GRAV, 3, 0, -1, 0")), -2, EXACT);
  NEAR(stress(STANDING TWICE("1, GRAV, 2, 0, 1, 0")), 3, EXACT);
  NEAR(stress(STANDING TWICE("e, GRAV, 2, 0, -1, 0") STEP("*DLOAD\ne, GRAV, 7, 0, 0.707, 0\n")), 5,
       EXACT);
  assert_string_equal(logged, "");
  NEAR(stress(ABAQUS STANDING TWICE("e, GRAV, 3, 0, -1, 0")), -3, EXACT);
  CONTAINS(log_of(STANDING "*AMPLITUDE, NAME=a\n0, 1\n" STEP(
               "*DLOAD\ne, GRAV, 1, 0, 1\n*DLOAD, AMPLITUDE=a\ne, GRAV, 1, 0, 1\n")),
           "another AMPLITUDE");
}

/* A spin w about the x axis stretches the square by the mean stress 2 w / 3. */
TEST(a_second_spin_is_warned_of_in_calculix) {
#define SPINS(second) STEP("*DLOAD\ne, CENTRIF, 3, 0, 0, 0, 1, 0, 0\n") STEP("*DLOAD\n" second "\n")
  NEAR(stress(STANDING SPINS("e, CENTRIF, 6, 0, 0, 0, 3, 0, 0")), 4, EXACT);
  assert_string_equal(logged, "");
  NEAR(stress(STANDING SPINS("e, CENTRIF, 6, 0, 1, 0, 1, 0, 0")), -2, EXACT);
  CONTAINS(logged, "CENTRIF has another axis");
  NEAR(stress(STANDING SPINS("1, CENTRIF, 6, 0, 0, 0, 1, 0, 0")), 6, EXACT);
  CONTAINS(logged, "CENTRIF has another axis or set");
}

TEST(calculix_loads_a_member_as_often_as_it_is_listed) {
  const char *nodes =
      STANDING "*NSET, NSET=n\nhigh, 3\n*NSET, NSET=n\nn\n" STEP("*CLOAD\nn, 2, 1\n");
  NEAR(stress(nodes), 3, EXACT);
  CONTAINS(logged, "'n' lists some members twice, so *CLOAD");
  NEAR(stress(text_of(ABAQUS "%s", nodes)), 2, EXACT);
  NEAR(stress(text_of(ABAQUS "%s", replaced(nodes, "NSET=n", "NSET=n, UNSORTED"))), 3, EXACT);
#define DOUBLED STANDING "*ELSET, ELSET=d\n1, e\n*SURFACE, NAME=s\nd, S3\n"
  NEAR(stress(DOUBLED STEP("*DLOAD\nd, P3, -1\n")), 2, EXACT);
  NEAR(stress(DOUBLED STEP("*DSLOAD\ns, P, -1\n") STEP("*DSLOAD\ns, P, -2\n")), 4, EXACT);
  NEAR(stress(DOUBLED STEP("*DLOAD\nd, GRAV, 1, 0, 1, 0\n")), 1, EXACT);
}

TEST(an_unsorted_set_may_repeat_a_node_in_an_equation) {
  NEAR(stress(SQUARE "*NSET, NSET=b, UNSORTED\n2, 2\n*EQUATION\n2\nhigh, 2, 1, b, 2, -3\n"
                     "*BOUNDARY\nall, 1\n1, 2\n2, 2, 2, 1e-2\n" STEP("")),
       3, EXACT);
}

TEST(abaqus_replaces_a_load_only_under_the_same_name) {
#define FORCES STANDING STEP("*CLOAD\nhigh, 2, 1\n") STEP("*CLOAD\n3, 2, 2\n4, 2, 2\n")
  NEAR(stress(FORCES), 4, EXACT);
  NEAR(stress(ABAQUS FORCES), 6, EXACT);
  CONTAINS(logged, "this *CLOAD adds to that of an earlier step");
  NEAR(stress(ABAQUS FORCES STEP("*CLOAD\nhigh, 2, 3\n")), 10, EXACT);
  NEAR(stress(ABAQUS STANDING STEP(PULL) STEP("*DLOAD\ne, P3, -2\n") STEP(PULL)), 3, EXACT);
  NEAR(stress(ABAQUS STANDING STEP(PULL) STEP("*DLOAD, OP=NEW\ne, P3, -2\n")), 2, EXACT);
  assert_null(strstr(logged, "adds to"));
}

TEST(calculix_takes_elements_under_dsload) {
  NEAR(stress(STANDING STEP("*DSLOAD\n1, P3, -1\ne, P3, -2\n")), 3, EXACT);
  REFUSED(read_deck(ABAQUS STANDING STEP("*DSLOAD\ne, P3, -2\n")), "there is no surface 'e'");
  NEAR(stress(STANDING "*ELSET, ELSET=top\n1\n" STEP("*DSLOAD\ntop, P, -1\n")), 1, EXACT);
  CONTAINS(logged, "would take the element set");
}

TEST(abaqus_holds_at_zero_before_the_first_step) {
#define LIFTED STANDING "*BOUNDARY\nhigh, 2, 0, 0.01\n" STEP("")
  NEAR(stress(LIFTED), 1, EXACT);
  NEAR(stress(ABAQUS LIFTED), 0, EXACT);
  CONTAINS(logged, "*BOUNDARY holds at zero");
}

TEST(without_temperatures_calculix_takes_the_first_line_of_a_table) {
  const char *deck = replaced(STANDING STEP(PULL), "100, 0", "100, 0, -50\n300, 0, 50");
  NEAR(stress(deck), 1, EXACT);
  CONTAINS(logged, "the table of *ELASTIC");
  NEAR(stress(text_of(ABAQUS "%s", deck)), 0.5, EXACT);
  NEAR(stress(replaced(deck, "*STEP", "*INITIAL CONDITIONS, TYPE=TEMPERATURE\nall, 0\n*STEP")), 0.5,
       EXACT);
  NEAR(
      stress(replaced(STANDING STEP("*DLOAD\ne, GRAV, 1, 0, 1\n"), "Y\n2\n", "Y\n2, -50\n6, 50\n")),
      1, EXACT);
}

static const char *quadratic(const char *steps) {
  return text_of("%s%s",
                 replaced(STANDING, "*ELEMENT, TYPE=CPE4, ELSET=e\n1, 1, 2, 3, 4",
                          "5, 0.5, 0\n6, 1, 0.5\n7, 0.5, 1\n8, 0, 0.5\n*ELEMENT, TYPE=CPE8, "
                          "ELSET=e\n1, 1, 2, 3, 4, 5, 6, 7, 8"),
                 steps);
}

TEST(temperatures_that_the_codes_treat_otherwise_are_warned_of) {
#define LINEAR STEP("*TEMPERATURE\nall, 10\nhigh, 20\n7, 20\n6, 15\n8, 15\n")
  assert_string_equal(log_of(quadratic(LINEAR STEP("*TEMPERATURE\nlow, 0\n5, 0\n6, 10\n8, 10\n"))),
                      "");
  CONTAINS(log_of(quadratic(LINEAR STEP("*TEMPERATURE\n8, 10\n") LINEAR)),
           "*TEMPERATURE varies quadratically in element 1");
  CONTAINS(log_of(STANDING
                  "*INITIAL CONDITIONS, TYPE=TEMPERATURE\nlow, 5\n" STEP("*TEMPERATURE\nall, 9\n")),
           "node 3, which *INITIAL CONDITIONS leaves out");
#define SCALED                                                                                     \
  STANDING "*AMPLITUDE, NAME=a\n0, 0, 1, 1\n" STEP("*TEMPERATURE, AMPLITUDE=a\nall, 9\n")
  assert_string_equal(log_of(SCALED STEP("*TEMPERATURE, OP=NEW\nall, 5\n")), "");
  CONTAINS(log_of(SCALED STEP("")), "goes on applying it");
  assert_string_equal(log_of(replaced(SCALED STEP(""), "NAME=a", "NAME=a, TIME=TOTAL TIME")), "");
}

TEST(elements_that_the_codes_integrate_otherwise_are_warned_of) {
  CONTAINS(log_of("*NODE\n1\n2, 1\n3, 0, 1\n4, 0, 0, 1\n5, 1, 0, 1\n6, 0, 1, 1\n"
                  "*ELEMENT, TYPE=C3D6, ELSET=e\n1, 1, 2, 3, 4, 5, 6\n" MATERIAL STEP("")),
           "C3D6 is integrated fully");
  CONTAINS(log_of(replaced(STANDING STEP(""), "100, 0", "100, 0.46")),
           "*ELASTIC has a Poisson's ratio above 0.45");
  assert_string_equal(log_of(replaced(STANDING STEP(""), "100, 0", "100, 0.45")), "");
}

TEST(what_calculix_would_cut_off_is_read_with_a_warning) {
  NEAR(stress(STANDING STEP("*DLOAD\n1, P3, -1.00000000000000e-01\n")), 0.1, EXACT);
  CONTAINS(logged, "a number of *DLOAD is read whole");
  NEAR(stress(STANDING STEP("*DLOAD\n1, P3,    -1.0000000000000e-01, \n")), 0.1, EXACT);
  assert_string_equal(logged, "");
  CONTAINS(log_of(STANDING "*AMPLITUDE, NAME=a\n0, 0, 1, 1, 2, 2, 3, 3, 4, 4\n" STEP("")),
           "take only 4");
}

TEST(a_perturbation_must_be_linear) {
#define PERTURBED(cards)                                                                           \
  STANDING "*AMPLITUDE, NAME=a\n0, 1\n*STEP, PERTURBATION\n*STATIC\n" cards "*END STEP\n"
  NEAR(stress(PERTURBED(PULL)), 1, EXACT);
  LACKS(PERTURBED("*TEMPERATURE\nall, 1\n"), "PERTURBATION is not supported with *TEMPERATURE");
  LACKS(PERTURBED("*CLOAD, AMPLITUDE=a\n"), "with *CLOAD, AMPLITUDE");
  LACKS("*SURFACE INTERACTION, NAME=i\n*CONTACT PAIR, INTERACTION=i\ntop\n" PERTURBED(""),
        "with *CONTACT PAIR");
}

/* Two squares, the upper one with nodes 5 to 8 and held at its top. */
static const char *pair(double gap, const char *law, const char *parameters, const char *rest) {
  return text_of(
      STANDING "*NODE\n5, 0, %de-3\n6, 1, %de-3\n*NODE, NSET=head\n7, 1, %de-3\n8, 0, %de-3\n"
               "*ELEMENT, TYPE=CPE4, ELSET=e\n2, 5, 6, 7, 8\n*SURFACE, NAME=base\n2, "
               "S1\n*BOUNDARY\nhead, 1, 2\n"
               "*SURFACE INTERACTION, NAME=i\n*SURFACE BEHAVIOR, PRESSURE-OVERCLOSURE=%s\n"
               "*CONTACT PAIR, INTERACTION=i, TYPE=%s\nbase, top\n%s",
      (int)lround(1000 + 1000 * gap), (int)lround(1000 + 1000 * gap),
      (int)lround(2000 + 1000 * gap), (int)lround(2000 + 1000 * gap), law, parameters, rest);
}

#define FACES "SURFACE TO SURFACE"
#define NODES "NODE TO SURFACE"
#define CLEARANCE(value) "*CLEARANCE, SLAVE=base, MASTER=top, VALUE=" #value "\n"

TEST(hard_is_linear_in_calculix) {
  NEAR(stress(pair(-0.03, "HARD\n100, 1e-6", FACES, STEP(""))), -1, EXACT);
  assert_string_equal(logged, "");
  NEAR(stress(pair(-0.03, "HARD", FACES, STEP(""))), -1.5, EXACT);
  CONTAINS(logged, "the penalty slope of a hard *SURFACE BEHAVIOR");
  NEAR(stress(pair(-0.03, "LINEAR", FACES, STEP(""))), -1.5, EXACT);
  NEAR(stress(pair(-0.03, "HARD, PENALTY\n100", FACES, STEP(""))), -1.5, EXACT);
  REFUSED(read_deck(pair(0, "LINEAR", FACES, ABAQUS STEP(""))), "needs a positive slope");
}

TEST(a_tied_law_pulls_its_gap_shut) {
  NEAR(stress(pair(-0.01, "TIED\n1e9", FACES, STEP(""))), -0.5, EXACT);
  NEAR(stress(pair(0.01, "TIED\n1e9", FACES, STEP(""))), 0.5, EXACT);
  NEAR(stress(pair(0.01, "TIED\n1e9", FACES ", ADJUST=0.005", STEP(""))), 0.5, EXACT);
  NEAR(stress(pair(0.01, "TIED\n1e9", FACES ", ADJUST=0.02", STEP(PULL))), 0.5, EXACT);
  NEAR(stress(pair(0.01, "TIED\n1e9", FACES, CLEARANCE(0.004) STEP(""))), 0.2, EXACT);
  CONTAINS(log_of(pair(0, "TIED\n1e9", "MORTAR", STEP(""))), "heeds a TIED law only with");
  CONTAINS(log_of(pair(0, "HARD", FACES ", TIED, ADJUST=0", STEP(""))), "only those that touch");
}

TEST(calculix_has_no_clearance_between_nodes_and_faces) {
  NEAR(stress(pair(-0.03, "LINEAR\n100", FACES, CLEARANCE(-0.06) STEP(""))), -2, EXACT);
  NEAR(stress(pair(-0.03, "LINEAR\n100", NODES, CLEARANCE(-0.06) STEP(""))), -1, EXACT);
  CONTAINS(logged, "*CLEARANCE is passed over");
  NEAR(
      stress(pair(-0.03, "LINEAR\n100", NODES ", SMALL SLIDING", ABAQUS CLEARANCE(-0.06) STEP(""))),
      -2, EXACT);
  assert_null(strstr(logged, "*CLEARANCE"));
}

TEST(gaps_that_the_codes_close_otherwise_are_warned_of) {
  CONTAINS(log_of(pair(-0.01, "LINEAR\n100", FACES, HALVES(""))), "CalculiX would ramp it");
  CONTAINS(log_of(pair(0, "LINEAR\n100", FACES, CLEARANCE(-0.01) HALVES(""))), "would ramp it");
  assert_string_equal(log_of(pair(-0.01, "LINEAR\n100", FACES, STEP("") HALVES(""))), "");
  assert_string_equal(log_of(pair(0, "LINEAR\n100", FACES, HALVES(""))), "");
  assert_string_equal(log_of(pair(-0.01, "LINEAR\n100", FACES ", ADJUST=0", HALVES(""))), "");
  assert_string_equal(log_of(pair(3, "LINEAR\n100", FACES, HALVES(""))), "");
  CONTAINS(log_of(pair(0.2, "LINEAR\n100", FACES ", ADJUST=1", STEP(""))), "gaps of up to 0.2");
}

TEST(in_abaqus_a_linear_law_acts_on_the_thickness_of_its_interaction) {
  const char *deck = replaced(pair(-0.06, "LINEAR\n100", FACES, ABAQUS STEP("")), "MATERIAL=m\n",
                              "MATERIAL=m\n4\n");
  NEAR(stress(deck), -1, EXACT);
  CONTAINS(logged, "*SURFACE INTERACTION has the thickness 1, and the solids 4");
  NEAR(stress(replaced(deck, "NAME=i\n", "NAME=i\n4,\n")), -2, EXACT);
  assert_null(strstr(logged, "thickness"));
  NEAR(stress(replaced(deck, ABAQUS, "")), -2, EXACT);
}

/* The nodes that share the name are those of the far face, which touches nothing. */
TEST(surfaces_of_nodes_and_of_faces_may_share_a_name) {
#define TWIN "*SURFACE, NAME=base, TYPE=NODE\nhead\n"
  NEAR(stress(pair(-0.03, "LINEAR\n100", FACES, TWIN STEP(""))), -1, EXACT);
  NEAR(stress(text_of(TWIN "%s", pair(-0.03, "LINEAR\n100", FACES, TWIN STEP("")))), -1, EXACT);
  NEAR(stress(pair(-0.03, "LINEAR\n100", NODES, TWIN STEP(""))), 0, EXACT);
}

RUN_TESTS(CASE(what_only_abaqus_reads_decides_the_dialect),
          CASE(calculix_replaces_gravity_of_the_same_direction),
          CASE(a_second_spin_is_warned_of_in_calculix),
          CASE(calculix_loads_a_member_as_often_as_it_is_listed),
          CASE(an_unsorted_set_may_repeat_a_node_in_an_equation),
          CASE(abaqus_replaces_a_load_only_under_the_same_name),
          CASE(calculix_takes_elements_under_dsload),
          CASE(abaqus_holds_at_zero_before_the_first_step),
          CASE(without_temperatures_calculix_takes_the_first_line_of_a_table),
          CASE(temperatures_that_the_codes_treat_otherwise_are_warned_of),
          CASE(elements_that_the_codes_integrate_otherwise_are_warned_of),
          CASE(what_calculix_would_cut_off_is_read_with_a_warning),
          CASE(a_perturbation_must_be_linear), CASE(hard_is_linear_in_calculix),
          CASE(a_tied_law_pulls_its_gap_shut),
          CASE(calculix_has_no_clearance_between_nodes_and_faces),
          CASE(gaps_that_the_codes_close_otherwise_are_warned_of),
          CASE(in_abaqus_a_linear_law_acts_on_the_thickness_of_its_interaction),
          CASE(surfaces_of_nodes_and_of_faces_may_share_a_name))
