/* Load histories of decks. Each is checked through the stress in the square, in every increment. */
#include "io/deck.h"

#define PULL(parameters, stress) "*DLOAD" parameters "\n1, P3, -" #stress "\n"
#define LIFT(parameters, stress) "*BOUNDARY" parameters "\nhigh, 2, 2, " #stress "e-2\n"
#define RISING "*AMPLITUDE, NAME=a\n0, 1, 4, 5\n"
#define TOTAL "*AMPLITUDE, NAME=a, TIME=TOTAL TIME\n0, 1, 4, 5\n"

#define FOLLOWS(cards, ...)                                                                        \
  check_history(STANDING cards, COUNT_OF(((double[]){__VA_ARGS__})), (double[]){__VA_ARGS__})

static void check_history(const char *deck, int32_t count, const double *stress) {
  const deck_run run = run_deck(deck);
  assert_int_equal(run.increments, count);
  for (int32_t i = 0; i < count; i++) NEAR(100 * run.displacements[i][7], stress[i], 1e-9);
}

TEST(loads_ramp_from_the_last_value) {
  FOLLOWS(HALVES(PULL("", 2)) HALVES("") HALVES(PULL("", 6)), 1, 2, 2, 2, 4, 6);
  FOLLOWS(STEP(PULL("", 2)) HALVES("*DLOAD, OP=NEW\n") STEP(""), 2, 1, 0, 0);
  FOLLOWS(STEP(PULL("", 2)) HALVES("*CLOAD, OP=NEW\nhigh, 2, 1\n"), 2, 3, 4);
  FOLLOWS(STEP(PULL("", 2)) HALVES(PULL(", OP=NEW", 1) PULL(", OP=NEW", 3)), 2, 3, 4);
  FOLLOWS(STEP(PULL("", 2)) "*STEP, AMPLITUDE=STEP\n*STATIC\n0.5\n" PULL("", 5) "*END STEP\n", 2, 5,
          5);
}

TEST(a_step_may_replace_part_of_a_set) {
  FOLLOWS(STEP("*CLOAD\nhigh, 2, 1\n") STEP("*CLOAD\n3, 2, 1\n") STEP("*CLOAD\n3, 2, 2\n4, 2, 2\n"),
          2, 2, 4);
  FOLLOWS(STEP(LIFT("", 1)) HALVES("*BOUNDARY\n3, 2, 2, 0.03\n"), 1, 2, 3);
  FOLLOWS(STEP(LIFT("", 1)) HALVES("*BOUNDARY\n4, 2, 2, 0.03\n"), 1, 1, 1);
}

TEST(only_abaqus_keeps_surface_loads_apart) {
  FOLLOWS(STEP("*DSLOAD\ntop, P, -2\n") STEP(PULL("", 1)), 2, 1);
  FOLLOWS("*PREPRINT\n" STEP("*DSLOAD\ntop, P, -2\n") STEP(PULL(", OP=NEW", 1)), 2, 3);
}

TEST(amplitudes_hold_or_go_on_after_their_step) {
  FOLLOWS(RISING HALVES(PULL(", AMPLITUDE=a", 2)) STEP("") HALVES(PULL("", 8)), 3, 4, 4, 6, 8);
  FOLLOWS(TOTAL HALVES(PULL(", AMPLITUDE=a", 2)) STEP("") HALVES(PULL("", 8)), 3, 4, 6, 7, 8);
  FOLLOWS(RISING STEP(PULL("", 9)) HALVES(PULL(", AMPLITUDE=a, TIME DELAY=0.5", 2)), 9, 2, 3);
  FOLLOWS("*AMPLITUDE, NAME=a, DEFINITION=SMOOTH STEP\n0, 0, 2, 512\n" HALVES(
              PULL(", AMPLITUDE=a", 1e-2)),
          0.53, 2.56);
  FOLLOWS("*AMPLITUDE, NAME=a, SHIFTX=-1, SHIFTY=2\n0, 0\n4, 4\n" STEP(PULL(", AMPLITUDE=a", 1)),
          4);
}

TEST(supports_follow_steps_too) {
  FOLLOWS("*BOUNDARY\nhigh, YSYMM\n" STEP("") HALVES(LIFT("", 9) LIFT("", 2)), 0, 1, 2);
  FOLLOWS(RISING HALVES(LIFT(", AMPLITUDE=a", 2)) STEP("*BOUNDARY, FIXED\nhigh, 2\n")
              HALVES(LIFT("", 0)),
          3, 4, 4, 2, 0);
  FOLLOWS(STEP(LIFT("", 2)) HALVES(LIFT(", OP=NEW", 4) "*BOUNDARY\nlow, 2\n1, 1\n"), 2, 3, 4);
  FOLLOWS("*BOUNDARY\nhigh, 2\n" STEP("*BOUNDARY, OP=NEW\nlow, 1, 2\n" PULL("", 1)), 1);
  LACKS(STANDING STEP("") STEP(LIFT("", 1)),
        "a.inp:32: *BOUNDARY holds node 3 in direction 2, but not in step 1");
  LACKS(STANDING STEP("") STEP("*BOUNDARY, OP=NEW\nlow, 2\n"), "but not in step 2");
}

TEST(temperatures_start_from_the_initial_ones) {
#define WARM "*INITIAL CONDITIONS, TYPE=TEMPERATURE\nall, 20\n"
  FOLLOWS(WARM HALVES("*TEMPERATURE\nall, 90\nall, 40\n") HALVES("*TEMPERATURE, OP=NEW\n"), 1, 2, 1,
          0);
  FOLLOWS(WARM RISING HALVES("*TEMPERATURE, AMPLITUDE=a\nall, 20\n")
              HALVES("*TEMPERATURE\nall, 60\n"),
          1, 2, 3, 4);
}

TEST(increments_grow_and_meet_each_turn) {
  FOLLOWS("*STEP\n*STATIC\n1, 8, 1e-5, 2\n" PULL("", 8) "*END STEP\n", 1, 2, 3.5, 5.5, 7.5, 8);
  FOLLOWS("*AMPLITUDE, NAME=a\n0, 0, 0.1, 1, 0.3, 2, 1, -1\n" STEP(PULL(", AMPLITUDE=a", 1)), 2,
          -1);
  FOLLOWS("*STEP\n*STATIC, DIRECT=NO\n1, 4, 0, 0, 0\n" PULL("", 4) "*END STEP\n", 1, 2, 3.5, 4);
  FOLLOWS("*AMPLITUDE, NAME=a\n0, 0, 1, 1, 1, 3\n" STEP(PULL(", AMPLITUDE=a", 1)), 3);
  NEAR(run_deck(STANDING "*STEP\n*STATIC\n, 3\n*END STEP\n" HALVES("")).time[1], 3.5, 0);
  REFUSED(read_deck(STANDING "*STEP\n*STATIC, DIRECT\n1e-300\n*END STEP\n"), "more increments");
  REFUSED(read_deck(STANDING "*AMPLITUDE, NAME=a\n1, 0, 0, 1\n" STEP("")), "must rise");
  REFUSED(read_deck(STANDING STEP(PULL(", AMPLITUDE=b", 1))), "no amplitude 'b'");
}

#define ABRUPT(cards) "*STEP, AMPLITUDE=STEP\n*STATIC, DIRECT\n0.5\n" cards "*END STEP\n"

TEST(the_codes_remove_loads_differently) {
#define REMOVAL "*DLOAD, OP=NEW\n"
  FOLLOWS(STEP(PULL("", 2)) ABRUPT(REMOVAL), 2, 1, 0);
  FOLLOWS("*PREPRINT\n" STEP(PULL("", 2)) ABRUPT(REMOVAL), 2, 0, 0);
  FOLLOWS(RISING STEP(PULL(", AMPLITUDE=a", 2)) HALVES(REMOVAL), 4, 2, 0);
  FOLLOWS(TOTAL STEP(PULL(", AMPLITUDE=a", 2)) HALVES(REMOVAL), 4, 0, 0);
  FOLLOWS(TOTAL STEP(PULL(", AMPLITUDE=a", 2)) HALVES(PULL(", OP=NEW", 2)), 4, 3, 2);
  FOLLOWS("*PREPRINT\n" TOTAL STEP(PULL(", AMPLITUDE=a", 2)) HALVES(REMOVAL), 4, 2, 0);
}

TEST(only_calculix_moves_supports_at_once) {
  FOLLOWS(ABRUPT(LIFT("", 2)), 2, 2);
  FOLLOWS(LIFT("", 2) ABRUPT(""), 1, 2);
  FOLLOWS("*PREPRINT\n" ABRUPT(LIFT("", 2)) ABRUPT(LIFT("", 4)), 1, 2, 3, 4);
}

TEST(increments_end_where_results_are_asked_for) {
#define AT "*NODE FILE, TIME POINTS=t\n"
  FOLLOWS("*TIME POINTS, NAME=t\n0.1, 0.7\n" STEP(AT PULL("", 10)) STEP(PULL("", 20))
              STEP("*NODE FILE, FREQUENCY=1\n"),
          1, 7, 10, 11, 17, 20, 20);
  FOLLOWS("*TIME POINTS, NAME=t, GENERATE, TIME=TOTAL TIME\n0.5, 1.8, 0.4\n" STEP(AT PULL("", 10))
              STEP(PULL("", 20)),
          5, 9, 10, 13, 17, 18, 20);
  FOLLOWS(STEP("*OUTPUT, FIELD, NUMBER INTERVAL=3\n" PULL("", 3)), 1, 2, 3);
  REFUSED(read_deck(STANDING STEP(AT)), "no list of time points 't'");
  REFUSED(read_deck(STANDING "*TIME POINTS, NAME=t, GENERATE\n0, 1, 0\n" STEP(AT)), "must rise");
}

TEST(fixed_holds_the_value_from_before_its_step) {
  FOLLOWS(STEP(LIFT("", 2)) HALVES(LIFT("", 5) "*BOUNDARY, FIXED\nhigh, 2\n"), 2, 2, 2);
}

RUN_TESTS(CASE(the_codes_remove_loads_differently), CASE(only_calculix_moves_supports_at_once),
          CASE(increments_end_where_results_are_asked_for), CASE(loads_ramp_from_the_last_value),
          CASE(a_step_may_replace_part_of_a_set), CASE(only_abaqus_keeps_surface_loads_apart),
          CASE(amplitudes_hold_or_go_on_after_their_step), CASE(supports_follow_steps_too),
          CASE(temperatures_start_from_the_initial_ones), CASE(increments_grow_and_meet_each_turn),
          CASE(fixed_holds_the_value_from_before_its_step))
