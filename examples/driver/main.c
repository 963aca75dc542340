#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "console.h"
#include "ranks.h"
#include "threads.h"

static const char usage[] =
    "Solves small-strain contact with Coulomb friction by finite elements.\n"
    "\n"
    "  contact solve CASE [OPTION]...  solve a case (YAML, JSON) or a deck (.inp)\n"
    "      --out FOLDER                where results go; by default, the case's stem plus .out\n"
    "      --solver NAME               replace the case's solver\n"
    "      --set KEY.PATH=VALUE        change the case, as in --set contacts.0.friction=0.3\n"
    "      --threads N                 use at most N threads\n"
    "      --backend NAME              factor with auto (the default), builtin or cholmod\n"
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

static exit_code run_help(contact_context *context, const arguments *given) {
  (void)context;
  (void)given;
  (void)fputs(usage, stdout);
  return EXIT_DONE;
}

static exit_code run_version(contact_context *context, const arguments *given) {
  (void)context;
  (void)given;
  printf("contact %s\n", contact_version());
  return EXIT_DONE;
}

static const struct command {
  const char *name, *input, *options;
  exit_code (*run)(contact_context *context, const arguments *given);
} commands[] = {{"solve", "a case file", " --out --solver --set --threads --backend --quiet ",
                 run_solve},
                {"export", "a case file", " TARGET --local --global --set --quiet ", run_export},
                {"info", "a mesh file", " --json ", run_info},
                {"solvers", NULL, " ", run_solvers}},
  help = {"--help", NULL, NULL, run_help}, version = {"--version", NULL, NULL, run_version};

static exit_code out_of_memory(void) {
  complain("contact: out of memory");
  return EXIT_OTHER;
}

/* Under mpirun, only a case can be shared among the ranks. */
static bool solves_a_case(const struct command *command, const arguments *given) {
  if (command->run != run_solve || !given->input) return false;
  const char *dot = strrchr(given->input, '.');
  return !(dot && (strcasecmp(dot, ".hdf5") == 0 || strcasecmp(dot, ".h5") == 0 ||
                   strcasecmp(dot, ".msh") == 0));
}

static const struct command *find_command(const char *name) {
  if (!strcmp(name, "--help") || !strcmp(name, "-h") || !strcmp(name, "help")) return &help;
  if (strcmp(name, "--version") == 0) return &version;
  for (size_t i = 0; i < sizeof commands / sizeof *commands; i++) {
    if (strcmp(name, commands[i].name) == 0) return &commands[i];
  }
  complain("contact: unknown command '%s'; use solve, export, info, solvers or --help", name);
  return NULL;
}

/* NULL, after a complaint, if the words are wrong. */
static const struct command *parse(int count, char **words, arguments *given) {
  if (count < 1) {
    complain("contact: a command must follow");
    return NULL;
  }
  const struct command *command = find_command(words[0]);
  if (!command || !command->options) return command;
  if (parse_arguments(count - 1, words + 1, command->options, given) != EXIT_DONE) return NULL;
  if (given->help) return &help;
  if (!command->input == !given->input) return command;
  complain("contact: '%s' takes %s; see contact --help", command->name,
           command->input ? command->input : "no file");
  return NULL;
}

/* Cases are compared once they are read. */
static contact_status require_same_command(contact_context *context, const struct command *command,
                                           const arguments *given) {
  char line[sizeof(description) + 100];
  (void)snprintf(line, sizeof line, "%s %s%s%.40s", command->name,
                 solves_a_case(command, given) ? "CASE" : describe_input(given).text,
                 given->backend ? " --backend " : "", given->backend ? given->backend : "");
  return require_same(context, line, line, "the ranks were given different commands");
}

/* The ranks meet before anything can end one of them, or the others would wait for it. */
static exit_code run_in_context(contact_context *context, int count, char **words,
                                arguments *given) {
  const contact_status joined = join_ranks(context);
  if (joined != CONTACT_OK) return report_failure(context, "contact", joined);
  if (own_rank() > 0 && !freopen("/dev/null", "w", stdout)) return EXIT_OTHER;
  if (count < 1 && own_rank() == 0) (void)fputs(usage, stderr);
  console_divert(context);
  const struct command *command = parse(count, words, given);
  console_divert(NULL);
  contact_status status = agree(context, command ? CONTACT_OK : CONTACT_ERROR_INPUT);
  if (!command || status != CONTACT_OK) return report_failure(context, NULL, status);
  status = require_same_command(context, command, given);
  if (status != CONTACT_OK) return report_failure(context, "contact", status);
  console_open(context, given->quiet);
  status = agree(context, command->input ? set_threads(context, given->threads) : CONTACT_OK);
  if (status != CONTACT_OK) return report_failure(context, "contact", status);
  const bool takes_part = !command->options || solves_a_case(command, given) || work_alone(context);
  return takes_part ? command->run(context, given) : EXIT_DONE;
}

static exit_code flush_output(exit_code code) {
  if (fflush(stdout) == 0 && !ferror(stdout)) return code;
  complain("contact: cannot write to standard output");
  return code == EXIT_DONE ? EXIT_OTHER : code;
}

static exit_code run(int count, char **words, arguments *given) {
  contact_context *context = NULL;
  if (contact_context_create(&context) != CONTACT_OK) return out_of_memory();
  console_open(context, true);
  exit_code code = run_in_context(context, count, words, given);
  console_close();
  code = common_exit_code(context, flush_output(code));
  contact_context_destroy(context);
  return code;
}

int main(int argc, char **argv) {
  (void)signal(SIGXFSZ, SIG_IGN); /* A limit on file size is then an error like a full disk. */
  const char **settings = calloc((size_t)argc + 1, sizeof *settings);
  const exit_code code =
      settings ? run(argc - 1, argv + 1, &(arguments){.settings = settings}) : out_of_memory();
  free((void *)settings);
  return (int)code;
}
