/** @file
 * For authors of solvers and of linear back ends. The built-in ones use the same tables.
 */
#ifndef CONTACT_PLUGIN_H
#define CONTACT_PLUGIN_H

#include <contact/solver.h>

#if defined(__GNUC__)
#define CONTACT_PRINTF(format_at) __attribute__((format(printf, format_at, (format_at) + 1)))
#else
#define CONTACT_PRINTF(format_at)
#endif

/** Sets the context's message, as printf would. The old message may be an argument. */
CONTACT_API void contact_context_set_message(contact_context *context, const char *format, ...)
    CONTACT_PRINTF(2);

/** Sends one line to the log callback. */
CONTACT_API void contact_context_log(contact_context *context, contact_level level,
                                     const char *format, ...) CONTACT_PRINTF(3);

/** Says in the context's message that `bytes` more cannot be had, with the total that is needed and
 * the limit in the way. Returns CONTACT_ERROR_MEMORY. */
CONTACT_API contact_status contact_context_lack_memory(contact_context *context, double bytes);

/** Fails in that way if `bytes` more would pass the process's limit on address space or data, its
 * control group's limit, or the machine's available memory and swap. It reads several files of the
 * system, so keep it for large blocks. */
CONTACT_API contact_status contact_context_require_memory(contact_context *context, double bytes);

/** Calls the progress callback; CONTACT_CANCELLED if that asks to stop. */
CONTACT_API contact_status contact_context_progress(contact_context *context, const char *stage,
                                                    double fraction);

/** A sparse Cholesky factorisation, A = L L'. Several factors may be alive at once, but a context
 * makes one call at a time. For substructures, `factor` gets a stand-in for the context, which
 * passes on messages but has no callbacks. */
typedef struct contact_backend {
  size_t size;
  const char *name;
  void *data;

  /** Factors `lower`: CSC from 0, lower triangle, sorted, every diagonal entry present, and valid
   * during the call. It is already in a fill-reducing order. If it is not positive definite, set
   * `*singular` (-1 on entry) to the column that failed, leave `*factor` NULL, and return
   * CONTACT_OK. */
  contact_status (*factor)(contact_context *context, void *data, const contact_matrix *lower,
                           void **factor, int32_t *singular);

  /** Overwrites `count` vectors, stored one after the other, with A^-1 times each. */
  contact_status (*solve)(void *factor, int32_t count, double *x);
  void (*destroy)(void *factor);

  /* All four or none. With them, which needs the given order kept, the flexibility of the contact
   * comes out of the factorisation itself; without them it takes one solve for each column. */

  contact_status (*forward)(void *factor, double *x);     /**< x <- L^-1 x */
  contact_status (*backward)(void *factor, double *x);    /**< x <- L'^-1 x */
  void (*diagonal)(const void *factor, double *diagonal); /**< Copies that of L. */

  /** Copies the last `order` rows and columns of L into the lower triangle of `block`, which is
   * order x order, column after column, and zero on entry. */
  void (*trailing)(const void *factor, int32_t order, double *block);
} contact_backend;

/** Replaces the default back end for later factorisations; NULL restores it. The table is copied;
 * `name` and `data` must outlive the context. */
CONTACT_API contact_status contact_context_set_backend(contact_context *context,
                                                       const contact_backend *backend);

/** A system as solvers see it. Supports are taken out, a point without friction keeps only its
 * normal row, and each point is scaled by the stiffness next to it, so that forces l and gaps y
 * have one unit and comparable sizes. The bodies' equilibrium makes both affine in one vector x:
 *
 *     l = l0 + A x,    y = y0 + B x.
 *
 * With a stiffness, A + B = I, and B is symmetric with eigenvalues from 0 to 1. In a condensed
 * system, A = I and B = W. The solution has l = P(l - y), P being the laws' projection.
 * Every vector below has contact_problem_rows numbers. The problem belongs to the contact_solver,
 * and lives from a method's `setup` to its `destroy`. */
typedef struct contact_problem contact_problem;

/** The solver's context, and the problem's sizes. Its points are the system's, in their order, less
 * those that the supports decide and, in an analysis, distant ones that have not closed so far. */
CONTACT_API contact_context *contact_problem_context(const contact_problem *problem);
CONTACT_API int32_t contact_problem_rows(const contact_problem *problem);
CONTACT_API int32_t contact_problem_points(const contact_problem *problem);

/** The first row of a point; for contact_problem_points itself, the number of rows. */
CONTACT_API int32_t contact_problem_first_row(const contact_problem *problem, int32_t point);

/** The x to start from: that of the last converged solve, or zero. */
CONTACT_API void contact_problem_start(const contact_problem *problem, double *x);

/** l and y at x. The first call factors the stiffness. */
CONTACT_API contact_status contact_problem_respond(contact_problem *problem, const double *x,
                                                   double *force, double *gap);

/** P at one point: `trial` and `force` hold that point's rows only. Returns its state.
 * @param[out] derivative  dP/dtrial in the top left of a 3 x 3 array by rows; may be NULL */
CONTACT_API contact_state contact_problem_project(const contact_problem *problem, int32_t point,
                                                  const double *trial, double *force,
                                                  double *derivative);

/** Hands in l and y of the start, and then of each iteration; they must be in equilibrium. It
 * measures and records the residual, and keeps the iterate.
 * @param[out] stop  non-zero when the iterate has converged or the iterations have run out */
CONTACT_API contact_status contact_problem_submit(contact_problem *problem, const double *force,
                                                  const double *gap, int32_t *stop);

/** What a solver handles. Anything else is refused before the solver sees it. */
typedef enum contact_ability {
  CONTACT_CAN_FRICTIONLESS = 1 << 0, /**< Bit k is the contact_law_kind k. */
  CONTACT_CAN_COULOMB = 1 << 1,
  CONTACT_CAN_TRESCA = 1 << 2,
  CONTACT_CAN_TIED = 1 << 3,
  CONTACT_CAN_COMPLIANCE = 1 << 16,
  CONTACT_CAN_2D = 1 << 17,
  CONTACT_CAN_3D = 1 << 18,
  CONTACT_CAN_STIFFNESS = 1 << 19, /**< Systems from K and H. */
  CONTACT_CAN_CONDENSED = 1 << 20  /**< Systems from W. */
} contact_ability;

/** A solver. */
typedef struct contact_method {
  size_t size;
  const char *name, *summary;
  uint32_t abilities;     /**< contact_ability values, or-ed together. */
  int32_t max_iterations; /**< The default of the option of that name. */
  int32_t option_count;
  const contact_option *options; /**< Its own, beside the four that every solver has. */
  void *data;

  /** Optional. Prepares what serves every solve; loads, gaps and the laws' coefficients may change
   * between solves. After any other change of the system, the state is destroyed and set up again.
   * `options` lives as long as `*state`, which is `data` on entry. */
  contact_status (*setup)(contact_problem *problem, const contact_options *options, void **state);

  /** Iterates until contact_problem_submit says stop, or until it gives up. Either way it returns
   * CONTACT_OK: the last iterate submitted decides the outcome. One contact_solver_solve may call
   * it more than once. */
  contact_status (*solve)(contact_problem *problem, const contact_options *options, void *state);

  /** Optional. Frees the state of a `setup` that succeeded. */
  void (*destroy)(void *state);
} contact_method;

/** Makes a solver available by name in this context. The table is copied; what it points to must
 * outlive the context. It hides a built-in solver of the same name; a name that the
 * host has already used is an error. */
CONTACT_API contact_status contact_context_add_solver(contact_context *context,
                                                      const contact_method *method);

#endif
