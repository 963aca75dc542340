/* What all solution methods share, and those that come with the library. To add one, declare it
 * here and list it in registry.c. */
#ifndef CT_METHOD_H
#define CT_METHOD_H

#include "core/options.h"
#include "system/problem.h"

enum {
  CT_EVERY_LAW = CONTACT_CAN_FRICTIONLESS | CONTACT_CAN_COULOMB | CONTACT_CAN_TRESCA |
                 CONTACT_CAN_TIED | CONTACT_CAN_COMPLIANCE,
  CT_EVERY_DIMENSION = CONTACT_CAN_2D | CONTACT_CAN_3D,
  CT_EVERY_FORM = CONTACT_CAN_STIFFNESS | CONTACT_CAN_CONDENSED
};

extern const contact_method ct_newton;
extern const contact_method ct_relaxation_method;
extern const contact_method ct_condensation_method;
extern const contact_method ct_lemke_method;
extern const contact_method ct_fpbc_method;
extern const contact_method ct_augmented_lagrangian_method;
extern const contact_method ct_split_method;
extern const contact_method ct_latin_method;

/* The options of every solver. No more can be added, since a host's solver may have the name. */
enum { CT_COMMON_OPTIONS = 4 };
extern const contact_option ct_common_options[CT_COMMON_OPTIONS];

/* A method's defaults. */
contact_status ct_method_options(contact_context *context, const contact_method *method,
                                 contact_options **out);

/* Reads the options that every solver has. */
ct_settings ct_settings_of(const contact_options *options);

/* Refuses, by name, what the method does not handle. */
contact_status ct_method_accepts(const contact_method *method, const contact_system *system);

/* Refuses a problem for which the solver would need too much memory in `matrices` dense matrices of
 * this order. */
contact_status ct_require_dense(const contact_problem *problem, const char *solver, double matrices,
                                int64_t order);

#endif
