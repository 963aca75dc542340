/* The two halves of a theta step of Chaboche's law. */
#ifndef CT_CHABOCHE_H
#define CT_CHABOCHE_H

#include "material/flow.h"

/* The normal to the yield surface, which is the plastic strain per unit of p. The stress must not
 * be at its centre. */
void ct_chaboche_normal(const ct_state *state, double normal[6]);

/* Flows at the state's own rate for the early part of a step, and leaves the stress as it is. */
void ct_chaboche_start(const ct_flow *flow, double step, ct_state *state);

/* Flows for the rest of the step, at the rate of its end. The stress comes in as if nothing flowed,
 * and falls by 2 `shear` times the plastic strain. The rate comes in as a guess. */
void ct_chaboche_finish(const ct_flow *flow, double step, double shear, ct_state *state);

#endif
