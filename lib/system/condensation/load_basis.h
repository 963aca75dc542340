/* The loads of a history are combinations of a few patterns. This remembers what the forward
 * substitution made of each pattern, so that most increments need no sweep. */
#ifndef CT_LOAD_BASIS_H
#define CT_LOAD_BASIS_H

#include "linalg/direct/cholesky.h"

enum { CT_LOAD_PATTERNS = 6 };

/* Start with zeros. */
typedef struct ct_load_basis {
  int32_t count;
  double *pattern[CT_LOAD_PATTERNS]; /* Orthonormal. */
  double *image[CT_LOAD_PATTERNS];
  double share[CT_LOAD_PATTERNS]; /* Of each pattern in the last load, */
  bool complete;                  /* and whether that was all of it. */
} ct_load_basis;

/* As ct_cholesky_forward, but spoils `load`. New patterns go into `arena`. */
contact_status ct_load_basis_forward(ct_arena *arena, ct_load_basis *basis,
                                     const ct_cholesky *cholesky, double *load, double *w);

#endif
