/* Makes a separator smaller. */
#ifndef CT_SEPARATOR_H
#define CT_SEPARATOR_H

#include "linalg/split.h"

/* Moves the separator to the smallest one in a band round it, if that saves flops, and updates
 * `split`. */
contact_status ct_region_thin(const ct_region *r, ct_split *split);

#endif
