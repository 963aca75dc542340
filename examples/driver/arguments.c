#include <stdlib.h>
#include <string.h>

#include "console.h"

static exit_code misuse(const char *cause, const char *word) {
  complain("contact: %s '%s'; see contact --help", cause, word);
  return EXIT_BAD_INPUT;
}

static exit_code set_value(const char *name, const char *value, arguments *given) {
  if (!value || !*value) return misuse("a value must follow", name);
  if (strcmp(name, "--out") == 0) given->out = value;
  if (strcmp(name, "--solver") == 0) given->solver = value;
  if (strcmp(name, "--backend") == 0) given->backend = value;
  if (strcmp(name, "--set") == 0) {
    const char **end = given->settings;
    while (*end) end++;
    *end = value;
  }
  if (strcmp(name, "--threads") == 0) {
    char *end = NULL;
    const long threads = strtol(value, &end, 10);
    if (*end || threads < 1 || threads > INT32_MAX) {
      return misuse("--threads takes a whole number from 1, not", value);
    }
    given->threads = (int32_t)threads;
  }
  return EXIT_DONE;
}

/* Reads "--name", "--name=value" or "--name value", and moves `*word` to its last word. */
static exit_code parse_option(char ***word, const char *allowed, arguments *given) {
  char *name = **word;
  char *equals = strchr(name, '=');
  if (equals) *equals = '\0';
  const char *listed = strstr(allowed, name);
  if (!listed || listed[-1] != ' ' || listed[strlen(name)] != ' ' || strchr(name, ' ')) {
    return misuse("this command has no option", name);
  }
  if (strcmp(name, "--quiet") == 0) {
    given->quiet = true;
  } else if (strcmp(name, "--json") == 0) {
    given->json = true;
  } else if (strcmp(name, "--local") == 0) {
    given->local = true;
  } else if (strcmp(name, "--global") == 0) {
    given->global = true;
  } else {
    return set_value(name, equals ? equals + 1 : *++*word, given);
  }
  return equals ? misuse("no value may follow", name) : EXIT_DONE;
}

exit_code parse_arguments(int count, char **words, const char *allowed, arguments *given) {
  bool options = true;
  exit_code code = EXIT_DONE;
  for (char **word = words; code == EXIT_DONE && word < words + count; word++) {
    if (options && strcmp(*word, "--") == 0) {
      options = false;
    } else if (options && (strcmp(*word, "--help") == 0 || strcmp(*word, "-h") == 0)) {
      given->help = true;
    } else if (options && **word == '-') {
      code = parse_option(&word, allowed, given);
    } else if (given->input && !given->target && strstr(allowed, " TARGET ")) {
      given->target = *word;
    } else if (given->input) {
      code = misuse("there is a second file,", *word);
    } else {
      given->input = *word;
    }
  }
  return code;
}

static void append(description *d, const char *option, const char *value) {
  const size_t used = strlen(d->text);
  if (value) (void)snprintf(d->text + used, sizeof d->text - used, "%s%s", option, value);
}

description describe_input(const arguments *given) {
  description d = {""};
  append(&d, "", given->input);
  append(&d, " ", given->target);
  append(&d, " --solver ", given->solver);
  for (const char **setting = given->settings; *setting; setting++) append(&d, " --set ", *setting);
  return d;
}
