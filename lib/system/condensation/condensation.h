/* The bodies condensed onto the contact, by one factorisation.
 *
 * With H scaled, K_r = K + H H' is positive definite even where only the contact holds a body. For
 * z = l + H'u, the motion of the contact is H'u = W z + q, with W = H' K_r^-1 H, q = H' K_r^-1 f.
 * In the dense form, the bordered matrix [K_r, -H; -H', 2I] is factored with its border last, and
 * the last block L of its factor gives W = 2I - L L'. The sparse form factors K_r, and applies W by
 * solving with it. */
#ifndef CT_CONDENSATION_H
#define CT_CONDENSATION_H

#include "system/rigid/deflation.h"

typedef struct ct_condensation {
  ct_arena arena;
  const contact_problem *problem;
  ct_cholesky *cholesky;
  bool dense;          /* Whether a product with W takes no sparse solve. */
  double *border;      /* L, if the bordered matrix was factored. */
  double *flexibility; /* W, whole, once it is asked for. */
  double *free_motion; /* q */
  int32_t pins;        /* Springs that remove the motions that nothing resists. */
  int32_t *pin;
  ct_deflation deflation;
  int64_t updates; /* The problem's, when q was computed. */
  struct ct_load_basis *loads;
  struct ct_solution_cache *cache; /* Displacements, by z and the shares of the load. */
  double *half_solved, *work, *partial_sums;
} ct_condensation;

/* Makes sure that problem->condensation exists, and that q is that of the current load. */
contact_status ct_condense(contact_problem *problem);

/* y = W z */
contact_status ct_condensation_multiply(ct_condensation *c, const double *z, double *y);

/* W, whole. It is formed at the first call, and belongs to `c`. */
contact_status ct_condensation_matrix(ct_condensation *c, const double **w);

/* u = K_r^-1 (f + H z) */
contact_status ct_condensation_expand(ct_condensation *c, const double *z, double *u);

/* Overwrites forces on the unknowns with the displacements that they cause in the factored matrix.
 * Its springs at the contact may be half those of K_r, so this serves to find motions, not sizes.
 */
contact_status ct_condensation_respond(const ct_condensation *c, double *forces);

/* The lower triangle of H T H' and the pins, to add to K. T is block diagonal: `weights` holds a
 * symmetric 3 x 3 block for each point, or is NULL for the identity. With `bordered`, the border's
 * rows follow the unknowns. */
contact_status ct_augmentation(ct_arena *arena, const ct_condensation *c, const double *weights,
                               bool bordered, ct_sparse *out);

/* K + `augmentation`, without the fixed unknowns. */
ct_symmetric ct_augmented_stiffness(const contact_problem *problem, const ct_sparse *augmentation);

/* Chooses the form, and factors. For ct_condense. */
contact_status ct_condensation_factor(ct_condensation *c, contact_problem *problem);

#endif
