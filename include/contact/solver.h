/** @file
 * Solves a contact_system: set up once, then update the system and solve again, warm.
 */
#ifndef CONTACT_SOLVER_H
#define CONTACT_SOLVER_H

#include <contact/options.h>
#include <contact/system.h>

typedef enum contact_outcome {
  CONTACT_NOT_CONVERGED = 0,
  CONTACT_CONVERGED = 1,     /**< Equilibrium and the laws were checked on the results. */
  CONTACT_NO_EQUILIBRIUM = 2 /**< The load drives a motion that the contact cannot hold. */
} contact_outcome;

/** A tied point sticks. */
typedef enum contact_state { CONTACT_OPEN = 0, CONTACT_SLIP = 1, CONTACT_STICK = 2 } contact_state;

/** What came of a solve. The caller sets `size`. If the outcome is not CONTACT_CONVERGED, the
 * context's message says why. */
typedef struct contact_report {
  size_t size;
  contact_outcome outcome;
  int32_t iterations;
  int32_t factorisations; /**< Of the stiffness, in this call. */
  int32_t cuts;           /**< How often an analysis had to halve the increment. */
  /** In the system's contact_measure, for every solver, and at most 1. Without convergence, the
   * least that was reached. */
  double residual;
  double seconds_assemble, seconds_factor, seconds_contact; /**< Wall time in this call. */
} contact_report;

/** Holds the factorisation and the last solution. */
typedef struct contact_solver contact_solver;

/** A solver for `system`, which it borrows and reads anew at each solve. NULL `options` means the
 * default solver. A law or a form that the solver does not handle is refused here, by name. */
CONTACT_API contact_status contact_solver_create(const contact_system *system,
                                                 const contact_options *options,
                                                 contact_solver **out);
CONTACT_API void contact_solver_destroy(contact_solver *solver);

/** Solves, from the last converged solution if there is one. CONTACT_OK does not mean converged:
 * read `report->outcome`. The first call factors the stiffness, as does the first after a change of
 * the system that needs it; both start from zero. A solver may also factor to speed up its
 * iterations, which `report->factorisations` counts too. */
CONTACT_API contact_status contact_solver_solve(contact_solver *solver, contact_report *report);

/** The residuals of the last solve, converged or not: the start's, then one for each iteration.
 * There are none if the load was refused before iterating. If a loose body moved so far that the
 * solve was repeated from its new place, they are those of the repeat. The array lives until the
 * next solve, and is NULL before the first.
 * @param[out] count  its length */
CONTACT_API const double *contact_solver_history(const contact_solver *solver, int32_t *count);

/** @name The solution
 * These fill the caller's array, or fail with CONTACT_ERROR_STATE unless the last solve
 * converged.
 * @{ */

/** u, one number for each unknown. */
CONTACT_API contact_status contact_solver_get_displacements(const contact_solver *solver,
                                                            double *displacements);

/** The supports' forces K u - f - H l, one for each unknown; zero where it is not fixed. */
CONTACT_API contact_status contact_solver_get_reactions(const contact_solver *solver,
                                                        double *reactions);

/** l, `dimension` numbers for each point, normal first. They are forces, not tractions. */
CONTACT_API contact_status contact_solver_get_forces(const contact_solver *solver, double *forces);

/** y, the gaps and slips: `dimension` numbers for each point. */
CONTACT_API contact_status contact_solver_get_gaps(const contact_solver *solver, double *gaps);

/** One contact_state for each point. A closed point without friction slips. */
CONTACT_API contact_status contact_solver_get_states(const contact_solver *solver, int32_t *states);

/** @} */

#endif
