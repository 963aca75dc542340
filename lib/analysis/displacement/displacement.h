/* The displacement formulation: Lagrange elements, with contact by mortar. */
#ifndef CT_DISPLACEMENT_H
#define CT_DISPLACEMENT_H

#include "analysis/formulation.h"
#include "solver/solver.h"

/* What the checks of the theory's limits remember. */
typedef struct ct_validity {
  struct ct_warned {
    bool slip, penetration, facets;
  } * warned; /* For each interface. */
  struct ct_audit *audit;
  bool distorted;
  double distortion, energy, displacement; /* At the last scan of the cells. */
  double noise; /* The share of a coordinate that rounding may have changed. */
} ct_validity;

/* The system's points are those of the joints, then one for each equation. */
typedef struct ct_displacement {
  contact_context *context;
  const contact_model *model;
  ct_results *results;
  ct_solid solid; /* The model's, with the temperature and states of the last increment kept. */
  ct_solid trial; /* The same without states, at the time of the system's loads. */
  ct_supports supports;
  ct_joint_set joints;
  ct_joint *joint; /* For each interface. */
  contact_system *system;
  contact_solver *solver;
  /* For each point in its frame, the normal gap and then the slip since time 0: after the last
   * piece, and after the last increment. */
  double *slip, *kept_slip;
  double *factors; /* Of each support, at one time. */
  ct_validity validity;
  struct ct_evolution *evolution; /* NULL if every cell is elastic. */
} ct_displacement;

contact_status ct_displacement_create(ct_arena *arena, const contact_model *model,
                                      const contact_options *options, ct_results *results,
                                      void **self);

/* Gives the system its stiffness, in the shape that the chosen solver needs. All else in the system
 * is set by then. */
contact_status ct_displacement_assemble(ct_displacement *d, const contact_options *options);

/* Flags the system's points that are unlikely to close. */
contact_status ct_displacement_mark_distant(ct_arena *arena, const ct_displacement *d);

/* Sets the system's loads, prescribed displacements and gaps to those of a time. */
contact_status ct_displacement_load(ct_displacement *d, double time);

/* Applies ct_to_axes or ct_from_axes at every node. */
void ct_displacement_turn(const ct_displacement *d,
                          void (*turn)(const ct_axes *, int32_t, double *), double *vectors);

/* Takes `slip` to the end of the piece that the solver has just solved. */
void ct_displacement_add_slip(const ct_displacement *d, double *slip);

/* Makes room for the temperature and adds it to the results, if the model has such loads. */
contact_status ct_displacement_prepare_heating(ct_arena *arena, ct_displacement *d);

/* Refuses supports that contradict each other at the end of any step. */
contact_status ct_displacement_check_supports(ct_displacement *d);

contact_status ct_displacement_prepare_validity(ct_arena *arena, ct_displacement *d);

/* Measures the penetrations. Warns, once each, when they or the facets spoil the results, and when
 * those leave the theory of small sliding and small strain. */
void ct_displacement_check_validity(ct_displacement *d);

#endif
