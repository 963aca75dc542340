#include "system/natural_map.h"

#include "linalg/dense.h"
#include "system/condensation/inverse.h"

/* Vectors are in the system's numbering and units. */
typedef struct ct_natural_map {
  bool exists;
  ct_inverse *inverse;
  double *force, *gap, *displacement;
  double size;     /* Of the gaps without forces. */
  int64_t updates; /* The problem's, when that was found. */
} natural_map;

static contact_status create(contact_problem *p) {
  const contact_system *system = p->system;
  natural_map *map = NULL;
  NEW(&p->arena, map, 1);
  NEW(&p->arena, map->force, system->dimension * system->points);
  NEW(&p->arena, map->gap, system->dimension * system->points);
  NEW(&p->arena, map->displacement, system->unknowns);
  if (!system->condensed) {
    const double begun = ct_now();
    TRY(ct_inverse_create(&p->arena, &system->stiffness, true, system->fixed, &map->inverse));
    p->factorisations++;
    p->seconds_factor += ct_now() - begun;
  }
  map->exists = system->condensed || map->inverse;
  if (!map->exists) {
    contact_context_log(p->arena.context, CONTACT_LOG_NOTE,
                        "the stiffness is singular, so the natural-map error has no scale; the "
                        "tolerance applies to the scaled residual");
  }
  map->updates = -1;
  p->natural_map = map;
  return CONTACT_OK;
}

static contact_status find_gaps(const contact_problem *p, const natural_map *map) {
  const contact_system *system = p->system;
  COPY(map->gap, system->gap, system->dimension * system->points);
  if (system->condensed) {
    ct_sparse_multiply(&system->flexibility, 1, map->force, map->gap);
    return CONTACT_OK;
  }
  COPY(map->displacement, p->load, system->unknowns);
  ct_sparse_multiply(&system->constraints, 1, map->force, map->displacement);
  TRY(ct_inverse_apply(map->inverse, 1, map->displacement));
  ct_axpy(system->unknowns, 1, system->prescribed, map->displacement);
  ct_sparse_multiply_transposed(&system->constraints, 1, map->displacement, map->gap);
  return CONTACT_OK;
}

static contact_status update(const contact_problem *p, natural_map *map) {
  const contact_system *system = p->system;
  for (int32_t s = 0; s < system->points; s++) {
    if (system->law[s].kind <= CONTACT_COULOMB && system->law[s].stiffness == 0) continue;
    return FAIL(p->arena.context, CONTACT_ERROR_UNSUPPORTED,
                "the natural map measures only Coulomb friction and frictionless contact without "
                "compliance, and point %d has another law",
                s);
  }
  ZERO(map->force, system->dimension * system->points);
  if (map->exists) TRY(find_gaps(p, map));
  map->size = ct_norm(system->dimension * system->points, map->gap);
  if (map->size == 0) map->size = 1;
  map->updates = p->updates;
  return CONTACT_OK;
}

/* The forces are projected, as those of a solution are. */
static void read_iterate(const contact_problem *p, const natural_map *map) {
  for (int32_t i = 0; i < p->points; i++) {
    const int32_t first = p->first[i];
    const int32_t column = p->system->dimension * p->source[i];
    double force[3] = {0};
    for (int32_t k = 0; k < p->law[i].rows; k++) force[k] = p->force[first + k] - p->gap[first + k];
    (void)ct_law_project(&p->law[i], force, force, NULL);
    for (int32_t k = 0; k < p->law[i].rows; k++) {
      map->force[column + k] = p->scale[i] * force[k];
      map->gap[column + k] = p->gap[first + k] / p->scale[i];
    }
  }
}

/* l minus the point of the cone that is nearest to l - y - friction |slip| normal. */
static double error_of(const contact_problem *p, const natural_map *map) {
  double sum = 0;
  for (int32_t i = 0; i < p->points; i++) {
    const ct_law *law = &p->law[i];
    const double *force = map->force + p->system->dimension * p->source[i];
    const double *gap = map->gap + p->system->dimension * p->source[i];
    double nearest[3] = {0};
    for (int32_t k = 0; k < law->rows; k++) nearest[k] = force[k] - gap[k];
    nearest[0] -= law->friction * ct_norm(law->rows - 1, gap + 1);
    ct_law_nearest(law, nearest, nearest, NULL);
    ct_axpy(law->rows, -1, force, nearest);
    sum += ct_dot(law->rows, nearest, nearest);
  }
  return sqrt(sum) / map->size;
}

contact_status ct_natural_map(contact_problem *problem, double *residual) {
  contact_problem *p = problem;
  if (!p->natural_map) TRY(create(p));
  natural_map *map = p->natural_map;
  if (map->updates != p->updates) TRY(update(p, map));
  if (!map->exists) return CONTACT_OK;
  read_iterate(p, map);
  *residual = error_of(p, map);
  if (*residual > p->settings.tolerance) return CONTACT_OK;
  TRY(find_gaps(p, map));
  *residual = error_of(p, map);
  return CONTACT_OK;
}
