/* Takes a case through its load history, writing the results as they come. */
#include <inttypes.h>
#include <string.h>

#include "console.h"
#include "ranks.h"

enum { LONGEST_MESSAGE = 4096 };

typedef struct job {
  contact_context *context;
  const arguments *given;
  contact_case *input;
  contact_analysis *analysis;
  contact_writer *writer;
  contact_ending ending;
  contact_report report;
  int32_t done, total;
  long long iterations;
  char message[LONGEST_MESSAGE];
} job;

/* Each step ends in this, so that a failure on one rank ends all of them. */
static contact_status agreed(const job *j, contact_status status) {
  return agree(j->context, status);
}

static void digest_text(contact_context *context, const char *text) {
  if (text) (void)contact_context_digest(context, text, strlen(text));
}

/* Contents are compared, since one case may have a different path on each rank. */
static contact_status require_same_case(const job *j) {
  digest_text(j->context, j->given->solver);
  for (const char **setting = j->given->settings; *setting; setting++)
    digest_text(j->context, *setting);
  char digest[sizeof "0123456789abcdef"];
  (void)snprintf(digest, sizeof digest, "%" PRIx64, contact_context_digest(j->context, NULL, 0));
  return require_same(j->context, digest, describe_input(j->given).text,
                      "the ranks have read different cases");
}

static exit_code read_case(job *j) {
  const arguments *given = j->given;
  contact_status status = agreed(j, share_cores(j->context, given));
  if (status != CONTACT_OK) return report_failure(j->context, "contact", status);
  const double start = now();
  status =
      agreed(j, contact_case_read(j->context, given->input,
                                  &CONTACT_STRUCT(contact_overrides, .settings = given->settings,
                                                  .solver = given->solver),
                                  &j->input));
  j->ending.seconds_read = now() - start;
  if (status != CONTACT_OK) return report_failure(j->context, NULL, status);
  status = require_same_case(j);
  return status == CONTACT_OK ? EXIT_DONE : report_failure(j->context, "contact", status);
}

/* Only rank 0 gets a writer. */
static exit_code prepare(job *j) {
  const arguments *given = j->given;
  const double start = now();
  const contact_options *options = contact_case_options(j->input);
  j->total = contact_model_increments(contact_case_model(j->input));
  console_increment(0, j->total);
  contact_status status =
      agreed(j, contact_analysis_create(contact_case_model(j->input), options, &j->analysis));
  if (status != CONTACT_OK) return report_failure(j->context, given->input, status);
  j->ending.seconds_assemble = now() - start;

  console_catch_interrupts(); /* Until now there was nothing to keep or to tidy up. */
  const contact_output output = CONTACT_STRUCT(
      contact_output, .folder = given->out, .title = contact_case_title(j->input),
      .solver = contact_options_solver(options), .fields = contact_case_fields(j->input),
      .no_report = contact_case_no_report(j->input));
  if (own_rank() == 0) status = contact_writer_create(j->analysis, &output, &j->writer);
  status = agreed(j, status);
  return status == CONTACT_OK ? EXIT_DONE : report_failure(j->context, NULL, status);
}

/* Goes on until the history ends or an increment fails, which `ending` then describes. The status
 * is that of the writing. */
static contact_status advance_all(job *j) {
  for (; j->done < j->total; j->done++) {
    console_increment(j->done, j->total);
    j->report = (contact_report){.size = sizeof j->report};
    j->ending.status =
        agreed(j, console_interrupted() ? CONTACT_CANCELLED
                                        : contact_analysis_advance(j->analysis, &j->report));
    if (j->ending.status != CONTACT_OK || j->report.outcome != CONTACT_CONVERGED) {
      const bool cancelled = j->ending.status == CONTACT_CANCELLED;
      (void)snprintf(j->message, sizeof j->message, "%s",
                     cancelled ? "interrupted" : contact_context_message(j->context));
      j->ending.report = &j->report;
      j->ending.message = j->message;
      break;
    }
    j->iterations += j->report.iterations;
    const contact_status status =
        agreed(j, j->writer ? contact_writer_add_increment(j->writer, &j->report) : CONTACT_OK);
    if (status != CONTACT_OK) return status;
  }
  return CONTACT_OK;
}

static const char *plural(long long count) { return count == 1 ? "" : "s"; }

static void print_summary(const job *j, double seconds) {
  const char *title = contact_case_title(j->input);
  console_hide_bar();
  print_text(stdout, *title ? title : j->given->input);
  printf("\nconverged: %d unknowns, %d increment%s, %lld iteration%s of %s, %.2f s\n",
         contact_analysis_unknowns(j->analysis), j->total, plural(j->total), j->iterations,
         plural(j->iterations), contact_options_solver(contact_case_options(j->input)), seconds);
  print_results(j->analysis);
  printf("results are in ");
  print_text(stdout, j->given->out);
  printf("\n");
}

static exit_code report_early_end(const job *j) {
  const contact_status status = j->ending.status;
  const char *what =
      j->report.outcome == CONTACT_NO_EQUILIBRIUM ? "no equilibrium" : "no convergence";
  const bool said = status != CONTACT_OK || strstr(j->message, what);
  complain("%s: %s%s%s", j->given->input, said ? "" : what, said ? "" : ": ", j->message);
  if (!j->given->quiet) {
    complain("%d of %d increment%s converged; results are in %s", j->done, j->total,
             plural(j->total), j->given->out);
  }
  return status == CONTACT_OK ? EXIT_UNSOLVED : exit_code_of(status);
}

static exit_code solve(job *j) {
  const double start = now();
  exit_code code = read_case(j);
  if (code != EXIT_DONE) return code;
  const bool shared = strcmp(contact_options_solver(contact_case_options(j->input)), "latin") == 0;
  if (!shared && !work_alone(j->context)) return EXIT_DONE;
  code = prepare(j);
  if (code != EXIT_DONE) return code;
  contact_status status = advance_all(j);
  if (!j->writer) return EXIT_DONE;
  if (status != CONTACT_OK) return report_failure(j->context, NULL, status);
  /* Some mistakes show only in the first solve. They leave no files either. */
  if (j->done == 0 && exit_code_of(j->ending.status) == EXIT_BAD_INPUT) {
    return report_failure(j->context, j->given->input, j->ending.status);
  }
  j->ending.warnings = console_warnings();
  status = contact_writer_finish(j->writer, &j->ending);
  if (status != CONTACT_OK) return report_failure(j->context, NULL, status);
  if (j->done < j->total) return report_early_end(j);
  if (!j->given->quiet) print_summary(j, now() - start);
  return EXIT_DONE;
}

exit_code solve_case(contact_context *context, const arguments *given) {
  job j = {.context = context, .given = given, .ending = {.size = sizeof j.ending}};
  const exit_code code = solve(&j);
  contact_writer_destroy(j.writer);
  contact_analysis_destroy(j.analysis);
  contact_case_destroy(j.input);
  return code;
}
