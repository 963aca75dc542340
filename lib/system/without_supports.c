/* A system without its fixed unknowns, for formats and codes that have no supports. */
#include "system/problem.h"

/* The rows of `a` that have a place, and the columns that have one; -1 is none. */
static contact_status extract(ct_arena *arena, const ct_sparse *a, const int32_t *row_place,
                              const int32_t *column_place, ct_sparse *out) {
  TRY(ct_sparse_begin(arena, out->rows, out->columns, out));
  for (int32_t pass = 0; pass < 2; pass++) {
    if (pass == 1) TRY(ct_sparse_allocate(arena, out));
    for (int32_t j = 0; j < a->columns; j++) {
      if (column_place[j] < 0) continue;
      FOR_ENTRIES(k, a, j) {
        const int32_t row = row_place[a->row[k]];
        if (row >= 0) ct_sparse_put(out, row, column_place[j], a->value[k]);
      }
    }
  }
  return CONTACT_OK;
}

/* Copies the points that can carry a force, and gives a place to their columns that can move. */
static void copy_points(const contact_problem *p, const double *gap, int32_t *column_place,
                        contact_system *out) {
  const int32_t d = out->dimension;
  for (int32_t j = 0; j < d * out->points; j++) column_place[j] = -1;
  for (int32_t i = 0; i < p->points; i++) {
    const int32_t s = p->source[i];
    out->law[s] = p->system->law[s];
    out->area[s] = p->system->area[s];
    for (int32_t k = 0; k < d; k++) {
      const int32_t row = p->first[i] + k;
      const bool held =
          k < p->law[i].rows && p->constraints.start[row] == p->constraints.start[row + 1];
      out->gap[d * s + k] = held && p->initial_gap[row] == 0 ? 0 : gap[d * s + k];
      if (!held) column_place[d * s + k] = d * s + k;
    }
  }
}

static contact_status fill(const contact_problem *p, const int32_t *place, contact_system *out) {
  SCOPE(scratch, out->arena.context);
  const contact_system *system = p->system;
  const int32_t columns = system->constraints.columns;
  int32_t *column_place = NULL;
  double *gap = NULL;
  NEW(scratch, column_place, columns);
  CLONE(scratch, gap, system->gap, columns);
  ct_sparse_multiply_transposed(&system->constraints, 1, system->prescribed, gap);
  copy_points(p, gap, column_place, out);
  for (int32_t j = 0; j < system->unknowns; j++) {
    if (place[j] >= 0) out->load[place[j]] = p->load[j];
  }
  out->measure = system->measure;
  out->stiffness = (ct_sparse){.rows = out->unknowns, .columns = out->unknowns};
  out->constraints = (ct_sparse){.rows = out->unknowns, .columns = columns};
  TRY(extract(&out->arena, &system->stiffness, place, place, &out->stiffness));
  return extract(&out->arena, &system->constraints, place, column_place, &out->constraints);
}

contact_status contact_system_eliminate_fixed(const contact_system *system, contact_system **out) {
  BEGIN_CREATE(system, out);
  SCOPE(scratch, system->arena.context);
  REQUIRE(scratch->context, !system->condensed, "a condensed system has no unknowns to eliminate");
  TRY(ct_require_assembled(system, "eliminating the fixed unknowns"));
  contact_problem *problem = NULL;
  TRY(ct_problem_create(system, &(ct_settings){0}, NULL, &problem));
  TRY(ct_defer(scratch, ct_arena_release, problem));
  TRY(ct_problem_update(problem));
  int32_t *place = NULL;
  int32_t unknowns = 0;
  NEW(scratch, place, system->unknowns);
  for (int32_t j = 0; j < system->unknowns; j++) place[j] = system->fixed[j] ? -1 : unknowns++;
  contact_system *made = NULL;
  TRY(ct_system_create(scratch->context, system->dimension, unknowns, system->points, &made));
  const contact_status status = fill(problem, place, made);
  if (status == CONTACT_OK) {
    *out = made;
  } else {
    contact_system_destroy(made);
  }
  return status;
}
