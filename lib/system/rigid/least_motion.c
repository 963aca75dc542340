/* An active-set method. The bodies go straight back towards their old place; a row that closes on
 * the way is held, and one that would have to pull is let go. */
#include "system/rigid/least_motion.h"

#include "linalg/dense.h"
#include "linalg/direct/gram.h"
#include "system/rigid/free_motions.h"
#include "system/rigid/offset.h"

enum { TURNS_PER_MODE = 10 };

/* Less than this share of a row, of the way or of the forces is round-off. */
static const double NEGLIGIBLE = 1e-9;

typedef struct retreat {
  const contact_problem *problem;
  int32_t modes, held, always;
  /* `held` orthonormal directions in which the bodies may not move. After the first `always`, each
   * comes from the closed row that `row` names. */
  double *basis;
  int32_t *row;
  double *wanted, *gone, *step; /* Amplitudes of the modes. */
  double *gap, *change;
} retreat;

static double *direction_of(const retreat *r, int64_t k) { return r->basis + k * r->modes; }

/* Workspace for the direction that `hold` takes. */
static double *next_direction(const retreat *r) { return ZERO(direction_of(r, r->held), r->modes); }

static void remove_held(const retreat *r, double *amplitude) {
  for (int32_t pass = 0; pass < 2; pass++)
    ct_orthogonalise(r->modes, r->held, r->basis, amplitude, NULL);
}

static void hold(retreat *r) {
  double *direction = direction_of(r, r->held);
  const double length = ct_norm(r->modes, direction);
  remove_held(r, direction);
  r->held += r->held < r->modes && ct_normalise(r->modes, direction) > NEGLIGIBLE * length;
}

static const double *read_row(const retreat *r, int32_t row) {
  double *direction = next_direction(r);
  ct_column_axpy(&r->problem->bodies->opening, row, 1, direction);
  return direction;
}

static void hold_row(retreat *r, int32_t row) {
  read_row(r, row);
  r->row[r->held] = row;
  hold(r);
}

/* Ties, and the tangents of Tresca friction, hold without any pressure. */
static int32_t first_held_row(const contact_problem *p, int32_t point) {
  const int32_t first = p->first[point];
  if (p->law[point].kind == CONTACT_TIED || p->force[first] > NEGLIGIBLE * p->reference)
    return first;
  return p->law[point].bound > 0 ? first + 1 : p->first[point + 1];
}

/* The usual case, which is seen at less cost than by holding one row after another. */
static contact_status check_all_held(const contact_problem *p, bool *all) {
  SCOPE(scratch, p->arena.context);
  ct_gram *gram = NULL;
  TRY(ct_gram_create(scratch, p->bodies->modes, &gram));
  for (int32_t f = 0; f < p->free_motions->count; f++) {
    const ct_sparse *a = &p->free_motions->motion;
    const double length = ct_column_norm(a, f);
    TRY(ct_gram_add(gram, a, f, f, 1 / (length * length)));
  }
  for (int32_t i = 0; i < p->points; i++) {
    for (int32_t row = first_held_row(p, i); row < p->first[i + 1]; row++)
      TRY(ct_gram_add(gram, &p->bodies->opening, row, row, 1));
  }
  return ct_gram_factor(gram, -NEGLIGIBLE, all);
}

static void hold_what_may_not_move(retreat *r) {
  const contact_problem *p = r->problem;
  for (int32_t f = 0; f < p->free_motions->count; f++) {
    double value[CT_RIGID];
    const ct_body *body = ct_bodies_at(p->bodies, p->free_motions->pin[f], value);
    double *direction = next_direction(r);
    COPY(direction + body->first, value, body->modes);
    hold(r);
  }
  for (int32_t i = 0; i < p->points && r->held < r->modes; i++) {
    for (int32_t row = first_held_row(p, i); row < p->first[i + 1]; row++) hold_row(r, row);
  }
  r->always = r->held;
}

static double *way_left(const retreat *r) {
  for (int32_t m = 0; m < r->modes; m++) r->step[m] = r->wanted[m] - r->gone[m];
  return r->step;
}

/* Moves as far as the held directions allow, and returns false; or until a row closes. */
static bool move(retreat *r) {
  const contact_problem *p = r->problem;
  remove_held(r, way_left(r));
  ZERO(r->change, p->rows);
  ct_offset_open(p, 1, r->step, r->change);
  const double noise = 1e-3 * NEGLIGIBLE * fabs(r->change[ct_largest(p->rows, r->change)]);
  double share = 1;
  int32_t closed = -1;
  for (int32_t i = 0; i < p->points; i++) {
    const int32_t row = p->first[i];
    if (r->change[row] >= -noise || fmax(r->gap[row], 0) >= -share * r->change[row]) continue;
    share = fmax(r->gap[row], 0) / -r->change[row];
    closed = row;
  }
  ct_axpy(p->rows, share, r->change, r->gap);
  ct_axpy(r->modes, share, r->step, r->gone);
  const int32_t before = r->held;
  if (closed >= 0) hold_row(r, closed);
  return r->held > before;
}

/* The way left is now a sum of the held rows. Lets go of one with the wrong sign, if there is any.
 */
static bool let_go(retreat *r) {
  double *left = way_left(r);
  const double noise = NEGLIGIBLE * ct_norm(r->modes, left);
  const int32_t held = r->held;
  for (int32_t k = held - 1; k >= r->always; k--) {
    const double *row = read_row(r, r->row[k]);
    const double pull = ct_dot(r->modes, direction_of(r, k), left);
    if (pull > noise) {
      r->held = k;
      for (int32_t later = k + 1; later < held; later++) hold_row(r, r->row[later]);
      return true;
    }
    ct_axpy(r->modes, -pull / ct_dot(r->modes, direction_of(r, k), row), row, left);
  }
  return false;
}

static contact_status begin(ct_arena *arena, const contact_problem *p, retreat *r) {
  *r = (retreat){.problem = p, .modes = p->bodies->modes};
  NEW(arena, r->basis, (r->modes + 1) * (int64_t)r->modes);
  NEW(arena, r->row, r->modes + 1);
  NEW(arena, r->wanted, r->modes);
  NEW(arena, r->step, r->modes);
  NEW(arena, r->gone, r->modes);
  NEW(arena, r->change, p->rows);
  CLONE(arena, r->gap, p->gap, p->rows);
  for (int32_t k = 0; k < p->rows; k++)
    r->change[k] = p->start_motion[k] - (p->gap[k] - p->initial_gap[k]);
  return ct_offset_fit(p, r->change, r->wanted);
}

contact_status ct_choose_least_motion(contact_problem *problem, bool *rough) {
  contact_problem *p = problem;
  const ct_bodies *b = p->bodies;
  if (b->modes == 0 || b->modes > CT_FEW_MODES || p->rows == 0) return CONTACT_OK;
  SCOPE(scratch, p->arena.context);
  bool all_held = false;
  retreat r;
  TRY(check_all_held(p, &all_held));
  if (all_held) return CONTACT_OK;
  TRY(begin(scratch, p, &r));
  hold_what_may_not_move(&r);
  int32_t turns = TURNS_PER_MODE * (r.modes - r.held);
  while (turns > 0 && (move(&r) || let_go(&r))) turns--;
  const double error = ct_problem_residual(p, p->force, r.gap, NULL, NULL, NULL);
  const double tolerated = fmax(p->settings.tolerance, 10 * NEGLIGIBLE) * p->reference;
  const double mendable = rough ? 100 * NEGLIGIBLE * ct_problem_motion(p) : 0;
  if (!(error <= fmax(tolerated, mendable))) return CONTACT_OK;
  ct_bodies_move(b, r.gone, p->displacement);
  COPY(p->gap, r.gap, p->rows);
  if (rough) *rough = error > p->settings.tolerance * ct_problem_reference(p);
  return CONTACT_OK;
}
