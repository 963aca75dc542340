/* The search directions, and the factorisation of each substructure. */
#include "linalg/dense.h"
#include "solver/latin/latin.h"
#include "system/rigid/free_motions.h"
#include "system/stiffness.h"
#include "system/substructures/team.h"

enum {
  MOST_PINS = 60, /* Each costs a factorisation. */
  BATCH = 16      /* Vectors solved at once. */
};

/* A pivot below this fraction of its diagonal entry is round-off. */
static const double LEAST_PIVOT = 1e-12;

/* Factors on k. The macro problem takes the long waves off the ties, which may then be stiffer. */
static const double PLAIN_SEARCH = 0.6;
static const double TIE_SEARCH = 2;

static double own_diagonal(const contact_problem *p, const ct_part *part, int32_t j) {
  const double entry = ct_sparse_at(&part->stiffness, j, j);
  return entry > 0 ? entry : p->diagonal[part->unknown[j]];
}

/* The copies of an unknown share it by their stiffness. */
static contact_status find_shares(ct_arena *arena, const ct_latin_state *l) {
  SCOPE(scratch, l->context);
  const contact_problem *p = l->problem;
  double *sum = NULL;
  NEW(scratch, sum, p->system->unknowns);
  for (int32_t i = 0; i < l->owned; i++) {
    ct_substructure *s = &l->own[i];
    NEW(arena, s->share, s->part->count);
    NEW(arena, s->load, s->part->count);
    NEW(arena, s->u, s->part->count);
    for (int32_t j = 0; j < s->part->count; j++)
      sum[s->part->unknown[j]] += s->share[j] = own_diagonal(p, s->part, j);
  }
  TRY(ct_team_sum(scratch->context, p->system->unknowns, sum));
  FOR_OWN(s, l) {
    for (int32_t j = 0; j < s->part->count; j++) s->share[j] /= sum[s->part->unknown[j]];
  }
  return CONTACT_OK;
}

/* k as a fraction of the stiffness next to a side. A substructure that is n nodes across resists
 * the shortest waves on its boundary with that stiffness, and the longest with 1 / n of it. The
 * geometric mean reflects both least. */
static double search_fraction(const ct_latin_state *l, const ct_part *part, const ct_side *side) {
  const double d = l->problem->system->dimension;
  const bool balanced = side->link >= l->problem->points && l->options.scales == 2;
  const double factor = balanced ? TIE_SEARCH : PLAIN_SEARCH;
  return l->options.search * factor / sqrt(pow(part->count / d, 1 / d));
}

/* Scales a side's columns by the root of k, and returns 1 / k. */
static double scale_side(const contact_problem *p, ct_substructure *s, const ct_side *side,
                         double fraction) {
  ct_sparse *c = &s->columns;
  double compliance = 0;
  for (int32_t slot = side->slot; slot < side->slot + side->rows; slot++) {
    double sum = 0;
    FOR_ENTRIES(k, c, slot) {
      if (side->link < p->points) c->value[k] *= s->share[c->row[k]];
      sum += c->value[k] * c->value[k] / own_diagonal(p, s->part, c->row[k]);
    }
    compliance = fmax(compliance, sum / fraction);
  }
  for (int64_t k = c->start[side->slot]; k < c->start[side->slot + side->rows]; k++)
    c->value[k] /= sqrt(compliance);
  return compliance;
}

/* The sides of a link act as springs in series. */
contact_status ct_latin_direct(ct_arena *arena, const ct_latin_state *l) {
  TRY(find_shares(arena, l));
  FOR_OWN(s, l) {
    FOR_SIDES(side, s) {
      side->weight = sqrt(scale_side(l->problem, s, side, search_fraction(l, s->part, side)));
      l->force[s->first + side->slot] = side->weight;
    }
  }
  TRY(ct_latin_add_up(l, l->force, l->force));
  FOR_OWN(s, l) {
    FOR_SIDES(side, s) {
      side->scale = 1 / sqrt(l->total[2 * side->row]);
      side->weight *= side->scale;
    }
  }
  return CONTACT_OK;
}

/* C C', and a spring at each pin of a free motion. */
static contact_status list_springs(const contact_problem *p, const ct_substructure *s,
                                   ct_triplets *springs) {
  const ct_sparse *c = &s->columns;
  for (int32_t slot = 0; slot < s->slots; slot++) {
    FOR_ENTRIES(j, c, slot) {
      for (int64_t i = j; i < c->start[slot + 1]; i++)
        TRY(ct_triplets_add(springs, c->row[i], c->row[j], c->value[i] * c->value[j]));
    }
  }
  for (int32_t j = 0; j < s->part->count; j++) {
    if (p->free_motions->pinned[s->part->unknown[j]])
      TRY(ct_triplets_add(springs, j, j, own_diagonal(p, s->part, j)));
  }
  return CONTACT_OK;
}

/* Gives the matrix its fixed unknowns and, if the part lists whole nodes, their coordinates. */
static contact_status describe(ct_arena *arena, const contact_system *system, const ct_part *part,
                               ct_symmetric *a) {
  const int32_t d = system->dimension;
  bool *skip = NULL;
  double *coordinates = NULL;
  bool by_nodes = system->coordinates && part->count % d == 0;
  NEW(arena, skip, part->count);
  NEW(arena, coordinates, part->count);
  for (int32_t j = 0; j < part->count; j++) {
    skip[j] = system->fixed[part->unknown[j]];
    by_nodes = by_nodes && part->unknown[j] == part->unknown[j - j % d] / d * d + j % d;
    if (by_nodes) coordinates[j] = system->coordinates[part->unknown[j]];
  }
  *a = (ct_symmetric){.order = part->count,
                      .term = {&part->stiffness},
                      .skip = skip,
                      .coordinates = by_nodes ? coordinates : NULL,
                      .dimension = d};
  return CONTACT_OK;
}

/* A zero pivot shows a motion that the coordinates did not, which is then pinned. Whether a load
 * works on it shows in the balance of forces after the solve. */
static contact_status factor(void *data, int32_t index, ct_arena *arena) {
  SCOPE(scratch, arena->context);
  const contact_problem *p = ((const ct_latin_state *)data)->problem;
  ct_substructure *s = &((const ct_latin_state *)data)->own[index];
  ct_triplets springs = {.arena = scratch, .rows = s->part->count, .columns = s->part->count};
  ct_sparse added;
  ct_symmetric a;
  ct_plan plan;
  TRY(list_springs(p, s, &springs));
  TRY(describe(scratch, p->system, s->part, &a));
  a.term[1] = &added;
  s->loose = -1;
  s->modes = 0;
  for (int32_t pins = 0;; pins++) {
    int32_t j = -1;
    TRY(ct_triplets_compress(scratch, &springs, &added));
    if (pins == 0) TRY(ct_cholesky_plan(scratch, &a, p->settings.ordering, &plan));
    TRY(ct_cholesky_create(arena->context, &a, &plan, LEAST_PIVOT, &s->factor, &j));
    if (j < 0) break;
    if (pins == 0) TRY(ct_stiffness_check_part(arena->context, p->system, s->part));
    REQUIRE(arena->context, pins < MOST_PINS && s->loose != s->part->unknown[j],
            "the stiffness of a substructure is not positive semi-definite, or has more than %d "
            "motions that nothing holds",
            MOST_PINS);
    s->loose = s->part->unknown[j];
    TRY(ct_triplets_add(&springs, j, j, own_diagonal(p, s->part, j)));
  }
  return ct_defer(arena, ct_cholesky_destroy, s->factor);
}

static contact_status warn_of_pins(const ct_latin_state *l) {
  double loose = -1;
  for (int32_t i = 0; i < l->owned; i++) loose = fmax(loose, l->own[i].loose);
  TRY(ct_team_maximum(l->context, 1, &loose));
  if (loose < 0) return CONTACT_OK;
  char body[256];
  ct_system_name_body(l->problem->system, (int32_t)loose, body, sizeof body);
  contact_context_log(l->context, CONTACT_LOG_WARNING,
                      "nothing resists a motion of %s; it is removed", body);
  return CONTACT_OK;
}

contact_status ct_latin_factor(ct_latin_state *l) {
  const double begun = ct_now();
  l->is_factored = false;
  l->macro = NULL;
  ct_arena_close(&l->factors);
  TRY(ct_thread_pool_create(&l->factors, l->owned, &l->pool));
  TRY(ct_thread_pool_run(&l->pool, "factor", factor, l));
  TRY(warn_of_pins(l));
  if (l->options.scales == 2) TRY(ct_latin_homogenise(&l->factors, l));
  contact_context_log(l->context, CONTACT_LOG_DEBUG,
                      "latin: %d substructures, %d interface rows, %d macro unknowns",
                      l->decomposition->count, l->rows, l->modes);
  l->problem->factorisations++;
  l->problem->seconds_factor += ct_now() - begun;
  l->is_factored = true;
  return CONTACT_OK;
}

contact_status ct_substructure_respond(const ct_substructure *s, ct_arena *arena, int32_t count,
                                       double *vectors) {
  SCOPE(scratch, arena->context);
  const int64_t n = s->part->count;
  double *u = NULL;
  NEW(scratch, u, n * MIN(count, BATCH));
  for (int32_t done = 0; done < count; done += BATCH) {
    const int64_t batch = MIN(count - done, BATCH);
    double *first = vectors + (int64_t)done * s->slots;
    ZERO(u, n * batch);
    for (int64_t v = 0; v < batch; v++)
      ct_sparse_multiply(&s->columns, 1, first + v * s->slots, u + v * n);
    TRY(ct_cholesky_solve(s->factor, (int32_t)batch, u));
    ZERO(first, batch * s->slots);
    for (int64_t v = 0; v < batch; v++)
      ct_sparse_multiply_transposed(&s->columns, 1, u + v * n, first + v * s->slots);
  }
  ct_free(&s->factor->arena, s->factor->work); /* Later solves need room for one vector only. */
  s->factor->work = NULL;
  return CONTACT_OK;
}
