/* The stiffness that the bodies show to the contact, from their flexibility under unit springs. */
#ifndef CT_SCHUR_H
#define CT_SCHUR_H

#include "solver/sor/sweeps.h"

/* `w` is the whole W of system/condensation/condensation.h, however it was obtained. Fills the
 * matrix and the ties of `out`. */
contact_status ct_schur_complement(ct_arena *arena, int32_t rows, const double *w,
                                   ct_sweep_system *out);

/* Sets the load from the q that goes with W. */
void ct_schur_load(const double *free_motion, ct_sweep_system *system);

#endif
