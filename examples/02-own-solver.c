/* Registers a solver of one's own: Douglas-Rachford splitting, x <- x - relaxation * residual. It
 * then has a name and options like those of the library, and stops on the same residual. */
#include <contact/plugin.h>

#include "chain.h"

static void step(const contact_problem *problem, double relaxation, const double *force,
                 const double *gap, double *x) {
  for (int32_t point = 0; point < contact_problem_points(problem); point++) {
    const int32_t first = contact_problem_first_row(problem, point);
    const int32_t rows = contact_problem_first_row(problem, point + 1) - first;
    double trial[3] = {0};
    double allowed[3] = {0};
    for (int32_t k = 0; k < rows; k++) trial[k] = force[first + k] - gap[first + k];
    contact_problem_project(problem, point, trial, allowed, NULL);
    for (int32_t k = 0; k < rows; k++) x[first + k] -= relaxation * (force[first + k] - allowed[k]);
  }
}

static contact_status solve(contact_problem *problem, const contact_options *options, void *state) {
  (void)state;
  const size_t rows = (size_t)contact_problem_rows(problem);
  double *x = calloc(3 * rows + 1, sizeof *x);
  if (!x) return CONTACT_ERROR_MEMORY;
  double *force = x + rows;
  double *gap = force + rows;
  contact_problem_start(problem, x);
  contact_status status = CONTACT_OK;
  for (int32_t stop = 0; status == CONTACT_OK && !stop;) {
    status = contact_problem_respond(problem, x, force, gap);
    if (status == CONTACT_OK) status = contact_problem_submit(problem, force, gap, &stop);
    step(problem, contact_options_value(options, "relaxation"), force, gap, x);
  }
  free(x);
  return status;
}

int main(void) {
  static const contact_option relaxation = {
      "relaxation", "the length of a step", CONTACT_OPTION_REAL, 1, 0.01, 2, NULL};
  const contact_method method = {.size = sizeof method,
                                 .name = "douglas_rachford",
                                 .summary = "operator splitting on the library's factorisation",
                                 .abilities = CONTACT_CAN_FRICTIONLESS | CONTACT_CAN_COULOMB |
                                              CONTACT_CAN_2D | CONTACT_CAN_3D |
                                              CONTACT_CAN_STIFFNESS,
                                 .max_iterations = 10000,
                                 .option_count = 1,
                                 .options = &relaxation,
                                 .solve = solve};
  contact_context *context = NULL;
  contact_options *options = NULL;
  check(NULL, contact_context_create(&context));
  check(context, contact_context_add_solver(context, &method));
  check(context, contact_options_create(context, "douglas_rachford", &options));
  check(context, contact_options_set(options, "relaxation", 1.5));
  const int status = solve_chain(context, options);
  contact_options_destroy(options);
  contact_context_destroy(context);
  return status;
}
