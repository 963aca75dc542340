/* Whether any forces that the laws allow can hold rigid bodies against their load. */
#ifndef CT_LIMIT_LOAD_H
#define CT_LIMIT_LOAD_H

#include "system/problem.h"

typedef struct ct_rigid_load {
  const ct_sparse *opening; /* modes x rows: how each mode opens each of the problem's rows. */
  bool scaled;              /* Whether those openings are in the problem's scale. */
  const double *work;       /* Of the load, on each mode. */
  /* Gets the amplitudes of a motion in which the bodies seem to escape, and may spoil them. */
  contact_status (*offer)(const contact_problem *problem, const struct ct_rigid_load *load,
                          double *amplitude, bool *accepted);
} ct_rigid_load;

/* While the load seems to be past the limit, offers ever purer escapes, until one is accepted. */
contact_status ct_find_escape(const contact_problem *problem, const ct_rigid_load *load,
                              bool *accepted);

#endif
