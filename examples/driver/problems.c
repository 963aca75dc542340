/* FCLIB problems: `contact solve PROBLEM.hdf5` and `contact export`. */
#include <contact/fclib.h>

#include "console.h"

typedef struct problem {
  contact_options *options;
  contact_system *system;
  contact_solver *solver;
  contact_report report;
  contact_ending ending;
  char message[4096];
} problem;

static contact_overrides overrides_of(const arguments *given) {
  return CONTACT_STRUCT(contact_overrides, .settings = given->settings, .solver = given->solver);
}

/* A global problem is read in the form that solves faster, unless the solver takes only the other.
 */
static exit_code prepare(contact_context *context, const arguments *given, problem *p) {
  const contact_overrides overrides = overrides_of(given);
  const double start = now();
  contact_status status = contact_fclib_options(context, &overrides, &p->options);
  if (status == CONTACT_OK)
    status = contact_fclib_read(context, given->input, CONTACT_FCLIB_AUTO, &p->system);
  if (status != CONTACT_OK) return report_failure(context, NULL, status);
  status = contact_solver_create(p->system, p->options, &p->solver);
  if (status == CONTACT_ERROR_UNSUPPORTED) {
    const bool condensed = contact_system_is_condensed(p->system);
    contact_system_destroy(p->system);
    status = contact_fclib_read(context, given->input,
                                condensed ? CONTACT_FCLIB_GLOBAL : CONTACT_FCLIB_LOCAL, &p->system);
    if (status != CONTACT_OK) return report_failure(context, NULL, status);
    status = contact_solver_create(p->system, p->options, &p->solver);
  }
  p->ending.seconds_read = now() - start;
  return status == CONTACT_OK ? EXIT_DONE : report_failure(context, given->input, status);
}

static void print_outcome(const arguments *given, const problem *p) {
  console_hide_bar();
  print_text(stdout, given->input);
  printf(
      "\nconverged: %d contacts in %dD, iterations of %s: %d, error %.2g, %.3f s\nresults are in ",
      contact_system_points(p->system), contact_system_dimension(p->system),
      contact_options_solver(p->options), p->report.iterations, p->report.residual,
      p->ending.seconds_read + p->report.seconds_factor + p->report.seconds_contact);
  print_text(stdout, given->out);
  printf("\n");
}

static exit_code solve(contact_context *context, const arguments *given, problem *p) {
  console_catch_interrupts();
  console_increment(0, 1);
  const contact_status solving = contact_solver_solve(p->solver, &p->report);
  if (exit_code_of(solving) == EXIT_BAD_INPUT)
    return report_failure(context, given->input, solving);
  (void)snprintf(p->message, sizeof p->message, "%s", contact_context_message(context));
  p->ending.status = solving;
  p->ending.report = &p->report;
  p->ending.message = p->message;
  p->ending.warnings = console_warnings();
  const contact_output output =
      CONTACT_STRUCT(contact_output, .folder = given->out, .title = given->input,
                     .solver = contact_options_solver(p->options));
  const contact_status status =
      contact_fclib_write_results(p->system, p->solver, &output, &p->ending);
  if (status != CONTACT_OK) return report_failure(context, NULL, status);
  if (solving != CONTACT_OK || p->report.outcome != CONTACT_CONVERGED) {
    complain("%s: %s", given->input, p->message);
    return solving == CONTACT_OK ? EXIT_UNSOLVED : exit_code_of(solving);
  }
  if (!given->quiet) print_outcome(given, p);
  return EXIT_DONE;
}

exit_code solve_problem(contact_context *context, const arguments *given) {
  problem p = {.report = {.size = sizeof p.report}, .ending = {.size = sizeof p.ending}};
  exit_code code = prepare(context, given, &p);
  if (code == EXIT_DONE) code = solve(context, given, &p);
  contact_solver_destroy(p.solver);
  contact_system_destroy(p.system);
  contact_options_destroy(p.options);
  return code;
}

static exit_code export_case(contact_context *context, const arguments *given, contact_case *input,
                             contact_analysis **analysis) {
  const contact_system *system = NULL;
  contact_status status = contact_analysis_create(contact_case_model(input), NULL, analysis);
  if (status == CONTACT_OK) status = contact_analysis_next_system(*analysis, &system);
  if (status != CONTACT_OK) return report_failure(context, given->input, status);
  status = contact_fclib_write(system, given->target,
                               given->local ? CONTACT_FCLIB_LOCAL : CONTACT_FCLIB_GLOBAL,
                               contact_case_title(input));
  if (status != CONTACT_OK) return report_failure(context, NULL, status);
  const int32_t increments = contact_model_increments(contact_case_model(input));
  if (increments > 1) {
    complain("%s: warning: an FCLIB problem is one increment; this is the first of %d",
             given->target, increments);
  }
  return EXIT_DONE;
}

exit_code run_export(contact_context *context, const arguments *given) {
  if (!given->target || (given->local && given->global)) {
    complain("contact: 'export' takes a case, the file to write, and --local or --global; see "
             "contact --help");
    return EXIT_BAD_INPUT;
  }
  const contact_overrides overrides = overrides_of(given);
  contact_case *input = NULL;
  contact_analysis *analysis = NULL;
  const contact_status status = contact_case_read(context, given->input, &overrides, &input);
  if (status != CONTACT_OK) return report_failure(context, NULL, status);
  const exit_code code = export_case(context, given, input, &analysis);
  contact_analysis_destroy(analysis);
  contact_case_destroy(input);
  return code;
}
