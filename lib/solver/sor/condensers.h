/* The options of the solver "condensation" that say how the stress formulation condenses. */
#ifndef CT_CONDENSERS_H
#define CT_CONDENSERS_H

/* Each in the order of its names. */

typedef enum ct_condenser {
  CT_CONDENSE_BORDERED,
  CT_CONDENSE_THREE_STEP,
  CT_CONDENSE_THREE_STEP_CG,
  CT_CONDENSE_SYMMLQ,
  CT_CONDENSE_BLIND
} ct_condenser;

typedef enum ct_approximation { CT_CHOLESKY, CT_DTIC, CT_FLIC, CT_SSOR } ct_approximation;

// clang-format off
#define CT_CONDENSER_OPTION_LIST                                                                   \
  {"method", "stress formulation: how the flexibility is condensed onto the contact",              \
   CONTACT_OPTION_CHOICE, CT_CONDENSE_BORDERED, 0, 0,                                              \
   "bordered|three_step|three_step_cg|symmlq|blind"},                                              \
  {"preconditioner", "stress formulation: that of three_step_cg and symmlq",                       \
   CONTACT_OPTION_CHOICE, CT_DTIC, 0, 0, "cholesky|dtic|flic|ssor"},                               \
  {"drop_digits", "dtic keeps the entries above 10^-drop_digits",                                  \
   CONTACT_OPTION_REAL, 4, 0, 16, NULL},                                                           \
  {"fill_level", "flic keeps this many times the entries of the matrix",                           \
   CONTACT_OPTION_INTEGER, 3, 1, 1000, NULL},                                                      \
  {"ssor_omega", "the relaxation factor of ssor", CONTACT_OPTION_REAL, 1, 0.01, 1.99, NULL}
// clang-format on

#endif
