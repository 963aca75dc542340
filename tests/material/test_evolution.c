/* Inelastic solids through their histories, against closed forms and a bar integrated apart. */
#include "bar.h"
#include "mesh/mesh.h"

#define TIMES(...) COUNT_OF(((double[]){__VA_ARGS__})), ((const double[]){__VA_ARGS__})
#define EACH(...) ((const int32_t[]){__VA_ARGS__})

static const double SHEAR = YOUNG / (2 * (1 + POISSON));
static const double BULK = YOUNG / (3 * (1 - 2 * POISSON));
static const contact_amplitude AT_ONCE = {2, (const double[]){0, 0, 1e-9, 1}};

static contact_model *made_of(const contact_mesh *mesh, contact_hypothesis hypothesis,
                              const contact_material *material) {
  contact_model *model = model_of(mesh, hypothesis, YOUNG, POISSON);
  OK(contact_model_add_material(model, material));
  return model;
}

static contact_direction up_of(const contact_model *model) {
  return contact_model_mesh(model)->dimension == 3 ? CONTACT_Z : CONTACT_Y;
}

/* A unit square or cube of n cells along each side, on the floor and between planes of symmetry. */
static contact_model *block(contact_cell kind, int32_t n, contact_hypothesis hypothesis,
                            const contact_material *material, const contact_law *law) {
  contact_model *model =
      made_of(grid(kind, XYZ(0), XYZ(1, 1, 1), CELLS(n, n, n)), hypothesis, material);
  hold(model, "left", CONTACT_X, 0);
  if (hypothesis == CONTACT_3D) hold(model, "front", CONTACT_Y, 0);
  on_floor(model, "bottom", law);
  return model;
}

static void squeeze(contact_model *model, double by, contact_amplitude amplitude) {
  OK(contact_model_add_support(
      model, &CONTACT_STRUCT(contact_support, .boundary = "top", .direction = up_of(model),
                             .displacement.value = -by, .amplitude = amplitude)));
}

static void load(contact_model *model, const char *boundary, double pressure,
                 contact_amplitude amplitude) {
  OK(contact_model_add_load(model,
                            &CONTACT_STRUCT(contact_load, .groups = NAMES(boundary),
                                            .value[0].value = pressure, .amplitude = amplitude)));
}

/* The sum over the cells of a variable's first component. */
static double total_of(const contact_analysis *analysis, const char *name) {
  const int32_t cells = contact_model_mesh(contact_analysis_model(analysis))->cells;
  int32_t index = 0;
  while (strcmp(contact_analysis_variable(analysis, index)->name, name) != 0) index++;
  const int32_t components = contact_analysis_variable(analysis, index)->components;
  double *values = ARRAY(double, components *cells);
  OK(contact_analysis_get_variable(analysis, index, values));
  double sum = 0;
  for (int32_t c = 0; c < cells; c++) sum += values[components * c];
  return sum;
}

static double pressure_of(const contact_analysis *analysis) {
  return totals_of(analysis, 0).max_pressure;
}

/* A bar that is squeezed at once, and whose sides are free. */
static double relaxed_bar(contact_cell kind, contact_hypothesis hypothesis, double time,
                          int32_t increments, double tolerance) {
  contact_model *model =
      block(kind, 1, hypothesis, STEEL(.maxwell = MAXWELL(.shear_time = 1)), NULL);
  squeeze(model, 1e-3, AT_ONCE);
  OK(contact_model_set_steps(model, TIMES(time), &increments));
  if (tolerance > 0) OK(contact_model_set_time_tolerance(model, tolerance));
  return pressure_of(solve(model, NULL)) / (1e-3 * YOUNG * exp(-time * YOUNG / (3 * SHEAR)));
}

TEST(relaxation_converges_at_second_order) {
  const contact_hypothesis hypotheses[] = {CONTACT_PLANE_STRESS, CONTACT_AXISYMMETRIC, CONTACT_3D};
  for (int32_t i = 0; i < COUNT_OF(hypotheses); i++) {
    const contact_cell kind = hypotheses[i] == CONTACT_3D ? CONTACT_HEX8 : CONTACT_QUA4;
    const double coarse = relaxed_bar(kind, hypotheses[i], 2, 4, 1) - 1;
    const double fine = relaxed_bar(kind, hypotheses[i], 2, 8, 1) - 1;
    NEAR(log2(coarse / fine), 2, 0.05);
  }
}

TEST(one_long_increment_is_split_to_meet_the_tolerance) {
  assert_true(relaxed_bar(CONTACT_QUA4, CONTACT_AXISYMMETRIC, 3, 1, 1) > 1.2);
  NEAR(relaxed_bar(CONTACT_QUA4, CONTACT_AXISYMMETRIC, 3, 1, 0), 1, 1e-2);
  NEAR(relaxed_bar(CONTACT_QUA4, CONTACT_AXISYMMETRIC, 3, 1, 1e-6), 1, 1e-4);
}

TEST(creep_under_a_rising_load_keeps_its_accuracy) {
  contact_model *model = block(CONTACT_QUA4, 1, CONTACT_AXISYMMETRIC,
                               STEEL(.maxwell = MAXWELL(.shear_time = 1)), NULL);
  press(model, "top", 1);
  OK(contact_model_set_steps(model, TIMES(1000), EACH(1)));
  CLOSE(displacement_at(solve(model, NULL), XYZ(0, 1)).c[1], -1 / YOUNG - 500 / (3 * SHEAR), 5e-3);
}

TEST(steps_of_a_billion_relaxation_times_converge) {
  const contact_material *wax = STEEL(.maxwell = MAXWELL(.shear_time = 1));
  contact_model *free = block(CONTACT_QUA4, 12, CONTACT_PLANE_STRAIN, wax, COULOMB(0.3));
  contact_model *confined = block(CONTACT_QUA4, 6, CONTACT_PLANE_STRAIN, wax, COULOMB(0.3));
  hold(confined, "right", CONTACT_X, 0);
  contact_model *const models[] = {free, confined};
  for (int32_t i = 0; i < 2; i++) {
    squeeze(models[i], 1e-3, AT_ONCE);
    OK(contact_model_set_steps(models[i], TIMES(3e9), EACH(3)));
    NEAR(pressure_of(solve(models[i], NULL)), i * 1e-3 * BULK, 1e-3);
  }
}

TEST(round_off_in_a_body_without_stress_is_no_error) {
  const contact_material *wax = STEEL(.expansion = 1e-5, .maxwell = MAXWELL(.shear_time = 1e-2));
  contact_model *lifted = block(CONTACT_QUA8, 5, CONTACT_PLANE_STRAIN, wax, COULOMB(0.3));
  contact_model *heated = block(CONTACT_QUA8, 5, CONTACT_AXISYMMETRIC, wax, NULL);
  squeeze(lifted, -1e-3, AMPLITUDE(0, 0, 1, 1));
  OK(contact_model_add_load(
      heated, &CONTACT_STRUCT(contact_load, .kind = CONTACT_TEMPERATURE, .value[0].value = 100)));
  hold(heated, "top", CONTACT_Y, 2e-3);
  contact_model *const models[] = {lifted, heated};
  for (int32_t i = 0; i < 2; i++) {
    contact_analysis *analysis = analyse(models[i], NULL);
    assert_true(advance(analysis).iterations < 20);
    CLOSE(displacement_at(analysis, XYZ(1, 0)).c[1], 1e-3, 1e-8);
  }
  assert_string_equal(logged, "");
}

TEST(a_new_load_counts_after_very_long_creep) {
  contact_model *model = block(CONTACT_QUA4, 3, CONTACT_AXISYMMETRIC,
                               STEEL(.maxwell = MAXWELL(.shear_time = 1)), NULL);
  load(model, "top", 1e-5, AMPLITUDE(0, 0, 1, 1, 1e8, 1, 1e8 + 1, 3));
  OK(contact_model_set_steps(model, TIMES(2e8), EACH(2)));
  CLOSE(displacement_at(solve(model, NULL), XYZ(0, 1)).c[1], -1e-5 * 4e8 / (3 * SHEAR), 1e-3);
}

TEST(a_hysteresis_loop_stabilises_like_the_bar) {
  enum { CYCLES = 4, INCREMENTS = 4 };
  double pairs[4 * CYCLES + 2] = {0}; /* Compression of 0 to 6e-3; a support pulls the bar back. */
  for (int32_t i = 1; i <= 2 * CYCLES; i++) {
    pairs[2 * i] = 6 * i;
    pairs[2 * i + 1] = i % 2;
  }
  const contact_mesh *mesh = grid(CONTACT_QUA4, XYZ(0), XYZ(1, 1), CELLS(1, 1));
  contact_model *model = made_of(mesh, CONTACT_PLANE_STRESS, STEEL(.chaboche = HARDENING));
  hold(model, "bottom", CONTACT_Y, 0);
  hold(model, "left", CONTACT_X, 0);
  squeeze(model, 6e-3, (contact_amplitude){2 * CYCLES + 1, pairs});
  OK(contact_model_set_steps(model, TIMES(12 * CYCLES), EACH(2 * CYCLES * INCREMENTS)));
  contact_analysis *analysis = analyse(model, NULL);
  double bar[BAR_SIZE] = {0};
  double peak[2 * CYCLES];
  for (int32_t i = 0; i < 2 * CYCLES * INCREMENTS; i++) {
    (void)advance(analysis);
    bar_stretch(HARDENING, (i / INCREMENTS % 2 ? 6e-3 : -6e-3) / INCREMENTS, 6.0 / INCREMENTS, 2000,
                bar);
    peak[i / INCREMENTS] = -reaction_of(analysis, 0).c[1];
    NEAR(peak[i / INCREMENTS], bar[BAR_STRESS], 1.5);
  }
  CLOSE(peak[2 * CYCLES - 1], -peak[2 * CYCLES - 2], 5e-3);
  CLOSE(total_of(analysis, "accumulated_plastic_strain"), bar[BAR_FLOWED], 5e-3);
  CLOSE(total_of(analysis, "inelastic_work"), bar[BAR_WORK], 5e-3);
  NEAR(total_of(analysis, "back_stress"), -bar[BAR_BACK] / 3, 0.2);
}

static ct_vector to_ring(ct_vector x) {
  return XYZ(x.c[0] * cos(x.c[1]), x.c[0] * sin(x.c[1]), x.c[2]);
}

/* Radii 1 and 2, in plane strain. The sector has oblique supports. */
static contact_model *tube(contact_cell kind, contact_hypothesis hypothesis, int32_t n,
                           const contact_material *material) {
  contact_mesh *mesh = grid(kind, XYZ(1), XYZ(2, 0.05, 0.1), CELLS(n, 1, 1));
  if (hypothesis != CONTACT_AXISYMMETRIC) mesh = warp(mesh, to_ring);
  contact_model *model = made_of(mesh, hypothesis, material);
  const char *const *side = NAMES("bottom", "top", "front", "back");
  for (int32_t i = 0; i < (hypothesis == CONTACT_3D ? 4 : 2); i++)
    hold(model, side[i], CONTACT_NORMAL, 0);
  return model;
}

TEST(a_thick_cylinder_creeps_at_its_steady_rate) {
  const struct {
    contact_cell kind;
    contact_hypothesis hypothesis;
    int32_t cells;
  } cases[] = {{CONTACT_QUA4, CONTACT_AXISYMMETRIC, 16}, {CONTACT_QUA8, CONTACT_AXISYMMETRIC, 4},
               {CONTACT_QUA4, CONTACT_PLANE_STRAIN, 16}, {CONTACT_HEX8, CONTACT_3D, 16},
               {CONTACT_HEX20, CONTACT_3D, 3},           {CONTACT_TET10, CONTACT_3D, 6},
               {CONTACT_WEDGE15, CONTACT_3D, 4}};
  const double n = 4;
  const double scale = 2 / n * 100 / (1 - pow(2, -2 / n)); /* Hoop less radial stress, at r = 1. */
  const double speed = sqrt(3) / 2 * pow(sqrt(3) / 2 * scale / 1000, n);
  for (int32_t i = 0; i < COUNT_OF(cases); i++) {
    contact_model *model = tube(cases[i].kind, cases[i].hypothesis, cases[i].cells,
                                STEEL(.chaboche = CHABOCHE(.viscosity = 1000, .exponent = n)));
    load(model, "left", 100, AT_ONCE);
    OK(contact_model_set_steps(model, TIMES(150, 160), EACH(1, 1)));
    contact_analysis *analysis = analyse(model, NULL);
    (void)advance(analysis);
    const double before = displacement_at(analysis, XYZ(1)).c[0];
    (void)advance(analysis);
    CLOSE((displacement_at(analysis, XYZ(1)).c[0] - before) / 10, speed, 1e-2);
  }
}

/* A locked mesh has no limit load: its force goes on rising with the displacement. */
TEST(plastic_flow_does_not_lock) {
  const contact_cell kinds[] = {CONTACT_QUA4, CONTACT_QUA8, CONTACT_QUA9, CONTACT_TRI6};
  for (int32_t i = 0; i < COUNT_OF(kinds); i++) {
    contact_model *model = tube(kinds[i], CONTACT_AXISYMMETRIC, i == 0 ? 8 : 4,
                                STEEL(.chaboche = CHABOCHE(.yield = 20)));
    hold(model, "left", CONTACT_X, 0.02);
    const double pressure = reaction_of(solve(model, NULL), 2).c[0] / (2 * CT_PI * 0.05);
    CLOSE(pressure, 2 / sqrt(3) * 20 * log(2), kinds[i] == CONTACT_TRI6 ? 2e-2 : 2e-3);
  }
  assert_string_equal(logged, "");
  (void)analyse(tube(CONTACT_TRI3, CONTACT_AXISYMMETRIC, 2, STEEL(.chaboche = HARDENING)), NULL);
  CONTAINS(logged, "inelastic tri3, and these lock");
}

TEST(work_is_stored_or_dissipated) {
  enum { NODES = 4 };
  contact_model *model =
      block(CONTACT_QUA4, NODES - 1, CONTACT_PLANE_STRAIN,
            STEEL(.maxwell = MAXWELL(.shear_time = 4), .chaboche = HARDENING), COULOMB(0.2));
  squeeze(model, 3e-3, AMPLITUDE(0, 0, 1, 1, 2, 0.7, 3, 1.5, 4, 1.2));
  OK(contact_model_set_steps(model, TIMES(4), EACH(200)));
  contact_analysis *analysis = analyse(model, NULL);
  contact_point last[NODES] = {{0}};
  double force = 0;
  double position = 0;
  double work = 0;
  double friction = 0;
  for (int32_t i = 0; i < contact_model_increments(model); i++) {
    (void)advance(analysis);
    const double new_force = reaction_of(analysis, 1).c[1];
    const double new_position = displacement_at(analysis, XYZ(0, 1)).c[1];
    work += (force + new_force) / 2 * (new_position - position);
    force = new_force;
    position = new_position;
    for (int32_t p = 0; p < NODES; p++) {
      const contact_point now = point_of(analysis, 0, p);
      friction -=
          now.area * (now.shear[0] + last[p].shear[0]) / 2 * (now.slip[0] - last[p].slip[0]);
      last[p] = now;
    }
  }
  assert_true(friction > 0.03 * work && energy_of(analysis) > 0.005 * work);
  CLOSE(energy_of(analysis) + total_of(analysis, "inelastic_work") + friction, work, 1e-3);
}

TEST(heating_and_cooling_leave_a_gap) {
  contact_model *model = block(CONTACT_QUA8, 1, CONTACT_AXISYMMETRIC,
                               STEEL(.expansion = 1e-5, .chaboche = CHABOCHE(.yield = 200)), NULL);
  squeeze(model, 0, AT_ONCE);
  OK(contact_model_add_load(model, &CONTACT_STRUCT(contact_load, .kind = CONTACT_TEMPERATURE,
                                                   .value[0].value = 300,
                                                   .amplitude = AMPLITUDE(0, 0, 1, 1, 2, 0))));
  OK(contact_model_set_steps(model, TIMES(2), EACH(2)));
  contact_analysis *analysis = analyse(model, NULL);
  (void)advance(analysis);
  CLOSE(pressure_of(analysis), 200, 1e-6);
  CLOSE(energy_of(analysis), CT_PI * 200 * 200 / (2 * YOUNG), 1e-6);
  assert_int_equal(advance(analysis).factorisations, 0);
  CLOSE(point_of(analysis, 0, 0).gap, 3e-3 - 200 / YOUNG, 1e-6);
}

TEST(an_elastic_part_presses_on_a_creeping_one) {
  const contact_mesh *mesh = stack(grid(CONTACT_QUA4, XYZ(0), XYZ(1, 1), CELLS(2, 2)),
                                   grid(CONTACT_QUA4, XYZ(0, 1), XYZ(1, 2), CELLS(3, 1)));
  contact_model *model = made_of(mesh, CONTACT_AXISYMMETRIC,
                                 STEEL(.region = "lower", .maxwell = MAXWELL(.shear_time = 1)));
  touch(model, "upper.bottom", "lower.top", NULL);
  hold(model, "lower.bottom", CONTACT_Y, 0);
  hold(model, "upper.top", CONTACT_Y, -2e-3);
  OK(contact_model_set_steps(model, TIMES(1e-9, 2), EACH(1, 4)));
  CLOSE(pressure_of(solve(model, NULL)), 1e-3 * YOUNG * exp(-YOUNG / (3 * SHEAR)), 3e-3);
}

TEST(a_stiff_loose_block_is_unloaded_and_reloaded_on_a_creeping_base) {
  const contact_mesh *mesh = stack(grid(CONTACT_QUA4, XYZ(0), XYZ(3, 1), CELLS(6, 2)),
                                   grid(CONTACT_QUA4, XYZ(1, 1.001), XYZ(2, 2), CELLS(3, 3)));
  for (int32_t each = 1; each <= 2; each++) {
    contact_model *model = model_of(mesh, CONTACT_PLANE_STRAIN, 1e6, POISSON);
    OK(contact_model_add_material(model, &CONTACT_STRUCT(contact_material, .region = "lower",
                                                         .young = 1e3, .poisson = POISSON,
                                                         .maxwell = MAXWELL(.shear_time = 3))));
    touch(model, "upper.bottom", "lower.top", COULOMB(0.3));
    hold(model, "lower.bottom", CONTACT_X, 0);
    hold(model, "lower.bottom", CONTACT_Y, 0);
    load(model, "upper.top", 1, AMPLITUDE(0, 0, 1, 1, 2, 0, 3, 0, 4, 1));
    OK(contact_model_set_steps(model, TIMES(1, 2, 3, 4), EACH(each, each, each, each)));
    CLOSE(totals_of(solve(model, NULL), 0).force[1], 1, 1e-8);
  }
}

TEST(a_stiff_loose_block_is_dragged_without_load_and_pressed_again) {
  const contact_mesh *mesh =
      stack(grid(CONTACT_WEDGE15, XYZ(0), XYZ(3, 1.8, 1), CELLS(1, 1, 1)),
            grid(CONTACT_HEX27, XYZ(0.37, 0.222, 1), XYZ(3.4, 2.04, 2), CELLS(1, 2, 1)));
  contact_model *model = model_of(mesh, CONTACT_3D, 1e8, 0);
  OK(contact_model_add_material(
      model, &CONTACT_STRUCT(contact_material, .region = "lower", .young = 1e4, .poisson = 0.45)));
  touch(model, "upper.bottom", "lower.top", COULOMB(0.3));
  hold(model, "lower.bottom", CONTACT_X, 0);
  hold(model, "lower.bottom", CONTACT_Y, 0);
  hold(model, "lower.bottom", CONTACT_Z, 0);
  OK(contact_model_add_support(model,
                               &CONTACT_STRUCT(contact_support, .boundary = "upper.top",
                                               .direction = CONTACT_X, .displacement.value = 0.004,
                                               .amplitude = AMPLITUDE(1, 0, 2, 1, 3, -1))));
  load(model, "upper.top", 1, AMPLITUDE(0, 0, 1, 1, 2, 0, 3, 0, 4, 0.5));
  OK(contact_model_set_steps(model, TIMES(1, 2, 3, 4), EACH(2, 2, 2, 2)));
  CLOSE(totals_of(solve(model, NULL), 0).force[2], 0.5 * 3.03 * 1.818, 1e-6);
}

TEST(an_overload_is_reported_and_changes_nothing) {
  const contact_chaboche *laws[] = {CHABOCHE(.yield = 200),
                                    CHABOCHE(.yield = 200, .viscosity = 10, .exponent = 20)};
  for (int32_t i = 0; i < 2; i++) {
    contact_model *model =
        block(CONTACT_QUA4, 2, CONTACT_PLANE_STRAIN, STEEL(.chaboche = laws[i]), COULOMB(0.1));
    press(model, "top", 450);
    OK(contact_model_set_steps(model, TIMES(1), EACH(2)));
    contact_analysis *analysis = analyse(model, NULL);
    (void)advance(analysis);
    const double energy = energy_of(analysis);
    const double work = total_of(analysis, "inelastic_work");
    assert_true(work > 0);
    assert_int_equal(attempt(analysis).outcome, CONTACT_NO_EQUILIBRIUM);
    CONTAINS(contact_context_message(context), "more than the material can carry");
    NEAR(contact_analysis_time(analysis), 0.5, 0);
    NEAR(energy_of(analysis), energy, 0);
    NEAR(total_of(analysis, "inelastic_work"), work, 0);
  }
}

TEST(every_solver_gives_the_same_flow) {
  contact_model *model =
      block(CONTACT_QUA4, 4, CONTACT_PLANE_STRAIN,
            STEEL(.maxwell = MAXWELL(.shear_time = 1), .chaboche = HARDENING), COULOMB(0.2));
  squeeze(model, 3e-3, AMPLITUDE(0, 0, 1, 1));
  OK(contact_model_set_steps(model, TIMES(1), EACH(3)));
  OK(contact_model_set_time_tolerance(model, 1));
  const contact_totals expected = totals_of(solve(model, NULL), 0);
  const char *name = NULL;
  for (int32_t i = 1; (name = contact_context_solver_name(context, i, NULL)); i++) {
    const contact_totals actual = totals_of(solve(model, options_of(name)), 0);
    for (int32_t k = 0; k < 2; k++) CLOSE(actual.force[k], expected.force[k], 1e-4);
  }
}

static int32_t cancel_at_zero(const char *stage, double done, void *countdown) {
  (void)stage;
  (void)done;
  return --*(int32_t *)countdown == 0;
}

TEST(an_interrupted_increment_can_be_solved_again) {
  contact_model *model =
      block(CONTACT_QUA4, 2, CONTACT_PLANE_STRAIN, STEEL(.chaboche = HARDENING), COULOMB(0.3));
  squeeze(model, 1e-2, AMPLITUDE(0, 0, 1, 1));
  contact_analysis *analysis = analyse(model, NULL);
  int32_t countdown = 150;
  contact_report report = {.size = sizeof report};
  contact_context_set_progress(context, cancel_at_zero, &countdown);
  FAILS(contact_analysis_advance(analysis, &report), CONTACT_CANCELLED, "");
  contact_context_set_progress(context, NULL, NULL);
  (void)advance(analysis);
  CLOSE(total_of(analysis, "inelastic_work"), total_of(solve(model, NULL), "inelastic_work"), 1e-6);
}

TEST(the_system_of_an_increment_says_that_it_leaves_out_the_flow) {
  const contact_maxwell creep = {.size = sizeof creep, .shear_time = 1};
  contact_model *model = block(
      CONTACT_QUA4, 1, CONTACT_PLANE_STRAIN,
      &CONTACT_STRUCT(contact_material, .young = YOUNG, .poisson = POISSON, .maxwell = &creep),
      NULL);
  const contact_system *system = NULL;
  OK(contact_analysis_next_system(analyse(model, NULL), &system));
  CONTAINS(logged, "leaves out the creep");
}

RUN_TESTS(CASE(the_system_of_an_increment_says_that_it_leaves_out_the_flow),
          CASE(relaxation_converges_at_second_order),
          CASE(one_long_increment_is_split_to_meet_the_tolerance),
          CASE(creep_under_a_rising_load_keeps_its_accuracy),
          CASE(steps_of_a_billion_relaxation_times_converge),
          CASE(round_off_in_a_body_without_stress_is_no_error),
          CASE(a_new_load_counts_after_very_long_creep),
          CASE(a_hysteresis_loop_stabilises_like_the_bar),
          CASE(a_thick_cylinder_creeps_at_its_steady_rate), CASE(plastic_flow_does_not_lock),
          CASE(work_is_stored_or_dissipated), CASE(heating_and_cooling_leave_a_gap),
          CASE(an_elastic_part_presses_on_a_creeping_one),
          CASE(a_stiff_loose_block_is_unloaded_and_reloaded_on_a_creeping_base),
          CASE(a_stiff_loose_block_is_dragged_without_load_and_pressed_again),
          CASE(an_overload_is_reported_and_changes_nothing), CASE(every_solver_gives_the_same_flow),
          CASE(an_interrupted_increment_can_be_solved_again))
