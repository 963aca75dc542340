/* A system as solvers see it: reduced, scaled, and judged by one residual. See contact/plugin.h. */
#ifndef CT_PROBLEM_H
#define CT_PROBLEM_H

#include "linalg/direct/cholesky.h"
#include "system/law.h"
#include "system/system.h"

/* In the order of CT_FORM_NAMES: how the flexibility of the contact is applied. */
typedef enum ct_form { CT_FORM_AUTO, CT_FORM_DENSE, CT_FORM_SPARSE } ct_form;

#define CT_FORM_NAMES "auto|dense|sparse"

/* Forces below this fraction of the problem's `peak` cannot be told from its round-off. */
static const double CT_NOISE = 1e-10;

/* No answer stands whose error is above this fraction of the forces, unless the tolerance is. */
static const double CT_GROSS_ERROR = 1e-4;

/* The options that every solver has. */
typedef struct ct_settings {
  double tolerance;
  int32_t max_iterations;
  ct_form form;
  ct_ordering ordering;
} ct_settings;

/* Vectors over the unknowns keep the system's numbering and units, and are zero where it is fixed:
 *
 *     K u = load + constraints l,    y = constraints' u + initial_gap. */
struct contact_problem {
  ct_arena arena;
  const contact_system *system;
  int64_t revision; /* The system's, when this was made. */
  ct_settings settings;

  /* The points that can carry a force, and their rows. A row that the supports decide stays, as an
   * empty column of `constraints`, if its point has others or a compliance: friction acts on a
   * dragged node, and a compliance between held ones. */
  int32_t points, rows;
  int32_t *first;  /* The first row of each point, and then `rows`. */
  int32_t *source; /* Each point's number in the system. */
  double *scale;   /* The square root of each point's stiffness r. */
  ct_law *law;
  ct_sparse constraints, flexibility; /* Scaled; as in the system, one of them is empty. */
  double *diagonal;                   /* Of K, with a typical entry in place of a zero. */
  double stiffest;                    /* A diagonal entry above this is a penalty or a mass. */
  /* What weighs a force on each unknown. Of one on a penalty, only what that passes on counts. */
  double *compliance;

  /* Read from the system before each solve. */
  double *load, *initial_gap;
  double load_norm;
  int64_t updates; /* How often they were read. */

  struct ct_bodies *bodies;
  struct ct_free_motions *free_motions;
  struct ct_condensation *condensation; /* NULL until a solver needs it. */
  struct ct_natural_map *natural_map;   /* NULL until that measure is needed. */
  int32_t factorisations;               /* In this solve. A solver adds those it makes itself. */
  double seconds_factor;

  /* The last iterate submitted, and that of the last solve that converged. */
  double *force, *gap;
  double *start_force, *start_motion; /* The motion is y - initial_gap. */
  /* A solver that iterates on u leaves it here and sets the flag; otherwise u follows from l and y
   * by the factorisation. The array keeps the last solution between solves. */
  double *displacement;
  bool displacement_known;
  /* Set by a solver whose substructures each have their own u: gives K u and u'K u / 2 from those.
   * It takes the solver's state, and is called once after a solve. */
  contact_status (*internal_forces)(void *state, double *forces, double *energy);
  int32_t submitted;
  double *history;
  /* The size of the largest loads and solutions so far, whose round-off outlasts an unloading. */
  double peak;
  double reference; /* What the scaled measure divided the last iterate's error by. */
};

/* `dormant` flags points of the system that are to be left out, or is NULL. */
contact_status ct_problem_create(const contact_system *system, const ct_settings *settings,
                                 const bool *dormant, contact_problem **out);
void ct_problem_destroy(contact_problem *problem);

/* Reads the system's loads, gaps and coefficients, and forgets the history. */
contact_status ct_problem_update(contact_problem *problem);

/* Raises `peak` by the last solution and the present gaps. */
void ct_problem_note_start(contact_problem *problem);

/* A x and B x: the linear part of contact_problem_respond. */
contact_status ct_problem_apply(contact_problem *problem, const double *x, double *force,
                                double *gap);

/* The residual l - P(l - y), and its norm. The outputs may be NULL; `derivative` takes 9 numbers
 * for each point. */
double ct_problem_residual(const contact_problem *problem, const double *force, const double *gap,
                           double *residual, double *derivative, int32_t *states);

/* The square of a force on one unknown, in the scale of l. */
static inline double ct_problem_force_square(const contact_problem *problem, int32_t unknown,
                                             double force) {
  return force * problem->compliance[unknown] * force;
}

/* The norms of forces and of displacements on the unknowns, in the scale of l and y. */
double ct_problem_force_norm(const contact_problem *problem, const double *forces);
double ct_problem_motion_norm(const contact_problem *problem, const double *u);

/* The sizes of the last iterate: of l or the load, and of y - initial_gap. */
double ct_problem_force(const contact_problem *problem);
double ct_problem_motion(const contact_problem *problem);

/* Whether the last iterate has moved further than its forces, the gaps or its start explain. A very
 * slender body may do so with good reason. */
bool ct_problem_has_run_away(const contact_problem *problem);

/* What the error of the last iterate is measured against. */
double ct_problem_reference(const contact_problem *problem);

/* Gives the last iterate its `displacement`, unless the solver did. */
contact_status ct_problem_expand(contact_problem *problem);

/* contact_problem_submit for an iterate that is out of equilibrium by `imbalance`, a norm in the
 * scale of l, which counts towards the residual. */
contact_status ct_problem_submit(contact_problem *problem, const double *force, const double *gap,
                                 double imbalance, bool *stop);

/* The last residual submitted; infinite if there is none. */
double ct_problem_last_residual(const contact_problem *problem);

/* The least of the residuals submitted from number `begin` up to `end`; infinite if there is none.
 */
double ct_problem_least_residual(const contact_problem *problem, int32_t begin, int32_t end);

#endif
