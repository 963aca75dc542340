/* A system from a host's substructures. */
#include <contact/substructures.h>

#include "system/substructures/decomposition.h"
#include "system/substructures/team.h"

/* `holder` is, for each unknown, one more than the last substructure that listed it. */
static contact_status read_unknowns(ct_arena *arena, const contact_substructure *s, int32_t index,
                                    int32_t unknowns, int32_t *holder, ct_part *part) {
  contact_context *context = arena->context;
  REQUIRE(context, s->count > 0, "it has %d unknowns", s->count);
  TRY(ct_require_indices(context, "unknowns", s->count, s->unknowns, s->base, unknowns));
  part->count = s->count;
  NEW(arena, part->unknown, s->count);
  for (int32_t j = 0; j < s->count; j++) {
    part->unknown[j] = s->unknowns[j] - s->base;
    REQUIRE(context, holder[part->unknown[j]] <= index, "it lists unknown %d twice",
            s->unknowns[j]);
    holder[part->unknown[j]] = index + 1;
  }
  return CONTACT_OK;
}

static contact_status read_part(ct_arena *arena, const contact_substructure *theirs, int32_t index,
                                int32_t unknowns, int32_t *holder, ct_part *part) {
  contact_context *context = arena->context;
  contact_substructure s;
  TRY(ct_struct_read(context, "substructure", theirs, &s, sizeof s));
  REQUIRE(context, s.rank >= 0 && s.rank < contact_context_ranks(context),
          "it is for rank %d, but the team has %d", s.rank, contact_context_ranks(context));
  TRY(read_unknowns(arena, &s, index, unknowns, holder, part));
  part->rank = s.rank;
  if (s.rank != contact_context_rank(context)) return CONTACT_OK;
  TRY(ct_sparse_import(arena, "stiffness", s.stiffness, true, &part->stiffness));
  REQUIRE(context, part->stiffness.rows == s.count, "it has %d unknowns, but its stiffness has %d",
          s.count, part->stiffness.rows);
  return ct_check_diagonal(context, "its stiffness", &part->stiffness, "; " CT_INDEFINITE_ADVICE);
}

static contact_status read_parts(ct_arena *arena, const contact_substructure *const *theirs,
                                 int32_t unknowns, ct_decomposition *d) {
  contact_context *context = arena->context;
  SCOPE(scratch, context);
  int32_t *holder = NULL;
  NEW(scratch, holder, unknowns);
  for (int32_t e = 0; e < d->count; e++) {
    const contact_status status = read_part(arena, theirs[e], e, unknowns, holder, &d->part[e]);
    if (status == CONTACT_OK) continue;
    return FAIL(context, status, "substructure %d (from 0): %s", e,
                contact_context_message(context));
  }
  for (int32_t j = 0; j < unknowns; j++)
    REQUIRE(context, holder[j] > 0, "unknown %d (from 0) is in no substructure", j);
  return ct_decomposition_claim(arena, d);
}

contact_status contact_system_create_substructured(contact_context *context, int32_t dimension,
                                                   int32_t count,
                                                   const contact_substructure *const *substructures,
                                                   const contact_matrix *constraints,
                                                   contact_system **out) {
  BEGIN_CREATE(context, out);
  SCOPE(matrices, context);
  ct_sparse h;
  ct_decomposition *d = NULL;
  contact_system *system = NULL;
  REQUIRE(context, count > 0 && substructures, "a system needs at least one substructure");
  contact_matrix shape;
  TRY(ct_struct_read(context, "constraint matrix H", constraints, &shape, sizeof shape));
  TRY(ct_constraints_import(matrices, dimension, shape.rows, constraints, &h));
  TRY(ct_decomposition_create(matrices, count, &d));
  TRY(read_parts(matrices, substructures, h.rows, d));
  TRY(ct_system_create(context, dimension, h.rows, h.columns / dimension, &system));
  ct_arena_adopt(&system->arena, matrices);
  system->constraints = h;
  const contact_status status = ct_system_decompose(system, d);
  if (status == CONTACT_OK) *out = system;
  if (status != CONTACT_OK) contact_system_destroy(system);
  return status;
}
