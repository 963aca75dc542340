/* A change of variables that makes the contact rows unknowns, so that the laws bound single
 * unknowns. Each row takes the place of one displacement; for a node on an obstacle this only turns
 * its axes. The new variables v are the rows' motions, and then the system's unknowns, of which
 * those that are fixed or replaced stay unused. */
#ifndef CT_VARIABLES_H
#define CT_VARIABLES_H

#include "solver/sor/sweeps.h"

/* Fills the matrix and the ties of `out`, from the problem's stiffness. The displacements are
 * u = map' v. */
contact_status ct_change_variables(ct_arena *arena, const contact_problem *problem, ct_sparse *map,
                                   ct_sweep_system *out);

#endif
