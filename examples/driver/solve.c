/* `contact solve`: what every kind of input shares. */

#include <string.h>
#include <strings.h>

#include "console.h"
#include "ranks.h"

enum { LONGEST_STEM = 240 };

static exit_code refuse_mesh(contact_context *context, const arguments *given) {
  (void)context;
  complain("%s: this is a mesh; name it under 'mesh' in a case file, and solve that", given->input);
  return EXIT_BAD_INPUT;
}

/* Any other file is a case or a deck. */
static const struct {
  const char *extension;
  exit_code (*solve)(contact_context *context, const arguments *given);
} inputs[] = {{".msh", refuse_mesh}, {".hdf5", solve_problem}, {".h5", solve_problem}};

exit_code run_solve(contact_context *context, const arguments *given) {
  const contact_status status =
      agree(context, contact_context_choose_backend(context, given->backend));
  if (status != CONTACT_OK) return report_failure(context, "contact", status);

  const char *slash = strrchr(given->input, '/');
  const char *name = slash ? slash + 1 : given->input;
  const char *dot = strrchr(name, '.');
  const char *extension = dot && dot > name ? dot : name + strlen(name);
  char folder[LONGEST_STEM + sizeof ".out"];
  const int stem = extension - name < LONGEST_STEM ? (int)(extension - name) : LONGEST_STEM;
  (void)snprintf(folder, sizeof folder, "%.*s.out", stem, name);
  arguments job = *given;
  if (!job.out) job.out = folder;

  for (size_t i = 0; i < sizeof inputs / sizeof *inputs; i++) {
    if (strcasecmp(extension, inputs[i].extension) == 0) return inputs[i].solve(context, &job);
  }
  return solve_case(context, &job);
}
