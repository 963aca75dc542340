#include "solver/registry.h"

#include "core/context.h"
#include "core/text.h"

/* What a solver may spend on dense matrices. */
static const double MOST_GIGABYTES = 8;

static const contact_method *const BUILT_IN[] = {
    &ct_newton,      &ct_relaxation_method,           &ct_condensation_method, &ct_lemke_method,
    &ct_fpbc_method, &ct_augmented_lagrangian_method, &ct_split_method,        &ct_latin_method,
};

/* NOLINTNEXTLINE(bugprone-sizeof-expression): the items are pointers. */
enum { BUILT_IN_COUNT = COUNT_OF(BUILT_IN) };

/* The options of every solver. No more can be added, since a host's solver may have the name. */
enum { TOLERANCE, MAX_ITERATIONS, FORM, ORDERING, COMMON_COUNT };

static const contact_option COMMON[COMMON_COUNT] = {
    {"tolerance", "the relative residual at which to stop", CONTACT_OPTION_REAL, 1e-10, 1e-16, 0.1,
     NULL},
    {"max_iterations", "the most iterations in one solve", CONTACT_OPTION_INTEGER, 0, 1, 2e9, NULL},
    {"form", "whether the flexibility of the contact is a dense block or sparse solves",
     CONTACT_OPTION_CHOICE, CT_FORM_AUTO, 0, 0, CT_FORM_NAMES},
    {"ordering", "the fill-reducing ordering", CONTACT_OPTION_CHOICE, CT_ORDER_AUTO, 0, 0,
     CT_ORDERING_NAMES},
};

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
    for (int32_t k = 0; k < COMMON_COUNT + i; k++) {
      const char *taken = k < COMMON_COUNT ? COMMON[k].name : m->options[k - COMMON_COUNT].name;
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
  TRY(ct_options_create(context, method, COMMON_COUNT, COMMON, out));
  (*out)->value[MAX_ITERATIONS] = (*out)->option[MAX_ITERATIONS].initial = method->max_iterations;
  return CONTACT_OK;
}

ct_settings ct_settings_of(const contact_options *options) {
  return (ct_settings){.tolerance = options->value[TOLERANCE],
                       .max_iterations = (int32_t)options->value[MAX_ITERATIONS],
                       .form = (ct_form)options->value[FORM],
                       .ordering = (ct_ordering)options->value[ORDERING]};
}

contact_status ct_method_accepts(const contact_method *method, const contact_system *system) {
  static const struct {
    uint32_t ability;
    const char *name;
  } needs[] = {{CONTACT_CAN_FRICTIONLESS, "frictionless contact"},
               {CONTACT_CAN_COULOMB, "Coulomb friction"},
               {CONTACT_CAN_TRESCA, "Tresca friction"},
               {CONTACT_CAN_TIED, "tied interfaces"},
               {CONTACT_CAN_COMPLIANCE, "normal compliance"},
               {CONTACT_CAN_2D, "two dimensions"},
               {CONTACT_CAN_3D, "three dimensions"},
               {CONTACT_CAN_STIFFNESS, "a system with a stiffness"},
               {CONTACT_CAN_CONDENSED, "a condensed system"}};
  uint32_t needed = system->dimension == 2 ? CONTACT_CAN_2D : CONTACT_CAN_3D;
  needed |= system->condensed ? CONTACT_CAN_CONDENSED : CONTACT_CAN_STIFFNESS;
  for (int32_t p = 0; p < system->points; p++) {
    needed |= 1U << (uint32_t)system->law[p].kind; /* The abilities follow the kinds. */
    if (system->law[p].stiffness > 0) needed |= CONTACT_CAN_COMPLIANCE;
  }
  for (int32_t k = 0; k < COUNT_OF(needs); k++) {
    if (!(needed & ~method->abilities & needs[k].ability)) continue;
    return FAIL(system->arena.context, CONTACT_ERROR_UNSUPPORTED,
                "solver '%s' does not handle %s; use 'newton'", method->name, needs[k].name);
  }
  return CONTACT_OK;
}

contact_status ct_require_dense(const contact_problem *problem, const char *solver, double matrices,
                                int64_t order) {
  const double gigabytes = matrices * sizeof(double) * (double)order * (double)order / 1e9;
  if (gigabytes <= MOST_GIGABYTES) return CONTACT_OK;
  return FAIL(
      problem->arena.context, CONTACT_ERROR_UNSUPPORTED,
      "solver '%s' would need %.0f GB of dense matrices for %d contact points, and takes at "
      "most %.0f GB; use 'newton'",
      solver, ceil(gigabytes), problem->points, MOST_GIGABYTES);
}
