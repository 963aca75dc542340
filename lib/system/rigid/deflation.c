#include "system/rigid/deflation.h"

#include "linalg/dense.h"
#include "system/rigid/offset.h"

/* A motion that moves a pin by less than this share of its size leaves it at rest. */
static const double AT_REST = 1e-12;

static double *amplitude_of(const ct_deflation *r, int64_t k) {
  return r->amplitude + k * r->problem->bodies->modes;
}

static double *motion_of(const ct_deflation *r, int64_t k) {
  return r->motion + k * r->problem->rows;
}

/* Gaussian elimination, which uses up the motion that moves the pin most. */
static void hold_pin(ct_deflation *r, int32_t pin) {
  const ct_bodies *b = r->problem->bodies;
  double *moved = r->share;
  for (int32_t k = 0; k < r->count; k++) moved[k] = ct_bodies_value(b, amplitude_of(r, k), pin);
  const int32_t most = ct_largest(r->count, moved);
  if (r->count == 0 || fabs(moved[most]) <= AT_REST) return;
  for (int32_t k = 0; k < r->count; k++) {
    if (k != most)
      ct_axpy(b->modes, -moved[k] / moved[most], amplitude_of(r, most), amplitude_of(r, k));
  }
  r->count--;
  COPY(amplitude_of(r, most), amplitude_of(r, r->count), b->modes);
}

/* Makes motion k orthonormal to those before it, and keeps its amplitudes in step. */
static void find_motion(const ct_deflation *r, int32_t k) {
  const contact_problem *p = r->problem;
  ct_offset_open(p, 1, amplitude_of(r, k), motion_of(r, k));
  ZERO(r->share, k);
  for (int32_t pass = 0; pass < 2; pass++)
    ct_orthogonalise(p->rows, k, r->motion, motion_of(r, k), r->share);
  ct_subtract_product(p->bodies->modes, k, r->amplitude, p->bodies->modes, r->share,
                      amplitude_of(r, k));
  const double length = ct_normalise(p->rows, motion_of(r, k));
  ct_scale(p->bodies->modes, length > 0 ? 1 / length : 0, amplitude_of(r, k));
}

contact_status ct_deflation_create(ct_arena *arena, const contact_problem *problem, int32_t pins,
                                   const int32_t *pin, ct_deflation *deflation) {
  ct_deflation *r = deflation;
  const int32_t modes = problem->bodies->modes;
  *r = (ct_deflation){.problem = problem, .count = modes <= CT_FEW_MODES ? modes : 0};
  if (r->count == 0) return CONTACT_OK;
  NEW(arena, r->motion, (int64_t)problem->rows * modes);
  NEW(arena, r->amplitude, modes * modes);
  NEW(arena, r->share, modes);
  NEW(arena, r->rest, problem->rows);
  for (int32_t k = 0; k < modes; k++) amplitude_of(r, k)[k] = 1;
  for (int32_t k = 0; k < pins; k++) hold_pin(r, pin[k]);
  for (int32_t k = 0; k < r->count; k++) find_motion(r, k);
  return CONTACT_OK;
}

const double *ct_deflation_remove(const ct_deflation *deflation, const double *z) {
  const ct_deflation *r = deflation;
  const int32_t rows = r->problem->rows;
  if (r->count == 0) return z;
  COPY(r->rest, z, rows);
  ZERO(r->share, r->count);
  ct_orthogonalise(rows, r->count, r->motion, r->rest, r->share);
  return r->rest;
}

void ct_deflation_restore(const ct_deflation *deflation, double *y) {
  const ct_deflation *r = deflation;
  const int32_t rows = r->problem->rows;
  for (int32_t k = 0; k < r->count; k++)
    ct_axpy(rows, r->share[k] - ct_dot(rows, motion_of(r, k), y), motion_of(r, k), y);
}

contact_status ct_deflation_match(const ct_deflation *deflation, double *motion, double *u) {
  const ct_deflation *r = deflation;
  const contact_problem *p = r->problem;
  if (r->count == 0) return CONTACT_OK;
  SCOPE(scratch, p->arena.context);
  double *amplitude = NULL;
  NEW(scratch, amplitude, p->bodies->modes);
  ct_sparse_multiply_transposed(&p->constraints, -1, u, motion);
  for (int32_t k = 0; k < r->count; k++)
    ct_axpy(p->bodies->modes, ct_dot(p->rows, motion_of(r, k), motion), amplitude_of(r, k),
            amplitude);
  ct_bodies_move(p->bodies, amplitude, u);
  return CONTACT_OK;
}

contact_status ct_deflation_balance(const ct_deflation *deflation, double *q) {
  const ct_deflation *r = deflation;
  const ct_bodies *b = r->problem->bodies;
  if (r->count == 0) return CONTACT_OK;
  SCOPE(scratch, r->problem->arena.context);
  double *work = NULL;
  NEW(scratch, work, b->modes);
  TRY(ct_bodies_load(r->problem, work));
  for (int32_t k = 0; k < r->count; k++) r->share[k] = ct_dot(b->modes, amplitude_of(r, k), work);
  ct_deflation_restore(r, q);
  return CONTACT_OK;
}
