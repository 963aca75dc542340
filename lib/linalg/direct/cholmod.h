/* The numeric factorisation by CHOLMOD, in builds that have it. */
#ifndef CT_CHOLMOD_H
#define CT_CHOLMOD_H

#include "linalg/direct/factor.h"

/* The supernodes on which it is fastest. */
extern const ct_panel_shape ct_cholmod_shape;

/* Fills the panels of `f`, or sets `*singular` as contact_backend's `factor` does. */
contact_status ct_cholmod_fill(contact_context *context, const contact_matrix *lower,
                               const ct_factor *f, int32_t *singular);

#endif
