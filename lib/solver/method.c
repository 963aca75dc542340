#include "solver/method.h"

/* What a solver may spend on dense matrices. */
static const double MOST_GIGABYTES = 8;

enum { TOLERANCE, MAX_ITERATIONS, FORM, ORDERING };

const contact_option ct_common_options[CT_COMMON_OPTIONS] = {
    {"tolerance", "the relative residual at which to stop", CONTACT_OPTION_REAL, 1e-10, 1e-16, 0.1,
     NULL},
    {"max_iterations", "the most iterations in one solve", CONTACT_OPTION_INTEGER, 0, 1, 2e9, NULL},
    {"form", "whether the flexibility of the contact is a dense block or sparse solves",
     CONTACT_OPTION_CHOICE, CT_FORM_AUTO, 0, 0, CT_FORM_NAMES},
    {"ordering", "the fill-reducing ordering", CONTACT_OPTION_CHOICE, CT_ORDER_AUTO, 0, 0,
     CT_ORDERING_NAMES},
};

contact_status ct_method_options(contact_context *context, const contact_method *method,
                                 contact_options **out) {
  TRY(ct_options_create(context, method, CT_COMMON_OPTIONS, ct_common_options, out));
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
