/* Sparse Cholesky factorisation through the context's back end. */
#ifndef CT_CHOLESKY_H
#define CT_CHOLESKY_H

#include "linalg/direct/backends.h"
#include "linalg/ordering/ordering.h"
#include "linalg/sparse.h"

enum { CT_TERMS = 2 };

/* A symmetric matrix as a sum of lower triangles, so that a large one need not be copied to have a
 * small one added. Terms may be smaller than the whole, and the second may be NULL. */
typedef struct ct_symmetric {
  int32_t order;
  const ct_sparse *term[CT_TERMS];
  int32_t border;   /* How many of the last unknowns are eliminated last. */
  const bool *skip; /* For each unknown before the border, whether it is left out; may be NULL. */
  /* If set, unknown dimension * i + k belongs to the node at coordinates[dimension * i]. If not,
   * runs of unknowns with one pattern form the nodes. */
  const double *coordinates;
  int32_t dimension;
} ct_symmetric;

/* An order of elimination. It serves any matrix with the same unknowns. */
typedef struct ct_plan {
  int32_t count;    /* The unknowns that take part, the border included. */
  int32_t *unknown; /* unknown[k] is eliminated k-th. */
  ct_fill fill;
} ct_plan;

contact_status ct_cholesky_plan(ct_arena *arena, const ct_symmetric *a, ct_ordering ordering,
                                ct_plan *plan);

typedef struct ct_cholesky {
  ct_arena arena;
  contact_backend backend;
  void *factor;
  int32_t order; /* Of the matrix, skipped unknowns included. */
  ct_plan plan;
  double *work;
} ct_cholesky;

/* Factors `a`. If a pivot is negative, or no more than `least_pivot` times its diagonal entry,
 * `*singular` is that unknown and `*out` is NULL; otherwise `*singular` is -1. */
contact_status ct_cholesky_create(contact_context *context, const ct_symmetric *a,
                                  const ct_plan *plan, double least_pivot, ct_cholesky **out,
                                  int32_t *singular);

/* Takes void * to serve ct_defer. */
void ct_cholesky_destroy(void *cholesky);

/* Overwrites `count` vectors of `order` numbers with A^-1 times each; skipped unknowns get 0. */
contact_status ct_cholesky_solve(ct_cholesky *cholesky, int32_t count, double *x);

/* The halves of a solve, for back ends that have them. `w` has plan.count numbers, in the order of
 * elimination: forward gives w = L^-1 x, and backward gives x = L'^-1 w and spoils w. */
contact_status ct_cholesky_forward(const ct_cholesky *cholesky, const double *x, double *w);
contact_status ct_cholesky_backward(const ct_cholesky *cholesky, double *w, double *x);

#endif
