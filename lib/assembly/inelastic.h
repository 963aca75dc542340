/* The laws of evolution over a whole solid. Its states are those of the integration points of its
 * inelastic cells, in order. Sizes of strain and stress are in the energy norm. */
#ifndef CT_INELASTIC_H
#define CT_INELASTIC_H

#include "assembly/solid.h"

/* Sets the solid's `first_state`. */
contact_status ct_number_states(ct_arena *arena, ct_solid *solid);

/* One pass of a time step over the inelastic cells. */
typedef struct ct_pass {
  const ct_solid *solid; /* At the temperature of the step's end, and without states. */
  double step;
  const double *u; /* At its end, along x, y, z. */
  const ct_state *from;
  ct_state *to; /* May be NULL, or `from`. */

  /* What it gives. */
  double *forces; /* Along x, y, z: the load that stands for the inelastic strain. */
  double energy;  /* The strain energy of the inelastic cells. */
  double plastic; /* The largest component of plastic strain. */
} ct_pass;

contact_status ct_pass_run(contact_context *context, ct_pass *pass);

/* Root mean squares over the points that flow in a step. */
typedef struct ct_step_sizes {
  double stress, flow; /* The larger stress of its two ends; the change of inelastic strain. */
  double stress_error, strain_error;
  double volume; /* Of those points. */
} ct_step_sizes;

/* The errors are the differences between `to` and `other`, which are two results of the same step.
 * If `other` is NULL they are what a method of first order would leave, from the rates at the ends.
 */
ct_step_sizes ct_measure_step(const ct_solid *solid, double step, const ct_state *from,
                              const ct_state *to, const ct_state *other);

/* For each cell, the integral or the mean of `components` numbers of the solid's states, which
 * start `offset` bytes into each. Zero in elastic cells. */
void ct_gather_states(const ct_solid *solid, size_t offset, int32_t components, bool mean,
                      double *values);

#endif
