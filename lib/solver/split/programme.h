/* The dual quadratic programme on some of the rows: the least complementary energy, with the
 * pressures positive and the shears within given bounds. */
#ifndef CT_PROGRAMME_H
#define CT_PROGRAMME_H

#include "system/condensation/dual.h"

typedef enum ct_role {
  CT_GIVEN, /* The row keeps its force. */
  CT_BOUND, /* It obeys its law. */
  CT_HELD   /* A normal row that stays closed, whatever the sign of its force. */
} ct_role;

typedef struct ct_programme {
  const ct_dual *dual;
  ct_role *role;       /* For each row. A point's tangents have one role. */
  double *bound;       /* For each point. */
  double *force, *gap; /* Related by the dual's matrix: the start, and then the solution. */
} ct_programme;

/* Goes on until the laws' residual on those rows is `tolerance`, or for a bounded number of steps.
 */
contact_status ct_programme_solve(const ct_programme *programme, double tolerance);

#endif
