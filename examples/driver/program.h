/* The `contact` program: a client of the public API, and of nothing else in the library. */
#ifndef PROGRAM_H
#define PROGRAM_H

#include <contact/contact.h>
#include <contact/io.h>
#include <stdbool.h>

typedef enum exit_code {
  EXIT_DONE = 0,
  EXIT_OTHER = 1,
  EXIT_BAD_INPUT = 2,
  EXIT_UNSOLVED = 3
} exit_code;

/* The command line after the command's name. */
typedef struct arguments {
  const char *input, *target, *out, *solver, *backend;
  const char **settings; /* Ends in NULL. */
  int32_t threads;
  bool quiet, json, local, global, help;
} arguments;

/* Takes the options named in `allowed`, which is like " --out --quiet ", and a second file if that
 * has " TARGET ". `settings` must have room for all the words. Prints what is wrong. */
exit_code parse_arguments(int count, char **words, const char *allowed, arguments *given);

/* The files and the options that decide the answer, as they would be typed; cut short if long. */
typedef struct description {
  char text[800];
} description;

description describe_input(const arguments *given);

exit_code run_solve(contact_context *context, const arguments *given);
exit_code run_export(contact_context *context, const arguments *given);
exit_code run_info(contact_context *context, const arguments *given);
exit_code run_solvers(contact_context *context, const arguments *given);

/* Solves one kind of input, for run_solve. `given->out` is set. */
exit_code solve_problem(contact_context *context, const arguments *given);
exit_code solve_case(contact_context *context, const arguments *given);

/* A few lines about the last converged increment. */
void print_results(const contact_analysis *analysis);

#endif
