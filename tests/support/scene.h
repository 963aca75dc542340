/* Short ways to build and solve models in tests. Everything made here lives until the test ends,
 * and a call that fails ends the test. */
#ifndef TEST_SCENE_H
#define TEST_SCENE_H

#include "element/vector.h"
#include "support/check.h"

#define XYZ(...) ((ct_vector){{__VA_ARGS__}})
#define CELLS(...) ((const int32_t[3]){__VA_ARGS__})
#define NAMES CONTACT_NAMES
#define LAW(...) (&CONTACT_STRUCT(contact_law, __VA_ARGS__))
#define COULOMB(mu) LAW(.kind = CONTACT_COULOMB, .friction = (mu))
#define AMPLITUDE(...)                                                                             \
  ((contact_amplitude){COUNT_OF(((double[]){__VA_ARGS__})) / 2, (double[]){__VA_ARGS__}})

/* Steel, in N and mm. */
#define YOUNG 210000.0
#define POISSON 0.3

contact_mesh *grid(contact_cell kind, ct_vector low, ct_vector high, const int32_t *cells);

/* Moves every node; the map must not turn cells inside out. */
contact_mesh *warp(contact_mesh *mesh, ct_vector (*map)(ct_vector x));

/* Moves each corner node at random by up to `amount` along the axes in which it is inside the box,
 * and keeps the edges straight. */
contact_mesh *jiggle(contact_mesh *mesh, double amount);

/* One mesh with the parts "lower" and "upper". */
contact_mesh *stack(const contact_mesh *lower, const contact_mesh *upper);

contact_model *model_of(const contact_mesh *mesh, contact_hypothesis hypothesis, double young,
                        double poisson);
void hold(contact_model *model, const char *boundary, contact_direction direction, double value);
void press(contact_model *model, const char *boundary, double pressure);
void pull(contact_model *model, const char *boundary, ct_vector traction);

/* Interfaces named after `boundary`. The floor is y = 0 in 2D and z = 0 in 3D. */
void on_floor(contact_model *model, const char *boundary, const contact_law *law);
void touch(contact_model *model, const char *boundary, const char *against, const contact_law *law);

/* The GRECO block of Raous, Chabrand and Lebon, n x n; with a 3D kind, the cube. */
contact_model *greco(contact_cell kind, int32_t n, const contact_law *law, double side, double top);

contact_options *options_of(const char *solver);

/* `options` may be NULL. */
contact_analysis *analyse(const contact_model *model, const contact_options *options);
contact_report attempt(contact_analysis *analysis);

/* Like `attempt`, but it must converge. */
contact_report advance(contact_analysis *analysis);

/* The whole history. */
contact_analysis *solve(const contact_model *model, const contact_options *options);

contact_totals totals_of(const contact_analysis *analysis, int32_t interface);
contact_point point_of(const contact_analysis *analysis, int32_t interface, int32_t index);
ct_vector reaction_of(const contact_analysis *analysis, int32_t supported);
double energy_of(const contact_analysis *analysis);

/* At the node nearest to x; of equals, the last. */
ct_vector displacement_at(const contact_analysis *analysis, ct_vector x);

/* Checks Signorini's and Coulomb's conditions at every point after one increment, to `fraction` of
 * the largest pressure and of `length`. */
void check_coulomb(const contact_analysis *analysis, int32_t interface, double friction,
                   double length, double fraction);

#endif
