/* The bodies go straight back towards their old place. Each row that closes on the way is held, and
 * they go on in the directions that are left. */
#include "system/rest.h"

#include "linalg/dense.h"
#include "system/drift.h"

enum { MOST_MODES = 600 }; /* The work grows with their cube. */

/* Less than this share of a row or of the way is round-off. */
static const double NEGLIGIBLE = 1e-9;

typedef struct retreat {
  const contact_problem *problem;
  int32_t modes, held;
  double *basis;       /* `held` orthonormal directions in which the bodies may not move. */
  double *left, *gone; /* Amplitudes of the modes. */
  double *gap, *change;
} retreat;

/* Workspace for the direction that `hold` takes. */
static double *next_direction(const retreat *r) {
  return ZERO(r->basis + (int64_t)r->held * r->modes, r->modes);
}

static void hold(retreat *r) {
  double *direction = r->basis + (int64_t)r->held * r->modes;
  const double length = ct_norm(r->modes, direction);
  for (int32_t k = 0; k < 2 * r->held; k++) { /* Twice, for round-off. */
    const double *other = r->basis + (int64_t)(k % r->held) * r->modes;
    ct_axpy(r->modes, -ct_dot(r->modes, other, direction), other, direction);
  }
  if (r->held == r->modes || ct_normalise(r->modes, direction) <= NEGLIGIBLE * length) return;
  ct_axpy(r->modes, -ct_dot(r->modes, direction, r->left), direction, r->left);
  r->held++;
}

static void hold_row(retreat *r, int32_t row) {
  const ct_sparse *opening = &r->problem->bodies->opening;
  double *direction = next_direction(r);
  FOR_ENTRIES(k, opening, row) direction[opening->row[k]] = opening->value[k];
  hold(r);
}

/* Flags the modes that move a pressed point, and returns how many there are. */
static int32_t find_pressed(const contact_problem *p, bool *pressed) {
  const ct_sparse *opening = &p->bodies->opening;
  int32_t count = 0;
  for (int32_t i = 0; i < p->points; i++) {
    if (p->law[i].kind == CONTACT_TIED) continue;
    if (p->force[p->first[i]] <= p->settings.tolerance * p->reference) continue;
    for (int64_t k = opening->start[p->first[i]]; k < opening->start[p->first[i + 1]]; k++) {
      count += !pressed[opening->row[k]];
      pressed[opening->row[k]] = true;
    }
  }
  return count;
}

/* Ties, and the tangents of Tresca friction, hold without any pressure. */
static void hold_what_may_not_move(retreat *r, const bool *pressed) {
  const contact_problem *p = r->problem;
  for (int32_t m = 0; m < r->modes; m++) {
    next_direction(r)[m] = pressed[m];
    hold(r);
  }
  for (int64_t f = 0; f < p->bodies->free_motions; f++) {
    double *direction = next_direction(r);
    COPY(direction, p->bodies->free_motion + f * r->modes, r->modes);
    hold(r);
  }
  for (int32_t i = 0; i < p->points && r->held < r->modes; i++) {
    const bool tied = p->law[i].kind == CONTACT_TIED;
    if (!tied && p->law[i].bound == 0) continue;
    for (int32_t row = p->first[i] + !tied; row < p->first[i + 1]; row++) hold_row(r, row);
  }
}

/* Moves until a row closes, which it returns, or all the way, which gives -1. */
static int32_t move(retreat *r) {
  const contact_problem *p = r->problem;
  ZERO(r->change, p->rows);
  ct_drift_open(p, 1, r->left, r->change);
  const double noise = NEGLIGIBLE * fabs(r->change[ct_largest(p->rows, r->change)]);
  double share = 1;
  int32_t closed = -1;
  for (int32_t i = 0; i < p->points; i++) {
    const int32_t row = p->first[i];
    if (r->change[row] >= -noise || fmax(r->gap[row], 0) >= -share * r->change[row]) continue;
    share = fmax(r->gap[row], 0) / -r->change[row];
    closed = row;
  }
  ct_axpy(p->rows, share, r->change, r->gap);
  ct_axpy(r->modes, share, r->left, r->gone);
  ct_scale(r->modes, 1 - share, r->left);
  return closed;
}

static contact_status begin(ct_arena *arena, const contact_problem *p, retreat *r) {
  *r = (retreat){.problem = p, .modes = p->bodies->modes};
  NEW(arena, r->basis, (r->modes + 1) * (int64_t)r->modes);
  NEW(arena, r->left, r->modes);
  NEW(arena, r->gone, r->modes);
  NEW(arena, r->change, p->rows);
  CLONE(arena, r->gap, p->gap, p->rows);
  for (int32_t k = 0; k < p->rows; k++)
    r->change[k] = p->start_motion[k] - (p->gap[k] - p->initial_gap[k]);
  return ct_drift_fit(p, r->change, r->left);
}

contact_status ct_rest_loose_bodies(contact_problem *problem) {
  contact_problem *p = problem;
  const ct_bodies *b = p->bodies;
  if (!b || b->modes > MOST_MODES || p->rows == 0) return CONTACT_OK;
  SCOPE(scratch, p->arena.context);
  bool *pressed = NULL;
  retreat r;
  NEW(scratch, pressed, b->modes);
  if (find_pressed(p, pressed) == b->modes) return CONTACT_OK;
  TRY(begin(scratch, p, &r));
  hold_what_may_not_move(&r, pressed);
  for (int32_t turns = r.modes - r.held; turns > 0; turns--) {
    const int32_t closed = move(&r);
    if (closed < 0) break;
    hold_row(&r, closed);
  }
  const double error = ct_problem_residual(p, p->force, r.gap, NULL, NULL, NULL);
  if (!(error <= p->settings.tolerance * p->reference)) return CONTACT_OK;
  COPY(p->gap, r.gap, p->rows);
  ct_bodies_move(b, r.gone, p->displacement);
  return CONTACT_OK;
}
