/* *AMPLITUDE. */
#include "io/deck/deck.h"

enum { POINTS_PER_LINE = 4 };

static contact_status read_points(ct_deck *deck, const ct_line *line, const double shift[2],
                                  ct_curve *curve) {
  ct_row row;
  ct_row_start(&row, line);
  for (int32_t count = 0; !ct_row_done(&row); count++) {
    if (count == POINTS_PER_LINE) {
      WARN_ONCE(deck, CT_SAID_LONG_LINE, row.place,
                "all points on this line of *AMPLITUDE are read; CalculiX and Abaqus take only %d",
                POINTS_PER_LINE);
    }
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
  int64_t low = 0; /* Becomes the first point that is after `time`. */
  for (int64_t high = curve->count; low < high;) {
    const int64_t middle = (low + high) / 2;
    if (curve->pairs[2 * middle] <= time) {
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

contact_status ct_deck_read_amplitudes(ct_deck *deck) {
  return ct_geometry_visit(&deck->geometry, "AMPLITUDE", read_amplitude, deck);
}
