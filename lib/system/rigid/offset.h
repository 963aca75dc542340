/* A body that crosses a gap under a light load moves far more than it deforms, and its forces drown
 * in the round-off of that motion. So the rigid motion is moved into the gaps, where it costs
 * nothing, and the solve is repeated from there. */
#ifndef CT_OFFSET_H
#define CT_OFFSET_H

#include "system/rigid/bodies.h"

/* If the last iterate is nearly all rigid motion, moves that from its displacements to the initial
 * gaps and to bodies->offset, and sets `*absorbed`. */
contact_status ct_offset_absorb(contact_problem *problem, bool *absorbed);

/* The amplitudes of the modes that best explain a motion of the contact, with the pins at rest;
 * zero if they cannot be found. */
contact_status ct_offset_fit(const contact_problem *problem, const double *motion,
                             double *amplitude);

/* Adds to `gap` what modes with these amplitudes open, times `factor`. */
void ct_offset_open(const contact_problem *problem, double factor, const double *amplitude,
                    double *gap);

#endif
