/* Sweeps on the contact rows alone: on the condensed stiffness, or on a W that was given. */
#include "solver/sor/condensers.h"
#include "solver/sor/schur.h"
#include "system/condensation/condensation.h"

typedef struct condensed {
  ct_arena arena;
  ct_sweep_system system;
} condensed;

static contact_status solve(contact_problem *problem, const contact_options *options, void *state) {
  ct_sweep_system *system = &((condensed *)state)->system;
  if (system->dual) {
    for (int32_t k = 0; k < problem->rows; k++) system->load[k] = -problem->initial_gap[k];
  } else {
    TRY(ct_condense(problem));
    ct_schur_load(problem->condensation->free_motion, system);
  }
  return ct_sweep_solve(problem, options, system);
}

static contact_status find_matrix(ct_arena *arena, contact_problem *problem, ct_sweep_system *out) {
  out->dual = problem->system->condensed;
  if (out->dual) {
    out->matrix = problem->flexibility;
    return CONTACT_OK;
  }
  const double *w = NULL;
  TRY(ct_require_dense(problem, "condensation", 4.5, problem->rows));
  TRY(ct_condense(problem));
  TRY(ct_condensation_matrix(problem->condensation, &w));
  return ct_schur_complement(arena, problem->rows, w, out);
}

static contact_status setup(contact_problem *problem, const contact_options *options,
                            void **state) {
  (void)options;
  SCOPE(arena, problem->arena.context);
  condensed *c = NULL;
  NEW(arena, c, 1);
  TRY(find_matrix(arena, problem, &c->system));
  NEW(arena, c->system.x, problem->rows);
  NEW(arena, c->system.load, problem->rows);
  c->arena = ct_arena_move(arena);
  *state = c;
  return CONTACT_OK;
}

static const contact_option OPTIONS[] = {CT_SWEEP_OPTION_LIST, CT_CONDENSER_OPTION_LIST};

const contact_method ct_condensation_method = {
    .size = sizeof(contact_method),
    .name = "condensation",
    .summary = "projected over-relaxation on the system condensed onto the contact",
    .abilities = CT_EVERY_LAW | CT_EVERY_DIMENSION | CT_EVERY_FORM,
    .max_iterations = 100000,
    .option_count = COUNT_OF(OPTIONS),
    .options = OPTIONS,
    .setup = setup,
    .solve = solve,
    .destroy = ct_arena_release};
