/* Finds the separator of a region. */
#ifndef CT_SEPARATOR_SEARCH_H
#define CT_SEPARATOR_SEARCH_H

#include "linalg/ordering/region.h"

/* Sets the sides so that no edge joins left and right, or clears `*found`. */
contact_status ct_region_cut(const ct_region *r, bool *found);

#endif
