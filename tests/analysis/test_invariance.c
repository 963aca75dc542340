/* Where a model stands, and what its axes are called, does not change its results. */
#include "support/files.h"
#include "support/scene.h"

typedef struct placement {
  int32_t axis[3]; /* Those along which the model has its length, width and height. */
  ct_vector origin;
} placement;

static const placement HOME = {.axis = {0, 1, 2}};

static ct_vector permuted(placement at, ct_vector v) {
  ct_vector result = {{0}};
  for (int32_t k = 0; k < 3; k++) result.c[at.axis[k]] = v.c[k];
  return result;
}

/* A grid is numbered along x first, so other axes number the nodes and faces anew. */
static contact_mesh *block(placement at, contact_cell kind, ct_vector low, ct_vector high,
                           const int32_t *cells) {
  int32_t counts[3];
  for (int32_t k = 0; k < 3; k++) counts[at.axis[k]] = cells[k];
  return grid(kind, vec_add(at.origin, 1, permuted(at, low)),
              vec_add(at.origin, 1, permuted(at, high)), counts);
}

/* Two blocks lie crosswise, so that each overhangs the other. The lower is clamped, and the upper
 * is pushed down and dragged askew by its top. */
static contact_analysis *crossed(placement at, const contact_cell kinds[2],
                                 const contact_law *law) {
  const char *low = (const char *[]){"left", "front", "bottom"}[at.axis[2]];
  const char *high = (const char *[]){"right", "back", "top"}[at.axis[2]];
  contact_model *model =
      model_of(stack(block(at, kinds[0], XYZ(0), XYZ(10, 6, 3), CELLS(3, 2, 1)),
                     block(at, kinds[1], XYZ(2.3, -1.4, 3), XYZ(11.2, 4.9, 5), CELLS(2, 3, 1))),
               CONTACT_3D, YOUNG, POISSON);
  const ct_vector move = permuted(at, XYZ(0.002, -0.001, -0.004));
  for (int32_t k = 0; k < 3; k++) {
    hold(model, text_of("lower.%s", low), (contact_direction)k, 0);
    hold(model, text_of("upper.%s", high), (contact_direction)k, move.c[k]);
  }
  touch(model, text_of("upper.%s", low), text_of("lower.%s", high), law);
  contact_options *options = options_of("newton");
  OK(contact_options_set(options, "tolerance", 1e-12));
  return solve(model, options);
}

static void check_same_as_at_home(const placement *places, int32_t count) {
  const contact_cell pairs[][2] = {{CONTACT_HEX8, CONTACT_HEX27}, {CONTACT_HEX27, CONTACT_HEX8}};
  const contact_law *const laws[] = {COULOMB(0.2), NULL};
  for (int32_t k = 0; k < COUNT_OF(pairs); k++) {
    const contact_analysis *home = crossed(HOME, pairs[k], laws[k]);
    const ct_vector force = vec_load(3, totals_of(home, 0).force);
    assert_true(force.c[2] > 0 && energy_of(home) > 0);
    for (int32_t i = 0; i < count; i++) {
      const contact_analysis *moved = crossed(places[i], pairs[k], laws[k]);
      CLOSE(energy_of(moved), energy_of(home), 1e-9);
      const ct_vector found = vec_load(3, totals_of(moved, 0).force);
      NEAR(vec_length(vec_minus(found, permuted(places[i], force))), 0, 1e-9 * vec_length(force));
    }
  }
}

TEST(blocks_that_overhang_have_the_same_energy_far_from_the_origin) {
  const placement places[] = {{{0, 1, 2}, {{1000, -2000, 3000}}},
                              {{0, 1, 2}, {{-123456.7, 76543.21, 98765.4}}}};
  check_same_as_at_home(places, COUNT_OF(places));
}

TEST(blocks_that_overhang_have_the_same_energy_with_the_axes_in_any_order) {
  const placement places[] = {{.axis = {1, 2, 0}},
                              {.axis = {2, 0, 1}},
                              {.axis = {1, 0, 2}},
                              {.axis = {0, 2, 1}},
                              {.axis = {2, 1, 0}}};
  check_same_as_at_home(places, COUNT_OF(places));
}

RUN_TESTS(CASE(blocks_that_overhang_have_the_same_energy_far_from_the_origin),
          CASE(blocks_that_overhang_have_the_same_energy_with_the_axes_in_any_order))
