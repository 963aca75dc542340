/* The back ends that come with the library differ only in how they fill the panels of L. */
#ifndef CT_BACKENDS_H
#define CT_BACKENDS_H

#include "linalg/factor.h"

/* Fills the zeroed panels of `f`, or sets `*singular` as contact_backend's `factor` does. */
contact_status ct_cholmod_fill(contact_context *context, const contact_matrix *lower,
                               const ct_factor *f, int32_t *singular);

#endif
