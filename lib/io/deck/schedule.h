/* What the steps prescribe. A deck changes a value by replacing it, while a model adds up fixed
 * patterns times amplitudes. So each value is an entry with a birth and a death: in the step that
 * replaces it, it fades as the new one grows. */
#ifndef CT_IO_SCHEDULE_H
#define CT_IO_SCHEDULE_H

#include "io/deck/deck.h"

typedef struct ct_timing {
  int32_t born; /* The step, or -1 before the first. */
  int32_t died; /* The step, or the number of steps. */
  int32_t curve;
  bool sudden_birth, sudden_death;
  double delay;
} ct_timing;

typedef struct ct_prescription {
  int32_t item;     /* A node, a face or an element. */
  int32_t slot;     /* Only an entry of the same item and slot replaces it, */
  int32_t name;     /* and only if it addresses them by the same name. */
  int32_t pattern;  /* The topic's own. */
  int32_t previous; /* The one before of the same item and slot, or -1. */
  int32_t repeat;   /* How many of those came before it in its step. */
  double value;
  ct_timing timing;
  const ct_place *place;
} ct_prescription;

/* Start with the deck, and zeros. */
typedef struct ct_schedule {
  ct_deck *deck;
  int32_t count;
  ct_prescription *entry;
  ct_lookup latest;
  int32_t opened;   /* One more than the last step that had a card. */
  int32_t buried;   /* The entries before this one are dead. */
  ct_timing timing; /* Of the card that is being read. */
} ct_schedule;

/* Starts on a card: reads its OP, AMPLITUDE and TIME DELAY. */
contact_status ct_schedule_open(ct_schedule *schedule, const ct_card *card);

/* Enters a value with the card's timing. It replaces those of earlier steps, and if `alone`, those
 * of this step too. */
contact_status ct_schedule_enter(ct_schedule *schedule, ct_prescription entry, bool alone);

/* The last entry of an item and slot, or -1. */
int32_t ct_schedule_latest(const ct_schedule *schedule, int32_t item, int32_t slot);

/* Whether the entry is in force in some step. */
static inline bool ct_prescription_lived(const ct_prescription *entry) {
  return entry->timing.died > MAX(entry->timing.born, 0);
}

/* Takes the first three numbers of a tuple. Timings with the same ones are equal. */
ct_tuple ct_timing_tuple(const ct_timing *timing);

/* The factor of an entry's value. */
double ct_timing_at(const ct_deck *deck, const ct_timing *timing, ct_moment moment);

/* The amplitude of the sum of `count` timings, each times a weight. */
contact_status ct_timing_amplitude(ct_deck *deck, const ct_place *place, int32_t count,
                                   const ct_timing *timings, const double *weights,
                                   contact_amplitude *amplitude);

/* Starts the request for a load that has the entry's timing. */
contact_status ct_prescription_request(ct_deck *deck, const ct_prescription *entry,
                                       contact_load_kind kind, ct_request *request);

/* Sorts the entries that act into classes of equal timing and equal `traits`, which may set numbers
 * 3 to 7 of the tuple. Each class lists its entries. */
contact_status ct_schedule_classify(const ct_schedule *schedule,
                                    void (*traits)(const ct_prescription *entry, ct_tuple *tuple),
                                    int32_t *count, ct_indices **classes);

/* Requests a nodal load for each timing. `add` puts one entry into it. */
contact_status ct_schedule_request_nodal(const ct_schedule *schedule, contact_load_kind kind,
                                         contact_status (*add)(const ct_deck *deck,
                                                               const ct_prescription *entry,
                                                               ct_nodal *nodal));

#endif
