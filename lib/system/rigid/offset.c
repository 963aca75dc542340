#include "system/rigid/offset.h"

#include "linalg/dense.h"
#include "linalg/direct/gram.h"
#include "system/rigid/free_motions.h"

/* The ratio of rigid motion to all else from which digits are worth winning back. The round-off of
 * a body's energy grows with the square of that, and with its stiffness over that of the others. */
static const double DOMINANT = 1e3;
static const double LEAST_DOMINANT = 10;

/* Keeps the fit from using motions that the contact hardly sees. */
static const double RIDGE = 1e-12;

void ct_offset_open(const contact_problem *problem, double factor, const double *amplitude,
                    double *gap) {
  const ct_sparse *opening = &problem->bodies->opening;
  for (int32_t i = 0; i < problem->points; i++) {
    for (int32_t row = problem->first[i]; row < problem->first[i + 1]; row++) {
      FOR_ENTRIES(k, opening, row)
        gap[row] += factor * problem->scale[i] * opening->value[k] * amplitude[opening->row[k]];
    }
  }
}

contact_status ct_offset_fit(const contact_problem *problem, const double *motion,
                             double *amplitude) {
  const contact_problem *p = problem;
  SCOPE(scratch, p->arena.context);
  const ct_bodies *b = p->bodies;
  ct_gram *gram = NULL;
  double *unscaled = NULL;
  bool definite = false;
  ZERO(amplitude, b->modes);
  TRY(ct_gram_create(scratch, b->modes, &gram));
  for (int32_t row = 0; row < p->rows; row++) TRY(ct_gram_add(gram, &b->opening, row, row, 1));
  TRY(ct_gram_factor(gram, RIDGE, &definite));
  if (!definite) return CONTACT_OK;
  CLONE(scratch, unscaled, motion, p->rows);
  for (int32_t i = 0; i < p->points; i++)
    ct_scale(p->law[i].rows, 1 / p->scale[i], unscaled + p->first[i]);
  ct_sparse_multiply(&b->opening, 1, unscaled, amplitude);
  TRY(ct_gram_solve(gram, amplitude));
  ct_free_motions_pin(b, p->free_motions, amplitude);
  return CONTACT_OK;
}

static double dominant_ratio(const contact_problem *p) {
  double least = INFINITY;
  double most = 0;
  for (int32_t j = 0; j < p->system->unknowns; j++) {
    least = MIN(least, p->diagonal[j]);
    most = MAX(most, MIN(p->diagonal[j], p->stiffest));
  }
  return fmax(DOMINANT * sqrt(least / most), LEAST_DOMINANT);
}

contact_status ct_offset_absorb(contact_problem *problem, bool *absorbed) {
  contact_problem *p = problem;
  const ct_bodies *b = p->bodies;
  const double motion = ct_problem_motion(p);
  const double force = ct_problem_force(p);
  *absorbed = false;
  if (b->modes == 0 || force <= CT_NOISE * p->peak || motion <= LEAST_DOMINANT * force)
    return CONTACT_OK;
  const double dominant = dominant_ratio(p);
  if (motion <= dominant * force) return CONTACT_OK;
  SCOPE(scratch, p->arena.context);
  double *amplitude = NULL;
  double *rest = NULL;
  NEW(scratch, amplitude, b->modes);
  CLONE(scratch, rest, p->gap, p->rows);
  ct_axpy(p->rows, -1, p->initial_gap, rest);
  TRY(ct_offset_fit(p, rest, amplitude));
  ct_offset_open(p, -1, amplitude, rest);
  *absorbed = motion > sqrt(dominant) * ct_norm(p->rows, rest);
  if (!*absorbed) return CONTACT_OK;
  ct_offset_open(p, 1, amplitude, p->initial_gap);
  ct_axpy(b->modes, 1, amplitude, b->offset);
  ct_scale(b->modes, -1, amplitude);
  ct_bodies_move(b, amplitude, p->displacement);
  return CONTACT_OK;
}
