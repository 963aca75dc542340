/* Contact pairs and ties of decks, between two instances of one square. */
#include "io/deck.h"

static const double EXACT = 1e-10;

/* Node 7 is a top corner of the upper square. */
static const char *stack(double gap, const char *model, const char *step) {
  return text_of("*Part, name=P\n*Node\n1, 0, 0\n2, 1, 0\n3, 1, 1\n4, 0, 1\n"
                 "*Element, type=CPS4, elset=e\n1, 1, 2, 3, 4\n*Nset, nset=low\n1, 2\n"
                 "*Nset, nset=high\n3, 4\n*Surface, name=top\ne, S3\n*Surface, name=base\ne, S1\n"
                 "*Surface, name=dots, type=NODE\nlow, 1.\n*Solid Section, elset=e, material=m\n,\n"
                 "*End Part\n*Assembly, name=Assembly\n*Instance, name=a, part=P\n*End Instance\n"
                 "*Instance, name=b, part=P\n0, %de-3\n*End Instance\n*End Assembly\n"
                 "*Material, name=m\n*Elastic\n100, 0\n*Surface Interaction, name=i\n1.,\n%s"
                 "*Boundary\na.low, ENCASTRE\nb.high, 1\n" STEP("%s"),
                 (int)lround(1000 + 1000 * gap), model, step);
}

#define PAIR(parameters)                                                                           \
  "*Contact Pair, interaction=i, type=SURFACE TO SURFACE" parameters "\nb.base, a.top\n"
#define PRESS "*Dsload\nb.top, P, 1\n"
#define PULL "*Dsload\nb.top, P, -1\n"

static double lift(double gap, const char *model, const char *step) {
  return moved(run_deck(stack(gap, model, step)), 7, 2);
}

TEST(a_pair_closes_its_gap_and_follows_its_law) {
  NEAR(lift(0.005, PAIR(""), PRESS), -0.025, EXACT);
  NEAR(lift(0, "*Surface Behavior, pressure-overclosure=HARD\n" PAIR(""), PRESS), -0.02, EXACT);
  NEAR(lift(0, "*Surface Behavior, pressure-overclosure=LINEAR\n50, 3\n" PAIR(""), PRESS), -0.04,
       EXACT);
  assert_string_equal(logged, "");
  NEAR(lift(0, "*Contact Pair, interaction=i\nb.dots, a.top\n", PRESS), -0.02, EXACT);
  CONTAINS(logged, "node-to-surface");
}

TEST(friction_bounds_the_shear) {
  const deck_run run = run_deck(stack(0, "*Friction, slip tolerance=0.005\n0.1,\n" PAIR(""),
                                      PRESS "*Boundary\nb.high, 1, 1, 0.05\n"));
  contact_totals totals = {.size = sizeof totals};
  OK(contact_analysis_get_totals(run.analysis, 0, &totals));
  NEAR(totals.force[0], -0.1, EXACT);
  NEAR(totals.force[1], 1, EXACT);
  assert_string_equal(contact_model_interface_name(contact_case_model(run.input), 0),
                      "b.base-a.top");
  CONTAINS(logged, "sticks exactly");
}

TEST(adjust_and_clearance_replace_the_gap) {
  NEAR(lift(0.005, PAIR(", adjust=0.006"), PRESS), -0.02, EXACT);
  NEAR(lift(0.005, PAIR(", adjust=0.004"), PRESS), -0.025, EXACT);
  NEAR(lift(0.005, PAIR(", adjust=b.low"), PRESS), -0.02, EXACT);
  NEAR(lift(-0.005, PAIR(""), PRESS), -0.015, EXACT);
  NEAR(lift(-0.005, PAIR(""), PRESS "*Contact Interference, shrink\nb.base, a.top\n"), -0.015,
       EXACT);
  CONTAINS(logged, "SHRINK does not ramp");
  NEAR(lift(-0.005, PAIR(", adjust=0."), PRESS), -0.02, EXACT);
  NEAR(lift(0.005, PAIR(", adjust=1") "*Clearance, main=a.top, secondary=b.base, value=0.002\n",
            PRESS),
       -0.022, EXACT);
}

/* A stiff strip on a stiff base. Its underside is within 0.003 of it for one unit of length. */
static const char STRIP[] =
    "*NODE\n1, 0, 0.001\n2, 1, 0.003\n3, 2, 0.1\n4, 0, 1\n5, 1, 1\n6, 2, 1\n7, 0.5, 0.002\n"
    "8, 1.5, 0.05\n9, 0.5, 1\n10, 1.5, 1\n11, 0, 0.5\n12, 1, 0.5\n13, 2, 0.5\n"
    "*NODE, NSET=base\n21, 0, -1\n22, 2, -1\n23, 2, 0\n24, 0, 0\n*NSET, NSET=high\n4, 5, 6, 9, 10\n"
    "*ELEMENT, TYPE=CPE8, ELSET=e\n1, 1, 2, 5, 4, 7, 12, 9, 11\n2, 2, 3, 6, 5, 8, 13, 10, 12\n"
    "*SURFACE, NAME=under\n1, S1\n2, S1\n*ELEMENT, TYPE=CPE4, ELSET=e\n3, 21, 22, 23, 24\n"
    "*SURFACE, NAME=top\n3, S3\n*MATERIAL, NAME=m\n*ELASTIC\n1e9, 0\n"
    "*SOLID SECTION, ELSET=e, MATERIAL=m\n*SURFACE INTERACTION, NAME=i\n"
    "*CONTACT PAIR, INTERACTION=i, TYPE=SURFACE TO SURFACE, ADJUST=0.004\nunder, top\n"
    "*BOUNDARY\nbase, 1, 2\nhigh, 1\n" STEP("*BOUNDARY\nhigh, 2, 2, 0\n");

TEST(adjust_closes_only_the_small_gaps) {
  const deck_run run = run_deck(STRIP);
  contact_totals totals = {.size = sizeof totals};
  OK(contact_analysis_get_totals(run.analysis, 0, &totals));
  assert_int_equal(totals.points, 5);
  for (int32_t p = 0; p < totals.points; p++) {
    contact_point point = {.size = sizeof point};
    OK(contact_analysis_get_point(run.analysis, 0, p, &point));
    NEAR(point.gap, point.position[0] <= 1 ? 0 : point.position[1],
         point.position[0] <= 1 ? 1e-12 : 1e-3);
  }
}

TEST(a_compliant_law_acts_on_the_adjusted_area) {
  const deck_run run = run_deck(replaced(
      replaced(STRIP, "NAME=i\n", "NAME=i\n*SURFACE BEHAVIOR, PRESSURE-OVERCLOSURE=LINEAR\n1000\n"),
      "2, 2, 0\n*END", "2, 2, -0.001\n*END"));
  double force[3];
  OK(contact_analysis_get_reaction(run.analysis, 0, force));
  CLOSE(force[1], 1000 * 0.001 * 1, 1e-4);
  CONTAINS(logged, "under-top-adjusted");
}

TEST(ties_carry_tension_within_their_tolerance) {
  NEAR(lift(0.01, "*Tie, name=t, adjust=yes\nb.dots, a.top\n", PULL), 0.02, EXACT);
  NEAR(lift(0.3, "*Tie, name=t, position tolerance=0.4\nb.base, a.top\n", PULL), 0.02, EXACT);
  assert_string_equal(logged, "");
  NEAR(lift(0, "*Tie, type=NODE TO SURFACE\nb.base, a.top\n", PULL), 0.02, EXACT);
  CONTAINS(logged, "*TIE joins faces");
  NEAR(lift(0.01, PAIR(", tied, adjust=0.02"), PULL), 0.02, EXACT);
  NEAR(lift(0, "*Surface Behavior, pressure-overclosure=TIED\n1e9\n*Friction\n1, 1e9\n" PAIR(""),
            PULL),
       0.02, EXACT);
  const deck_run apart =
      run_deck(stack(0.3, "*Tie, name=t\nb.base, a.top\n", "*Boundary\nb.high, 2, 2, 0.01\n"));
  NEAR(moved(apart, 3, 2), 0, EXACT);
}

#define BOTH "*Surface, name=both\na.e, S3\nb.e, S1\n"
#define GENERAL(lines)                                                                             \
  "*Contact\n*Contact Inclusions" lines "*Contact Property Assignment\n ,  , i\n"
#define EXTERIOR GENERAL(", ALL EXTERIOR\n")
#define SOFT "*Surface Behavior, pressure-overclosure=LINEAR\n50\n"

/* Checks the lift under pressure across a gap of 0.005, and the name of the only contact. */
static void check_contact(const char *model, double expected, const char *name) {
  const deck_run run = run_deck(stack(0.005, model, PRESS));
  NEAR(moved(run, 7, 2), expected, EXACT);
  assert_string_equal(contact_model_interface_name(contact_case_model(run.input), 0), name);
  assert_null(contact_model_interface_name(contact_case_model(run.input), 1));
}

TEST(one_surface_touches_itself) {
  check_contact(BOTH "*Contact Pair, interaction=i\nboth,\n", -0.025, "both-self");
  check_contact(SOFT BOTH "*Contact Pair, interaction=i\nboth, both\n", -0.045, "both-self");
}

TEST(general_contact_takes_every_outer_face) {
  check_contact(EXTERIOR, -0.025, "general");
  check_contact(SOFT "*Contact, op=NEW\n*Contact Inclusions\n , \n", -0.025, "general");
  check_contact(SOFT EXTERIOR "*Contact Inclusions\nb.base, a.top\n", -0.045, "general");
  check_contact(SOFT BOTH GENERAL("\nboth\n"), -0.045, "both-self");
}

TEST(general_contact_takes_each_pair_once_and_keeps_an_overclosure) {
  check_contact(SOFT GENERAL("\nb.base, a.top\na.top, b.base\n"), -0.045, "b.base-a.top");
  NEAR(lift(-0.005, GENERAL("\nb.base, a.top\n"), PRESS), -0.015, EXACT);
  CONTAINS(logged, "*CONTACT takes any initial overclosure as an interference");
}

/* Acting as well, general contact would stiffen the soft pair, or stop it altogether. */
TEST(pairs_and_ties_take_precedence_over_general_contact) {
  check_contact(SOFT PAIR("") GENERAL("\na.top, b.base\n"), -0.045, "b.base-a.top");
  CONTAINS(logged, "'b.base' is left out of *CONTACT");
  NEAR(lift(0.005, SOFT PAIR("") EXTERIOR, PRESS), -0.045, EXACT);
  NEAR(lift(0, SOFT PAIR("") "*Contact\n*Contact Inclusions, all exterior\n", PRESS), -0.04, EXACT);
  NEAR(lift(-0.005, "*Tie\nb.base, a.top\n" EXTERIOR, PULL), 0.02, EXACT);
  NEAR(lift(0.005, SOFT BOTH PAIR("") GENERAL("\nboth\n"), PRESS), -0.045, EXACT);
  NEAR(lift(0.005, SOFT BOTH "*Contact Pair, interaction=i\nboth\n" EXTERIOR, PRESS), -0.045,
       EXACT);
  check_contact(SOFT BOTH "*Contact Pair, interaction=i\nboth\n" GENERAL("\nboth\n"), -0.045,
                "both-self");
}

/* The upper square lies half on the lower one and half on a third. Gives the force on the first
 * contact. */
static double force_beside_a_third_body(const char *model) {
  const deck_run run =
      run_deck(replaced(stack(0, model, PRESS "*Boundary\nc.low, 1, 2\n"), "name=b, part=P\n0,",
                        "name=c, part=P\n1, 0\n*End Instance\n*Instance, name=b, part=P\n0.5,"));
  contact_totals totals = {.size = sizeof totals};
  OK(contact_analysis_get_totals(run.analysis, 0, &totals));
  assert_null(strstr(logged, "left out"));
  return totals.force[1];
}

TEST(a_surface_of_a_pair_or_a_tie_touches_a_third_body) {
  NEAR(force_beside_a_third_body(PAIR("") EXTERIOR), 0.5, EXACT);
  NEAR(force_beside_a_third_body(
           PAIR("") "*Surface, name=all\na.e, S3\nb.e, S1\nc.e, S3\n" GENERAL("\nall\n")),
       0.5, EXACT);
  NEAR(force_beside_a_third_body("*Tie\nb.base, a.top\n" EXTERIOR), 0.5, 0.1);
}

TEST(what_general_contact_cannot_honour_is_refused) {
  LACKS(stack(0, GENERAL("\n, a.top\n"), ""), "every face against one surface");
  LACKS(stack(0, EXTERIOR "a.top, b.base, i\n", ""), "ASSIGNMENT to named surfaces");
  LACKS(stack(0, EXTERIOR "*Contact Exclusions\na.top,\n", ""), "*CONTACT EXCLUSIONS is not");
  LACKS(stack(0, "*Contact Initialization Data, name=c\n", ""), "INITIALIZATION DATA is not");
  LACKS(stack(0, "*Surface Behavior, pressure-overclosure=TIED\n" EXTERIOR, ""), "use *TIE");
  LACKS(stack(0, "", EXTERIOR), "inside a step");
  REFUSED(read_deck(stack(0, "*Contact\n", "")), "includes nothing");
  REFUSED(read_deck(stack(0, EXTERIOR EXTERIOR, "")), "is repeated");
  REFUSED(read_deck(stack(0, "*Contact Inclusions, ALL EXTERIOR\n", "")), "must follow a *CONTACT");
  REFUSED(read_deck(stack(0, GENERAL(", ALL EXTERIOR\na.top\n"), "")), "takes no lines");
  REFUSED(read_deck(stack(0, EXTERIOR ", , j\n", "")), "interaction 'j'");
}

TEST(other_laws_and_surfaces_are_refused) {
  LACKS(stack(0, "*Surface Behavior, pressure-overclosure=EXPONENTIAL\n1, 1\n", ""), "EXPONENTIAL");
  LACKS(stack(0, PAIR(""), "*Contact Interference\nb.base, a.top, 0.1\n"), "only with SHRINK");
  LACKS(stack(0, "*Surface Behavior, no separation\n", ""), "NO SEPARATION");
  LACKS(stack(0, "*Surface Behavior, penalty\n1e5, 0.1\n", ""), "with a clearance");
  LACKS(
      replaced(stack(0, "", ""), "*End Part", "*Transform, nset=low\n0, 1, 0, -1, 0, 0\n*End Part"),
      "*TRANSFORM is not supported in a part that is moved");
  LACKS(stack(0, "*Friction\n0.1, 0\n0.2, 1\n", ""), "varying coefficient");
  LACKS(stack(0, "*Contact Pair, interaction=i, adjust=0\na.top,\n", ""), "with itself");
  LACKS(stack(0, "*Tie\na.top, a.top\n", ""), "with itself");
  LACKS(stack(0, "*Surface, name=s, type=NODE\nb.1\n*Tie\ns, a.top\n", ""), "span no face");
  REFUSED(read_deck(stack(0, "*Contact Pair, interaction=j\nb.base, a.top\n", "")),
          "interaction 'j'");
  REFUSED(read_deck(stack(0, PAIR("") "*Clearance, slave=a.top, master=b.base, value=0\n", "")),
          "applies to no *CONTACT PAIR");
}

/* The lower square carries the whole weight of 2, and the upper on average half of it. */
TEST(a_body_load_acts_on_its_set_alone) {
  NEAR(lift(0, PAIR(""), "*Dload\nb.e, BY, -2\n"), -0.03, EXACT);
}

TEST(a_repeated_pair_gets_a_name_of_its_own) {
  const deck_run run = run_deck(stack(0, PAIR("") PAIR(""), PRESS));
  NEAR(moved(run, 7, 2), -0.02, 1e-8);
  assert_string_equal(contact_model_interface_name(contact_case_model(run.input), 1),
                      "b.base-a.top-2");
}

TEST(a_stray_node_of_a_surface_is_left_out_with_a_warning) {
  NEAR(lift(0, "*Surface, name=s, type=NODE\nb.low\na.1\n*Tie\ns, a.top\n", PULL), 0.02, EXACT);
  CONTAINS(logged, "of surface 's' are left out");
}

/* Two cells lie 0.005 above seven, which so have the points. The set holds the left and the middle
 * node of the two, and the middle one is the nearest up to x = 1.5. */
TEST(adjust_by_a_set_reaches_the_points_of_a_finer_second_surface) {
  const char *base = "";
  for (int32_t i = 0; i <= 7; i++) {
    base = text_of("%s*NODE, NSET=base\n%d, %de-9, -1\n%d, %de-9, 0\n", base, 10 + i, i * 285714286,
                   20 + i, i * 285714286);
  }
  for (int32_t i = 0; i < 7; i++) {
    base = text_of("%s*ELEMENT, TYPE=CPE4, ELSET=fine\n%d, %d, %d, %d, %d\n", base, 10 + i, 10 + i,
                   11 + i, 21 + i, 20 + i);
  }
  const deck_run run = run_deck(text_of(
      "%s*NODE\n1, 0, 0.005\n2, 1, 0.005\n3, 2, 0.005\n*NODE, NSET=high\n4, 0, 1\n5, 1, 1\n"
      "6, 2, 1\n*ELEMENT, TYPE=CPE4, ELSET=coarse\n1, 1, 2, 5, 4\n2, 2, 3, 6, 5\n"
      "*ELSET, ELSET=e\nfine, coarse\n*NSET, NSET=near\n1, 2\n*SURFACE, NAME=under\ncoarse, S1\n"
      "*SURFACE, NAME=top\nfine, S3\n" MATERIAL "*SURFACE INTERACTION, NAME=i\n"
      "*CONTACT PAIR, INTERACTION=i, TYPE=SURFACE TO SURFACE, ADJUST=near\nunder, top\n"
      "*BOUNDARY\n10, 1, 2\n17, 1, 2\nhigh, 1, 2\n" STEP(""),
      base));
  contact_totals totals = {.size = sizeof totals};
  OK(contact_analysis_get_totals(run.analysis, 0, &totals));
  assert_int_equal(totals.points, 8);
  for (int32_t p = 0; p < totals.points; p++) {
    contact_point point = {.size = sizeof point};
    OK(contact_analysis_get_point(run.analysis, 0, p, &point));
    NEAR(point.gap, point.position[0] < 1.5 ? 0 : 0.005, 1e-9);
  }
}

/* A unit cube on a wider slab that is held. The soft pair yields by 0.02, and the cube by 0.01. */
TEST(in_a_solid_general_contact_loses_only_the_smaller_surface_of_a_pair) {
  const char *deck =
      "*Node, nset=slab\n1, -1, -1, -1\n2, 2, -1, -1\n3, 2, 2, -1\n4, -1, 2, -1\n5, -1, -1, 0\n"
      "6, 2, -1, 0\n7, 2, 2, 0\n8, -1, 2, 0\n*Node, nset=cube\n9, 0, 0, 0\n10, 1, 0, 0\n"
      "11, 1, 1, 0\n12, 0, 1, 0\n13, 0, 0, 1\n14, 1, 0, 1\n15, 1, 1, 1\n16, 0, 1, 1\n"
      "*Element, type=C3D8, elset=e\n1, 1, 2, 3, 4, 5, 6, 7, 8\n2, 9, 10, 11, 12, 13, 14, 15, 16\n"
      "*Surface, name=wide\n1, S2\n*Surface, name=foot\n2, S1\n"
      "*Surface, name=ends\n2, S1\n2, S2\n" MATERIAL "*Surface Interaction, name=i\n" SOFT
      "*Contact Pair, interaction=i, type=SURFACE TO SURFACE\nfoot, wide\n"
      "*Contact\n*Contact Inclusions\nends, wide\n"
      "*Boundary\nslab, 1, 3\ncube, 1, 2\n" STEP("*Dload\n2, P2, 1\n");
  const char *const orders[] = {"foot, wide", "wide, foot"};
  for (int32_t i = 0; i < COUNT_OF(orders); i++) {
    logged[0] = '\0';
    const deck_run run = run_deck(replaced(deck, orders[0], orders[i]));
    NEAR(moved(run, 15, 3), -0.03, EXACT);
    CONTAINS(logged, "'foot' is left out of *CONTACT");
    assert_string_equal(contact_model_interface_name(contact_case_model(run.input), 1),
                        "ends-wide");
  }
}

RUN_TESTS(CASE(a_pair_closes_its_gap_and_follows_its_law), CASE(friction_bounds_the_shear),
          CASE(adjust_and_clearance_replace_the_gap), CASE(adjust_closes_only_the_small_gaps),
          CASE(a_compliant_law_acts_on_the_adjusted_area),
          CASE(ties_carry_tension_within_their_tolerance), CASE(one_surface_touches_itself),
          CASE(general_contact_takes_every_outer_face),
          CASE(general_contact_takes_each_pair_once_and_keeps_an_overclosure),
          CASE(pairs_and_ties_take_precedence_over_general_contact),
          CASE(a_surface_of_a_pair_or_a_tie_touches_a_third_body),
          CASE(what_general_contact_cannot_honour_is_refused),
          CASE(other_laws_and_surfaces_are_refused), CASE(a_body_load_acts_on_its_set_alone),
          CASE(a_repeated_pair_gets_a_name_of_its_own),
          CASE(a_stray_node_of_a_surface_is_left_out_with_a_warning),
          CASE(adjust_by_a_set_reaches_the_points_of_a_finer_second_surface),
          CASE(in_a_solid_general_contact_loses_only_the_smaller_surface_of_a_pair))
