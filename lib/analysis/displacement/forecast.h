/* The memory that a mesh will take to solve, found before any of it is filled. */
#ifndef CT_FORECAST_H
#define CT_FORECAST_H

#include "assembly/solid.h"

/* If memory may run short, orders the graph of the nodes to learn the size of the factor. It fails
 * if the matrices that the solver of `options` (NULL for the default) must hold at once cannot fit.
 * That, and any lack of memory while `arena` lives, is reported with the total. `fixed` marks the
 * supported unknowns. A rank of a team, which holds only a share, gets no forecast. */
contact_status ct_forecast_memory(ct_arena *arena, const ct_solid *solid, const bool *fixed,
                                  const contact_options *options);

#endif
