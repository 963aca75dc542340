/* Ranges of values, and round numbers along them. */
#ifndef CT_IO_RANGE_H
#define CT_IO_RANGE_H

#include "core/base.h"

typedef struct ct_range {
  double low, high;
} ct_range;

#define CT_EMPTY_RANGE ((ct_range){INFINITY, -INFINITY})

/* A value below this fraction of the largest of its kind is rounding, and is shown as 0. */
#define CT_NOISE 1e-9

static inline double ct_denoise(double value, double largest) {
  return fabs(value) <= CT_NOISE * largest ? 0 : value;
}

/* Ignores a value that is not finite. */
static inline void ct_range_add(ct_range *range, double value) {
  if (!isfinite(value)) return;
  range->low = MIN(range->low, value);
  range->high = MAX(range->high, value);
}

/* Negative if it is empty. */
static inline double ct_range_length(ct_range range) { return range.high - range.low; }

static inline double ct_range_middle(ct_range range) { return range.low / 2 + range.high / 2; }

/* The largest magnitude in it, or 0. */
static inline double ct_range_peak(ct_range range) { return MAX(MAX(range.high, -range.low), 0); }

/* Where `part` is a small part of `whole`, that with a margin; or else the whole. */
ct_range ct_range_focus(ct_range whole, ct_range part);

/* Tick i, from 0 to `intervals`, is at (first + i) * step. */
typedef struct ct_ticks {
  double first, step;
  int32_t intervals;
  int32_t digits; /* That tell them apart. */
} ct_ticks;

/* Ticks that enclose any range in 1 to `most` + 1 intervals, of at least `least_step`. One that is
 * constant but for rounding is extended to zero. */
ct_ticks ct_ticks_around(ct_range range, int32_t most, double least_step);

/* The same, in as many round intervals as may be, up to `most`. */
ct_ticks ct_bands_around(ct_range range, int32_t most);

static inline double ct_tick(const ct_ticks *ticks, int32_t index) {
  return (ticks->first + index) * ticks->step;
}

static inline ct_range ct_ticks_range(const ct_ticks *ticks) {
  return (ct_range){ct_tick(ticks, 0), ct_tick(ticks, ticks->intervals)};
}

/* The least of 1, 2 or 5 times a power of ten that is not below a positive value. */
double ct_round_up(double value);

#endif
