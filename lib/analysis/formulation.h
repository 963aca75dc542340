/* What an analysis asks of a discretisation. The analysis itself keeps the time, cuts increments,
 * and hands out results. */
#ifndef CT_FORMULATION_H
#define CT_FORMULATION_H

#include <contact/analysis.h>

#include "analysis/model.h"

typedef struct ct_points {
  int32_t count;
  contact_point *point;
  double penetration; /* The deepest that was found between the points. */
} ct_points;

/* A result beyond displacement and stress, computed when it is asked for. */
typedef struct ct_variable {
  contact_variable description;
  contact_status (*fill)(const void *source, int32_t which, double *values);
  const void *source;
  int32_t which;
} ct_variable;

/* The last converged increment. The analysis allocates `displacement`, `reaction` and `interface`;
 * the formulation allocates the points, and sets `unknowns`, when it is created. */
typedef struct ct_results {
  int32_t unknowns;
  double time, energy;
  double *displacement; /* `dimension` for each node, along x, y, z. */
  ct_vector *reaction;  /* For each support. */
  ct_points *interface;
  int32_t variables;
  ct_variable *variable;
} ct_results;

/* For use while the analysis is created, with the arena given then. */
static inline contact_status ct_results_add_variable(ct_arena *owner, ct_results *results,
                                                     ct_variable variable) {
  RESERVE(owner, results->variable, results->variables + 1);
  results->variable[results->variables++] = variable;
  return CONTACT_OK;
}

typedef struct ct_formulation {
  /* `*self` and all it owns go into `arena`. It borrows `model` and `results`. */
  contact_status (*create)(ct_arena *arena, const contact_model *model,
                           const contact_options *options, ct_results *results, void **self);

  /* Returns to the last increment that was kept. */
  void (*rewind)(void *self);

  /* Solves one piece of an increment. If it converges, the next piece starts from it; if not,
   * nothing has changed. CONTACT_NOT_CONVERGED asks for a shorter piece. */
  contact_status (*solve)(void *self, double begin, double end, contact_report *report);

  /* Makes the last piece the end of an increment, and fills the results, whose time is set. */
  void (*keep)(void *self);

  /* Of the increment kept: six numbers for `node`, or for every node if that is -1. */
  contact_status (*stress)(const void *self, int32_t node, double *stress);

  /* The solver of the last piece. */
  const contact_solver *(*solver)(const void *self);

  /* The system of the piece that would end at `time`. */
  contact_status (*system)(void *self, double time, const contact_system **system);
} ct_formulation;

extern const ct_formulation ct_displacement_formulation;

#endif
