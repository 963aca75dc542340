/* Rigid motions that the contact does not resist either, such as a frictionless slide or spin. */
#include "linalg/dense.h"
#include "system/bodies.h"

enum { MOST_MODES = 12000, MOST_WARNINGS = 6 };

/* A motion is free if it opens the contact by less than this fraction of how far it moves it. */
static const double LEAK = 1e-3;

/* Stands in for the motion of the contact under a mode that does not move it. */
static const double FLOOR = 1e-10;

/* Adds to each body's Gram matrix the whole motion of the nodes of one row. */
static void add_motion(const contact_problem *p, const ct_bodies *b, int32_t point, int32_t row,
                       double *grams) {
  const int32_t d = p->system->dimension;
  FOR_ENTRIES(k, &p->constraints, row) {
    const double weight = p->constraints.value[k] / p->scale[point];
    for (int32_t axis = 0; axis < d; axis++) {
      double value[CT_RIGID];
      const ct_body *body = ct_bodies_at(b, p->constraints.row[k] / d * d + axis, value);
      for (int32_t m = 0; body && m < body->modes; m++) {
        ct_axpy(body->modes, weight * weight * value[m], value,
                grams + CT_RIGID * body->first + m * body->modes);
      }
    }
  }
}

static contact_status scale_modes(const contact_problem *p, ct_bodies *b) {
  SCOPE(scratch, p->system->arena.context);
  double *grams = NULL;
  NEW(scratch, grams, CT_RIGID * b->modes);
  for (int32_t i = 0; i < p->points; i++) {
    for (int32_t row = p->first[i]; row < p->first[i + 1]; row++) add_motion(p, b, i, row, grams);
  }
  for (ct_body *body = b->body; body < b->body + b->count; body++) {
    const int32_t n = body->modes;
    double *vectors = grams + CT_RIGID * body->first;
    double values[CT_RIGID];
    TRY(ct_dense_eigen(scratch->context, n, vectors, values));
    for (int32_t m = 0; m < n; m++) {
      const double least = values[n - 1] > 0 ? FLOOR * values[n - 1] : 1;
      ct_scale(n, 1 / sqrt(fmax(values[m], least)), vectors + m * n);
    }
    ct_body_combine(body, n, vectors);
  }
  return CONTACT_OK;
}

static void put_opening(const contact_problem *p, ct_bodies *b) {
  for (int32_t i = 0; i < p->points; i++) {
    for (int32_t row = p->first[i]; row < p->first[i + 1]; row++) {
      FOR_ENTRIES(k, &p->constraints, row) {
        double value[CT_RIGID];
        const ct_body *body = ct_bodies_at(b, p->constraints.row[k], value);
        for (int32_t m = 0; body && m < body->modes; m++) {
          ct_sparse_put(&b->opening, body->first + m, row,
                        value[m] * p->constraints.value[k] / p->scale[i]);
        }
      }
    }
  }
}

void ct_bodies_opening_gram(const ct_bodies *bodies, double *gram) {
  const ct_sparse *a = &bodies->opening;
  for (int32_t row = 0; row < a->columns; row++) {
    FOR_ENTRIES(j, a, row) {
      double *column = gram + (int64_t)a->row[j] * bodies->modes;
      FOR_ENTRIES(i, a, row) column[a->row[i]] += a->value[i] * a->value[j];
    }
  }
}

static contact_status find_free(ct_arena *arena, ct_bodies *b) {
  SCOPE(scratch, arena->context);
  double *gram = NULL;
  NEW(scratch, gram, (int64_t)b->modes * b->modes);
  NEW(arena, b->leak, b->modes);
  ct_bodies_opening_gram(b, gram);
  TRY(ct_dense_eigen(arena->context, b->modes, gram, b->leak));
  for (; b->free_motions < b->modes && b->leak[b->free_motions] < LEAK * LEAK; b->free_motions++) {
    b->leak[b->free_motions] = sqrt(fmax(b->leak[b->free_motions], 0));
  }
  CLONE(arena, b->free_motion, gram, (int64_t)b->free_motions * b->modes);
  return CONTACT_OK;
}

double ct_bodies_value(const ct_bodies *bodies, const double *amplitude, int32_t unknown) {
  const ct_bodies *b = bodies;
  double value[CT_RIGID];
  const ct_body *body = b->system->fixed[unknown] ? NULL : ct_bodies_at(b, unknown, value);
  return body ? ct_dot(body->modes, value, amplitude + body->first) : 0;
}

/* The unknown of a landmark that a motion moves most. */
static int32_t best_pin(const ct_bodies *b, const double *amplitude) {
  const int32_t d = b->system->dimension;
  int32_t best = 0;
  double most = -1;
  for (const ct_body *body = b->body; body < b->body + b->count; body++) {
    for (int32_t j = 0; j < 3 * d; j++) {
      const int32_t unknown = d * body->landmark[j / d] + j % d;
      const double moved = fabs(ct_bodies_value(b, amplitude, unknown));
      if (moved <= most) continue;
      most = moved;
      best = unknown;
    }
  }
  return best;
}

/* Gaussian elimination: each pin leaves the later motions at rest. */
static contact_status choose_pins(ct_arena *arena, ct_bodies *b) {
  SCOPE(scratch, arena->context);
  double *motions = NULL;
  CLONE(scratch, motions, b->free_motion, (int64_t)b->free_motions * b->modes);
  NEW(arena, b->pin, b->free_motions);
  for (int64_t f = 0; f < b->free_motions; f++) {
    const double *motion = motions + f * b->modes;
    b->pin[f] = best_pin(b, motion);
    for (int64_t g = f + 1; g < b->free_motions; g++) {
      double *later = motions + g * b->modes;
      ct_axpy(b->modes,
              -ct_bodies_value(b, later, b->pin[f]) / ct_bodies_value(b, motion, b->pin[f]), motion,
              later);
    }
  }
  return CONTACT_OK;
}

static contact_status weigh_nodes(ct_arena *arena, ct_bodies *b) {
  const contact_system *system = b->system;
  const int32_t nodes = system->unknowns / system->dimension;
  NEW(arena, b->volume, nodes);
  if (system->weigh_nodes) system->weigh_nodes(system->owner, b->volume);
  for (int32_t i = 0; i < nodes && !system->weigh_nodes; i++) b->volume[i] = 1;
  return CONTACT_OK;
}

contact_status ct_bodies_meet_contact(ct_arena *arena, const contact_problem *problem,
                                      ct_bodies *bodies) {
  if (bodies->modes > MOST_MODES) {
    return FAIL(arena->context, CONTACT_ERROR_UNSUPPORTED,
                "the bodies have %d rigid motions without support, and at most %d are handled; do "
                "cells that should share nodes have their own?",
                bodies->modes, MOST_MODES);
  }
  TRY(scale_modes(problem, bodies));
  TRY(ct_sparse_begin(arena, bodies->modes, problem->rows, &bodies->opening));
  put_opening(problem, bodies);
  TRY(ct_sparse_allocate(arena, &bodies->opening));
  put_opening(problem, bodies);
  ct_sparse_end(&bodies->opening);
  TRY(find_free(arena, bodies));
  if (bodies->free_motions > 0) TRY(weigh_nodes(arena, bodies));
  return choose_pins(arena, bodies);
}

void ct_bodies_warn(const ct_bodies *bodies) {
  contact_context *context = bodies->system->arena.context;
  for (int64_t f = 0; f < MIN(bodies->free_motions, MOST_WARNINGS); f++) {
    char text[400];
    ct_bodies_describe(bodies, bodies->free_motion + f * bodies->modes, false, text, sizeof text);
    contact_context_log(context, CONTACT_LOG_WARNING,
                        "nothing resists and nothing loads the motion of %s; it is removed", text);
  }
  if (bodies->free_motions > MOST_WARNINGS) {
    contact_context_log(context, CONTACT_LOG_WARNING, "%d more free motions are removed",
                        bodies->free_motions - MOST_WARNINGS);
  }
}

/* Weighted by volume: the Gram matrix of each body's modes, CT_RIGID numbers for each mode, and the
 * product of each mode with u. */
static void weigh_modes(const ct_bodies *b, const double *u, double *mass, double *moment) {
  for (int32_t j = 0; j < b->system->unknowns; j++) {
    double value[CT_RIGID];
    const ct_body *body = ct_bodies_at(b, j, value);
    for (int32_t m = 0; body && m < body->modes; m++) {
      const double weight = b->volume[j / b->system->dimension] * value[m];
      ct_axpy(body->modes, weight, value, mass + CT_RIGID * (body->first + m));
      moment[body->first + m] += weight * u[j];
    }
  }
}

/* A least-squares fit of the free motions to u, subtracted. */
contact_status ct_bodies_centre(const ct_bodies *bodies, double *u) {
  const ct_bodies *b = bodies;
  const int32_t n = b->free_motions;
  if (n == 0) return CONTACT_OK;
  SCOPE(scratch, b->system->arena.context);
  double *mass = NULL;
  double *gram = NULL;
  double *modal = NULL;
  double *fit = NULL;
  NEW(scratch, mass, CT_RIGID * b->modes);
  NEW(scratch, gram, (int64_t)n * n);
  NEW(scratch, modal, b->modes);
  NEW(scratch, fit, n);
  weigh_modes(b, u, mass, modal);
  ct_dense_multiply(true, b->modes, n, 1, b->free_motion, modal, 0, fit);
  for (int64_t f = 0; f < n; f++) {
    for (const ct_body *body = b->body; body < b->body + b->count; body++) {
      const double *own = b->free_motion + f * b->modes + body->first;
      for (int32_t m = body->first; m < body->first + body->modes; m++) {
        modal[m] = ct_dot(body->modes, mass + CT_RIGID * m, own);
      }
    }
    ct_dense_multiply(true, b->modes, n, 1, b->free_motion, modal, 0, gram + f * n);
  }
  if (!ct_dense_cholesky(n, gram)) return CONTACT_OK; /* The pinned u is a solution too. */

  ct_dense_cholesky_solve(n, gram, 1, fit);
  ct_dense_multiply(false, b->modes, n, -1, b->free_motion, fit, 0, modal);
  ct_bodies_move(b, modal, u);
  return CONTACT_OK;
}
