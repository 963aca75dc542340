#include "system/condensation/load_basis.h"

#include "linalg/dense.h"

/* What is left of a load after its known patterns is round-off below this fraction. */
static const double KNOWN = 1e-14;

static contact_status remember(ct_arena *arena, ct_load_basis *basis, const ct_cholesky *cholesky,
                               const double *load, const double *w) {
  const int32_t k = basis->count;
  CLONE(arena, basis->pattern[k], load, cholesky->order);
  CLONE(arena, basis->image[k], w, cholesky->plan.count);
  basis->share[k] = ct_normalise(cholesky->order, basis->pattern[k]);
  ct_scale(cholesky->plan.count, 1 / basis->share[k], basis->image[k]);
  basis->count++;
  return CONTACT_OK;
}

contact_status ct_load_basis_forward(ct_arena *arena, ct_load_basis *basis,
                                     const ct_cholesky *cholesky, double *load, double *w) {
  const int32_t n = cholesky->order;
  const int32_t known = basis->count;
  const double negligible = KNOWN * ct_norm(n, load);
  double *share = basis->share;
  ZERO(share, CT_LOAD_PATTERNS);
  bool is_new = negligible > 0;
  /* The second pass removes the round-off of the first. */
  for (int32_t pass = 0; pass < 2 && is_new && known > 0; pass++) {
    for (int32_t k = 0; k < known; k++) {
      const double part = ct_dot(n, basis->pattern[k], load);
      ct_axpy(n, -part, basis->pattern[k], load);
      share[k] += part;
    }
    is_new = ct_norm(n, load) > negligible;
  }
  basis->complete = !is_new || known < CT_LOAD_PATTERNS;
  ZERO(w, cholesky->plan.count);
  if (is_new) TRY(ct_cholesky_forward(cholesky, load, w));
  if (is_new && known < CT_LOAD_PATTERNS) TRY(remember(arena, basis, cholesky, load, w));
  for (int32_t k = 0; k < known; k++) ct_axpy(cholesky->plan.count, share[k], basis->image[k], w);
  return CONTACT_OK;
}
