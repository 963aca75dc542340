/* The set of free motions: how it grows, and what is done with it. free_motion_search.c finds them.
 */
#include "system/rigid/free_motions.h"

#include "linalg/dense.h"

enum { MOST_WARNINGS = 6 };

void ct_free_motions_remove(const ct_free_motions *motions, double *amplitude) {
  for (int32_t f = 0; f < motions->count; f++)
    ct_column_axpy(&motions->motion, f, -ct_column_dot(&motions->momentum, f, amplitude),
                   amplitude);
}

void ct_free_motions_pin(const ct_bodies *bodies, const ct_free_motions *motions,
                         double *amplitude) {
  for (int32_t f = 0; f < motions->count; f++)
    ct_column_axpy(&motions->reduced, f, -ct_bodies_value(bodies, amplitude, motions->pin[f]),
                   amplitude);
}

void ct_free_motions_relieve(const ct_free_motions *motions, double *work, double *amplitude) {
  for (int32_t f = 0; f < motions->count; f++) {
    const double acceleration = ct_column_dot(&motions->motion, f, work);
    ct_column_axpy(&motions->momentum, f, -acceleration, work);
    ct_column_axpy(&motions->motion, f, acceleration, amplitude);
  }
}

contact_status ct_free_motions_centre(const contact_problem *problem, double *u,
                                      double *amplitude) {
  const ct_bodies *b = problem->bodies;
  const ct_free_motions *motions = problem->free_motions;
  if (motions->count == 0) return CONTACT_OK;
  SCOPE(scratch, problem->arena.context);
  double *weighted = NULL;
  double *moment = NULL;
  CLONE(scratch, weighted, u, b->system->unknowns);
  NEW(scratch, moment, b->modes);
  for (int32_t j = 0; j < b->system->unknowns; j++) weighted[j] *= -motions->volume[j / b->width];
  ct_bodies_work(b, weighted, moment);
  ct_free_motions_relieve(motions, moment, amplitude);
  ct_bodies_move(b, amplitude, u);
  return CONTACT_OK;
}

contact_status ct_free_motions_warn(const contact_problem *problem) {
  const ct_free_motions *motions = problem->free_motions;
  SCOPE(scratch, problem->arena.context);
  for (int32_t f = 0; f < MIN(motions->count, MOST_WARNINGS); f++) {
    char text[400];
    double *amplitude = NULL;
    NEW(scratch, amplitude, problem->bodies->modes);
    ct_column_axpy(&motions->motion, f, 1, amplitude);
    ct_bodies_describe(problem->bodies, amplitude, false, text, sizeof text);
    contact_context_log(scratch->context, CONTACT_LOG_WARNING,
                        "nothing resists and nothing loads the motion of %s; it is removed", text);
  }
  if (motions->count > MOST_WARNINGS) {
    contact_context_log(scratch->context, CONTACT_LOG_WARNING, "%d more free motions are removed",
                        motions->count - MOST_WARNINGS);
  }
  return CONTACT_OK;
}

contact_status ct_collection_begin(ct_arena *arena, ct_arena *scratch, const ct_bodies *bodies,
                                   ct_collection *collection) {
  ct_collection *c = collection;
  *c = (ct_collection){.arena = arena, .scratch = scratch, .bodies = bodies};
  for (int32_t k = 0; k < COUNT_OF(c->entries); k++)
    c->entries[k] = (ct_triplets){.arena = scratch, .rows = bodies->modes};
  NEW(arena, c->found, 1);
  NEW(arena, c->found->pin, bodies->modes);
  NEW(arena, c->found->pinned, bodies->system->unknowns);
  return CONTACT_OK;
}

static contact_status weigh_modes(ct_collection *c) {
  const ct_bodies *b = c->bodies;
  const contact_system *system = b->system;
  const int32_t nodes = system->unknowns / b->width;
  NEW(c->arena, c->found->volume, nodes);
  NEW(c->scratch, c->mass, CT_RIGID * b->modes);
  if (system->weigh_nodes) system->weigh_nodes(system->owner, c->found->volume);
  for (int32_t i = 0; i < nodes && !system->weigh_nodes; i++) c->found->volume[i] = 1;
  for (int32_t j = 0; j < system->unknowns; j++) {
    double value[CT_RIGID];
    const ct_body *body = ct_bodies_at(b, j, value);
    for (int32_t m = 0; body && m < body->modes; m++) {
      ct_axpy(body->modes, fabs(c->found->volume[j / b->width]) * value[m], value,
              c->mass + CT_RIGID * (body->first + m));
    }
  }
  return CONTACT_OK;
}

/* The new motion of one group of bodies. */
typedef struct candidate {
  double energy, at_pin;
  int32_t pin, column;
} candidate;

/* Adds a body's share to its group's energy, and offers the unknowns of its landmarks as pins. */
static void survey_body(const ct_collection *c, const ct_body *body, const double *amplitude,
                        const double *reduced, double *momentum, candidate *group) {
  const int32_t d = c->bodies->width;
  for (int32_t m = body->first; m < body->first + body->modes; m++) {
    momentum[m] = ct_dot(body->modes, c->mass + CT_RIGID * m, amplitude + body->first);
    group->energy += momentum[m] * amplitude[m];
  }
  for (int32_t j = 0; j < 3 * d; j++) {
    const int32_t unknown = d * body->landmark[j / d] + j % d;
    const double moved = ct_bodies_value(c->bodies, reduced, unknown);
    if (fabs(moved) <= fabs(group->at_pin)) continue;
    group->at_pin = moved;
    group->pin = unknown;
  }
}

static contact_status store_body(ct_collection *c, const ct_body *body, const candidate *group,
                                 const double *const vectors[3]) {
  const double divisor[3] = {sqrt(group->energy), sqrt(group->energy), group->at_pin};
  for (int32_t k = 0; k < 3; k++) {
    c->entries[k].columns = c->found->count;
    for (int32_t m = body->first; m < body->first + body->modes; m++)
      TRY(ct_triplets_add(&c->entries[k], m, group->column, vectors[k][m] / divisor[k]));
  }
  return CONTACT_OK;
}

static contact_status compress(ct_collection *c) {
  ct_sparse *const matrices[] = {&c->found->motion, &c->found->momentum, &c->found->reduced};
  for (int32_t k = 0; k < 3; k++) {

    ct_sparse_free(c->arena, matrices[k]);
    TRY(ct_triplets_compress(c->arena, &c->entries[k], matrices[k]));
  }
  return CONTACT_OK;
}

contact_status ct_collection_add(ct_collection *collection, const int32_t *group,
                                 double *amplitude) {
  ct_collection *c = collection;
  const ct_bodies *b = c->bodies;
  ct_free_motions *found = c->found;
  SCOPE(scratch, c->arena->context);
  double *momentum = NULL;
  double *reduced = NULL;
  candidate *next = NULL;
  if (!c->mass) TRY(weigh_modes(c));
  ct_free_motions_remove(found, amplitude);
  NEW(scratch, momentum, b->modes);
  NEW(scratch, next, b->count);
  CLONE(scratch, reduced, amplitude, b->modes);
  ct_free_motions_pin(b, found, reduced);
  for (int32_t k = 0; k < b->count; k++) {
    if (group[k] >= 0) survey_body(c, &b->body[k], amplitude, reduced, momentum, &next[group[k]]);
  }
  for (candidate *g = next; g < next + b->count; g++) {
    g->column = g->energy > 0 && g->at_pin != 0 && found->count < b->modes ? found->count++ : -1;
    if (g->column < 0) continue;
    found->pin[g->column] = g->pin;
    found->pinned[g->pin] = true;
  }
  const double *const vectors[] = {amplitude, momentum, reduced};
  for (int32_t k = 0; k < b->count; k++) {
    if (group[k] >= 0 && next[group[k]].column >= 0)
      TRY(store_body(c, &b->body[k], &next[group[k]], vectors));
  }
  return compress(c);
}
