/* A curve of any length in bounded memory. Past CT_CURVE_ROWS rows, it keeps the lowest and the
 * highest of each run of rows, and the last. */
#ifndef CT_IO_CURVE_H
#define CT_IO_CURVE_H

#include "core/base.h"

enum { CT_CURVE_ROWS = 1024, CT_WIDEST_ROW = 12 };

/* Start with zeros, but for `width`. */
typedef struct ct_curve {
  int32_t width; /* Numbers in a row: the abscissa, the value, and any that go with them. */
  int32_t rows;
  double *row;
  int32_t closed;         /* Rows of finished runs. */
  int64_t filled, halved; /* Rows added to the open run; how often runs were doubled. */
} ct_curve;

/* A value of NaN breaks the line. */
contact_status ct_curve_add(ct_arena *arena, ct_curve *curve, const double *row);

static inline double ct_curve_at(const ct_curve *curve, int32_t row, int32_t column) {
  return curve->row[row * curve->width + column];
}

#endif
