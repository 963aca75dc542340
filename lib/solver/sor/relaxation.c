/* Sweeps on the sparse stiffness itself, which is never factored. */
#include "solver/sor/variables.h"

typedef struct relaxation {
  ct_arena arena;
  ct_sparse map;
  ct_sweep_system system;
  double *solution; /* The variables of the last solve that converged. */
} relaxation;

static contact_status solve(contact_problem *problem, const contact_options *options, void *state) {
  relaxation *r = state;
  const int32_t order = r->map.rows;
  ZERO(r->system.load, order);
  ct_sparse_multiply(&r->map, 1, problem->load, r->system.load);
  COPY(r->system.x, r->solution, order);
  TRY(ct_sweep_solve(problem, options, &r->system));
  if (ct_problem_last_residual(problem) > problem->settings.tolerance) return CONTACT_OK;
  COPY(r->solution, r->system.x, order);
  ZERO(problem->displacement, r->map.columns);
  ct_sparse_multiply_transposed(&r->map, 1, r->solution, problem->displacement);
  problem->displacement_known = true;
  return CONTACT_OK;
}

static contact_status setup(contact_problem *problem, const contact_options *options,
                            void **state) {
  (void)options;
  SCOPE(arena, problem->arena.context);
  relaxation *r = NULL;
  NEW(arena, r, 1);
  TRY(ct_change_variables(arena, problem, &r->map, &r->system));
  NEW(arena, r->system.x, r->map.rows);
  NEW(arena, r->system.load, r->map.rows);
  NEW(arena, r->solution, r->map.rows);
  r->arena = ct_arena_move(arena);
  *state = r;
  return CONTACT_OK;
}

static const contact_option OPTIONS[] = {CT_SWEEP_OPTION_LIST};

const contact_method ct_relaxation_method = {
    .size = sizeof(contact_method),
    .name = "relaxation",
    .summary = "projected over-relaxation on the sparse stiffness, with no factorisation",
    .abilities = CT_EVERY_LAW | CT_EVERY_DIMENSION | CONTACT_CAN_STIFFNESS,
    .max_iterations = 100000,
    .option_count = COUNT_OF(OPTIONS),
    .options = OPTIONS,
    .setup = setup,
    .solve = solve,
    .destroy = ct_arena_release};
