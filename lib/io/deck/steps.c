/* *STEP, *STATIC and *AMPLITUDE, and the increments that follow from them. */
#include <stdlib.h>

#include "io/deck/deck.h"

enum { MOST_INCREMENTS = 100000 };

/* Both codes lengthen automatic increments by this factor while they converge well. */
static const double GROWTH = 1.5;

/* Times closer than this fraction of their step are one. */
static const double SAME_TIME = 1e-6;

static const char PRESCRIBING[] = "BOUNDARY|CLOAD|DLOAD|DSLOAD|TEMPERATURE";

static contact_status read_points(ct_deck *deck, const ct_line *line, const double shift[2],
                                  ct_curve *curve) {
  ct_row row;
  ct_row_start(&row, line);
  while (!ct_row_done(&row)) {
    double point[2] = {0, NAN};
    TRY(ct_row_reals(&row, 2, point));
    REQUIRE_AT(row.place, !isnan(point[1]), "*AMPLITUDE takes pairs of a time and a value");
    RESERVE(deck->arena, curve->pairs, 2 * (int64_t)curve->count + 2);
    double *pair = curve->pairs + 2 * (int64_t)curve->count++;
    for (int32_t k = 0; k < 2; k++) pair[k] = point[k] + shift[k];
    REQUIRE_AT(row.place, curve->count == 1 || pair[0] >= pair[-2],
               "the times of *AMPLITUDE must rise, but %g follows %g", pair[0], pair[-2]);
  }
  return CONTACT_OK;
}

static contact_status read_amplitude(void *reader, const ct_scope *scope, const ct_card *card) {
  (void)scope;
  ct_deck *deck = reader;
  const char *name = NULL;
  int32_t total = 0;
  int32_t smooth = 0;
  int32_t index = 0;
  double shift[2] = {0};
  TRY(ct_card_choice(card, "DEFINITION", "TABULAR|SMOOTH STEP", &smooth));
  TRY(ct_card_allow(card, "NAME|TIME|DEFINITION|VALUE|SMOOTH|SHIFTX|SHIFTY|INPUT"));
  TRY(ct_card_choice(card, "VALUE", "RELATIVE", &index));
  TRY(ct_card_choice(card, "TIME", "STEP TIME|TOTAL TIME", &total));
  TRY(ct_card_real(card, "SHIFTX", &shift[0]));
  TRY(ct_card_real(card, "SHIFTY", &shift[1]));
  TRY(ct_card_require(card, "NAME", &name));
  TRY(ct_names_define(deck->arena, &deck->curve_names, &card->place, "amplitude", name, &index));
  RESERVE(deck->arena, deck->curve, index + 1);
  ct_curve *curve = &deck->curve[index];
  *curve = (ct_curve){.total = total, .smooth = smooth};
  for (int32_t i = 0; i < card->lines; i++) TRY(read_points(deck, &card->line[i], shift, curve));
  REQUIRE_AT(&card->place, curve->count > 0, "amplitude '%s' has no points", name);
  return CONTACT_OK;
}

double ct_curve_at(const ct_curve *curve, double time) {
  int64_t low = 0; /* Becomes the first point that is not before `time`. */
  for (int64_t high = curve->count; low < high;) {
    const int64_t middle = (low + high) / 2;
    if (curve->pairs[2 * middle] < time) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  const double *pair = curve->pairs + 2 * low;
  if (low == 0) return pair[1];
  if (low == curve->count) return pair[-1];
  double s = (time - pair[-2]) / (pair[0] - pair[-2]);
  if (curve->smooth) s = s * s * s * (10 - 15 * s + 6 * s * s);
  return (1 - s) * pair[-1] + s * pair[1];
}

contact_status ct_deck_curve_of(const ct_deck *deck, const ct_card *card, int32_t *curve,
                                double *delay) {
  const char *name = ct_card_value(card, "AMPLITUDE");
  *curve = -1;
  *delay = 0;
  REQUIRE_AT(&card->place, name || !ct_card_value(card, "TIME DELAY"),
             "TIME DELAY needs an AMPLITUDE");
  TRY(ct_card_real(card, "TIME DELAY", delay));
  return name ? ct_names_require(&deck->curve_names, &card->place, "amplitude", name, curve)
              : CONTACT_OK;
}

/* The times within one step at which increments end, in any order. */
typedef struct schedule {
  ct_deck *deck;
  const ct_step *step;
  int32_t count;
  double *time;
  ct_tuples uses; /* Of amplitudes so far: the curve, its delay, and the step. */
} schedule;

static contact_status add_time(schedule *s, double time) {
  const double period = s->step->period;
  if (!(time > SAME_TIME * period && time < (1 - SAME_TIME) * period)) return CONTACT_OK;
  REQUIRE_AT(&s->step->procedure->place, s->deck->moments + s->count < MOST_INCREMENTS,
             "there are more increments than the limit of %d", MOST_INCREMENTS);
  RESERVE(s->deck->arena, s->time, s->count + 1);
  s->time[s->count++] = time;
  return CONTACT_OK;
}

static contact_status read_procedure(schedule *s, ct_step *step) {
  const ct_card *card = step->procedure;
  double given[4] = {0}; /* The first increment, the period, the least and the largest increment. */
  TRY(ct_card_allow(card, "DIRECT|SOLVER|STABILIZE|FACTOR|ALLSDTOL|CONTINUE"));
  REQUIRE_AT(&card->place, card->lines <= 1, "*STATIC takes one line of data");
  if (card->lines) TRY(ct_line_reals(card->line, 4, given));
  REQUIRE_AT(&card->place, given[0] >= 0 && given[1] >= 0 && given[3] >= 0,
             "the times of *STATIC must not be negative");
  if (ct_card_value(card, "STABILIZE") && ct_deck_first(s->deck, CT_SAID_DAMPING)) {
    ct_log_at(&card->place, CONTACT_LOG_WARNING, "STABILIZE is passed over; nothing is damped");
  }
  step->period = given[1] > 0 ? given[1] : 1;
  const bool direct = ct_card_value(card, "DIRECT");
  const double shortest = SAME_TIME * step->period;
  const double longest = fmax(given[3] > 0 && !direct ? given[3] : step->period, shortest);
  double length = fmin(fmax(given[0] > 0 ? given[0] : step->period, shortest), longest);
  REQUIRE_AT(&card->place,
             shortest > 0 && step->begin + shortest > step->begin &&
                 isfinite(step->begin + 4 * step->period),
             "a step of %g after time %g is out of range", step->period, step->begin);
  for (double time = 0; time < step->period;) {
    const bool first = time == 0;
    time += length;
    TRY(add_time(s, time));
    if (!direct && !first) length = fmin(GROWTH * length, longest);
  }
  return CONTACT_OK;
}

static contact_status read_step(ct_deck *deck, ct_step *step) {
  const ct_card *card = step->card;
  int32_t abrupt = 0;
  int32_t large = 2;
  TRY(ct_card_allow(card, "NAME|NLGEOM|AMPLITUDE|INC|INCF|UNSYMM|SOLVER|EXTRAPOLATION|CONVERT SDI|"
                          "PERTURBATION"));
  if (ct_card_value(card, "PERTURBATION") && deck->steps > 1) {
    return UNSUPPORTED(&card->place, "*STEP, PERTURBATION is supported only as the only step");
  }
  TRY(ct_card_choice(card, "AMPLITUDE", "RAMP|STEP", &abrupt));
  TRY(ct_card_choice(card, "NLGEOM", "YES||NO", &large));
  if (large < 2 && ct_deck_first(deck, CT_SAID_NLGEOM)) {
    ct_log_at(&card->place, CONTACT_LOG_WARNING,
              "NLGEOM is passed over: strains, rotations and sliding are taken to be small");
  }
  step->abrupt = abrupt;
  step->begin = step > deck->step ? step[-1].begin + step[-1].period : 0;
  return CONTACT_OK;
}

static int32_t trend(const ct_curve *curve, int64_t from) {
  if (from < 0 || from + 1 >= curve->count) return 0;
  const double *pair = curve->pairs + 2 * from;
  return (pair[3] > pair[1]) - (pair[3] < pair[1]);
}

/* Friction remembers the path, so an increment ends wherever an amplitude starts, stops or turns.
 */
static contact_status add_turns(schedule *s, int32_t number) {
  ct_deck *deck = s->deck;
  for (const ct_card *card = s->step->card; !ct_card_is(card, "END STEP"); card++) {
    int32_t index = -1;
    double delay = 0;
    if (ct_card_is(card, PRESCRIBING)) TRY(ct_deck_curve_of(deck, card, &index, &delay));
    if (index < 0) continue;
    TRY(ct_tuples_add(deck->arena, &s->uses, (ct_tuple){{index, delay, number}}, &index));
  }
  for (int32_t u = 0; u < s->uses.count; u++) {
    const double *use = s->uses.tuple[u].at;
    const ct_curve *curve = &deck->curve[(int32_t)use[0]];
    const int32_t points = curve->total || use[2] == number ? curve->count : 0;
    TRY(ct_geometry_spend(&deck->geometry, &s->step->card->place, 1 + points));
    for (int64_t i = 0; i < points; i++) {
      if (trend(curve, i - 1) == trend(curve, i)) continue;
      TRY(add_time(s, curve->pairs[2 * i] + use[1] - (curve->total ? s->step->begin : 0)));
    }
  }
  return CONTACT_OK;
}

static int compare_times(const void *a, const void *b) {
  return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static contact_status add_moments(schedule *s, int32_t number) {
  ct_deck *deck = s->deck;
  double last = 0;
  if (s->count > 0) qsort(s->time, (size_t)s->count, sizeof *s->time, compare_times);
  RESERVE(deck->arena, deck->moment, deck->moments + s->count + 1);
  for (int32_t i = 0; i < s->count; i++) {
    if (s->time[i] - last < SAME_TIME * s->step->period) continue;
    last = s->time[i];
    deck->moment[deck->moments++] = (ct_moment){number, last};
  }
  deck->moment[deck->moments++] = (ct_moment){number, s->step->period};
  return CONTACT_OK;
}

contact_status ct_deck_read_steps(ct_deck *deck) {
  schedule s = {.deck = deck};
  TRY(ct_geometry_visit(&deck->geometry, "AMPLITUDE", read_amplitude, deck));
  for (int32_t number = 0; number < deck->steps; number++) {
    s.step = &deck->step[number];
    s.count = 0;
    TRY(read_step(deck, &deck->step[number]));
    TRY(read_procedure(&s, &deck->step[number]));
    TRY(add_turns(&s, number));
    TRY(add_moments(&s, number));
  }
  return CONTACT_OK;
}
