#include "analysis/timeline.h"

enum { MOST_INCREMENTS = 100000000 };

contact_status ct_timeline_set(ct_arena *arena, ct_timeline *timeline, int32_t steps,
                               const double *ends, const int32_t *increments) {
  contact_context *context = arena->context;
  REQUIRE(context, steps > 0 && ends && increments, "a history needs at least one step");
  ct_timeline made = {.steps = steps, .tolerance = timeline->tolerance};
  for (int32_t s = 0; s < steps; s++) {
    const double begin = s > 0 ? ends[s - 1] : 0;
    REQUIRE(context, ends[s] > begin && isfinite(ends[s]),
            "step %d ends at time %g, which is not after %g", s + 1, ends[s], begin);
    REQUIRE(context, increments[s] > 0 && increments[s] <= MOST_INCREMENTS - made.increments,
            "step %d has %d increments; a step needs at least 1, and a history at most %d", s + 1,
            increments[s], MOST_INCREMENTS);
    made.increments += increments[s];
  }
  CLONE(arena, made.end, ends, steps);
  CLONE(arena, made.count, increments, steps);
  *timeline = made;
  return CONTACT_OK;
}

double ct_timeline_time(const ct_timeline *timeline, int32_t index) {
  int32_t s = 0;
  for (; index >= timeline->count[s]; s++) index -= timeline->count[s];
  if (index + 1 == timeline->count[s]) return timeline->end[s];
  const double begin = s > 0 ? timeline->end[s - 1] : 0;
  return begin + (timeline->end[s] - begin) * (index + 1) / timeline->count[s];
}

contact_status ct_amplitude_keep(ct_arena *arena, contact_amplitude *amplitude) {
  const int64_t count = amplitude->count;
  const double *pair = amplitude->pairs;
  REQUIRE(arena->context, count >= 0, "an amplitude has a negative count");
  TRY(ct_require_finite(arena->context, "amplitude", 2 * count, pair));
  for (int64_t i = 1; i < count; i++) {
    REQUIRE(arena->context, pair[2 * i] > pair[2 * i - 2],
            "the times of an amplitude must rise, but %g follows %g", pair[2 * i], pair[2 * i - 2]);
  }
  if (count > 0) CLONE(arena, amplitude->pairs, pair, 2 * count);
  return CONTACT_OK;
}

/* The number of pairs at or before a time. */
static int64_t count_passed(const contact_amplitude *amplitude, double time) {
  int64_t low = 0;
  for (int64_t high = amplitude->count; low < high;) {
    const int64_t middle = (low + high) / 2;
    if (amplitude->pairs[2 * middle] <= time) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return low;
}

double ct_amplitude_at(const contact_amplitude *amplitude, const ct_timeline *timeline,
                       double time) {
  if (amplitude->count == 0) return fmin(time / timeline->end[0], 1);
  const int64_t passed = count_passed(amplitude, time);
  const double *pair = amplitude->pairs + 2 * MAX(passed - 1, 0);
  if (passed == 0 || passed == amplitude->count) return pair[1];
  return pair[1] + (pair[3] - pair[1]) * (time - pair[0]) / (pair[2] - pair[0]);
}

double ct_amplitude_next_corner(const contact_amplitude *amplitude, double time) {
  const int64_t passed = count_passed(amplitude, time);
  return passed < amplitude->count ? amplitude->pairs[2 * passed] : (double)INFINITY;
}

double ct_amplitude_persistence(const contact_amplitude *amplitude, const ct_timeline *timeline,
                                const double times[3]) {
  double slope[2];
  for (int32_t k = 0; k < 2; k++) {
    slope[k] = (ct_amplitude_at(amplitude, timeline, times[k + 1]) -
                ct_amplitude_at(amplitude, timeline, times[k])) /
               (times[k + 1] - times[k]);
  }
  return slope[0] == 0 ? 1 : fmin(fmax(slope[1] / slope[0], 0), 1);
}

static bool is_inside_an_increment(const ct_timeline *timeline, double time) {
  for (int32_t s = 0; s < timeline->steps && time > 0; s++) {
    if (time > timeline->end[s]) continue;
    const double begin = s > 0 ? timeline->end[s - 1] : 0;
    const double increments = (time - begin) / (timeline->end[s] - begin) * timeline->count[s];
    return fabs(increments - round(increments)) > 1e-3;
  }
  return false;
}

double ct_amplitude_missed_turn(const contact_amplitude *amplitude, const ct_timeline *timeline) {
  for (int64_t i = 1; i + 1 < amplitude->count; i++) {
    const double *pair = amplitude->pairs + 2 * i;
    const bool turns = (pair[1] - pair[-1]) * (pair[3] - pair[1]) < 0;
    if (turns && is_inside_an_increment(timeline, pair[0])) return pair[0];
  }
  return NAN;
}

double ct_amplitude_peak(const contact_amplitude *amplitude) {
  double peak = amplitude->count == 0;
  for (int64_t i = 0; i < amplitude->count; i++)
    peak = fmax(peak, fabs(amplitude->pairs[2 * i + 1]));
  return peak;
}
