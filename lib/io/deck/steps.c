/* *STEP, *STATIC and *TIME POINTS, and the increments that follow from them. */
#include <stdlib.h>

#include "io/deck/deck.h"

enum { MOST_INCREMENTS = 100000 };

/* Both codes lengthen automatic increments by this factor while they converge well. */
static const double GROWTH = 1.5;

/* Times closer than this fraction of their step are one. */
static const double SAME_TIME = 1e-6;

static const char PRESCRIBING[] = "BOUNDARY|CLOAD|DLOAD|DSLOAD|TEMPERATURE";

/* The times within one step at which increments end, in any order. */
typedef struct timetable {
  ct_deck *deck;
  const ct_step *step;
  int32_t count;
  double *time;
  ct_tuples uses; /* Of amplitudes so far: the curve, its delay, and the step. */
  ct_names list_names;
  ct_indices lists;       /* The cards of *TIME POINTS. */
  const ct_card *request; /* The output request whose times are in force, or NULL. */
} timetable;

static contact_status add_time(timetable *s, double time) {
  const double period = s->step->period;
  if (!(time > SAME_TIME * period && time < (1 - SAME_TIME) * period)) return CONTACT_OK;
  REQUIRE_AT(&s->step->procedure->place, s->deck->moments + s->count < MOST_INCREMENTS,
             "there are more increments than the limit of %d", MOST_INCREMENTS);
  RESERVE(s->deck->arena, s->time, s->count + 1);
  s->time[s->count++] = time;
  return CONTACT_OK;
}

static contact_status read_procedure(timetable *s, ct_step *step) {
  const ct_card *card = step->procedure;
  /* The first increment, the period, the least and the largest increment, and one for fluids. */
  double given[5] = {0};
  TRY(ct_card_allow(card, "DIRECT|SOLVER|STABILIZE|FACTOR|ALLSDTOL|CONTINUE"));
  REQUIRE_AT(&card->place, card->lines <= 1, "*STATIC takes one line of data");
  if (card->lines) TRY(ct_line_reals(card->line, COUNT_OF(given), given));
  REQUIRE_AT(&card->place, given[0] >= 0 && given[1] >= 0 && given[3] >= 0,
             "the times of *STATIC must not be negative");
  if (ct_card_value(card, "STABILIZE")) {
    WARN_ONCE(s->deck, CT_SAID_DAMPING, &card->place,
              "STABILIZE is passed over; nothing is damped");
  }
  step->period = given[1] > 0 ? given[1] : 1;
  const char *control = ct_card_value(card, "DIRECT");
  const bool direct = control && !ct_same_word(control, "NO");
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

/* A perturbation of the unloaded state is an ordinary step only if the model is linear: contacts
 * would be frozen, and temperatures and amplitudes have other meanings there. */
static contact_status check_perturbation(const ct_deck *deck, const ct_place *place) {
  const ct_cards *cards = &deck->geometry.cards;
  if (deck->steps > 1) {
    return UNSUPPORTED(place, "*STEP, PERTURBATION is supported only as the only step");
  }
  for (const ct_card *card = cards->card; card < cards->card + cards->count; card++) {
    const bool timed = ct_card_is(card, PRESCRIBING) && ct_card_value(card, "AMPLITUDE");
    if (!timed && !ct_card_is(card, "CONTACT PAIR|CONTACT|TEMPERATURE")) continue;
    return UNSUPPORTED(place,
                       "*STEP, PERTURBATION is not supported with *%s%s; make it an ordinary step",
                       card->keyword, timed ? ", AMPLITUDE" : "");
  }
  return CONTACT_OK;
}

static contact_status read_step(ct_deck *deck, ct_step *step) {
  const ct_card *card = step->card;
  int32_t abrupt = 0;
  int32_t large = 2;
  TRY(ct_card_allow(card, "NAME|NLGEOM|AMPLITUDE|INC|INCF|UNSYMM|SOLVER|EXTRAPOLATION|CONVERT SDI|"
                          "PERTURBATION"));
  if (ct_card_value(card, "PERTURBATION")) TRY(check_perturbation(deck, &card->place));
  TRY(ct_card_choice(card, "AMPLITUDE", "RAMP|STEP", &abrupt));
  TRY(ct_card_choice(card, "NLGEOM", "YES||NO", &large));
  if (large < 2) {
    WARN_ONCE(deck, CT_SAID_NLGEOM, &card->place,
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
static contact_status add_turns(timetable *s, int32_t number) {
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

static contact_status read_time_points(void *reader, const ct_scope *scope, const ct_card *card) {
  (void)scope;
  timetable *s = reader;
  const char *name = NULL;
  int32_t index = 0;
  TRY(ct_card_require(card, "NAME", &name));
  TRY(ct_names_define(s->deck->arena, &s->list_names, &card->place, "list of time points", name,
                      &index));
  return ct_indices_add(s->deck->arena, &s->lists, (int32_t)(card - s->deck->geometry.cards.card));
}

/* Adds the times from range[0] to range[1], in steps of range[2], counted from `origin`. */
static contact_status add_range(timetable *s, const ct_place *place, const double range[3],
                                double origin) {
  REQUIRE_AT(place, range[0] <= range[1] && range[2] > 0, "a range of times must rise");
  for (int32_t i = 0;; i++) {
    const double time = fmin(range[0] + i * range[2], range[1]);
    TRY(ct_geometry_spend(&s->deck->geometry, place, 1));
    TRY(add_time(s, origin + time));
    if (time == range[1] || origin + time > s->step->period) return CONTACT_OK;
  }
}

static contact_status add_time_points(timetable *s, const ct_card *list) {
  int32_t total = 0;
  TRY(ct_card_choice(list, "TIME", "STEP TIME|TOTAL TIME", &total));
  const double origin = total ? -s->step->begin : 0;
  const bool generate = ct_card_value(list, "GENERATE");
  for (int32_t i = 0; i < list->lines; i++) {
    ct_row row;
    for (ct_row_start(&row, &list->line[i]); !ct_row_done(&row);) {
      double given[3] = {0};
      TRY(ct_geometry_spend(&s->deck->geometry, row.place, 1));
      TRY(ct_row_reals(&row, generate ? 3 : 1, given));
      TRY(generate ? add_range(s, row.place, given, origin) : add_time(s, origin + given[0]));
    }
  }
  return CONTACT_OK;
}

/* An increment also ends where results are asked for. A request holds until the next one. */
static contact_status add_output_times(timetable *s) {
  static const char TIMING[] = "TIME POINTS|NUMBER INTERVAL|FREQUENCY";
  bool restated = false;
  for (const ct_card *card = s->step->card; !ct_card_is(card, "END STEP"); card++) {
    if (ct_card_is(card, "RESTART") || !ct_card_value(card, TIMING)) continue;
    if (!restated || !ct_card_value(card, "FREQUENCY")) s->request = card;
    restated = true;
  }
  if (!s->request) return CONTACT_OK;

  const ct_place *place = &s->request->place;
  const char *name = ct_card_value(s->request, "TIME POINTS");
  const double period = s->step->period;
  double intervals = 0;
  int32_t index = 0;
  TRY(ct_card_real(s->request, "NUMBER INTERVAL", &intervals));
  if (intervals > 1) TRY(add_range(s, place, (double[]){0, period, period / intervals}, 0));
  if (!name) return CONTACT_OK;
  TRY(ct_names_require(&s->list_names, place, "list of time points", name, &index));
  return add_time_points(s, &s->deck->geometry.cards.card[s->lists.item[index]]);
}

static int compare_times(const void *a, const void *b) {
  return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static contact_status add_moments(timetable *s, int32_t number) {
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
  timetable s = {.deck = deck};
  TRY(ct_geometry_visit(&deck->geometry, "TIME POINTS", read_time_points, &s));
  for (int32_t number = 0; number < deck->steps; number++) {
    s.step = &deck->step[number];
    s.count = 0;
    TRY(read_step(deck, &deck->step[number]));
    TRY(read_procedure(&s, &deck->step[number]));
    TRY(add_turns(&s, number));
    TRY(add_output_times(&s));
    TRY(add_moments(&s, number));
  }
  return CONTACT_OK;
}
