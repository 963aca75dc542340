/* The keys `time` and `amplitude`. */
#include "io/case/case.h"

static contact_status read_ends(const ct_node *points, int32_t count, double *ends) {
  ends[0] = 1;
  if (!points) return CONTACT_OK;
  REQUIRE_AT(&points->place, !points->split,
             "a comma in 'points' may mark decimals; write decimals with a point, and put a space "
             "after each comma between values");
  for (int32_t i = 0; i < count; i++) TRY(ct_read_number(ct_entry(points, i), &ends[i]));
  return CONTACT_OK;
}

contact_status ct_case_time(ct_reading *reading, const ct_node *node) {
  TRY(ct_check_keys(node, WORDS("points", "increments", "tolerance")));
  const ct_node *points = ct_child(node, "points");
  const ct_node *increments = ct_child(node, "increments");
  const int32_t count = points ? ct_entry_count(points) : 1;
  REQUIRE_AT(&node->place, count > 0, "'points' is empty; list the time at which each step ends");
  if (increments && increments->kind == CT_LIST) {
    REQUIRE_AT(&increments->place, increments->count == count,
               "'increments' has %d values for %d steps; give one number, or one for each step",
               increments->count, count);
  }
  double *ends = NULL;
  int32_t *pieces = NULL;
  NEW(reading->scratch, ends, count);
  NEW(reading->scratch, pieces, count);
  TRY(read_ends(points, count, ends));
  for (int32_t i = 0; i < count; i++) {
    pieces[i] = 1;
    if (increments) TRY(ct_read_count(ct_entry(increments, i), &pieces[i]));
  }
  TRY_AT(&node->place, contact_model_set_steps(reading->input->model, count, ends, pieces));
  const ct_node *tolerance = ct_child(node, "tolerance");
  if (!tolerance) return CONTACT_OK;
  double value = 0;
  TRY(ct_read_number(tolerance, &value));
  TRY_AT(&tolerance->place, contact_model_set_time_tolerance(reading->input->model, value));
  return CONTACT_OK;
}

contact_status ct_case_amplitude(ct_reading *reading, const ct_node *entry,
                                 contact_amplitude *amplitude) {
  const ct_node *node = ct_child(entry, "amplitude");
  if (!node) return CONTACT_OK;
  REQUIRE_AT(&node->place,
             node->kind == CT_LIST && node->count > 0 && node->items[0].kind == CT_LIST,
             "'amplitude' takes pairs of time and factor, as in [[0, 0], [1, 1]]");
  double *pairs = NULL;
  NEW(reading->scratch, pairs, 2 * node->count);
  for (int32_t i = 0; i < node->count; i++) {
    TRY(ct_require_length(&node->items[i], 2));
    for (int32_t k = 0; k < 2; k++)
      TRY(ct_read_number(&node->items[i].items[k], &pairs[2 * i + k]));
  }
  *amplitude = (contact_amplitude){node->count, pairs};
  return CONTACT_OK;
}
