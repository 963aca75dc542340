/* Factors each substructure with the springs of its search directions, and then the macro problem.
 */
#include "solver/latin/latin.h"
#include "system/rigid/free_motions.h"
#include "system/stiffness.h"
#include "system/substructures/team.h"

enum { MOST_PINS = 60 }; /* Each costs a factorisation. */

/* A pivot below this fraction of its diagonal entry is round-off. */
static const double LEAST_PIVOT = 1e-12;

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
      TRY(ct_triplets_add(springs, j, j, ct_latin_diagonal(p, s->part, j)));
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
    TRY(ct_triplets_add(&springs, j, j, ct_latin_diagonal(p, s->part, j)));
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
