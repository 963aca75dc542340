/* Which pairs of parts are tied at an unknown that several share. */
#include "core/disjoint_sets.h"
#include "system/substructures/decomposition.h"

typedef struct tier {
  ct_arena *arena;
  const ct_sharing *sharing;
  ct_sparse common; /* For two parts, the higher first: how many unknowns they share. */
  ct_triplets weights;
  ct_ties *ties;
  int32_t *parent; /* Sets of the copies of one unknown. */
} tier;

static contact_status count_common(ct_arena *arena, int32_t unknowns, int32_t parts, tier *t) {
  const ct_sharing *s = t->sharing;
  ct_triplets pairs = {.arena = arena, .rows = parts, .columns = parts};
  for (int32_t j = 0; j < unknowns; j++) {
    FOR_ENTRIES(a, s, j) {
      for (int64_t b = s->start[j]; b < a; b++)
        TRY(ct_triplets_add(&pairs, s->copy[a].part, s->copy[b].part, 1));
    }
  }
  return ct_triplets_compress(arena, &pairs, &t->common);
}

static contact_status add_tie(tier *t, int32_t unknown, int32_t low, int32_t high) {
  const int32_t index = t->weights.columns++;
  RESERVE(t->arena, t->ties->part, t->weights.columns);
  t->ties->part[index][0] = low;
  t->ties->part[index][1] = high;
  return ct_triplets_add(&t->weights, unknown, index, 1);
}

/* The smallest interface that is needed to join all copies, when the largest are taken first. */
static double smallest_needed(const tier *t, int32_t count, const struct ct_copy *copy) {
  double largest = 0;
  for (int32_t a = 0; a < count; a++) t->parent[a] = a;
  for (int32_t joined = 1; joined < count; joined++) {
    int32_t best[2] = {0};
    largest = 0;
    for (int32_t a = 1; a < count; a++) {
      for (int32_t b = 0; b < a; b++) {
        const double size = ct_sparse_at(&t->common, copy[a].part, copy[b].part);
        if (size <= largest || ct_set_of(t->parent, a) == ct_set_of(t->parent, b)) continue;
        largest = size;
        best[0] = a;
        best[1] = b;
      }
    }
    ct_sets_join(t->parent, best[0], best[1]);
  }
  return largest;
}

static contact_status tie_copies(tier *t, int32_t unknown) {
  const struct ct_copy *copy = t->sharing->copy + t->sharing->start[unknown];
  const int32_t count = (int32_t)(t->sharing->start[unknown + 1] - t->sharing->start[unknown]);
  const double needed = smallest_needed(t, count, copy);
  for (int32_t a = 1; a < count; a++) {
    for (int32_t b = 0; b < a; b++) {
      if (2 * ct_sparse_at(&t->common, copy[a].part, copy[b].part) > needed)
        TRY(add_tie(t, unknown, copy[b].part, copy[a].part));
    }
  }
  return CONTACT_OK;
}

contact_status ct_ties_at_unknowns(ct_arena *arena, const contact_system *system, int32_t parts,
                                   const ct_sharing *sharing, ct_ties *out) {
  SCOPE(scratch, arena->context);
  tier t = {.arena = arena,
            .sharing = sharing,
            .weights = {.arena = scratch, .rows = system->unknowns},
            .ties = out};
  *out = (ct_ties){0};
  NEW(scratch, t.parent, parts);
  TRY(count_common(scratch, system->unknowns, parts, &t));
  for (int32_t j = 0; j < system->unknowns; j++) {
    if (!system->fixed[j]) TRY(tie_copies(&t, j));
  }
  return ct_triplets_compress(arena, &t.weights, &out->weights);
}
