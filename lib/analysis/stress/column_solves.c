/* The stiffness of the ports from any inverse of the flexibility, one column at a time. */
#include "analysis/stress/stress.h"
#include "linalg/dense.h"

contact_status ct_condense_by_columns(contact_context *context, const ct_airy *airy,
                                      const ct_inverse *inverse, double *stiffness) {
  SCOPE(scratch, context);
  const ct_sparse *c = &airy->port_forces;
  double *x = NULL;
  NEW(scratch, x, airy->unknowns);
  for (int32_t j = 0; j < c->columns; j++) {
    TRY(contact_context_progress(context, "factor", (double)j / c->columns));
    ZERO(x, airy->unknowns);
    FOR_ENTRIES(k, c, j) x[c->row[k]] = c->value[k];
    TRY(inverse->solve(inverse->self, x));
    ct_sparse_multiply_transposed(c, 1, x, stiffness + (int64_t)j * c->columns);
  }
  ct_dense_mirror(c->columns, stiffness);
  return CONTACT_OK;
}
