#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "console.h"
#include "ranks.h"

static const char usage[] =
    "Solves small-strain contact with Coulomb friction by finite elements.\n"
    "\n"
    "  contact solve CASE [OPTION]...  solve a case (YAML, JSON) or a deck (.inp)\n"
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
    "With the solver latin, a case also runs on MPI: mpirun -np N contact solve CASE\n"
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

/* Under mpirun, only a case can be shared among the ranks. */
static bool solves_a_case(const struct command *command, const arguments *given) {
  if (command->run != run_solve || !given->input) return false;
  const char *dot = strrchr(given->input, '.');
  return !(dot && (strcasecmp(dot, ".hdf5") == 0 || strcasecmp(dot, ".h5") == 0));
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
  const bool takes_part = solves_a_case(command, given) || work_alone(context);
  const exit_code code = takes_part ? command->run(context, given) : EXIT_DONE;
  console_close();
  (void)fflush(stdout); /* The ranks part when the context goes, and mpirun may then end them. */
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
  if (launched_rank() > 0) {      /* Rank 0 speaks for all, and its status is mpirun's. */
    if (argc > 1 && freopen("/dev/null", "w", stdout)) (void)run(argc - 1, argv + 1);
    return EXIT_DONE;
  }
  const exit_code code = run(argc - 1, argv + 1);
  if (fflush(stdout) == 0 && !ferror(stdout)) return (int)code;
  complain("contact: cannot write to standard output");
  return (int)(code == EXIT_DONE ? EXIT_OTHER : code);
}
