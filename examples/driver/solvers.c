/* `contact solvers`. */
#include <string.h>

#include "console.h"

static void print_choice(const char *choices, int32_t index) {
  for (; index > 0 && strchr(choices, '|'); index--) choices = strchr(choices, '|') + 1;
  printf("%.*s", (int)strcspn(choices, "|"), choices);
}

static void print_option(const contact_option *option) {
  printf("  %s: ", option->name);
  if (option->kind == CONTACT_OPTION_CHOICE) {
    print_choice(option->choices, (int32_t)option->initial);
    printf(" (%s)", option->choices);
  } else if (option->kind == CONTACT_OPTION_FLAG) {
    printf("%s", option->initial != 0 ? "true" : "false");
  } else {
    printf("%.10g (%.10g to %.10g)", option->initial, option->least, option->most);
  }
  printf("\n      %s\n", option->help ? option->help : "");
}

exit_code run_solvers(contact_context *context, const arguments *given) {
  (void)given;
  const char *name = NULL;
  const char *summary = NULL;
  for (int32_t s = 0; (name = contact_context_solver_name(context, s, &summary)); s++) {
    contact_options *options = NULL;
    const contact_status status = contact_options_create(context, name, &options);
    if (status != CONTACT_OK) return report_failure(context, "contact", status);
    printf("%s%s: %s\n", s ? "\n" : "", name, summary ? summary : "");
    for (int32_t i = 0; contact_options_describe(options, i); i++) {
      print_option(contact_options_describe(options, i));
    }
    contact_options_destroy(options);
  }
  return EXIT_DONE;
}
