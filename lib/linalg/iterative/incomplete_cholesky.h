/* Preconditioners of the form L L', for a positive definite matrix given by its lower triangle,
 * with every diagonal entry present. */
#ifndef CT_INCOMPLETE_CHOLESKY_H
#define CT_INCOMPLETE_CHOLESKY_H

#include "linalg/sparse.h"

/* DTIC: the complete factor, less the entries with |l_ij| < tolerance sqrt(l_ii l_jj). */
contact_status ct_drop_tolerance_factor(ct_arena *arena, const ct_sparse *a, double tolerance,
                                        ct_sparse *l);

/* FLIC: each column keeps its largest entries, `level` times as many as that of the matrix has. If
 * a pivot fails, it starts again with a larger diagonal: (1 + `*shift`) times the matrix's own. */
contact_status ct_fill_level_factor(ct_arena *arena, const ct_sparse *a, int32_t level,
                                    ct_sparse *l, double *shift);

/* SSOR: (D - omega E) D^-1 (D - omega E)' / (omega (2 - omega)), for A = D - E - E'. */
contact_status ct_ssor_factor(ct_arena *arena, const ct_sparse *a, double omega, ct_sparse *l);

/* x <- (L L')^-1 x */
void ct_incomplete_solve(const ct_sparse *l, double *x);

#endif
