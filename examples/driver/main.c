#include <signal.h>
#include <stdlib.h>
#include <string.h>

#include "console.h"

static const char usage[] =
    "Solves small-strain contact with Coulomb friction by finite elements.\n"
    "\n"
    "  contact solve CASE [OPTION]...  solve a case file in YAML or JSON\n"
    "      --out FOLDER                where results go; by default, the case's stem plus .out\n"
    "      --solver NAME               replace the case's solver\n"
    "      --set KEY.PATH=VALUE        change the case, as in --set contacts.0.friction=0.3\n"
    "      --threads N                 use at most N threads\n"
    "      --backend NAME              factor with builtin (the default) or cholmod\n"
    "      --quiet                     print only warnings and errors\n"
    "  contact solve PROBLEM.hdf5      solve an FCLIB problem, with the same options\n"
    "  contact export CASE FILE.hdf5   write a case's first increment as an FCLIB problem\n"
    "      --global | --local          with the stiffness (the default), or condensed\n"
    "  contact info [--json] MESH      list a mesh's nodes, cells and groups\n"
    "  contact solvers                 list the solvers and their options\n"
    "  contact --help | --version\n"
    "\n"
    "Exit status: 0 done, 2 bad input, 3 no equilibrium or no convergence, 1 anything else.\n";

static const struct command {
  const char *name, *input, *options;
  exit_code (*run)(contact_context *context, const arguments *given);
} commands[] = {
    {"solve", "a case file", " --out --solver --set --threads --backend --quiet ", run_solve},
    {"export", "a case file", " TARGET --local --global --set --quiet ", run_export},
    {"info", "a mesh file", " --json ", run_info},
    {"solvers", NULL, " ", run_solvers}};

static exit_code print_usage(void) {
  (void)fputs(usage, stdout);
  return EXIT_DONE;
}

static exit_code out_of_memory(void) {
  complain("contact: out of memory");
  return EXIT_OTHER;
}

static exit_code run_parsed(const struct command *command, const arguments *given) {
  if (given->help) return print_usage();
  if (!command->input != !given->input) {
    complain("contact: '%s' takes %s; see contact --help", command->name,
             command->input ? command->input : "no file");
    return EXIT_BAD_INPUT;
  }
  contact_context *context = NULL;
  if (contact_context_create(&context) != CONTACT_OK) return out_of_memory();
  console_open(context, given->quiet);
  const exit_code code = command->run(context, given);
  console_close();
  contact_context_destroy(context);
  return code;
}

static exit_code run_command(const struct command *command, int count, char **words) {
  const char **settings = calloc((size_t)count + 1, sizeof *settings);
  if (!settings) return out_of_memory();
  arguments given = {.settings = settings};
  exit_code code = parse_arguments(count, words, command->options, &given);
  if (code == EXIT_DONE) code = run_parsed(command, &given);
  free((void *)settings);
  return code;
}

static exit_code run(int count, char **words) {
  if (count < 1) {
    (void)fputs(usage, stderr);
    return EXIT_BAD_INPUT;
  }
  const char *name = words[0];
  if (!strcmp(name, "--help") || !strcmp(name, "-h") || !strcmp(name, "help")) return print_usage();
  if (strcmp(name, "--version") == 0) {
    printf("contact %s\n", contact_version());
    return EXIT_DONE;
  }
  for (size_t i = 0; i < sizeof commands / sizeof *commands; i++) {
    if (strcmp(name, commands[i].name) == 0) return run_command(&commands[i], count - 1, words + 1);
  }
  complain("contact: unknown command '%s'; use solve, export, info, solvers or --help", name);
  return EXIT_BAD_INPUT;
}

int main(int argc, char **argv) {
  (void)signal(SIGXFSZ, SIG_IGN); /* A limit on file size is then an error like a full disk. */
  const exit_code code = run(argc - 1, argv + 1);
  if (fflush(stdout) == 0 && !ferror(stdout)) return (int)code;
  complain("contact: cannot write to standard output");
  return (int)(code == EXIT_DONE ? EXIT_OTHER : code);
}
