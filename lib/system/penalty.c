#include "system/penalty.h"

#include "system/stiffness.h"

static const double PENALTY = 1e10; /* Times the stiffest coupling. */

contact_status ct_penalties_find(contact_system *system) {
  SCOPE(scratch, system->arena.context);
  const ct_sparse *k = &system->stiffness;
  double *diagonal = NULL;
  double coupling = 0;
  NEW(scratch, diagonal, system->unknowns);
  TRY(ct_stiffness_diagonal(system, diagonal));
  TRY(ct_stiffness_coupling(system, diagonal, &coupling));
  /* A penalty lies next to an ordinary unknown. A heavy body in a matrix of masses does not. */
  bool found = false;
  for (int32_t j = 0; j < system->unknowns && coupling > 0 && !found; j++) {
    FOR_ENTRIES(e, k, j)
      found |= (diagonal[j] > PENALTY * coupling) != (diagonal[k->row[e]] > PENALTY * coupling) &&
               k->value[e] != 0;
  }
  if (!found) return CONTACT_OK;
  NEW(&system->arena, system->penalised, system->unknowns);
  system->least_penalty = PENALTY * coupling;
  ct_penalties_add(system, system->fixed);
  return CONTACT_OK;
}

void ct_penalties_add(const contact_system *system, bool *fixed) {
  for (int32_t j = 0; system->penalised && j < system->unknowns; j++) {
    system->penalised[j] =
        !fixed[j] && ct_sparse_at(&system->stiffness, j, j) > system->least_penalty;
    fixed[j] = fixed[j] || system->penalised[j];
  }
}

void ct_penalties_move(const contact_system *system) {
  for (int32_t j = 0; system->penalised && j < system->unknowns; j++) {
    if (system->penalised[j])
      system->prescribed[j] = system->load[j] / ct_sparse_at(&system->stiffness, j, j);
  }
}
