/* Makes a separator smaller. */
#ifndef CT_SEPARATOR_REFINEMENT_H
#define CT_SEPARATOR_REFINEMENT_H

#include "linalg/ordering/split.h"

/* Moves the separator to the smallest one in a band round it, if that saves flops, and updates
 * `split`. */
contact_status ct_region_thin(const ct_region *r, ct_split *split);

#endif
