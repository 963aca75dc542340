/* Finds a solver by its name: one of the library's, or one that a host has added. */
#include "core/context.h"
#include "core/text.h"
#include "solver/method.h"

static const contact_method *const BUILT_IN[] = {
    &ct_newton,      &ct_relaxation_method,           &ct_condensation_method, &ct_lemke_method,
    &ct_fpbc_method, &ct_augmented_lagrangian_method, &ct_split_method,        &ct_latin_method,
};

/* NOLINTNEXTLINE(bugprone-sizeof-expression): the items are pointers. */
enum { BUILT_IN_COUNT = COUNT_OF(BUILT_IN) };

static bool is_registered(const contact_context *context, const char *name) {
  for (int32_t i = 0; i < context->method_count; i++) {
    if (ct_same_keyword(context->methods[i]->name, name)) return true;
  }
  return false;
}

/* A host's solver hides a built-in one of its name, so that a later library may add any. */
static const contact_method *method_at(const contact_context *context, int32_t index) {
  if (!context || index < 0) return NULL;
  for (int32_t i = 0; i < BUILT_IN_COUNT; i++) {
    if (!is_registered(context, BUILT_IN[i]->name) && index-- == 0) return BUILT_IN[i];
  }
  return index < context->method_count ? context->methods[index] : NULL;
}

static const contact_method *method_called(const contact_context *context, const char *name) {
  const contact_method *method = NULL;
  for (int32_t i = 0; (method = method_at(context, i)); i++) {
    if (ct_same_keyword(method->name, name)) break;
  }
  return method;
}

const char *contact_context_solver_name(const contact_context *context, int32_t index,
                                        const char **summary) {
  const contact_method *method = method_at(context, index);
  if (method && summary) *summary = method->summary;
  return method ? method->name : NULL;
}

static contact_status check_method(contact_context *context, const contact_method *m) {
  REQUIRE(context, m->name && *m->name && m->summary && m->solve,
          "a solver needs `name`, `summary` and `solve`");
  REQUIRE(context, !is_registered(context, m->name), "there is already a solver '%s'", m->name);
  REQUIRE(context, m->max_iterations > 0, "solver '%s' needs a positive `max_iterations`", m->name);
  REQUIRE(context, m->option_count == 0 || (m->option_count > 0 && m->options),
          "solver '%s' has a wrong `option_count`", m->name);
  for (int32_t i = 0; i < m->option_count; i++) {
    const contact_option *option = &m->options[i];
    REQUIRE(context,
            option->name && option->help &&
                (option->kind != CONTACT_OPTION_CHOICE || option->choices),
            "option %d of solver '%s' lacks `name`, `help` or `choices`", i, m->name);
    for (int32_t k = 0; k < CT_COMMON_OPTIONS + i; k++) {
      const char *taken = k < CT_COMMON_OPTIONS ? ct_common_options[k].name
                                                : m->options[k - CT_COMMON_OPTIONS].name;
      REQUIRE(context, !ct_same_keyword(option->name, taken),
              "solver '%s' already has an option '%s'", m->name, taken);
    }
  }
  return CONTACT_OK;
}

contact_status contact_context_add_solver(contact_context *context, const contact_method *method) {
  REQUIRE_HANDLE(context);
  contact_method table;
  contact_method *copy = NULL;
  TRY(ct_struct_read(context, "solver table", method, &table, sizeof table));
  TRY(check_method(context, &table));
  RESERVE(&context->arena, context->methods, context->method_count + 1);
  CLONE(&context->arena, copy, &table, 1);
  context->methods[context->method_count++] = copy;
  return CONTACT_OK;
}

contact_status contact_options_create(contact_context *context, const char *solver,
                                      contact_options **out) {
  BEGIN_CREATE(context, out);
  const contact_method *method = solver ? method_called(context, solver) : &ct_newton;
  if (!method) {
    ct_hint hint = {.wrong = solver};
    for (int32_t i = 0; method_at(context, i); i++)
      ct_hint_offer(&hint, method_at(context, i)->name);
    return FAIL(context, CONTACT_ERROR_INPUT, "there is no solver '%s'; %s", solver,
                ct_hint_text(&hint));
  }
  return ct_method_options(context, method, out);
}
