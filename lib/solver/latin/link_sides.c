/* Finds the sides of the links. Every rank goes through all links, and keeps its own sides. */
#include "solver/latin/latin.h"

/* What one link has in one part. */
typedef struct touch {
  int32_t part;
  double size;
} touch;

typedef struct linker {
  ct_arena *arena;
  ct_latin_state *l;
  ct_sharing sharing;
  ct_ties ties;
  int32_t *own_of;      /* For each part, its number on this rank, or -1. */
  ct_triplets *columns; /* For each of this rank's substructures. */
  ct_triplets shared, touched;
  ct_sparse pairs; /* Has an entry for each interface. */
  int32_t touches; /* Of the link in hand. */
  touch *touch;
} linker;

/* A link's columns, which are `rows` from `first` on in `matrix`. */
typedef struct link {
  int32_t index, row, rows, first;
  const ct_sparse *matrix;
  const int32_t *tied; /* The two parts of a tie; NULL for a contact point. */
} link;

static link link_at(const linker *k, int32_t index) {
  const contact_problem *p = k->l->problem;
  const int32_t tie = index - p->points;
  if (tie >= 0) return (link){index, p->rows + tie, 1, tie, &k->ties.weights, k->ties.part[tie]};
  const int32_t first = p->first[index];
  return (link){index, first, p->first[index + 1] - first, first, &p->constraints, NULL};
}

/* The factor of a link's entry in one copy of its unknown. */
static double sign_in(const linker *k, const link *a, int32_t unknown, int32_t part) {
  if (k->l->problem->system->fixed[unknown]) return 0;
  return a->tied ? (part == a->tied[0]) - (part == a->tied[1]) : 1;
}

static void note_touch(linker *k, int32_t part, double size) {
  int32_t t = 0;
  while (t < k->touches && k->touch[t].part != part) t++;
  if (t == k->touches) k->touch[k->touches++] = (touch){part, 0};
  k->touch[t].size += size;
  for (; t > 0 && k->touch[t].size > k->touch[t - 1].size; t--) {
    const touch larger = k->touch[t];
    k->touch[t] = k->touch[t - 1];
    k->touch[t - 1] = larger;
  }
}

/* Lists the parts that a link touches, those that it touches most first. */
static void find_touches(linker *k, const link *a) {
  k->touches = 0;
  for (int64_t e = a->matrix->start[a->first]; e < a->matrix->start[a->first + a->rows]; e++) {
    const int32_t j = a->matrix->row[e];
    const double copies = (double)(k->sharing.start[j + 1] - k->sharing.start[j]);
    FOR_ENTRIES(c, &k->sharing, j) {
      const int32_t part = k->sharing.copy[c].part;
      if (sign_in(k, a, j, part) != 0) note_touch(k, part, fabs(a->matrix->value[e]) / copies);
    }
  }
}

/* Where the interface of the link in hand stands in `pairs`. */
static struct ct_triplet pair_of(const linker *k, const link *a) {
  const int32_t one = k->touch[0].part;
  const int32_t other = k->touch[1].part;
  return (struct ct_triplet){2 * MAX(one, other) + !a->tied, MIN(one, other), 1};
}

static contact_status find_interfaces(ct_arena *scratch, linker *k, int32_t links) {
  const int32_t parts = k->l->decomposition->count;
  ct_triplets pairs = {.arena = scratch, .rows = 2 * parts, .columns = parts};
  for (int32_t i = 0; i < links; i++) {
    const link a = link_at(k, i);
    find_touches(k, &a);
    if (k->touches > 1) TRY(ct_triplets_add(&pairs, pair_of(k, &a).row, pair_of(k, &a).column, 1));
  }
  TRY(ct_triplets_compress(scratch, &pairs, &k->pairs));
  k->l->interfaces = k->touched.rows = (int32_t)k->pairs.start[parts];
  return CONTACT_OK;
}

static void enclose(const contact_system *system, const link *a, ct_latin_interface *box) {
  const int32_t d = system->dimension;
  for (int64_t e = a->matrix->start[a->first]; e < a->matrix->start[a->first + a->rows]; e++) {
    const double *x = system->coordinates + a->matrix->row[e] / d * d;
    for (int32_t axis = 0; axis < d; axis++) {
      box->low[axis] = fmin(box->low[axis], x[axis]);
      box->high[axis] = fmax(box->high[axis], x[axis]);
    }
  }
}

static contact_status add_side(linker *k, const link *a, int32_t part, int32_t interface) {
  ct_substructure *s = &k->l->own[k->own_of[part]];
  ct_triplets *columns = &k->columns[k->own_of[part]];
  RESERVE(k->arena, s->side, s->sides + 1);
  s->side[s->sides++] = (ct_side){
      .link = a->index, .row = a->row, .rows = a->rows, .slot = s->slots, .interface = interface};
  for (int32_t r = 0; r < a->rows; r++, s->slots++) {
    FOR_ENTRIES(e, a->matrix, a->first + r) {
      const int32_t j = a->matrix->row[e];
      const double value = sign_in(k, a, j, part) * a->matrix->value[e];
      FOR_ENTRIES(c, &k->sharing, j) {
        if (k->sharing.copy[c].part == part && value != 0)
          TRY(ct_triplets_add(columns, k->sharing.copy[c].local, s->slots, value));
      }
    }
  }
  columns->columns = s->slots;
  return CONTACT_OK;
}

static contact_status share_rows(linker *k, const link *a) {
  const ct_decomposition *d = k->l->decomposition;
  for (int32_t t = 0; t < k->touches; t++) {
    const int32_t rank = d->part[k->touch[t].part].rank;
    for (int32_t r = 0; rank != d->rank && r < 2 * a->rows; r++)
      TRY(ct_triplets_add(&k->shared, 2 * a->row + r, rank, 1));
  }
  return CONTACT_OK;
}

static contact_status add_link(linker *k, const link *a) {
  const contact_system *system = k->l->problem->system;
  int32_t interface = -1;
  bool is_here = false;
  find_touches(k, a);
  if (k->touches > 1) {
    interface = (int32_t)ct_sparse_find(&k->pairs, pair_of(k, a).row, pair_of(k, a).column);
    if (system->coordinates) enclose(system, a, &k->l->interface[interface]);
  }
  for (int32_t t = 0; t < k->touches; t++) {
    const int32_t part = k->touch[t].part;
    if (interface >= 0) TRY(ct_triplets_add(&k->touched, interface, part, 1));
    if (k->own_of[part] < 0) continue;
    is_here = true;
    TRY(add_side(k, a, part, interface));
  }
  return is_here ? share_rows(k, a) : CONTACT_OK;
}

static contact_status begin(ct_arena *scratch, linker *k) {
  const contact_system *system = k->l->problem->system;
  const ct_decomposition *d = k->l->decomposition;
  TRY(ct_sharing_create(scratch, d, system->unknowns, &k->sharing));
  if (d->ties) k->ties = *d->ties;
  if (!d->ties) TRY(ct_ties_at_unknowns(scratch, system, d->count, &k->sharing, &k->ties));
  REQUIRE(scratch->context, (int64_t)k->l->problem->rows + k->ties.weights.columns < INT32_MAX / 8,
          "the interfaces have too many unknowns; use fewer substructures");
  k->l->rows = k->l->problem->rows + k->ties.weights.columns;
  k->shared = (ct_triplets){.arena = scratch, .rows = 2 * k->l->rows, .columns = d->ranks};
  k->touched = (ct_triplets){.arena = scratch, .columns = d->count};
  NEW(scratch, k->touch, d->count);
  NEW(scratch, k->own_of, d->count);
  NEW(scratch, k->columns, d->owned);
  for (int32_t e = 0; e < d->count; e++) k->own_of[e] = -1;
  for (int32_t i = 0; i < d->owned; i++) {
    k->own_of[d->own[i]] = i;
    k->l->own[i].part = &d->part[d->own[i]];
    k->columns[i] = (ct_triplets){.arena = scratch, .rows = k->l->own[i].part->count};
  }
  return CONTACT_OK;
}

contact_status ct_latin_link(ct_arena *arena, ct_latin_state *l) {
  SCOPE(scratch, arena->context);
  linker k = {.arena = arena, .l = l};
  TRY(begin(scratch, &k));
  const int32_t links = l->problem->points + k.ties.weights.columns;
  TRY(find_interfaces(scratch, &k, links));
  NEW(arena, l->interface, l->interfaces);
  for (int32_t i = 0; i < l->interfaces; i++) {
    l->interface[i] =
        (ct_latin_interface){{INFINITY, INFINITY, INFINITY}, {-INFINITY, -INFINITY, -INFINITY}};
  }
  for (int32_t i = 0; i < links; i++) {
    const link a = link_at(&k, i);
    TRY(add_link(&k, &a));
  }
  for (int32_t i = 0; i < l->owned; i++) {
    TRY(ct_triplets_compress(arena, &k.columns[i], &l->own[i].columns));
    REQUIRE(arena->context, l->own[i].slots < INT32_MAX - l->slots,
            "the interfaces have too many unknowns; use more ranks");
    l->own[i].first = l->slots;
    l->slots += l->own[i].slots;
  }
  TRY(ct_triplets_compress(arena, &k.touched, &l->touched));
  TRY(ct_triplets_compress(arena, &k.shared, &l->shared));
  NEW(arena, l->received, l->shared.start[l->shared.columns]);
  NEW(arena, l->total, 2 * l->rows);
  return CONTACT_OK;
}
