/* Finds the free motions: first those of single bodies, and then those of bodies that move
 * together. The work grows in proportion to the number of bodies. */
#include "core/disjoint_sets.h"
#include "linalg/dense.h"
#include "linalg/direct/gram.h"
#include "system/rigid/free_motions.h"

enum { ITERATIONS = 12 };

/* What a free motion of several bodies may open, apart from the leak. A chain that bends opens each
 * joint by very little, so this must be round-off. */
static const double ROUND_OFF = 1e-10;

/* In the inverse iteration: the shift, and the weight of the rows that may leak. */
static const double RIDGE = 1e-13;
static const double LEAKY_WEIGHT = 1e-4;

/* The leak of a shift where the coordinates have all their digits. More is the slope of a face. */
static const double EXACT_LEAK = 1e-6;

typedef struct search {
  const contact_problem *problem;
  const ct_bodies *bodies;
  ct_collection collection;
  int32_t *body_of_mode;
  int32_t *group; /* For each body: see ct_collection_add. */
  double *amplitude;
} search;

/* Adds the squares of a body's shift and turn. */
static void add_motion(const search *s, int32_t body, double squares[2]) {
  double motion[CT_RIGID];
  ct_body_motion(&s->bodies->body[body], s->amplitude, motion);
  squares[0] += ct_dot(3, motion, motion);
  squares[1] += ct_dot(3, motion + 3, motion + 3);
}

/* The square of the leak that such a motion may have. Facets that turn are never exactly round. */
static double leak_allowed(const search *s, const double squares[2]) {
  const bool turns = squares[1] > CT_LEAK * squares[0];
  return s->problem->system->exact_coordinates && !turns ? EXACT_LEAK * EXACT_LEAK
                                                         : CT_LEAK * CT_LEAK;
}

/* For each body, how its modes open the rows with all the others at rest. */
static void sum_own_grams(const search *s, double *grams) {
  const ct_sparse *a = &s->bodies->opening;
  for (int32_t row = 0; row < a->columns; row++) {
    FOR_ENTRIES(j, a, row) {
      const ct_body *body = &s->bodies->body[s->body_of_mode[a->row[j]]];
      double *column = grams + CT_RIGID * body->first + (a->row[j] - body->first) * body->modes;
      FOR_ENTRIES(i, a, row) {
        const int32_t m = a->row[i] - body->first;
        if (m >= 0 && m < body->modes) column[m] += a->value[i] * a->value[j];
      }
    }
  }
}

static contact_status search_bodies(search *s) {
  const ct_bodies *b = s->bodies;
  SCOPE(scratch, b->system->arena.context);
  double *vectors = NULL;
  double *values = NULL;
  NEW(scratch, vectors, CT_RIGID * b->modes);
  NEW(scratch, values, b->modes);
  sum_own_grams(s, vectors);
  for (const ct_body *body = b->body; body < b->body + b->count; body++) {
    TRY(ct_dense_eigen(scratch->context, body->modes, vectors + CT_RIGID * body->first,
                       values + body->first));
  }
  for (int32_t m = 0; m < CT_RIGID; m++) {
    bool any = false;
    ZERO(s->amplitude, b->modes);
    for (int32_t k = 0; k < b->count; k++) {
      const int32_t first = b->body[k].first;
      const int32_t n = b->body[k].modes;
      double squares[2] = {0};
      if (m < n) COPY(s->amplitude + first, vectors + CT_RIGID * first + m * n, n);
      add_motion(s, k, squares);
      s->group[k] = m < n && values[first + m] < leak_allowed(s, squares) ? k : -1;
      any = any || s->group[k] >= 0;
    }
    if (any) TRY(ct_collection_add(&s->collection, s->group, s->amplitude));
  }
  return CONTACT_OK;
}

/* Groups the bodies that share rows, and returns whether any do. The others are left out. */
static contact_status join_bodies(search *s, bool *any) {
  const ct_bodies *b = s->bodies;
  const ct_sparse *a = &b->opening;
  SCOPE(scratch, b->system->arena.context);
  int32_t *parent = NULL;
  NEW(scratch, parent, b->count);
  for (int32_t k = 0; k < b->count; k++) parent[k] = k;
  for (int32_t row = 0; row < a->columns; row++) {
    FOR_ENTRIES(k, a, row)
      ct_sets_join(parent, s->body_of_mode[a->row[k]], s->body_of_mode[a->row[a->start[row]]]);
  }
  for (int32_t k = 0; k < b->count; k++) {
    const int32_t root = ct_set_of(parent, k);
    s->group[k] = root == k ? -1 : root;
    if (root != k) s->group[root] = root;
    *any = *any || root != k;
  }
  return CONTACT_OK;
}

/* Squares that are summed over a group. */
typedef struct measures {
  double amplitude, opening, leak, sliding, motion[2];
} measures;

static measures *measures_of(const search *s, int32_t mode, measures *sums) {
  const int32_t body = s->body_of_mode[mode];
  return &sums[s->group[body] < 0 ? s->bodies->count : s->group[body]];
}

/* Gives each group's amplitudes unit length, and clears those of the bodies that are left out. */
static void normalise(const search *s, measures *sums) {
  ZERO(sums, s->bodies->count + 1);
  for (int32_t m = 0; m < s->bodies->modes; m++)
    measures_of(s, m, sums)->amplitude += s->amplitude[m] * s->amplitude[m];
  sums[s->bodies->count].amplitude = 0;
  for (int32_t m = 0; m < s->bodies->modes; m++) {
    const double square = measures_of(s, m, sums)->amplitude;
    s->amplitude[m] = square > 0 ? s->amplitude[m] / sqrt(square) : 0;
  }
}

/* The square of what the amplitudes do to a column, and the sums that it belongs to. */
static measures *square_of(const search *s, const ct_sparse *a, int32_t column, measures *sums,
                           double *square) {
  const double value = ct_column_dot(a, column, s->amplitude);
  *square = value * value;
  return value == 0 ? &sums[s->bodies->count] : measures_of(s, a->row[a->start[column]], sums);
}

/* Leaves out the groups whose motion is not free, and returns whether any remain. */
static bool keep_free(const search *s, const ct_sparse *sliding, measures *sums) {
  const contact_problem *p = s->problem;
  double square = 0;
  for (int32_t i = 0; i < p->points; i++) {
    for (int32_t row = p->first[i]; row < p->first[i + 1]; row++) {
      measures *sum = square_of(s, &s->bodies->opening, row, sums, &square);
      *(p->first[i + 1] - p->first[i] == 1 ? &sum->leak : &sum->opening) += square;
    }
  }
  for (int32_t column = 0; column < sliding->columns; column++) {
    measures *sum = square_of(s, sliding, column, sums, &square);
    sum->sliding += square;
  }
  for (int32_t k = 0; k < s->bodies->count; k++) {
    if (s->group[k] >= 0) add_motion(s, k, sums[s->group[k]].motion);
  }

  bool any = false;
  for (int32_t k = 0; k < s->bodies->count; k++) {
    if (s->group[k] < 0) continue;
    const measures *sum = &sums[s->group[k]];
    const double excess = fmax(sum->leak - leak_allowed(s, sum->motion) * sum->sliding, 0);
    /* With all of a group's motions found, the iteration leaves nothing but round-off. */
    if (sum->amplitude < 1 / RIDGE || sum->opening + excess > ROUND_OFF * ROUND_OFF)
      s->group[k] = -1;
    any = any || s->group[k] >= 0;
  }
  return any;
}

static contact_status factor_openings(ct_arena *arena, const contact_problem *p, ct_gram **gram,
                                      bool *definite) {
  TRY(ct_gram_create(arena, p->bodies->modes, gram));
  for (int32_t i = 0; i < p->points; i++) {
    const double weight = p->first[i + 1] - p->first[i] == 1 ? LEAKY_WEIGHT : 1;
    for (int32_t row = p->first[i]; row < p->first[i + 1]; row++)
      TRY(ct_gram_add(*gram, &p->bodies->opening, row, row, weight));
  }
  return ct_gram_factor(*gram, RIDGE, definite);
}

/* Inverse iteration finds, in every group at once, the motion that opens it least. */
static contact_status search_groups(search *s) {
  const ct_bodies *b = s->bodies;
  SCOPE(scratch, b->system->arena.context);
  bool more = false;
  ct_gram *gram = NULL;
  ct_sparse sliding;
  measures *sums = NULL;
  TRY(join_bodies(s, &more));
  if (more) TRY(factor_openings(scratch, s->problem, &gram, &more));
  if (!more) return CONTACT_OK;
  TRY(ct_bodies_sliding(scratch, s->problem, &sliding));
  NEW(scratch, sums, b->count + 1);
  for (int32_t round = 1; round <= b->modes; round++) {
    for (int32_t m = 0; m < b->modes; m++) s->amplitude[m] = sin(round * (1.0 + m) * (2.0 + m));
    for (int32_t k = 0; k <= ITERATIONS; k++) {
      if (k > 0) TRY(ct_gram_solve(gram, s->amplitude));
      ct_free_motions_remove(s->collection.found, s->amplitude);
      normalise(s, sums);
    }
    if (!keep_free(s, &sliding, sums)) break;
    TRY(ct_collection_add(&s->collection, s->group, s->amplitude));
  }
  return CONTACT_OK;
}

contact_status ct_free_motions_find(ct_arena *arena, const contact_problem *problem,
                                    ct_free_motions **out) {
  const ct_bodies *b = problem->bodies;
  SCOPE(scratch, arena->context);
  search s = {.problem = problem, .bodies = b};
  TRY(ct_collection_begin(arena, scratch, b, &s.collection));
  *out = s.collection.found;
  if (b->modes == 0) return CONTACT_OK;
  NEW(scratch, s.body_of_mode, b->modes);
  NEW(scratch, s.group, b->count);
  NEW(scratch, s.amplitude, b->modes);
  for (int32_t k = 0; k < b->count; k++) {
    for (int32_t m = 0; m < b->body[k].modes; m++) s.body_of_mode[b->body[k].first + m] = k;
  }
  TRY(search_bodies(&s));
  return search_groups(&s);
}
