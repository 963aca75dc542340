/* The physics of the cases in examples/cases that docs/gallery.md describes. */
#include "io/solved.h"

static contact_analysis *example(const char *name) {
  return analyse_file(text_of("%s/examples/cases/%s.yaml", SOURCE_DIR, name));
}

TEST(the_dovetail_hangs_on_its_sliding_flank) {
  contact_analysis *analysis = example("dovetail");
  advance_to(analysis, 1);
  const contact_totals flank = totals_of(analysis, 0);
  const double pull = 5 * 6 * 6.4;
  CLOSE(flank.force[1], -pull, 1e-9);
  CLOSE(flank.force[0], -pull * tan(CT_PI / 4 - atan(0.2)), 1e-8);
  NEAR(flank.stick, 0, 0);
  check_coulomb(analysis, 0, 0.2, 1, 1e-8);
  assert_string_equal(logged, "");
}

/* The least and the greatest radius of the points that slip in one direction. */
static ct_vector slip_zone(const contact_analysis *analysis, double outwards) {
  ct_vector zone = XYZ(INFINITY, -INFINITY);
  for (int32_t p = 0; p < totals_of(analysis, 0).points; p++) {
    const contact_point point = point_of(analysis, 0, p);
    if (point.state != CONTACT_SLIP || point.shear[0] * outwards > 0) continue;
    zone = XYZ(fmin(zone.c[0], point.position[0]), fmax(zone.c[1], point.position[0]));
  }
  return zone;
}

TEST(the_punch_unloads_with_stick_and_slip_in_both_directions) {
  contact_analysis *analysis = example("punch");
  advance_to(analysis, 1);
  const double smooth =
      2 * 3140 * 0.005; /* Boussinesq's force; a bonded punch takes ln 3 times it. */
  const double force = -totals_of(analysis, 0).force[1];
  assert_true(force > 1.05 * smooth && force < 1.01 * log(3) * smooth);
  const ct_vector loaded = slip_zone(analysis, -1);
  assert_true(loaded.c[0] > 0.5 && loaded.c[0] < 0.9);
  NEAR(loaded.c[1], 1, 0);
  assert_true(isinf(slip_zone(analysis, 1).c[0]));
  advance_to(analysis, 2);
  const ct_vector inwards = slip_zone(analysis, -1);
  const ct_vector outwards = slip_zone(analysis, 1);
  assert_true(inwards.c[0] > 0.1 && inwards.c[0] < loaded.c[0]);
  assert_true(inwards.c[1] > inwards.c[0] && inwards.c[1] + 0.05 < outwards.c[0]);
  NEAR(outwards.c[1], 1, 0);
  NEAR(totals_of(analysis, 0).open, 0, 0);
  assert_string_equal(logged, "");
}

static void check_friction(const contact_analysis *analysis, int32_t interface, double friction) {
  const contact_totals totals = totals_of(analysis, interface);
  assert_true(totals.slip > 0);
  for (int32_t p = 0; p < totals.points; p++) {
    const contact_point point = point_of(analysis, interface, p);
    const double margin = friction * point.pressure - fabs(point.shear[0]);
    NEAR(point.state == CONTACT_SLIP ? margin : fmin(margin, 0), 0, 1e-8 * totals.max_pressure);
  }
}

TEST(pressure_on_the_cover_unloads_the_gasket_of_the_bolted_joint) {
  contact_analysis *analysis = example("bolted-joint");
  const double closure = 50 * CT_PI * (66 * 66 - 54 * 54);
  const double friction[] = {0.1, 0.15, 0.25};
  for (int32_t step = 1; step <= 3; step++) {
    advance_to(analysis, step);
    const double gasket = closure - (step == 3 ? 15 * CT_PI * 52 * 52 : 0);
    CLOSE(totals_of(analysis, 0).force[1], gasket, 1e-8);
    CLOSE(totals_of(analysis, 1).force[1], -gasket, 1e-8);
    CLOSE(totals_of(analysis, 2).force[1], closure, 1e-8);
    assert_int_equal(totals_of(analysis, 1).open > 0, step == 3);
    for (int32_t i = 0; step != 2 && i < 3; i++) check_friction(analysis, i, friction[i]);
  }
  assert_string_equal(logged, "");
}

/* A bar on friction q per length slips over sqrt(2 E A u / q), and carries q times that. */
TEST(slip_spreads_under_the_blank_holder_as_the_root_of_the_pull) {
  contact_analysis *analysis = example("blank-holder");
  const double drag = 0.15 * 10;
  const double stiffness = 0.5 * YOUNG / (1 - POISSON * POISSON);
  for (int32_t i = 2; i <= 8; i++) {
    advance_to(analysis, 1 + i / 8.0);
    const double length = sqrt(2 * stiffness * 0.01 * i / drag);
    CLOSE(totals_of(analysis, 0).slip, length, 0.03);
    CLOSE(reaction_of(analysis, 0).c[0], drag * length, 0.03);
    check_friction(analysis, 0, 0.15);
  }
  assert_string_equal(logged, "");
}

TEST(the_crack_opens_and_closes_and_its_tip_stays_stretched) {
  contact_analysis *analysis = example("crack");
  for (int32_t cycle = 0; cycle < 2; cycle++) {
    advance_to(analysis, 40 * cycle + 10);
    const double widest = probed(analysis, 0).c[1];
    CLOSE(totals_of(analysis, 0).open, 3, 1e-12);
    advance_to(analysis, 40 * cycle + 20); /* An elastic plate would be back at rest. */
    assert_true(probed(analysis, 0).c[1] > 0.01 * widest);
    advance_to(analysis, 40 * cycle + 30);
    NEAR(probed(analysis, 0).c[1], 0, 1e-9);
    NEAR(totals_of(analysis, 0).max_penetration, 0, 1e-9);
    assert_true(totals_of(analysis, 0).slip > 2.5);
    /* Closed, the plate carries the stress of one without a crack. */
    const double force = totals_of(analysis, 0).force[1] + reaction_of(analysis, 0).c[1];
    CLOSE(force, 10 * YOUNG / (1 - POISSON) * 1.2e-5 * 45, 0.02);
  }
  assert_string_equal(logged, "");
}

/* The axial force on the bolt from one of the nut's threads, counted from the seat. */
static double thread_load(const contact_analysis *analysis, int32_t thread) {
  double sum = 0;
  for (int32_t p = 0; p < totals_of(analysis, 0).points; p++) {
    const contact_point point = point_of(analysis, 0, p);
    if (floor(point.position[1] / 1.75) == thread)
      sum += point.area * (point.pressure * point.normal[1] + point.shear[1]);
  }
  return sum;
}

/* Bolt and nut strain in opposite senses, so the load falls from the seat. The shares are the rule
 * of thumb for six threads. The last may take more than the fifth, as the nut's free end contracts.
 */
TEST(the_first_thread_of_the_nut_carries_the_most) {
  contact_analysis *analysis = example("thread");
  const double pull = 300 * CT_PI * 4.95 * 4.95;
  const double share[] = {0.34, 0.23, 0.16, 0.11, 0.09, 0.07};
  advance_to(analysis, 1);
  CLOSE(totals_of(analysis, 0).force[1], pull, 1e-8);
  CLOSE(totals_of(analysis, 1).force[1], pull, 1e-8);
  for (int32_t k = 0; k < 6; k++) NEAR(thread_load(analysis, k) / pull, share[k], 0.05);
  for (int32_t k = 1; k < 5; k++)
    assert_true(thread_load(analysis, k) < thread_load(analysis, k - 1));
  for (int32_t p = 0; p < totals_of(analysis, 0).points; p++) {
    const contact_point point = point_of(analysis, 0, p);
    if (point.pressure > 0) assert_true(point.normal[1] > 0); /* The back flanks are clear. */
  }
  /* The bolt crosses the play of 0.02, and its free length of 8 stretches by at least 8 x 300 / E.
   */
  const double stretch = -probed(analysis, 0).c[1] - 0.02;
  assert_true(stretch > 8 * 300 / YOUNG && stretch < 3 * 8 * 300 / YOUNG);
  assert_null(strstr(logged, "at time"));
}

RUN_TESTS(CASE(the_first_thread_of_the_nut_carries_the_most),
          CASE(the_dovetail_hangs_on_its_sliding_flank),
          CASE(the_punch_unloads_with_stick_and_slip_in_both_directions),
          CASE(pressure_on_the_cover_unloads_the_gasket_of_the_bolted_joint),
          CASE(slip_spreads_under_the_blank_holder_as_the_root_of_the_pull),
          CASE(the_crack_opens_and_closes_and_its_tip_stays_stretched))
