#include "core/options.h"

#include "core/text.h"

contact_status ct_options_create(contact_context *context, const contact_method *method,
                                 int32_t count, const contact_option *common,
                                 contact_options **out) {
  SCOPE(arena, context);
  contact_options *options = NULL;
  NEW(arena, options, 1);
  options->method = method;
  options->count = count + method->option_count;
  NEW(arena, options->option, options->count);
  NEW(arena, options->value, options->count);
  for (int32_t i = 0; i < options->count; i++) {
    options->option[i] = i < count ? common[i] : method->options[i - count];
    options->value[i] = options->option[i].initial;
  }
  options->arena = ct_arena_move(arena);
  *out = options;
  return CONTACT_OK;
}

contact_status ct_options_copy(ct_arena *arena, const contact_options *options,
                               contact_options *copy) {
  *copy = *options;
  copy->arena = (ct_arena){.context = arena->context};
  CLONE(arena, copy->option, options->option, options->count);
  CLONE(arena, copy->value, options->value, options->count);
  return CONTACT_OK;
}

void contact_options_destroy(contact_options *options) {
  if (options) ct_arena_close(&options->arena);
}

const char *contact_options_solver(const contact_options *options) {
  return options ? options->method->name : NULL;
}

const contact_option *contact_options_describe(const contact_options *options, int32_t index) {
  return options && index >= 0 && index < options->count ? &options->option[index] : NULL;
}

static int32_t position(const contact_options *options, const char *name) {
  for (int32_t i = 0; name && i < options->count; i++) {
    if (ct_same_keyword(name, options->option[i].name)) return i;
  }
  return -1;
}

static contact_status find(const contact_options *options, const char *name, int32_t *index) {
  *index = position(options, name);
  if (*index >= 0) return CONTACT_OK;
  ct_hint hint = {.wrong = name ? name : ""};
  for (int32_t i = 0; i < options->count; i++) ct_hint_offer(&hint, options->option[i].name);
  return FAIL(options->arena.context, CONTACT_ERROR_INPUT, "solver '%s' has no option '%s'; %s",
              options->method->name, hint.wrong, ct_hint_text(&hint));
}

contact_status contact_options_set(contact_options *options, const char *name, double value) {
  REQUIRE_HANDLE(options);
  contact_context *context = options->arena.context;
  int32_t i = 0;
  TRY(find(options, name, &i));
  const contact_option *option = &options->option[i];
  REQUIRE(context, option->kind != CONTACT_OPTION_CHOICE, "option '%s' takes a word; use one of %s",
          option->name, option->choices);
  const double least = option->kind == CONTACT_OPTION_FLAG ? 0 : option->least;
  const double most = option->kind == CONTACT_OPTION_FLAG ? 1 : option->most;
  REQUIRE(context, value >= least && value <= most, "option '%s' is %g; it must be from %g to %g",
          option->name, value, least, most);
  REQUIRE(context, option->kind == CONTACT_OPTION_REAL || value == floor(value),
          "option '%s' is %g; it must be a whole number", option->name, value);
  options->value[i] = value;
  return CONTACT_OK;
}

contact_status contact_options_choose(contact_options *options, const char *name,
                                      const char *word) {
  REQUIRE_HANDLE(options);
  SCOPE(scratch, options->arena.context);
  int32_t i = 0;
  TRY(find(options, name, &i));
  const contact_option *option = &options->option[i];
  REQUIRE(scratch->context, option->kind == CONTACT_OPTION_CHOICE, "option '%s' takes a number",
          option->name);
  char *choices = NULL;
  char *rest = NULL;
  CLONE(scratch, choices, option->choices, (int64_t)strlen(option->choices) + 1);
  ct_hint hint = {.wrong = word ? word : ""};
  for (char *choice = strtok_r(choices, "|", &rest); choice; choice = strtok_r(NULL, "|", &rest)) {
    if (ct_same_keyword(choice, hint.wrong)) {
      options->value[i] = hint.offered;
      return CONTACT_OK;
    }
    ct_hint_offer(&hint, choice);
  }
  return FAIL(scratch->context, CONTACT_ERROR_INPUT, "option '%s' cannot be '%s'; %s", option->name,
              hint.wrong, ct_hint_text(&hint));
}

double contact_options_value(const contact_options *options, const char *name) {
  const int32_t i = options ? position(options, name) : -1;
  return i < 0 ? (double)NAN : options->value[i];
}
