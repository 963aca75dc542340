/* The proof that there is no equilibrium: a motion that strains nothing, that the contacts allow,
 * and on which the load does more work than friction can take. */
#ifndef CT_WITNESS_H
#define CT_WITNESS_H

#include "system/problem.h"

typedef enum ct_witness_kind {
  CT_UNRESISTED, /* It neither opens a point nor moves one against friction. */
  CT_ESCAPING,   /* No force that the laws allow opposes it, whatever the pressure. */
  CT_SLIDING     /* It keeps the pressures of the last iterate, and their friction is too weak. */
} ct_witness_kind;

typedef struct ct_witness {
  ct_witness_kind kind;
  const double *amplitude; /* The motion, as amplitudes of the bodies' modes; or NULL, */
  const double *motion;    /* and then as a displacement of each unknown. */
} ct_witness;

/* Tests a witness against the system's own K, H, f and laws. If it stands, the context's message
 * says what moves. All ranks call this together. */
contact_status ct_witness_test(const contact_problem *problem, const ct_witness *witness,
                               bool *stands);

#endif
