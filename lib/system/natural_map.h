/* The natural-map measure of an iterate; see contact_measure. */
#ifndef CT_NATURAL_MAP_H
#define CT_NATURAL_MAP_H

#include "system/problem.h"

/* Measures the forces that the last iterate would report. Within the tolerance, the gaps are found
 * anew from those forces; above it, the iterate's own stand in for them. Where the measure does not
 * exist, `*residual` is left as it is. */
contact_status ct_natural_map(contact_problem *problem, double *residual);

#endif
