#include "system/substructures/decomposition.h"

#include "core/disjoint_sets.h"
#include "system/stiffness.h"
#include "system/substructures/team.h"

/* A body with fewer unknowns is not worth a factorisation of its own. */
enum { TINY_BODY = 24 };

contact_status ct_decomposition_create(ct_arena *arena, int32_t count, ct_decomposition **out) {
  ct_decomposition *d = NULL;
  NEW(arena, d, 1);
  *d = (ct_decomposition){.count = count,
                          .rank = contact_context_rank(arena->context),
                          .ranks = contact_context_ranks(arena->context)};
  NEW(arena, d->part, count);
  *out = d;
  return CONTACT_OK;
}

contact_status ct_decomposition_claim(ct_arena *arena, ct_decomposition *decomposition) {
  ct_decomposition *d = decomposition;
  NEW(arena, d->own, d->count);
  for (int32_t e = 0; e < d->count; e++) {
    if (d->part[e].rank == d->rank) d->own[d->owned++] = e;
  }
  return CONTACT_OK;
}

contact_status ct_decomposition_deal(ct_arena *arena, ct_decomposition *decomposition) {
  ct_decomposition *d = decomposition;
  double total = 1;
  double before = 0;
  for (int32_t e = 0; e < d->count; e++) total += d->part[e].count;
  for (ct_part *part = d->part; part < d->part + d->count; part++) {
    part->rank = (int32_t)(d->ranks * (before + part->count / 2.0) / total);
    before += part->count;
  }
  return ct_decomposition_claim(arena, d);
}

contact_status ct_system_decompose(contact_system *system, const ct_decomposition *decomposition) {
  system->decomposition = decomposition;
  TRY(ct_sparse_begin(&system->arena, system->unknowns, system->unknowns, &system->stiffness));
  NEW(&system->arena, system->stiffness.row, 0);
  NEW(&system->arena, system->stiffness.value, 0);
  return CONTACT_OK;
}

/* Gives each node its part, and returns how many parts there are. */
static int32_t group_bodies(int32_t nodes, int32_t width, int32_t *parent, int32_t *part_of) {
  int32_t parts = 0;
  int32_t filled = TINY_BODY;
  for (int32_t i = 0; i < nodes; i++) part_of[ct_set_of(parent, i)] += width;
  for (int32_t i = 0; i < nodes; i++) {
    if (parent[i] != i) {
      part_of[i] = part_of[ct_set_of(parent, i)];
      continue;
    }
    if (filled >= TINY_BODY) {
      parts++;
      filled = 0;
    }
    filled += part_of[i];
    part_of[i] = parts - 1;
  }
  return parts;
}

/* The part is connected to nothing else, so its columns are whole and stay sorted. */
static contact_status extract(ct_arena *arena, const ct_sparse *whole, const int32_t *local,
                              ct_part *part) {
  TRY(ct_sparse_begin(arena, part->count, part->count, &part->stiffness));
  for (int32_t pass = 0; pass < 2; pass++) {
    if (pass == 1) TRY(ct_sparse_allocate(arena, &part->stiffness));
    for (int32_t j = 0; j < part->count; j++) {
      FOR_ENTRIES(k, whole, part->unknown[j])
        ct_sparse_put(&part->stiffness, local[whole->row[k]], j, whole->value[k]);
    }
  }
  return CONTACT_OK;
}

contact_status ct_decomposition_of_bodies(ct_arena *arena, const contact_system *system,
                                          const ct_decomposition **out) {
  SCOPE(scratch, arena->context);
  const int32_t width = system->coordinates ? system->dimension : 1;
  const int32_t nodes = system->unknowns / width;
  int32_t *parent = NULL;
  int32_t *part_of = NULL;
  int32_t *local = NULL;
  ct_decomposition *d = NULL;
  NEW(scratch, parent, nodes);
  NEW(scratch, part_of, nodes);
  NEW(scratch, local, system->unknowns);
  TRY(ct_stiffness_connect(system, width, parent));
  TRY(ct_decomposition_create(arena, group_bodies(nodes, width, parent, part_of), &d));
  for (int32_t j = 0; j < system->unknowns; j++) local[j] = d->part[part_of[j / width]].count++;
  for (int32_t e = 0; e < d->count; e++) NEW(arena, d->part[e].unknown, d->part[e].count);
  for (int32_t j = 0; j < system->unknowns; j++) d->part[part_of[j / width]].unknown[local[j]] = j;
  TRY(ct_decomposition_deal(arena, d));
  for (int32_t k = 0; k < d->owned; k++)
    TRY(extract(arena, &system->stiffness, local, &d->part[d->own[k]]));
  *out = d;
  return CONTACT_OK;
}

contact_status ct_sharing_create(ct_arena *arena, const ct_decomposition *decomposition,
                                 int32_t unknowns, ct_sharing *out) {
  const ct_decomposition *d = decomposition;
  NEW(arena, out->start, (int64_t)unknowns + 1);
  for (const ct_part *part = d->part; part < d->part + d->count; part++) {
    for (int32_t j = 0; j < part->count; j++) out->start[part->unknown[j] + 1]++;
  }
  NEW(arena, out->copy, ct_counts_to_cursors(unknowns, out->start));
  for (int32_t e = 0; e < d->count; e++) {
    for (int32_t j = 0; j < d->part[e].count; j++)
      out->copy[out->start[d->part[e].unknown[j] + 1]++] = (struct ct_copy){e, j};
  }
  return CONTACT_OK;
}
