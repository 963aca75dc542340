#include "io/report/curve.h"

/* Puts the extremes of `count` rows from `first`, in their order, at rows `to` and `to` + 1. */
static void keep_extremes(const ct_curve *curve, int32_t first, int32_t count, int32_t to) {
  int32_t low = first;
  int32_t high = first + count - 1;
  for (int32_t i = first; i < first + count; i++) {
    const double value = ct_curve_at(curve, i, 1);
    if (isnan(value)) continue;
    if (!(value >= ct_curve_at(curve, low, 1))) low = i;
    if (!(value <= ct_curve_at(curve, high, 1))) high = i;
  }
  const int32_t width = curve->width;
  double later[CT_WIDEST_ROW];
  COPY(later, curve->row + MAX(low, high) * width, width);
  COPY(curve->row + to * width, curve->row + MIN(low, high) * width, width);
  COPY(curve->row + (to + 1) * width, later, width);
}

static void close_run(ct_curve *curve) {
  curve->filled = 0;
  curve->closed = curve->rows;
  if (curve->rows < CT_CURVE_ROWS) return;
  for (int32_t i = 0; i < curve->rows; i += 4) keep_extremes(curve, i, 4, i / 2);
  curve->closed = curve->rows /= 2;
  curve->halved++;
}

contact_status ct_curve_add(ct_arena *arena, ct_curve *curve, const double *row) {
  RESERVE(arena, curve->row, (curve->rows + 1) * curve->width);
  if (curve->rows == curve->closed + 3) {
    keep_extremes(curve, curve->closed, 3, curve->closed);
    curve->rows--;
  }
  if (curve->filled == (int64_t)((uint64_t)2 << (uint64_t)curve->halved)) close_run(curve);
  COPY(curve->row + curve->rows * curve->width, row, curve->width);
  curve->rows++;
  curve->filled++;
  return CONTACT_OK;
}
