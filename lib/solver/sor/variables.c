/* Sparse Gaussian elimination on the rows' equations h'u - v = 0. */
#include "solver/sor/variables.h"

#include "system/rigid/free_motions.h"

/* A row that has less than this of itself left would make the sweeps slow as an unknown, and is
 * tied instead. */
static const double DEPENDENT = 1e-3;
static const double GOOD_PIVOT = 0.1;
static const double ROUND_OFF = 1e-15;

/* A sparse vector that is being summed. */
typedef struct sum {
  int32_t count;
  int32_t *index;
  double *value; /* By index. */
  bool *listed;
} sum;

typedef struct elimination {
  const contact_problem *problem;
  int32_t order;
  sum sum;
  int32_t *sharing;   /* For each variable, how many points move it. */
  int32_t *rank;      /* For each variable, 1 + its column of `formulas`, or 0. */
  double *scale;      /* Of each row. */
  ct_sparse formulas; /* Each replaced unknown, in those that were left at the time. */
} elimination;

static contact_status create_sum(ct_arena *arena, int32_t order, sum *s) {
  s->count = 0;
  NEW(arena, s->index, order);
  NEW(arena, s->value, order);
  NEW(arena, s->listed, order);
  return CONTACT_OK;
}

static void add(sum *s, int32_t index, double value) {
  if (!s->listed[index]) s->index[s->count++] = index;
  s->listed[index] = true;
  s->value[index] += value;
}

static void add_column(sum *s, double factor, const ct_sparse *a, int32_t column) {
  FOR_ENTRIES(k, a, column) add(s, a->row[k], factor * a->value[k]);
}

static void clear(sum *s) {
  for (int32_t k = 0; k < s->count; k++) {
    s->value[s->index[k]] = 0;
    s->listed[s->index[k]] = false;
  }
  s->count = 0;
}

/* A matrix with no columns yet, and room for `most`. */
static contact_status begin_matrix(ct_arena *arena, int32_t rows, int32_t most, ct_sparse *a) {
  *a = (ct_sparse){.rows = rows};
  NEW(arena, a->start, (int64_t)most + 1);
  NEW(arena, a->row, most);
  NEW(arena, a->value, most);
  return CONTACT_OK;
}

/* Moves the sum, times a factor, into a new last column. */
static contact_status append(ct_arena *arena, sum *s, double factor, ct_sparse *a) {
  int64_t end = a->start[a->columns];
  RESERVE(arena, a->row, end + s->count + 1);
  RESERVE(arena, a->value, end + s->count + 1);
  ct_sort(s->count, s->index, NULL);
  for (int32_t k = 0; k < s->count; k++) {
    if (s->value[s->index[k]] == 0) continue;
    a->row[end] = s->index[k];
    a->value[end++] = factor * s->value[s->index[k]];
  }
  a->start[++a->columns] = end;
  clear(s);
  return CONTACT_OK;
}

/* The size of a coefficient, as that of a displacement. */
static double weight(const elimination *e, int32_t variable) {
  return fabs(e->sum.value[variable]) * (variable < e->problem->rows ? e->scale[variable] : 1);
}

/* The largest weight of a displacement in the sum. */
static double heaviest(const elimination *e) {
  double most = 0;
  for (int32_t k = 0; k < e->sum.count; k++) {
    if (e->sum.index[k] >= e->problem->rows) most = fmax(most, weight(e, e->sum.index[k]));
  }
  return most;
}

/* Takes the replaced unknowns out of the sum, earliest first: a formula holds only later ones. */
static void substitute(elimination *e, double size) {
  sum *s = &e->sum;
  for (;;) {
    int32_t earliest = -1;
    for (int32_t k = 0; k < s->count; k++) {
      const int32_t v = s->index[k];
      if (s->value[v] == 0 || e->rank[v] == 0) continue;
      if (earliest < 0 || e->rank[v] < e->rank[earliest]) earliest = v;
    }
    if (earliest < 0) break;
    if (weight(e, earliest) > ROUND_OFF * size) {
      add_column(s, s->value[earliest], &e->formulas, e->rank[earliest] - 1);
    }
    s->value[earliest] = 0;
  }
  for (int32_t k = 0; k < s->count; k++) {
    if (weight(e, s->index[k]) <= ROUND_OFF * size) s->value[s->index[k]] = 0;
  }
}

/* Of the good pivots, that which the fewest points share, since it makes the least fill. */
static int32_t choose_pivot(const elimination *e) {
  const double least = GOOD_PIVOT * heaviest(e);
  int32_t best = -1;
  for (int32_t k = 0; k < e->sum.count; k++) {
    const int32_t v = e->sum.index[k];
    if (v < e->problem->rows || weight(e, v) < least) continue;
    if (best < 0 || e->sharing[v] < e->sharing[best] ||
        (e->sharing[v] == e->sharing[best] && weight(e, v) > weight(e, best))) {
      best = v;
    }
  }
  return best;
}

/* Puts h'u for a row in the sum, and returns its size. */
static double add_row(elimination *e, int32_t row) {
  const ct_sparse *h = &e->problem->constraints;
  FOR_ENTRIES(k, h, row) add(&e->sum, h->columns + h->row[k], h->value[k]);
  return heaviest(e);
}

static void survey(elimination *e) {
  const contact_problem *p = e->problem;
  for (int32_t i = 0; i < p->points; i++) {
    for (int32_t row = p->first[i]; row < p->first[i + 1]; row++) e->scale[row] = add_row(e, row);
    for (int32_t k = 0; k < e->sum.count; k++) e->sharing[e->sum.index[k]]++;
    clear(&e->sum);
  }
}

/* Lists the rows that find no pivot in `tied_row`. */
static contact_status eliminate(ct_arena *arena, elimination *e, int32_t *tied_row, int32_t *ties) {
  for (int32_t row = 0; row < e->problem->rows; row++) {
    const double size = add_row(e, row);
    substitute(e, size);
    if (heaviest(e) <= DEPENDENT * size) {
      if (size > 0) tied_row[(*ties)++] = row;
      clear(&e->sum);
      continue;
    }
    TRY(contact_context_progress(arena->context, "set-up", (double)row / e->problem->rows));
    const int32_t pivot = choose_pivot(e);
    const double factor = -1 / e->sum.value[pivot];
    e->sum.value[pivot] = 0;
    add(&e->sum, row, -1);
    TRY(append(arena, &e->sum, factor, &e->formulas));
    e->rank[pivot] = e->formulas.columns;
  }
  return CONTACT_OK;
}

static contact_status find_map(ct_arena *arena, elimination *e, ct_sparse *map) {
  const contact_problem *p = e->problem;
  TRY(begin_matrix(arena, e->order, p->system->unknowns, map));
  for (int32_t j = 0; j < p->system->unknowns; j++) {
    if (!p->system->fixed[j]) add(&e->sum, p->rows + j, 1);
    substitute(e, 1);
    TRY(append(arena, &e->sum, 1, map));
  }
  return CONTACT_OK;
}

static contact_status find_ties(ct_arena *arena, elimination *e, int32_t count,
                                ct_sweep_system *out) {
  TRY(begin_matrix(arena, e->order, count, &out->ties));
  for (int32_t tie = 0; tie < count; tie++) {
    substitute(e, add_row(e, out->tied_row[tie]));
    add(&e->sum, out->tied_row[tie], -1);
    TRY(append(arena, &e->sum, -1, &out->ties));
  }
  return CONTACT_OK;
}

/* Adds K times a unit displacement to `forces`. `upper` is the transpose of K's lower triangle. */
static void add_forces(const contact_problem *p, const ct_sparse *upper, int32_t unknown,
                       double factor, sum *forces) {
  add_column(forces, factor, &p->system->stiffness, unknown);
  FOR_ENTRIES(k, upper, unknown) {
    if (upper->row[k] != unknown) add(forces, upper->row[k], factor * upper->value[k]);
  }
  if (p->free_motions->pinned[unknown]) add(forces, unknown, factor * p->diagonal[unknown]);
}

/* map K map' + ties ties', with a spring at each pin. */
static contact_status transform(ct_arena *arena, elimination *e, const ct_sparse *map,
                                ct_sweep_system *out) {
  SCOPE(scratch, arena->context);
  const contact_problem *p = e->problem;
  ct_sparse upper;
  ct_sparse motions;
  ct_sparse tied;
  sum forces;
  TRY(ct_sparse_transpose(scratch, &p->system->stiffness, &upper));
  TRY(ct_sparse_transpose(scratch, map, &motions));
  TRY(ct_sparse_transpose(scratch, &out->ties, &tied));
  TRY(create_sum(scratch, p->system->unknowns, &forces));
  TRY(begin_matrix(arena, e->order, e->order, &out->matrix));
  for (int32_t v = 0; v < e->order; v++) {
    if (v % 1024 == 0)
      TRY(contact_context_progress(arena->context, "set-up", (double)v / e->order));
    FOR_ENTRIES(k, &motions, v) add_forces(p, &upper, motions.row[k], motions.value[k], &forces);
    for (int32_t k = 0; k < forces.count; k++) {
      add_column(&e->sum, forces.value[forces.index[k]], map, forces.index[k]);
    }
    clear(&forces);
    FOR_ENTRIES(k, &tied, v) add_column(&e->sum, tied.value[k], &out->ties, tied.row[k]);
    TRY(append(arena, &e->sum, 1, &out->matrix));
  }
  return CONTACT_OK;
}

contact_status ct_change_variables(ct_arena *arena, const contact_problem *problem, ct_sparse *map,
                                   ct_sweep_system *out) {
  SCOPE(scratch, arena->context);
  elimination e = {.problem = problem, .order = problem->rows + problem->system->unknowns};
  int32_t ties = 0;
  TRY(create_sum(scratch, e.order, &e.sum));
  NEW(scratch, e.sharing, e.order);
  NEW(scratch, e.scale, problem->rows);
  NEW(scratch, e.rank, e.order);
  NEW(arena, out->tied_row, problem->rows);
  TRY(begin_matrix(scratch, e.order, problem->rows, &e.formulas));
  survey(&e);
  TRY(eliminate(scratch, &e, out->tied_row, &ties));
  TRY(find_map(arena, &e, map));
  TRY(find_ties(arena, &e, ties, out));
  return transform(arena, &e, map, out);
}
