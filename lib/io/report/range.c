#include "io/report/range.h"

static const double TINY = 1e-290, VAST = 1e300;

/* A value this close to a tick, in steps, counts as on it. */
static const double SLACK = 1e-6;

ct_range ct_range_focus(ct_range whole, ct_range part) {
  const double length = ct_range_length(part);
  if (!(length > 0) || length > 0.4 * ct_range_length(whole)) return whole;
  return (ct_range){MAX(whole.low, part.low - length / 4), MIN(whole.high, part.high + length / 4)};
}

double ct_round_up(double value) {
  const double power = pow(10, floor(log10(value)));
  const double leading = value / power - SLACK;
  return power * (leading <= 1 ? 1 : leading <= 2 ? 2 : leading <= 5 ? 5 : 10);
}

static ct_range usable(ct_range range) {
  if (!(ct_range_length(range) > 100 * CT_NOISE * ct_range_peak(range))) ct_range_add(&range, 0);
  range = (ct_range){fmax(range.low, -VAST), fmin(range.high, VAST)};
  return ct_range_length(range) > TINY ? range : (ct_range){0, 1};
}

static ct_ticks ticks_at(ct_range range, double step) {
  ct_ticks ticks = {.step = step};
  ticks.first = floor(range.low / ticks.step + SLACK);
  const double last = ceil(range.high / ticks.step - SLACK);
  ticks.intervals = (int32_t)MAX(last - ticks.first, 1);
  ticks.digits = 2 + (int32_t)log10(MAX(MAX(last, -ticks.first), 1) * 5);
  return ticks;
}

ct_ticks ct_ticks_around(ct_range range, int32_t most, double least_step) {
  range = usable(range);
  return ticks_at(range, ct_round_up(MAX(ct_range_length(range) / most, least_step)));
}

ct_ticks ct_bands_around(ct_range range, int32_t most) {
  const ct_ticks coarse = ct_ticks_around(range, most - 1, 0);
  const ct_ticks fine = ticks_at(usable(range), coarse.step / 2);
  return fine.intervals <= most ? fine : coarse;
}
