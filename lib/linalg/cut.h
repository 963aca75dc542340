/* Finds the separator of a region. */
#ifndef CT_CUT_H
#define CT_CUT_H

#include "linalg/region.h"

/* Sets the sides so that no edge joins left and right, or clears `*found`. */
contact_status ct_region_cut(const ct_region *r, bool *found);

#endif
