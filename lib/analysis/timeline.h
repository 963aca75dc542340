/* Steps, increments and amplitudes. */
#ifndef CT_TIMELINE_H
#define CT_TIMELINE_H

#include <contact/model.h>

#include "core/base.h"

typedef struct ct_timeline {
  int32_t steps, increments;
  double *end;      /* Of each step. */
  int32_t *count;   /* Of increments in each step. */
  double tolerance; /* On the error of a time step. */
} ct_timeline;

contact_status ct_timeline_set(ct_arena *arena, ct_timeline *timeline, int32_t steps,
                               const double *ends, const int32_t *increments);

/* The time at the end of increment `index`, from 0. */
double ct_timeline_time(const ct_timeline *timeline, int32_t index);

/* Checks an amplitude, and points it at a copy of its pairs. */
contact_status ct_amplitude_keep(ct_arena *arena, contact_amplitude *amplitude);

double ct_amplitude_at(const contact_amplitude *amplitude, const ct_timeline *timeline,
                       double time);

/* The first time after `time` at which its slope may change; infinite if there is none inside a
 * step. */
double ct_amplitude_next_corner(const contact_amplitude *amplitude, double time);

/* The share, from 0 to 1, of its slope between the first two times that it keeps up to the third.
 */
double ct_amplitude_persistence(const contact_amplitude *amplitude, const ct_timeline *timeline,
                                const double times[3]);

/* The time of a peak or a trough that falls inside an increment, and so is never applied; NaN if
 * there is none. */
double ct_amplitude_missed_turn(const contact_amplitude *amplitude, const ct_timeline *timeline);

/* The greatest magnitude of its factor. */
double ct_amplitude_peak(const contact_amplitude *amplitude);

#endif
