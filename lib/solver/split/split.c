/* Pop's splitting of the dual programme. The normal block is solved with the shears given. Its
 * pressures set the shear bounds, and the tangential block is solved on the Schur complement: the
 * closed rows stay closed, and so are eliminated with it. */
#include "linalg/dense.h"
#include "solver/method.h"
#include "solver/split/programme.h"
#include "solver/step_rules.h"
#include "system/local_law.h"

enum { PATIENCE = 6 };

static const double LEAST_SHARE = 0.02;
static const double FORCING = 1e-2; /* The share of the residual that a block may leave. */

typedef struct split {
  ct_arena arena;
  contact_problem *problem;
  ct_dual dual;
  ct_programme programme;
  double *change;            /* Workspace. */
  double *error, *old_error; /* Of each point's bound. */
  double share, most_share;  /* Of that error, which an iteration takes off. */
  bool normals_obey; /* After a stall: the tangential block lets closed rows open, and others close.
                      */
} split;

static contact_status solve_block(const split *s, const ct_iterate *it) {
  const contact_problem *p = s->problem;
  const ct_programme *q = &s->programme;
  for (int32_t k = 0; k < p->rows; k++) s->change[k] = q->force[k] - it->force[k];
  COPY(q->gap, it->gap, p->rows);
  ct_dense_multiply(false, p->rows, p->rows, 1, s->dual.matrix, s->change, 1, q->gap);
  const double share = fmax(FORCING * ct_problem_last_residual(p), 0.05 * p->settings.tolerance);
  const double size = fmin(p->reference, ct_norm(p->rows, it->force) + p->load_norm);
  return ct_programme_solve(q, share * (size > 0 ? size : p->reference));
}

static contact_status solve_normals(const split *s, const ct_iterate *it) {
  const contact_problem *p = s->problem;
  for (int32_t i = 0; i < p->points; i++) {
    for (int32_t k = p->first[i]; k < p->first[i + 1]; k++) {
      s->programme.role[k] =
          k == p->first[i] || p->law[i].kind == CONTACT_TIED ? CT_BOUND : CT_GIVEN;
    }
  }
  return solve_block(s, it);
}

static double pressure_at(const split *s, int32_t point) {
  const int32_t row = s->problem->first[point];
  double force = 0;
  double gap = 0;
  ct_local_normal(&s->problem->law[point], 1, s->programme.gap[row] - s->programme.force[row],
                  &force, &gap);
  return force;
}

static void renew_bounds(split *s, bool first) {
  const contact_problem *p = s->problem;
  for (int32_t i = 0; i < p->points; i++) {
    if (p->law[i].kind == CONTACT_TIED) continue;
    s->error[i] = ct_law_bound(&p->law[i], pressure_at(s, i)) - s->programme.bound[i];
  }
  const double secant = first ? 1 : ct_secant_step(p->points, s->share, s->old_error, s->error);
  s->share = fmin(fmax(secant, LEAST_SHARE), s->most_share);
  ct_axpy(p->points, s->share, s->error, s->programme.bound);
}

static contact_status solve_tangents(const split *s, const ct_iterate *it) {
  const contact_problem *p = s->problem;
  const ct_programme *q = &s->programme;
  bool any = false;
  for (int32_t i = 0; i < p->points; i++) {
    const ct_law *law = &p->law[i];
    const int32_t first = p->first[i];
    if (law->kind == CONTACT_TIED) continue;
    if (!s->normals_obey && !law->compliant)
      q->role[first] = pressure_at(s, i) > 0 ? CT_HELD : CT_GIVEN;
    for (int32_t k = first + 1; k < p->first[i + 1]; k++) {
      any = true;
      q->role[k] = q->bound[i] > 0 ? CT_BOUND : CT_GIVEN;
      if (q->role[k] == CT_GIVEN) q->force[k] = 0;
    }
  }
  return any ? solve_block(s, it) : CONTACT_OK;
}

static contact_status solve(contact_problem *problem, const contact_options *options, void *state) {
  (void)options;
  split *s = state;
  SCOPE(scratch, s->arena.context);
  ct_iterate it;
  ct_progress progress = {.best = INFINITY};
  TRY(ct_dual_begin(&s->dual));
  TRY(ct_iterate_begin(scratch, problem, &it));
  COPY(s->programme.force, problem->start_force, problem->rows);
  ZERO(s->old_error, problem->points);
  s->most_share = 1;
  s->normals_obey = false;
  while (!it.stop) {
    TRY(solve_normals(s, &it));
    renew_bounds(s, problem->submitted == 1);
    TRY(solve_tangents(s, &it));
    TRY(ct_dual_move(&s->dual, &it, s->programme.force));
    contact_context_log(scratch->context, CONTACT_LOG_DEBUG, "split %d: residual %.3e, share %.2f",
                        problem->submitted - 1, ct_problem_last_residual(problem), s->share);
    if (!ct_stalled(&progress, ct_problem_last_residual(problem), PATIENCE)) continue;
    if (s->normals_obey) s->most_share = s->most_share > 0.1 ? s->most_share / 2 : 1;
    s->normals_obey = true;
  }
  return CONTACT_OK;
}

static contact_status setup(contact_problem *problem, const contact_options *options,
                            void **state) {
  (void)options;
  TRY(ct_require_dense(problem, "split", 5, problem->rows));
  SCOPE(arena, problem->arena.context);
  split *s = NULL;
  NEW(arena, s, 1);
  s->problem = problem;
  s->programme.dual = &s->dual;
  double **const vectors[] = {&s->programme.force, &s->programme.gap, &s->programme.bound,
                              &s->change,          &s->error,         &s->old_error};
  for (int32_t v = 0; v < COUNT_OF(vectors); v++) NEW(arena, *vectors[v], problem->rows);
  NEW(arena, s->programme.role, problem->rows);
  TRY(ct_dual_create(arena, problem, &s->dual));
  s->arena = ct_arena_move(arena);
  *state = s;
  return CONTACT_OK;
}

const contact_method ct_split_method = {
    .size = sizeof(contact_method),
    .name = "split",
    .summary = "the dual programme, with its normal and tangential blocks solved in turn",
    .abilities = CT_EVERY_LAW | CT_EVERY_DIMENSION | CT_EVERY_FORM,
    .max_iterations = 1000,
    .setup = setup,
    .solve = solve,
    .destroy = ct_arena_release};
