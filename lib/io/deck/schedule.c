#include "io/deck/schedule.h"

/* An entry takes far more memory than the member of a set. */
enum { WORK_PER_ENTRY = 4 };

int32_t ct_schedule_latest(const ct_schedule *schedule, int32_t item, int32_t slot) {
  return ct_lookup_get(&schedule->latest, ct_pair_key(slot, item));
}

/* Whether OP=NEW takes a value away at once. CalculiX sets it to zero and keeps its amplitude, so
 * it ramps out unless that is in total time. */
static bool ends_suddenly(const ct_deck *deck, const ct_timing *old, int32_t step) {
  if (deck->abaqus) return deck->step[step].abrupt;
  return old->curve >= 0 && deck->curve[old->curve].total;
}

contact_status ct_schedule_open(ct_schedule *schedule, const ct_card *card) {
  ct_deck *deck = schedule->deck;
  const int32_t step = ct_step_of(deck, card);
  /* Abaqus ramps displacements whatever the step says. */
  const bool abrupt =
      step >= 0 && deck->step[step].abrupt && !(deck->abaqus && ct_card_is(card, "BOUNDARY"));
  ct_timing *timing = &schedule->timing;
  int32_t renews = 0;
  *timing = (ct_timing){.born = step, .died = deck->steps};
  TRY(ct_deck_curve_of(deck, card, &timing->curve, &timing->delay));
  timing->sudden_birth = abrupt || timing->curve >= 0;
  TRY(ct_card_choice(card, "OP", "MOD|NEW", &renews));
  if (renews && schedule->opened <= step) { /* Only the first card of a step has a say. */
    for (; schedule->buried < schedule->count; schedule->buried++) {
      ct_timing *old = &schedule->entry[schedule->buried].timing;
      if (old->died < deck->steps) continue;
      old->died = step;
      old->sudden_death = ends_suddenly(deck, old, step);
    }
  }
  schedule->opened = step + 1;
  return CONTACT_OK;
}

static void warn_of_other_name(ct_deck *deck, const ct_place *place) {
  WARN_ONCE(deck, CT_SAID_OTHER_NAME, place,
            "this *%s adds to that of an earlier step, as in Abaqus, because it names another set; "
            "to replace it, name the same set or use OP=NEW",
            ct_card_at(&deck->geometry.cards, place)->keyword);
}

contact_status ct_schedule_enter(ct_schedule *schedule, ct_prescription entry, bool alone) {
  ct_deck *deck = schedule->deck;
  const int32_t step = schedule->timing.born;
  entry.timing = schedule->timing;
  entry.previous = ct_schedule_latest(schedule, entry.item, entry.slot);
  if (entry.previous >= 0 && schedule->entry[entry.previous].timing.born == step) {
    entry.repeat = schedule->entry[entry.previous].repeat + 1;
  }
  for (int32_t i = entry.previous; i >= 0; i = schedule->entry[i].previous) {
    ct_timing *old = &schedule->entry[i].timing;
    TRY(ct_geometry_spend(&deck->geometry, entry.place, 1));
    if (schedule->entry[i].name != entry.name) {
      if (deck->abaqus && old->born < step && old->died > step)
        warn_of_other_name(deck, entry.place);
      continue;
    }
    if (old->died < step || (old->born == step && !alone)) break;
    old->died = step;
    old->sudden_death = entry.timing.sudden_birth;
  }
  TRY(ct_geometry_spend(&deck->geometry, entry.place, WORK_PER_ENTRY));
  REQUIRE_AT(entry.place, schedule->count < INT32_MAX, "there are too many values");
  RESERVE(deck->arena, schedule->entry, schedule->count + 1);
  schedule->entry[schedule->count] = entry;
  return ct_lookup_set(deck->arena, &schedule->latest, ct_pair_key(entry.slot, entry.item),
                       schedule->count++);
}

ct_tuple ct_timing_tuple(const ct_timing *t) {
  const double life = 0x1p20 * MAX(t->born, 0) + t->died;
  return (ct_tuple){{4 * life + 2 * t->sudden_birth + t->sudden_death, t->curve, t->delay}};
}

/* The factor if it never died. An amplitude in step time holds its last value in later steps. */
static double while_alive(const ct_deck *deck, const ct_timing *timing, ct_moment moment) {
  const int32_t born = MAX(timing->born, 0);
  if (moment.step < born) return 0;
  const double time = moment.step == born ? moment.time : deck->step[born].period;
  if (timing->curve < 0) return timing->sudden_birth ? 1 : time / deck->step[born].period;
  const ct_curve *curve = &deck->curve[timing->curve];
  return ct_curve_at(curve, (curve->total ? deck->step[moment.step].begin + moment.time : time) -
                                timing->delay);
}

double ct_timing_at(const ct_deck *deck, const ct_timing *timing, ct_moment moment) {
  const int32_t step = moment.step;
  if (step < timing->died) return while_alive(deck, timing, moment);
  if (step > timing->died || step == 0 || timing->sudden_death) return 0;
  const ct_moment before = {step - 1, deck->step[step - 1].period};
  return while_alive(deck, timing, before) * (1 - moment.time / deck->step[step].period);
}

contact_status ct_timing_amplitude(ct_deck *deck, const ct_place *place, int32_t count,
                                   const ct_timing *timings, const double *weights,
                                   contact_amplitude *amplitude) {
  double *pairs = NULL;
  int64_t size = 2;
  TRY(ct_geometry_spend(&deck->geometry, place, (int64_t)count * deck->moments));
  RESERVE(deck->arena, pairs, size);
  ZERO(pairs, size);
  for (const ct_moment *at = deck->moment; at < deck->moment + deck->moments; at++) {
    double factor = 0;
    for (int32_t i = 0; i < count; i++) factor += weights[i] * ct_timing_at(deck, &timings[i], *at);
    const bool level = size > 2 && pairs[size - 1] == factor && pairs[size - 3] == factor;
    if (!level) size += 2;
    RESERVE(deck->arena, pairs, size);
    pairs[size - 2] = deck->step[at->step].begin + at->time;
    pairs[size - 1] = factor;
  }
  *amplitude = (contact_amplitude){(int32_t)(size / 2), pairs};
  return CONTACT_OK;
}

contact_status ct_prescription_request(ct_deck *deck, const ct_prescription *entry,
                                       contact_load_kind kind, ct_request *request) {
  *request = (ct_request){.kind = CT_ADD_LOAD, .place = entry->place};
  request->load = CONTACT_STRUCT(contact_load, .kind = kind);
  return ct_timing_amplitude(deck, entry->place, 1, &entry->timing, (const double[]){1},
                             &request->load.amplitude);
}

contact_status ct_schedule_classify(const ct_schedule *schedule,
                                    void (*traits)(const ct_prescription *entry, ct_tuple *tuple),
                                    int32_t *count, ct_indices **classes) {
  ct_arena *arena = schedule->deck->arena;
  ct_tuples known = {0};
  *count = 0;
  *classes = NULL;
  for (int32_t i = 0; i < schedule->count; i++) {
    const ct_prescription *entry = &schedule->entry[i];
    if (entry->value == 0 || !ct_prescription_lived(entry)) continue;
    ct_tuple tuple = ct_timing_tuple(&entry->timing);
    int32_t index = 0;
    if (traits) traits(entry, &tuple);
    TRY(ct_tuples_add(arena, &known, tuple, &index));
    RESERVE(arena, *classes, known.count);
    if (index == *count) (*classes)[(*count)++] = (ct_indices){0};
    TRY(ct_indices_add(arena, &(*classes)[index], i));
  }
  return CONTACT_OK;
}

contact_status ct_schedule_request_nodal(const ct_schedule *schedule, contact_load_kind kind,
                                         contact_status (*add)(const ct_deck *deck,
                                                               const ct_prescription *entry,
                                                               ct_nodal *nodal)) {
  ct_deck *deck = schedule->deck;
  ct_indices *classes = NULL;
  int32_t count = 0;
  TRY(ct_schedule_classify(schedule, NULL, &count, &classes));
  for (int32_t c = 0; c < count; c++) {
    ct_request request;
    TRY(ct_prescription_request(deck, &schedule->entry[classes[c].item[0]], kind, &request));
    for (int32_t i = 0; i < classes[c].count; i++) {
      TRY(add(deck, &schedule->entry[classes[c].item[i]], &request.nodal));
    }
    TRY(ct_deck_request(deck, &request));
  }
  return CONTACT_OK;
}
