/** @file
 * The choice of a solver, and its options.
 */
#ifndef CONTACT_OPTIONS_H
#define CONTACT_OPTIONS_H

#include <contact/context.h>

typedef enum contact_option_kind {
  CONTACT_OPTION_REAL = 0,
  CONTACT_OPTION_INTEGER = 1,
  CONTACT_OPTION_FLAG = 2,  /**< 0 or 1. */
  CONTACT_OPTION_CHOICE = 3 /**< One of several words, whose positions never change. */
} contact_option_kind;

/** Describes one option. Its layout is fixed, because solvers list these in arrays. */
typedef struct contact_option {
  const char *name;
  const char *help;
  contact_option_kind kind;
  double initial;      /**< The default. */
  double least, most;  /**< The range of a real or an integer, ends included. */
  const char *choices; /**< For a choice: its words, separated by '|'. */
} contact_option;

/** One solver's name and the values of its options. Every solver has "tolerance", "max_iterations",
 * "form" and "ordering". A solver or an analysis copies them when it is created. */
typedef struct contact_options contact_options;

/** The name of solver number `index`, built in or registered, or NULL past the last.
 * @param[out] summary  one line about it; may be NULL */
CONTACT_API const char *contact_context_solver_name(const contact_context *context, int32_t index,
                                                    const char **summary);

/** The defaults of the solver called `solver`; NULL means "newton". Here and below, names ignore
 * letter case, and a space or a hyphen equals an underscore. */
CONTACT_API contact_status contact_options_create(contact_context *context, const char *solver,
                                                  contact_options **out);
CONTACT_API void contact_options_destroy(contact_options *options);

/** The solver's name. It lives as long as the context. */
CONTACT_API const char *contact_options_solver(const contact_options *options);

/** Option number `index`, or NULL past the last. It lives as long as `options`. */
CONTACT_API const contact_option *contact_options_describe(const contact_options *options,
                                                           int32_t index);

/** Sets a real, an integer or a flag. An unknown name or a value out of range is an error. */
CONTACT_API contact_status contact_options_set(contact_options *options, const char *name,
                                               double value);

/** Sets a choice. An unknown name or word is an error. */
CONTACT_API contact_status contact_options_choose(contact_options *options, const char *name,
                                                  const char *word);

/** An option's value, or NaN if there is no such option. A choice gives its word's position. */
CONTACT_API double contact_options_value(const contact_options *options, const char *name);

#endif
